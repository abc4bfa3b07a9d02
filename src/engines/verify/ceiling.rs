//! The part of a predicate that coverability can decide.

use super::parts::LARGEST;
use crate::semantics::logic::formula::{Predicate, Sum};

/// A predicate that holds wherever another does, and that more tokens keep true.
pub struct Ceiling {
    pub predicate: Predicate,
    pub is_exact: bool,
}

impl Ceiling {
    pub fn of(predicate: &Predicate) -> Ceiling {
        let mut is_exact = true;
        let predicate = Ceiling::weaken(predicate, true, &mut is_exact);
        Ceiling { predicate, is_exact }
    }

    fn weaken(predicate: &Predicate, value: bool, is_exact: &mut bool) -> Predicate {
        let is_small = |sum: &Sum| sum.constant.unsigned_abs() < LARGEST;
        let is_upward = match predicate {
            Predicate::Not(inner) => return Ceiling::weaken(inner, !value, is_exact),
            Predicate::All(parts) | Predicate::Any(parts) => {
                let parts =
                    parts.iter().map(|part| Ceiling::weaken(part, value, is_exact)).collect();
                let needs_all = matches!(predicate, Predicate::All(_)) == value;
                return if needs_all { Predicate::All(parts) } else { Predicate::Any(parts) };
            }
            Predicate::Constant(_) => true,
            Predicate::AtMost(left, right) => {
                let lesser = if value { left } else { right };
                lesser.counters.is_empty() && is_small(left) && is_small(right)
            }
            Predicate::Enabled(_) => value,
            Predicate::Dead => !value,
            Predicate::Finished => false,
        };
        *is_exact &= is_upward;
        match (is_upward, value) {
            (true, true) => predicate.clone(),
            (true, false) => predicate.clone().negated(),
            (false, _) => Predicate::Constant(true),
        }
    }
}
