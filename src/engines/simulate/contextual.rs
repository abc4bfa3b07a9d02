//! The token game for a net whose moves depend on the whole marking. It lists all the moves at each step, and picks
//! one of them uniformly.

use super::{Dice, Plan, Played, Scheduler, Stop};
use crate::base::limit::{Budget, Limit};
use crate::base::name::Fresh;
use crate::semantics::record::Record;
use crate::semantics::{Move, Net};

pub fn play<N: Net>(net: &N, plan: Plan, budget: &Budget) -> Result<Played<N::Token>, Limit> {
    let (mut fresh, mut dice, mut rounds) =
        (Fresh::default(), Dice::new(plan.seed), Vec::<u32>::new());
    let mut record = Record::start(net, &mut fresh)?;
    let stop = loop {
        let (mut moves, steps) = (Vec::new(), record.events.len());
        record.moves(net, |found| (moves.push(found), true).1);
        match budget.progress(steps, plan.steps as usize) {
            _ if moves.is_empty() => break Stop::Dead,
            _ if steps as u64 >= plan.steps => break Stop::Steps,
            Err(limit) => break Stop::Limit(limit),
            Ok(()) => {}
        }
        if plan.scheduler == Scheduler::Maximal {
            let first = rounds.last().copied();
            let is_of_round = |found: &Move| {
                first.is_some()
                    && found
                        .inputs
                        .iter()
                        .all(|input| record.conditions[input.token as usize].producer < first)
            };
            if moves.iter().any(is_of_round) {
                moves.retain(is_of_round)
            } else {
                rounds.push(steps as u32)
            }
        }
        record.fire(net, moves.swap_remove(dice.below(moves.len())), &mut fresh)?;
    };
    let marking = record.marking().into_iter().cloned().collect();
    Ok(Played {
        steps: record.events.len() as u64,
        stop,
        marking,
        record: plan.records.then_some(record),
        rounds,
    })
}
