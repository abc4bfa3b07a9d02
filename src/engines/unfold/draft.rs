//! A prefix while it is built, with the relations that are needed only until it is finished.

use super::concurrency::Concurrency;
use super::local::{LocalConfigurations, Stamp, UNSTAMPED};
use super::prefix::{Content, Prefix};
use crate::base::id::{ConditionId, EventId, IdRange, IndexVec};
use crate::semantics::record::Record;

/// Most cuts are about as large as the first, so room for this many more saves growing the list.
const CUT_SLACK: usize = 8;

pub struct Draft<T> {
    pub prefix: Prefix<T>,
    pub locals: LocalConfigurations,
    pub concurrency: Concurrency,
    initial: IdRange<ConditionId>,
    /// For each condition, the last local configuration in which it was seen to be consumed.
    consumed_in: IndexVec<ConditionId, Stamp>,
}

impl<T> Draft<T> {
    /// `record` has no events.
    pub fn new(record: Record<T>, concurrency: Concurrency) -> Draft<T> {
        Draft {
            initial: IdRange { start: ConditionId::new(0), end: record.conditions.next_idx() },
            prefix: Prefix::new(record),
            locals: LocalConfigurations::default(),
            concurrency,
            consumed_in: IndexVec::new(),
        }
    }

    /// The conditions that an event adds to the cut or, for no event, the initial ones.
    pub fn added_by(&self, event: Option<EventId>) -> IdRange<ConditionId> {
        event.map_or(self.initial, |event| self.locals.summary(event).added)
    }

    /// The cut that an event's local configuration leads to or, for no event, the initial one.
    pub fn cut(&mut self, event: Option<EventId>) -> Vec<ConditionId> {
        self.locals.select(event);
        let stamp = self.locals.stamp();
        self.consumed_in.resize(self.prefix.record.conditions.len(), UNSTAMPED);
        for &member in self.locals.members() {
            for &slot in &self.prefix.presets[member] {
                if let Content::Token(condition) = self.prefix.slots[slot].content {
                    self.consumed_in[condition] = stamp;
                }
            }
        }

        let mut cut = Vec::with_capacity(self.initial.len() + CUT_SLACK);
        let is_left = |&condition: &ConditionId| self.consumed_in[condition] != stamp;
        for &member in self.locals.members() {
            cut.extend(self.locals.summary(member).added.iter().filter(is_left));
        }
        cut.extend(self.initial.iter().filter(is_left));
        cut
    }
}
