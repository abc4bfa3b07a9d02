//! The reachable part of Mπ as a P/T net: molecules are places, and the communications that can
//! happen are transitions.
//!
//! A transition enters the net only when a search has fired it from a reachable marking. A small
//! model is searched whole. A larger one has far more markings than transitions, so the search is
//! told where to look. From the net found so far, `pairs` works out which places might be marked
//! together, and `doubts` which steps might still be missing. Each group of doubts gets a search
//! with only the transitions that bear on it. The net is complete once every doubt has outlived
//! such a search.

mod complete;
mod doubts;
mod folder;
mod growing;
mod marking;
mod pairs;
mod search;

pub use complete::{Reachable, reachable};
pub use folder::Folder;
pub use growing::Purpose;
pub use marking::{Count, Marking, PlaceId, Transition};
