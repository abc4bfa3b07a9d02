//! Van Breugel's πε and πεI, in which a prefix stands before only what uses the names that it
//! binds.
//!
//! By laws 5 and 6 of his definition 2, a process is just a multiset of particles, tied together by
//! bound names. So each particle is a token. A communication replaces no name in other tokens: it
//! leaves a record `y := z`, which is read by the events that need it, and that makes it their
//! cause.

mod canonical;
mod chain;
mod describe;
mod flatten;
mod labelled;
mod lineage;
mod model;
mod net;
mod particle;
mod ties;

pub use flatten::{Variant, flatten};
pub use model::Epsilon;
