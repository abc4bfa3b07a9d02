//! A layered layout made for occurrence nets, which also serves the other graphs. General layout
//! libraries take tens of seconds on a run of 5,000 events; this takes a fraction of one.
//!
//! It follows Sugiyama's scheme. Each connected part (`parts`) is dealt with by itself:
//!
//! 1. `rank` puts the nodes in rows, so that edges point down.
//! 2. `layers` gives long edges a bend in each row that they pass.
//! 3. `crossings` orders each row.
//! 4. `place` finds coordinates, with the help of `straighten`.
//! 5. `route` draws the curves.
//!
//! Then `shelve` sets the parts side by side. `assemble` does all this in turn. Lengths are in
//! pixels, and y grows downwards.

mod assemble;
mod crossings;
mod geometry;
mod layers;
mod measure;
mod parts;
mod place;
mod rank;
mod ring;
mod route;
mod shelve;
mod straighten;

pub use assemble::{Layout, lay_out};
pub use geometry::{Flow, Frame, Point};
pub use measure::{CHIP_GAP, RING_GAP, chip_indent, node_size, text_width};
pub use rank::discovery;
pub use ring::ring;
pub use shelve::shelve;
