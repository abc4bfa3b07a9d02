//! Why the states do not end: a proof if a path holds one, and otherwise a hint.
//!
//! The states of a path differ, so one that covers an earlier one has more tokens, and the steps
//! between the two can be taken again. By Dickson's lemma every long enough path has such a pair.

use super::exploration::{Growth, Pump, State};
use super::shards::Shards;
use crate::semantics::space::{Census, Space};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Among this many first states of a path all pairs are compared, which finds a short pump. Beyond
/// them only the last state is compared with its ancestors, so a long path costs linear time.
const ALL_PAIRS_PREFIX: usize = 64;

/// Comparisons are kept in step with the number of states, so that they never dominate a search.
const COMPARISONS_PER_STATE: usize = 4;
/// This many more are allowed, so that a small search tries every path.
const FREE_COMPARISONS: usize = 1_000_000;

/// Looks for a pump on the paths that it is shown.
#[derive(Default)]
pub struct PumpFinder {
    pub pump: Option<Pump>,
    comparisons: usize,
}

impl PumpFinder {
    /// Whether to show it another path, in a search that has this many states.
    pub fn wants_path(&self, states: usize) -> bool {
        self.pump.is_none() && self.comparisons <= COMPARISONS_PER_STATE * states + FREE_COMPARISONS
    }

    /// Looks along a path, which is not empty.
    pub fn try_path<T>(&mut self, space: &impl Space<T>, mut path: Vec<State>) {
        let ends = (1..path.len().min(ALL_PAIRS_PREFIX)).chain([path.len() - 1]);
        self.comparisons += ends.clone().sum::<usize>();

        for end in ends {
            if let Some(from) = (0..end).rfind(|&from| space.covers(&path[end], &path[from])) {
                path.truncate(end + 1);
                self.pump = Some(Pump { path, from });
                return;
            }
        }
    }
}

/// The kinds of token that pile up on the way to a state that was expanded last, at `depth`.
pub fn growth<T>(shards: &mut Shards<impl Space<T>>, depth: u64) -> Vec<Growth> {
    let Some(last) = shards.findings().find_map(|findings| findings.last_expanded) else {
        return Vec::new();
    };
    let steps_back = depth as usize / 2 + 1;
    let middle = shards.ancestors(last).take(steps_back + 1).last().unwrap_or(last);

    let half_way = State::from(shards.state(middle));
    let farthest = State::from(shards.state(last));
    let space = shards.space();
    gains(space.census(&half_way), space.census(&farthest))
}

/// The kinds that gained more than one token, the most first.
fn gains(half_way: Census, farthest: Census) -> Vec<Growth> {
    let earlier: FxHashMap<String, u64> = half_way.into_iter().collect();
    let mut grown = Vec::new();
    for (kind, farthest) in farthest {
        let half_way = earlier.get(&kind).copied().unwrap_or(0);
        if farthest > half_way + 1 {
            grown.push(Growth { kind, half_way, farthest });
        }
    }
    grown.sort_by_key(|growth| Reverse(growth.farthest - growth.half_way));
    grown
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::simulate::test_net::TestNet;
    use crate::semantics::space::States;

    #[test]
    fn a_pump_ends_early_and_starts_late() {
        let path = ["a", "b", "c", "a b", "a b b"].map(|state| State::from(state.as_bytes()));
        let mut finder = PumpFinder::default();
        finder.try_path(&TestNet::default().space(), path.to_vec());
        assert!(!finder.wants_path(0));

        let pump = finder.pump.unwrap();
        assert_eq!(pump.path, path[..4]);
        assert_eq!(pump.from, 1);
    }

    #[test]
    fn one_more_token_is_not_growth() {
        let half_way = vec![("a".into(), 1), ("b".into(), 5)];
        let farthest = vec![("a".into(), 2), ("b".into(), 7), ("c".into(), 3)];
        let kinds = Vec::from_iter(gains(half_way, farthest).into_iter().map(|gain| gain.kind));
        assert_eq!(kinds, ["c", "b"]);
    }
}
