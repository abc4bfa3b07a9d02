//! Threads as rows of tags and names, from which their states are made.
//!
//! Every sequence starts with its length, and every atom with its kind and its numbers of members,
//! so a row can be read in only one way. Origins are left out, and a call shows only its class.

use super::atom::{Assignment, Atom, AtomKind};
use super::model::Spawn;
use super::thread::{Role, Thread};
use crate::base::name::Name;
use crate::semantics::flat::{Flat, FlatSpace, Piece, StateTable};
use crate::semantics::persistent::{self, PersistentSet};
use crate::semantics::space::States;

/// How many bits a count has in an atom's tag. The limit on a file's length keeps counts smaller.
const COUNT_BITS: u32 = 20;

impl Spawn {
    fn atom_tag(&self, atom: &Atom) -> u64 {
        let kind = match atom.kind {
            AtomKind::Zero => 0,
            AtomKind::Tau => 1,
            AtomKind::Send => 2,
            AtomKind::Receive => 3,
            AtomKind::Match => 4,
            AtomKind::Substitution => 5,
            AtomKind::Spawn => 6,
            AtomKind::Sum => 7,
            AtomKind::Call(callee) => 8 + self.definitions[callee].class.index() as u64,
        };
        let uses = atom.uses.len() as u64;
        // No atom has both variables and parts, so they can share a count.
        let others = (atom.assigns.len() + atom.parts.len()) as u64;
        kind << (2 * COUNT_BITS) | uses << COUNT_BITS | others
    }

    fn sequence_pieces(&self, atoms: &[Atom], each: &mut dyn FnMut(Piece)) {
        each(Piece::Tag(atoms.len() as u64));
        for atom in atoms {
            each(Piece::Tag(self.atom_tag(atom)));
            for operand in &atom.uses {
                each(Piece::Tag(operand.is_variable.into()));
                each(Piece::Name(operand.name));
            }
            for &variable in &atom.assigns {
                each(Piece::Name(variable));
            }
            for part in &atom.parts {
                self.sequence_pieces(part, each);
            }
        }
    }
}

fn rename_in(atoms: &mut [Atom], rename: &mut dyn FnMut(Name) -> Name) {
    for atom in atoms {
        for operand in &mut atom.uses {
            operand.name = rename(operand.name);
        }
        for variable in &mut atom.assigns {
            *variable = rename(*variable);
        }
        for part in &mut atom.parts {
            rename_in(part, rename);
        }
    }
}

impl Flat for Spawn {
    fn table(&self) -> &StateTable<Thread> {
        &self.table
    }

    fn pieces(&self, token: &Thread, each: &mut dyn FnMut(Piece)) {
        each(Piece::Tag(token.is_main().into()));
        self.sequence_pieces(&token.atoms, each);
        for &Assignment { variable, value } in token.residual() {
            each(Piece::Name(variable));
            each(Piece::Name(value));
        }
    }

    fn renamed(&self, token: &Thread, rename: &mut dyn FnMut(Name) -> Name) -> Thread {
        let mut thread = token.clone();
        if let Role::Main { residual } = &mut thread.role {
            // Its variables are global, and stay as they are.
            for assignment in residual {
                assignment.value = rename(assignment.value);
            }
        }
        rename_in(&mut thread.atoms, rename);
        thread
    }
}

impl States for Spawn {
    type Space<'a> = FlatSpace<'a, Spawn>;

    fn space(&self) -> Self::Space<'_> {
        FlatSpace::new(self)
    }

    fn persistent(&self, tokens: &[&Thread]) -> Option<PersistentSet> {
        persistent::by_names(self, tokens)
    }
}
