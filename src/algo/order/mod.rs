//! Causal orders and their figures: height, width and interleavings.

mod count;
mod count_cuts;
mod count_small;
mod decompose;
mod effort;
mod interleavings;
mod list;
mod poset;
#[cfg(test)]
mod samples;
mod width;

pub use effort::Effort;
pub use interleavings::Interleavings;
pub use poset::{Neighbours, Order};
pub use width::Width;
