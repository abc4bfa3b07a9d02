//! Formulas about a net, with their names looked up, and what they mean in a state or a run.

pub mod formula;
pub mod gauge;
pub mod shape;
pub mod steps;
pub mod testimony;
