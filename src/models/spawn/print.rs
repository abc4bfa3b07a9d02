//! Threads as text that reads back as the same threads.
//!
//! A thread holds *values* where the source had variables, and text has only variables. After
//! `{a <- b}` the word `a` no longer means the channel `a`. So the printer follows what each global
//! variable denotes, and writes a value as a variable that denotes it. Where there is none, it
//! keeps the value in an *alias* before that is too late.

use super::atom::{Atom, AtomKind, Operand, assigned, walk};
use super::denotations::Denotations;
use super::model::{Spawn, Wording};
use super::notation::{application, restriction, sequence, substitution, sum};
use super::thread::Thread;
use crate::base::collections::{Numbered, OrderedMap};
use crate::base::name::Name;
use crate::base::spelling::Namer;
use crate::models::syntax::ast::DefinitionId;
use crate::semantics::describe::Describe;

/// One thread, with nothing restricted.
pub fn thread_text(net: &Spawn, thread: &Thread, namer: &Namer) -> String {
    Printer::new(net, namer, Scopes::LeftOut).thread(thread)
}

/// A marking as one term: the spawned threads and then the main one, under a restriction of the
/// channels that `is_restricted` accepts.
pub fn marking_text(
    net: &Spawn,
    threads: &[&Thread],
    namer: &Namer,
    is_restricted: fn(Name) -> bool,
) -> String {
    let mut outermost = restricted_channels(net, threads, is_restricted);
    let mut printer = Printer::new(net, namer, Scopes::Written);
    if printer.is_exact() {
        printer.in_scope = shared_variables(threads);
        outermost.extend(&printer.in_scope);
    }

    let mut parts = Vec::new();
    for spawned in threads.iter().filter(|thread| !thread.is_main()) {
        parts.push(format!("spawn({})", printer.thread(spawned)));
    }
    for main in threads.iter().filter(|thread| thread.is_main()) {
        parts.push(printer.thread(main));
    }

    let names = outermost.into_iter().map(|name| namer.spell(name).to_owned());
    let aliases = printer.aliased.iter().map(|&value| printer.alias(value));
    restriction(names.chain(aliases), sequence(&parts))
}

/// The restricted names that nothing assigns to, in the order of their first use.
fn restricted_channels(
    net: &Spawn,
    threads: &[&Thread],
    is_restricted: fn(Name) -> bool,
) -> Numbered<Name> {
    let mut variables = Numbered::<Name>::default();
    for thread in threads {
        walk(&thread.atoms, &mut |atom| variables.extend(&atom.assigns));
    }

    let mut channels = Numbered::default();
    for thread in threads {
        net.names(thread, &mut |name| {
            if is_restricted(name) && !variables.contains(&name) {
                channels.insert(name);
            }
        });
    }
    channels
}

/// The private variables that the bodies of several threads assign. A name may be restricted only
/// once, so that must be around them all. One that an input binds is left to the thread of that
/// input, which holds the other bodies.
fn shared_variables(threads: &[&Thread]) -> Vec<Name> {
    let mut bodies: Vec<&[Atom]> = Vec::new();
    for thread in threads {
        bodies.push(&thread.atoms);
        walk(&thread.atoms, &mut |atom| {
            if atom.kind == AtomKind::Spawn {
                bodies.push(&atom.parts[0]);
            }
        });
    }

    let mut owners = OrderedMap::<Name, usize>::default();
    for body in bodies {
        for variable in assigned(body).into_iter().filter(|variable| variable.is_private()) {
            *owners.entry(variable).or_default() += 1;
        }
    }

    let is_received = |variable| threads.iter().any(|each| receives_into(&each.atoms, variable));
    owners.retain(|&variable, &mut count| count > 1 && !is_received(variable));
    owners.into_keys().collect()
}

fn receives_into(atoms: &[Atom], variable: Name) -> bool {
    let mut found = false;
    walk(atoms, &mut |atom| {
        found |= atom.kind == AtomKind::Receive && atom.assigns.contains(&variable);
    });
    found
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

    fn spell(&self, name: Name) -> &'a str {
        self.namer.spell(name)
    }

    /// It never ends in a digit, as the spellings of numbered names do.
    fn alias(&self, value: Name) -> String {
        let mut alias = format!("{}_before", self.spell(value));
        while self.net.symbols.contains(&alias) {
            alias.push('_');
        }
        alias
    }

    /// Starts `parts` by setting the aliases of these values.
    fn set_aliases(&self, values: &[Name], parts: &mut Vec<String>) {
        if !values.is_empty() {
            let pairs = values.iter().map(|&value| (self.alias(value), self.spell(value)));
            parts.insert(0, substitution(pairs));
        }
    }

    fn thread(&mut self, thread: &Thread) -> String {
        let residual = thread.residual();
        let own = self.open_scope(&thread.atoms);
        let mut parts = self.atoms(&thread.atoms, &mut Denotations::after(residual));

        if !residual.is_empty() {
            let pairs =
                residual.iter().map(|each| (self.spell(each.variable), self.spell(each.value)));
            parts.insert(0, substitution(pairs));
        }
        let unset: Vec<Name> = self.unset.drain(..).collect();
        self.set_aliases(&unset, &mut parts);
        self.close_scope(&own, &parts)
    }

    /// Brings the variables into scope that a thread's body must restrict, and returns them.
    fn open_scope(&mut self, body: &[Atom]) -> Numbered<Name> {
        let mut own = assigned(body);
        own.retain(|variable| self.scopes == Scopes::Written && variable.is_private());
        if self.is_exact() {
            own.retain(|variable| !self.in_scope.contains(variable));
        }
        self.in_scope.extend(&own);
        own
    }

    /// The parts of that body, under a restriction of its `own` variables.
    fn close_scope(&mut self, own: &Numbered<Name>, parts: &[String]) -> String {
        self.in_scope.truncate(self.in_scope.len() - own.len());
        restriction(own.iter().map(|&variable| self.spell(variable)), sequence(parts))
    }

    fn atoms(&mut self, atoms: &[Atom], denotations: &mut Denotations) -> Vec<String> {
        let mut parts = Vec::with_capacity(atoms.len());
        for atom in atoms {
            parts.push(self.atom(atom, atoms, denotations));
        }
        parts
    }

    /// `around` is the sequence that the atom stands in.
    fn atom(&mut self, atom: &Atom, around: &[Atom], denotations: &mut Denotations) -> String {
        let mut uses = Vec::with_capacity(atom.uses.len());
        for &operand in &atom.uses {
            uses.push(self.operand(operand, denotations));
        }
        let assigns: Vec<&str> = atom.assigns.iter().map(|&each| self.spell(each)).collect();
        denotations.pass(atom);

        match atom.kind {
            AtomKind::Zero => "0".into(),
            AtomKind::Tau => "tau".into(),
            AtomKind::Send => format!("{}!{}", uses[0], uses[1..].concat()),
            AtomKind::Receive => format!("{}?{}", uses[0], assigns.concat()),
            AtomKind::Match => format!("[{}={}]", uses[0], uses[1]),
            AtomKind::Substitution => substitution(assigns.into_iter().zip(uses)),
            AtomKind::Call(callee) => self.call(callee, &uses),
            AtomKind::Spawn => self.spawn(&atom.parts[0], denotations.clone()),
            AtomKind::Sum => self.sum(&atom.parts, around, denotations),
        }
    }

    fn operand(&mut self, operand: Operand, denotations: &Denotations) -> String {
        if operand.is_variable || !self.is_exact() {
            return self.spell(operand.name).into();
        }
        if let Some(word) = denotations.word_for(operand.name) {
            return self.spell(word).into();
        }

        self.aliased.insert(operand.name);
        self.unset.insert(operand.name);
        self.alias(operand.name)
    }

    fn call(&self, callee: DefinitionId, uses: &[String]) -> String {
        let definition = &self.net.definitions[callee];
        let (args, free) = uses.split_at(definition.arity);
        let text = application(&self.net.symbols[definition.name], args);

        // A restriction reaches a definition's free names by their spelling, which the state may
        // have had to change.
        let mut renamings = Vec::new();
        for (new, &old) in free.iter().zip(definition.free_names()) {
            let old = &self.net.symbols[old];
            if new != old && self.is_exact() {
                renamings.push(format!("{new}/{old}"));
            }
        }
        if renamings.is_empty() { text } else { format!("{text}[{}]", renamings.join(", ")) }
    }

    fn spawn(&mut self, body: &[Atom], mut denotations: Denotations) -> String {
        let own = self.open_scope(body);
        let parts = self.atoms(body, &mut denotations);
        format!("spawn({})", self.close_scope(&own, &parts))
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

            // A name may not occur before the input that binds it, so its alias cannot be set
            // further out.
            let local: Vec<Name> =
                self.unset.extract_if(.., |&value| receives_into(around, value)).collect();
            self.set_aliases(&local, &mut parts);
            texts.push(sequence(&parts));
            outcomes.push(outcome);
        }

        *denotations = Denotations::common(&outcomes);
        sum(&texts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::name::Fresh;
    use crate::semantics::flat::intern;

    /// The first state of a term as text. It must read back as that state.
    fn printed(term: &str) -> String {
        let mut net = Spawn::of(term);
        let text = first_state(&net);
        net.read(&text).unwrap();

        let [original, read_back] = [0, 1].map(|file| {
            let threads = net.start(file, &mut Fresh::default());
            intern(&net, &Vec::from_iter(&threads), Name::is_private).state
        });
        assert_eq!(original, read_back, "{text}");
        text
    }

    fn first_state(net: &Spawn) -> String {
        let threads = net.start(0, &mut Fresh::default());
        marking_text(net, &Vec::from_iter(&threads), &net.namer(&threads), Name::is_private)
    }

    #[test]
    fn channels_are_restricted_outermost_and_variables_in_their_thread() {
        assert_eq!(printed("(c : spawn((x : c?x; x!)); c!b)"), "(c : spawn((x : c?x; x!)); c!b)");
        assert_eq!(printed("a!; (c : c! + b?)"), "(c : a!; (c! + b?))");
    }

    #[test]
    fn a_value_is_written_as_a_variable_that_denotes_it() {
        assert_eq!(printed("{a <- b, b <- a}; a!"), "{a <- b, b <- a}; a!");
    }

    #[test]
    fn a_value_that_no_variable_denotes_gets_an_alias() {
        let term = "(x : {x <- a}; {a <- b}; x!)";
        assert_eq!(printed(term), "(a_before : {a_before <- a}; {a <- b}; a_before!)");

        let naive = Spawn { wording: Wording::Naive, ..Spawn::of(term) };
        assert_eq!(first_state(&naive), "{a <- b}; a!");
    }

    #[test]
    fn a_call_renames_the_free_names_that_are_spelt_anew() {
        let net = Spawn::of("def N = a! main (a : N); N");
        assert_eq!(first_state(&net), "(a_1 : N[a_1/a]; N)");
    }
}
