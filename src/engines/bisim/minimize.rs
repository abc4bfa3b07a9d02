//! Merges the strongly bisimilar states of a transition system.
//!
//! Partition refinement on labels with their variables erased is exact where no names are received or extruded.
//! Otherwise it only says which states may be bisimilar, and the game decides.
//!
//! A state is merged by sending its incoming transitions to a *leader*. The target of a late input stands for a whole
//! family of agents, one for each name received, so it may follow a leader only if every member of the family may.

use super::{Distinction, Relation, Solver};
use crate::base::limit::{Budget, Limit};
use crate::base::name::Numbered;
use crate::semantics::lts::graph::{Lts, Timing, Transition};
use crate::semantics::lts::{Agent, Kind, Names, System, instantiations, replacing, variable};

/// Up to this many slots, every way to match those of two states is tried. Above it, only their own order.
const MATCHED_SLOTS: usize = 4;

/// For each slot of a leader, the slot of another state that it stands for, if any.
type Matching = Vec<Option<usize>>;

/// The state that stands for another.
struct Merge {
    leader: usize,
    matching: Matching,
}

/// The block of each state.
fn refine(lts: &Lts, budget: &Budget) -> Result<Vec<usize>, Limit> {
    let mut labels = Numbered::default();
    let mut edges = vec![Vec::new(); lts.states.len()];
    for transition in lts.transitions.iter().filter(|transition| transition.is_late) {
        let erased =
            transition.action.renamed(|name| if name.is_private() { variable(1) } else { name });
        edges[transition.from as usize]
            .push((labels.insert_full(erased).0, transition.to as usize));
    }
    crate::base::partition::coarsest(lts.states.len(), |blocks| {
        budget.check()?;
        let signature = |edges: &Vec<(usize, usize)>| {
            let mut signature: Vec<_> =
                edges.iter().map(|&(label, to)| (label, blocks[to])).collect();
            signature.sort_unstable();
            signature.dedup();
            signature
        };
        Ok(edges.iter().map(signature).collect())
    })
}

fn matchings(leader_slots: usize, own_slots: usize) -> Vec<Matching> {
    if leader_slots.max(own_slots) > MATCHED_SLOTS {
        return vec![(0..leader_slots).map(|slot| (slot < own_slots).then_some(slot)).collect()];
    }
    let mut partial = vec![Matching::new()];
    for _ in 0..leader_slots {
        let mut longer = Vec::new();
        for earlier in partial {
            for slot in
                (0..own_slots).map(Some).filter(|slot| !earlier.contains(slot)).chain([None])
            {
                longer.push([&earlier[..], &[slot]].concat());
            }
        }
        partial = longer;
    }
    partial
}

/// For each state, the variables that some late input has only just bound.
fn unchosen(lts: &Lts) -> Vec<Names> {
    let mut unchosen = vec![Names::new(); lts.states.len()];
    if lts.timing == Timing::Early {
        return unchosen;
    }
    for transition in
        lts.transitions.iter().filter(|transition| transition.action.kind == Kind::Input)
    {
        let known = lts.states[transition.from as usize].names.len() as u64;
        let of_target = &mut unchosen[transition.to as usize];
        for (name, slot) in transition.names.iter().zip(1..) {
            if name.is_some_and(|name| name.serial() > known)
                && !of_target.contains(&variable(slot))
            {
                of_target.push(variable(slot));
            }
        }
    }
    unchosen
}

struct Merger<'m, 's, 'a> {
    lts: &'m Lts,
    solver: Solver<'s, 'a>,
    unchosen: Vec<Names>,
    /// Whether the blocks of [`refine`] are the classes themselves.
    is_exact: bool,
}

impl Merger<'_, '_, '_> {
    /// The first of the leaders that can stand for a state.
    fn find_leader(&mut self, state: usize, leaders: &[usize]) -> Result<Option<Merge>, Limit> {
        for &leader in leaders {
            for matching in
                matchings(self.lts.states[leader].names.len(), self.lts.states[state].names.len())
            {
                let merge = Merge { leader, matching };
                if self.is_exact || self.is_sound(state, &merge)? {
                    return Ok(Some(merge));
                }
            }
        }
        Ok(None)
    }

    fn is_sound(&mut self, state: usize, merge: &Merge) -> Result<bool, Limit> {
        let own = &self.lts.states[state];
        let mut free = self.unchosen[state].clone();
        let mut leader = Agent { state: self.lts.states[merge.leader].state, names: Names::new() };
        for (at, slot) in merge.matching.iter().enumerate() {
            let name = variable(1 + slot.unwrap_or(own.names.len() + at));
            leader.names.push(name);
            // A slot that matches none is shown as one that any name may fill.
            if slot.is_none() {
                free.push(name);
            }
        }

        let relation = match self.lts.timing {
            Timing::Late => Relation::Late,
            Timing::Early => Relation::Early,
        };
        let known = self.solver.rules.system.free_names(&[own, &leader]);
        for chosen in instantiations(&free, &known, |_| true)? {
            let system = &mut self.solver.rules.system;
            let agents =
                [own, &leader].map(|agent| system.substitute(agent, replacing(&free, &chosen)));
            if !self.solver.decide(agents, relation, Distinction::default())?.holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// `lts` must be complete.
pub fn minimize(system: &mut System, lts: &Lts) -> Result<Lts, Limit> {
    let blocks = refine(lts, system.budget)?;
    let is_exact = lts.states.iter().all(|state| state.names.is_empty())
        && lts.transitions.iter().all(|transition| transition.is_late);
    let mut merger =
        Merger { lts, solver: Solver::new(system, false), unchosen: unchosen(lts), is_exact };

    let mut leaders = vec![Vec::new(); lts.states.len()];
    let mut merges = Vec::new();
    for (state, agent) in lts.states.iter().enumerate() {
        let of_block = &mut leaders[blocks[state]];
        match merger.find_leader(state, of_block)? {
            Some(merge) => merges.push(merge),
            None => {
                of_block.push(state);
                merges.push(Merge {
                    leader: state,
                    matching: (0..agent.names.len()).map(Some).collect(),
                });
            }
        }
    }
    Ok(quotient(lts, &merges))
}

/// The leaders that the start can reach, with their transitions sent to leaders.
fn quotient(lts: &Lts, merges: &[Merge]) -> Lts {
    let mut kept = Numbered::from_iter([0]);
    let mut transitions = Vec::new();
    let mut seen = Numbered::default();
    for from in 0.. {
        let Some(&leader) = kept.get_index(from) else { break };
        let start = lts.transitions.partition_point(|old| (old.from as usize) < leader);
        for old in lts.transitions[start..].iter().take_while(|old| old.from as usize == leader) {
            let merge = &merges[old.to as usize];
            let to = kept.insert_full(merge.leader).0 as u32;
            let names: Vec<_> = merge.matching.iter().map(|slot| old.names[(*slot)?]).collect();
            if seen.insert((from, &old.action, to, names.clone())) {
                let action = old.action.clone();
                transitions.push(Transition {
                    from: from as u32,
                    action,
                    to,
                    names,
                    is_late: old.is_late,
                });
            }
        }
    }
    let states = kept.iter().map(|&leader| lts.states[leader].clone()).collect();
    Lts { timing: lts.timing, states, transitions, expanded: kept.len(), limit: None }
}
