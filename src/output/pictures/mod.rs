//! Runs, prefixes, state graphs and nets as graphs to draw.

pub mod actors;
pub mod lattice;
pub mod links;
pub mod net;
pub mod occurrence;
pub mod prefix;
pub mod run;
pub mod states;
