//! A multiset of components as bytes.
//!
//! Entries are written in ascending order, so equal multisets have equal bytes. Each is one number:
//! its distance from the last component, and in the lowest bit whether its multiplicity is other
//! than 1. If so, a second number follows: 0 for ω, and otherwise one more than the count.

use super::components::{ComponentId, Entry};
use crate::base::id::{IndexVec, id_type};
use crate::base::limit::Limit;
use crate::base::multiplicity::Multiplicity;
use crate::base::varint;

/// How many copies of one component a state may have, so that the number written fits 32 bits.
const MAX_COPIES: u64 = u32::MAX as u64 - 1;

id_type! {
    /// The position of an entry in a state.
    pub struct EntryIndex;
}

pub type Entries = IndexVec<EntryIndex, Entry>;

/// Replaces `entries` by those of a state.
pub fn read(mut state: &[u8], entries: &mut Entries) {
    entries.clear();
    let mut component = ComponentId::new(0);
    while let Some(word) = varint::take(&mut state) {
        component += (word >> 1) as usize;
        let count = if word & 1 == 0 {
            Multiplicity::ONE
        } else {
            match varint::take(&mut state) {
                Some(0) | None => Multiplicity::OMEGA,
                Some(number) => Multiplicity::of(number - 1),
            }
        };
        entries.push(Entry { component, count });
    }
}

/// Adds the bytes of a state to `out`. Its entries must be in ascending order.
pub fn write(entries: &[Entry], out: &mut Vec<u8>) {
    let mut writer = StateWriter::new(out);
    for &entry in entries {
        writer.entry(entry);
    }
}

/// The entries that each lose a copy in a step. Both may be the same.
#[derive(Clone, Copy)]
pub struct Taken([EntryIndex; 2]);

impl Taken {
    /// No state has such an entry. That is cheaper to test for than an `Option`.
    const NOTHING: EntryIndex = EntryIndex::from_raw_unchecked(u32::MAX);

    #[inline]
    pub fn one(entry: EntryIndex) -> Taken {
        Taken([entry, Taken::NOTHING])
    }

    #[inline]
    pub fn two(first: EntryIndex, second: EntryIndex) -> Taken {
        Taken([first, second])
    }

    #[inline]
    fn copies_of(self, entry: EntryIndex) -> u64 {
        u64::from(entry == self.0[0]) + u64::from(entry == self.0[1])
    }
}

/// Writes the state that is left when `taken` is removed and `made` is added, by merging the two
/// ascending lists.
#[inline]
pub fn write_after(
    entries: &Entries,
    taken: Taken,
    mut made: &[Entry],
    out: &mut Vec<u8>,
) -> Result<(), Limit> {
    let mut writer = StateWriter::new(out);
    for (index, &Entry { component, count }) in entries.iter_enumerated() {
        let mut count = count.without(taken.copies_of(index));
        while let [next, rest @ ..] = made
            && next.component <= component
        {
            if next.component == component {
                count = add(count, next.count)?;
            } else {
                writer.entry(*next);
            }
            made = rest;
        }
        writer.entry(Entry { component, count });
    }

    for &entry in made {
        writer.entry(entry);
    }
    Ok(())
}

#[inline]
fn add(left: Multiplicity, right: Multiplicity) -> Result<Multiplicity, Limit> {
    match left.checked_add(right) {
        Some(sum) if sum.is_omega() || sum <= Multiplicity::of(MAX_COPIES) => Ok(sum),
        _ => Err(Limit::Tokens(MAX_COPIES)),
    }
}

struct StateWriter<'a> {
    out: &'a mut Vec<u8>,
    last: ComponentId,
}

impl<'a> StateWriter<'a> {
    #[inline]
    fn new(out: &'a mut Vec<u8>) -> Self {
        StateWriter { out, last: ComponentId::new(0) }
    }

    #[inline]
    fn entry(&mut self, Entry { component, count }: Entry) {
        if count == Multiplicity::ZERO {
            return;
        }
        let distance = u64::from(component.raw() - self.last.raw());
        let has_count = count != Multiplicity::ONE;
        varint::put(distance << 1 | u64::from(has_count), self.out);
        self.last = component;
        if has_count {
            varint::put(count.finite().map_or(0, |count| count + 1), self.out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry(component: usize, count: u64) -> Entry {
        Entry { component: ComponentId::new(component), count: Multiplicity::of(count) }
    }

    fn omega(component: usize) -> Entry {
        Entry { component: ComponentId::new(component), count: Multiplicity::OMEGA }
    }

    fn after(entries: &[Entry], taken: [usize; 2], made: &[Entry]) -> Result<Vec<Entry>, Limit> {
        let mut entries = Entries::from_vec(entries.to_vec());
        let mut bytes = Vec::new();
        write_after(&entries, Taken(taken.map(EntryIndex::new)), made, &mut bytes)?;
        read(&bytes, &mut entries);
        Ok(entries.raw)
    }

    #[test]
    fn a_single_copy_takes_one_byte() {
        let mut bytes = Vec::new();
        write(&[entry(3, 1), entry(4, 2), omega(9)], &mut bytes);
        assert_eq!(bytes, [6, 3, 3, 11, 0]);
    }

    #[test]
    fn a_step_takes_copies_and_merges_what_it_makes() {
        let state = [entry(1, 2), omega(3), entry(5, 1)];
        assert_eq!(
            after(&state, [0, 0], &[entry(0, 1), entry(3, 1), entry(5, 1), omega(7)]),
            Ok(vec![entry(0, 1), omega(3), entry(5, 2), omega(7)])
        );
        assert_eq!(after(&state, [1, 2], &[]), Ok(vec![entry(1, 2), omega(3)]));
    }

    #[test]
    fn counting_stops_at_the_limit() {
        let state = [entry(0, MAX_COPIES)];
        assert_eq!(after(&state, [0, 0], &[entry(0, 2)]), Ok(state.to_vec()));
        assert_eq!(after(&state, [0, 0], &[entry(0, 3)]), Err(Limit::Tokens(MAX_COPIES)));
    }
}
