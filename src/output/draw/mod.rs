//! Pictures. A [`Graph`], a [`chart::Chart`] or a [`NetPicture`] says what is shown, and its layout
//! makes a [`Scene`] of that. `figure` sets scenes under their headings, and there is one writer
//! for each format.

pub mod chart;
pub mod dot;
mod figure;
mod graph;
mod heading;
mod layout;
mod look;
mod petri;
#[cfg(feature = "figures")]
pub mod print;
mod scene;
pub mod svg;
pub mod tikz;

pub use figure::{FigureOptions, Panel, Title, compose};
pub use graph::{Graph, LABEL_LIMIT, Node, NodeId};
pub use heading::{Heading, LegendEntry};
pub use layout::{Flow, Point, discovery, ring};
pub use look::{Look, Shape, Tint};
pub use petri::NetPicture;
pub use scene::Scene;
