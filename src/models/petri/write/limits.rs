//! What the formats with less in them than PNML share.

use crate::base::name::Symbol;
use crate::models::petri::net::{ArcKind, PetriNet};
use std::io;

/// Which name of a node is written, where a format has only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Ids,
    /// What people call the nodes.
    Titles,
}

impl Naming {
    pub(super) fn name(self, net: &PetriNet, id: Symbol) -> &str {
        match self {
            Naming::Ids => &net.symbols[id],
            Naming::Titles => net.name_of(id),
        }
    }
}

/// Fails if the net has an arc of a kind that the format lacks.
pub fn refuse_arcs(net: &PetriNet, lacking: &[ArcKind], format: &str) -> io::Result<()> {
    match net.first_arc_among(lacking) {
        Some(kind) => {
            Err(io::Error::other(format!("{format} has no {} arcs; use PNML", kind.word())))
        }
        None => Ok(()),
    }
}
