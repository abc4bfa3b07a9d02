//! A quick look for a run that goes on and on. Random runs miss one if they are likely to end in a deadlock first.

use crate::base::limit::Budget;
use crate::semantics::space::{Space, Successors};
use rustc_hash::FxHashMap;

/// How many states are looked at.
const STATES: usize = 2_000;

/// Whether a depth-first search meets a cycle, or a path longer than `steps`. It follows stubborn sets, which keep some
/// endless run if there is one.
pub fn has_long_run<T>(space: &mut impl Space<T>, steps: u64, budget: &Budget) -> bool {
    let mut first = Vec::new();
    space.initial(&mut first);
    // Each state seen, and whether it is on the path. An entry of the stack enters a state or leaves it.
    let (mut on_path, mut stack, mut depth) = (FxHashMap::default(), vec![(first, true)], 0);
    while let Some((state, enters)) =
        stack.pop().filter(|_| on_path.len() < STATES && budget.check().is_ok())
    {
        match on_path.get(&state) {
            _ if !enters => {
                on_path.insert(state, false);
                depth -= 1;
            }
            Some(true) => return true,
            Some(false) => {}
            None if depth > steps => return true,
            None => {
                let mut found = Successors::new(budget);
                if space.successors(&state, true, &mut found).is_err() {
                    return false;
                }
                on_path.insert(state.clone(), true);
                stack.push((state, false));
                depth += 1;
                stack.extend(found.iter().map(|(_, target)| (target.to_vec(), true)));
            }
        }
    }
    false
}
