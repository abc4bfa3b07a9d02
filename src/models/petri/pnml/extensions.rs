//! What a document can say beyond a plain net. Colours are refused, since the net
//! would behave differently without them. Time and unknown elements get a warning.

use super::xml::{Element, children, children_named, span, tag, value};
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

pub const HIGH_LEVEL_LABELS: &[&str] =
    &["hlinitialMarking", "hlinscription", "declaration", "condition", "guard"];

/// Words that the type of a high-level net has in it.
const HIGH_LEVEL_TYPES: &[&str] =
    &["highlevel", "high-level", "symmetric", "hlpn", "hlcore", "color", "colour"];

pub const TIME_IS_IGNORED: &str = "time is ignored: every enabled transition may fire";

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
            warnings.add(label, TIME_IS_IGNORED);
        }
        _ if COSMETIC_LABELS.contains(&name) => {}
        _ => {
            let message = format!("<{name}> in a <{}> is not known, and is ignored", tag(owner));
            warnings.add(label, &message);
        }
    }
    Ok(())
}

/// The value of a transition's `<property>` with this key, as StochasticPetriNet writes them.
pub fn tool_property(transition: Element, key: &str) -> Option<String> {
    let tools = children_named(transition, "toolspecific");
    let mut properties = tools.flat_map(|tool| children_named(tool, "property"));
    properties.find(|property| property.attribute("key") == Some(key)).map(value)
}

/// Whether ProM, pm4py or their kin have marked a transition as silent.
pub fn is_silent(transition: Element) -> bool {
    let mut tools = children_named(transition, "toolspecific");
    tools.any(|tool| tool.attribute("activity").is_some_and(|name| name.ends_with("$invisible$")))
        || tool_property(transition, "invisible").is_some_and(|value| value == "true")
        || transition.attribute("invisible") == Some("true")
}

/// Warns of the guard that a Petri net with data gives a transition.
pub fn check_guard(transition: Element, warnings: &mut Warnings) {
    if transition.attribute("guard").is_some_and(|guard| !matches!(guard.trim(), "" | "true")) {
        warnings.add(transition, "a `guard` is ignored: every enabled transition may fire");
    }
}
