//! Definitions that differ only in their names, so that calls of them can be one state.
//!
//! Two stay in one class while their bodies are the same but for bound names, reading each call as a call of its class.

use super::Spawn;
use super::thread::Thread;
use crate::base::name::{Fresh, Name, Numbered};
use crate::base::partition;
use crate::semantics::flat::{Flat, Piece, Table};

/// How many bodies may be looked at in all the rounds. A chain of n definitions takes n rounds.
const MAX_WORK: usize = 1_000_000;

/// The refinement was given up.
struct TooCostly;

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
            symbols: self.symbols.clone(),
            definitions: self.definitions.clone(),
            mains: self.mains.clone(),
            wording: self.wording,
            table: Table::default(),
        };
        let is_main = |index: usize| self.mains.iter().any(|&(main, _)| main == index);
        let callable: Vec<usize> =
            (0..self.definitions.len()).filter(|&index| !is_main(index)).collect();
        let mut work = 0;

        let classes = partition::coarsest(callable.len(), |classes| {
            work += callable.len();
            if work > MAX_WORK {
                return Err(TooCostly);
            }
            for (&index, &class) in callable.iter().zip(classes) {
                merged.definitions[index].class = class;
            }
            Ok(callable.iter().map(|&index| merged.signature(index)).collect())
        });

        // The last round split nothing, so the classes that it was given are the final ones.
        let has_twins =
            classes.ok()?.iter().enumerate().any(|(position, &class)| class != position);
        has_twins.then_some(merged)
    }

    fn signature(&self, index: usize) -> Vec<Mark> {
        let mut fresh = Fresh::default();
        let params: Vec<Name> =
            self.definitions[index].params.iter().map(|&param| fresh.name(param)).collect();
        let body = Thread { atoms: self.unfold(index, &params, false, &mut fresh), residual: None };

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
