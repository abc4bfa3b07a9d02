//! The parts of a finite symbolic solution.

use super::molecule::{Branch, Molecule};
use super::offers::Offers;
use crate::base::collections::Numbered;
use crate::base::name::{Fresh, Name};
use rustc_hash::FxHashMap;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// One token of Mπ, or a source of ω of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Molecule(Molecule),
    Generator(Arc<Generator>),
}

impl Item {
    /// Reports the names in the slots, but for the locals of generators. A name may come more than
    /// once.
    pub fn each_name(&self, each: &mut (impl FnMut(Name) + ?Sized)) {
        match self {
            Item::Molecule(molecule) => {
                for branch in molecule.branches() {
                    for &name in branch.args {
                        each(name);
                    }
                }
            }
            Item::Generator(generator) => {
                for &name in &generator.free {
                    each(name);
                }
            }
        }
    }

    /// Reports every branch, with the generators' locals that are in scope there.
    pub fn each_branch<'a>(&'a self, each: &mut impl FnMut(Branch<'a>, &[Name])) {
        self.each_branch_under(&mut Vec::new(), each);
    }

    fn each_branch_under<'a>(
        &'a self,
        locals: &mut Vec<Name>,
        each: &mut impl FnMut(Branch<'a>, &[Name]),
    ) {
        match self {
            Item::Molecule(molecule) => {
                for branch in molecule.branches() {
                    each(branch, locals);
                }
            }
            Item::Generator(generator) => {
                locals.extend(&generator.locals);
                for inner in &generator.items {
                    inner.each_branch_under(locals, each);
                }
                locals.truncate(locals.len() - generator.locals.len());
            }
        }
    }

    /// `rename` must leave the locals of generators alone.
    pub fn renamed(&self, rename: &mut impl FnMut(Name) -> Name) -> Item {
        match self {
            Item::Molecule(molecule) => Item::Molecule(molecule.renamed(rename)),
            Item::Generator(generator) => {
                // A generator that does not change is shared, and so are its offers.
                if generator.free.iter().all(|&name| rename(name) == name) {
                    return self.clone();
                }
                let items = generator.items.iter().map(|item| item.renamed(rename)).collect();
                Generator::item(generator.locals.clone(), items)
            }
        }
    }
}

/// Adds to `names` those names of the items that `is_wanted` accepts.
pub fn collect_names<'a>(
    items: impl IntoIterator<Item = &'a Item>,
    is_wanted: impl Fn(Name) -> bool,
    names: &mut Numbered<Name>,
) {
    for item in items {
        item.each_name(&mut |name| {
            if is_wanted(name) {
                names.insert(name);
            }
        });
    }
}

/// ω copies of one connected component (Engelfriet and Gelsema, lemma 18). With no locals it is one
/// molecule of multiplicity ω.
#[derive(Debug)]
pub struct Generator {
    /// Each copy has its own names for these.
    pub locals: Vec<Name>,
    pub items: Vec<Item>,
    /// The names of the items that are not local, in the order of their first use.
    pub free: Vec<Name>,
    /// Worked out when first asked for.
    pub(super) offers: OnceLock<Offers>,
}

impl Generator {
    /// ω copies of `items`.
    pub fn item(locals: Vec<Name>, items: Vec<Item>) -> Item {
        let mut names: Numbered<Name> = locals.iter().copied().collect();
        collect_names(&items, |_| true, &mut names);
        let free = names.into_iter().skip(locals.len()).collect();
        Item::Generator(Arc::new(Generator { locals, items, free, offers: OnceLock::new() }))
    }

    /// One more copy.
    pub fn copy(&self, fresh: &mut Fresh) -> Vec<Item> {
        let own_names: FxHashMap<Name, Name> =
            self.locals.iter().map(|&local| (local, fresh.name(local.symbol()))).collect();
        let mut rename = |name| own_names.get(&name).copied().unwrap_or(name);
        self.items.iter().map(|item| item.renamed(&mut rename)).collect()
    }
}

impl PartialEq for Generator {
    fn eq(&self, other: &Generator) -> bool {
        self.locals == other.locals && self.items == other.items
    }
}

impl Eq for Generator {}

impl Hash for Generator {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.items.hash(state);
    }
}
