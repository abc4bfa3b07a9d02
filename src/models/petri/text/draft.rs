//! A net whose nodes come into being when they are first named.

use super::scanner::Word;
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::source::Span;
use crate::models::petri::builder::Builder;
use crate::models::petri::net::{PlaceId, TransitionId};
use crate::models::petri::reading::{Edition, ReadNet};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Draft {
    pub builder: Builder,
    places: FxHashMap<Box<str>, PlaceId>,
    transitions: FxHashMap<Box<str>, TransitionId>,
    warnings: Vec<Diagnostic>,
}

impl Draft {
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        self.places.get(name).copied()
    }

    pub fn find_transition(&self, name: &str) -> Option<TransitionId> {
        self.transitions.get(name).copied()
    }

    pub fn place(&mut self, name: &str) -> PlaceId {
        self.find_place(name).unwrap_or_else(|| {
            let place = self.builder.place(name, Some(name), 0);
            self.places.insert(name.into(), place);
            place
        })
    }

    pub fn transition(&mut self, name: &Word) -> TransitionId {
        self.find_transition(&name.text).unwrap_or_else(|| {
            let transition = self.builder.transition(&name.text, Some(&name.text), name.span.start);
            self.transitions.insert(name.text.clone().into(), transition);
            transition
        })
    }

    /// Each message is given once.
    pub fn warn(&mut self, warning: Diagnostic) {
        let is_new = self.warnings.iter().all(|given| given.message != warning.message);
        if is_new && self.warnings.len() <= MAX_MESSAGES {
            self.warnings.push(warning);
        }
    }

    pub fn finish(self) -> Result<ReadNet, Vec<Diagnostic>> {
        if self.places.is_empty() && self.transitions.is_empty() {
            return Err(vec![Diagnostic::new(Span::default(), "this file holds no net")]);
        }
        ReadNet::build(self.builder, self.warnings, Edition::Current)
    }
}

/// An error for something that is known, and that would change what the net does.
pub fn not_modelled(word: &Word, what: &str) -> Diagnostic {
    word.diagnostic(format!("{what}, which mpi-sim does not model"))
        .help("reading the net without that would change its behaviour")
}
