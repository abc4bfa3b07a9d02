//! What a search is asked for.

use crate::base::name::Symbol;
use crate::semantics::space::Reduction;

/// The questions and the limits of a search.
#[derive(Clone, Debug)]
pub struct Options {
    pub max_states: u64,
    /// From 1 to `MAX_THREADS`.
    pub threads: usize,
    /// Whether to follow all edges, or only enough to find every dead state.
    pub reduction: Reduction,
    /// Look for a state that offers a send on this channel, or marks this place.
    pub goal: Option<Symbol>,
    /// A stuck state answers the question, so the search need not go far past one.
    pub seeks_stuck: bool,
    /// Keep the graph until it has this many states.
    pub graph_states: usize,
}

impl Options {
    /// The limit on states when none is given.
    pub const MAX_STATES: u64 = 20_000_000;
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_states: Options::MAX_STATES,
            threads: 1,
            reduction: Reduction::None,
            goal: None,
            seeks_stuck: false,
            graph_states: 0,
        }
    }
}
