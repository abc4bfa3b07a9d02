//! A game that was played on the page of a net. It names each transition, and for each token the
//! place and the event that made it. `docs/trace-format.md` describes it.

use super::shared::model::Model;
use super::shared::summary::Run;
use crate::base::budget::Budget;
use crate::base::collections::sorted_unique;
use crate::base::id::{ConditionId, EventId};
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::models::kind::NetForm;
use crate::models::petri::{Node, PetriNet, PlaceId};
use crate::models::pi::Pi;
use crate::models::pi::item::Item;
use crate::models::pi::reachable::{Folder, Purpose, reachable};
use crate::semantics::moves::swept;
use crate::semantics::net::{Input, Move, Way};
use crate::semantics::record::Record;
use rustc_hash::FxHashMap;
use serde::Deserialize;

/// The net of a π model is followed as far as this.
const MAX_PLACES: u32 = 10_000;
/// How many moves of a π model are tried for one step.
const MAX_MOVES: usize = 100_000;

const NOT_ENABLED: &str = "is not enabled with those tokens";

#[derive(Deserialize)]
pub struct Step {
    transition: String,
    takes: Vec<Taken>,
}

#[derive(Deserialize)]
struct Taken {
    place: String,
    from: Option<usize>,
    count: usize,
}

/// Fails with what is wrong with the steps.
pub fn play(model: &Model, steps: &[Step], budget: &Budget) -> Result<Run, String> {
    match model.kind().net_form() {
        Some(NetForm::Plain(net)) => {
            Run::chosen(net, model, on_plain(net, steps, budget)?, budget).map_err(passed)
        }
        Some(NetForm::Molecules(net)) => {
            // A large net is numbered otherwise if it was written to a file beside the page.
            let record = on_molecules(net, Purpose::Show, steps, budget).or_else(|fault| {
                on_molecules(net, Purpose::Export, steps, budget).map_err(|_| fault)
            });
            Run::chosen(net, model, record?, budget).map_err(passed)
        }
        None => Err("its model has no net to play on".into()),
    }
}

pub fn passed(limit: impl Into<Limit>) -> String {
    format!("playing it passes {}", limit.into())
}

fn fault_in(number: usize, step: &Step, fault: &str) -> String {
    format!("step {number}, `{}`, {fault}", step.transition)
}

fn on_plain(net: &PetriNet, steps: &[Step], budget: &Budget) -> Result<Record<PlaceId>, String> {
    let mut fresh = Fresh::default();
    let mut record = Record::start(net, &mut fresh).map_err(passed)?;
    let mut cut = record.cut().raw;
    for (number, step) in steps.iter().enumerate() {
        let cause =
            plain_move(net, &record, &cut, step).map_err(|fault| fault_in(number, step, fault))?;
        cut.extend(record.fire(net, cause, &mut fresh).map_err(passed)?.iter());
        cut.retain(|&condition| record.conditions[condition].consumer.is_none());
        budget.check().map_err(passed)?;
    }
    Ok(record)
}

fn plain_move(
    net: &PetriNet,
    record: &Record<PlaceId>,
    cut: &[ConditionId],
    step: &Step,
) -> Result<Move<ConditionId>, &'static str> {
    let Some(Node::Transition(transition)) = net.node_with(&step.transition) else {
        return Err("is no transition of the net");
    };
    let mut wanted = FxHashMap::<(PlaceId, Option<usize>), usize>::default();
    for taken in &step.takes {
        let Some(Node::Place(place)) = net.node_with(&taken.place) else {
            return Err("takes from a place that the net does not have");
        };
        let count = wanted.entry((place, taken.from)).or_default();
        *count = count.saturating_add(taken.count);
    }

    let mut named = Vec::new();
    for &id in cut {
        let key = (*record.token(id), record.conditions[id].producer.map(EventId::index));
        if let Some(count @ 1..) = wanted.get_mut(&key) {
            *count -= 1;
            named.push(id);
        }
    }

    let mut chosen = Move { rule: transition.rule(), inputs: Default::default() };
    for arc in &net.transitions[transition].pre {
        let there = Vec::from_iter(named.iter().filter(|&&id| *record.token(id) == arc.place));
        let taken = there.get(..arc.count as usize).ok_or(NOT_ENABLED)?;
        chosen.inputs.extend(taken.iter().map(|&&token| Input { token, way: Way::FIRST }));
    }
    let marking = cut.iter().map(|&id| (id, record.token(id)));
    let chosen = chosen.sweeping(&swept(net, transition.rule(), marking).ok_or(NOT_ENABLED)?);
    let is_exact = wanted.values().all(|&count| count == 0)
        && sorted_unique(chosen.tokens().collect()) == named;
    if is_exact { Ok(chosen) } else { Err(NOT_ENABLED) }
}

fn on_molecules(
    model: &Pi,
    purpose: Purpose,
    steps: &[Step],
    budget: &Budget,
) -> Result<Record<Item>, String> {
    let net = reachable(model, Some(MAX_PLACES), purpose, budget);
    if let Some(limit) = net.limit {
        return Err(passed(limit));
    }
    let mut fresh = Fresh::default();
    let mut record = Record::start(model, &mut fresh).map_err(passed)?;
    let mut folder = Folder::new(model, &net, &record).ok_or("its model has another net")?;

    'steps: for (number, step) in steps.iter().enumerate() {
        let mut moves = record.enabled_moves(model, MAX_MOVES);
        let lies_as_said = |id: ConditionId| {
            let place = format!("p{}", folder.places[id]);
            step.takes.iter().filter(move |taken| taken.place == place)
        };
        moves.retain(|chosen| chosen.tokens().all(|id| lies_as_said(id).next().is_some()));
        let producers = |chosen: &Move<ConditionId>| {
            let producers = chosen.tokens().map(|id| record.conditions[id].producer);
            sorted_unique(producers.map(|producer| producer.map(EventId::index)).collect())
        };
        let said = sorted_unique(step.takes.iter().map(|taken| taken.from).collect());
        moves.retain(|chosen| producers(chosen) == said);

        for chosen in moves {
            budget.check().map_err(passed)?;
            let supply = fresh.clone();
            record.fire(model, chosen, &mut fresh).map_err(passed)?;
            let is_wanted = |transition| format!("t{transition}") == step.transition;
            if folder.follow(&record, record.events.last_idx(), is_wanted).is_some() {
                continue 'steps;
            }
            record.undo();
            fresh = supply;
        }
        return Err(fault_in(number, step, NOT_ENABLED));
    }
    Ok(record)
}
