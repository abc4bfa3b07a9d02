//! Results in words, free of the kind of model that gave them. The reports read nothing else.

pub mod process;
pub mod run;
