//! A whole SVG file.

use super::elements::each_element;
use super::style::{definitions, style};
use crate::output::draw::layout::Point;
use crate::output::draw::scene::Scene;
use std::fmt::Write;

pub fn write(scene: &Scene) -> String {
    let Point { x: width, y: height } = scene.size;
    let mut out = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" "#);
    let _ = writeln!(out, r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#);
    let _ = writeln!(out, "<style>\n{}</style>\n{}", style(), definitions());
    let _ = writeln!(out, r#"<rect class="paper" width="100%" height="100%"/>"#);
    each_element(scene, |element| out += element.markup);
    out + "</svg>\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::draw::graph::{Graph, Node};
    use crate::output::draw::layout::Flow;
    use crate::output::draw::look::{Look, Shape};

    #[test]
    fn a_document_is_well_formed() {
        let mut graph = Graph::default();
        let node = graph.add(Node::new("e0".into(), Shape::Box, Look::Event, "a<b>"));
        graph.link(node, node, Look::Plain, "c & d");

        let markup = write(&Scene::of_graph(&graph, Flow::Down));
        let document = roxmltree::Document::parse(&markup).unwrap();
        let elements = document.descendants().filter(|element| element.has_tag_name("text"));
        let texts: Vec<&str> = elements.filter_map(|element| element.text()).collect();
        assert_eq!(texts, ["c & d", "a<b>"]);
    }
}
