//! The nodes and edges of one graph as SVG elements.

use crate::base::text::escape_xml;
use crate::output::draw::graph::{Edge, Graph, Node};
use crate::output::draw::layout::{Frame, Point, RING_GAP, Route, lay_out, text_width};
use crate::output::draw::look::{Look, Shape};
use std::fmt::Write;

/// The font of an edge's label, as a share of the usual one.
const TAG_SCALE: f32 = 0.92;
/// The size of the paper that hides the edge behind its label: what it adds to the width of the
/// text, and its height.
const TAG_PADDING: f32 = 4.0;
const TAG_HEIGHT: f32 = 14.0;
/// How far below its middle a line of text has its baseline.
const BASELINE: f32 = 4.0;

/// The radius of corners. That of a pill is half the height of a box with one line.
const BOX_CORNER: f32 = 2.0;
const PILL_CORNER: f32 = 13.0;

/// Elements and the size they take.
pub struct Fragment {
    pub markup: String,
    pub size: Point,
}

/// The nodes and edges alone. Each node has its id in `data-id`, and each edge its ends in
/// `data-from` and `data-to`.
pub fn drawing(graph: &Graph) -> Fragment {
    let layout = lay_out(graph);

    // What comes later is painted on top.
    let mut markup = String::new();
    for (edge, route) in graph.edges.iter().zip(&layout.routes) {
        write_edge(&mut markup, graph, edge, route);
    }
    for (edge, route) in graph.edges.iter().zip(&layout.routes) {
        if !edge.label.is_empty() {
            write_tag(&mut markup, &edge.label, route.label);
        }
    }
    for (node, &frame) in graph.nodes.iter().zip(&layout.frames) {
        write_node(&mut markup, node, frame);
    }
    Fragment { markup, size: layout.size }
}

fn write_edge(out: &mut String, graph: &Graph, edge: &Edge, route: &Route) {
    let class = edge.look.class();
    let far = if route.is_far { " far" } else { "" };
    let from = &graph.nodes[edge.from].id;
    let to = &graph.nodes[edge.to].id;
    let _ = write!(out, r#"<path class="edge {class}{far}" data-from="{from}" data-to="{to}" d=""#);

    for (index, Point { x, y }) in route.points.iter().enumerate() {
        let command = match index {
            0 => 'M',
            _ if index % 3 == 1 => 'C',
            _ => ' ',
        };
        let _ = write!(out, "{command}{x:.1} {y:.1}");
    }
    out.push('"');

    if edge.look.has_arrow() {
        out.push_str(r#" marker-end="url(#arrow)""#);
    }
    out.push_str("/>\n");
}

/// The label of an edge, on a piece of paper.
fn write_tag(out: &mut String, label: &str, Point { x, y }: Point) {
    let width = text_width(label) * TAG_SCALE + TAG_PADDING;
    let left = x - width / 2.0;
    let top = y - TAG_HEIGHT / 2.0;
    let _ = write!(out, r#"<rect class="paper" x="{left:.1}" y="{top:.1}" "#);
    let _ = write!(out, r#"width="{width:.1}" height="{TAG_HEIGHT}" rx="3"/>"#);

    let baseline = y + BASELINE;
    let label = escape_xml(label);
    let _ = writeln!(out, r#"<text class="tag" x="{x:.1}" y="{baseline:.1}">{label}</text>"#);
}

fn write_node(out: &mut String, node: &Node, frame: Frame) {
    let Point { x, y } = frame.centre;
    let _ = write!(out, r#"<g class="node {}"#, node.look.class());
    if let Some(tint) = node.tint {
        let _ = write!(out, " {}", tint.class());
    }
    let _ = write!(out, r#"" data-id="{}" "#, node.id);
    let _ = write!(out, r#"transform="translate({x:.1} {y:.1})">"#);
    let _ = write!(out, "<title>{}</title>", escape_xml(&node.tooltip));
    write_outline(out, node.shape, node.look, Frame { centre: Point::default(), ..frame });

    let label = escape_xml(&node.label);
    if node.detail.is_empty() {
        let _ = write!(out, r#"<text y="4">{label}</text>"#);
    } else {
        let detail = escape_xml(&node.detail);
        let _ = write!(out, r#"<text y="-2">{label}</text>"#);
        let _ = write!(out, r#"<text class="detail" y="11">{detail}</text>"#);
    }
    out.push_str("</g>\n");
}

/// The shape that fills `frame`. A source has a second one inside it.
pub fn write_outline(out: &mut String, shape: Shape, look: Look, frame: Frame) {
    write_ring(out, shape, frame, 0.0);
    if look == Look::Source {
        write_ring(out, shape, frame, RING_GAP);
    }
}

fn write_ring(out: &mut String, shape: Shape, frame: Frame, inset: f32) {
    let Point { x, y } = frame.centre;
    let half_width = frame.size.x / 2.0 - inset;
    let half_height = frame.size.y / 2.0 - inset;

    match shape {
        Shape::Oval | Shape::Dot => {
            let _ = write!(out, r#"<ellipse class="shape" cx="{x:.0}" cy="{y:.0}" "#);
            let _ = write!(out, r#"rx="{half_width:.1}" ry="{half_height:.1}"/>"#);
        }
        Shape::Box | Shape::Pill => {
            let left = x - half_width;
            let top = y - half_height;
            let width = 2.0 * half_width;
            let height = 2.0 * half_height;
            let corner =
                if shape == Shape::Box { BOX_CORNER } else { half_height.min(PILL_CORNER) };
            let _ = write!(out, r#"<rect class="shape" x="{left:.1}" y="{top:.1}" "#);
            let _ = write!(out, r#"width="{width:.1}" height="{height:.1}" rx="{corner}"/>"#);
        }
    }
}
