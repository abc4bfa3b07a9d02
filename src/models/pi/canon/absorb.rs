//! Laws 3.1 and 3.5: a copy of a replicated body vanishes beside its replication, and so does a
//! second replication.
//!
//! A body is connected by its own names, and a copy shares those with nothing else. So a copy can
//! be found from any one of its forms, by following the names that the replication does not have.
//! The group that this reaches is a copy exactly when those names are restricted here and
//! replicating the group gives the same form.

use super::cache::Canon;
use super::seal::Node;
use super::shapes::{Form, Operator, ShapeId};
use crate::base::collections::Numbered;
use crate::base::id::{IndexSlice, IndexVec, id_type};
use crate::base::name::Name;
use index_vec::index_vec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

id_type! {
    /// The position of a form among those that stand side by side.
    struct FormIndex;
}

type FormIndices = SmallVec<[FormIndex; 2]>;

/// Forms that stand side by side, some of which have been found to be copies.
struct Level<'a> {
    forms: &'a IndexSlice<FormIndex, [Form]>,
    users: FxHashMap<Name, FormIndices>,
    is_gone: IndexVec<FormIndex, bool>,
    is_local: &'a dyn Fn(Name) -> bool,
}

impl<'a> Level<'a> {
    fn new(forms: &'a [Form], is_local: &'a dyn Fn(Name) -> bool) -> Level<'a> {
        let forms = IndexSlice::new(forms);
        let mut users = FxHashMap::<Name, FormIndices>::default();
        for (index, form) in forms.iter_enumerated() {
            for &name in &form.args {
                users.entry(name).or_default().push(index);
            }
        }
        Level { forms, users, is_gone: index_vec![false; forms.len()], is_local }
    }

    /// The forms linked to `seed` by the names that `is_own` accepts, if there are `size` of them
    /// and those names are local.
    fn group_around(
        &self,
        seed: FormIndex,
        size: usize,
        is_own: impl Fn(Name) -> bool,
    ) -> Option<Numbered<FormIndex>> {
        let mut group = Numbered::from_iter([seed]);
        let mut next = 0;
        while let Some(&member) = group.get_index(next) {
            next += 1;
            for &name in self.forms[member].args.iter().filter(|&&name| is_own(name)) {
                let users = self.users[&name].iter().filter(|&&user| !self.is_gone[user]);
                group.extend(users.take(size + 1));
                if group.len() > size || !(self.is_local)(name) {
                    return None;
                }
            }
        }
        (group.len() == size).then_some(group)
    }
}

impl Canon<'_> {
    /// Removes what the replications among `forms` make redundant.
    pub(super) fn absorb(&mut self, forms: &mut Vec<Form>, is_local: &dyn Fn(Name) -> bool) {
        let shapes = self.shapes;
        if forms.len() < 2 || !forms.iter().any(|form| shapes[form.shape].is_replication()) {
            return;
        }

        let mut seen = FxHashSet::default();
        forms.retain_mut(|form| {
            if !shapes[form.shape].is_replication() {
                return true;
            }
            self.settle(form);
            seen.insert(form.clone())
        });

        // Removing one copy may uncover another that held it.
        loop {
            let before = forms.len();
            self.remove_copies(forms, is_local);
            if forms.len() == before {
                break;
            }
        }
    }

    fn remove_copies(&mut self, forms: &mut Vec<Form>, is_local: &dyn Fn(Name) -> bool) {
        // Every copy holds a form with the shape of the body's first child: its seed.
        let mut by_seed = FxHashMap::<ShapeId, FormIndices>::default();
        for (index, form) in forms.iter().enumerate() {
            let shape = &self.shapes[form.shape];
            if shape.is_replication() {
                by_seed.entry(shape.children[0].shape).or_default().push(FormIndex::new(index));
            }
        }
        if !forms.iter().any(|form| by_seed.contains_key(&form.shape)) {
            return;
        }

        let mut level = Level::new(forms, is_local);
        for (seed, form) in level.forms.iter_enumerated() {
            for &replication in by_seed.get(&form.shape).into_iter().flatten() {
                if level.is_gone[seed] || level.is_gone[replication] {
                    continue;
                }
                if let Some(copy) = self.copy_around(seed, &level.forms[replication], &level) {
                    for member in copy {
                        level.is_gone[member] = true;
                    }
                }
            }
        }

        let mut is_gone = level.is_gone.into_iter();
        forms.retain(|_| is_gone.next() == Some(false));
    }

    /// The copy of the replication's body that holds `seed`, if there is one.
    fn copy_around(
        &mut self,
        seed: FormIndex,
        replication: &Form,
        level: &Level,
    ) -> Option<Numbered<FormIndex>> {
        let size = self.shapes[replication.shape].children.len();
        let is_own = |name: Name| !replication.args.contains(&name);
        let group = level.group_around(seed, size, is_own)?;

        let children: Vec<Form> = group.iter().map(|&member| level.forms[member].clone()).collect();
        let mut replicated = self.seal(Node::group(Operator::Replication, &children), &is_own);
        self.settle(&mut replicated);
        (replicated == *replication).then_some(group)
    }
}
