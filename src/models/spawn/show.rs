//! Threads as text that reads back as the same threads.
//!
//! A thread holds *values* where the source had variables, and text has only variables. After `{a <- b}` the word `a`
//! no longer means the channel `a`. So the printer follows what each global variable denotes, and writes a value as a
//! variable that denotes it. Where there is none, it keeps the value in an *alias* before that is too late.

use super::thread::{Atom, Kind, Operand, Thread, assigned};
use super::{Spawn, Wording};
use crate::base::name::{Fresh, Name, Namer, Numbered, OrderedMap, Symbol, Symbols};
use crate::base::text::joined;
use crate::semantics::flat::{Flat, Piece};
use crate::semantics::{Describe, Wait};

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

/// Visits atoms and all that they hold.
fn walk<'a>(atoms: &'a [Atom], visit: &mut impl FnMut(&'a Atom)) {
    for atom in atoms {
        visit(atom);
        for part in &atom.parts {
            walk(part, visit);
        }
    }
}

fn receives_into(atoms: &[Atom], variable: Name) -> bool {
    let mut found = false;
    walk(atoms, &mut |atom| {
        found |= atom.kind == Kind::Receive && atom.assigns.contains(&variable)
    });
    found
}

/// The global variables that may have been assigned so far, each with its value if that is known.
#[derive(Clone, Default)]
struct Denotations(OrderedMap<Name, Option<Name>>);

impl Denotations {
    fn of(&self, variable: Name) -> Option<Name> {
        self.0.get(&variable).copied().unwrap_or(Some(variable))
    }

    fn assign(&mut self, variable: Name, value: Option<Name>) {
        if !variable.is_private() {
            self.0.insert(variable, value);
        }
    }

    /// A word that means the value here.
    fn word_for(&self, value: Name) -> Option<Name> {
        [value]
            .into_iter()
            .chain(self.0.keys().copied())
            .find(|&variable| self.of(variable) == Some(value))
    }

    /// What holds after a choice, whichever alternative was taken.
    fn common(alternatives: &[Denotations]) -> Denotations {
        let mut common = Denotations::default();
        for &variable in alternatives.iter().flat_map(|alternative| alternative.0.keys()) {
            let value = alternatives[0].of(variable);
            let is_agreed =
                alternatives.iter().all(|alternative| alternative.of(variable) == value);
            common.assign(variable, value.filter(|_| is_agreed));
        }
        common
    }
}

/// Whether the text restricts its private variables, as a well-formed term must.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scopes {
    Written,
    LeftOut,
}

struct Printer<'a> {
    net: &'a Spawn,
    namer: &'a Namer<'a>,
    scopes: Scopes,
    /// The private variables that are restricted around the present place.
    in_scope: Vec<Name>,
    /// The values that have an alias anywhere in the text.
    aliased: Numbered<Name>,
    /// Those whose alias has been used, and has yet to be set further out.
    unset: Numbered<Name>,
}

impl<'a> Printer<'a> {
    fn new(net: &'a Spawn, namer: &'a Namer<'a>, scopes: Scopes) -> Self {
        Printer {
            net,
            namer,
            scopes,
            in_scope: Vec::new(),
            aliased: Numbered::default(),
            unset: Numbered::default(),
        }
    }

    fn is_exact(&self) -> bool {
        self.net.wording == Wording::Exact
    }

    /// It never ends in a digit, as the spellings of numbered names do.
    fn alias(&self, value: Name) -> String {
        let mut alias = format!("{}_before", self.namer.spell(value));
        while self.net.symbols.find(&alias).is_some() {
            alias.push('_');
        }
        alias
    }

    fn operand(&mut self, operand: Operand, denotations: &Denotations) -> String {
        if operand.is_variable || !self.is_exact() {
            return self.namer.spell(operand.name).into();
        }
        if let Some(word) = denotations.word_for(operand.name) {
            return self.namer.spell(word).into();
        }
        self.aliased.insert(operand.name);
        self.unset.insert(operand.name);
        self.alias(operand.name)
    }

    /// Starts `parts` by setting the aliases of these values.
    fn set_aliases(&self, values: &[Name], parts: &mut Vec<String>) {
        if !values.is_empty() {
            let pairs =
                values.iter().map(|&value| (self.alias(value), self.namer.spell(value).to_owned()));
            parts.insert(0, substitution(pairs));
        }
    }

    fn atoms(&mut self, atoms: &[Atom], denotations: &mut Denotations) -> Vec<String> {
        atoms.iter().map(|atom| self.atom(atom, atoms, denotations)).collect()
    }

    /// `around` is the sequence that the atom stands in.
    fn atom(&mut self, atom: &Atom, around: &[Atom], denotations: &mut Denotations) -> String {
        let uses: Vec<String> =
            atom.uses.iter().map(|&operand| self.operand(operand, denotations)).collect();
        let assigns: Vec<String> =
            atom.assigns.iter().map(|&variable| self.namer.spell(variable).into()).collect();
        for (at, &variable) in atom.assigns.iter().enumerate() {
            let is_known = atom.kind == Kind::Substitution && !atom.uses[at].is_variable;
            denotations.assign(variable, is_known.then(|| atom.uses[at].name));
        }

        match atom.kind {
            Kind::Zero => "0".into(),
            Kind::Tau => "tau".into(),
            Kind::Send => format!("{}!{}", uses[0], uses[1..].concat()),
            Kind::Receive => format!("{}?{}", uses[0], assigns.concat()),
            Kind::Match => format!("[{}={}]", uses[0], uses[1]),
            Kind::Substitution => substitution(assigns.into_iter().zip(uses)),
            Kind::Call(index) => self.call(index, &uses),
            Kind::Spawn => {
                let body = &atom.parts[0];
                format!(
                    "spawn({})",
                    self.scope(body, |this| this.atoms(body, &mut denotations.clone()))
                )
            }
            Kind::Sum => self.sum(&atom.parts, around, denotations),
        }
    }

    fn call(&self, index: usize, uses: &[String]) -> String {
        let definition = &self.net.definitions[index];
        let (args, free) = uses.split_at(definition.written_params);
        let mut text = self.net.symbols[definition.name].to_owned();
        if !args.is_empty() {
            text += &format!("({})", args.join(", "));
        }

        // A restriction reaches a definition's free names by their spelling, which the state may have had to change.
        let own = definition.params[definition.written_params..]
            .iter()
            .map(|&param| &self.net.symbols[param]);
        let changed: Vec<_> = free.iter().zip(own).filter(|(new, old)| new != old).collect();
        if !changed.is_empty() && self.is_exact() {
            text += &format!(
                "[{}]",
                joined(changed.iter().map(|(new, old)| format!("{new}/{old}")), ", ")
            );
        }
        text
    }

    fn sum(
        &mut self,
        alternatives: &[Vec<Atom>],
        around: &[Atom],
        denotations: &mut Denotations,
    ) -> String {
        let mut texts = Vec::new();
        let mut outcomes = Vec::new();
        for alternative in alternatives {
            let mut outcome = denotations.clone();
            let mut parts = self.atoms(alternative, &mut outcome);
            // A name may not occur before the input that binds it, so its alias cannot be set further out.
            let local: Vec<Name> =
                self.unset.extract_if(.., |&value| receives_into(around, value)).collect();
            self.set_aliases(&local, &mut parts);
            texts.push(sequence(parts));
            outcomes.push(outcome);
        }
        *denotations = Denotations::common(&outcomes);
        format!("({})", texts.join(" + "))
    }

    /// The parts of a thread's body, under a restriction of its own variables.
    fn scope(&mut self, body: &[Atom], parts: impl FnOnce(&mut Self) -> Vec<String>) -> String {
        let mut own = Numbered::default();
        assigned(body, &mut own);
        own.retain(|variable| self.scopes == Scopes::Written && variable.is_private());
        if self.is_exact() {
            own.retain(|variable| !self.in_scope.contains(variable));
        }

        let depth = self.in_scope.len();
        self.in_scope.extend(&own);
        let text = sequence(parts(self));
        self.in_scope.truncate(depth);
        restricted(own.into_iter().map(|variable| self.namer.spell(variable)), text)
    }

    fn thread(&mut self, thread: &Thread) -> String {
        let residual = thread.residual.as_deref().unwrap_or_default();
        let mut denotations = Denotations(
            residual.iter().map(|&(variable, value)| (variable, Some(value))).collect(),
        );
        self.scope(&thread.atoms, |this| {
            let mut parts = this.atoms(&thread.atoms, &mut denotations);
            if !residual.is_empty() {
                let spell = |name| this.namer.spell(name);
                parts.insert(
                    0,
                    substitution(
                        residual.iter().map(|&(variable, value)| (spell(variable), spell(value))),
                    ),
                );
            }
            let unset: Vec<Name> = this.unset.drain(..).collect();
            this.set_aliases(&unset, &mut parts);
            parts
        })
    }
}

/// The private variables that the bodies of several threads assign. A name may be restricted only once, so that must be
/// around them all. One that an input binds is left to the thread of that input, which holds the other bodies.
fn shared_variables(threads: &[&Thread]) -> Vec<Name> {
    let mut bodies: Vec<&[Atom]> = Vec::new();
    for thread in threads {
        bodies.push(&thread.atoms);
        walk(&thread.atoms, &mut |atom| {
            if atom.kind == Kind::Spawn {
                bodies.push(&atom.parts[0]);
            }
        });
    }

    let mut owners = OrderedMap::<Name, usize>::default();
    for body in bodies {
        let mut variables = Numbered::default();
        assigned(body, &mut variables);
        for variable in variables.into_iter().filter(|variable| variable.is_private()) {
            *owners.entry(variable).or_default() += 1;
        }
    }
    owners.retain(|&variable, &mut count| {
        count > 1 && !threads.iter().any(|thread| receives_into(&thread.atoms, variable))
    });
    owners.into_keys().collect()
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
        Printer::new(self, namer, Scopes::LeftOut).thread(token)
    }

    fn show_open(
        &self,
        tokens: &[&Thread],
        namer: &Namer,
        is_restricted: fn(Name) -> bool,
    ) -> String {
        let mut variables = Numbered::<Name>::default();
        for thread in tokens {
            walk(&thread.atoms, &mut |atom| variables.extend(&atom.assigns));
        }
        let mut outermost = Numbered::default();
        for thread in tokens {
            self.names(thread, &mut |name| {
                if is_restricted(name) && !variables.contains(&name) {
                    outermost.insert(name);
                }
            });
        }

        let mut printer = Printer::new(self, namer, Scopes::Written);
        if printer.is_exact() {
            printer.in_scope = shared_variables(tokens);
            outermost.extend(&printer.in_scope);
        }
        let (main, spawned): (Vec<&Thread>, Vec<_>) =
            tokens.iter().partition(|thread| thread.residual.is_some());
        let mut parts: Vec<_> =
            spawned.iter().map(|thread| format!("spawn({})", printer.thread(thread))).collect();
        parts.extend(main.iter().map(|thread| printer.thread(thread)));

        let names = outermost.into_iter().map(|name| namer.spell(name).to_owned());
        restricted(
            names.chain(printer.aliased.iter().map(|&value| printer.alias(value))),
            sequence(parts),
        )
    }

    fn is_finished(&self, tokens: &[&Thread]) -> bool {
        // A spawned thread that offers nothing waits for nothing, just as `spawn(0)`, which is `1`.
        let is_idle = |thread: &Thread| {
            self.wording == Wording::Exact
                && thread.residual.is_none()
                && self.choices(thread, &mut Fresh::default()).is_empty()
        };
        tokens.iter().all(|thread| thread.atoms.is_empty() || is_idle(thread))
    }
}
