//! Whether two models have the same label sequences, and the same labelled causal orders.

mod orders;
mod sequences;

pub use orders::order_certificate;
pub use sequences::{LoneSequence, sequence_difference, sequences};
