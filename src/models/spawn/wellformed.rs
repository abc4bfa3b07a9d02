//! The paper's conditions on terms: guarded choice, and in the full calculus its well-formedness (figure 4).

use super::Definition;
use super::syntax::{File, Form, Node, renamed};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::{Numbered, OrderedMap, Symbol, Symbols, first_repeat};
use crate::base::source::Span;
use crate::base::text::{counted, nearest};
use crate::models::syntax::ast::Ident;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Names, each with one place where it stands.
type Names = OrderedMap<Symbol, Span>;

#[derive(Default)]
struct Variables {
    free: Names,
    bound: Names,
    restricted: Names,
    /// Whether the term does an action before it can terminate.
    is_guarded: bool,
}

impl Variables {
    fn has(&self, name: &Symbol) -> bool {
        self.free.contains_key(name)
            || self.bound.contains_key(name)
            || self.restricted.contains_key(name)
    }

    fn visible(&self) -> impl Iterator<Item = (&Symbol, &Span)> {
        self.free.iter().chain(&self.bound)
    }

    fn absorb(&mut self, other: Variables) {
        self.free.extend(other.free);
        self.bound.extend(other.bound);
        self.restricted.extend(other.restricted);
    }
}

struct Checker<'a> {
    symbols: &'a Symbols,
    file: &'a File,
    arities: FxHashMap<Symbol, usize>,
    is_basic: bool,
    errors: Vec<Diagnostic>,
}

const OUTSIDE: &str =
    "is restricted elsewhere in this term, and a restricted name may not occur outside its scope";

impl Checker<'_> {
    /// Reports a broken condition of the full calculus.
    fn broken<'n>(
        &mut self,
        names: impl IntoIterator<Item = (&'n Symbol, &'n Span)>,
        condition: &str,
    ) {
        let error = |(name, span): (&Symbol, &Span)| {
            Diagnostic::new(
                *span,
                format!("not well-formed: `{}` {condition}", &self.symbols[*name]),
            )
        };
        self.errors
            .extend(names.into_iter().filter(|_| !self.is_basic).take(MAX_MESSAGES).map(error));
    }

    fn distinct(&mut self, names: &[Ident]) {
        let twice = first_repeat(names, |name| name.symbol);
        self.errors.extend(twice.map(|name| {
            Diagnostic::new(
                name.span,
                format!("`{}` stands twice in this list", &self.symbols[name.symbol]),
            )
        }));
    }

    fn call(&mut self, name: Ident, given: usize) {
        let text = &self.symbols[name.symbol];
        self.errors.extend(match self.arities.get(&name.symbol) {
            Some(&wanted) if wanted == given => None,
            Some(&wanted) => Some(Diagnostic::new(
                name.span,
                format!("`{text}` takes {}, but this call gives {given}", counted(wanted, "name")),
            )),
            None => {
                let near = nearest(
                    text,
                    self.file.definitions.iter().map(|(name, ..)| &self.symbols[name.symbol]),
                )
                .map(|near| format!("did you mean `{near}`?"));
                Some(Diagnostic {
                    help: near,
                    ..Diagnostic::new(name.span, format!("`{text}` is not defined"))
                })
            }
        });
    }

    fn term(&mut self, node: &Node) -> Variables {
        let names = |idents: &mut dyn Iterator<Item = &Ident>| {
            idents.map(|ident| (ident.symbol, ident.span)).collect::<Names>()
        };
        let action = |free: &mut dyn Iterator<Item = &Ident>| Variables {
            free: names(free),
            is_guarded: true,
            ..Variables::default()
        };
        match &node.form {
            Form::One => Variables::default(),
            Form::Zero | Form::Tau => action(&mut [].into_iter()),
            Form::Send(channel, name) => action(&mut [channel].into_iter().chain(name)),
            Form::Receive(channel, name) => {
                Variables { bound: names(&mut name.iter()), ..action(&mut [channel].into_iter()) }
            }
            Form::Match(left, right) => action(&mut [left, right].into_iter()),
            Form::Call(name, args, renamings) => {
                self.call(*name, args.len());
                self.distinct(&Vec::from_iter(renamings.iter().map(|renaming| renaming.old)));
                action(&mut args.iter())
            }
            Form::Substitution(pairs) => {
                self.distinct(&Vec::from_iter(pairs.iter().map(|pair| pair.0)));
                Variables {
                    is_guarded: false,
                    ..action(&mut pairs.iter().flat_map(|(variable, value)| [variable, value]))
                }
            }
            Form::Spawn => {
                let inner = self.term(&node.children[0]);
                self.broken(
                    &inner.bound,
                    "is bound inside a spawn, so it must be restricted there, as in `spawn((x : a?x))`",
                );
                Variables { bound: Names::default(), is_guarded: false, ..inner }
            }
            Form::Scope(restricted) => {
                let (mut inner, own) =
                    (self.term(&node.children[0]), names(&mut restricted.iter()));
                self.distinct(restricted);
                self.broken(
                    inner.restricted.iter().filter(|(name, _)| own.contains_key(*name)),
                    "is restricted again inside its own scope",
                );
                [&mut inner.free, &mut inner.bound]
                    .into_iter()
                    .for_each(|names| names.retain(|name, _| !own.contains_key(name)));
                inner.restricted.extend(own);
                inner
            }
            Form::Sequence => node
                .children
                .iter()
                .fold(Variables::default(), |before, child| self.sequence(before, child)),
            Form::Sum => node
                .children
                .iter()
                .fold(action(&mut [].into_iter()), |others, child| self.choice(others, child)),
        }
    }

    fn sequence(&mut self, mut before: Variables, next: &Node) -> Variables {
        let mut next = self.term(next);
        self.broken(
            next.visible().filter(|(name, _)| before.restricted.contains_key(*name)),
            OUTSIDE,
        );
        self.broken(
            next.restricted.iter().filter(|(name, _)| before.has(name)),
            "is restricted after it has occurred, and a restricted name may not occur outside its scope",
        );
        let is_rebound = |name: &Symbol| before.has(name) && !before.restricted.contains_key(name);
        self.broken(
            next.bound.iter().filter(|(name, _)| is_rebound(name)),
            "is bound after it has occurred, and a variable receives a value only once",
        );
        next.free.retain(|name, _| !before.bound.contains_key(name));
        before.is_guarded |= next.is_guarded;
        before.absorb(next);
        before
    }

    fn choice(&mut self, mut others: Variables, summand: &Node) -> Variables {
        let next = self.term(summand);
        if !next.is_guarded {
            self.errors.push(
                Diagnostic::new(
                    summand.span,
                    "this summand is not guarded: it can terminate before it does an action",
                )
                .help("put `tau;` before it"),
            );
        }
        self.broken(
            next.visible().filter(|(name, _)| others.restricted.contains_key(*name)),
            OUTSIDE,
        );
        self.broken(
            next.restricted.keys().filter_map(|name| {
                others.free.get_key_value(name).or(others.bound.get_key_value(name))
            }),
            OUTSIDE,
        );
        others.absorb(next);
        let Variables { free, bound, .. } = &mut others;
        if !bound.is_empty() {
            free.retain(|name, _| !bound.contains_key(name));
        }
        others
    }
}

/// The definitions of a file, and its main term last. `first` is the position that the first one will have.
pub fn check(
    file: File,
    is_basic: bool,
    first: usize,
    symbols: &Symbols,
) -> Result<Vec<Definition>, Vec<Diagnostic>> {
    let arities =
        file.definitions.iter().map(|(name, params, _)| (name.symbol, params.len())).collect();
    let mut checker = Checker { symbols, file: &file, arities, is_basic, errors: Vec::new() };
    let twice =
        first_repeat(&Vec::from_iter(file.definitions.iter().map(|(name, ..)| *name)), |name| {
            name.symbol
        });
    checker.errors.extend(twice.map(|name| {
        Diagnostic::new(name.span, format!("`{}` is defined twice", &symbols[name.symbol]))
    }));
    for (_, params, body) in &file.definitions {
        let variables = checker.term(body);
        checker.distinct(params);
        checker.broken(
            &variables.bound,
            "is bound in a definition, so it must be restricted there, as in `(x : a?x)`",
        );
        checker.broken(
            variables
                .free
                .iter()
                .filter(|(name, _)| params.iter().all(|param| param.symbol != **name)),
            "is free in a definition, so it must be one of its parameters",
        );
    }
    checker.term(&file.main);
    if !checker.errors.is_empty() {
        return Err(checker.errors);
    }
    let callees = Arc::new(
        file.definitions
            .iter()
            .zip(first..)
            .map(|((name, ..), index)| (name.symbol, index))
            .collect::<FxHashMap<_, _>>(),
    );
    let define = |name: Symbol, params: Vec<Ident>, body: Node| {
        let mut assigned = rustc_hash::FxHashSet::default();
        body.walk(&mut |node| match &node.form {
            Form::Receive(_, variable) => assigned.extend(variable.map(|variable| variable.symbol)),
            Form::Substitution(pairs) => assigned.extend(pairs.iter().map(|pair| pair.0.symbol)),
            _ => {}
        });
        Definition {
            name,
            class: 0,
            written_params: params.len(),
            params: params.iter().map(|param| param.symbol).collect(),
            body,
            assigned,
            callees: callees.clone(),
        }
    };
    let mut definitions: Vec<_> = file
        .definitions
        .into_iter()
        .map(|(name, params, body)| define(name.symbol, params, body))
        .collect();
    definitions.push(define(Symbol(0), Vec::new(), file.main));
    for (definition, index) in definitions.iter_mut().zip(first..) {
        definition.class = index;
    }
    pass_free_names(&mut definitions, first);
    let errors = idle_renamings(&definitions, first, symbols);
    if errors.is_empty() { Ok(definitions) } else { Err(errors) }
}

/// An error for each renaming of a name that the callee does not have free.
fn idle_renamings(definitions: &[Definition], first: usize, symbols: &Symbols) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for definition in definitions {
        definition.body.walk(&mut |node| {
            let Form::Call(name, _, renamings) = &node.form else { return };
            let callee = &definitions[definition.callees[&name.symbol] - first];
            for old in renamings.iter().map(|renaming| renaming.old) {
                if !callee.params[callee.written_params..].contains(&old.symbol) {
                    let message = format!(
                        "`{}` has no free name `{}`",
                        &symbols[name.symbol], &symbols[old.symbol]
                    );
                    errors.push(Diagnostic::new(old.span, message));
                }
            }
        });
    }
    errors
}

/// Makes parameters of each definition's free names, those of its callees among them. For the main term, these are
/// the global names.
fn pass_free_names(definitions: &mut [Definition], first: usize) {
    fn free(
        node: &Node,
        of: &Definition,
        all: &[Definition],
        first: usize,
        hidden: &mut Vec<Symbol>,
        found: &mut Numbered<Symbol>,
    ) {
        let own: Vec<Symbol> = match &node.form {
            Form::Send(channel, name) | Form::Receive(channel, name) => {
                [channel].into_iter().chain(name).map(|name| name.symbol).collect()
            }
            Form::Match(left, right) => vec![left.symbol, right.symbol],
            Form::Substitution(pairs) => {
                pairs.iter().flat_map(|(variable, value)| [variable.symbol, value.symbol]).collect()
            }
            Form::Call(name, args, renamings) => {
                let callee = &all[of.callees[&name.symbol] - first];
                args.iter()
                    .map(|arg| arg.symbol)
                    .chain(
                        callee.params[callee.written_params..]
                            .iter()
                            .map(|&free| renamed(free, renamings)),
                    )
                    .collect()
            }
            _ => Vec::new(),
        };
        found.extend(own.into_iter().filter(|name| !hidden.contains(name)));
        let depth = hidden.len();
        if let Form::Scope(names) = &node.form {
            hidden.extend(names.iter().map(|name| name.symbol));
        }
        node.children.iter().for_each(|child| free(child, of, all, first, hidden, found));
        hidden.truncate(depth);
    }
    let mut callers = vec![Vec::new(); definitions.len()];
    for (index, definition) in definitions.iter().enumerate() {
        definition.body.walk(&mut |node| {
            if let Form::Call(name, ..) = &node.form {
                callers[definition.callees[&name.symbol] - first].push(index);
            }
        });
    }
    let mut stale: Numbered<usize> = (0..definitions.len()).collect();
    while let Some(index) = stale.pop() {
        let mut found = definitions[index].params.iter().copied().collect();
        free(
            &definitions[index].body,
            &definitions[index],
            definitions,
            first,
            &mut Vec::new(),
            &mut found,
        );
        if found.len() > definitions[index].params.len() {
            definitions[index].params = found.into_iter().collect();
            stale.extend(&callers[index]);
        }
    }
}
