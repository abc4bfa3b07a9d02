//! State graphs and labelled transition systems, in words.

use crate::base::id::{IndexVec, id_type};
use crate::engines::explore::StateKind;

/// How many states a picture shows.
pub const DRAWN_STATES: usize = 300;

/// How much of a state graph is put into words, beside its counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphSize {
    /// None of it.
    None,
    /// The 300 states that a picture shows.
    #[default]
    Drawn,
    /// All of it.
    Whole,
}

impl GraphSize {
    pub(crate) fn states(self) -> usize {
        match self {
            GraphSize::None => 0,
            GraphSize::Drawn => DRAWN_STATES,
            GraphSize::Whole => usize::MAX,
        }
    }
}

id_type! {
    /// A state of a graph in words. They are numbered breadth first, from the start.
    pub struct GraphStateId;
}

#[derive(Clone, Debug)]
pub struct GraphState {
    pub text: String,
    pub kind: StateKind,
    /// What the model's [`Space`](crate::semantics::space::Space) makes of it. Empty in a labelled
    /// transition system.
    pub bytes: Box<[u8]>,
}

#[derive(Clone, Debug, serde::Serialize)]
pub struct GraphEdge {
    pub from: GraphStateId,
    pub label: Box<str>,
    pub to: GraphStateId,
}

#[derive(Clone, Debug, Default)]
pub struct WordedGraph {
    /// The first states. Edges may lead beyond them.
    pub states: IndexVec<GraphStateId, GraphState>,
    /// In the order of their sources.
    pub edges: Vec<GraphEdge>,
}
