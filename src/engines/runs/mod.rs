//! The distinct partial-order runs of a model, and the differences between two models.

pub mod contrast;
mod endless;
mod enumerate;

pub use enumerate::{Found, Options, runs};
