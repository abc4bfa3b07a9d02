//! A shortest label sequence that tells two models apart.
//!
//! Each model is made deterministic by the subset construction, as far as it is needed: a sequence
//! leads to the set of all the states that it can reach. Pairs of such sets are searched breadth
//! first. The models differ exactly if, in some pair, only one side can do a label or be dead.

use crate::base::budget::Budget;
use crate::base::collections::OrderedMap;
use crate::base::id::{Interner, id_type};
use crate::base::limit::Limit;
use crate::semantics::space::{Reduction, Space, States, Successors};
use std::collections::BTreeMap;

id_type! {
    /// A state of one model, in the order they were met. The first state is 0.
    struct ModelState;
}

id_type! {
    /// A pair of sets of states, in the order they were met.
    struct PairId;
}

/// A set of states, in ascending order.
type StateSet = Vec<ModelState>;

/// What a set of states can do.
struct Choices {
    /// Whether one of them is dead.
    can_end: bool,
    /// Where each label leads.
    next: BTreeMap<String, StateSet>,
}

/// Hides the kind of a model, since the two may be of different kinds.
trait Automaton {
    fn choices(&mut self, set: &[ModelState]) -> Result<Choices, Limit>;
}

struct SubsetAutomaton<'a, N: States + 'a> {
    net: &'a N,
    space: N::Space<'a>,
    states: Interner<ModelState, Box<[u8]>>,
    budget: &'a Budget,
}

impl<N: States> Automaton for SubsetAutomaton<'_, N> {
    fn choices(&mut self, set: &[ModelState]) -> Result<Choices, Limit> {
        let mut choices = Choices { can_end: false, next: BTreeMap::new() };
        for &state in set {
            self.budget.check()?;
            let mut edges = Successors::new(self.budget);
            self.space.successors(&self.states[state], Reduction::None, &mut edges)?;

            choices.can_end |= edges.edges.is_empty();
            for (label, target) in edges.iter() {
                let target = self.states.intern(target.into());
                choices.next.entry(self.net.action(label).into()).or_default().push(target);
            }
        }

        for targets in choices.next.values_mut() {
            targets.sort_unstable();
            targets.dedup();
        }
        Ok(choices)
    }
}

/// The deterministic automaton of a model's label sequences.
pub struct Sequences<'a>(Box<dyn Automaton + 'a>);

/// The label sequences of a model, for [`sequence_difference`].
pub fn sequences<'a, N: States>(net: &'a N, budget: &'a Budget) -> Sequences<'a> {
    let mut space = net.space();
    let mut first = Vec::new();
    space.initial(&mut first);

    let states = Interner::from_iter([first.into()]);
    Sequences(Box::new(SubsetAutomaton { net, space, states, budget }))
}

/// A label sequence that only one of the two models has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoneSequence {
    /// 0 or 1.
    pub side: usize,
    pub labels: Vec<String>,
    /// Whether both can do these labels, but only this side can be dead after them.
    pub ends: bool,
}

/// How a pair was first reached.
struct Arrival {
    depth: u64,
    /// `None` for the first pair.
    step: Option<Step>,
}

struct Step {
    from: PairId,
    label: String,
}

/// The pairs met so far. A [`PairId`] is a position here.
type Pairs = OrderedMap<[StateSet; 2], Arrival>;

/// A shortest difference between the sequences that are dead or have `steps` labels.
pub fn sequence_difference(
    sides: [Sequences; 2],
    steps: u64,
) -> Result<Option<LoneSequence>, Limit> {
    let [Sequences(mut left), Sequences(mut right)] = sides;
    let start = vec![ModelState::new(0)];
    let mut pairs = Pairs::default();
    pairs.insert([start.clone(), start], Arrival { depth: 0, step: None });

    let mut pair = PairId::new(0);
    while let Some((sets, &Arrival { depth, .. })) = pairs.get_index(pair.index())
        && depth < steps
    {
        let choices = [left.choices(&sets[0])?, right.choices(&sets[1])?];
        if let Some(mut lone) = first_difference(&choices) {
            lone.labels.splice(..0, labels_to(&pairs, pair));
            return Ok(Some(lone));
        }

        // Both sides have the same labels, and in the same order.
        let [left_next, right_next] = choices.map(|choices| choices.next);
        for ((label, left_set), right_set) in left_next.into_iter().zip(right_next.into_values()) {
            let arrival = Arrival { depth: depth + 1, step: Some(Step { from: pair, label }) };
            pairs.entry([left_set, right_set]).or_insert(arrival);
        }
        pair += 1;
    }
    Ok(None)
}

/// What only one side of a pair can do at once: one label or, failing that, end.
fn first_difference(choices: &[Choices; 2]) -> Option<LoneSequence> {
    for (side, own) in choices.iter().enumerate() {
        let other = &choices[1 - side];
        if let Some(label) = own.next.keys().find(|&label| !other.next.contains_key(label)) {
            return Some(LoneSequence { side, labels: vec![label.clone()], ends: false });
        }
    }

    if choices[0].can_end == choices[1].can_end {
        return None;
    }
    Some(LoneSequence { side: usize::from(choices[1].can_end), labels: Vec::new(), ends: true })
}

/// The labels that first led to a pair.
fn labels_to(pairs: &Pairs, mut pair: PairId) -> Vec<String> {
    let mut labels = Vec::new();
    while let Some(step) = &pairs[pair.index()].step {
        labels.push(step.label.clone());
        pair = step.from;
    }
    labels.reverse();
    labels
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::simulate::test_net::TestNet;

    fn difference(nets: [&TestNet; 2], steps: u64) -> Option<LoneSequence> {
        let budget = Budget::unlimited();
        sequence_difference(nets.map(|net| sequences(net, &budget)), steps).unwrap()
    }

    #[test]
    fn the_time_of_a_choice_does_not_show() {
        let late = TestNet::new("a", &["s: a -> b", "t: b -> a", "u: b -> a"]);
        let early = TestNet::new("a", &["u: c -> a", "t: b -> a", "s: a -> b", "s: a -> c"]);
        assert_eq!(difference([&late, &early], u64::MAX), None);
    }

    #[test]
    fn a_lone_label_shows_only_within_the_steps() {
        let short = TestNet::new("a", &["s: a -> b", "t: b -> c"]);
        let long = TestNet::new("a", &["s: a -> b", "t: b -> c", "u: c ->"]);
        let labels = ["s", "t", "u"].map(String::from).to_vec();
        let lone = LoneSequence { side: 1, labels, ends: false };
        assert_eq!(difference([&short, &long], 3), Some(lone));
        assert_eq!(difference([&short, &long], 2), None);
    }

    #[test]
    fn a_side_that_can_be_dead_earlier_differs() {
        let risky = TestNet::new("a", &["s: a -> b", "s: a ->", "t: b ->"]);
        let safe = TestNet::new("a", &["s: a -> b", "t: b ->"]);
        let lone = LoneSequence { side: 0, labels: vec!["s".into()], ends: true };
        assert_eq!(difference([&risky, &safe], 9), Some(lone));
    }
}
