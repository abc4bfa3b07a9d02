//! The order of the lanes.
//!
//! It starts as the model has its actors. A lane is then moved, or a stretch of them turned round,
//! as long as that shortens the lines between lanes.

use crate::base::id::{IndexVec, ids};
use crate::output::draw::chart::LaneId;
use index_vec::index_vec;
use std::collections::BTreeMap;

/// A round tries every change once. Most orders are settled after two.
const MAX_ROUNDS: usize = 4;

/// The lanes from the left. `ties` has the two ends of each line.
pub fn line_up(count: usize, ties: &[[LaneId; 2]]) -> Vec<LaneId> {
    let mut weights = BTreeMap::<[LaneId; 2], usize>::new();
    for &[one, other] in ties.iter().filter(|[one, other]| one != other) {
        *weights.entry([one.min(other), one.max(other)]).or_default() += 1;
    }
    let length = |order: &[LaneId]| {
        let mut positions: IndexVec<LaneId, usize> = index_vec![0; count];
        for (position, &lane) in order.iter().enumerate() {
            positions[lane] = position;
        }
        let of_tie =
            |(&[a, b], weight): (&[LaneId; 2], _)| positions[a].abs_diff(positions[b]) * weight;
        weights.iter().map(of_tie).sum::<usize>()
    };

    let changes: [fn(&mut [LaneId]); 3] =
        [|stretch| stretch.rotate_left(1), |stretch| stretch.rotate_right(1), <[_]>::reverse];
    let mut order: Vec<LaneId> = ids(0..count).collect();
    let mut shortest = length(&order);
    for _ in 0..MAX_ROUNDS {
        let before = shortest;
        for (first, last) in (0..count).flat_map(|last| (0..last).map(move |first| (first, last))) {
            for change in changes {
                let mut changed = order.clone();
                change(&mut changed[first..=last]);
                let changed_length = length(&changed);
                if changed_length < shortest {
                    order = changed;
                    shortest = changed_length;
                }
            }
        }
        if shortest == before {
            break;
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(count: usize, ties: &[[usize; 2]]) -> Vec<usize> {
        let ties: Vec<_> = ties.iter().map(|tie| tie.map(LaneId::new)).collect();
        line_up(count, &ties).into_iter().map(LaneId::index).collect()
    }

    #[test]
    fn a_chain_is_straightened_and_a_good_order_kept() {
        let chain = order(4, &[[0, 3], [3, 1], [1, 2]]);
        assert!(chain == [0, 3, 1, 2] || chain == [2, 1, 3, 0], "{chain:?}");
        assert_eq!(order(4, &[[0, 1], [2, 3]]), [0, 1, 2, 3]);
    }
}
