//! The agents of the Mobility Workbench and ABC. `|` binds tighter than `+`, and `t` is silent.
//!
//! These tools have abstractions `(\x)P` and concretions `[x]P`. They are read only where they
//! amount to parameters or to the names of a prefix.

use super::common::{channel_name, process_name};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Symbol;
use crate::models::syntax::ast::{Action, Ident, Term, TermId};
use crate::models::syntax::cursor::{ANGLED, Cursor, Parsed, ROUND, SQUARE};
use crate::models::syntax::parser::matching;
use crate::models::syntax::words::is_process_name;
use rustc_hash::FxHashMap;

pub fn is_channel(word: &str) -> bool {
    let is_numeral = word.starts_with(|first: char| first.is_ascii_digit());
    !is_process_name(word) && word != "t" && !is_numeral
}

pub fn channel(cursor: &mut Cursor) -> Parsed<Ident> {
    if !cursor.word_at(0).is_some_and(is_channel) {
        return Err(cursor.expected("a name").into());
    }
    channel_name(cursor)
}

/// Whether a round bracket and then `sign` are next.
fn starts_binders(cursor: &Cursor, sign: char) -> bool {
    cursor.sign_at(0, '(') && cursor.sign_at(1, sign)
}

/// The names of the `(\x, y)` or `(^x, y)` that starts here.
fn binders(cursor: &mut Cursor) -> Parsed<Vec<Ident>> {
    let start = cursor.span();
    cursor.skip(2);
    let names = cursor.separated(',', channel)?;
    cursor.close(')', start)?;
    Ok(names)
}

/// The names of any number of `(\x, y)`.
pub fn abstractions(cursor: &mut Cursor) -> Parsed<Vec<Ident>> {
    let mut names = Vec::new();
    while starts_binders(cursor, '\\') {
        names.extend(binders(cursor)?);
    }
    Ok(names)
}

/// The names of any number of `[x, y]`.
fn concretions(cursor: &mut Cursor) -> Parsed<Vec<Ident>> {
    let mut names = Vec::new();
    while cursor.list_at(0, SQUARE) {
        names.extend(cursor.list(SQUARE, channel)?);
    }
    Ok(names)
}

/// ABC's implicit parameters. An agent has the names that were pushed when it was defined, and a
/// call passes those of them that are still there.
#[derive(Default)]
pub struct Context {
    pub pushed: Vec<Ident>,
    /// How many of those each agent is passed.
    implicit: FxHashMap<Symbol, usize>,
}

impl Context {
    /// The first parameters of an agent that is defined now.
    pub fn define(&mut self, agent: Symbol) -> &[Ident] {
        self.implicit.insert(agent, self.pushed.len());
        &self.pushed
    }

    pub fn forget(&mut self, agent: Symbol) {
        self.implicit.remove(&agent);
    }

    pub fn pop(&mut self, count: usize) {
        self.pushed.truncate(self.pushed.len().saturating_sub(count));
        for passed in self.implicit.values_mut() {
            *passed = self.pushed.len().min(*passed);
        }
    }

    pub fn process(&self, cursor: &mut Cursor) -> Parsed<TermId> {
        let parallel =
            |cursor: &mut Cursor| cursor.infix('|', |cursor| self.unary(cursor), Term::Par);
        cursor.infix('+', parallel, Term::Sum)
    }

    fn unary(&self, cursor: &mut Cursor) -> Parsed<TermId> {
        cursor.nested(|cursor| self.unary_within_limit(cursor))
    }

    fn unary_within_limit(&self, cursor: &mut Cursor) -> Parsed<TermId> {
        let start = cursor.span();
        let term = if starts_restriction(cursor) {
            let restricted = binders(cursor)?;
            Term::New(restricted, self.unary(cursor)?)
        } else if starts_binders(cursor, '\\') {
            let message =
                "an abstraction may stand only at the top of an agent or right after an input";
            return Err(Diagnostic::new(start, message).into());
        } else if cursor.sign_at(0, '(') {
            return cursor.bracketed(|cursor| self.process(cursor));
        } else if cursor.list_at(0, SQUARE) {
            let message = "a concretion may stand only right after an output";
            return Err(Diagnostic::new(start, message).into());
        } else if cursor.sign_at(0, '[') {
            return matching(cursor, channel, |cursor| self.unary(cursor));
        } else if cursor.eat_word("0") {
            Term::Nil
        } else if cursor.word_at(0).is_some_and(is_process_name) {
            self.call(cursor)?
        } else {
            self.prefix(cursor)?
        };
        Ok(cursor.add(term, start))
    }

    /// `A(x, y)`, `A<x, y>` or `A x y`.
    fn call(&self, cursor: &mut Cursor) -> Parsed<Term> {
        let callee = process_name(cursor)?;
        let passed = self.implicit.get(&callee.symbol).copied().unwrap_or(self.pushed.len());
        let mut args = Vec::from_iter(
            self.pushed[..passed].iter().map(|name| Ident { span: callee.span, ..*name }),
        );

        // In `eq A (B)` the brackets hold the second agent.
        let brackets = if cursor.sign_at(0, '<') { ANGLED } else { ROUND };
        if cursor.list_at(0, brackets) && cursor.word_at(1).is_none_or(is_channel) {
            args.extend(cursor.list(brackets, channel)?);
        }
        while starts_bare_argument(cursor) {
            args.push(channel(cursor)?);
        }
        Ok(Term::Call(callee, args))
    }

    /// `a.(\x)P` is `a(x).P`, `'a.[x]P` is `'a<x>.P`, and `'a.(^x)[x]P` is `(^x)'a<x>.P`.
    fn prefix(&self, cursor: &mut Cursor) -> Parsed<Term> {
        let start = cursor.span();
        let mut action = action(cursor)?;
        if !cursor.eat('.') {
            return Ok(Term::Prefix(action, cursor.add(Term::Nil, start)));
        }

        let mut restricted = Vec::new();
        match &mut action {
            Action::Receive { binders, .. } => binders.extend(abstractions(cursor)?),
            Action::Send { channel, names } => {
                names.extend(concretions(cursor)?);
                while starts_bound_concretion(cursor) {
                    for binder in binders(cursor)? {
                        // The restriction moves over the prefix, and must not capture its names.
                        if names.iter().chain([&*channel]).any(|name| name.symbol == binder.symbol)
                        {
                            let message =
                                "this new name is spelled like one before it in the output";
                            return Err(Diagnostic::new(binder.span, message)
                                .help("rename it")
                                .into());
                        }
                        restricted.push(binder);
                    }
                    names.extend(concretions(cursor)?);
                }
            }
            Action::SendNew { .. } | Action::Tau => {}
        }

        let prefix = Term::Prefix(action, self.unary(cursor)?);
        Ok(if restricted.is_empty() {
            prefix
        } else {
            Term::New(restricted, cursor.add(prefix, start))
        })
    }
}

fn starts_restriction(cursor: &Cursor) -> bool {
    starts_binders(cursor, '^') || starts_binders(cursor, '~')
}

/// Whether some restrictions and then a concretion are next.
fn starts_bound_concretion(cursor: &Cursor) -> bool {
    let mut ahead = 0;
    while cursor.sign_at(ahead, '(')
        && (cursor.sign_at(ahead + 1, '^') || cursor.sign_at(ahead + 1, '~'))
    {
        ahead = cursor.past_words(ahead + 2) + 1;
    }
    ahead > 0 && cursor.list_at(ahead, SQUARE)
}

fn starts_bare_argument(cursor: &Cursor) -> bool {
    // A name that goes on as a prefix starts the second agent of a query.
    cursor.word_at(0).is_some_and(is_channel)
        && !cursor.at_line_start()
        && !cursor.sign_at(cursor.past_list(1, ROUND), '.')
}

fn action(cursor: &mut Cursor) -> Parsed<Action> {
    if cursor.eat_word("t") {
        return Ok(Action::Tau);
    }
    if cursor.eat('\'') {
        let subject = channel(cursor)?;
        return Ok(Action::Send { channel: subject, names: cursor.list(ANGLED, channel)? });
    }

    let subject = channel(cursor).map_err(|_| cursor.expected("an agent"))?;
    let binders = if cursor.list_at(0, ROUND) { cursor.list(ROUND, channel)? } else { Vec::new() };
    Ok(Action::Receive { channel: subject, binders })
}
