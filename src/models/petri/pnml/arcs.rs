//! Whether an arc reads, inhibits or resets. Editors differ in where they say so, so everything in
//! the arc is looked at.

use super::extensions::unsupported;
use super::xml::{Element, tag, value};
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::net::ArcKind;
use crate::models::petri::reading::Edition;

/// What editors call the type of an ordinary arc. TAPAAL's `timed` and `transport` arcs are
/// ordinary ones if they allow any age.
const PLAIN_TYPES: &[&str] =
    &["", "normal", "regular", "ordinary", "standard", "default", "timed", "transport"];

/// How surely a word in an arc gives its type.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    /// It is the type of the arc or of one of its labels, and so must be known.
    Declared,
    /// It is a type further down, which may be that of anything.
    Hinted,
    /// It is the name of an element or of an attribute. `test` and `read` are too common as such.
    Flag,
}

/// Whether an attribute or a label with this name gives a type.
pub fn is_type_key(name: &str) -> bool {
    matches!(name.to_lowercase().as_str(), "type" | "arctype" | "kind")
}

/// Whether a label of this name may say what kind an arc is.
pub fn is_kind_label(name: &str) -> bool {
    is_type_key(name) || test_named(name).is_some_and(|kind| kind != ArcKind::Read)
}

/// The kind of test that an arc is. `None` for an ordinary arc.
pub fn test_of(arc: Element, edition: Edition) -> Result<Option<ArcKind>, Diagnostic> {
    let mut found = None;
    for (word, evidence) in words_in(arc, edition) {
        let kind = match (test_named(&word), evidence) {
            (Some(ArcKind::Read), Evidence::Flag) => continue,
            (Some(ArcKind::Read), Evidence::Hinted) if edition == Edition::First => continue,
            (Some(kind), _) => kind,
            (None, Evidence::Declared) if PLAIN_TYPES.contains(&&*word.to_lowercase()) => continue,
            (None, Evidence::Declared) => {
                return Err(unsupported(arc, arc, &format!("is a {word} arc")));
            }
            (None, _) if word.to_lowercase().contains("inhibit") => {
                let predicate = format!("has `{word}`, which may make it an inhibitor arc");
                return Err(unsupported(arc, arc, &predicate));
            }
            (None, _) => continue,
        };
        if found.replace(kind).is_some_and(|earlier| earlier != kind) {
            return Err(unsupported(arc, arc, "is said to be of two kinds"));
        }
    }
    Ok(found)
}

fn words_in(arc: Element, edition: Edition) -> Vec<(String, Evidence)> {
    let mut words = Vec::new();
    for element in arc.descendants().filter(Element::is_element) {
        let is_own = element == arc || element.parent() == Some(arc);
        let evidence = if is_own { Evidence::Declared } else { Evidence::Hinted };
        for attribute in element.attributes() {
            if is_type_key(attribute.name()) {
                words.push((attribute.value().to_owned(), evidence));
            } else if attribute.value() == "true"
                && edition == Edition::Current
                && test_named(attribute.name()).is_some()
            {
                words.push((attribute.name().to_owned(), Evidence::Flag));
            }
        }

        let name = tag(element);
        if is_type_key(name) {
            words.push((value(element), evidence));
        } else if !is_common(name) && !matches!(&*value(element), "false" | "0") {
            words.push((name.to_owned(), Evidence::Flag));
        }
    }
    words
}

/// Most elements of most arcs have these names, and need no closer look.
fn is_common(name: &str) -> bool {
    matches!(name, "arc" | "inscription" | "text" | "value" | "graphics" | "position")
}

/// The test that a word such as `inhibitor`, `tapnInhibitor`, `isReset` or `read_arc` names.
fn test_named(word: &str) -> Option<ArcKind> {
    let lower = word.to_lowercase().replace(['_', '-', ' '], "");
    let stem = lower.strip_prefix("is").or(lower.strip_prefix("tapn")).unwrap_or(&lower);
    match stem.strip_suffix("arc").unwrap_or(stem) {
        "inhibitor" | "inhibit" | "inhibition" | "inhibitory" => Some(ArcKind::Inhibitor),
        "reset" => Some(ArcKind::Reset),
        "read" | "test" => Some(ArcKind::Read),
        _ => None,
    }
}
