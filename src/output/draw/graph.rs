//! What a picture shows, apart from any layout or format.

use super::heading::Heading;
use super::look::{Look, Shape, Tint};
use crate::base::id::{IndexVec, id_type};
use crate::base::text::{printable, shorten};

/// How many characters of a label are drawn. The tooltip has the whole text.
pub const LABEL_LIMIT: usize = 32;

id_type! {
    /// A node of a [`Graph`].
    pub struct NodeId;
}

#[derive(Clone, Debug)]
pub struct Node {
    /// Its name in the output. Letters and digits only, since it is not escaped.
    pub id: String,
    pub shape: Shape,
    pub look: Look,
    /// A fill in place of that of the look.
    pub tint: Option<Tint>,
    pub label: String,
    /// A smaller text, or empty. It is a second line, but in a chip it stands before the label.
    pub detail: String,
    pub tooltip: String,
}

impl Node {
    /// A node that shows the start of `text`, with all of it as the tooltip.
    pub fn new(id: String, shape: Shape, look: Look, text: &str) -> Node {
        let tooltip = printable(text).into_owned();
        let label = shorten(&tooltip, LABEL_LIMIT).into_owned();
        Node { id, shape, look, tint: None, label, detail: String::new(), tooltip }
    }

    /// The same node showing the start of another text. The tooltip stays.
    pub fn label(self, text: &str) -> Node {
        Node { label: short_label(text), ..self }
    }

    /// The same node with the start of `text` as its second line.
    pub fn detail(self, text: &str) -> Node {
        Node { detail: short_label(text), ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub look: Look,
    /// Empty if it has none.
    pub label: String,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub heading: Heading,
    pub nodes: IndexVec<NodeId, Node>,
    pub edges: Vec<Edge>,
}

impl Graph {
    /// Whether a node has this look or, if only lines can, an edge.
    pub fn has(&self, look: Look) -> bool {
        self.nodes.iter().any(|node| node.look == look)
            || (look.is_line() && self.edges.iter().any(|edge| edge.look == look))
    }

    /// Leaves out of the legend the looks that do not occur.
    pub fn trim_legend(&mut self) {
        let mut legend = std::mem::take(&mut self.heading.legend);
        legend.retain(|entry| self.has(entry.look));
        self.heading.legend = legend;
    }

    /// Adds a node. The layout starts from the order in which nodes are added.
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node)
    }

    /// Adds an edge that shows the start of `label`.
    pub fn link(&mut self, from: NodeId, to: NodeId, look: Look, label: &str) {
        self.edges.push(Edge { from, to, look, label: short_label(label) });
    }
}

fn short_label(text: &str) -> String {
    shorten(&printable(text), LABEL_LIMIT).into_owned()
}
