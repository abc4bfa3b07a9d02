//! States as ascending lists of parts, in which a count may be widened.

use super::pumping::Change;
use crate::base::multiplicity::Multiplicity;
use crate::semantics::space::{Part, PartId};

/// Stands for a widened count. Real counts, weights and constants must stay far below it.
pub const MANY: Multiplicity = Multiplicity::of(1 << 31);
pub const LARGEST: u64 = 1 << 29;

/// Of a count that is not ω.
pub fn number(copies: Multiplicity) -> u64 {
    copies.finite().unwrap_or_default()
}

pub fn support(parts: &[Part]) -> u64 {
    parts.iter().fold(0, |bits, part| bits | 1 << (part.id.index() % 64))
}

pub fn copies_in(parts: &[Part], id: PartId) -> Multiplicity {
    parts
        .binary_search_by_key(&id, |part| part.id)
        .map_or(Multiplicity::ZERO, |at| parts[at].copies)
}

pub fn changes(before: &[Part], after: &[Part]) -> Vec<(PartId, Change)> {
    let gone = before.iter().filter(|part| copies_in(after, part.id) == Multiplicity::ZERO);
    let mut changes =
        Vec::from_iter(gone.map(|part| (part.id, Change::By(-(number(part.copies) as i64)))));
    for &Part { id, copies } in after {
        let had = copies_in(before, id);
        if copies.is_omega() && !had.is_omega() {
            changes.push((id, Change::ToOmega));
        } else if copies != had {
            changes.push((id, Change::By(number(copies) as i64 - number(had) as i64)));
        }
    }
    changes
}
