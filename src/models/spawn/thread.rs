//! Threads at run time, and pushing substitutions through them.

use crate::base::name::{Name, Numbered, OrderedMap};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// A channel, or a variable that has no value yet. The two are kept apart because a substitution replaces only
/// variables: in `{x <- a}; {a <- b}; x!`, `x` is `a`. A variable is private if it is restricted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand {
    pub name: Name,
    pub is_variable: bool,
}

impl Operand {
    pub fn value(name: Name) -> Operand {
        Operand { name, is_variable: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Zero,
    Tau,
    /// Uses the channel, and any name sent.
    Send,
    /// Uses the channel, and may assign one variable.
    Receive,
    Match,
    Call(usize),
    /// Assigns to each variable the operand at its position, all at once.
    Substitution,
    Spawn,
    Sum,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub kind: Kind,
    pub uses: SmallVec<[Operand; 2]>,
    pub assigns: SmallVec<[Name; 1]>,
    /// The body of a spawn, or the alternatives of a sum.
    pub parts: Vec<Vec<Atom>>,
    pub origin: u32,
}

impl Atom {
    pub fn substitution(pairs: impl IntoIterator<Item = (Name, Operand)>) -> Option<Atom> {
        let (assigns, uses): (SmallVec<_>, _) = pairs.into_iter().unzip();
        (!assigns.is_empty()).then_some(Atom {
            kind: Kind::Substitution,
            uses,
            assigns,
            parts: Vec::new(),
            origin: 0,
        })
    }
}

/// Reports the variables that these atoms assign for what follows them.
pub fn assigned(atoms: &[Atom], found: &mut Numbered<Name>) {
    for atom in atoms.iter().filter(|atom| atom.kind != Kind::Spawn) {
        found.extend(&atom.assigns);
        atom.parts.iter().for_each(|part| assigned(part, found));
    }
}

/// Replaces the variables whose values are `known`, and takes in the substitutions whose values become known (laws 34
/// to 40). One for a global variable stays in place too, since termination shows it.
pub fn propagate(atoms: Vec<Atom>, known: &mut FxHashMap<Name, Name>) -> Vec<Atom> {
    let mut out = Vec::with_capacity(atoms.len());
    for mut atom in atoms {
        for operand in atom.uses.iter_mut().filter(|operand| operand.is_variable) {
            *operand = known.get(&operand.name).map_or(*operand, |&value| Operand::value(value));
        }
        atom.assigns.iter().for_each(|variable| _ = known.remove(variable));
        match atom.kind {
            Kind::Substitution => {
                let pairs = || atom.assigns.iter().copied().zip(atom.uses.iter().copied());
                known.extend(
                    pairs()
                        .filter(|(_, value)| !value.is_variable)
                        .map(|(variable, value)| (variable, value.name)),
                );
                out.extend(Atom::substitution(
                    pairs().filter(|(variable, value)| value.is_variable || !variable.is_private()),
                ));
                continue;
            }
            Kind::Spawn => {
                atom.parts =
                    atom.parts.into_iter().map(|body| propagate(body, &mut known.clone())).collect()
            }
            Kind::Sum => {
                let mut changed = Numbered::default();
                atom.parts.iter().for_each(|alternative| assigned(alternative, &mut changed));
                atom.parts = atom
                    .parts
                    .into_iter()
                    .map(|alternative| hand_on(alternative, known.clone(), &changed))
                    .collect();
                changed.iter().for_each(|variable| _ = known.remove(variable));
            }
            _ => {}
        }
        out.push(atom);
        if out.last().is_some_and(|last| last.kind == Kind::Zero) {
            break;
        }
    }
    out
}

/// An alternative that ends by telling what follows the values it has for the `changed` variables.
fn hand_on(
    alternative: Vec<Atom>,
    mut known: FxHashMap<Name, Name>,
    changed: &Numbered<Name>,
) -> Vec<Atom> {
    let (mut atoms, mut told) = (propagate(alternative, &mut known), Numbered::default());
    assigned(&atoms, &mut told);
    let untold =
        changed.iter().filter(|variable| variable.is_private() || !told.contains(*variable));
    atoms.extend(Atom::substitution(
        untold.filter_map(|&variable| Some((variable, Operand::value(*known.get(&variable)?)))),
    ));
    atoms
}

/// Drops the substitutions for restricted variables that nothing uses (law 33). `live` are those used afterwards.
pub fn prune(atoms: &mut Vec<Atom>, live: &mut FxHashSet<Name>) {
    for atom in atoms.iter_mut().rev() {
        if atom.kind == Kind::Substitution {
            let pairs = atom.assigns.iter().copied().zip(atom.uses.iter().copied());
            (atom.assigns, atom.uses) = pairs
                .filter(|(variable, _)| !variable.is_private() || live.contains(variable))
                .unzip();
        }
        let after = if atom.kind == Kind::Sum { live.clone() } else { FxHashSet::default() };
        for part in &mut atom.parts {
            let mut inner = after.clone();
            prune(part, &mut inner);
            live.extend(inner);
        }
        live.extend(
            atom.uses.iter().filter(|operand| operand.is_variable).map(|operand| operand.name),
        );
    }
    atoms.retain(|atom| atom.kind != Kind::Substitution || !atom.assigns.is_empty());
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    pub atoms: Vec<Atom>,
    /// For the main thread: the values of its global variables, in their order. A spawned thread hands nothing on.
    pub residual: Option<Vec<(Name, Name)>>,
}

impl Thread {
    /// Gives variables their values for the rest of the thread.
    pub fn assign(&mut self, pairs: impl Iterator<Item = (Name, Name)>) {
        let mut known: FxHashMap<_, _> = pairs.collect();
        if let Some(residual) = &mut self.residual {
            let mut all: OrderedMap<_, _> = residual
                .drain(..)
                .chain(known.iter().map(|(&variable, &value)| (variable, value)))
                .collect();
            all.sort_unstable_keys();
            residual.extend(
                all.into_iter()
                    .filter(|(variable, value)| !variable.is_private() && variable != value),
            );
        }
        self.atoms = propagate(std::mem::take(&mut self.atoms), &mut known);
        prune(&mut self.atoms, &mut FxHashSet::default());
    }

    /// Does the spawns and substitutions at its head. Threads that can never matter again are dropped.
    pub fn settled(mut self) -> Vec<Thread> {
        let mut threads = Vec::new();
        loop {
            let spawns = self.atoms.iter().take_while(|atom| atom.kind == Kind::Spawn).count();
            threads.extend(
                self.atoms
                    .drain(..spawns)
                    .flat_map(|spawn| spawn.parts)
                    .flat_map(|atoms| Thread { atoms, residual: None }.settled()),
            );
            if self.atoms.first().is_none_or(|head| head.kind != Kind::Substitution) {
                break;
            }
            let head = self.atoms.remove(0);
            self.assign(head.assigns.into_iter().zip(head.uses.iter().map(|value| value.name)));
        }
        let matters = match &self.residual {
            Some(residual) => !self.atoms.is_empty() || !residual.is_empty(),
            None => self.atoms.first().is_some_and(|head| head.kind != Kind::Zero),
        };
        threads.extend(matters.then_some(self));
        threads
    }
}
