//! The paper's conditions on terms: guarded choice, and in the full calculus its well-formedness
//! (figure 4).
//!
//! One pass from the leaves up finds each term's free, bound and restricted names. Every condition
//! speaks only of those sets for the parts of one construct, so it is checked where the parts are
//! joined. After an error the sets are joined all the same, and later errors are found too.

use super::ast::{Call, Equation, File, Form, Fragment, Node};
use crate::base::collections::{OrderedMap, first_repeat};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::{Symbol, Symbols};
use crate::base::source::Span;
use crate::base::text::{counted, suggestion};
use crate::models::syntax::ast::Ident;
use rustc_hash::FxHashMap;

// What is said of a name that breaks a condition of the full calculus.
const OUTSIDE_ITS_SCOPE: &str =
    "is restricted elsewhere in this term, and a restricted name may not occur outside its scope";
const RESTRICTED_LATE: &str =
    "is restricted after it has occurred, and a restricted name may not occur outside its scope";
const RESTRICTED_TWICE: &str = "is restricted again inside its own scope";
const BOUND_LATE: &str =
    "is bound after it has occurred, and a variable receives a value only once";
const BOUND_IN_SPAWN: &str =
    "is bound inside a spawn, so it must be restricted there, as in `spawn((x : a?x))`";
const BOUND_IN_DEFINITION: &str =
    "is bound in a definition, so it must be restricted there, as in `(x : a?x)`";
const FREE_IN_DEFINITION: &str = "is free in a definition, so it must be one of its parameters";

/// Checks the conditions, and that each call fits a definition.
pub fn check(file: &File, symbols: &Symbols) -> Result<(), Vec<Diagnostic>> {
    let arities = file.equations.iter().map(|each| (each.name.symbol, each.params.len())).collect();
    let mut checker =
        Checker { symbols, file, arities, fragment: file.fragment(), errors: Vec::new() };

    let names: Vec<Ident> = file.equations.iter().map(|equation| equation.name).collect();
    checker.distinct(&names, "is defined twice");
    for equation in &file.equations {
        checker.equation(equation);
    }
    checker.term(&file.main);

    if checker.errors.is_empty() { Ok(()) } else { Err(checker.errors) }
}

/// Names, each with one place where it stands.
type Occurrences = OrderedMap<Symbol, Span>;

fn occurrences<'a>(idents: impl IntoIterator<Item = &'a Ident>) -> Occurrences {
    idents.into_iter().map(|ident| (ident.symbol, ident.span)).collect()
}

/// What the conditions need to know of a term.
#[derive(Default)]
struct Summary {
    free: Occurrences,
    /// Its inputs bind these in all that follows.
    bound: Occurrences,
    restricted: Occurrences,
    /// Whether the term does an action before it can terminate.
    is_guarded: bool,
}

impl Summary {
    fn of_action<'a>(free: impl IntoIterator<Item = &'a Ident>) -> Summary {
        Summary { free: occurrences(free), is_guarded: true, ..Summary::default() }
    }

    fn has(&self, name: &Symbol) -> bool {
        self.free.contains_key(name)
            || self.bound.contains_key(name)
            || self.restricted.contains_key(name)
    }

    /// Its free and bound names that `other` restricts.
    fn restricted_by<'a>(
        &'a self,
        other: &'a Summary,
    ) -> impl Iterator<Item = (&'a Symbol, &'a Span)> {
        let visible = self.free.iter().chain(&self.bound);
        visible.filter(|(name, _)| other.restricted.contains_key(*name))
    }

    /// Where a name stands free, or else bound.
    fn find_visible(&self, name: &Symbol) -> Option<(&Symbol, &Span)> {
        self.free.get_key_value(name).or(self.bound.get_key_value(name))
    }

    fn absorb(&mut self, other: Summary) {
        self.free.extend(other.free);
        self.bound.extend(other.bound);
        self.restricted.extend(other.restricted);
    }
}

struct Checker<'a> {
    symbols: &'a Symbols,
    file: &'a File,
    arities: FxHashMap<Symbol, usize>,
    fragment: Fragment,
    errors: Vec<Diagnostic>,
}

impl Checker<'_> {
    /// Reports the names that break a condition of the full calculus.
    fn report<'n>(
        &mut self,
        names: impl IntoIterator<Item = (&'n Symbol, &'n Span)>,
        complaint: &str,
    ) {
        if self.fragment == Fragment::Basic {
            return;
        }
        for (&name, &span) in names.into_iter().take(MAX_MESSAGES) {
            let message = format!("not well-formed: `{}` {complaint}", &self.symbols[name]);
            self.errors.push(Diagnostic::new(span, message));
        }
    }

    /// Reports the first name that repeats an earlier one.
    fn distinct(&mut self, names: &[Ident], complaint: &str) {
        if let Some(name) = first_repeat(names, |name| name.symbol) {
            let message = format!("`{}` {complaint}", &self.symbols[name.symbol]);
            self.errors.push(Diagnostic::new(name.span, message));
        }
    }

    fn list(&mut self, names: &[Ident]) {
        self.distinct(names, "stands twice in this list");
    }

    fn equation(&mut self, equation: &Equation) {
        let body = self.term(&equation.body);
        self.list(&equation.params);

        let is_param = |name: Symbol| equation.params.iter().any(|param| param.symbol == name);
        self.report(&body.bound, BOUND_IN_DEFINITION);
        self.report(body.free.iter().filter(|&(&name, _)| !is_param(name)), FREE_IN_DEFINITION);
    }

    fn term(&mut self, node: &Node) -> Summary {
        match &node.form {
            Form::One => Summary::default(),
            Form::Zero | Form::Tau => Summary::of_action([]),
            Form::Send { channel, sent } => Summary::of_action([channel].into_iter().chain(sent)),
            Form::Receive { channel, variable } => {
                Summary { bound: occurrences(variable), ..Summary::of_action([channel]) }
            }
            Form::Match { left, right } => Summary::of_action([left, right]),
            Form::Call(call) => {
                self.call(call);
                Summary::of_action(&call.args)
            }
            Form::Substitution(bindings) => {
                self.list(&Vec::from_iter(bindings.iter().map(|binding| binding.variable)));
                let names = bindings.iter().flat_map(|binding| [&binding.variable, &binding.value]);
                Summary { free: occurrences(names), ..Summary::default() }
            }
            Form::Spawn(body) => {
                let body = self.term(body);
                self.report(&body.bound, BOUND_IN_SPAWN);
                Summary { bound: Occurrences::default(), is_guarded: false, ..body }
            }
            Form::Restriction { names, body } => self.restriction(names, body),
            Form::Sequence(parts) => self.sequence(parts),
            Form::Sum(summands) => self.sum(summands),
        }
    }

    fn call(&mut self, call: &Call) {
        let text = &self.symbols[call.name.symbol];
        let given = call.args.len();
        match self.arities.get(&call.name.symbol) {
            Some(&wanted) if wanted == given => {}
            Some(&wanted) => {
                let wanted = counted(wanted, "name");
                let message = format!("`{text}` takes {wanted}, but this call gives {given}");
                self.errors.push(Diagnostic::new(call.name.span, message));
            }
            None => {
                let defined =
                    self.file.equations.iter().map(|equation| &self.symbols[equation.name.symbol]);
                let error = Diagnostic::new(call.name.span, format!("`{text}` is not defined"));
                self.errors.push(Diagnostic { help: suggestion(text, defined), ..error });
            }
        }

        self.list(&Vec::from_iter(call.renamings.iter().map(|renaming| renaming.old)));
    }

    fn restriction(&mut self, names: &[Ident], body: &Node) -> Summary {
        let mut body = self.term(body);
        let own = occurrences(names);
        self.list(names);
        let again = body.restricted.iter().filter(|(name, _)| own.contains_key(*name));
        self.report(again, RESTRICTED_TWICE);

        body.free.retain(|name, _| !own.contains_key(name));
        body.bound.retain(|name, _| !own.contains_key(name));
        body.restricted.extend(own);
        body
    }

    fn sequence(&mut self, parts: &[Node]) -> Summary {
        let mut before = Summary::default();
        for part in parts {
            let mut next = self.term(part);
            let is_rebound = |name| before.has(name) && !before.restricted.contains_key(name);
            self.report(next.restricted_by(&before), OUTSIDE_ITS_SCOPE);
            self.report(
                next.restricted.iter().filter(|(name, _)| before.has(name)),
                RESTRICTED_LATE,
            );
            self.report(next.bound.iter().filter(|&(name, _)| is_rebound(name)), BOUND_LATE);

            next.free.retain(|name, _| !before.bound.contains_key(name));
            before.is_guarded |= next.is_guarded;
            before.absorb(next);
        }
        before
    }

    fn sum(&mut self, summands: &[Node]) -> Summary {
        let mut others = Summary::of_action([]);
        for summand in summands {
            let next = self.term(summand);
            if !next.is_guarded {
                let message =
                    "this summand is not guarded: it can terminate before it does an action";
                let error = Diagnostic::new(summand.span, message).help("put `tau;` before it");
                self.errors.push(error);
            }
            self.report(next.restricted_by(&others), OUTSIDE_ITS_SCOPE);
            let earlier = next.restricted.keys().filter_map(|name| others.find_visible(name));
            self.report(earlier, OUTSIDE_ITS_SCOPE);

            others.absorb(next);
            // The test spares a long sum with no inputs from a pass over its names at each summand.
            if !others.bound.is_empty() {
                others.free.retain(|name, _| !others.bound.contains_key(name));
            }
        }
        others
    }
}

#[cfg(test)]
mod tests {
    use super::super::parser::parse;
    use super::*;

    fn errors(text: &str) -> Vec<Diagnostic> {
        let mut symbols = Symbols::default();
        let file = parse(text, &mut symbols).unwrap();
        check(&file, &symbols).err().unwrap_or_default()
    }

    #[test]
    fn each_condition_blames_the_occurrence_that_breaks_it() {
        // `x` is the name at fault, and the number is where it stands.
        let cases = [
            ("(x : a!x); x!", 11, OUTSIDE_ITS_SCOPE),
            ("x! + (x : a!x)", 0, OUTSIDE_ITS_SCOPE),
            ("x!; (x : a!x)", 5, RESTRICTED_LATE),
            ("(x : (x : a!x))", 6, RESTRICTED_TWICE),
            ("x!; a?x", 6, BOUND_LATE),
            ("spawn(a?x)", 8, BOUND_IN_SPAWN),
            ("def N(a) = a?x main 1", 13, BOUND_IN_DEFINITION),
            ("def N(a) = a!x main 1", 13, FREE_IN_DEFINITION),
        ];
        for (text, start, complaint) in cases {
            let [error] = &errors(text)[..] else { panic!("{text} should have one error") };
            assert_eq!(error.message, format!("not well-formed: `x` {complaint}"));
            assert_eq!(error.span, Span::new(start, start + 1), "{text}");
        }
    }

    #[test]
    fn summands_may_bind_or_restrict_the_same_name() {
        assert!(errors("(a?x + b?x); x!").is_empty());
        assert!(errors("(x : a!x) + (x : b!x)").is_empty());
    }

    #[test]
    fn the_basic_calculus_asks_only_for_guards() {
        assert!(errors("def N = x! main (x : N); x?").is_empty());

        let [error] = &errors("a! + spawn(b!)")[..] else { panic!("one summand is unguarded") };
        assert_eq!(error.span, Span::new(5, 14));
    }
}
