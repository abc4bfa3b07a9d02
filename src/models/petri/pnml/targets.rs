//! What the ids of a document stand for.
//!
//! A reference may lead to another. A chain with more steps than there are ids has passed one
//! twice, and so is a circle. When a chain does end, every reference on it is pointed straight at
//! that end, so that it is walked only once.

use super::xml::{Element, required_attribute, span, tag};
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::net::Node;
use rustc_hash::FxHashMap;

/// What an id stands for.
#[derive(Clone, Copy)]
pub enum Target<'a> {
    Node(Node),
    /// Whatever another id stands for.
    Reference(&'a str),
    /// A WoPeD transition whose page takes its place.
    Subprocess,
}

/// The ids that were defined so far.
#[derive(Default)]
pub struct Targets<'a>(FxHashMap<&'a str, Target<'a>>);

impl<'a> Targets<'a> {
    /// Lets the id of an element stand for `target`.
    pub fn define(&mut self, element: Element<'a>, target: Target<'a>) -> Result<(), Diagnostic> {
        let id = required_attribute(element, "id")?;
        if self.0.insert(id, target).is_some() {
            return Err(Diagnostic::new(span(element), format!("the id `{id}` is used twice")));
        }
        Ok(())
    }

    /// Whether the element has the id of a sub-process.
    pub fn is_subprocess(&self, element: Element) -> bool {
        matches!(self.target_of(element), Some(Target::Subprocess))
    }

    /// Whether the element has the id of a place.
    pub fn is_place(&self, element: Element) -> bool {
        matches!(self.target_of(element), Some(Target::Node(Node::Place(_))))
    }

    fn target_of(&self, element: Element) -> Option<Target<'a>> {
        self.0.get(element.attribute("id")?).copied()
    }

    /// Follows references from the id in an attribute to a place or transition. `None` for a
    /// sub-process.
    pub fn resolve(
        &mut self,
        element: Element<'a>,
        attribute: &str,
    ) -> Result<Option<Node>, Diagnostic> {
        let error = |predicate: &str| {
            let message = format!("the `{attribute}` of this <{}> {predicate}", tag(element));
            Err(Diagnostic::new(span(element), message))
        };

        let mut id = required_attribute(element, attribute)?;
        let mut chain = Vec::new();
        let end = loop {
            match self.0.get(id) {
                None => return error(&format!("leads to `{id}`, which is no place or transition")),
                Some(_) if chain.len() > self.0.len() => {
                    return error("leads round a circle of references");
                }
                Some(&Target::Reference(next)) => {
                    chain.push(id);
                    id = next;
                }
                Some(&end) => break end,
            }
        };

        for reference in chain {
            self.0.insert(reference, end);
        }
        match end {
            Target::Node(node) => Ok(Some(node)),
            _ => Ok(None),
        }
    }
}
