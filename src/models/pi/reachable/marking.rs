//! Markings with counts that may be boundless, and the transitions between them.

use crate::base::id::id_type;
use crate::base::name::Name;
use crate::semantics::net::Label;

id_type! {
    /// A place of the reachable net.
    pub struct PlaceId;
}

/// The tokens on a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Count {
    Finite(u64),
    /// As many as one likes, but finitely many.
    Many,
    /// Replicated: ω tokens.
    Omega,
}

impl Count {
    pub const ZERO: Count = Count::Finite(0);
    pub const ONE: Count = Count::Finite(1);

    fn plus(self, added: Count) -> Count {
        match (self, added) {
            (Count::Finite(count), Count::Finite(added)) => {
                count.checked_add(added).map_or(Count::Many, Count::Finite)
            }
            _ => self.max(added),
        }
    }

    /// What is left when some tokens that are there are taken.
    fn minus(self, taken: Count) -> Count {
        match (self, taken) {
            (Count::Finite(count), Count::Finite(taken)) => Count::Finite(count - taken),
            _ => self,
        }
    }
}

/// The places that have tokens, in ascending order, with their counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Marking(Vec<(PlaceId, Count)>);

impl Marking {
    pub fn iter(&self) -> impl Iterator<Item = (PlaceId, Count)> + Clone {
        self.0.iter().copied()
    }

    pub fn places(&self) -> impl Iterator<Item = PlaceId> + Clone {
        self.0.iter().map(|&(place, _)| place)
    }

    pub fn tokens_on(&self, place: PlaceId) -> Count {
        self.position_of(place).map_or(Count::ZERO, |position| self.0[position].1)
    }

    /// Where a place is, or else where it would have to go.
    fn position_of(&self, place: PlaceId) -> Result<usize, usize> {
        self.0.binary_search_by_key(&place, |&(other, _)| other)
    }

    /// Adds one token or more.
    pub(super) fn add(&mut self, place: PlaceId, added: Count) {
        match self.position_of(place) {
            Ok(position) => self.0[position].1 = self.0[position].1.plus(added),
            Err(position) => self.0.insert(position, (place, added)),
        }
    }

    /// Takes tokens that are there.
    fn take(&mut self, place: PlaceId, taken: Count) {
        let Ok(position) = self.position_of(place) else { return };
        let (_, count) = &mut self.0[position];
        *count = count.minus(taken);
        if *count == Count::ZERO {
            self.0.remove(position);
        }
    }

    /// Whether it has all the tokens of `other`. Both are sorted, so one pass is enough.
    fn covers(&self, other: &Marking) -> bool {
        if other.0.len() > self.0.len() {
            return false;
        }
        let mut own = self.iter();
        for (place, needed) in other.iter() {
            match own.find(|&(own_place, _)| own_place >= place) {
                Some((own_place, count)) if own_place == place && count >= needed => {}
                _ => return false,
            }
        }
        true
    }

    /// Where a marking has all of an ancestor's tokens and more, the way between them can be
    /// repeated, so the places that have gained can have any number.
    pub(super) fn accelerate(&mut self, ancestor: &Marking) {
        if !self.covers(ancestor) {
            return;
        }
        // A step that released a replication has changed what the way does, so it must be seen to
        // repeat again.
        let is_new_replication =
            |(place, count)| count == Count::Omega && ancestor.tokens_on(place) != Count::Omega;
        if self.iter().any(is_new_replication) {
            return;
        }

        for (place, count) in &mut self.0 {
            if *count > ancestor.tokens_on(*place) {
                *count = Count::Many;
            }
        }
    }
}

/// Adds up the tokens. No count may be zero.
impl FromIterator<(PlaceId, Count)> for Marking {
    fn from_iter<Tokens: IntoIterator<Item = (PlaceId, Count)>>(tokens: Tokens) -> Marking {
        let mut marking = Marking::default();
        for (place, count) in tokens {
            marking.add(place, count);
        }
        marking
    }
}

/// A transition of the reachable net.
#[derive(Debug)]
pub struct Transition {
    pub label: Label,
    pub pre: Marking,
    pub post: Marking,
    /// The new names that it makes.
    pub(super) names: Vec<Name>,
    /// The part of `post` that it does not cause.
    pub spare: Vec<Spare>,
}

/// What is left of a copy that a transition opens. In a run it has the cause of its lender.
#[derive(Debug)]
pub struct Spare {
    pub place: PlaceId,
    pub count: Count,
    pub lender: PlaceId,
}

impl Transition {
    /// The tokens on a place after a firing.
    pub fn after(&self, place: PlaceId, before: Count) -> Count {
        before.minus(self.pre.tokens_on(place)).plus(self.post.tokens_on(place))
    }

    /// The marking after a firing from one that enables it.
    pub(super) fn fire(&self, before: &Marking) -> Marking {
        let mut marking = Marking(Vec::with_capacity(before.0.len() + self.post.0.len()));
        marking.0.extend_from_slice(&before.0);
        for (place, taken) in self.pre.iter() {
            marking.take(place, taken);
        }
        for (place, added) in self.post.iter() {
            marking.add(place, added);
        }
        marking
    }
}

#[cfg(test)]
mod tests {
    use super::Count::{Finite, Many, Omega};
    use super::*;

    /// The marking with these counts on the first places.
    fn marking(counts: &[Count]) -> Marking {
        let tokens = counts.iter().enumerate().map(|(place, &count)| (PlaceId::new(place), count));
        tokens.filter(|&(_, count)| count != Count::ZERO).collect()
    }

    fn accelerated(counts: &[Count], ancestor: &[Count]) -> Marking {
        let mut accelerated = marking(counts);
        accelerated.accelerate(&marking(ancestor));
        accelerated
    }

    #[test]
    fn boundless_counts_are_not_used_up() {
        let transition = Transition {
            label: Label::default(),
            pre: marking(&[Finite(1), Finite(2), Finite(1), Finite(1)]),
            post: marking(&[Finite(0), Finite(1), Finite(1), Omega, Finite(2)]),
            names: Vec::new(),
            spare: Vec::new(),
        };
        assert_eq!(
            transition.fire(&marking(&[Finite(1), Many, Omega, Finite(3)])),
            marking(&[Finite(0), Many, Omega, Omega, Finite(2)])
        );
    }

    #[test]
    fn only_a_covering_marking_is_accelerated() {
        let grown = [Finite(1), Finite(0), Finite(2)];
        assert_eq!(accelerated(&grown, &[Finite(1)]), marking(&[Finite(1), Finite(0), Many]));
        assert_eq!(accelerated(&grown, &[Finite(2)]), marking(&grown));
        assert_eq!(accelerated(&grown, &[Finite(0), Finite(1)]), marking(&grown));

        let replicated = [Finite(2), Omega];
        assert_eq!(accelerated(&replicated, &[Finite(1)]), marking(&replicated));
    }
}
