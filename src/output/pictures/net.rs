//! A P/T net with its first marking. Place `i` has the id `pi`, and transition `i` has `ti`.

use super::occurrence::entry;
use crate::analysis::net::{NetView, ShownArc};
use crate::base::id::{Interner, ids};
use crate::base::multiplicity::Multiplicity;
use crate::base::text::counted;
use crate::models::petri::{
    self, ArcEnds, ArcKind, PetriNet, PlaceId, Position, Sketch, TransitionId,
};
use crate::output::draw::{Look, NetPicture, Node, NodeId, Point, Shape};

/// How many transitions and arcs are drawn, and how many places besides theirs.
const DRAWN_NODES: usize = 5_000;
const DRAWN_ARCS: usize = 40_000;
/// Up to this many tokens are dots. More are a number. `web/src/text.js` has the same.
const DOTTED_TOKENS: u64 = 3;
/// The space above and to the left of a net that is given positions.
const MARGIN: f32 = 60.0;

/// A picture, and what each of its nodes and edges is.
pub struct Pictured {
    pub picture: NetPicture,
    nodes: Interner<NodeId, petri::Node>,
    arcs: Vec<ArcEnds>,
    pub is_whole: bool,
}

pub fn picture(net: NetView) -> Pictured {
    let mut arc_count = 0;
    let fitting = net.transitions().take(DRAWN_NODES).take_while(|step| {
        arc_count += step.arcs.len();
        arc_count <= DRAWN_ARCS
    });
    let transitions = Vec::from_iter(fitting);
    // Marked places come first, so that a layout starts from them.
    let all = ids::<PlaceId>(0..net.place_count());
    let marked = all.clone().filter(|&place| net.initial(place) != Multiplicity::ZERO);
    let joined = transitions.iter().flat_map(|step| &step.arcs).map(|arc| arc.place);
    let places = marked.take(DRAWN_NODES).chain(joined).chain(all.take(DRAWN_NODES));
    let mut nodes: Interner<NodeId, _> = places.map(petri::Node::Place).collect();
    let place_count = nodes.len();

    let mut picture = NetPicture::default();
    let graph = &mut picture.graph;
    for node in nodes.iter() {
        if let &petri::Node::Place(place) = node {
            graph.add(place_node(net, place));
        }
    }
    let mut arcs = Vec::new();
    for (transition, shown) in ids::<TransitionId>(0..transitions.len()).zip(&transitions) {
        let look = if shown.is_silent { Look::Silent } else { Look::Event };
        graph.add(
            Node::new(format!("t{transition}"), Shape::Square, look, shown.name.title).label(""),
        );
        let own = nodes.intern(petri::Node::Transition(transition));
        for arc in &shown.arcs {
            let place = nodes.intern(petri::Node::Place(arc.place));
            let [from, to] = if arc.kind == ArcKind::Output { [own, place] } else { [place, own] };
            graph.link(from, to, look_of(arc.kind), &weight(arc));
            arcs.push(ArcEnds { place: arc.place, transition, kind: arc.kind });
        }
    }

    let is_whole = transitions.len() == net.transition_count() && place_count == net.place_count();
    if !is_whole {
        let drawn = [counted(transitions.len(), "transition"), counted(place_count, "place")];
        graph.heading.cautions.push(format!("Only {} are drawn.", drawn.join(" and ")));
    }
    graph.heading.legend = vec![
        entry(Shape::Square, Look::Silent, "silent transition"),
        entry(Shape::Box, Look::Read, "read arc"),
        entry(Shape::Box, Look::Inhibitor, "inhibitor arc"),
        entry(Shape::Box, Look::Reset, "reset arc"),
    ];
    graph.trim_legend();

    let mut pictured = Pictured { picture, nodes, arcs, is_whole };
    match net {
        NetView::Plain(net) => pictured.follow(&net.sketch, net.sink.is_some()),
        NetView::Molecules(_) => pictured.follow(&Sketch::default(), false),
    }
    pictured
}

impl Pictured {
    fn follow(&mut self, sketch: &Sketch, is_workflow: bool) {
        let point = |&Position { x, y }: &Position| Point { x: x as f32, y: y as f32 };
        let position = |node| sketch.positions.get(node).map(point);
        let bends = |ends| sketch.bends.get(ends).into_iter().flatten().map(point).collect();
        self.picture.positions = self.nodes.iter().map(position).collect();
        self.picture.bends = self.arcs.iter().map(bends).collect();
        self.picture.is_workflow = is_workflow;
    }
}

/// The net's own drawing, with positions for the nodes that have none. A net that is too large to
/// be drawn whole gains none.
pub fn full_sketch(net: &PetriNet) -> Sketch {
    if net.places.len().max(net.transitions.len()) > DRAWN_NODES {
        return net.sketch.clone();
    }
    let Pictured { picture, nodes, arcs, is_whole } = picture(NetView::Plain(net));
    if !is_whole {
        return net.sketch.clone();
    }

    let arrangement = picture.arrange(None);
    let points = arrangement.centres.iter().chain(arrangement.bends.iter().flatten());
    let corner = points.copied().reduce(Point::min).unwrap_or_default();
    let position = |&point: &Point| {
        let Point { x, y } = match arrangement.given_scale {
            Some(scale) => point * (1.0 / scale),
            None => point - corner + Point { x: MARGIN, y: MARGIN },
        };
        Position { x: x.round().into(), y: y.round().into() }
    };

    let is_given = arrangement.given_scale.is_some();
    let mut sketch = if is_given { net.sketch.clone() } else { Sketch::default() };
    for (&node, centre) in nodes.iter().zip(&arrangement.centres) {
        sketch.positions.entry(node).or_insert_with(|| position(centre));
    }
    for (ends, bends) in arcs.into_iter().zip(&arrangement.bends).filter(|_| !is_given) {
        sketch.bends.insert(ends, bends.iter().map(position).collect());
    }
    sketch
}

fn place_node(net: NetView, place: PlaceId) -> Node {
    let initial = net.initial(place);
    let tokens = match initial.finite() {
        Some(count @ ..=DOTTED_TOKENS) => "●".repeat(count as usize),
        Some(_) | None => initial.to_string(),
    };
    Node::new(format!("p{place}"), Shape::Circle, Look::Plain, net.place(place).title)
        .label(&tokens)
}

fn look_of(kind: ArcKind) -> Look {
    match kind {
        ArcKind::Input | ArcKind::Output => Look::Plain,
        ArcKind::Read => Look::Read,
        ArcKind::Inhibitor => Look::Inhibitor,
        ArcKind::Reset => Look::Reset,
    }
}

fn weight(arc: &ShownArc) -> String {
    if arc.weight == Multiplicity::ONE { String::new() } else { arc.weight.to_string() }
}
