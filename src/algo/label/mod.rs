//! Canonical labelling of finite structures: a numbering of the vertices under which all isomorphic
//! structures read the same.
//!
//! It decides "equal up to a renaming of new names" for solutions, runs and causal orders alike.
//! Colours are refined; what is still symmetric is split into components, and only a component that
//! will not split has a vertex fixed.

mod components;
mod labelling;
mod orbits;
mod refine;
mod search;
mod structure;

pub use labelling::Labelling;
pub use search::label;
pub use structure::{Labels, Structure, Vertex, Word};
