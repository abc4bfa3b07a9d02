//! Which two places might be marked together: Kovalyov and Esparza's concurrency relation.
//!
//! It holds the pairs of the first marking. If a transition's inputs are pairwise in it, then its outputs are paired with
//! each other and with every place that is paired with all its inputs. So it holds every pair of every reachable
//! marking, and may hold more. A place is paired with itself if it might have two tokens.

use super::growing::GrowingNet;
use super::marking::{Marking, places_of};
use crate::base::limit::{Budget, Limit};
use fixedbitset::FixedBitSet;

#[derive(Default)]
pub struct Pairs {
    /// For each place, its partners.
    rows: Vec<FixedBitSet>,
}

impl Pairs {
    /// Takes in the places and transitions that the net has gained.
    pub fn update(&mut self, net: &GrowingNet, budget: &Budget) -> Result<(), Limit> {
        let count = net.places.len();
        budget.reserve((count.pow(2) - self.rows.len().pow(2)) / 8)?;
        self.rows.resize(count, FixedBitSet::new());
        for row in &mut self.rows {
            row.grow(count);
        }

        self.add(&net.initial, FixedBitSet::with_capacity(count));
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for transition in &net.transitions {
                budget.check()?;
                if self.allows(&transition.pre) {
                    has_grown |= self.add(&transition.post, self.beside(&transition.pre));
                }
            }
        }
        Ok(())
    }

    /// Whether all these tokens might be there at once.
    pub fn allows(&self, tokens: &Marking) -> bool {
        tokens.iter().all(|&(place, count)| {
            let row = &self.rows[place as usize];
            places_of(tokens)
                .all(|other| (other == place && count == 1) || row.contains(other as usize))
        })
    }

    /// The places that might have a further token while these are there.
    pub fn beside(&self, tokens: &Marking) -> FixedBitSet {
        let mut beside = FixedBitSet::with_capacity(self.rows.len());
        beside.insert_range(..);
        for place in places_of(tokens) {
            beside.intersect_with(&self.rows[place as usize]);
        }
        beside
    }

    /// Pairs tokens with each other and with the places `beside` them. Tells whether any pair is new.
    fn add(&mut self, tokens: &Marking, beside: FixedBitSet) -> bool {
        let mut partners = beside.clone();
        partners.extend(places_of(tokens).map(|place| place as usize));

        let mut has_grown = false;
        for &(place, count) in tokens {
            let place = place as usize;
            let mut new = partners.clone();
            new.set(place, count > 1 || beside.contains(place));
            new.difference_with(&self.rows[place]);
            for partner in new.ones() {
                self.rows[place].insert(partner);
                self.rows[partner].insert(place);
                has_grown = true;
            }
        }
        has_grown
    }
}
