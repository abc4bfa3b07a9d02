//! Which two places might be marked together: Kovalyov and Esparza's concurrency relation.
//!
//! It holds the pairs of the first marking. If a transition's inputs are pairwise in it, then its
//! outputs are paired with each other and with every place that is paired with all its inputs. So
//! it holds every pair of every reachable marking, and may hold more. A place is paired with itself
//! if it might have two tokens.

use super::marking::{Count, Marking, PlaceId, Transition};
use crate::base::budget::Budget;
use crate::base::id::IndexVec;
use crate::base::limit::Limit;
use fixedbitset::FixedBitSet;

/// A symmetric relation on places.
#[derive(Default)]
pub struct Pairs {
    partners: IndexVec<PlaceId, FixedBitSet>,
}

impl Pairs {
    /// Takes in the places and transitions that a net has gained.
    pub fn update(
        &mut self,
        place_count: usize,
        initial: &Marking,
        transitions: &[Transition],
        budget: &Budget,
    ) -> Result<(), Limit> {
        let new_bits = place_count.pow(2) - self.partners.len().pow(2);
        budget.reserve(new_bits / u8::BITS as usize)?;
        self.partners.resize(place_count, FixedBitSet::new());
        for row in &mut self.partners {
            row.grow(place_count);
        }

        self.add(initial, &FixedBitSet::with_capacity(place_count));
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for transition in transitions {
                budget.check()?;
                if self.allows(&transition.pre) {
                    has_grown |= self.add(&transition.post, &self.beside(&transition.pre));
                }
            }
        }
        Ok(())
    }

    /// Whether all these tokens might be there at once.
    pub fn allows(&self, tokens: &Marking) -> bool {
        for (place, count) in tokens.iter() {
            let partners = &self.partners[place];
            for other in tokens.places() {
                let is_same_token = other == place && count == Count::ONE;
                if !is_same_token && !partners.contains(other.index()) {
                    return false;
                }
            }
        }
        true
    }

    /// The places that might have a further token while these are there.
    pub fn beside(&self, tokens: &Marking) -> FixedBitSet {
        let mut beside = FixedBitSet::with_capacity(self.partners.len());
        beside.insert_range(..);
        for place in tokens.places() {
            beside.intersect_with(&self.partners[place]);
        }
        beside
    }

    /// Pairs tokens with each other and with the places `beside` them. Tells whether any pair is
    /// new.
    fn add(&mut self, tokens: &Marking, beside: &FixedBitSet) -> bool {
        let mut together = beside.clone();
        together.extend(tokens.places().map(PlaceId::index));

        let mut has_grown = false;
        for (place, count) in tokens.iter() {
            let mut new = together.clone();
            new.set(place.index(), count > Count::ONE || beside.contains(place.index()));
            new.difference_with(&self.partners[place]);
            for partner in new.ones().map(PlaceId::new) {
                self.partners[place].insert(partner.index());
                self.partners[partner].insert(place.index());
                has_grown = true;
            }
        }
        has_grown
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::semantics::net::Label;

    /// One token for each letter, on places `a`, `b`, …
    fn marking(letters: &str) -> Marking {
        letters.bytes().map(|letter| (PlaceId::new((letter - b'a').into()), Count::ONE)).collect()
    }

    fn update(pairs: &mut Pairs, place_count: usize, initial: &str, arcs: &[[&str; 2]]) {
        let transition = |[pre, post]: &[&str; 2]| Transition {
            label: Label::default(),
            pre: marking(pre),
            post: marking(post),
            names: Vec::new(),
            spare: Vec::new(),
        };
        let transitions = Vec::from_iter(arcs.iter().map(transition));
        pairs.update(place_count, &marking(initial), &transitions, &Budget::unlimited()).unwrap();
    }

    /// Each pair once, with spaces between them.
    fn listed(pairs: &Pairs) -> String {
        let letters = &"abcdefgh"[..pairs.partners.len()];
        let mut found = Vec::new();
        for (position, first) in letters.char_indices() {
            let candidates = letters[position..].chars().map(|second| format!("{first}{second}"));
            found.extend(candidates.filter(|pair| pairs.allows(&marking(pair))));
        }
        found.join(" ")
    }

    fn relation(place_count: usize, initial: &str, arcs: &[[&str; 2]]) -> String {
        let mut pairs = Pairs::default();
        update(&mut pairs, place_count, initial, arcs);
        listed(&pairs)
    }

    #[test]
    fn a_fork_pairs_its_branches_until_they_join() {
        assert_eq!(relation(5, "a", &[["cd", "e"], ["b", "d"], ["a", "bc"]]), "bc cd");
    }

    #[test]
    fn the_branches_of_a_choice_never_meet() {
        assert_eq!(relation(5, "a", &[["a", "b"], ["a", "c"], ["bc", "de"]]), "");
    }

    #[test]
    fn a_lock_keeps_two_critical_sections_apart() {
        let arcs = [["ac", "d"], ["d", "ac"], ["bc", "e"], ["e", "bc"]];
        assert_eq!(relation(5, "abc", &arcs), "ab ac ae bc bd");
    }

    #[test]
    fn a_place_that_can_have_two_tokens_is_its_own_partner() {
        assert_eq!(relation(2, "a", &[["a", "ab"]]), "ab bb");
    }

    #[test]
    fn the_relation_grows_with_the_net() {
        let mut pairs = Pairs::default();
        update(&mut pairs, 2, "ab", &[]);
        update(&mut pairs, 3, "ab", &[["a", "c"]]);
        assert_eq!(listed(&pairs), "ab bc");
    }
}
