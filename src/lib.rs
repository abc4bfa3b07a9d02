//! Shows what a concurrent system really does: runs of π-calculus models and Petri nets, as partial orders.
//!
//! ```
//! use mpi_sim::{Model, RunOptions};
//!
//! let model = Model::parse("two.pi", "a<> | b<> | a() | b()")?;
//! let run = model.run(&RunOptions::default().seed(7))?;
//! assert!(run.concurrent(0, 1));
//! assert_eq!(run.interleavings().as_deref(), Some("2"));
//! assert!(run.to_svg().starts_with("<svg"));
//! # Ok::<(), mpi_sim::Error>(())
//! ```

// Each module uses only those above it; see docs/architecture.md.

mod base;

mod algo;

mod semantics;

mod engines;
mod models;

mod analysis;

mod output;

mod api;
mod cli;

pub use api::{Model, Run, RunOptions};
pub use base::diagnostic::Error;
pub use base::limit::Limit;
pub use cli::run_command;
pub use engines::simulate::{Scheduler, Stop};
