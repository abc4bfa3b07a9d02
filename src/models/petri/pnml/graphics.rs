//! Positions and bends. What cannot be read is left out, since it changes no behaviour.

use super::xml::{Element, children_named};
use crate::models::petri::net::Position;

/// PIPE, TAPAAL and WoPeD give a node by its top left corner, and a bend where it is. So a bend is
/// moved by half the size of their nodes.
const PIPE_HALF_SIZE: f64 = 14.0;
const WOPED_HALF_SIZE: f64 = 20.0;

fn point(element: Element, [x, y]: [&str; 2]) -> Option<Position> {
    Position::parse(element.attribute(x)?, element.attribute(y)?)
}

fn positions(owner: Element<'_>) -> impl Iterator<Item = Position> {
    let graphics = children_named(owner, "graphics");
    let all = graphics.flat_map(|graphics| children_named(graphics, "position"));
    all.filter_map(|position| point(position, ["x", "y"]))
}

pub fn position(node: Element) -> Option<Position> {
    positions(node).next().or_else(|| point(node, ["positionX", "positionY"]))
}

/// From the arc's source to its target.
pub fn bends(arc: Element) -> Vec<Position> {
    // A path has its two ends as well.
    let path = children_named(arc, "arcpath");
    let path: Vec<Position> = path
        .filter_map(|part| point(part, ["x", "y"]).or_else(|| point(part, ["xCoord", "yCoord"])))
        .collect();
    let mut tools = children_named(arc, "toolspecific");
    let (bends, shift) = if let [_, inner @ .., _] = &path[..] {
        (inner.to_vec(), PIPE_HALF_SIZE)
    } else if tools.any(|tool| tool.attribute("tool") == Some("WoPeD")) {
        (positions(arc).collect(), WOPED_HALF_SIZE)
    } else {
        (positions(arc).collect(), 0.0)
    };
    bends.into_iter().map(|bend| Position { x: bend.x - shift, y: bend.y - shift }).collect()
}
