//! Connected components up to a renaming of their new names.
//!
//! A state is a multiset of them, so they are the places of a smaller net with the same state
//! graph, and a firing has to redo only the components that it touched.
//!
//! A component is kept as a *key*: its forms with their names numbered by a canonical labelling,
//! settled, sorted and written as bytes. Keys are equal exactly for congruent components.

use super::canon::{Canon, Form, ShapeId, components_of};
use super::item::{Generator, Item, collect_names};
use crate::algo::label::{Labelling, Vertex, label};
use crate::base::collections::Numbered;
use crate::base::id::{IndexVec, Interner, id_type};
use crate::base::multiplicity::Multiplicity;
use crate::base::name::{Fresh, Name, Symbol};
use crate::base::{GOLDEN_RATIO, varint};
use crate::semantics::net::TokenIndex;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

id_type! {
    pub struct ComponentId;
}

/// A component and its multiplicity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub component: ComponentId,
    pub count: Multiplicity,
}

/// An item of this rank or above takes part in no move that lacks a symmetric image; see
/// [`Labelling::twin_rank`].
pub const REDUNDANT_RANK: u8 = 2;

/// The items of some components, with fresh names.
#[derive(Default)]
pub struct Instance {
    pub items: Vec<Item>,
    /// For each item, its rank among symmetric ones.
    pub ranks: IndexVec<TokenIndex, u8>,
}

/// The components met so far. One table serves all threads.
#[derive(Default)]
pub struct Components {
    keys: boxcar::Vec<Box<[u8]>>,
    index: Mutex<HashTable<Bucket>>,
}

/// It keeps a part of the key's hash, so that the table can grow without reading any key.
struct Bucket {
    hash: u32,
    component: ComponentId,
}

impl Bucket {
    fn hash_of(key: &[u8]) -> u32 {
        // The middle bits are well mixed.
        (FxBuildHasher.hash_one(key) >> 16) as u32
    }

    /// The table takes bits from both ends of a word.
    fn spread(hash: u32) -> u64 {
        u64::from(hash).wrapping_mul(GOLDEN_RATIO)
    }
}

impl Components {
    /// The components of a closed solution, in ascending order.
    pub fn split(&self, canon: &mut Canon, items: &[&Item]) -> Vec<Entry> {
        let groups = components_of(canon.solution(items, &Name::is_private), |_| true);
        let mut entries = Vec::with_capacity(groups.len());
        for group in groups {
            let shape = &canon.shapes[group.parts[0].shape];
            let (forms, count) = if shape.is_closed_replication() {
                (shape.children.clone(), Multiplicity::OMEGA)
            } else {
                (group.parts, Multiplicity::ONE)
            };
            entries.push(Entry { component: self.intern(key(canon, forms)), count });
        }

        entries.sort_unstable();
        entries.dedup_by(|next, kept| {
            let is_repeat = next.component == kept.component;
            if is_repeat {
                kept.count = kept.count.checked_add(next.count).unwrap_or(Multiplicity::OMEGA);
            }
            is_repeat
        });
        entries
    }

    fn intern(&self, key: Vec<u8>) -> ComponentId {
        let hash = Bucket::hash_of(&key);
        let mut index = self.index.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = index.entry(
            Bucket::spread(hash),
            |bucket| bucket.hash == hash && *self.keys[bucket.component.index()] == *key,
            |bucket| Bucket::spread(bucket.hash),
        );
        let add = || Bucket { hash, component: ComponentId::new(self.keys.push(key.into())) };
        entry.or_insert_with(add).get().component
    }

    /// The forms of a component, with fresh names.
    fn forms(&self, canon: &Canon, component: ComponentId, fresh: &mut Fresh) -> Vec<Form> {
        let mut key = &self.keys[component.index()][..];
        let mut forms = Vec::new();
        let mut names_by_number = Vec::new();
        while let Some(shape) = varint::take(&mut key) {
            let shape = ShapeId::new(shape as usize);
            let mut args = SmallVec::new();
            for &spelling in &canon.shapes[shape].slots {
                let number = varint::take(&mut key).unwrap_or(0) as usize;
                if number >= names_by_number.len() {
                    names_by_number.resize(number + 1, None);
                }
                args.push(*names_by_number[number].get_or_insert_with(|| fresh.name(spelling)));
            }
            forms.push(Form { shape, args });
        }
        forms
    }

    /// Adds the items of one copy of a component, or one generator of ω copies.
    pub fn expand(&self, canon: &Canon, entry: Entry, fresh: &mut Fresh, out: &mut Vec<Item>) {
        let start = out.len();
        for form in &self.forms(canon, entry.component, fresh) {
            canon.instantiate(form, fresh, out);
        }

        if entry.count.is_omega() {
            let items = out.split_off(start);
            let mut locals = Numbered::default();
            collect_names(&items, Name::is_private, &mut locals);
            out.push(Generator::item(locals.into_iter().collect(), items));
        }
    }

    /// Adds one copy of a component to `out`.
    pub fn instantiate(
        &self,
        canon: &Canon,
        component: ComponentId,
        fresh: &mut Fresh,
        out: &mut Instance,
    ) {
        let forms = self.forms(canon, component, fresh);
        let (names, labelling) = labelled(canon, &forms);
        for equal in forms.chunk_by(Form::eq) {
            let mut rank = 0;
            // The names of a form with symmetric slots may be twins within that one form.
            if canon.shapes[equal[0].shape].gadget.is_none() {
                for vertex in equal[0].args.iter().filter_map(|name| names.find(name)) {
                    rank = rank.max(labelling.twin_rank(vertex));
                }
            }

            for (copy, form) in equal.iter().enumerate() {
                canon.instantiate(form, fresh, &mut out.items);
                out.ranks.push(rank.max(copy.min(REDUNDANT_RANK.into()) as u8));
            }
        }
    }
}

/// The names of some forms as vertices, and a canonical labelling of them.
fn labelled(canon: &Canon, forms: &[Form]) -> (Interner<Vertex, Name>, Labelling) {
    let mut names = Interner::default();
    let labelling = label(&canon.structure(forms, &mut names, |_, _| 0));
    (names, labelling)
}

/// The key of a component: for each form its shape, and then the numbers of its names.
fn key(canon: &mut Canon, mut forms: Vec<Form>) -> Vec<u8> {
    /// Enough for most forms.
    const BYTES_PER_FORM: usize = 4;

    if forms.iter().any(|form| !form.args.is_empty()) {
        let (names, labelling) = labelled(canon, &forms);
        for form in &mut forms {
            for name in &mut form.args {
                let label = names.find(name).map(|vertex| labelling.labels[vertex]);
                let number = label.map_or(0, |label| label.index() as u64 + 1);
                *name = Name::private(number, Symbol::NONE);
            }
            canon.settle(form);
        }
        forms.sort_unstable();
    }

    let mut key = Vec::with_capacity(BYTES_PER_FORM * forms.len());
    for form in &forms {
        varint::put(form.shape.index() as u64, &mut key);
        for name in &form.args {
            varint::put(name.serial(), &mut key);
        }
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::pi::canon::Shapes;
    use crate::models::pi::testing::{program, solution};

    #[test]
    fn components_that_differ_in_their_names_are_counted_together() {
        let program = program(
            "Main = new x. (a<x> | x()) | !b<> | new y. (y() | a<y>) | new z. (a<z> | z<>);",
        );
        let shapes = Shapes::default();
        let items = solution(&program, "Main");
        let entries = Components::default()
            .split(&mut Canon::new(&program, &shapes), &Vec::from_iter(&items));
        assert_eq!(
            Vec::from_iter(entries.iter().map(|entry| entry.count)),
            [Multiplicity::of(2), Multiplicity::OMEGA, Multiplicity::ONE]
        );
    }
}
