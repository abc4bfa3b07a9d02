//! What makes two runs of Mπ the same: isomorphism up to a renaming of new names.
//!
//! In Mπ a restricted name exists from the start, however deep its `new` stands. So a name counts as hidden inside its
//! molecule for as long as one molecule alone has carried it, and where the `new` was written makes no difference.

use super::canon::{Canon, Form};
use super::item::Item;
use crate::algo::label::{Structure, Word};
use crate::base::name::{Name, OrderedMap};
use crate::semantics::record::Record;
use crate::semantics::space::event_word;
use rustc_hash::FxHashMap;

const NAME: u64 = 1 << 40;
const CONDITION: u64 = NAME + 1;

pub fn outline(canon: &mut Canon, record: &Record<Item>, structure: &mut Structure) {
    // For each producer and name, the one condition that has the name, or `None` if several do.
    let mut holder = FxHashMap::<(Option<u32>, Name), Option<usize>>::default();
    let (mut consumed, mut left) = (Vec::new(), OrderedMap::<Option<u32>, Vec<&Item>>::default());
    for (id, condition) in record.conditions.iter().enumerate() {
        condition.token.each_name(&mut |name| {
            holder
                .entry((condition.producer, name))
                .and_modify(|only| *only = only.filter(|&only| only == id))
                .or_insert(Some(id));
        });
        match condition.consumer {
            Some(_) => consumed.push(condition),
            None => left.entry(condition.producer).or_default().push(&condition.token),
        }
    }
    consumed.sort_by_key(|condition| condition.consumer);
    let mut revealed = FxHashMap::<Name, Word>::default();
    for condition in consumed {
        let is_hidden = |name: Name| {
            !revealed.contains_key(&name)
                && holder.get(&(condition.producer, name)).is_some_and(Option::is_some)
        };
        let (forms, vertex) =
            (canon.solution(&[&condition.token], &is_hidden), structure.add_vertex(CONDITION));
        structure.add_atom([
            Word::constant(0),
            event_word(condition.producer),
            vertex,
            event_word(condition.consumer),
        ]);
        encode(canon, &forms, vertex, &mut revealed, structure);
    }
    // Tokens that are left count up to congruence, so it does not matter whether a copy or its equal was taken.
    for (producer, items) in left {
        let forms = canon.solution(&items, &|name| !revealed.contains_key(&name));
        encode(canon, &forms, event_word(producer), &mut revealed, structure);
    }
}

fn encode(
    canon: &Canon,
    forms: &[Form],
    owner: Word,
    names: &mut FxHashMap<Name, Word>,
    structure: &mut Structure,
) {
    for form in forms {
        let args: Vec<_> = form
            .args
            .iter()
            .map(|&name| *names.entry(name).or_insert_with(|| structure.add_vertex(NAME)))
            .collect();
        canon.encode(structure, owner, form, &args);
    }
}
