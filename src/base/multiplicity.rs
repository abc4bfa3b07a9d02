//! How often something occurs in a solution: a number, or ω.

use super::text::grouped;
use std::fmt;

/// A number or ω, in one word. ω is above every number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Multiplicity(u64);

impl Multiplicity {
    pub const ZERO: Multiplicity = Multiplicity(0);
    pub const ONE: Multiplicity = Multiplicity(1);
    pub const OMEGA: Multiplicity = Multiplicity(u64::MAX);

    #[inline]
    pub const fn of(count: u64) -> Multiplicity {
        debug_assert!(count != u64::MAX);
        Multiplicity(count)
    }

    #[inline]
    pub fn is_omega(self) -> bool {
        self == Multiplicity::OMEGA
    }

    /// The number, unless this is ω.
    #[inline]
    pub fn finite(self) -> Option<u64> {
        if self.is_omega() { None } else { Some(self.0) }
    }

    /// The sum, unless it is a number too large for a word. ω swallows whatever is added to it.
    #[inline]
    pub fn checked_add(self, other: Multiplicity) -> Option<Multiplicity> {
        if self.is_omega() || other.is_omega() {
            return Some(Multiplicity::OMEGA);
        }
        self.0.checked_add(other.0).map(Multiplicity).filter(|sum| !sum.is_omega())
    }

    /// What is left when some copies that are there are taken. ω stays ω.
    #[inline]
    pub fn without(self, taken: u64) -> Multiplicity {
        if self.is_omega() { self } else { Multiplicity(self.0 - taken) }
    }
}

impl fmt::Display for Multiplicity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.finite() {
            Some(count) => out.write_str(&grouped(count)),
            None => out.write_str("ω"),
        }
    }
}

impl serde::Serialize for Multiplicity {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.finite() {
            Some(count) => serializer.serialize_u64(count),
            None => serializer.serialize_str("omega"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Multiplicity;

    #[test]
    fn omega_is_never_reached_by_counting() {
        let largest = Multiplicity::of(u64::MAX - 1);
        assert_eq!(largest.checked_add(Multiplicity::ONE), None);
        assert_eq!(largest.checked_add(Multiplicity::OMEGA), Some(Multiplicity::OMEGA));
        assert_eq!(Multiplicity::OMEGA.without(2), Multiplicity::OMEGA);
    }
}
