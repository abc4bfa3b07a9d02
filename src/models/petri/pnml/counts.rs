//! Markings, weights and capacities, in the places and forms that editors give them.

use super::extensions::{Warnings, unsupported};
use super::xml::{Element, children, children_named, span, tag, value};
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::reading::parse_count;

/// The names that the label or attribute of one count goes by. Messages use the first.
pub type CountNames = [&'static str; 2];

pub const MARKING: CountNames = ["initialMarking", "marking"];
pub const CAPACITY: CountNames = ["capacity", "placeCapacity"];
pub const WEIGHT: CountNames = ["inscription", "weight"];

/// A count as it is written.
struct Written<'a> {
    text: String,
    /// The label, or the element whose attribute it is.
    element: Element<'a>,
}

impl Written<'_> {
    /// Whether it is empty, as against holding something that is not understood.
    fn is_blank(&self) -> bool {
        let is_plain = |child| matches!(tag(child), "text" | "value" | "graphics");
        self.text.is_empty() && children(self.element).all(is_plain)
    }
}

/// The sum of the `<token>` elements in another, if it has some and all are counts. One with no
/// value is one token.
pub fn token_count(owner: Element) -> Option<u64> {
    let mut sum = None;
    for token in children_named(owner, "token") {
        let text = value(token);
        let is_bare = text.is_empty() && children(token).all(|child| tag(child) == "graphics");
        let count = if is_bare { 1 } else { parse_count(&text, span(token)).ok()? };
        sum = Some(count.saturating_add(sum.unwrap_or(0)));
    }
    sum
}

/// The labels with these names, and then the attributes.
fn written_counts(owner: Element<'_>, names: CountNames) -> Vec<Written<'_>> {
    let mut counts = Vec::new();
    for label in children(owner) {
        if names.contains(&tag(label)) {
            let text = Some(value(label)).filter(|text| !text.is_empty());
            let tokens = || token_count(label).map(|count| count.to_string());
            counts.push(Written { text: text.or_else(tokens).unwrap_or_default(), element: label });
        }
    }
    for name in names {
        if let Some(text) = owner.attribute(name) {
            counts.push(Written { text: text.to_owned(), element: owner });
        }
    }
    counts
}

/// Reads the counts of one net.
#[derive(Default)]
pub struct CountReader {
    /// The first colour that had tokens. A net with only one is a plain net.
    colour: Option<String>,
}

impl CountReader {
    /// The count in the label or attribute with one of these names. Several must agree.
    pub fn read(
        &mut self,
        owner: Element,
        names: CountNames,
        warnings: &mut Warnings,
    ) -> Result<Option<u64>, Diagnostic> {
        let [name, _] = names;
        let mut found = None;
        for written in written_counts(owner, names) {
            if written.is_blank() {
                let message = format!("an empty `{name}` is read as if it were not there");
                warnings.add(written.element, &message);
                continue;
            }

            let count = self.parse(&written, owner)?;
            if found.is_some_and(|earlier| earlier != count) {
                let message = format!("this {} has two different values for `{name}`", tag(owner));
                return Err(Diagnostic::new(span(written.element), message));
            }
            found = Some(count);
        }
        Ok(found)
    }

    /// A count as `2`, or as PIPE's `Default,2`, which may go on with other colours.
    fn parse(&mut self, written: &Written, owner: Element) -> Result<u64, Diagnostic> {
        let span = span(written.element);
        let parts: Vec<&str> = written.text.split(',').map(str::trim).collect();
        let (pairs, unpaired) = parts.as_chunks::<2>();
        // `1,000` is not a colour and its count.
        let starts_with_digit = parts[0].starts_with(|first: char| first.is_ascii_digit());
        if !unpaired.is_empty() || starts_with_digit {
            return parse_count(&written.text, span);
        }

        let mut largest = 0;
        for &[colour, digits] in pairs {
            let count = parse_count(digits, span)?;
            if count == 0 {
                continue;
            }
            let first = self.colour.get_or_insert_with(|| colour.to_owned());
            if first != colour {
                let predicate =
                    format!("has coloured tokens: the net uses both `{first}` and `{colour}`");
                return Err(unsupported(written.element, owner, &predicate));
            }
            largest = largest.max(count);
        }
        Ok(largest)
    }
}
