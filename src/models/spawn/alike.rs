//! Definitions that differ only in their names, so that calls of them can be one state.
//!
//! Two stay in one class while their bodies are the same but for bound names, reading each call as
//! a call of its class. When no class splits any more, calls of one class unfold in step for ever.

use super::definition::ClassId;
use super::model::Spawn;
use super::thread::{Role, Thread};
use crate::base::collections::Numbered;
use crate::base::name::{Fresh, Name};
use crate::base::partition;
use crate::models::syntax::ast::DefinitionId;
use crate::semantics::flat::{Flat, Piece, StateTable};

/// How many bodies may be looked at in all the rounds. A chain of n definitions takes n rounds.
const MAX_WORK: usize = 1_000_000;

/// The refinement was given up.
struct TooCostly;

/// One part of a definition's signature.
#[derive(PartialEq, Eq, Hash)]
enum Mark {
    Tag(u64),
    /// A name, by the order of first use. The parameters come first.
    Name(usize),
}

impl Spawn {
    /// The same files, with like definitions in one class, if any class has two.
    pub fn with_like_definitions_merged(&self) -> Option<Spawn> {
        let mut merged = Spawn {
            wording: self.wording,
            symbols: self.symbols.clone(),
            definitions: self.definitions.clone(),
            mains: self.mains.clone(),
            table: StateTable::default(),
        };
        let is_main = |id| self.mains.iter().any(|main| main.definition == id);
        let callable: Vec<DefinitionId> =
            self.definitions.indices().filter(|&id| !is_main(id)).collect();

        let mut work = 0;
        let refined = partition::coarsest(callable.len(), |classes| {
            work += callable.len();
            if work > MAX_WORK {
                return Err(TooCostly);
            }
            Ok(merged.signatures(&callable, classes))
        });
        let classes = refined.ok()?;

        // The last round split nothing, so the classes that it was given are the final ones.
        let has_twins = classes.iter().enumerate().any(|(position, &class)| class != position);
        has_twins.then_some(merged)
    }

    /// Puts the definitions in these classes, and describes each in terms of them.
    fn signatures(&mut self, definitions: &[DefinitionId], classes: &[usize]) -> Vec<Vec<Mark>> {
        for (&id, &class) in definitions.iter().zip(classes) {
            self.definitions[id].class = ClassId::new(class);
        }
        definitions.iter().map(|&id| self.signature(id)).collect()
    }

    fn signature(&self, id: DefinitionId) -> Vec<Mark> {
        let mut fresh = Fresh::default();
        let params: Vec<Name> =
            self.definitions[id].params.iter().map(|&param| fresh.name(param)).collect();
        let body = Thread { atoms: self.unfold(id, &params, &mut fresh), role: Role::Spawned };

        let mut marks = vec![Mark::Tag(params.len() as u64)];
        let mut names = Numbered::from_iter(params);
        self.pieces(&body, &mut |piece| {
            marks.push(match piece {
                Piece::Tag(tag) => Mark::Tag(tag),
                Piece::Name(name) => Mark::Name(names.insert_full(name).0),
            });
        });
        marks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loops_that_unfold_in_step_are_one_class() {
        let text = "def A(x) = x!; B(x) def B(y) = y!; A(y) def C(z) = z?; C(z) main A(a)";
        let merged = Spawn::of(text).with_like_definitions_merged().unwrap();
        let classes = merged.definitions.iter().take(3).map(|each| each.class.index());
        assert_eq!(Vec::from_iter(classes), [0, 0, 1]);

        assert!(Spawn::of("def A = a! def B = a? main A").with_like_definitions_merged().is_none());
    }
}
