//! DOT, through `graphviz-rust`. That crate escapes nothing, so every text is quoted here.

use super::{Edge, Graph, Look, Node, Shape};
use crate::base::text::printable;
use graphviz_rust::dot_structures::{
    self as dot, Attribute, GraphAttributes, Id, NodeId, Stmt, Vertex,
};
use graphviz_rust::printer::PrinterContext;

/// Graphviz refuses a quoted string of more than 16,384 bytes, so a longer text is a sum of strings of about this size.
const STRING_BYTES: usize = 8_000;

/// Lines of text as one value. `backslash` is what stands for one.
fn quoted_with(lines: &[&str], backslash: &str) -> Id {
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

fn quoted(lines: &[&str]) -> Id {
    quoted_with(lines, r"\\")
}

/// Graphviz unescapes a tooltip twice: once for line ends, and again for `\N` and its kin.
fn tooltip(text: &str) -> Attribute {
    Attribute(Id::Plain("tooltip".into()), quoted_with(&[text], r"\\\\"))
}

fn set(key: &str, value: &str) -> Attribute {
    Attribute(Id::Plain(key.into()), quoted(&[value]))
}

fn node(id: NodeId, node: &Node) -> Stmt {
    let (fill, outline, dashed) = node.look.paint();
    let style = [
        "filled",
        if node.shape == Shape::Pill { ",rounded" } else { "" },
        if dashed { ",dashed" } else { "" },
    ];
    let mut attributes = vec![
        Attribute(Id::Plain("label".into()), quoted(&[&node.label, &node.detail])),
        tooltip(&node.tooltip),
        set(
            "shape",
            match node.shape {
                Shape::Oval => "ellipse",
                Shape::Dot => "point",
                Shape::Box | Shape::Pill => "box",
            },
        ),
        set("style", &style.concat()),
        set("fillcolor", fill),
        set("color", outline),
    ];
    attributes.extend((node.look == Look::Source).then(|| set("peripheries", "2")));
    Stmt::Node(dot::Node::new(id, attributes))
}

fn edge(ends: [NodeId; 2], edge: &Edge) -> Stmt {
    let (_, colour, dashed) = edge.look.paint();
    let optional = [
        (!edge.label.is_empty()).then(|| set("label", &edge.label)),
        dashed.then(|| set("style", "dashed")),
        (edge.look != Look::Plain).then(|| set("color", colour)),
        edge.look.is_aside().then(|| set("constraint", "false")),
        (!edge.look.has_arrow()).then(|| set("dir", "none")),
    ];
    let [from, to] = ends.map(Vertex::N);
    Stmt::Edge(dot::Edge {
        ty: dot::EdgeTy::Pair(from, to),
        attributes: optional.into_iter().flatten().collect(),
    })
}

/// The statements of one panel. Its node ids start with `prefix`.
fn statements(graph: &Graph, prefix: &str) -> Vec<Stmt> {
    let id = |index: usize| NodeId(Id::Plain(format!("{prefix}{}", graph.nodes[index].id)), None);
    let heading: Vec<_> =
        [&graph.title].into_iter().chain(&graph.notes).map(String::as_str).collect();
    let mut statements =
        vec![Stmt::Attribute(Attribute(Id::Plain("label".into()), quoted(&heading)))];
    statements.extend(graph.nodes.iter().enumerate().map(|(index, each)| node(id(index), each)));
    statements.extend(graph.edges.iter().map(|each| edge([id(each.from), id(each.to)], each)));
    statements
}

/// One or more graphs side by side.
pub fn write(panels: &[Graph]) -> String {
    let font = || vec![set("fontname", "monospace"), set("fontsize", "11")];
    let mut stmts = vec![
        Stmt::GAttribute(GraphAttributes::Graph(vec![
            set("labelloc", "t"),
            set("fontname", "sans-serif"),
            set("ranksep", "0.35"),
        ])),
        Stmt::GAttribute(GraphAttributes::Node(font())),
        Stmt::GAttribute(GraphAttributes::Edge(
            [font(), vec![set("color", Look::Plain.paint().1), set("arrowsize", "0.7")]].concat(),
        )),
    ];
    match panels {
        [only] => stmts.extend(statements(only, "")),
        _ => stmts.extend(panels.iter().enumerate().map(|(index, panel)| {
            Stmt::Subgraph(dot::Subgraph {
                id: Id::Plain(format!("cluster_{index}")),
                stmts: statements(panel, &format!("g{index}")),
            })
        })),
    }
    let graph = dot::Graph::DiGraph { id: Id::Plain("mpi_sim".into()), strict: false, stmts };
    graphviz_rust::print(graph, PrinterContext::default().with_inline_size(usize::MAX)) + "\n"
}
