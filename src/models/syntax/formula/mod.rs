//! Formulas as they are written: in a model's assertions, in a file of properties, or alone.

pub mod ast;
pub mod parser;
