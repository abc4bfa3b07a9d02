//! Where the events and conditions of a run or a prefix lie in the net of its model.

use super::net::NetSummary;
use super::shared::occurrence::OccurrenceNet;
use crate::models::kind::NetForm;
use crate::models::petri::{Node, PetriNet};
use crate::models::pi::item::Item;
use crate::models::pi::reachable::Folder;
use crate::semantics::record::Record;

/// The number of each event's transition, and of each condition's place.
pub struct Folding {
    pub events: Vec<usize>,
    pub conditions: Vec<usize>,
}

impl NetSummary {
    /// For the first `limit` events. The net of a π model needs their `record` as well.
    pub(crate) fn fold(
        &self,
        worded: &OccurrenceNet,
        record: Option<&Record<Item>>,
        limit: usize,
    ) -> Option<Folding> {
        let model = match self.model.kind().net_form()? {
            NetForm::Plain(net) => return fold_plain(net, worded, limit),
            NetForm::Molecules(model) => model,
        };
        let record = record?;
        let mut folder = Folder::new(model, &self.molecules.as_ref()?.found, record)?;
        let mut events = Vec::new();
        for event in record.events.indices().take(limit) {
            events.push(folder.follow(record, event, |_| true)?);
        }
        Some(Folding { events, conditions: folder.places.iter().map(|id| id.index()).collect() })
    }
}

/// `None` for a prefix whose conditions are counts.
fn fold_plain(net: &PetriNet, worded: &OccurrenceNet, limit: usize) -> Option<Folding> {
    let mut folding = Folding { events: Vec::new(), conditions: Vec::new() };
    for event in worded.events.iter().take(limit) {
        let Node::Transition(id) = net.node_with(&worded.channel(event)?.spelling)? else {
            return None;
        };
        folding.events.push(id.index());
    }
    for condition in worded.conditions_after(limit) {
        let place = net.place_with(worded.molecules[condition.molecule].place?)?;
        folding.conditions.push(place.index());
    }
    Some(folding)
}
