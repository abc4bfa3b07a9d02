//! The parts of a finite symbolic solution.

use super::program::TemplateId;
use super::source::Offers;
use crate::base::name::{Fresh, Name, Numbered};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::{Arc, OnceLock};

/// A choice of branches, each a template and the names for its slots. They lie in one flat run of words: a header with
/// the template and the number of slots, then the names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Molecule(SmallVec<[Name; INLINE]>);

/// How many words a molecule holds without allocating.
const INLINE: usize = 5;

#[derive(Clone, Copy, Debug)]
pub struct Branch<'a> {
    pub template: TemplateId,
    pub args: &'a [Name],
}

impl Molecule {
    /// One branch, with `slots` names.
    #[inline(always)]
    pub fn single(template: TemplateId, slots: usize, name: impl Fn(usize) -> Name) -> Molecule {
        let header = Molecule::header(template, slots);
        if slots < INLINE {
            let word = |at: usize| if at < slots { name(at) } else { Name(0) };
            return Molecule(SmallVec::from_buf_and_len(
                [header, word(0), word(1), word(2), word(3)],
                slots + 1,
            ));
        }
        Molecule(std::iter::once(header).chain((0..slots).map(name)).collect())
    }

    #[inline]
    fn header(template: TemplateId, slots: usize) -> Name {
        Name((slots as u64) << 32 | u64::from(template.0))
    }

    #[inline]
    pub fn push(&mut self, template: TemplateId, args: impl ExactSizeIterator<Item = Name>) {
        self.0.push(Molecule::header(template, args.len()));
        args.for_each(|arg| self.0.push(arg));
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
            let (header, tail) = rest.split_first()?;
            let (args, tail) = tail.split_at((header.0 >> 32) as usize);
            rest = tail;
            Some(Branch { template: TemplateId(header.0 as u32), args })
        })
    }

    /// The branch of a molecule that has just one.
    #[inline(always)]
    pub fn only_branch(&self) -> Option<Branch<'_>> {
        let (header, args) = self.0.split_first()?;
        ((header.0 >> 32) as usize == args.len())
            .then_some(Branch { template: TemplateId(header.0 as u32), args })
    }

    pub fn renamed(&self, rename: &mut impl FnMut(Name) -> Name) -> Molecule {
        let mut out = Molecule::default();
        self.branches().for_each(|branch| {
            out.push(branch.template, branch.args.iter().map(|&name| rename(name)))
        });
        out
    }
}

/// ω copies of one connected component (Engelfriet and Gelsema, lemma 18). Each copy has its own names for `locals`.
/// With no locals it is one molecule of multiplicity ω.
#[derive(Debug)]
pub struct Generator {
    pub locals: Vec<Name>,
    pub items: Vec<Item>,
    /// The names of the items that are not local, in the order of their first use.
    pub free: Vec<Name>,
    pub offers: OnceLock<Offers>,
}

impl Generator {
    pub fn item(locals: Vec<Name>, items: Vec<Item>) -> Item {
        let mut names: Numbered<Name> = locals.iter().copied().collect();
        items.iter().for_each(|item| item.each_name(&mut |name| _ = names.insert(name)));
        let free = names.into_iter().skip(locals.len()).collect();
        Item::Generator(Arc::new(Generator { locals, items, free, offers: OnceLock::new() }))
    }

    /// One more copy.
    pub fn copy(&self, fresh: &mut Fresh) -> Vec<Item> {
        let new: FxHashMap<_, _> =
            self.locals.iter().map(|&local| (local, fresh.name(local.symbol()))).collect();
        self.items
            .iter()
            .map(|item| item.renamed(&mut |name| new.get(&name).copied().unwrap_or(name)))
            .collect()
    }
}

impl PartialEq for Generator {
    fn eq(&self, other: &Generator) -> bool {
        self.locals == other.locals && self.items == other.items
    }
}

impl Eq for Generator {}

impl std::hash::Hash for Generator {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.items.hash(state);
    }
}

/// One token of Mπ, or a source of ω of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Molecule(Molecule),
    Generator(Arc<Generator>),
}

impl Item {
    /// Reports the names in the slots, but for the locals of generators. A name may come more than once.
    pub fn each_name(&self, each: &mut (impl FnMut(Name) + ?Sized)) {
        match self {
            Item::Molecule(molecule) => {
                molecule.branches().flat_map(|branch| branch.args).for_each(|&name| each(name))
            }
            Item::Generator(generator) => generator.free.iter().for_each(|&name| each(name)),
        }
    }

    /// `rename` must leave the locals of generators alone.
    pub fn renamed(&self, rename: &mut impl FnMut(Name) -> Name) -> Item {
        match self {
            Item::Molecule(molecule) => Item::Molecule(molecule.renamed(rename)),
            Item::Generator(generator)
                if generator.free.iter().all(|&name| rename(name) == name) =>
            {
                self.clone()
            }
            Item::Generator(generator) => Generator::item(
                generator.locals.clone(),
                generator.items.iter().map(|item| item.renamed(rename)).collect(),
            ),
        }
    }
}
