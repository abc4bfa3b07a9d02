//! Results in words, free of the kind of model that gave them.

pub mod compared;
pub mod explored;
pub mod process;
pub mod run;
pub mod unfolded;
