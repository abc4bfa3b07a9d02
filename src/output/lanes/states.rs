//! What an actor is at, wherever that changes.
//!
//! A note has what is not the same in all the calls of its actor: the definition, and the first
//! arguments that vary. In a plain net it has the place.

use super::cast::Cast;
use crate::analysis::shared::actors::{ActorId, Call};
use crate::analysis::shared::occurrence::Nature;
use crate::base::id::ConditionId;
use crate::base::text::joined;
use rustc_hash::FxHashMap;

const ARGUMENTS_SHOWN: usize = 2;

pub fn states(cast: &Cast) -> FxHashMap<ConditionId, String> {
    let processes = cast.conditions().filter(|&id| cast.natures[id] == Nature::Process);
    let mut histories = FxHashMap::<ActorId, History>::default();
    for id in processes.clone() {
        if let Some(call) = cast.actors.calls.get(&id) {
            histories.entry(cast.holder(id)).or_default().add(call);
        }
    }

    let mut last_states = FxHashMap::<ActorId, String>::default();
    let mut states = FxHashMap::default();
    for id in processes {
        let actor = cast.holder(id);
        // The heading of its lane says what an actor starts as.
        let stem = cast.actors.all[actor].stem();
        let state = match cast.actors.calls.get(&id) {
            Some(call) => histories[&actor].text(call, stem),
            None if cast.is_plain => cast.net.molecule(id).text.to_string(),
            None => continue,
        };
        let last = last_states.entry(actor).or_insert_with(|| stem.into());
        if state != *last {
            last.clone_from(&state);
            states.insert(id, state);
        }
    }
    states
}

/// The calls of one actor. For each definition: the arguments of the first, where no later one has
/// another.
#[derive(Default)]
struct History<'a>(FxHashMap<&'a str, Vec<Option<&'a str>>>);

impl<'a> History<'a> {
    fn add(&mut self, call: &'a Call) {
        let args = call.args.iter().map(|arg| Some(&**arg));
        let constants = self.0.entry(&call.definition).or_insert_with(|| args.clone().collect());
        for (constant, arg) in constants.iter_mut().zip(args) {
            if *constant != arg {
                *constant = None;
            }
        }
    }

    fn text(&self, call: &Call, stem: &str) -> String {
        let args = call.args.iter().zip(&self.0[&*call.definition]);
        let varying = args.filter(|(_, constant)| constant.is_none()).map(|(arg, _)| arg);
        let args = joined(varying.take(ARGUMENTS_SHOWN), ", ");
        if args.is_empty() {
            call.definition.to_string()
        } else if self.0.len() == 1 && *call.definition == *stem {
            args
        } else {
            format!("{} {args}", call.definition)
        }
    }
}
