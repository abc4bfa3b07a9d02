//! Pictures: one description of a graph, one layout, and one writer for each format.

pub mod dot;
mod layout;
pub mod svg;

pub use layout::discovery;

/// How many characters of a label are drawn. The tooltip has the whole text.
pub const LABEL_LIMIT: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Oval,
    Box,
    /// A box with round corners.
    Pill,
    /// A small disc with no label.
    Dot,
}

/// What a node or an edge stands for, which decides its look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Plain,
    /// A condition of the first cut, a marked place, the first state.
    Initial,
    /// A condition that is left at the end.
    Left,
    /// ω copies. It has a double outline.
    Source,
    /// A token that a source lent.
    Copy,
    Event,
    /// An event on a private channel, or a silent one.
    Private,
    Cutoff,
    Stuck,
    Finished,
    /// Something that was not followed further.
    Open,
    /// An edge between events in conflict. It has no arrow.
    Conflict,
    /// An edge from a cut-off to its companion.
    Companion,
    /// An edge with no arrow.
    Link,
}

impl Look {
    /// Its class in SVG.
    pub fn class(self) -> &'static str {
        match self {
            Look::Plain => "plain",
            Look::Initial => "initial",
            Look::Left => "left",
            Look::Source => "source",
            Look::Copy => "copy",
            Look::Event => "event",
            Look::Private => "private",
            Look::Cutoff => "cutoff",
            Look::Stuck => "stuck",
            Look::Finished => "finished",
            Look::Open => "open",
            Look::Conflict => "conflict",
            Look::Companion => "companion",
            Look::Link => "link",
        }
    }

    /// Fill, outline, and whether the outline is dashed. Blue against orange, and dashes, carry the differences, so
    /// they hold for colour-blind readers.
    pub fn paint(self) -> (&'static str, &'static str, bool) {
        match self {
            Look::Plain | Look::Link => ("#ffffff", "#7b8794", false),
            Look::Initial => ("#eef1f5", "#52606d", false),
            Look::Left => ("#fff8dc", "#a08a2c", false),
            Look::Source => ("#e3f5ee", "#00795a", false),
            Look::Copy => ("#f3fbf8", "#00795a", true),
            Look::Event => ("#d6eafb", "#0b67a8", false),
            Look::Private => ("#fde4c3", "#b36200", false),
            Look::Cutoff => ("#efe4f7", "#7a3fa0", true),
            Look::Stuck => ("#fbd9cc", "#c2410c", false),
            Look::Finished => ("#d5f1e5", "#00795a", false),
            Look::Open => ("#ffffff", "#7b8794", true),
            Look::Conflict => ("#ffffff", "#c2410c", true),
            Look::Companion => ("#ffffff", "#7a3fa0", true),
        }
    }

    /// Whether an edge of this look is a remark that the layout ignores.
    pub fn is_aside(self) -> bool {
        matches!(self, Look::Conflict | Look::Companion)
    }

    pub fn has_arrow(self) -> bool {
        !matches!(self, Look::Conflict | Look::Link)
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    /// Letters and digits only.
    pub id: String,
    pub shape: Shape,
    pub look: Look,
    pub label: String,
    /// A smaller second line, or empty.
    pub detail: String,
    pub tooltip: String,
}

impl Node {
    /// A node that shows the start of `text`, with all of it as the tooltip.
    pub fn new(id: String, shape: Shape, look: Look, text: &str) -> Node {
        let tooltip = crate::base::text::printable(text).into_owned();
        let label = crate::base::text::shorten(&tooltip, LABEL_LIMIT).into_owned();
        Node { id, shape, look, label, detail: String::new(), tooltip }
    }

    pub fn detail(self, text: &str) -> Node {
        let detail = crate::base::text::shorten(&crate::base::text::printable(text), LABEL_LIMIT)
            .into_owned();
        Node { detail, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub look: Look,
    pub label: String,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub title: String,
    /// Lines of text under the title.
    pub notes: Vec<String>,
    /// What the looks mean. Only those that occur are shown.
    pub legend: Vec<(Shape, Look, &'static str)>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

impl Graph {
    /// Whether a node, or an edge that is a remark, has this look.
    pub fn has(&self, look: Look) -> bool {
        self.nodes.iter().any(|node| node.look == look)
            || look.is_aside() && self.edges.iter().any(|edge| edge.look == look)
    }

    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn link(&mut self, from: usize, to: usize, look: Look, label: &str) {
        let label = crate::base::text::shorten(&crate::base::text::printable(label), LABEL_LIMIT)
            .into_owned();
        self.edges.push(Edge { from, to, look, label });
    }
}
