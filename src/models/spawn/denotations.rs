//! What the global variables stand for at one place in a printed thread.

use super::atom::{Assignment, Atom, AtomKind};
use crate::base::collections::OrderedMap;
use crate::base::name::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Denotation {
    Value(Name),
    /// It depends on what is received or chosen.
    Unknown,
}

/// The global variables that may have been assigned so far. Any other name denotes itself.
#[derive(Clone, Default)]
pub struct Denotations(OrderedMap<Name, Denotation>);

impl Denotations {
    /// What holds once the residual of a thread has been written.
    pub fn after(residual: &[Assignment<Name>]) -> Denotations {
        let pairs = residual.iter().map(|each| (each.variable, Denotation::Value(each.value)));
        Denotations(pairs.collect())
    }

    /// What holds after a choice, whichever alternative was taken.
    pub fn common(alternatives: &[Denotations]) -> Denotations {
        let mut common = Denotations::default();
        for &variable in alternatives.iter().flat_map(|alternative| alternative.0.keys()) {
            let first = alternatives[0].of(variable);
            let is_agreed = alternatives.iter().all(|other| other.of(variable) == first);
            common.assign(variable, if is_agreed { first } else { Denotation::Unknown });
        }
        common
    }

    /// Takes in what an atom itself assigns.
    pub fn pass(&mut self, atom: &Atom) {
        for (position, &variable) in atom.assigns.iter().enumerate() {
            if atom.kind == AtomKind::Substitution && !atom.uses[position].is_variable {
                self.assign(variable, Denotation::Value(atom.uses[position].name));
            } else {
                self.assign(variable, Denotation::Unknown);
            }
        }
    }

    /// A word that means the value here: its own, if that still does.
    pub fn word_for(&self, value: Name) -> Option<Name> {
        let mut words = [value].into_iter().chain(self.0.keys().copied());
        words.find(|&word| self.of(word) == Denotation::Value(value))
    }

    fn of(&self, variable: Name) -> Denotation {
        self.0.get(&variable).copied().unwrap_or(Denotation::Value(variable))
    }

    fn assign(&mut self, variable: Name, denotation: Denotation) {
        if !variable.is_private() {
            self.0.insert(variable, denotation);
        }
    }
}
