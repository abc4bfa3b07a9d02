//! Breadth-first search of the state graph of any net, on one thread or several.

mod search;
mod store;
pub mod witness;
mod worker;

pub use search::Search;
pub use store::MAX_THREADS;

use crate::base::limit::Limit;
use crate::base::name::Symbol;
use crate::semantics::Observed;

/// A state's bytes.
pub type State = Box<[u8]>;

#[derive(Clone, Debug)]
pub struct Options {
    pub max_states: u64,
    pub threads: usize,
    /// Follow only enough edges to find every dead state.
    pub stubborn: bool,
    /// Look for a state that offers a send on this channel, or marks this place.
    pub goal: Option<Symbol>,
    /// A stuck state answers the question, so the search need not go far past one.
    pub seeks_stuck: bool,
    /// Keep the graph until it has this many states.
    pub graph_states: usize,
}

impl Options {
    pub const MAX_STATES: u64 = 20_000_000;
    /// A search whose question is answered still goes on to this many states, so that small models get full counts.
    pub const COURTESY_STATES: u64 = 10_000;
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_states: Options::MAX_STATES,
            threads: 1,
            stubborn: false,
            goal: None,
            seeks_stuck: false,
            graph_states: 0,
        }
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Complete,
    /// What was asked for was found.
    Answered,
    Unbounded,
    Limit(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StateKind {
    Live,
    Finished,
    Stuck,
    /// Not all of its edges are known.
    Open,
}

/// The states nearest the start, which is state 0.
#[derive(Clone, Debug, Default)]
pub struct StateGraph {
    pub states: Vec<(State, StateKind)>,
    pub edges: Vec<(u32, Observed, u32)>,
}

/// A path whose last state has all the tokens of an earlier one, and more. Its tail can be repeated for ever.
#[derive(Clone, Debug)]
pub struct Pump {
    pub path: Vec<State>,
    /// The position in `path` of the earlier state.
    pub from: usize,
}

#[derive(Clone, Debug)]
pub struct Exploration {
    pub end: End,
    pub states: u64,
    pub edges: u64,
    pub finished: u64,
    pub stuck: u64,
    /// The distance from the start to the farthest state expanded.
    pub depth: u64,
    /// Shortest paths, from the first state on.
    pub to_stuck: Option<Vec<State>>,
    pub to_goal: Option<Vec<State>>,
    pub pump: Option<Pump>,
    /// If a limit was reached: kinds of token with their numbers half way to the farthest state, and there.
    pub growth: Vec<(String, u64, u64)>,
    pub bounds: Vec<u64>,
    /// By label: whether an edge has it.
    pub labels: Vec<bool>,
    pub graph: StateGraph,
}
