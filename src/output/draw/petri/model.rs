//! What the picture of a net shows.

use crate::base::id::IndexVec;
use crate::output::draw::graph::{Graph, NodeId};
use crate::output::draw::layout::Point;

/// A node has its tokens as its label, and its name as its tooltip.
#[derive(Clone, Debug, Default)]
pub struct NetPicture {
    pub graph: Graph,
    /// Where the author put each node, and the bends of each edge.
    pub positions: IndexVec<NodeId, Option<Point>>,
    pub bends: Vec<Vec<Point>>,
    /// Whether it runs from a start to an end, even if it has loops on the way.
    pub is_workflow: bool,
}
