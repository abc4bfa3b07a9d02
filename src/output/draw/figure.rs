//! A whole figure: panels side by side, each a drawing under its title, notes and legend.

use super::chart::{self, Chart};
use super::graph::{Graph, Node};
use super::heading::{Heading, LegendEntry};
use super::layout::{Flow, Frame, Point, node_size, shelve, text_width};
use super::look::{Look, Shape, Tint};
use super::petri::NetPicture;
use super::scene::{Line, Placed, Scene, TextStyle};
use crate::base::text::printable;

/// The space around the figure, between its panels, and between a heading and what it is above.
const MARGIN: f32 = 20.0;
const PANEL_GAP: f32 = 48.0;
const HEADING_GAP: f32 = 20.0;

/// How far each kind of line has its baseline below that of the one before.
const TITLE_HEIGHT: f32 = 14.0;
const NOTE_HEIGHT: f32 = 18.0;
const LEGEND_HEIGHT: f32 = 21.0;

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

#[derive(Clone, Debug, Default)]
pub enum Title {
    #[default]
    Usual,
    Given(String),
    /// No title, and no notes under it.
    None,
}

#[derive(Clone, Debug, Default)]
pub struct FigureOptions {
    pub title: Title,
    pub omits_legend: bool,
    /// `None` for that which suits the picture.
    pub flow: Option<Flow>,
}

#[derive(Clone, Debug)]
pub enum Panel {
    Graph(Graph),
    Lanes(Chart),
    Net(NetPicture),
}

impl From<Graph> for Panel {
    fn from(mut graph: Graph) -> Panel {
        graph.trim_legend();
        Panel::Graph(graph)
    }
}

impl Panel {
    pub fn heading(&self) -> &Heading {
        match self {
            Panel::Graph(graph) | Panel::Net(NetPicture { graph, .. }) => &graph.heading,
            Panel::Lanes(chart) => &chart.heading,
        }
    }

    pub fn heading_mut(&mut self) -> &mut Heading {
        match self {
            Panel::Graph(graph) | Panel::Net(NetPicture { graph, .. }) => &mut graph.heading,
            Panel::Lanes(chart) => &mut chart.heading,
        }
    }

    /// The drawing, with no heading.
    pub fn scene(&self, flow: Option<Flow>) -> Scene {
        match self {
            Panel::Graph(graph) => Scene::of_graph(graph, flow.unwrap_or_default()),
            Panel::Lanes(chart) => chart::lay_out(chart, flow.unwrap_or_default()).whole(),
            Panel::Net(net) => net.scene(flow),
        }
    }
}

impl FigureOptions {
    /// Changes the headings as the options say. Several panels keep their own titles, and a given
    /// one is returned, to stand above them all.
    pub fn retitle(&self, panels: &mut [Panel]) -> Option<String> {
        for heading in panels.iter_mut().map(Panel::heading_mut) {
            if self.omits_legend {
                heading.legend.clear();
                heading.tints.clear();
            }
            if matches!(self.title, Title::None) {
                heading.title.clear();
                heading.notes.clear();
            }
        }

        let Title::Given(title) = &self.title else { return None };
        let title = printable(title).into_owned();
        let [only] = panels else { return Some(title) };
        only.heading_mut().title = title;
        None
    }
}

pub fn compose(mut panels: Vec<Panel>, options: &FigureOptions) -> Scene {
    let title = options.retitle(&mut panels).unwrap_or_default();
    let scenes: Vec<Scene> =
        panels.iter().map(|panel| headed(panel.heading(), panel.scene(options.flow))).collect();
    let sizes: Vec<Point> = scenes.iter().map(|scene| scene.size).collect();

    let mut body = Scene::default();
    for (scene, corner) in scenes.into_iter().zip(shelve(&sizes, PANEL_GAP).corners) {
        body.add(scene, corner);
    }

    let margin = Point { x: MARGIN, y: MARGIN };
    let mut figure = Scene::default();
    figure.add(headed(&Heading::new(title, Vec::new()), body), margin);
    figure.size += margin;
    figure.size = Point { x: figure.size.x.ceil(), y: figure.size.y.ceil() };
    figure
}

/// A drawing, centred under its heading.
fn headed(heading: &Heading, body: Scene) -> Scene {
    let mut scene = Scene { size: Point { x: body.size.x, y: 0.0 }, ..Scene::default() };
    if !heading.title.is_empty() {
        add_line(&mut scene, TextStyle::Title, &heading.title);
    }
    for line in heading.lines() {
        add_line(&mut scene, TextStyle::Note, line);
    }
    add_legend(&mut scene, heading);

    let top = if scene.texts.is_empty() { 0.0 } else { scene.size.y + HEADING_GAP };
    let left = ((scene.size.x - body.size.x) / 2.0).round();
    scene.add(body, Point { x: left, y: top });
    scene
}

fn add_line(scene: &mut Scene, style: TextStyle, text: &str) {
    let is_title = style == TextStyle::Title;
    scene.size.y += if is_title { TITLE_HEIGHT } else { NOTE_HEIGHT };
    let scale = if is_title { TITLE_SCALE } else { NOTE_SCALE };
    scene.size.x = scene.size.x.max(text_width(text) * scale);
    scene.add_text(style, text, Point { x: 0.0, y: scene.size.y });
}

fn add_legend(scene: &mut Scene, heading: &Heading) {
    let of_tint = |tint: Tint| Node { tint: Some(tint), ..sample(Shape::Oval, Look::Plain) };
    let tints = heading.tints.iter().map(|(tint, name)| (of_tint(*tint), name.as_str()));
    let entry = |&LegendEntry { shape, look, meaning }| (sample(shape, look), meaning);

    // The first entry starts a row, as if the one before were full.
    let mut x = f32::MAX;
    for (node, meaning) in tints.chain(heading.legend.iter().map(entry)) {
        let length = ENTRY_PADDING + text_width(meaning) * LEGEND_SCALE;
        if x + length > scene.size.x.max(MIN_LEGEND_WIDTH) {
            x = 0.0;
            scene.size.y += LEGEND_HEIGHT;
        }
        add_sample(scene, node, Point { x, y: scene.size.y - SAMPLE_RISE });
        scene.add_text(TextStyle::Note, meaning, Point { x: x + MEANING_INDENT, y: scene.size.y });
        x += length;
        scene.size.x = scene.size.x.max(x);
    }
}

fn sample(shape: Shape, look: Look) -> Node {
    Node::new(String::new(), shape, look, "")
}

fn add_sample(scene: &mut Scene, node: Node, left: Point) {
    let right = left + Point { x: SAMPLE_SIZE.x, y: 0.0 };
    if matches!(node.look, Look::Inhibitor | Look::Reset | Look::Before) {
        scene.add_arc(Line::straight(node.look, left, right));
    } else if node.look.is_line() {
        scene.lines.push(Line::straight(node.look, left, right));
    } else {
        let size = match node.shape {
            Shape::Circle | Shape::Square => {
                node_size(&node) * (SAMPLE_SIZE.y / node_size(&node).y)
            }
            _ => SAMPLE_SIZE,
        };
        let frame = Frame { centre: left.midpoint(right), size };
        scene.nodes.push(Placed { node, frame });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn panel(title: &str) -> Panel {
        let heading = Heading::new(title.into(), vec!["figures".into()]);
        let mut graph = Graph { heading, ..Graph::default() };
        graph.heading.cautions.push("a part".into());
        for (look, meaning) in [(Look::Event, "an event"), (Look::Cutoff, "a cut-off")] {
            graph.heading.legend.push(LegendEntry { shape: Shape::Box, look, meaning });
        }
        graph.add(Node::new("e0".into(), Shape::Box, Look::Event, "a"));
        graph.into()
    }

    fn texts(panels: Vec<Panel>, title: Title, omits_legend: bool) -> Vec<String> {
        let options = FigureOptions { title, omits_legend, flow: None };
        compose(panels, &options).texts.into_iter().map(|text| text.text).collect()
    }

    #[test]
    fn only_the_looks_that_occur_are_explained() {
        let texts = texts(vec![panel("A")], Title::Usual, false);
        assert_eq!(texts, ["A", "figures", "a part", "an event"]);
    }

    #[test]
    fn a_bare_figure_still_says_what_it_leaves_out() {
        assert_eq!(texts(vec![panel("A")], Title::None, true), ["a part"]);
    }

    #[test]
    fn a_given_title_replaces_one_and_stands_above_several() {
        let given = || Title::Given("T".into());
        assert_eq!(texts(vec![panel("A")], given(), true), ["T", "figures", "a part"]);
        let both = texts(vec![panel("A"), panel("B")], given(), true);
        assert_eq!(both, ["T", "A", "figures", "a part", "B", "figures", "a part"]);
    }
}
