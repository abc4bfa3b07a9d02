//! Late and early bisimilarity of finite agents, by their definitions.
//!
//! Each move of one agent must have an answer of the other with the same label, and with targets
//! that are bisimilar again. Every move uses up a prefix, so plain recursion ends and nothing need
//! be remembered. An input is tried with the free names of both agents and with as many fresh names
//! as it binds: any other name would behave as a fresh one does.

use super::rewriter::{Transition, transitions};
use super::term::{Action, Term, fresh_names};

#[derive(Clone, Copy)]
pub enum Relation {
    /// One answer to an input must do for all the names that may be received.
    Late,
    /// The answer may depend on the names.
    Early,
}

/// A transition, in a form that can be compared with those of another agent.
pub struct Move {
    /// The action, with its bound names left out.
    pub label: String,
    pub is_input: bool,
    /// Those names, in order.
    pub bound: Vec<String>,
    pub target: Term,
}

impl Move {
    fn new(transition: Transition) -> Move {
        let mut bound = transition.action.binders().to_vec();
        let label = match &transition.action {
            Action::Send { channel, sent } => {
                for name in sent {
                    if transition.extruded.contains(name) && !bound.contains(name) {
                        bound.push(name.clone());
                    }
                }
                let words: Vec<_> = sent.iter().map(|name| word_for(name, &bound)).collect();
                format!("{channel}<{words:?}>")
            }
            Action::Receive { channel, binders } => format!("{channel}({})", binders.len()),
            Action::Tau | Action::SendNew { .. } => "τ".into(),
        };
        let is_input = matches!(transition.action, Action::Receive { .. });
        Move { label, is_input, bound, target: transition.target }
    }

    /// The target, with these names for the bound ones.
    pub fn target_with(&self, names: &[String]) -> Term {
        self.target.replaced(&self.bound, names)
    }
}

/// In a label, a bound name stands as its place among the bound ones.
fn word_for(name: &str, bound: &[String]) -> String {
    match bound.iter().position(|other| other == name) {
        Some(place) => format!("#{place}"),
        None => name.to_owned(),
    }
}

pub fn moves(term: &Term) -> Vec<Move> {
    transitions(&term.copy()).into_iter().map(Move::new).collect()
}

/// Every list of `length` of the names.
pub fn tuples(names: &[String], length: usize) -> Vec<Vec<String>> {
    if length == 0 {
        return vec![Vec::new()];
    }

    let mut all = Vec::new();
    for start in tuples(names, length - 1) {
        for name in names {
            let mut tuple = start.clone();
            tuple.push(name.clone());
            all.push(tuple);
        }
    }
    all
}

pub fn bisimilar(p: &Term, q: &Term, relation: Relation) -> bool {
    answers_every_move(p, q, relation) && answers_every_move(q, p, relation)
}

fn answers_every_move(attacker: &Term, defender: &Term, relation: Relation) -> bool {
    let defences = moves(defender);
    let free: Vec<_> = attacker.free().union(&defender.free()).cloned().collect();
    moves(attacker).iter().all(|attack| is_answered(attack, &defences, &free, relation))
}

fn is_answered(attack: &Move, defences: &[Move], free: &[String], relation: Relation) -> bool {
    let new = fresh_names(attack.bound.len());
    let cases = if attack.is_input { tuples(&[free, &new].concat(), new.len()) } else { vec![new] };
    let answers: Vec<_> = defences.iter().filter(|answer| answer.label == attack.label).collect();

    let holds = |answer: &Move, names: &[String]| {
        bisimilar(&attack.target_with(names), &answer.target_with(names), relation)
    };
    match relation {
        Relation::Late => answers.iter().any(|answer| cases.iter().all(|case| holds(answer, case))),
        Relation::Early => {
            cases.iter().all(|case| answers.iter().any(|answer| holds(answer, case)))
        }
    }
}
