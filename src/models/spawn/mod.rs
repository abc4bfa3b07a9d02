//! Gehrke and Rensink's calculus of process creation and sequential composition, basic and full.
//!
//! Each thread is a token. A restricted name is made when its definition is unfolded. A substitution is pushed
//! through the rest of its thread as far as its values are known, and what reaches the end is the residual that the
//! main thread terminates with.

mod alike;
mod instance;
mod net;
pub mod normal;
mod show;
mod step;
pub mod syntax;
mod thread;
mod wellformed;

use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Fresh, Symbol, Symbols};
use crate::semantics::flat::Table;
use syntax::Node;
use thread::Thread;

#[derive(Clone)]
pub struct Definition {
    name: Symbol,
    /// Calls of one class count as the same in a state. Each definition starts in its own.
    class: usize,
    /// Its parameters, and then the free names of a basic definition: rule R5 lets a restriction around a call bind
    /// them, so they are passed like parameters.
    params: Vec<Symbol>,
    written_params: usize,
    body: Node,
    /// The names that its body assigns to.
    assigned: rustc_hash::FxHashSet<Symbol>,
    /// The definitions of its file.
    callees: std::sync::Arc<rustc_hash::FxHashMap<Symbol, usize>>,
}

/// How states are put into words.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Wording {
    #[default]
    Exact,
    /// As in some stored traces of version 1, which are checked against it: every name is written as it is, whatever
    /// captures it, and an idle spawned thread is stuck.
    Naive,
}

#[derive(Default)]
pub struct Spawn {
    pub wording: Wording,
    symbols: Symbols,
    definitions: Vec<Definition>,
    /// For each file read: its main term, as a definition, and whether it is in the basic calculus.
    mains: Vec<(usize, bool)>,
    table: Table<Thread>,
}

impl Spawn {
    /// Reads one more file. The first is the one that runs.
    pub fn read(&mut self, text: &str) -> Result<(), Vec<Diagnostic>> {
        let file = syntax::parse(text, &mut self.symbols)?;
        let is_basic = file.is_basic();
        let definitions = wellformed::check(file, is_basic, self.definitions.len(), &self.symbols)?;
        self.definitions.extend(definitions);
        self.mains.push((self.definitions.len() - 1, is_basic));
        Ok(())
    }

    /// The threads that a file starts with.
    pub fn start(&self, file: usize, fresh: &mut Fresh) -> Vec<Thread> {
        Thread { atoms: self.main_atoms(self.mains[file].0, fresh), residual: Some(Vec::new()) }
            .settled()
    }
}
