//! Merges the strongly bisimilar states of a transition system.
//!
//! Partition refinement on labels with their variables erased is exact where no names are bound. Otherwise it only
//! says which states may be bisimilar, and the game decides.

use super::{Distinction, Relation, Solver};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Name, Numbered};
use crate::lts::graph::{Lts, Transition};
use crate::lts::{Agent, System, variable};

/// Up to this many slots, every way to match those of two states is tried. Above it, only their own order.
const MATCHED_SLOTS: usize = 4;

/// The block of each state.
fn refine(lts: &Lts, budget: &Budget) -> Result<Vec<usize>, Limit> {
    let mut labels = Numbered::default();
    let erased = |each: &Transition| {
        (
            each.from as usize,
            labels.insert_full(each.action.renamed(|name| if name.is_private() { variable(1) } else { name })).0,
            each.to as usize,
        )
    };
    let edges: Vec<_> = lts.transitions.iter().filter(|each| each.is_late).map(erased).collect();
    let (mut blocks, mut count) = (vec![0; lts.states.len()], 1);
    loop {
        budget.check()?;
        let mut signatures: Vec<_> = blocks.iter().map(|&block| (block, Vec::new())).collect();
        edges.iter().for_each(|&(from, label, to)| signatures[from].1.push((label, blocks[to])));
        let mut numbers = Numbered::default();
        for (block, mut signature) in blocks.iter_mut().zip(signatures) {
            signature.1.sort_unstable();
            signature.1.dedup();
            *block = numbers.insert_full(signature).0;
        }
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return Ok(blocks);
        }
    }
}

/// For each of `kept` slots, the slot of a state with `own` slots that it stands for, if any.
fn matchings(kept: usize, own: usize) -> Vec<Vec<Option<usize>>> {
    if kept.max(own) > MATCHED_SLOTS {
        return vec![(0..kept).map(|slot| (slot < own).then_some(slot)).collect()];
    }
    (0..kept).fold(vec![Vec::new()], |partial, _| {
        let extend = |earlier: Vec<Option<usize>>| {
            let free: Vec<_> = (0..own).map(Some).filter(|slot| !earlier.contains(slot)).chain([None]).collect();
            free.into_iter().map(move |slot| [&earlier[..], &[slot]].concat())
        };
        partial.into_iter().flat_map(extend).collect()
    })
}

/// `lts` must be complete.
pub fn minimize(system: &mut System, lts: &Lts, relation: Relation) -> Result<Lts, Limit> {
    let blocks = refine(lts, system.budget)?;
    let is_exact = lts.states.iter().all(|state| state.names.is_empty());
    let (mut solver, mut leaders) = (Solver::new(system, false), vec![Vec::<usize>::new(); lts.states.len()]);
    // For each state: the state that stands for it, and how their slots match.
    let mut merged = Vec::<(usize, Vec<Option<usize>>)>::new();
    for (index, state) in lts.states.iter().enumerate() {
        let own = state.names.len();
        let mut candidates = leaders[blocks[index]].iter().flat_map(|&leader| {
            matchings(lts.states[leader].names.len(), own).into_iter().map(move |matching| (leader, matching))
        });
        let found = candidates.find_map(|(leader, matching)| {
            let names = matching.iter().enumerate().map(|(at, slot)| variable(1 + slot.unwrap_or(own + at))).collect();
            let mut decide = |other| {
                solver.decide([state.clone(), other], relation, Distinction::default()).map(|verdict| verdict.holds)
            };
            if is_exact { Ok(true) } else { decide(Agent { state: lts.states[leader].state, names }) }
                .map(|holds| holds.then_some((leader, matching)))
                .transpose()
        });
        drop(candidates);
        merged.push(
            found
                .transpose()?
                .unwrap_or_else(|| (leaders[blocks[index]].push(index), (index, (0..own).map(Some).collect())).1),
        );
    }
    let (mut kept, mut transitions, mut seen) = (Numbered::from_iter([0]), Vec::new(), Numbered::default());
    for from in 0.. {
        let Some(&leader) = kept.get_index(from) else { break };
        let start = lts.transitions.partition_point(|each| (each.from as usize) < leader);
        for each in lts.transitions[start..].iter().take_while(|each| each.from as usize == leader) {
            let (target, matching) = &merged[each.to as usize];
            let (to, names) = (
                kept.insert_full(*target).0 as u32,
                matching.iter().map(|slot| each.names[(*slot)?]).collect::<Vec<Option<Name>>>(),
            );
            if seen.insert((from, &each.action, to, names.clone())) {
                transitions.push(Transition {
                    from: from as u32,
                    action: each.action.clone(),
                    to,
                    names,
                    is_late: each.is_late,
                });
            }
        }
    }
    Ok(Lts {
        states: kept.iter().map(|&leader| lts.states[leader].clone()).collect(),
        transitions,
        expanded: kept.len(),
        limit: None,
    })
}
