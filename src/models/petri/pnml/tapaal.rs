//! TAPAAL's dialect. It calls every input arc timed, and gives it an interval of ages. Where all
//! are `[0,inf)` the net is a plain one. Its components are joined by the places and transitions
//! that the file lists as shared.

use super::extensions::{TIME_IS_IGNORED, Warnings, unsupported};
use super::xml::{Element, children, children_named, label, span, tag};
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::net::Node;
use crate::models::petri::reading::parse_count;
use rustc_hash::FxHashMap;

/// The tags of arcs in the files that its engines read.
pub const ARC_TAGS: [&str; 3] = ["inputArc", "outputArc", "inhibitorArc"];

/// The active components, if the document is one of TAPAAL's and has any.
pub fn components(root: Element<'_>) -> Option<Vec<Element<'_>>> {
    let nets = || children_named(root, "net");
    let active: Vec<Element> =
        nets().filter(|net| net.attribute("active") == Some("true")).collect();
    let is_tapaal = nets().all(|net| net.has_attribute("active"));
    (is_tapaal && !active.is_empty()).then_some(active)
}

/// What a document says outside its nets.
#[derive(Default)]
pub struct Globals<'a> {
    /// By the tag and the name of each shared node: the node, once it has been met.
    shared: FxHashMap<(&'a str, &'a str), Option<Node>>,
    constants: FxHashMap<&'a str, &'a str>,
    /// Then its high-level labels only say that all tokens are alike.
    pub is_uncoloured: bool,
}

impl<'a> Globals<'a> {
    pub fn new(root: Element<'a>) -> Self {
        let mut globals = Globals::default();
        for element in children(root) {
            match (tag(element), element.attribute("name"), element.attribute("value")) {
                ("shared-place", Some(name), _) => {
                    globals.shared.insert(("place", name), None);
                }
                ("shared-transition", Some(name), _) => {
                    globals.shared.insert(("transition", name), None);
                }
                ("constant", Some(name), Some(value)) => {
                    globals.constants.insert(name, value);
                }
                ("feature", ..) => {
                    globals.is_uncoloured = element.attribute("isColored") == Some("false");
                }
                _ => {}
            }
        }
        globals
    }

    /// Where the node of a shared place or transition is kept.
    pub fn shared(&mut self, node: Element<'a>) -> Option<&mut Option<Node>> {
        let kind = if tag(node) == "place" { "place" } else { "transition" };
        self.shared.get_mut(&(kind, node.attribute("name").or(node.attribute("id"))?))
    }

    /// The weight of an arc, if it is written in TAPAAL's way.
    pub fn weight(&self, arc: Element) -> Result<Option<u64>, Diagnostic> {
        let inscription = arc.attribute("inscription").map(String::from);
        let is_attribute = inscription.is_some();
        let inscription = inscription.or_else(|| label(arc, "inscription")).unwrap_or_default();
        let is_interval = inscription.trim_start().starts_with(['[', '(']);
        if is_interval && !allows_any_age(&inscription) {
            return Err(unsupported(arc, arc, &format!("has the time interval {inscription}")));
        }

        match arc.attribute("weight") {
            // The inscription of an output arc is always 1.
            Some(weight) if is_interval || (is_attribute && inscription == "1") => {
                let weight = self.constants.get(weight).copied().unwrap_or(weight);
                parse_count(weight, span(arc)).map(Some)
            }
            _ => Ok(is_interval.then_some(1)),
        }
    }
}

/// A transport arc has the number of its pair after the interval.
fn allows_any_age(inscription: &str) -> bool {
    let interval = inscription.split(':').next().unwrap_or("");
    interval.split_whitespace().collect::<String>() == "[0,inf)"
}

/// An invariant or an urgent transition only stops time from passing. No arc waits for that.
pub fn check_urgency(node: Element, warnings: &mut Warnings) {
    let has_invariant = node.attribute("invariant").is_some_and(|bound| !bound.contains("inf"));
    if has_invariant || node.attribute("urgent") == Some("true") {
        warnings.add(node, TIME_IS_IGNORED);
    }
}
