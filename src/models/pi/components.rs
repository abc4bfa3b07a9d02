//! Connected components up to a renaming of their new names. A state is a multiset of them, so they are the places of
//! a smaller net with the same state graph, and a firing has to redo only the components that it touched.

use super::canon::{Canon, Form, ShapeId};
use super::item::{Generator, Item};
use crate::algo::label::label;
use crate::base::name::{Fresh, Name, Numbered, Symbol, connected};
use crate::base::varint;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

/// The multiplicity ω.
pub const OMEGA: u32 = u32::MAX;

/// A component and its multiplicity.
pub type Entry = (u32, u32);

/// The components met so far. One table serves all threads.
#[derive(Default)]
pub struct Components {
    keys: boxcar::Vec<Box<[u8]>>,
    index: Mutex<HashTable<(u32, u32)>>,
}

/// One instance of a component.
#[derive(Default)]
pub struct Instance {
    pub items: Vec<Item>,
    /// For each item, its rank among symmetric ones; see `Labelling::twin_rank`.
    pub ranks: Vec<u8>,
}

/// The sum of two multiplicities, unless it is too large.
#[inline]
pub fn add(a: u32, b: u32) -> Option<u32> {
    if a == OMEGA || b == OMEGA {
        Some(OMEGA)
    } else {
        a.checked_add(b).filter(|&sum| sum != OMEGA)
    }
}

impl Components {
    /// The components of a closed solution, in ascending order.
    pub fn split(&self, canon: &mut Canon, items: &[&Item]) -> Vec<Entry> {
        let forms = canon.solution(items, &Name::is_private);
        let entry = |(_, group): (_, Vec<Form>)| match &canon.shapes[group[0].shape] {
            shape if shape.is_replication() && shape.slots.is_empty() => {
                (self.intern(canon, shape.children.clone()), OMEGA)
            }
            _ => (self.intern(canon, group), 1),
        };
        let mut entries: Vec<_> =
            connected(forms, |form, link| form.args.iter().for_each(|&name| link(name)))
                .into_iter()
                .map(entry)
                .collect();
        entries.sort_unstable();
        entries.dedup_by(|next, kept| {
            next.0 == kept.0 && (kept.1 = add(kept.1, next.1).unwrap_or(OMEGA), true).1
        });
        entries
    }

    fn intern(&self, canon: &mut Canon, mut forms: Vec<Form>) -> u32 {
        if forms.iter().any(|form| !form.args.is_empty()) {
            let mut names = Numbered::default();
            let labels = label(&canon.structure(&forms, &mut names, |_, _| 0)).labels;
            for form in &mut forms {
                *form = form.renamed(&mut |name| {
                    Name::private(
                        names.get_index_of(&name).map_or(0, |vertex| u64::from(labels[vertex]) + 1),
                        Symbol(0),
                    )
                });
                canon.settle(form);
            }
            forms.sort_unstable();
        }
        let mut key = Vec::with_capacity(4 * forms.len());
        for form in &forms {
            varint::put(form.shape.0.into(), &mut key);
            form.args.iter().for_each(|name| varint::put(name.serial(), &mut key));
        }
        let hash = (FxBuildHasher.hash_one(&key) >> 16) as u32;
        let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut index = self.index.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = index.entry(
            spread(hash),
            |&(other, id)| other == hash && *self.keys[id as usize] == *key,
            |&(hash, _)| spread(hash),
        );
        entry.or_insert_with(|| (hash, self.keys.push(key.into()) as u32)).get().1
    }

    /// The forms of a component, with fresh names.
    fn forms(&self, canon: &Canon, component: u32, fresh: &mut Fresh) -> Vec<Form> {
        let (mut bytes, mut forms, mut names) =
            (&self.keys[component as usize][..], Vec::new(), Vec::new());
        while let Some(shape) = varint::take(&mut bytes).map(|id| ShapeId(id as u32)) {
            let name = |&spelling: &Symbol| {
                let number = varint::take(&mut bytes).unwrap_or(0) as usize;
                names.resize(names.len().max(number + 1), None);
                *names[number].get_or_insert_with(|| fresh.name(spelling))
            };
            forms.push(Form { shape, args: canon.shapes[shape].slots.iter().map(name).collect() });
        }
        forms
    }

    /// Adds the items of one copy of a component, or one generator of ω copies.
    pub fn expand(
        &self,
        canon: &Canon,
        (component, count): Entry,
        fresh: &mut Fresh,
        out: &mut Vec<Item>,
    ) {
        let start = out.len();
        self.forms(canon, component, fresh)
            .iter()
            .for_each(|form| canon.instantiate(form, fresh, out));
        if count == OMEGA {
            let (items, mut locals) = (out.split_off(start), Numbered::default());
            items.iter().for_each(|item| {
                item.each_name(&mut |name| _ = name.is_private() && locals.insert(name))
            });
            out.push(Generator::item(locals.into_iter().collect(), items));
        }
    }

    pub fn instance(&self, canon: &Canon, component: u32, fresh: &mut Fresh) -> Instance {
        let (forms, mut names) = (self.forms(canon, component, fresh), Numbered::default());
        let labelling = label(&canon.structure(&forms, &mut names, |_, _| 0));
        let mut instance = Instance::default();
        for equal in forms.chunk_by(|a, b| a == b) {
            // The names of a form with symmetric slots may be twins within that one form.
            let args =
                equal[0].args.iter().filter(|_| canon.shapes[equal[0].shape].gadget.is_none());
            let rank = args
                .filter_map(|name| names.get_index_of(name))
                .map(|vertex| labelling.twin_rank(vertex))
                .max()
                .unwrap_or(0);
            for (copy, form) in equal.iter().enumerate() {
                canon.instantiate(form, fresh, &mut instance.items);
                instance.ranks.push(rank.max(copy.min(2) as u8));
            }
        }
        instance
    }
}
