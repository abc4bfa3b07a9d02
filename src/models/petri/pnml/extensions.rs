//! What a document can say beyond a plain net. Colours and special arcs are refused, since the net
//! would behave differently without them. Time and unknown elements get a warning.

use super::xml::{Element, children, span, tag, value};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};

/// Elements that say nothing about behaviour.
const COSMETIC_LABELS: &[&str] = &[
    "name",
    "graphics",
    "toolspecific",
    "orientation",
    "arcpath",
    "tagged",
    "rate",
    "infiniteServer",
    "labels",
    "label",
    "token",
    "tokenclass",
    "definition",
    "stateGroup",
    "description",
    "text",
    "offset",
    "position",
    "variables",
];

const HIGH_LEVEL_LABELS: &[&str] =
    &["hlinitialMarking", "hlinscription", "declaration", "condition", "guard"];

/// Words that the type of a high-level net has in it.
const HIGH_LEVEL_TYPES: &[&str] =
    &["highlevel", "high-level", "symmetric", "hlpn", "hlcore", "color", "colour"];

/// What editors call the type of an ordinary arc.
const PLAIN_ARC_TYPES: &[&str] = &["", "normal", "regular", "ordinary", "standard", "default"];

/// The warnings about a document. Each is given once, at the first element that earns it.
#[derive(Default)]
pub struct Warnings(Vec<Diagnostic>);

impl Warnings {
    pub fn add(&mut self, element: Element, message: &str) {
        let has_room = self.0.len() <= MAX_MESSAGES;
        if has_room && self.0.iter().all(|warning| warning.message != message) {
            self.0.push(Diagnostic::new(span(element), message));
        }
    }

    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.0
    }
}

/// An error at `element`, whose sentence starts with `owner` and goes on with `predicate`.
pub fn unsupported(element: Element, owner: Element, predicate: &str) -> Diagnostic {
    let subject = match owner.attribute("id") {
        Some(id) => format!("{} `{id}`", tag(owner)),
        None => format!("this {}", tag(owner)),
    };
    Diagnostic::new(span(element), format!("{subject} {predicate}")).help(
        "mpi-sim models place/transition nets with weighted arcs, and reading this as one would \
         change its behaviour",
    )
}

/// Refuses a net that says that it is a high-level one.
pub fn check_net_type(net: Element) -> Result<(), Diagnostic> {
    let net_type = net.attribute("type").unwrap_or("").to_lowercase();
    if HIGH_LEVEL_TYPES.iter().any(|word| net_type.contains(word)) {
        let predicate = format!("is a high-level (coloured) net, of type {net_type}");
        return Err(unsupported(net, net, &predicate));
    }
    Ok(())
}

/// Judges an element of a page that is no part of a plain net.
pub fn check_unknown_object(
    element: Element,
    page: Element,
    warnings: &mut Warnings,
) -> Result<(), Diagnostic> {
    let name = tag(element);
    if name.to_lowercase().ends_with("arc") || matches!(name, "module" | "instance" | "interface") {
        return Err(unsupported(element, page, &format!("has an element <{name}>")));
    }
    check_unused_label(element, page, warnings)
}

/// Judges the labels of `owner`, but for those whose names `is_used` accepts.
pub fn check_unused_labels(
    owner: Element,
    is_used: impl Fn(&str) -> bool,
    warnings: &mut Warnings,
) -> Result<(), Diagnostic> {
    for label in children(owner) {
        if !is_used(tag(label)) {
            check_unused_label(label, owner, warnings)?;
        }
    }
    Ok(())
}

fn check_unused_label(
    label: Element,
    owner: Element,
    warnings: &mut Warnings,
) -> Result<(), Diagnostic> {
    let name = tag(label);
    if HIGH_LEVEL_LABELS.contains(&name) || (name == "type" && tag(owner) == "place") {
        let predicate = format!("has the high-level (coloured) label <{name}>");
        return Err(unsupported(label, owner, &predicate));
    }

    match name {
        "timed" if value(label) != "true" => {}
        "timed" | "delay" => {
            warnings.add(label, "time is ignored: every enabled transition may fire");
        }
        _ if COSMETIC_LABELS.contains(&name) => {}
        _ => {
            let message = format!("<{name}> in a <{}> is not known, and is ignored", tag(owner));
            warnings.add(label, &message);
        }
    }
    Ok(())
}

/// How surely a word in an arc gives its type.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    /// It is the type of the arc or of one of its labels. Only the plain types pass.
    Declared,
    /// It is a type further down, or the name of an element. It may be about anything, so only
    /// inhibitor and reset arcs are recognised.
    Hinted,
}

/// Whether an attribute or a label with this name gives a type.
pub fn is_type_key(name: &str) -> bool {
    matches!(name.to_lowercase().as_str(), "type" | "arctype" | "kind")
}

/// Refuses an arc that is not an ordinary one. Editors differ in where they say so, so everything
/// in the arc is looked at.
pub fn check_arc_type(arc: Element) -> Result<(), Diagnostic> {
    for element in arc.descendants().filter(Element::is_element) {
        let is_own = element == arc || element.parent() == Some(arc);
        let evidence = if is_own { Evidence::Declared } else { Evidence::Hinted };
        for attribute in element.attributes() {
            if is_type_key(attribute.name()) {
                check_type_word(arc, attribute.value(), evidence)?;
            }
        }

        if is_type_key(tag(element)) {
            check_type_word(arc, &value(element), evidence)?;
        } else if element != arc && value(element) != "false" {
            // A flag, such as <inhibitor/>.
            check_type_word(arc, tag(element), Evidence::Hinted)?;
        }
    }
    Ok(())
}

fn check_type_word(arc: Element, word: &str, evidence: Evidence) -> Result<(), Diagnostic> {
    let lower = word.to_lowercase();
    if lower.contains("inhibit") {
        return Err(unsupported(arc, arc, "is an inhibitor arc"));
    }
    let is_plain = PLAIN_ARC_TYPES.contains(&lower.as_str());
    if lower.contains("reset") || (evidence == Evidence::Declared && !is_plain) {
        return Err(unsupported(arc, arc, &format!("is a {word} arc")));
    }
    Ok(())
}
