//! Engelfriet's multiset net Mπ: terms compiled to templates, and solutions as finite lists of items.

pub mod alike;
pub mod calculus;
pub mod canon;
mod commit;
mod compile;
mod components;
pub mod item;
mod net;
mod outline;
pub mod paper;
pub mod program;
pub mod reachable;
pub mod release;
mod shortcut;
mod show;
mod source;
mod space;
pub mod sums;
mod survey;

pub use compile::compile;
pub use net::Pi;
