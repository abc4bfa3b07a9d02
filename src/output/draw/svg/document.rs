//! A whole SVG file: panels side by side, each a drawing under its title, notes and legend.

use super::drawing::{Fragment, drawing, write_outline};
use super::style::{DEFINITIONS, style};
use crate::base::text::escape_xml;
use crate::output::draw::graph::Graph;
use crate::output::draw::layout::{Frame, Point, shelve, text_width};
use crate::output::draw::look::{Look, Shape};
use std::fmt::Write;

/// The space around the picture, and between its panels.
const MARGIN: f32 = 20.0;
const PANEL_GAP: f32 = 48.0;

/// The height of the title, and of each line of notes, of the legend, and of the space below them.
const TITLE_HEIGHT: f32 = 14.0;
const LINE_HEIGHT: f32 = 18.0;
/// What a row of the legend, and the space above the drawing, add to a line.
const LEGEND_LEADING: f32 = 3.0;
const DRAWING_LEADING: f32 = 4.0;

/// Headings are in a proportional font. These estimate their widths from the monospaced one.
const TITLE_SCALE: f32 = 1.25;
const NOTE_SCALE: f32 = 0.95;
const LEGEND_SCALE: f32 = 0.92;

/// A legend wraps at the width of its panel, or at this if the panel is narrower.
const MIN_LEGEND_WIDTH: f32 = 420.0;
/// The sample of a look, and how far above the baseline its middle is.
const SAMPLE_SIZE: Point = Point { x: 22.0, y: 13.0 };
const SAMPLE_RISE: f32 = 4.0;
/// Where in an entry of the legend its text starts, and how wide the entry is besides that text.
const MEANING_INDENT: f32 = 28.0;
const ENTRY_PADDING: f32 = 44.0;

/// One or more graphs side by side, as a document.
pub fn write(graphs: &[Graph]) -> String {
    let panels: Vec<Fragment> = graphs.iter().map(panel).collect();
    let sizes: Vec<Point> = panels.iter().map(|panel| panel.size).collect();
    let shelved = shelve(&sizes, PANEL_GAP);
    let width = (shelved.size.x + 2.0 * MARGIN).ceil();
    let height = (shelved.size.y + 2.0 * MARGIN).ceil();

    let mut out = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" "#);
    let _ = writeln!(out, r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#);
    let _ = writeln!(out, "<style>\n{}</style>\n{DEFINITIONS}", style());
    let _ = writeln!(out, r#"<rect class="paper" width="100%" height="100%"/>"#);

    for (panel, corner) in panels.iter().zip(shelved.corners) {
        let left = corner.x + MARGIN;
        let top = corner.y + MARGIN;
        let _ = writeln!(out, r#"<g transform="translate({left:.0} {top:.0})">"#);
        let _ = writeln!(out, "{}</g>", panel.markup);
    }
    out + "</svg>\n"
}

/// A graph, centred under its heading.
fn panel(graph: &Graph) -> Fragment {
    let body = drawing(graph);
    let Fragment { mut markup, size } = heading(graph, body.size.x);

    let left = (size.x - body.size.x) / 2.0;
    let top = size.y + (LINE_HEIGHT + DRAWING_LEADING);
    let _ = writeln!(markup, r#"<g transform="translate({left:.0} {top})">"#);
    let _ = writeln!(markup, "{}</g>", body.markup);
    Fragment { markup, size: Point { x: size.x, y: top + body.size.y } }
}

/// The title, notes and legend. They take at least `min_width`.
fn heading(graph: &Graph, min_width: f32) -> Fragment {
    let mut markup = String::from(r#"<g class="heading">"#);
    let _ = writeln!(markup, r#"<text class="title" y="12">{}</text>"#, escape_xml(&graph.title));
    let mut width = min_width.max(text_width(&graph.title) * TITLE_SCALE);
    let mut y = TITLE_HEIGHT;

    for note in &graph.notes {
        y += LINE_HEIGHT;
        width = width.max(text_width(note) * NOTE_SCALE);
        let _ = writeln!(markup, r#"<text y="{y}">{}</text>"#, escape_xml(note));
    }

    // The first entry starts a row, as if the one before were full.
    let mut x = f32::MAX;
    for entry in samples(graph) {
        let length = ENTRY_PADDING + text_width(entry.meaning) * LEGEND_SCALE;
        if x + length > width.max(MIN_LEGEND_WIDTH) {
            x = 0.0;
            y = y + LINE_HEIGHT + LEGEND_LEADING;
        }
        write_legend_entry(&mut markup, &entry, Point { x, y });
        x += length;
        width = width.max(x);
    }

    markup.push_str("</g>\n");
    Fragment { markup, size: Point { x: width, y } }
}

/// An entry of the legend, for a tint or a look.
struct Sample<'a> {
    classes: String,
    shape: Shape,
    look: Look,
    meaning: &'a str,
}

fn samples(graph: &Graph) -> Vec<Sample<'_>> {
    let mut samples = Vec::new();
    for (tint, meaning) in &graph.tints {
        let classes = format!("{} {}", Look::Plain.class(), tint.class());
        samples.push(Sample { classes, shape: Shape::Oval, look: Look::Plain, meaning });
    }
    for entry in graph.legend.iter().filter(|entry| graph.has(entry.look)) {
        let classes = entry.look.class().into();
        samples.push(Sample {
            classes,
            shape: entry.shape,
            look: entry.look,
            meaning: entry.meaning,
        });
    }
    samples
}

/// A sample and its meaning, whose baseline starts at the given point.
fn write_legend_entry(out: &mut String, entry: &Sample, Point { x, y }: Point) {
    let class = &entry.classes;
    let _ = write!(out, r#"<g class="{class}">"#);

    let centre = Point { x: x + SAMPLE_SIZE.x / 2.0, y: y - SAMPLE_RISE };
    if entry.look.is_aside() {
        let length = SAMPLE_SIZE.x;
        let _ = write!(out, r#"<path class="edge {class}" d="M{x:.0} {}h{length}"/>"#, centre.y);
    } else {
        write_outline(out, entry.shape, entry.look, Frame { centre, size: SAMPLE_SIZE });
    }

    let left = x + MEANING_INDENT;
    let _ =
        writeln!(out, r#"<text x="{left:.0}" y="{y}">{}</text></g>"#, escape_xml(entry.meaning));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::draw::graph::LegendEntry;
    use crate::output::draw::graph::Node;
    use crate::output::draw::look::{Look, Shape};

    #[test]
    fn a_document_is_well_formed_and_explains_only_the_looks_that_occur() {
        let mut graph = Graph { title: "<title>".into(), ..Graph::default() };
        for (look, meaning) in [(Look::Event, "an event"), (Look::Cutoff, "a cut-off")] {
            graph.legend.push(LegendEntry { shape: Shape::Box, look, meaning });
        }
        let node = graph.add(Node::new("e0".into(), Shape::Box, Look::Event, "a<b>"));
        graph.link(node, node, Look::Plain, "c & d");

        let markup = write(&[graph]);
        let document = roxmltree::Document::parse(&markup).unwrap();
        let elements = document.descendants().filter(|element| element.has_tag_name("text"));
        let texts: Vec<&str> = elements.filter_map(|element| element.text()).collect();
        assert_eq!(texts, ["<title>", "an event", "c & d", "a<b>"]);
    }
}
