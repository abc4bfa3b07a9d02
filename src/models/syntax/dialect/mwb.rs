//! The syntax of the Mobility Workbench and ABC: a script of commands. `|` binds tighter than `+`, and `t` is silent.

use super::name;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::unused_spelling;
use crate::models::syntax::ast::{Action, Definition, Ident, Module, Query, Term, TermId};
use crate::models::syntax::cursor::{Cursor, Parsed};
use crate::models::syntax::lexer::{Kind, Lexicon, Token};
use crate::models::syntax::parser::{ANGLED, ROUND, is_process_name, matching};

const LEXICON: Lexicon = Lexicon { comments: &[("(*", "*)")], primes: false, nests: true };

/// Commands that change nothing that we compute. They are reported and passed over.
const PASSED_OVER: &[&str] = &[
    "value",
    "rate",
    "maxrate",
    "scale",
    "show",
    "print",
    "step",
    "ztep",
    "latex",
    "help",
    "lt",
    "wlt",
    "ltd",
    "wltd",
    "env",
    "set",
    "size",
    "sort",
    "time",
    "deadlocks",
    "check",
    "prove",
    "transitions",
    "wtransitions",
    "traces",
    "debug",
    "clear",
    "implicit",
    "exit",
    "quit",
];
/// Commands that change what the later lines mean.
const REFUSED: &[&str] = &["push", "pop", "load", "input", "reset"];

pub fn parse(text: &str) -> (Module, Vec<Diagnostic>) {
    let mut p = Cursor::new(text, &LEXICON);
    join_lines(&mut p);
    p.entries(|p| p.peek(0).starts_line, command);
    if p.errors.is_empty() {
        supply_arguments(&mut p);
    }
    (p.module, p.errors)
}

/// A backslash at the end of a line continues it. So does the slash that some files have after a comment.
fn join_lines(p: &mut Cursor) {
    let (mut joined, mut goes_on) = (Vec::<Token>::new(), false);
    for (at, &token) in p.tokens.iter().enumerate() {
        let is_mark = matches!(token.kind, Kind::Sign('\\' | '/')) && p.tokens[at + 1].starts_line;
        if !is_mark {
            joined.push(Token {
                starts_line: token.starts_line && (!goes_on || token.kind == Kind::End),
                ..token
            });
        }
        goes_on = is_mark && (goes_on || !token.starts_line);
    }
    p.tokens = joined;
}

fn command(p: &mut Cursor) -> Parsed<()> {
    let (start, word) = (p.span(), p.word_at(0).unwrap_or("").to_owned());
    p.bump();
    match word.as_str() {
        "agent" => definition(p)?,
        "eq" | "weq" | "eqd" | "weqd" => {
            query(p, word.starts_with('w'), word.ends_with('d'), start)?
        }
        // The answer to "Do you want to see the core of the bisimulation?"
        "y" | "n" | "yes" | "no" => {}
        word if PASSED_OVER.contains(&word) => {
            p.module
                .notes
                .push(Diagnostic::new(start, format!("mpi-sim does not run the command `{word}`")));
            while !p.peek(0).starts_line {
                p.bump();
            }
        }
        word if REFUSED.contains(&word) => {
            let error = Diagnostic::new(
                start,
                format!(
                    "mpi-sim does not run the command `{word}`, and the rest of the file depends on it"
                ),
            );
            return Err(error
                .help("put all the agents in one file, each with all its parameters")
                .into());
        }
        _ => {
            p.at -= usize::from(p.span() != start);
            return Err(p
                .expected("a command such as `agent` or `eq`")
                .help("a comment is written `(* … *)`")
                .into());
        }
    }
    if p.peek(0).starts_line { Ok(()) } else { Err(p.expected("the end of the line").into()) }
}

fn definition(p: &mut Cursor) -> Parsed<()> {
    let (name, mut params) = (name(p, true)?, p.list(ROUND, channel)?);
    p.expect('=')?;
    params.extend(abstraction(p)?);
    p.define(name, params, process)
}

/// Each side of a query becomes a definition.
fn query(
    p: &mut Cursor,
    weak: bool,
    has_distinction: bool,
    start: crate::base::source::Span,
) -> Parsed<()> {
    let distinct = if has_distinction { p.list(ROUND, channel)? } else { Vec::new() };
    let bodies = [process(p)?, process(p)?];
    let number = p.module.queries.len() + 1;
    let sides = [0, 1].map(|side| {
        let spelling =
            unused_spelling(&format!("Query{number}{}", ["Left", "Right"][side]), |text| {
                p.module.symbols.find(text).is_some()
            });
        let name =
            Ident { symbol: p.module.symbols.intern(&spelling), span: p.module.span(bodies[side]) };
        p.module.definitions.push(Definition { name, params: Vec::new(), body: bodies[side] });
        p.module.definitions.len() - 1
    });
    p.module.queries.push(Query {
        sides,
        weak,
        distinct: distinct.into_iter().map(|name| name.symbol).collect(),
        span: p.since(start),
    });
    Ok(())
}

/// Agents that are compared without all their arguments are given the same new ones.
fn supply_arguments(p: &mut Cursor) {
    let module = &mut p.module;
    let arities: rustc_hash::FxHashMap<_, _> =
        module.definitions.iter().map(|each| (each.name.symbol, each.params.len())).collect();
    for query in module.queries.clone() {
        let call = |side: usize| match &module[module.definitions[side].body] {
            Term::Call(callee, args) => Some((
                arities.get(&callee.symbol)?.saturating_sub(args.len()),
                *callee,
                args.clone(),
            )),
            _ => None,
        };
        let [Some(left), Some(right)] = query.sides.map(call) else { continue };
        if left.0 != right.0 {
            p.errors.push(Diagnostic::new(
                query.span,
                format!(
                    "these agents lack different numbers of arguments: {} and {}",
                    left.0, right.0
                ),
            ));
            continue;
        }
        let mut supply = || {
            let spelling = unused_spelling("arg", |text| module.symbols.find(text).is_some());
            Ident { symbol: module.symbols.intern(&spelling), span: query.span }
        };
        let names: Vec<_> = (0..left.0).map(|_| supply()).collect();
        for (side, (_, callee, args)) in query.sides.into_iter().zip([left, right]) {
            module.definitions[side].body = module.add(
                Term::Call(callee, [args, names.clone()].concat()),
                module.span(module.definitions[side].body),
            );
        }
    }
}

fn is_channel(word: &str) -> bool {
    !is_process_name(word) && word != "t" && !word.starts_with(|c: char| c.is_ascii_digit())
}

fn channel(p: &mut Cursor) -> Parsed<Ident> {
    if p.word_at(0).is_some_and(is_channel) {
        name(p, false)
    } else {
        Err(p.expected("a name").into())
    }
}

/// The names of any `(\x, y)` that stand here, or of any `(^x, y)`.
fn binders(p: &mut Cursor, signs: &[char]) -> Parsed<Vec<Ident>> {
    let mut names = Vec::new();
    while p.sign_at(0, '(') && signs.iter().any(|&sign| p.sign_at(1, sign)) {
        let start = p.span();
        p.at += 2;
        names.extend(p.separated(',', channel)?);
        p.close(')', start)?;
        if signs.len() > 1 {
            break;
        }
    }
    Ok(names)
}

fn abstraction(p: &mut Cursor) -> Parsed<Vec<Ident>> {
    binders(p, &['\\'])
}

fn process(p: &mut Cursor) -> Parsed<TermId> {
    p.infix('+', |p| p.infix('|', unary, Term::Par), Term::Sum)
}

fn unary(p: &mut Cursor) -> Parsed<TermId> {
    p.nested(|p| {
        let start = p.span();
        let restricted = binders(p, &['^', '~'])?;
        let term = if !restricted.is_empty() {
            Term::New(restricted, unary(p)?)
        } else if p.sign_at(0, '(') && p.sign_at(1, '\\') {
            return Err(Diagnostic::new(
                start,
                "an abstraction may stand only at the top of an agent or right after an input",
            )
            .into());
        } else if p.sign_at(0, '(') {
            return p.bracketed(process);
        } else if p.sign_at(0, '[') {
            return matching(p, channel, unary);
        } else if p.eat_word("0") {
            Term::Nil
        } else if p.word_at(0).is_some_and(is_process_name) {
            call(p)?
        } else {
            return prefix(p);
        };
        Ok(p.add(term, start))
    })
}

/// `A(x, y)`, `A<x, y>` or `A x y`.
fn call(p: &mut Cursor) -> Parsed<Term> {
    let brackets = [ROUND, ANGLED]
        .into_iter()
        .find(|&brackets| p.past_list(1, brackets) > 1 && p.word_at(2).is_none_or(is_channel));
    let callee = name(p, true)?;
    let mut args = brackets.map_or(Ok(Vec::new()), |brackets| p.list(brackets, channel))?;
    // A name that goes on as a prefix starts the second agent of a query.
    let starts_prefix = |p: &Cursor| p.sign_at(p.past_list(1, ROUND), '.');
    while p.word_at(0).is_some_and(is_channel) && !p.peek(0).starts_line && !starts_prefix(p) {
        args.push(channel(p)?);
    }
    Ok(Term::Call(callee, args))
}

fn prefix(p: &mut Cursor) -> Parsed<TermId> {
    let start = p.span();
    let mut action = if p.eat_word("t") {
        Action::Tau
    } else if p.eat('\'') {
        Action::Send { channel: channel(p)?, names: p.list(ANGLED, channel)? }
    } else {
        let subject = channel(p).map_err(|_| p.expected("an agent"))?;
        Action::Receive {
            channel: subject,
            binders: if p.past_list(0, ROUND) > 0 { p.list(ROUND, channel)? } else { Vec::new() },
        }
    };
    if !p.eat('.') {
        return p.prefix(action, start, unary);
    }
    // `a.(\x)P` is `a(x).P`, and `'a.[x]P` is `'a<x>.P`.
    match &mut action {
        Action::Receive { binders, .. } => binders.extend(abstraction(p)?),
        Action::Send { names, .. } => {
            while p.past_list(0, ['[', ']']) > 0 {
                names.extend(p.list(['[', ']'], channel)?);
            }
        }
        _ => {}
    }
    let next = unary(p)?;
    Ok(p.add(Term::Prefix(action, next), start))
}
