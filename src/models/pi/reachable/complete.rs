//! Searches until no transition can be missing.
//!
//! Each round works out the doubts about the net found so far and searches for them, group by
//! group. A discovery starts a new round, since it may raise further doubts. A round without one
//! has cleared them all.

use super::doubts::{self, Focus};
use super::growing::{GrowingNet, Purpose};
use super::marking::{Marking, PlaceId, Transition};
use super::pairs::Pairs;
use super::search::{CoverabilitySearch, End};
use crate::base::budget::Budget;
use crate::base::id::IndexVec;
use crate::base::limit::Limit;
use crate::models::pi::item::Item;
use crate::models::pi::model::Pi;
use rustc_hash::FxHashSet;

/// The reachable part of Mπ.
#[derive(Debug)]
pub struct Reachable {
    /// Each is a molecule, or a generator whose copies have names of their own.
    pub places: IndexVec<PlaceId, Item>,
    pub transitions: Vec<Transition>,
    /// Some reachable markings, the initial one first. For an export they show all the counts with
    /// which a transition can meet the replicated places.
    pub markings: Vec<Marking>,
    /// The limit at which the search was cut off.
    pub limit: Option<Limit>,
    /// Whether some transition has to make a name while the last one that it made is still in use.
    /// No finite net with these places then behaves as the model does.
    pub needs_more_names: bool,
}

/// The reachable part of a model. Without `max_places`, the limit depends on the purpose.
pub fn reachable(
    model: &Pi,
    max_places: Option<u32>,
    purpose: Purpose,
    budget: &Budget,
) -> Reachable {
    let mut search = CoverabilitySearch::new(GrowingNet::new(model, max_places, purpose), budget);
    let limit = complete(&mut search, budget).err();
    Reachable {
        places: search.net.places,
        transitions: search.net.transitions.raw,
        markings: search.markings.into_iter().collect(),
        limit,
        needs_more_names: search.net.needs_more_names,
    }
}

fn complete(search: &mut CoverabilitySearch, budget: &Budget) -> Result<(), Limit> {
    if search.everywhere()? == End::Exhausted {
        return Ok(());
    }
    search.roam()?;

    let mut pairs = Pairs::default();
    let mut cleared = FxHashSet::default();
    while !search.net.is_hopeless() {
        let net = &search.net;
        pairs.update(net.places.len(), &net.initial, &net.transitions.raw, budget)?;
        let foci = doubts::foci(net, &pairs, budget)?;

        let known = net.discoveries;
        clear_until_discovery(search, foci, &mut cleared)?;
        if search.net.discoveries == known {
            break;
        }
    }
    Ok(())
}

/// Searches within each focus that is not `cleared` yet, until one of them shows something new.
fn clear_until_discovery(
    search: &mut CoverabilitySearch,
    foci: Vec<Focus>,
    cleared: &mut FxHashSet<Focus>,
) -> Result<(), Limit> {
    let known = search.net.discoveries;
    for focus in foci {
        if cleared.contains(&focus) {
            continue;
        }
        search.within(&focus)?;
        if search.net.discoveries > known {
            break;
        }
        cleared.insert(focus);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::marking::Count;
    use super::*;
    use crate::base::text::joined;
    use crate::models::pi::testing::{definition, program};

    fn net_of(text: &str) -> Reachable {
        let program = program(text);
        let main = definition(&program, "Main");
        let net = reachable(&Pi::new(program, main), None, Purpose::Export, &Budget::unlimited());
        assert_eq!(net.limit, None);
        net
    }

    #[test]
    fn tokens_that_pile_up_end_the_search() {
        let net = net_of("Main = !tau.a<>;");
        let last = net.markings.last().unwrap();
        assert_eq!(
            Vec::from_iter(last.iter().map(|(_, count)| count)),
            [Count::Omega, Count::Many]
        );
    }

    #[test]
    fn a_name_that_is_still_in_use_cannot_be_made_again() {
        assert!(net_of("Main = !tau.new x. a<x>;").needs_more_names);
        assert!(!net_of("Main = tau.new x. (x<> | x().Main);").needs_more_names);
    }

    #[test]
    fn a_large_net_is_completed_without_visiting_its_markings() {
        // Twenty switches have 2^20 markings. The two branches of the choice exclude each other,
        // so their partners `c<>` and `c()` never meet.
        let switches = joined((0..20).map(|n| format!("S{n} = tau.tau.S{n};")), " ");
        let all = joined((0..20).map(|n| format!("S{n}")), " | ");
        let net = net_of(&format!("{switches} Main = {all} | tau.c<> + tau.c();"));

        assert_eq!([net.places.len(), net.transitions.len()], [43, 42]);
        assert!(net.markings.len() < 2_000);
    }
}
