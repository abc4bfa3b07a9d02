//! Flattened processes, and the states met in them.

use super::particle::Particle;
use crate::base::id::IndexVec;
use crate::base::name::{Name, Symbol, Symbols};
use crate::semantics::flat::StateTable;
use crate::semantics::lineage::ScopeId;

/// A call, or what stands after a prefix.
pub struct Enclosure {
    /// `None` for a prefix.
    pub callee: Option<Symbol>,
    pub args: Vec<Name>,
    pub parent: Option<ScopeId>,
}

/// How the particles stood in the terms, which matters only for who holds them.
#[derive(Default)]
pub struct Nesting {
    pub enclosures: IndexVec<ScopeId, Enclosure>,
    /// The innermost one around each particle.
    pub of_particles: Vec<Option<ScopeId>>,
}

/// One or more processes of πε or πεI with common spellings, so that they can be compared.
pub struct Epsilon {
    pub(super) symbols: Symbols,
    /// For each spelling, whether some particle uses the global name that has it.
    pub(super) is_global: IndexVec<Symbol, bool>,
    /// The particles of each process. The first is the one that runs.
    pub(super) starts: Vec<Vec<Particle>>,
    /// The serial number of the last name in them.
    pub(super) last_serial: u64,
    pub(super) nesting: Nesting,
    pub(super) table: StateTable<Particle>,
}

impl Epsilon {
    /// The particles of a process. They are numbered from 0 in the order of flattening.
    pub fn start(&self, side: usize) -> &[Particle] {
        &self.starts[side]
    }
}
