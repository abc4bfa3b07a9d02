//! Laws 3.1 and 3.5: a copy of a replicated body vanishes beside its replication, and so does a second replication.

use super::seal::Node;
use super::{Canon, Form, Kind, ShapeId};
use crate::base::name::{Name, Numbered};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

type Positions = SmallVec<[usize; 2]>;

impl Canon<'_> {
    pub(super) fn absorb(&mut self, forms: &mut Vec<Form>, is_local: &dyn Fn(Name) -> bool) {
        let shapes = self.shapes;
        if forms.len() < 2 || !forms.iter().any(|form| shapes[form.shape].is_replication()) {
            return;
        }
        let mut seen = FxHashSet::default();
        forms.retain_mut(|form| {
            !shapes[form.shape].is_replication() || {
                self.settle(form);
                seen.insert(form.clone())
            }
        });
        // Removing one copy may uncover another that held it, so this goes on until nothing changes.
        while self.remove_copies(forms, is_local) {}
    }

    fn remove_copies(&mut self, forms: &mut Vec<Form>, is_local: &dyn Fn(Name) -> bool) -> bool {
        // Every copy holds a form with the shape of the body's first child.
        let mut by_seed = FxHashMap::<ShapeId, Positions>::default();
        for (index, form) in
            forms.iter().enumerate().filter(|(_, form)| self.shapes[form.shape].is_replication())
        {
            by_seed.entry(self.shapes[form.shape].children[0].shape).or_default().push(index);
        }
        if !forms.iter().any(|form| by_seed.contains_key(&form.shape)) {
            return false;
        }
        let mut users = FxHashMap::<Name, Positions>::default();
        for (index, form) in forms.iter().enumerate() {
            form.args.iter().for_each(|&name| users.entry(name).or_default().push(index));
        }
        let mut gone = vec![false; forms.len()];
        for (seed, form) in forms.iter().enumerate() {
            for &replication in by_seed.get(&form.shape).into_iter().flatten() {
                if gone[seed] || gone[replication] {
                    continue;
                }
                let level = Level { forms, users: &users, gone: &gone, is_local };
                if let Some(copy) = self.copy_around(seed, &forms[replication], &level) {
                    copy.into_iter().for_each(|index| gone[index] = true);
                }
            }
        }
        let (before, mut gone) = (forms.len(), gone.into_iter());
        forms.retain(|_| gone.next() == Some(false));
        forms.len() < before
    }

    /// The forms linked to `seed` by names that `replication` does not have, if they are a copy of its body.
    fn copy_around(
        &mut self,
        seed: usize,
        replication: &Form,
        level: &Level,
    ) -> Option<Numbered<usize>> {
        let size = self.shapes[replication.shape].children.len();
        let is_own = |name: Name| !replication.args.contains(&name);
        let mut group = Numbered::from_iter([seed]);
        let mut next = 0;
        while let Some(&index) = group.get_index(next) {
            next += 1;
            for &name in level.forms[index].args.iter().filter(|&&name| is_own(name)) {
                group.extend(
                    level.users[&name].iter().filter(|&&user| !level.gone[user]).take(size + 1),
                );
                if group.len() > size || !(level.is_local)(name) {
                    return None;
                }
            }
        }
        let children: Vec<_> = group.iter().map(|&index| level.forms[index].clone()).collect();
        let mut replicated = (children.len() == size)
            .then(|| self.seal(Node::group(Kind::Replication, &children), &is_own, None))?;
        self.settle(&mut replicated);
        (replicated == *replication).then_some(group)
    }
}

struct Level<'a> {
    forms: &'a [Form],
    users: &'a FxHashMap<Name, Positions>,
    gone: &'a [bool],
    is_local: &'a dyn Fn(Name) -> bool,
}
