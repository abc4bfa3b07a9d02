//! CCS, as CAAL and the Concurrency Workbench write it. `|` binds tighter than `+`.
//!
//! `script` finds the statements, `agents` reads their agents, and `translate` makes terms of
//! those.

mod agents;
mod script;
mod translate;

pub use script::parse;
