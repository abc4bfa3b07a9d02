//! A number of interleavings, which may be too costly to know exactly.

use crate::base::text::grouped;
use num_bigint::BigUint;
use std::fmt;

/// A longer number is shown by its first three digits, to keep it on a line.
const MAX_SHOWN_DIGITS: usize = 24;

/// In how many sequences the events of an order can fire.
#[derive(Clone, Debug, PartialEq)]
pub enum Interleavings {
    /// This many.
    Exact(BigUint),
    /// The effort ran out. The number is at least ten to this power.
    AtLeast(u64),
}

impl Interleavings {
    /// The total, which is exact if all the counts are.
    pub fn sum<'a>(counts: impl Iterator<Item = &'a Interleavings> + Clone) -> Interleavings {
        match counts.clone().map(Interleavings::exact).sum() {
            Some(total) => Interleavings::Exact(total),
            None => Interleavings::AtLeast(counts.map(Interleavings::power).max().unwrap_or(0)),
        }
    }

    /// The number, if it is known.
    pub fn exact(&self) -> Option<&BigUint> {
        match self {
            Interleavings::Exact(count) => Some(count),
            Interleavings::AtLeast(_) => None,
        }
    }

    /// The highest power of ten that the number is known to reach.
    fn power(&self) -> u64 {
        match self {
            Interleavings::Exact(count) => count.to_string().len() as u64 - 1,
            Interleavings::AtLeast(power) => *power,
        }
    }
}

impl fmt::Display for Interleavings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = match self {
            Interleavings::Exact(count) => count.to_string(),
            Interleavings::AtLeast(power) => return write!(out, "at least 10^{power}"),
        };
        if digits.len() <= MAX_SHOWN_DIGITS {
            return out.write_str(&grouped(digits));
        }
        write!(out, "about {}.{} × 10^{}", &digits[..1], &digits[1..3], digits.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::Interleavings::{self, AtLeast, Exact};

    #[test]
    fn a_sum_is_exact_only_if_all_its_terms_are() {
        let counts = [Exact(900u32.into()), Exact(12_000u32.into()), AtLeast(3)];
        assert_eq!(Interleavings::sum(counts[..2].iter()).to_string(), "12,900");
        assert_eq!(Interleavings::sum(counts.iter()).to_string(), "at least 10^4");
    }

    #[test]
    fn a_long_number_is_cut_short() {
        assert_eq!(Exact(u128::MAX.into()).to_string(), "about 3.40 × 10^38");
    }
}
