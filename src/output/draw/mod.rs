//! Pictures: one description of a graph, one layout, and one writer for each format.

pub mod dot;
mod graph;
mod layout;
mod look;
pub mod svg;

pub use graph::{Graph, LABEL_LIMIT, LegendEntry, Node, NodeId};
pub use layout::discovery;
pub use look::{Look, Shape, Tint};
