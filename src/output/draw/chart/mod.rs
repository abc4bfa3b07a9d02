//! Lanes: a run with a column for each actor.
//!
//! It is the occurrence net, drawn so that a token lies in its holder's lane. Only tokens join
//! events, so the picture has no order that the run has not.
//!
//! 1. `slots` gives each step a height within its row, and a gap for its label.
//! 2. `tracks` gives each strand a line within its lane. Concurrent tokens get different ones.
//! 3. `grid` finds the coordinates of slots and tracks.
//! 4. `paint` and `foot` draw the scene, and `cut` the line across it.

mod cut;
mod foot;
mod grid;
mod model;
mod paint;
mod slots;
mod tracks;

pub use model::{Chart, Course, End, Lane, LaneId, Start, Step, StepId, Strand, StrandId};
pub use paint::{Drawn, lay_out};
