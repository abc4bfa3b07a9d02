//! Threads as text.

use super::Spawn;
use super::thread::{Atom, Kind, Thread, assigned};
use crate::base::name::{Name, Namer, Numbered, Symbol, Symbols};
use crate::base::text::joined;
use crate::net::flat::{Flat, Piece};
use crate::net::{Describe, Wait};

pub fn restricted(names: impl IntoIterator<Item: std::fmt::Display>, body: String) -> String {
    match joined(names, ", ").as_str() {
        "" => body,
        names => format!("({names} : {body})"),
    }
}

pub fn substitution<T: std::fmt::Display>(pairs: impl Iterator<Item = (T, T)>) -> String {
    format!("{{{}}}", joined(pairs.map(|(variable, value)| format!("{variable} <- {value}")), ", "))
}

pub fn sequence(parts: Vec<String>) -> String {
    if parts.is_empty() { "1".into() } else { parts.join("; ") }
}

impl Spawn {
    /// With `is_closed`, each thread restricts its own variables, as a well-formed term must.
    fn atoms(&self, atoms: &[Atom], namer: &Namer, is_closed: bool) -> Vec<String> {
        let atom = |atom: &Atom| {
            let (uses, assigns) = (
                Vec::from_iter(atom.uses.iter().map(|operand| namer.spell(operand.name))),
                atom.assigns.iter().map(|&variable| namer.spell(variable)),
            );
            match atom.kind {
                Kind::Zero => "0".into(),
                Kind::Tau => "tau".into(),
                Kind::Send => format!("{}!{}", uses[0], uses[1..].concat()),
                Kind::Receive => format!("{}?{}", uses[0], joined(assigns, "")),
                Kind::Match => format!("[{}={}]", uses[0], uses[1]),
                Kind::Substitution => substitution(assigns.zip(uses)),
                Kind::Spawn => format!("spawn({})", self.body(&atom.parts[0], Vec::new(), namer, is_closed)),
                Kind::Call(index) => {
                    match (&self.symbols[self.definitions[index].name], &uses[..self.definitions[index].written_params])
                    {
                        (name, []) => name.into(),
                        (name, args) => format!("{name}({})", args.join(", ")),
                    }
                }
                Kind::Sum => format!(
                    "({})",
                    joined(atom.parts.iter().map(|part| sequence(self.atoms(part, namer, is_closed))), " + ")
                ),
            }
        };
        atoms.iter().map(atom).collect()
    }

    fn body(&self, atoms: &[Atom], mut parts: Vec<String>, namer: &Namer, is_closed: bool) -> String {
        let mut variables = Numbered::default();
        assigned(atoms, &mut variables);
        parts.extend(self.atoms(atoms, namer, is_closed));
        restricted(
            variables
                .into_iter()
                .filter(|variable| is_closed && variable.is_private())
                .map(|variable| namer.spell(variable)),
            sequence(parts),
        )
    }

    fn thread(&self, thread: &Thread, namer: &Namer, is_closed: bool) -> String {
        let residual = thread.residual.iter().filter(|residual| !residual.is_empty());
        let before = residual.map(|residual| {
            substitution(residual.iter().map(|&(variable, value)| (namer.spell(variable), namer.spell(value))))
        });
        self.body(&thread.atoms, before.collect(), namer, is_closed)
    }
}

fn variables_of(atoms: &[Atom], found: &mut Numbered<Name>) {
    for atom in atoms {
        found.extend(&atom.assigns);
        atom.parts.iter().for_each(|part| variables_of(part, found));
    }
}

impl Describe for Spawn {
    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn is_global(&self, symbol: Symbol) -> bool {
        self.mains.iter().any(|&(main, _)| self.definitions[main].params.contains(&symbol))
    }

    fn names(&self, token: &Thread, each: &mut dyn FnMut(Name)) {
        self.pieces(token, &mut |piece| {
            if let Piece::Name(name) = piece {
                each(name);
            }
        });
    }

    fn waits(&self, token: &Thread, each: &mut dyn FnMut(Wait)) {
        self.offered(token).flatten().for_each(each);
    }

    fn show(&self, token: &Thread, namer: &Namer, _: usize) -> String {
        self.thread(token, namer, false)
    }

    fn show_open(&self, tokens: &[&Thread], namer: &Namer, is_restricted: fn(Name) -> bool) -> String {
        let (mut variables, mut channels) = (Numbered::default(), Numbered::default());
        tokens.iter().for_each(|thread| variables_of(&thread.atoms, &mut variables));
        tokens.iter().for_each(|thread| {
            self.names(thread, &mut |name| {
                _ = is_restricted(name) && !variables.contains(&name) && channels.insert(name)
            })
        });
        let (main, spawned): (Vec<&Thread>, Vec<_>) = tokens.iter().partition(|thread| thread.residual.is_some());
        let parts = spawned
            .iter()
            .map(|thread| format!("spawn({})", self.thread(thread, namer, true)))
            .chain(main.iter().map(|thread| self.thread(thread, namer, true)));
        restricted(channels.into_iter().map(|name| namer.spell(name)), sequence(parts.collect()))
    }

    fn is_finished(&self, tokens: &[&Thread]) -> bool {
        tokens.iter().all(|thread| thread.atoms.is_empty())
    }
}
