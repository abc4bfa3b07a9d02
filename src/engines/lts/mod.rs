//! The reachable part of a labelled transition system, and the head normal form.

pub mod graph;
pub mod head;
