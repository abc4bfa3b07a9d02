//! A Petri net as such nets are drawn: circles and squares, with their names beside them.
//!
//! | File | Holds |
//! | --- | --- |
//! | `model` | what is shown, with the positions that its file has |
//! | `arrange` | where the nodes go: as given, in layers, or by `stress` |
//! | `arcs`, `names` | the curves, and the place of each name |
//! | `paint` | all that as a scene |

mod arcs;
mod arrange;
mod model;
mod names;
mod paint;
mod stress;

pub use model::NetPicture;
