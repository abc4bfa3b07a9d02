//! The kinds of model, each with its readers.

pub mod epsilon;
pub mod petri;
pub mod pi;
pub mod spawn;
pub mod syntax;
