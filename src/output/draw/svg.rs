//! SVG, with our own layout.

use super::layout::{self, Layout, Point, text_width};
use super::{Graph, Look, Node, Shape};
use crate::base::text::escape_xml as escape;
use std::fmt::Write;

const MARGIN: f32 = 20.0;
const LINE: f32 = 18.0;
const LOOKS: [Look; 14] = [
    Look::Plain,
    Look::Initial,
    Look::Left,
    Look::Source,
    Look::Copy,
    Look::Event,
    Look::Private,
    Look::Cutoff,
    Look::Stuck,
    Look::Finished,
    Look::Open,
    Look::Conflict,
    Look::Companion,
    Look::Link,
];

/// The rules that give pictures their look.
pub fn style() -> String {
    let mut css = String::from(
        "svg text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1f2933;text-anchor:middle}\n\
         svg .detail{font-size:10px;fill:#52606d}\n\
         svg .heading text{font-family:system-ui,'DejaVu Sans',sans-serif;text-anchor:start;fill:#52606d}\n\
         svg .heading .title{font-size:15px;font-weight:600;fill:#1f2933}\n\
         svg .shape{stroke-width:1.2}\nsvg .edge{fill:none;stroke-width:1.1}\nsvg .far{opacity:.3}\n\
         svg .paper{fill:#fff}\nsvg .arrow{fill:#7b8794}\nsvg .tag{font-size:11px}\n",
    );
    for look in LOOKS {
        let ((fill, outline, dashed), class) = (look.paint(), look.class());
        let dashes = if dashed { ";stroke-dasharray:4 3" } else { "" };
        let _ = writeln!(
            css,
            "svg .{class} .shape{{fill:{fill};stroke:{outline}{dashes}}} svg .edge.{class}{{stroke:{outline}{dashes}}}"
        );
    }
    css
}

/// The arrowhead that edges refer to.
pub const DEFINITIONS: &str = "<defs><marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"7.5\" refY=\"4\" markerWidth=\"7\" \
    markerHeight=\"7\" markerUnits=\"userSpaceOnUse\" orient=\"auto\"><path class=\"arrow\" d=\"M0 .5L8 4L0 7.5z\"/></marker></defs>";

/// Elements and the size they take.
pub struct Fragment {
    pub markup: String,
    pub size: Point,
}

/// One or more graphs side by side, as a document.
pub fn write(panels: &[Graph]) -> String {
    let panels: Vec<_> = panels.iter().map(panel).collect();
    let sizes: Vec<_> = panels.iter().map(|panel| panel.size).collect();
    let (corners, size) = layout::shelve(&sizes, 48.0);
    let (width, height) = ((size.x + 2.0 * MARGIN).ceil(), (size.y + 2.0 * MARGIN).ceil());
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <style>\n{}</style>\n{DEFINITIONS}\n<rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n",
        style()
    );
    for (panel, corner) in panels.iter().zip(corners) {
        let _ = writeln!(
            out,
            "<g transform=\"translate({:.0} {:.0})\">\n{}</g>",
            corner.x + MARGIN,
            corner.y + MARGIN,
            panel.markup
        );
    }
    out + "</svg>\n"
}

/// A graph under its title, notes and legend.
fn panel(graph: &Graph) -> Fragment {
    let body = drawing(graph);
    let mut out = format!(
        "<g class=\"heading\"><text class=\"title\" y=\"12\">{}</text>\n",
        escape(&graph.title)
    );
    let (mut width, mut y) = (body.size.x.max(text_width(&graph.title) * 1.25), 14.0);
    for note in &graph.notes {
        y += LINE;
        width = width.max(text_width(note) * 0.95);
        let _ = writeln!(out, "<text y=\"{y}\">{}</text>", escape(note));
    }
    let mut x = f32::MAX;
    for &(shape, look, meaning) in graph.legend.iter().filter(|(_, look, _)| graph.has(*look)) {
        let length = 44.0 + text_width(meaning) * 0.92;
        if x + length > width.max(420.0) {
            (x, y) = (0.0, y + LINE + 3.0);
        }
        let sample = match look.is_aside() {
            true => format!("<path class=\"edge {}\" d=\"M{x:.0} {}h22\"/>", look.class(), y - 4.0),
            false => {
                outline(shape, look, Point { x: x + 11.0, y: y - 4.0 }, Point { x: 22.0, y: 13.0 })
            }
        };
        let _ = writeln!(
            out,
            "<g class=\"{}\">{sample}<text x=\"{:.0}\" y=\"{y}\">{meaning}</text></g>",
            look.class(),
            x + 28.0
        );
        x += length;
        width = width.max(x);
    }
    y += LINE + 4.0;
    let _ = writeln!(
        out,
        "</g>\n<g transform=\"translate({:.0} {y})\">\n{}</g>",
        (width - body.size.x) / 2.0,
        body.markup
    );
    Fragment { markup: out, size: Point { x: width, y: y + body.size.y } }
}

/// The nodes and edges alone. Each node has its id in `data-id`, and each edge its ends in `data-from` and `data-to`.
pub fn drawing(graph: &Graph) -> Fragment {
    let Layout { centres, sizes, routes, size } = layout::lay_out(graph);
    let mut out = String::new();
    for (edge, route) in graph.edges.iter().zip(&routes) {
        let (from, to, far) = (
            &graph.nodes[edge.from].id,
            &graph.nodes[edge.to].id,
            if route.is_far { " far" } else { "" },
        );
        let _ = write!(
            out,
            "<path class=\"edge {}{far}\" data-from=\"{from}\" data-to=\"{to}\" d=\"",
            edge.look.class()
        );
        for (index, point) in route.points.iter().enumerate() {
            let command = if index == 0 {
                'M'
            } else if index % 3 == 1 {
                'C'
            } else {
                ' '
            };
            let _ = write!(out, "{command}{:.1} {:.1}", point.x, point.y);
        }
        out += if edge.look.has_arrow() { "\" marker-end=\"url(#arrow)\"/>\n" } else { "\"/>\n" };
    }
    for (edge, route) in graph.edges.iter().zip(&routes).filter(|(edge, _)| !edge.label.is_empty())
    {
        let (Point { x, y }, width) = (route.label, text_width(&edge.label) * 0.92 + 4.0);
        let _ = write!(
            out,
            "<rect class=\"paper\" x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"14\" rx=\"3\"/>",
            x - width / 2.0,
            y - 7.0
        );
        let _ = writeln!(
            out,
            "<text class=\"tag\" x=\"{x:.1}\" y=\"{:.1}\">{}</text>",
            y + 4.0,
            escape(&edge.label)
        );
    }
    for ((each, centre), size) in graph.nodes.iter().zip(centres).zip(sizes) {
        node(each, centre, size, &mut out);
    }
    Fragment { markup: out, size }
}

fn node(node: &Node, centre: Point, size: Point, out: &mut String) {
    let (id, class, shape) =
        (&node.id, node.look.class(), outline(node.shape, node.look, Point::default(), size));
    let _ = write!(
        out,
        "<g class=\"node {class}\" data-id=\"{id}\" transform=\"translate({:.1} {:.1})\">",
        centre.x, centre.y
    );
    let _ = write!(out, "<title>{}</title>{shape}", escape(&node.tooltip));
    let _ = match node.detail.as_str() {
        "" => writeln!(out, "<text y=\"4\">{}</text></g>", escape(&node.label)),
        detail => writeln!(
            out,
            "<text y=\"-2\">{}</text><text class=\"detail\" y=\"11\">{}</text></g>",
            escape(&node.label),
            escape(detail)
        ),
    };
}

fn outline(shape: Shape, look: Look, Point { x, y }: Point, size: Point) -> String {
    let ring = |inset: f32| {
        let (rx, ry) = (size.x / 2.0 - inset, size.y / 2.0 - inset);
        match shape {
            Shape::Oval | Shape::Dot => {
                format!(
                    "<ellipse class=\"shape\" cx=\"{x:.0}\" cy=\"{y:.0}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\"/>"
                )
            }
            Shape::Box | Shape::Pill => {
                let corner = if shape == Shape::Box { 2.0 } else { ry.min(13.0) };
                format!(
                    "<rect class=\"shape\" x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"{corner}\"/>",
                    x - rx,
                    y - ry,
                    2.0 * rx,
                    2.0 * ry
                )
            }
        }
    };
    if look == Look::Source { ring(0.0) + &ring(3.0) } else { ring(0.0) }
}
