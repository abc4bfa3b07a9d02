//! The reachable part of a transition system, late or early.
//!
//! States are visited breadth first, and numbered as they are found. Agents that differ only in
//! what their variables are called are one state, so each transition says which of its own names
//! fill the slots of its target. An early input has a transition for each name that the agent knows
//! and for one that is new, which stands for all the others.

use crate::base::collections::{Numbered, OrderedMap};
use crate::base::id::{IndexVec, id_type};
use crate::base::limit::Limit;
use crate::base::name::Name;
use crate::semantics::lts::{
    Action, ActionKind, Agent, Names, StateId, System, instantiations, replacing,
};

id_type! {
    /// A state of an [`Lts`], in the order in which they were found.
    pub struct StateNumber;
}

impl StateNumber {
    /// The state that the system starts in.
    pub const START: StateNumber = StateNumber::from_raw_unchecked(0);
}

/// When an input's name is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// After the transition. Its target waits for the name, so no match on that name is decided
    /// there.
    Late,
    /// With the transition: there is one for each name.
    Early,
}

pub struct Transition {
    pub from: StateNumber,
    pub action: Action,
    pub to: StateNumber,
    /// What the source and the action call each slot of the target. `None` for a slot that makes no
    /// difference.
    pub names: Vec<Option<Name>>,
    /// Whether it is in the late system too. In an early one, the others receive a name that is
    /// known already.
    pub is_late: bool,
}

/// A labelled transition system, or the part of one that was found before a limit.
pub struct Lts {
    pub timing: Timing,
    /// Each with its own slots for names. The first is the start.
    pub states: IndexVec<StateNumber, Agent>,
    /// In the order of their sources.
    pub transitions: Vec<Transition>,
    /// How many states have all their transitions.
    pub expanded: usize,
    pub limit: Option<Limit>,
}

/// All that `start` can reach, as far as the system's limits allow.
pub fn build(system: &mut System, start: &Agent, timing: Timing) -> Lts {
    let mut traversal = Traversal {
        timing,
        slot_counts: OrderedMap::from_iter([(start.state, start.names.len())]),
        transitions: Vec::new(),
        expanded: 0,
    };
    let limit = traversal.run(system).err();

    let Traversal { slot_counts, transitions, expanded, .. } = traversal;
    let states = slot_counts.iter().map(|(&state, &slots)| Agent::of_state(state, slots)).collect();
    Lts { timing, states, transitions, expanded, limit }
}

struct Traversal {
    timing: Timing,
    /// The states found, in the order of their numbers.
    slot_counts: OrderedMap<StateId, usize>,
    transitions: Vec<Transition>,
    expanded: usize,
}

impl Traversal {
    fn run(&mut self, system: &mut System) -> Result<(), Limit> {
        while let Some((&state, &slots)) = self.slot_counts.get_index(self.expanded) {
            system.budget.progress(self.expanded, self.slot_counts.len())?;

            let from = StateNumber::new(self.expanded);
            for successor in successors(system, &Agent::of_state(state, slots), self.timing)? {
                let Successor { action, target, is_late } = successor;
                let to = self.number(&target, system.max_states)?;
                let names = target.names.into_iter().map(Some).collect();
                self.transitions.push(Transition { from, action, to, names, is_late });
            }
            self.expanded += 1;
        }
        Ok(())
    }

    fn number(&mut self, agent: &Agent, max_states: u64) -> Result<StateNumber, Limit> {
        let is_full = self.slot_counts.len() as u64 >= max_states;
        if is_full && !self.slot_counts.contains_key(&agent.state) {
            return Err(Limit::States(max_states));
        }
        let (number, _) = self.slot_counts.insert_full(agent.state, agent.names.len());
        Ok(StateNumber::new(number))
    }
}

/// A transition whose target has no number yet.
#[derive(PartialEq, Eq, Hash)]
struct Successor {
    action: Action,
    target: Agent,
    is_late: bool,
}

fn successors(
    system: &mut System,
    agent: &Agent,
    timing: Timing,
) -> Result<Numbered<Successor>, Limit> {
    // To move, a state must have its names. Those that it still waits for are taken to be new.
    let chosen = system.substitute(agent, |name| name);
    let outer = chosen.outer(agent.names.len());

    let mut found = Numbered::default();
    for step in system.steps(&chosen)?.iter() {
        let action = step.action.renamed(outer);
        let target = step.target.renamed(outer);
        if timing == Timing::Late || action.kind != ActionKind::Input || action.binds == 0 {
            found.insert(Successor { action, target, is_late: true });
            continue;
        }

        let bound: Names = action.names[1..].into();
        for received in instantiations(&bound, &system.free_names(&[agent]), |_| true)? {
            let rename = replacing(&bound, &received);
            found.insert(Successor {
                action: action.renamed(rename),
                target: system.substitute(&target, rename),
                is_late: received == bound,
            });
        }
    }
    Ok(found)
}
