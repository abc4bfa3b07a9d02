//! Pushing substitutions through a sequence (laws 33 to 40).
//!
//! A pass from left to right carries the values that variables are known to have. It puts them in
//! for the variables, and forgets one when its variable is assigned again. A substitution of known
//! values only adds to what is carried, so it can go. One for a global variable stays in place too,
//! since termination shows it.
//!
//! A spawned thread starts with a copy of what is known, and hands nothing back. After a sum, a
//! variable that any alternative assigns is unknown, so each alternative ends with a substitution
//! that tells what follows the values that it has.
//!
//! A second pass, from right to left, drops the substitutions for restricted variables that nothing
//! after them uses. Terms that differ only in those are then one state.

use super::atom::{Assignment, Atom, AtomKind, Operand, assigned, push_substitution};
use crate::base::collections::Numbered;
use crate::base::name::Name;
use rustc_hash::{FxHashMap, FxHashSet};

/// The values that variables are known to have.
pub type Values = FxHashMap<Name, Name>;

/// The atoms as they are when the variables have these values at their start.
pub fn substitute(atoms: Vec<Atom>, mut known: Values) -> Vec<Atom> {
    let mut atoms = propagate(atoms, &mut known);
    prune(&mut atoms, &mut FxHashSet::default());
    atoms
}

/// The first pass (laws 34 to 40). It leaves in `known` what holds after the atoms.
fn propagate(atoms: Vec<Atom>, known: &mut Values) -> Vec<Atom> {
    let mut out = Vec::with_capacity(atoms.len());
    for mut atom in atoms {
        for operand in atom.uses.iter_mut().filter(|operand| operand.is_variable) {
            if let Some(&value) = known.get(&operand.name) {
                *operand = Operand::value(value);
            }
        }
        for variable in &atom.assigns {
            known.remove(variable);
        }

        match atom.kind {
            AtomKind::Substitution => push_substitution(&mut out, take_in(&atom, known)),
            AtomKind::Spawn => {
                let body = std::mem::take(&mut atom.parts[0]);
                atom.parts[0] = propagate(body, &mut known.clone());
                out.push(atom);
            }
            AtomKind::Sum => {
                propagate_through_sum(&mut atom, known);
                out.push(atom);
            }
            AtomKind::Zero => {
                // Nothing after it is ever reached.
                out.push(atom);
                break;
            }
            _ => out.push(atom),
        }
    }
    out
}

/// Learns the values that a substitution gives, and returns the part of it that must stay.
fn take_in(substitution: &Atom, known: &mut Values) -> Atom {
    let mut staying = Atom::bare(AtomKind::Substitution);
    for Assignment { variable, value } in substitution.assignments() {
        if !value.is_variable {
            known.insert(variable, value.name);
        }
        if value.is_variable || !variable.is_private() {
            staying.add_assignment(variable, value);
        }
    }
    staying
}

fn propagate_through_sum(sum: &mut Atom, known: &mut Values) {
    let changed = assigned(std::slice::from_ref(sum));
    for alternative in &mut sum.parts {
        *alternative = hand_on(std::mem::take(alternative), known.clone(), &changed);
    }
    for variable in &changed {
        known.remove(variable);
    }
}

/// An alternative that ends by telling what follows the values it has for the `changed` variables.
fn hand_on(alternative: Vec<Atom>, mut known: Values, changed: &Numbered<Name>) -> Vec<Atom> {
    let mut atoms = propagate(alternative, &mut known);
    let still_assigned = assigned(&atoms);

    let mut ending = Atom::bare(AtomKind::Substitution);
    for &variable in changed {
        // Every substitution for a global variable has stayed, so it tells the value itself.
        let is_told = !variable.is_private() && still_assigned.contains(&variable);
        if !is_told && let Some(&value) = known.get(&variable) {
            ending.add_assignment(variable, Operand::value(value));
        }
    }
    push_substitution(&mut atoms, ending);
    atoms
}

/// The second pass (law 33). `live` are the variables that are used after the atoms; it adds those
/// that the atoms use.
fn prune(atoms: &mut Vec<Atom>, live: &mut FxHashSet<Name>) {
    for atom in atoms.iter_mut().rev() {
        if atom.kind == AtomKind::Substitution {
            drop_dead_assignments(atom, live);
        }

        // Nothing follows the body of a spawn.
        let after = if atom.kind == AtomKind::Sum { live.clone() } else { FxHashSet::default() };
        for part in &mut atom.parts {
            let mut live_in_part = after.clone();
            prune(part, &mut live_in_part);
            live.extend(live_in_part);
        }
        for operand in atom.uses.iter().filter(|operand| operand.is_variable) {
            live.insert(operand.name);
        }
    }
    atoms.retain(|atom| !atom.is_empty_substitution());
}

fn drop_dead_assignments(substitution: &mut Atom, live: &FxHashSet<Name>) {
    let mut kept = Atom { origin: substitution.origin, ..Atom::bare(AtomKind::Substitution) };
    for Assignment { variable, value } in substitution.assignments() {
        if !variable.is_private() || live.contains(&variable) {
            kept.add_assignment(variable, value);
        }
    }
    *substitution = kept;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::name::Symbol;

    const A: Name = Name(1);
    const B: Name = Name(2);
    const GLOBAL: Name = Name(3);

    fn restricted() -> Name {
        Name::private(1, Symbol::NONE)
    }

    fn send(channel: Operand) -> Atom {
        Atom { uses: [channel].into_iter().collect(), ..Atom::bare(AtomKind::Send) }
    }

    fn set(variable: Name, value: Operand) -> Atom {
        let mut atom = Atom::bare(AtomKind::Substitution);
        atom.add_assignment(variable, value);
        atom
    }

    fn holding(kind: AtomKind, parts: Vec<Vec<Atom>>) -> Atom {
        Atom { parts, ..Atom::bare(kind) }
    }

    #[test]
    fn only_a_substitution_for_a_global_variable_stays() {
        let a = Operand::value(A);
        let pushed = |variable| {
            substitute(vec![set(variable, a), send(Operand::variable(variable))], Values::default())
        };
        assert_eq!(pushed(restricted()), [send(a)]);
        assert_eq!(pushed(GLOBAL), [set(GLOBAL, a), send(a)]);
    }

    #[test]
    fn a_value_is_not_replaced_again() {
        // {x <- a}; {a <- b}; x!
        let x = restricted();
        let rename_a = set(A, Operand::value(B));
        let atoms =
            vec![set(x, Operand::variable(A)), rename_a.clone(), send(Operand::variable(x))];
        let known = Values::from_iter([(A, A)]);
        assert_eq!(substitute(atoms, known), [rename_a, send(Operand::value(A))]);
    }

    #[test]
    fn a_spawned_thread_hands_nothing_back() {
        let x = restricted();
        let [a, b] = [A, B].map(Operand::value);
        let use_x = send(Operand::variable(x));
        let body = vec![use_x.clone(), set(x, b), use_x.clone()];
        let atoms = vec![holding(AtomKind::Spawn, vec![body]), use_x];

        let expected = [holding(AtomKind::Spawn, vec![vec![send(a), send(b)]]), send(a)];
        assert_eq!(substitute(atoms, Values::from_iter([(x, A)])), expected);
    }

    #[test]
    fn alternatives_hand_on_a_variable_only_if_it_is_used() {
        let x = restricted();
        let [a, b] = [A, B].map(Operand::value);
        let sum = |first, second| holding(AtomKind::Sum, vec![first, second]);
        let choice = sum(vec![set(x, b), send(a)], vec![send(b)]);
        let use_x = send(Operand::variable(x));
        let known = Values::from_iter([(x, A)]);

        let telling = sum(vec![send(a), set(x, b)], vec![send(b), set(x, a)]);
        let atoms = vec![choice.clone(), use_x.clone()];
        assert_eq!(substitute(atoms, known.clone()), [telling, use_x]);
        assert_eq!(substitute(vec![choice], known), [sum(vec![send(a)], vec![send(b)])]);
    }
}
