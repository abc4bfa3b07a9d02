//! Whether two models have the same label sequences, and the same labelled causal orders.

use crate::algo::label::{Structure, Word};
use crate::algo::order::Order;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Numbered, OrderedMap};
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States, Successors};
use crate::semantics::{Describe, Observed};
use std::collections::BTreeMap;

/// A set of states, by their numbers in ascending order.
type StateSet = Vec<usize>;

/// What a set of states can do: whether one is dead, and where each label leads.
pub struct Choices {
    can_end: bool,
    next: BTreeMap<String, StateSet>,
}

/// The deterministic automaton of a model's label sequences. Its first state is the set `[0]`.
pub type Sequences<'a> = Box<dyn FnMut(&[usize]) -> Result<Choices, Limit> + 'a>;

/// What people see of a label. Transitions of a plain net that share a name are alike.
fn label_text<N: Describe>(net: &N, label: Observed) -> &str {
    label.symbol().and_then(|symbol| net.title(symbol)).unwrap_or(label.text(net.symbols()))
}

pub fn sequences<'a, N: States>(net: &'a N, budget: &'a Budget) -> Sequences<'a> {
    let (mut space, mut first) = (net.space(), Vec::new());
    space.initial(&mut first);
    let mut states = Numbered::<Box<[u8]>>::from_iter([first.into()]);
    Box::new(move |set| {
        let mut choices = Choices { can_end: false, next: BTreeMap::new() };
        for &state in set {
            budget.check()?;
            let mut edges = Successors::new(budget);
            space.successors(&states[state], false, &mut edges)?;
            choices.can_end |= edges.edges.is_empty();
            for (label, target) in edges.iter() {
                choices
                    .next
                    .entry(label_text(net, label).into())
                    .or_default()
                    .push(states.insert_full(target.into()).0);
            }
        }
        for set in choices.next.values_mut() {
            set.sort_unstable();
            set.dedup();
        }
        Ok(choices)
    })
}

/// A label sequence that only one of the two models has.
#[derive(Clone, Debug)]
pub struct LoneSequence {
    /// 0 or 1.
    pub side: usize,
    pub labels: Vec<String>,
    /// Whether both can do these labels, but only this side can be dead after them.
    pub ends: bool,
}

/// A shortest difference between the sequences that are dead or have `steps` labels.
pub fn sequence_difference(
    mut sides: [Sequences; 2],
    steps: u64,
) -> Result<Option<LoneSequence>, Limit> {
    // Each pair of sets, with its depth and the pair and label that first led to it.
    let mut pairs = OrderedMap::<[StateSet; 2], (u64, usize, String)>::from_iter([(
        [vec![0], vec![0]],
        (0, 0, String::new()),
    )]);
    for at in 0.. {
        let Some((sets, &(depth, ..))) =
            pairs.get_index(at).filter(|(_, (depth, ..))| *depth < steps)
        else {
            break;
        };
        let choices = [sides[0](&sets[0])?, sides[1](&sets[1])?];
        let lone = |side: usize| {
            Some((
                side,
                Some(
                    choices[side]
                        .next
                        .keys()
                        .find(|label| !choices[1 - side].next.contains_key(*label))?,
                ),
            ))
        };
        let ending = (choices[0].can_end != choices[1].can_end)
            .then_some((usize::from(choices[1].can_end), None));
        if let Some((side, last)) = lone(0).or_else(|| lone(1)).or(ending) {
            let path =
                std::iter::successors(Some(at), |&at| Some(pairs[at].1)).take_while(|&at| at > 0);
            let mut labels: Vec<_> =
                last.into_iter().chain(path.map(|at| &pairs[at].2)).cloned().collect();
            labels.reverse();
            return Ok(Some(LoneSequence { side, labels, ends: last.is_none() }));
        }
        let [first, second] = choices;
        for ((label, a), b) in first.next.into_iter().zip(second.next.into_values()) {
            pairs.entry([a, b]).or_insert((depth + 1, at, label));
        }
    }
    Ok(None)
}

/// Equal for two runs exactly when their labelled causal orders are isomorphic. `labels` numbers the labels of both
/// models.
pub fn order_certificate<N: Describe>(
    net: &N,
    record: &Record<N::Token>,
    labels: &mut Numbered<String>,
) -> Vec<u64> {
    let mut structure = Structure::default();
    structure.colours.extend(
        record.events.iter().map(|event| {
            labels.insert_full(label_text(net, event.label.observed()).into()).0 as u64
        }),
    );
    for (event, causes) in (0..).zip(&Order::new(record.causes()).reduced().causes) {
        causes.iter().for_each(|&cause| structure.add_atom([cause, event].map(Word::of_vertex)));
    }
    structure.canonical()
}
