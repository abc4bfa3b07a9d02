//! A picture that has been laid out: all that the writers of SVG and TikZ need to know.

use super::graph::{Graph, Node};
use super::layout::{Flow, Frame, Layout, Point, lay_out};
use super::look::{Look, Shape, Tint};

/// The width of the ring that ends an inhibitor arc, and the length of an arrowhead.
const RING_WIDTH: f32 = 9.0;
const HEAD_LENGTH: f32 = 6.5;

/// An edge, or any other line.
#[derive(Clone, Debug)]
pub struct Line {
    pub look: Look,
    /// A colour in place of that of the look.
    pub tint: Option<Tint>,
    /// A chain of cubic curves: the start, then three points for each curve.
    pub points: Vec<Point>,
    pub has_arrow: bool,
    /// Whether it was too long to be led round the nodes in its way.
    pub is_far: bool,
    /// The ids of the nodes that it belongs to. They are empty if it belongs to none.
    pub ends: [String; 2],
    /// Its own id and tooltip, or empty.
    pub id: String,
    pub tooltip: String,
}

impl Line {
    pub fn new(look: Look, points: Vec<Point>) -> Line {
        Line {
            look,
            tint: None,
            points,
            has_arrow: false,
            is_far: false,
            ends: Default::default(),
            id: String::new(),
            tooltip: String::new(),
        }
    }

    pub fn straight(look: Look, from: Point, to: Point) -> Line {
        // The controls stand apart from the ends, or an arrowhead would have no direction.
        let middle = from.midpoint(to);
        Line::new(look, vec![from, middle, middle, to])
    }

    /// The same line as a part of what this id stands for.
    pub fn belonging_to(self, id: &str) -> Line {
        Line { ends: [id.into(), id.into()], ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextStyle {
    /// These two start at their point, which is on the baseline.
    Title,
    Note,
    /// The label of an edge. It is centred on its point, and hides what is behind it.
    Tag,
    /// The name beside a node. It is centred too.
    Name,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub style: TextStyle,
    pub text: String,
    pub at: Point,
    /// For the label of an edge: the id of that, and of its ends.
    pub owner: Option<[String; 3]>,
}

/// A node in its place. One with no id is a sample in a legend.
#[derive(Clone, Debug)]
pub struct Placed {
    pub node: Node,
    pub frame: Frame,
}

/// Each field is painted over those before it.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// Everything lies between the origin and this point.
    pub size: Point,
    pub shades: Vec<Frame>,
    pub lines: Vec<Line>,
    pub texts: Vec<Text>,
    pub nodes: Vec<Placed>,
}

impl Scene {
    pub fn of_graph(graph: &Graph, flow: Flow) -> Scene {
        Scene::of_layout(graph, lay_out(graph, flow))
    }

    /// Edge `i` has the id `ti` if it has a label, since other edges may join the same nodes.
    pub fn of_layout(graph: &Graph, layout: Layout) -> Scene {
        let mut scene = Scene { size: layout.size, ..Scene::default() };
        for (number, (edge, route)) in graph.edges.iter().zip(layout.routes).enumerate() {
            let mut line = Line {
                has_arrow: edge.look.has_arrow(),
                is_far: route.is_far,
                ends: [edge.from, edge.to].map(|node| graph.nodes[node].id.clone()),
                ..Line::new(edge.look, route.points)
            };
            if !edge.label.is_empty() {
                line.id = format!("t{number}");
                let [from, to] = line.ends.clone();
                scene.texts.push(Text {
                    style: TextStyle::Tag,
                    text: edge.label.clone(),
                    at: route.label,
                    owner: Some([line.id.clone(), from, to]),
                });
            }
            scene.lines.push(line);
        }
        for (node, frame) in graph.nodes.iter().zip(layout.frames) {
            scene.nodes.push(Placed { node: node.clone(), frame });
        }
        scene
    }

    /// Adds an arc of a Petri net. That of an inhibitor ends in a ring, and that of a reset in two
    /// arrowheads. Its last curve must be straight.
    pub fn add_arc(&mut self, mut line: Line) {
        let last = line.points.len() - 1;
        let [before, tip] = [line.points[last - 3], line.points[last]];
        line.has_arrow = line.look.has_arrow();
        if line.look == Look::Inhibitor {
            let centre = tip.towards(before, RING_WIDTH / 2.0);
            let frame = Frame { centre, size: Point { x: RING_WIDTH, y: RING_WIDTH } };
            let node = Node::new(String::new(), Shape::Dot, Look::Inhibitor, "");
            self.nodes.push(Placed { node, frame });
        } else if line.look == Look::Reset {
            let [from, to] = [2.0, 1.0].map(|heads| tip.towards(before, heads * HEAD_LENGTH));
            self.lines
                .push(Line { points: Line::straight(line.look, from, to).points, ..line.clone() });
        }
        self.lines.push(line);
    }

    pub fn add_text(&mut self, style: TextStyle, text: &str, at: Point) {
        self.texts.push(Text { style, text: text.into(), at, owner: None });
    }

    /// Adds another scene with its origin at `corner`, and grows to hold it.
    pub fn add(&mut self, mut other: Scene, corner: Point) {
        other.move_points(|point| point + corner);
        self.size = self.size.max(other.size + corner);
        self.shades.append(&mut other.shades);
        self.lines.append(&mut other.lines);
        self.texts.append(&mut other.texts);
        self.nodes.append(&mut other.nodes);
    }

    /// Makes a scene that was laid out downwards, with its sizes turned, run as `flow` says.
    pub fn turn(&mut self, flow: Flow) {
        self.move_points(|point| flow.turn(point));
        self.size = flow.turn(self.size);
        for frame in self.frames() {
            frame.size = flow.turn(frame.size);
        }
    }

    fn frames(&mut self) -> impl Iterator<Item = &mut Frame> {
        self.shades.iter_mut().chain(self.nodes.iter_mut().map(|placed| &mut placed.frame))
    }

    pub(super) fn move_points(&mut self, moved: impl Fn(Point) -> Point) {
        for frame in self.frames() {
            frame.centre = moved(frame.centre);
        }
        for point in self.lines.iter_mut().flat_map(|line| &mut line.points) {
            *point = moved(*point);
        }
        for text in &mut self.texts {
            text.at = moved(text.at);
        }
    }
}
