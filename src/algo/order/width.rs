//! The width of an order, by Dilworth's theorem: it is the least number of chains that cover the events. A greedy cover
//! is improved by augmenting paths, which follow causes as far as they go, so the order is never closed.

use super::{Effort, Order};

/// Bounds on the largest number of pairwise concurrent events. They meet unless the effort ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub at_least: usize,
    pub at_most: usize,
}

impl Width {
    pub fn exact(self) -> Option<usize> {
        (self.at_least == self.at_most).then_some(self.at_least)
    }
}

const NONE: u32 = u32::MAX;

struct Cover<'a> {
    order: &'a Order,
    /// The neighbours of each event in its chain.
    next: Vec<u32>,
    previous: Vec<u32>,
    /// The event that would like to be followed by this one, in this phase's search.
    claimant: Vec<u32>,
}

impl Order {
    pub fn width(&self, mut effort: Effort) -> Width {
        let none = vec![NONE; self.len()];
        let mut cover =
            Cover { order: self, next: none.clone(), previous: none.clone(), claimant: none };
        let mut chains = self.len();
        for (event, causes) in (0..).zip(&self.causes) {
            if let Some(&cause) =
                causes.iter().rev().find(|&&cause| cover.next[cause as usize] == NONE)
            {
                (cover.next[cause as usize], cover.previous[event as usize]) = (event, cause);
                chains -= 1;
            }
        }
        let at_least = self.layers().iter().map(|layer| layer.len()).max().unwrap_or(0);
        while chains > at_least {
            if effort.spend(2 * self.len()).is_none() {
                return Width { at_least, at_most: chains };
            }
            cover.claimant.fill(NONE);
            let ends = (0..self.len() as u32).rev();
            match ends.filter(|&end| cover.next[end as usize] == NONE && cover.extend(end)).count()
            {
                0 => break,
                joined => chains -= joined,
            }
        }
        Width { at_least: chains, at_most: chains }
    }
}

impl Cover<'_> {
    /// Tries to give the last event of a chain a follower, moving others' followers if need be.
    fn extend(&mut self, end: u32) -> bool {
        let mut queue = std::collections::VecDeque::from([(end, end)]);
        while let Some((claimant, from)) = queue.pop_front() {
            for &later in &self.order.effects[from as usize] {
                if self.claimant[later as usize] != NONE {
                    continue;
                }
                self.claimant[later as usize] = claimant;
                let holder = self.previous[later as usize];
                if holder == NONE {
                    self.hand_over(later);
                    return true;
                }
                queue.extend([(claimant, later), (holder, holder)]);
            }
        }
        false
    }

    fn hand_over(&mut self, mut event: u32) {
        while event != NONE {
            let claimant = self.claimant[event as usize];
            self.previous[event as usize] = claimant;
            event = std::mem::replace(&mut self.next[claimant as usize], event);
        }
    }
}
