//! Interleavings themselves: all of them, or a sample.
//!
//! An interleaving is a series of choices among the enabled events, and different series give
//! different interleavings. To list all, the choices count up like an odometer: the last one that
//! has an alternative left advances, and those after it start afresh.

use super::poset::Order;
use crate::base::id::EventId;

/// One wheel of the odometer.
struct Choice {
    taken: usize,
    possible: usize,
}

impl Choice {
    fn is_last(&self) -> bool {
        self.taken + 1 == self.possible
    }
}

impl Order {
    /// One interleaving. At each step `choose` picks among the events that are enabled, given how
    /// many there are.
    pub fn interleaving(&self, mut choose: impl FnMut(usize) -> usize) -> Vec<EventId> {
        let mut waiting = self.cause_counts();
        let mut enabled: Vec<EventId> = self.minimal_events().collect();
        let mut fired = Vec::new();
        while !enabled.is_empty() {
            let event = enabled.swap_remove(choose(enabled.len()));
            fired.push(event);
            for &effect in &self.effects[event] {
                waiting[effect] -= 1;
                if waiting[effect] == 0 {
                    enabled.push(effect);
                }
            }
        }
        fired
    }

    /// All interleavings, in ascending order, unless there are more than `limit`.
    pub fn all_interleavings(&self, limit: usize) -> Option<Vec<Vec<EventId>>> {
        let mut choices = Vec::new();
        let mut interleavings = Vec::new();
        while interleavings.len() < limit {
            interleavings.push(self.follow(&mut choices));

            while choices.last().is_some_and(Choice::is_last) {
                choices.pop();
            }
            let Some(choice) = choices.last_mut() else {
                interleavings.sort_unstable();
                return Some(interleavings);
            };
            choice.taken += 1;
        }
        None
    }

    /// The interleaving that starts with `choices`. They are completed with first alternatives.
    fn follow(&self, choices: &mut Vec<Choice>) -> Vec<EventId> {
        let mut step = 0;
        self.interleaving(|possible| {
            if step == choices.len() {
                choices.push(Choice { taken: 0, possible });
            }
            let taken = choices[step].taken;
            step += 1;
            taken
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::algo::order::samples::{ladder, order};

    #[test]
    fn all_interleavings_are_listed_in_ascending_order() {
        let chain_and_event = order(3, |early, late| early == 0 && late == 2);
        assert_eq!(
            chain_and_event.all_interleavings(10).unwrap(),
            [[0, 1, 2], [0, 2, 1], [1, 0, 2]]
        );
    }

    #[test]
    fn the_limit_may_be_reached_but_not_passed() {
        assert_eq!(ladder(4).all_interleavings(14).unwrap().len(), 14);
        assert_eq!(ladder(4).all_interleavings(13), None);
    }
}
