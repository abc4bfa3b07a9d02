//! Breadth-first search of the state graph of any net, on one thread or several.

mod exploration;
mod graph;
mod growth;
mod options;
mod outbox;
mod search;
mod shards;
mod store;
pub mod witness;
mod worker;

pub use exploration::{
    End, Exploration, GraphEdge, GraphState, Growth, Pump, State, StateGraph, StateKind,
    StateNumber,
};
pub use options::Options;
pub use search::explore;
pub use store::MAX_THREADS;
