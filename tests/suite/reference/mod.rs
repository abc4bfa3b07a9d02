//! Slow and plain versions of the papers' definitions, on terms.

pub mod bisimulation;
pub mod enabling;
pub mod laws;
pub mod parse;
pub mod rewriter;
pub mod term;
