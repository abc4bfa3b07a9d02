//! The whole graphs of nets and of automata that pass names, for the slow checker. Private names are
//! kept apart like any others, so a token is known by what it is.

use super::arcs::{Kind, Marking, RichNet};
use super::logic::{Edge, Graph, OMEGA, State};
use indexmap::IndexSet;
use std::collections::BTreeSet;
use std::hash::Hash;

struct Step<M> {
    key: String,
    labels: Vec<String>,
    /// The tokens that it waits on, and those that it uses.
    needs: BTreeSet<String>,
    takes: BTreeSet<String>,
    next: M,
}

/// `None` if it has more than `most` states.
fn graph<M: Clone + Eq + Hash>(
    first: M,
    most: usize,
    steps_of: impl Fn(&M) -> Vec<Step<M>>,
    counts_of: impl Fn(&M) -> Vec<(String, i64)>,
) -> Option<Graph> {
    let mut markings = IndexSet::from([first]);
    let mut states = Vec::new();
    while let Some(marking) = markings.get_index(states.len()).cloned() {
        let mut state = State::default();
        for (text, count) in counts_of(&marking) {
            let total = state.counts.entry(text).or_default();
            *total = (*total + count).min(OMEGA);
        }
        let steps = steps_of(&marking);
        for step in &steps {
            state.steps.insert(step.key.clone());
            state.enabled.extend(step.labels.clone());
            let served = steps
                .iter()
                .filter(|other| other.key == step.key || !other.needs.is_disjoint(&step.takes));
            let serves = served.map(|other| other.key.clone()).collect();
            let to = markings.insert_full(step.next.clone()).0;
            state.edges.push(Edge { to, labels: step.labels.clone(), serves });
        }
        if steps.is_empty() {
            state.edges.push(Edge { to: states.len(), ..Edge::default() });
        }
        states.push(state);
        if markings.len() > most {
            return None;
        }
    }
    Some(Graph(states))
}

impl RichNet {
    pub fn graph(&self, most: usize) -> Option<Graph> {
        let step = |number: usize, marking: &Marking| {
            let places = |kinds: &[Kind]| {
                let arcs = self.transitions[number].iter().filter(|arc| kinds.contains(&arc.kind));
                arcs.filter(|arc| marking[arc.place] > 0).map(|arc| arc.place.to_string()).collect()
            };
            Some(Step {
                next: self.fire(number, marking)?,
                key: format!("t{number}"),
                labels: vec![format!("t{number}")],
                needs: places(&[Kind::Input, Kind::Read]),
                takes: places(&[Kind::Input, Kind::Reset]),
            })
        };
        let steps = |marking: &Marking| {
            (0..self.transitions.len()).filter_map(|number| step(number, marking)).collect()
        };
        let counts = |marking: &Marking| {
            marking
                .iter()
                .enumerate()
                .map(|(place, &count)| (format!("tokens(p{place})"), count as i64))
                .collect()
        };
        graph(self.initial.clone(), most, steps, counts)
    }

    /// Whether some marking has at least the tokens of `goal`, by a search backwards. The net has
    /// only ordinary arcs and read arcs.
    pub fn covers(&self, goal: &Marking) -> bool {
        let is_below =
            |small: &Marking, large: &Marking| small.iter().zip(large).all(|(a, b)| a <= b);
        let mut least: Vec<Marking> = Vec::new();
        let mut waiting = std::collections::VecDeque::from([goal.clone()]);
        while let Some(marking) = waiting.pop_front() {
            if least.iter().any(|known| is_below(known, &marking)) {
                continue;
            }
            for arcs in &self.transitions {
                let mut before = marking.clone();
                for kind in [Kind::Output, Kind::Input, Kind::Read] {
                    for arc in arcs.iter().filter(|arc| arc.kind == kind) {
                        let count = &mut before[arc.place];
                        *count = match kind {
                            Kind::Output => count.saturating_sub(arc.weight),
                            Kind::Input => *count + arc.weight,
                            _ => arc.weight.max(*count),
                        };
                    }
                }
                waiting.push_back(before);
            }
            least.push(marking);
        }
        least.iter().any(|marking| is_below(marking, &self.initial))
    }
}

/// Stands for the one name that an automaton holds.
pub const OWN: &str = "p";
pub const PRIVATE: [&str; 3] = ["s", "t", "u"];

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Tau,
    Send(&'static str, &'static str),
    /// With `true`, what is received takes the place of its own name.
    Receive(&'static str, bool),
}

/// An action, and the automata that follow it.
pub type Branch = (Action, Vec<usize>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token {
    pub automaton: usize,
    pub name: &'static str,
    pub is_replicated: bool,
}

pub struct Automata {
    pub definitions: Vec<Vec<Branch>>,
    pub first: Vec<Token>,
}

impl Token {
    fn meaning(&self, name: &'static str) -> &'static str {
        if name == OWN { self.name } else { name }
    }
}

/// A channel with what is sent, as each pattern that it fits.
fn patterns(channel: &str, sent: &str) -> Vec<String> {
    if PRIVATE.contains(&channel) {
        return vec!["τ".into()];
    }
    vec![channel.into(), format!("{channel}<_>"), format!("{channel}<{sent}>")]
}

impl Automata {
    pub fn graph(&self, most: usize) -> Option<Graph> {
        let mut first = self.first.clone();
        first.sort();
        graph(first, most, |marking| self.steps(marking), |marking| self.counts(marking))
    }

    fn counts(&self, marking: &[Token]) -> Vec<(String, i64)> {
        let mut counts = Vec::new();
        for token in marking {
            let mut offers = BTreeSet::new();
            for (action, _) in &self.definitions[token.automaton] {
                match *action {
                    Action::Tau => {}
                    Action::Send(channel, sent) => {
                        let all = patterns(token.meaning(channel), token.meaning(sent));
                        offers.extend(all.iter().map(|pattern| format!("sends({pattern})")));
                    }
                    Action::Receive(channel, _) => {
                        offers.extend([format!("receives({})", token.meaning(channel))]);
                    }
                }
            }
            counts.extend(
                offers
                    .into_iter()
                    .map(|offer| (offer, if token.is_replicated { OMEGA } else { 1 })),
            );
        }
        counts
    }

    fn steps(&self, marking: &[Token]) -> Vec<Step<Vec<Token>>> {
        let branches = marking.iter().enumerate().flat_map(|(at, token)| {
            self.definitions[token.automaton]
                .iter()
                .map(move |(action, next)| (at, token, *action, &next[..]))
        });
        let mut steps = Vec::new();
        for (at, token, action, next) in branches.clone() {
            match action {
                Action::Tau => {
                    steps.push(step(marking, vec!["τ".into()], &[(at, token.name, next)]));
                }
                Action::Receive(..) => {}
                Action::Send(channel, sent) => {
                    let [channel, sent] = [channel, sent].map(|name| token.meaning(name));
                    for (other, partner, action, then) in branches.clone() {
                        if let Action::Receive(awaited, keeps) = action
                            && partner.meaning(awaited) == channel
                            && (other != at || token.is_replicated)
                        {
                            let parties = [
                                (at, token.name, next),
                                (other, if keeps { sent } else { partner.name }, then),
                            ];
                            steps.push(step(marking, patterns(channel, sent), &parties));
                        }
                    }
                }
            }
        }
        steps
    }
}

/// Each party is a token's position, and the name and the automata that it goes on with.
fn step(
    marking: &[Token],
    labels: Vec<String>,
    parties: &[(usize, &'static str, &[usize])],
) -> Step<Vec<Token>> {
    let stays = |at: usize| marking[at].is_replicated || parties.iter().all(|party| party.0 != at);
    let mut next = Vec::from_iter((0..marking.len()).filter(|&at| stays(at)).map(|at| marking[at]));
    for &(_, name, automata) in parties {
        next.extend(automata.iter().map(|&automaton| Token {
            automaton,
            name,
            is_replicated: false,
        }));
    }
    next.sort();

    let tokens = parties.iter().map(|party| marking[party.0]);
    let has_only_sources = tokens.clone().all(|token| token.is_replicated);
    let text = |token: Token| format!("{token:?}");
    Step {
        key: format!("{:?}", Vec::from_iter(tokens.clone())),
        labels,
        needs: tokens
            .clone()
            .filter(|token| has_only_sources || !token.is_replicated)
            .map(text)
            .collect(),
        takes: tokens.map(text).collect(),
        next,
    }
}
