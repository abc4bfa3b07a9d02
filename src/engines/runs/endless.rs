//! A quick guess at whether every run of a model ends soon.
//!
//! A few random runs are played first. They miss an endless run if they are likely to end in a
//! deadlock before it, so a short depth-first search then looks for a cycle or a long path. It
//! follows stubborn sets, which keep some endless run if there is one.

use crate::base::budget::Budget;
use crate::engines::simulate::{Plan, Recording, Scheduler, Stop, play};
use crate::semantics::net::Net;
use crate::semantics::space::{Reduction, Space, Successors};
use rustc_hash::FxHashMap;

/// How many random runs are played, and how many states are looked at. Both are few, since a wrong
/// guess costs only time.
const RANDOM_RUNS: u64 = 16;
const MAX_STATES: usize = 2_000;

/// Whether no run with more than `steps` events is found.
pub fn seems_to_end<N: Net>(
    net: &N,
    space: &mut impl Space<N::Token>,
    steps: u64,
    budget: &Budget,
) -> bool {
    for seed in 0..RANDOM_RUNS {
        let plan = Plan { steps, seed, scheduler: Scheduler::Random, recording: Recording::Off };
        if !play(net, plan, budget).is_ok_and(|played| played.stop == Stop::Dead) {
            return false;
        }
    }
    !finds_long_run(space, steps, budget)
}

/// What the depth-first search has still to do with a state.
enum Task {
    Enter(Vec<u8>),
    Leave(Vec<u8>),
}

enum Visit {
    OnPath,
    Left,
}

/// Whether a depth-first search meets a cycle, or a path longer than `steps`.
fn finds_long_run<T>(space: &mut impl Space<T>, steps: u64, budget: &Budget) -> bool {
    let mut first = Vec::new();
    space.initial(&mut first);
    let mut tasks = vec![Task::Enter(first)];
    let mut visits = FxHashMap::default();
    let mut depth = 0;

    while let Some(task) = tasks.pop()
        && visits.len() < MAX_STATES
        && budget.check().is_ok()
    {
        let state = match task {
            Task::Enter(state) => state,
            Task::Leave(state) => {
                visits.insert(state, Visit::Left);
                depth -= 1;
                continue;
            }
        };
        match visits.get(&state) {
            Some(Visit::OnPath) => return true,
            Some(Visit::Left) => continue,
            None if depth > steps => return true,
            None => {}
        }

        let mut edges = Successors::new(budget);
        if space.successors(&state, Reduction::Stubborn, &mut edges).is_err() {
            return false;
        }
        visits.insert(state.clone(), Visit::OnPath);
        depth += 1;
        tasks.push(Task::Leave(state));
        tasks.extend(edges.iter().map(|(_, target)| Task::Enter(target.to_vec())));
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::simulate::test_net::TestNet;
    use crate::semantics::space::States;

    #[test]
    fn a_cycle_is_found_though_random_runs_leave_it() {
        let net = TestNet::new("a", &["s: a -> b", "t: b -> a", "u: a ->"]);
        assert!(!seems_to_end(&net, &mut net.space(), 1_000, &Budget::unlimited()));
    }

    #[test]
    fn a_diamond_is_no_cycle_but_may_be_too_long() {
        let net = TestNet::new("a b", &["s: a ->", "t: b ->"]);
        assert!(!finds_long_run(&mut net.space(), 2, &Budget::unlimited()));
        assert!(finds_long_run(&mut net.space(), 1, &Budget::unlimited()));
    }
}
