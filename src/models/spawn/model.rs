//! The files that have been read, and the states met in them.

use super::ast::Fragment;
use super::definition::{Definitions, define};
use super::parser::parse;
use super::thread::Thread;
use super::wellformed;
use crate::base::collections::Numbered;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Symbols;
use crate::models::syntax::ast::DefinitionId;
use crate::semantics::flat::StateTable;
use petgraph::graph::{DiGraph, NodeIndex};

/// How states are put into words.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Wording {
    /// So that they read back.
    #[default]
    Exact,
    /// As in some stored traces of version 1, which are checked against it: every name is written
    /// as it is, whatever captures it, and an idle spawned thread is stuck.
    Naive,
}

/// The main term of a file.
#[derive(Clone, Copy)]
pub struct Main {
    pub definition: DefinitionId,
    fragment: Fragment,
}

/// One or more `.spawn` files with common spellings, so that their terms can be compared.
#[derive(Default)]
pub struct Spawn {
    pub wording: Wording,
    pub(super) symbols: Symbols,
    pub(super) definitions: Definitions,
    /// One for each file, in the order of reading.
    pub(super) mains: Vec<Main>,
    pub(super) table: StateTable<Thread>,
}

impl Spawn {
    /// Reads one more file. The first is the one that runs.
    pub fn read(&mut self, text: &str) -> Result<(), Vec<Diagnostic>> {
        let file = parse(text, &mut self.symbols)?;
        wellformed::check(&file, &self.symbols)?;

        let fragment = file.fragment();
        let definition = define(file, &mut self.definitions, &self.symbols)?;
        self.mains.push(Main { definition, fragment });
        Ok(())
    }

    /// The main term of the file that runs.
    pub(super) fn main(&self) -> DefinitionId {
        self.mains[0].definition
    }

    /// Whether the file that runs passes no names.
    pub fn is_basic(&self) -> bool {
        self.mains[0].fragment == Fragment::Basic
    }

    /// Whether the main term can come to a definition that calls itself.
    pub fn is_recursive(&self) -> bool {
        // The graph's nodes are the positions in `reached`.
        let mut calls = DiGraph::<(), ()>::new();
        let mut reached = Numbered::from_iter([self.main()]);
        let mut caller = 0;
        while caller < reached.len() {
            let definition = &self.definitions[reached[caller]];
            for call in definition.body.calls() {
                let (callee, _) = reached.insert_full(definition.callee(call));
                calls.extend_with_edges([(NodeIndex::new(caller), NodeIndex::new(callee))]);
            }
            caller += 1;
        }
        petgraph::algo::toposort(&calls, None).is_err()
    }
}

#[cfg(test)]
impl Spawn {
    /// The model of one sound file.
    pub(super) fn of(text: &str) -> Spawn {
        let mut net = Spawn::default();
        net.read(text).unwrap();
        net
    }
}

#[cfg(test)]
mod tests {
    use super::Spawn;

    #[test]
    fn only_recursion_within_reach_counts() {
        let definitions = "def Loop = a!; Loop def Once = b!";
        assert!(Spawn::of(&format!("{definitions} main Once; Loop")).is_recursive());
        assert!(!Spawn::of(&format!("{definitions} main Once; Once")).is_recursive());
    }
}
