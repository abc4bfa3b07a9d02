//! DOT, through `graphviz-rust`. That crate escapes nothing, so every text is quoted here.

use super::graph::{Edge, Graph, LABEL_LIMIT, Node};
use super::layout::Flow;
use super::look::{Look, Shape, Tint};
use crate::base::text::{printable, shorten};
use graphviz_rust::dot_structures::{self as dot, Attribute, GraphAttributes, Id, Stmt};
use graphviz_rust::printer::PrinterContext;

/// Graphviz refuses a quoted string of more than 16,384 bytes, so a longer text is a sum of strings
/// of about this size.
const STRING_BYTES: usize = 8_000;

/// What stands for one backslash. Graphviz unescapes a tooltip twice: once for line ends, and again
/// for `\N` and its kin.
const BACKSLASH: &str = r"\\";
const BACKSLASH_IN_TOOLTIP: &str = r"\\\\";

/// One or more graphs side by side. Several may have a title in common.
pub fn write(panels: &[&Graph], title: Option<&str>, flow: Flow) -> String {
    let mut stmts = defaults();
    if flow == Flow::Right {
        stmts.push(Stmt::Attribute(attribute("rankdir", "LR")));
    }
    if let Some(title) = title {
        stmts.push(Stmt::Attribute(label(&[title])));
    }
    if let [only] = panels {
        stmts.extend(panel_statements(only, ""));
    } else {
        for (index, panel) in panels.iter().enumerate() {
            stmts.push(Stmt::Subgraph(dot::Subgraph {
                id: Id::Plain(format!("cluster_{index}")),
                stmts: panel_statements(panel, &format!("g{index}")),
            }));
        }
    }

    let graph = dot::Graph::DiGraph { id: Id::Plain("mpi_sim".into()), strict: false, stmts };
    graphviz_rust::print(graph, PrinterContext::default().with_inline_size(usize::MAX)) + "\n"
}

/// The attributes that all panels, nodes and edges start with.
fn defaults() -> Vec<Stmt> {
    let of_graph = vec![
        attribute("labelloc", "t"),
        attribute("fontname", "sans-serif"),
        attribute("ranksep", "0.35"),
    ];
    let of_nodes = vec![attribute("fontname", "monospace"), attribute("fontsize", "11")];
    let mut of_edges = of_nodes.clone();
    of_edges.push(attribute("color", Look::Plain.paint().outline));
    of_edges.push(attribute("arrowsize", "0.7"));

    vec![
        Stmt::GAttribute(GraphAttributes::Graph(of_graph)),
        Stmt::GAttribute(GraphAttributes::Node(of_nodes)),
        Stmt::GAttribute(GraphAttributes::Edge(of_edges)),
    ]
}

/// The statements of one panel. Its node ids start with `prefix`.
fn panel_statements(graph: &Graph, prefix: &str) -> Vec<Stmt> {
    let mut heading = vec![graph.heading.title.as_str()];
    heading.extend(graph.heading.lines().map(String::as_str));
    let mut statements = vec![Stmt::Attribute(label(&heading))];

    let name = |node: &Node| dot::NodeId(Id::Plain(format!("{prefix}{}", node.id)), None);
    for node in &graph.nodes {
        statements.push(Stmt::Node(dot::Node::new(name(node), node_attributes(node))));
    }
    for edge in &graph.edges {
        let from = dot::Vertex::N(name(&graph.nodes[edge.from]));
        let to = dot::Vertex::N(name(&graph.nodes[edge.to]));
        let attributes = edge_attributes(edge);
        statements.push(Stmt::Edge(dot::Edge { ty: dot::EdgeTy::Pair(from, to), attributes }));
    }
    statements
}

fn node_attributes(node: &Node) -> Vec<Attribute> {
    let paint = node.look.paint();
    let shape = match node.shape {
        Shape::Oval => "ellipse",
        Shape::Dot => "point",
        Shape::Circle => "circle",
        Shape::Box | Shape::Pill | Shape::Chip | Shape::Note | Shape::Square => "box",
    };
    let rounded = if node.shape == Shape::Pill { ",rounded" } else { "" };
    let dashed = if paint.is_dashed { ",dashed" } else { "" };

    let mut attributes = vec![
        label(&[&node.label, &node.detail]),
        tooltip(&node.tooltip),
        attribute("shape", shape),
        attribute("style", &["filled", rounded, dashed].concat()),
        attribute("fillcolor", node.tint.map_or(paint.fill, Tint::fill)),
        attribute("color", paint.outline),
    ];
    if paint.width > Look::Plain.paint().width {
        attributes.push(attribute("penwidth", &paint.width.to_string()));
    }
    if matches!(node.shape, Shape::Circle | Shape::Square) {
        let is_bar = node.look == Look::Silent;
        attributes.push(attribute("width", "0.4"));
        attributes.push(attribute("height", if is_bar { "0.1" } else { "0.4" }));
        attributes.push(attribute("margin", "0"));
        if !is_bar {
            attributes.push(attribute("xlabel", &shorten(&node.tooltip, LABEL_LIMIT)));
        }
    }
    if node.look == Look::Source {
        attributes.push(attribute("peripheries", "2"));
    }
    attributes
}

fn edge_attributes(edge: &Edge) -> Vec<Attribute> {
    let paint = edge.look.paint();
    let mut attributes = Vec::new();
    if !edge.label.is_empty() {
        attributes.push(label(&[&edge.label]));
    }
    if paint.is_dashed {
        attributes.push(attribute("style", "dashed"));
    }
    if edge.look != Look::Plain {
        attributes.push(attribute("color", paint.outline));
    }
    if edge.look.is_aside() {
        attributes.push(attribute("constraint", "false"));
    }
    match edge.look {
        Look::Inhibitor => attributes.push(attribute("arrowhead", "odot")),
        Look::Reset => attributes.push(attribute("arrowhead", "normalnormal")),
        look if !look.has_arrow() => attributes.push(attribute("dir", "none")),
        _ => {}
    }
    attributes
}

fn attribute(key: &str, value: &str) -> Attribute {
    Attribute(Id::Plain(key.into()), quoted(&[value], BACKSLASH))
}

fn label(lines: &[&str]) -> Attribute {
    Attribute(Id::Plain("label".into()), quoted(lines, BACKSLASH))
}

fn tooltip(text: &str) -> Attribute {
    Attribute(Id::Plain("tooltip".into()), quoted(&[text], BACKSLASH_IN_TOOLTIP))
}

/// The lines that are not empty, as one value. `backslash` is what stands for one.
fn quoted(lines: &[&str], backslash: &str) -> Id {
    let mut out = String::from('"');
    let mut string_start = 0;
    for (number, line) in lines.iter().filter(|line| !line.is_empty()).enumerate() {
        if number > 0 {
            out += "\\n";
        }
        for character in printable(line).chars() {
            if out.len() - string_start > STRING_BYTES {
                out += "\" + \"";
                string_start = out.len();
            }
            match character {
                '\\' => out += backslash,
                '"' => out += "\\\"",
                // Graphviz reads entities.
                '&' => out += "&amp;",
                _ => out.push(character),
            }
        }
    }
    Id::Escaped(out + "\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn picture_of(text: &str) -> String {
        let mut graph = Graph::default();
        graph.add(Node::new("n".into(), Shape::Box, Look::Plain, text));
        write(&[&graph], None, Flow::Down)
    }

    #[test]
    fn a_tooltip_is_escaped_once_more_than_a_label() {
        let picture = picture_of(r#"\N"&"#);
        assert!(picture.contains(r#"label="\\N\"&amp;""#), "{picture}");
        assert!(picture.contains(r#"tooltip="\\\\N\"&amp;""#), "{picture}");
    }

    #[test]
    fn a_long_text_is_a_sum_of_strings() {
        assert_eq!(picture_of(&"x".repeat(20_000)).matches(r#"x" + "x"#).count(), 2);
    }
}
