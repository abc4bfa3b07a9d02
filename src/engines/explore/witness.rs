//! From a path of states to an ordinary run.

use super::State;
use crate::base::limit::{Budget, Limit};
use crate::base::name::Fresh;
use crate::semantics::Observed;
use crate::semantics::moves::{after, each_move, fire};
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States, Successors};

/// The labels along a path.
pub fn labels<N: States>(net: &N, path: &[State], budget: &Budget) -> Result<Vec<Observed>, Limit> {
    let mut space = net.space();
    let label = |step: &[State]| {
        let mut edges = Successors::new(budget);
        space.successors(&step[0], false, &mut edges)?;
        Ok(edges
            .iter()
            .find(|(_, target)| **target == *step[1])
            .map_or(Observed::SILENT, |(label, _)| label))
    };
    path.windows(2).map(label).collect()
}

/// Plays the token game along a path that starts at the first state.
pub fn run<N: States>(net: &N, path: &[State], budget: &Budget) -> Result<Record<N::Token>, Limit> {
    let (mut space, mut bytes) = (net.space(), Vec::new());
    along(net, &labels(net, path, budget)?, budget, |step, marking| {
        bytes.clear();
        space.encode(marking, &mut bytes);
        *bytes == *path[step + 1]
    })
}

/// Plays moves with the given labels, each time the first whose marking `fits`.
pub fn along<N: States>(
    net: &N,
    labels: &[Observed],
    budget: &Budget,
    mut fits: impl FnMut(usize, &[&N::Token]) -> bool,
) -> Result<Record<N::Token>, Limit> {
    let mut fresh = Fresh::default();
    let mut record = Record::start(net, &mut fresh)?;
    let mut cut: Vec<u32> = (0..record.conditions.len() as u32).collect();
    for (step, &label) in labels.iter().enumerate() {
        let (tokens, mut found) =
            (cut.iter().map(|&id| &record.conditions[id as usize].token).collect::<Vec<_>>(), None);
        each_move(net, &tokens, |_| (), &mut |candidate| {
            let firing = fire(net, &candidate, |index| tokens[index as usize], &mut fresh.clone());
            // In a contextual net a label may be known by another name in a run than in a state.
            let is_it = firing.is_ok_and(|firing| {
                (N::IS_CONTEXTUAL || firing.label.observed() == label)
                    && fits(step, &after(net, &tokens, &candidate, &firing))
            });
            found = is_it.then_some(candidate);
            !is_it && budget.check().is_ok()
        });
        budget.check()?;
        // Each edge stands for some move, which can fail only by making too many tokens.
        let mut chosen = found.ok_or(Limit::Tokens(crate::semantics::MAX_TOKENS as u64))?;
        chosen.inputs.iter_mut().for_each(|input| input.token = cut[input.token as usize]);
        cut.extend(record.fire(net, chosen, &mut fresh)?);
        cut.retain(|&id| record.conditions[id as usize].consumer.is_none());
    }
    Ok(record)
}
