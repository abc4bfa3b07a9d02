//! The reachable part of Mπ as a P/T net: molecules are places, and the communications that can happen are
//! transitions.
//!
//! A transition enters the net only when a search has fired it from a reachable marking. A small model is searched
//! whole. A larger one has far more markings than transitions, so the search is told where to look. From the net found
//! so far, `pairs` works out which places might be marked together, and `doubts` which steps might still be missing.
//! Each group of doubts gets a search with only the transitions that bear on it. The net is complete once every doubt
//! has outlived such a search.

mod doubts;
mod growing;
mod marking;
mod pairs;
mod search;

pub use marking::{MANY, Marking, OMEGA, Transition, tokens_on};

use super::Pi;
use super::item::Item;
use crate::base::limit::{Budget, Limit};
use growing::GrowingNet;
use pairs::Pairs;
use rustc_hash::FxHashSet;
use search::{End, Search};

/// What the net is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Show,
    /// It must be finite, and each count that a place has before it is replicated must be known.
    Export,
}

pub struct Reachable {
    /// A molecule, or a generator whose copies have names of their own.
    pub places: Vec<Item>,
    pub transitions: Vec<Transition>,
    /// Some reachable markings, the initial one first. For an export they show all the counts with which a transition
    /// can meet the replicated places.
    pub markings: Vec<Marking>,
    /// The limit at which the search was cut off.
    pub limit: Option<Limit>,
    /// Whether some transition has to make a name while the last one that it made is still in use. No finite net with
    /// these places then behaves as the model does.
    pub needs_more_names: bool,
}

pub fn reachable(
    model: &Pi,
    max_places: Option<u32>,
    purpose: Purpose,
    budget: &Budget,
) -> Reachable {
    let mut search = Search::new(GrowingNet::new(model, max_places, purpose), budget);
    let limit = complete(&mut search, budget).err();
    Reachable {
        places: search.net.places.into_values().collect(),
        transitions: search.net.transitions,
        markings: search.markings.into_iter().collect(),
        limit,
        needs_more_names: search.net.needs_more_names,
    }
}

fn complete(search: &mut Search, budget: &Budget) -> Result<(), Limit> {
    if search.everywhere()? == End::Exhausted {
        return Ok(());
    }

    search.roam()?;

    let mut pairs = Pairs::default();
    let mut cleared = FxHashSet::default();
    'rounds: while !search.net.is_hopeless() {
        pairs.update(&search.net, budget)?;
        for focus in doubts::foci(&search.net, &pairs, budget)? {
            if cleared.contains(&focus) {
                continue;
            }
            let known = search.net.discoveries;
            search.within(&focus)?;
            if search.net.discoveries > known {
                continue 'rounds;
            }
            cleared.insert(focus);
        }
        break;
    }
    Ok(())
}
