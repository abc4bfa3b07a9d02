//! The reachable part of a transition system, late or early.

use super::{Action, Agent, Kind, Names, System, instantiations, replacing, variables};
use crate::base::limit::Limit;
use crate::base::name::{Name, OrderedMap};

/// When an input's name is chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// After the transition. Its target waits for the name, so no match on that name is decided there.
    Late,
    /// With the transition: there is one for each name.
    Early,
}

pub struct Transition {
    pub from: u32,
    pub action: Action,
    pub to: u32,
    /// What the source and the action call each slot of the target. `None` for a slot that makes no difference.
    pub names: Vec<Option<Name>>,
    /// Whether it is in the late system too. In an early one, the others receive a name that is known already.
    pub is_late: bool,
}

pub struct Lts {
    pub timing: Timing,
    /// Each with its own slots for names. The first is the start.
    pub states: Vec<Agent>,
    /// In the order of their sources.
    pub transitions: Vec<Transition>,
    /// How many states have all their transitions.
    pub expanded: usize,
    pub limit: Option<Limit>,
}

pub fn build(system: &mut System, start: &Agent, timing: Timing) -> Lts {
    let (mut states, mut transitions, mut expanded) =
        (OrderedMap::from_iter([(start.state, start.names.len())]), Vec::new(), 0);
    let own =
        |(&state, &slots): (&u32, &usize)| Agent { state, names: variables(1..=slots).collect() };
    let mut explore = || {
        while let Some(agent) = states.get_index(expanded).map(own) {
            system.budget.progress(expanded, states.len())?;
            for (action, target, is_late) in successors(system, &agent, timing)? {
                if states.len() as u64 >= system.max_states && !states.contains_key(&target.state) {
                    return Err(Limit::States(system.max_states));
                }
                let to = states.insert_full(target.state, target.names.len()).0 as u32;
                transitions.push(Transition {
                    from: expanded as u32,
                    action,
                    to,
                    names: target.names.into_iter().map(Some).collect(),
                    is_late,
                });
            }
            expanded += 1;
        }
        Ok(())
    };
    let limit = explore().err();
    Lts { timing, states: states.iter().map(own).collect(), transitions, expanded, limit }
}

fn successors(
    system: &mut System,
    agent: &Agent,
    timing: Timing,
) -> Result<Vec<(Action, Agent, bool)>, Limit> {
    // To move, a state must have its names. Those that it still waits for are taken to be new.
    let chosen = system.substitute(agent, |name| name);
    let outer = chosen.outer(agent.names.len());

    let mut found = crate::base::name::Numbered::default();
    for step in system.steps(&chosen)?.iter() {
        let action = step.action.renamed(outer);
        let target = step.target.renamed(outer);
        if timing == Timing::Late || action.kind != Kind::Input || action.binds == 0 {
            found.insert((action, target, true));
            continue;
        }
        let bound: Names = action.names[1..].into();
        for received in instantiations(&bound, &system.free_names(&[agent]), |_| true)? {
            let rename = replacing(&bound, &received);
            found.insert((
                action.renamed(rename),
                system.substitute(&target, rename),
                received == bound,
            ));
        }
    }
    Ok(found.into_iter().collect())
}
