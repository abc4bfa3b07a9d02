//! Flattened processes, and the states met in them.

use super::particle::Particle;
use crate::base::id::IndexVec;
use crate::base::name::{Symbol, Symbols};
use crate::semantics::flat::StateTable;

/// One or more processes of πε or πεI with common spellings, so that they can be compared.
pub struct Epsilon {
    pub(super) symbols: Symbols,
    /// For each spelling, whether some particle uses the global name that has it.
    pub(super) is_global: IndexVec<Symbol, bool>,
    /// The particles of each process. The first is the one that runs.
    pub(super) starts: Vec<Vec<Particle>>,
    /// The serial number of the last name in them.
    pub(super) last_serial: u64,
    pub(super) table: StateTable<Particle>,
}

impl Epsilon {
    /// The particles of a process. They are numbered from 0 in the order of flattening.
    pub fn start(&self, side: usize) -> &[Particle] {
        &self.starts[side]
    }
}
