//! What makes two runs of Mπ the same: isomorphism up to a renaming of new names.
//!
//! In Mπ a restricted name exists from the start, however deep its `new` stands. So a name counts
//! as hidden inside its molecule for as long as one molecule alone has carried it, and where the
//! `new` was written makes no difference. Conditions are taken in the order in which they were
//! consumed. A name gets a vertex when it first shows in the form of one.

use super::canon::{Canon, Form};
use super::item::Item;
use crate::algo::label::{Structure, Word};
use crate::base::collections::OrderedMap;
use crate::base::id::{ConditionId, EventId};
use crate::base::name::Name;
use crate::semantics::record::Record;
use crate::semantics::space::event_word;
use rustc_hash::FxHashMap;

/// Colours of vertices, above those of events.
const NAME: u64 = 1 << 40;
const CONDITION: u64 = NAME + 1;

/// Starts the atom that ties a condition to its two events.
const ARCS_TAG: u64 = 0;

/// Which of the conditions of one producer have a name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holders {
    One(ConditionId),
    Several,
}

/// By producer and name.
fn holders(record: &Record<Item>) -> FxHashMap<(Option<EventId>, Name), Holders> {
    let mut holders = FxHashMap::default();
    for (id, condition) in record.conditions.iter_enumerated() {
        condition.token.each_name(&mut |name| {
            let known = holders.entry((condition.producer, name)).or_insert(Holders::One(id));
            if *known != Holders::One(id) {
                *known = Holders::Several;
            }
        });
    }
    holders
}

/// Adds the conditions of a run to a structure whose first vertices are its events.
pub fn outline(canon: &mut Canon, record: &Record<Item>, structure: &mut Structure) {
    let holders = holders(record);
    let mut consumed = Vec::new();
    let mut left_by_producer = OrderedMap::<Option<EventId>, Vec<&Item>>::default();
    for condition in &record.conditions {
        if condition.consumer.is_some() {
            consumed.push(condition);
        } else {
            left_by_producer.entry(condition.producer).or_default().push(&condition.token);
        }
    }
    consumed.sort_by_key(|condition| condition.consumer);

    let mut outline = Outline { structure, revealed: FxHashMap::default() };
    for condition in consumed {
        let is_hidden = |name: Name| {
            !outline.revealed.contains_key(&name)
                && matches!(holders.get(&(condition.producer, name)), Some(Holders::One(_)))
        };
        let forms = canon.solution(&[&condition.token], &is_hidden);

        let vertex = outline.structure.add_vertex(CONDITION);
        let producer = event_word(condition.producer);
        let consumer = event_word(condition.consumer);
        outline.structure.add_atom([Word::constant(ARCS_TAG), producer, vertex, consumer]);
        outline.add_forms(canon, &forms, vertex);
    }

    // Tokens that are left count up to congruence, so it does not matter whether a copy or its
    // equal was taken.
    for (producer, items) in left_by_producer {
        let forms = canon.solution(&items, &|name| !outline.revealed.contains_key(&name));
        outline.add_forms(canon, &forms, event_word(producer));
    }
}

struct Outline<'a> {
    structure: &'a mut Structure,
    /// The vertices of the names that are hidden no longer.
    revealed: FxHashMap<Name, Word>,
}

impl Outline<'_> {
    fn vertex_of(&mut self, name: Name) -> Word {
        *self.revealed.entry(name).or_insert_with(|| self.structure.add_vertex(NAME))
    }

    fn add_forms(&mut self, canon: &Canon, forms: &[Form], owner: Word) {
        for form in forms {
            let args: Vec<Word> = form.args.iter().map(|&name| self.vertex_of(name)).collect();
            canon.encode(self.structure, owner, form, &args);
        }
    }
}
