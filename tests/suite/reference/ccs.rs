//! CCS, by Milner's rules.

use super::graphs::Graph;
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Tau,
    Plain(char),
    Barred(char),
}

#[derive(Clone, PartialEq, Eq)]
pub enum Agent {
    Nil,
    Prefix(Action, Box<Agent>),
    Sum(Box<Agent>, Box<Agent>),
    Par(Box<Agent>, Box<Agent>),
    Restrict(Box<Agent>, Vec<char>),
    /// Each new label, and the old one.
    Relabel(Box<Agent>, Vec<[char; 2]>),
    Constant(usize),
}

impl Display for Agent {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Agent::Nil => write!(out, "0"),
            Agent::Prefix(Action::Tau, next) => write!(out, "tau.{next}"),
            Agent::Prefix(Action::Plain(label), next) => write!(out, "{label}.{next}"),
            Agent::Prefix(Action::Barred(label), next) => write!(out, "'{label}.{next}"),
            Agent::Sum(left, right) => write!(out, "({left} + {right})"),
            Agent::Par(left, right) => write!(out, "({left} | {right})"),
            Agent::Restrict(body, labels) => {
                let labels: Vec<String> = labels.iter().map(char::to_string).collect();
                write!(out, "(({body}) \\ {{{}}})", labels.join(", "))
            }
            Agent::Relabel(body, pairs) => {
                let pairs: Vec<_> = pairs.iter().map(|[new, old]| format!("{new}/{old}")).collect();
                write!(out, "(({body})[{}])", pairs.join(", "))
            }
            Agent::Constant(number) => write!(out, "A{number}"),
        }
    }
}

fn steps(agent: &Agent, constants: &[Agent]) -> Vec<(Action, Agent)> {
    let mut found = Vec::new();
    match agent {
        Agent::Nil => {}
        Agent::Prefix(action, next) => found.push((*action, (**next).clone())),
        Agent::Sum(left, right) => {
            found = [steps(left, constants), steps(right, constants)].concat();
        }
        Agent::Par(left, right) => {
            let [lefts, rights] = [left, right].map(|side| steps(side, constants));
            for (action, next) in &lefts {
                found.push((*action, Agent::Par(next.clone().into(), right.clone())));
                for (_, other) in rights.iter().filter(|(theirs, _)| meet(*action, *theirs)) {
                    found
                        .push((Action::Tau, Agent::Par(next.clone().into(), other.clone().into())));
                }
            }
            for (action, next) in rights {
                found.push((action, Agent::Par(left.clone(), next.into())));
            }
        }
        Agent::Restrict(body, labels) => {
            for (action, next) in steps(body, constants) {
                let is_hidden =
                    |&label| [Action::Plain(label), Action::Barred(label)].contains(&action);
                if !labels.iter().any(is_hidden) {
                    found.push((action, Agent::Restrict(next.into(), labels.clone())));
                }
            }
        }
        Agent::Relabel(body, pairs) => {
            let new =
                |label| pairs.iter().find(|pair| pair[1] == label).map_or(label, |pair| pair[0]);
            for (action, next) in steps(body, constants) {
                let action = match action {
                    Action::Tau => Action::Tau,
                    Action::Plain(label) => Action::Plain(new(label)),
                    Action::Barred(label) => Action::Barred(new(label)),
                };
                found.push((action, Agent::Relabel(next.into(), pairs.clone())));
            }
        }
        Agent::Constant(number) => found = steps(&constants[*number], constants),
    }
    found
}

fn meet(first: Action, second: Action) -> bool {
    match (first, second) {
        (Action::Plain(one), Action::Barred(other))
        | (Action::Barred(one), Action::Plain(other)) => one == other,
        _ => false,
    }
}

/// The transition system, with the labels of `lts`, unless it has more than `most` states.
pub fn system(agent: &Agent, constants: &[Agent], most: usize) -> Option<Graph> {
    let mut states = vec![agent.clone()];
    let mut graph = Vec::new();
    while let Some(state) = states.get(graph.len()) {
        let mut edges = Vec::new();
        for (action, next) in steps(state, constants) {
            let to = states.iter().position(|known| *known == next).unwrap_or(states.len());
            if to == states.len() {
                states.push(next);
            }
            let label = match action {
                Action::Tau => "τ".into(),
                Action::Plain(label) => format!("{label}()"),
                Action::Barred(label) => format!("{label}<>"),
            };
            edges.push((label, to));
        }
        graph.push(edges);
        if states.len() > most {
            return None;
        }
    }
    Some(Graph(graph))
}
