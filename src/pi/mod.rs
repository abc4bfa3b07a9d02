//! Engelfriet's multiset net Mπ: terms compiled to templates, and solutions as finite lists of items.

pub mod canon;
mod compile;
pub mod item;
mod net;
pub mod paper;
pub mod program;
pub mod release;
mod show;
mod source;
pub mod sums;

pub use compile::compile;
pub use net::Pi;
