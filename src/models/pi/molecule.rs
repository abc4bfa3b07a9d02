//! Molecules: the places of Mπ.

use super::program::TemplateId;
use crate::base::name::Name;
use smallvec::SmallVec;

/// How many words a molecule holds without allocating.
const INLINE: usize = 5;

/// A choice of branches. They lie in one flat run of words: for each a header, which has the
/// template and the number of slots, and then the names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Molecule(SmallVec<[Name; INLINE]>);

/// A template and the names for its slots.
#[derive(Clone, Copy, Debug)]
pub struct Branch<'a> {
    pub template: TemplateId,
    pub args: &'a [Name],
}

/// A header has the template in its low bits, and the number of slots above them.
const TEMPLATE_BITS: u32 = 32;

#[inline]
fn header(template: TemplateId, slots: usize) -> Name {
    Name((slots as u64) << TEMPLATE_BITS | u64::from(template.raw()))
}

#[inline]
fn template_of(header: Name) -> TemplateId {
    TemplateId::from_raw_unchecked(header.0 as u32)
}

#[inline]
fn slots_of(header: Name) -> usize {
    (header.0 >> TEMPLATE_BITS) as usize
}

impl Molecule {
    /// One branch, with `slots` names. A small one is written with no loop and no test of capacity.
    #[inline(always)]
    pub fn single(template: TemplateId, slots: usize, name: impl Fn(usize) -> Name) -> Molecule {
        let header = header(template, slots);
        if slots < INLINE {
            let word = |slot: usize| if slot < slots { name(slot) } else { Name(0) };
            let words = [header, word(0), word(1), word(2), word(3)];
            return Molecule(SmallVec::from_buf_and_len(words, slots + 1));
        }
        Molecule(std::iter::once(header).chain((0..slots).map(name)).collect())
    }

    /// Adds a branch.
    #[inline]
    pub fn push(&mut self, template: TemplateId, args: impl ExactSizeIterator<Item = Name>) {
        self.0.push(header(template, args.len()));
        for arg in args {
            self.0.push(arg);
        }
    }

    /// Adds the branches of `other`.
    pub fn join(&mut self, other: &Molecule) {
        self.0.extend_from_slice(&other.0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn branches(&self) -> impl Iterator<Item = Branch<'_>> + Clone {
        let mut rest = &self.0[..];
        std::iter::from_fn(move || {
            let (&header, tail) = rest.split_first()?;
            let (args, tail) = tail.split_at(slots_of(header));
            rest = tail;
            Some(Branch { template: template_of(header), args })
        })
    }

    /// The branch of a molecule that has just one.
    #[inline(always)]
    pub fn only_branch(&self) -> Option<Branch<'_>> {
        let (&header, args) = self.0.split_first()?;
        (slots_of(header) == args.len()).then_some(Branch { template: template_of(header), args })
    }

    pub fn renamed(&self, rename: &mut impl FnMut(Name) -> Name) -> Molecule {
        let mut renamed = Molecule::default();
        for branch in self.branches() {
            renamed.push(branch.template, branch.args.iter().map(|&name| rename(name)));
        }
        renamed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_and_large_branches_come_back_as_they_went_in() {
        let names: Vec<Name> = (1..=7).map(Name).collect();
        let mut choice = Molecule::default();
        for slots in 0..=names.len() {
            let single = Molecule::single(TemplateId::new(slots), slots, |slot| names[slot]);
            assert_eq!(single.only_branch().unwrap().args, &names[..slots]);
            choice.join(&single);
        }

        assert!(choice.only_branch().is_none());
        assert_eq!(choice.branches().count(), 8);
        for branch in choice.branches() {
            assert_eq!(branch.args, &names[..branch.template.index()]);
        }
    }
}
