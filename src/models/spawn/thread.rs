//! Threads, which are the tokens.
//!
//! A thread is *settled* when neither a spawn nor a substitution is at its head. Doing those takes
//! no step, so a marking holds settled threads only.

use super::atom::{Assignment, Atom, AtomKind};
use super::substitute::{Values, substitute};
use crate::base::collections::OrderedMap;
use crate::base::name::Name;

/// Whether a thread is the one whose termination is that of the whole term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// It hands nothing on.
    Spawned,
    Main {
        /// The values of its global variables, in the order of the variables.
        residual: Vec<Assignment<Name>>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    /// What it has yet to do.
    pub atoms: Vec<Atom>,
    pub role: Role,
}

impl Thread {
    pub fn is_main(&self) -> bool {
        matches!(self.role, Role::Main { .. })
    }

    /// The substitution that it has made so far, as far as termination shows it.
    pub fn residual(&self) -> &[Assignment<Name>] {
        match &self.role {
            Role::Spawned => &[],
            Role::Main { residual } => residual,
        }
    }

    /// Gives variables their values for the rest of the thread.
    pub fn assign(&mut self, values: Values) {
        if let Role::Main { residual } = &mut self.role {
            update_residual(residual, &values);
        }
        self.atoms = substitute(std::mem::take(&mut self.atoms), values);
    }

    /// Does the spawns and substitutions at its head. The threads that it spawns come before it,
    /// and those that can never matter again are dropped.
    pub fn settled(self) -> Vec<Thread> {
        let mut threads = Vec::new();
        self.settle_into(&mut threads);
        threads
    }

    /// Adds the threads of [`Thread::settled`] to `out`.
    pub fn settle_into(mut self, out: &mut Vec<Thread>) {
        loop {
            let spawns = self.atoms.iter().take_while(|atom| atom.kind == AtomKind::Spawn).count();
            for body in self.atoms.drain(..spawns).flat_map(|spawn| spawn.parts) {
                Thread { atoms: body, role: Role::Spawned }.settle_into(out);
            }
            if self.atoms.first().is_none_or(|head| head.kind != AtomKind::Substitution) {
                break;
            }

            let head = self.atoms.remove(0);
            self.assign(head.assignments().map(|each| (each.variable, each.value.name)).collect());
        }

        if self.matters() {
            out.push(self);
        }
    }

    /// Whether a marking is any different for having it. A main thread that is stuck keeps the term
    /// from terminating, but `spawn(0)` is `1`.
    fn matters(&self) -> bool {
        match &self.role {
            Role::Main { residual } => !self.atoms.is_empty() || !residual.is_empty(),
            Role::Spawned => self.atoms.first().is_some_and(|head| head.kind != AtomKind::Zero),
        }
    }
}

/// A residual leaves out restricted variables and those that stand for themselves, and is sorted,
/// so that equal substitutions are equal lists.
fn update_residual(residual: &mut Vec<Assignment<Name>>, values: &Values) {
    let mut all: OrderedMap<Name, Name> =
        residual.drain(..).map(|each| (each.variable, each.value)).collect();
    all.extend(values);
    all.sort_unstable_keys();

    for (variable, value) in all {
        if !variable.is_private() && variable != value {
            residual.push(Assignment { variable, value });
        }
    }
}
