//! Markings with counts that may be boundless, and the transitions between them.

use crate::base::name::Name;
use crate::semantics::Label;

/// Replicated: ω tokens.
pub const OMEGA: u64 = u64::MAX;
/// As many as one likes, but finitely many.
pub const MANY: u64 = u64::MAX - 1;

/// Places with their tokens, in ascending order.
pub type Marking = Vec<(u32, u64)>;

pub struct Transition {
    pub label: Label,
    pub pre: Marking,
    pub post: Marking,
    /// The new names that it makes.
    pub(super) names: Vec<Name>,
}

pub fn plus(a: u64, b: u64) -> u64 {
    if a.max(b) >= MANY { a.max(b) } else { a.saturating_add(b).min(MANY) }
}

pub fn tokens_on(marking: &[(u32, u64)], place: u32) -> u64 {
    marking.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| marking[at].1)
}

pub fn places_of(marking: &Marking) -> impl Iterator<Item = u32> + Clone {
    marking.iter().map(|&(place, _)| place)
}

impl Transition {
    /// The tokens on a place after a firing.
    pub fn after(&self, place: u32, before: u64) -> u64 {
        let left = if before >= MANY { before } else { before - tokens_on(&self.pre, place) };
        plus(left, tokens_on(&self.post, place))
    }

    /// The marking after a firing.
    pub(super) fn fire(&self, marking: &Marking) -> Marking {
        let mut touched: Vec<u32> = places_of(marking).chain(places_of(&self.post)).collect();
        touched.sort_unstable();
        touched.dedup();
        let counts =
            touched.into_iter().map(|place| (place, self.after(place, tokens_on(marking, place))));
        counts.filter(|&(_, count)| count > 0).collect()
    }
}

/// Where a marking has all of an ancestor's tokens and more, the way between them can be repeated.
pub fn accelerate(marking: &mut Marking, ancestor: &Marking) {
    if ancestor.len() > marking.len()
        || ancestor.iter().any(|&(place, count)| tokens_on(marking, place) < count)
    {
        return;
    }
    // A step that released a replication has changed what the way does, so it must be seen to repeat again.
    if marking.iter().any(|&(place, count)| count == OMEGA && tokens_on(ancestor, place) != OMEGA) {
        return;
    }
    for (place, count) in marking {
        if *count > tokens_on(ancestor, *place) {
            *count = MANY;
        }
    }
}
