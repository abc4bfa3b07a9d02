//! The syntax of Stargazer and James Bound: the process that runs, and then definitions
//! `A[x] := P`.
//!
//! These tools allow two things that `.pi` does not: a definition that calls itself with no guard,
//! and a call with no definition. Both are rewritten once the file is read, each with a note.

use super::common::{channel_name, process_name, set_main};
use super::replication::replicate_self_calls;
use crate::base::collections::OrderedMap;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::ids;
use crate::base::name::Symbol;
use crate::models::syntax::ast::{Action, Definition, Ident, Module, Term, TermId};
use crate::models::syntax::cursor::{ANGLED, Cursor, Parsed, ParsedFile, ROUND, SQUARE};
use crate::models::syntax::lexer::{Comment, Lexicon, TokenKind, is_prime};
use crate::models::syntax::words::is_process_name;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const LEXICON: Lexicon = Lexicon {
    in_words: is_prime,
    ..Lexicon::with_comments(&[Comment::SLASHES, Comment::SLASH_STAR])
};

/// Reads a file.
pub fn parse(text: &str) -> ParsedFile {
    let mut cursor = Cursor::new(text, &LEXICON);
    let mut main = None;
    cursor.entries(starts_definition, |cursor| entry(cursor, &mut main));

    let ports = ports_of_prefixes(&cursor);
    let mut file = cursor.finish();
    if let Some(body) = main {
        set_main(&mut file.module, body);
    }
    if file.errors.is_empty() {
        if !ports.is_empty() {
            pad_ports(&mut file.module, &ports);
        }
        replicate_self_calls(&mut file.module);
        define_the_rest(&mut file.module);
    }
    file
}

/// A declaration, a definition, or the process that runs, which is put in `main`.
fn entry(cursor: &mut Cursor, main: &mut Option<TermId>) -> Parsed<()> {
    if cursor.sign_at(0, '#') && cursor.word_at(1) == Some("global") {
        // Free names are global here in any case.
        cursor.skip(cursor.past_words(2));
        cursor.expect(';')
    } else if starts_definition(cursor) {
        definition(cursor)
    } else if main.is_none() {
        *main = Some(process(cursor)?);
        Ok(())
    } else {
        Err(cursor.expected("`|`, `+` or a definition").into())
    }
}

fn starts_definition(cursor: &Cursor) -> bool {
    let after_head = cursor.past_list(1, SQUARE);
    cursor.word_at(0).is_some_and(is_process_name)
        && cursor.sign_at(after_head, ':')
        && cursor.sign_at(after_head + 1, '=')
}

fn definition(cursor: &mut Cursor) -> Parsed<()> {
    let name = process_name(cursor)?;
    let params = cursor.list(SQUARE, channel)?;
    cursor.expect(':')?;
    cursor.expect('=')?;
    cursor.define(name, params, process)
}

fn is_channel(word: &str) -> bool {
    !is_process_name(word) && !matches!(word, "new" | "zero" | "tau" | "τ")
}

fn channel(cursor: &mut Cursor) -> Parsed<Ident> {
    if !cursor.word_at(0).is_some_and(is_channel) {
        return Err(cursor.expected("a name").into());
    }
    channel_name(cursor)
}

/// `(a, b)`, one name, or none.
fn names(cursor: &mut Cursor) -> Parsed<Vec<Ident>> {
    if cursor.word_at(0).is_some_and(is_channel) {
        Ok(vec![channel(cursor)?])
    } else {
        cursor.list(ROUND, channel)
    }
}

fn process(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.infix('|', sum, Term::Par)
}

fn sum(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.infix('+', unary, Term::Sum)
}

fn unary(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.nested(unary_within_limit)
}

fn unary_within_limit(cursor: &mut Cursor) -> Parsed<TermId> {
    let start = cursor.span();
    let term = if cursor.sign_at(0, '(') {
        return cursor.bracketed(process);
    } else if cursor.eat('*') {
        Term::Bang(unary(cursor)?)
    } else if cursor.eat('ν') || cursor.eat_word("new") {
        let is_listed = cursor.word_at(0).is_some();
        let binders = if is_listed { cursor.separated(',', channel)? } else { names(cursor)? };
        cursor.expect('.')?;
        let body = unary(cursor)?;
        if binders.is_empty() {
            return Ok(body);
        }
        Term::New(binders, body)
    } else if cursor.eat_word("0") || cursor.eat_word("zero") {
        Term::Nil
    } else if cursor.word_at(0).is_some_and(is_process_name) && !starts_definition(cursor) {
        let callee = process_name(cursor)?;
        let args = cursor.list(SQUARE, channel)?;
        skip_position(cursor)?;
        Term::Call(callee, args)
    } else {
        let action = action(cursor)?;
        return cursor.prefix(action, start, unary);
    };
    Ok(cursor.add(term, start))
}

/// `@(x, y)` says where a process is drawn.
fn skip_position(cursor: &mut Cursor) -> Parsed<()> {
    if !cursor.eat('@') {
        return Ok(());
    }
    cursor.bracketed(|cursor| {
        while cursor.word_at(0).is_some() || "+-.,".chars().any(|sign| cursor.sign_at(0, sign)) {
            cursor.bump();
        }
        Ok(())
    })
}

/// The port of each prefix that has one, as in `c@get<x>`.
fn ports_of_prefixes(cursor: &Cursor) -> FxHashMap<TermId, Ident> {
    let mut by_channel = FxHashMap::default();
    for three in cursor.tokens.windows(3) {
        if let (TokenKind::Sign('@'), TokenKind::Word(symbol)) = (three[1].kind, three[2].kind) {
            by_channel.insert(three[0].span, Ident { symbol, span: three[2].span });
        }
    }
    let port = |id: TermId| match &cursor.module[id] {
        prefix @ Term::Prefix(..) => Some((id, *by_channel.get(&prefix.uses().next()?.span)?)),
        _ => None,
    };
    ids(0..cursor.module.term_count()).filter_map(port).collect()
}

/// `tau`, the sends `a!x` and `a<x>`, or the receives `a?x` and `a(x)`.
fn action(cursor: &mut Cursor) -> Parsed<Action> {
    if cursor.eat_word("tau") || cursor.eat_word("τ") {
        return Ok(Action::Tau);
    }

    let subject = channel(cursor).map_err(|_| cursor.expected("a process"))?;
    if cursor.eat('@') {
        cursor.word("the name of a port")?;
    }
    if cursor.eat('!') {
        Ok(Action::Send { channel: subject, names: names(cursor)? })
    } else if cursor.sign_at(0, '<') {
        Ok(Action::Send { channel: subject, names: cursor.list(ANGLED, channel)? })
    } else if cursor.eat('?') || cursor.sign_at(0, '(') {
        Ok(Action::Receive { channel: subject, binders: names(cursor)? })
    } else {
        Err(cursor.expected("`!`, `?`, `<` or `(` after a channel").into())
    }
}

/// Only like ports communicate. So each port is
/// given a number of names that nothing else has, by passing its own name after the others.
fn pad_ports(module: &mut Module, ports: &FxHashMap<TermId, Ident>) {
    let arity = |term: &Term| match term {
        Term::Prefix(Action::Send { names, .. } | Action::Receive { binders: names, .. }, _) => {
            names.len()
        }
        _ => 0,
    };
    let mut last =
        ids(0..module.term_count()).map(|id: TermId| arity(&module[id])).max().unwrap_or(0);
    let key =
        |module: &Module, id: TermId| (module.text(ports[&id]).to_owned(), arity(&module[id]));
    let mut padded: BTreeMap<_, usize> = ports.keys().map(|&id| (key(module, id), 0)).collect();
    for total in padded.values_mut() {
        last += 1;
        *total = last;
    }

    let blanks = Vec::from_iter((0..last).map(|number| module.new_symbol(&format!("_{number}"))));
    let tags: FxHashMap<&str, Symbol> = padded
        .keys()
        .map(|(port, _)| (&**port, module.new_symbol(&format!("at_{port}"))))
        .collect();
    for (&id, &port) in ports {
        let total = padded[&key(module, id)];
        let mut term = module[id].clone();
        match &mut term {
            Term::Prefix(Action::Send { names, .. }, _) => {
                names.resize(total, Ident { symbol: tags[module.text(port)], ..port });
            }
            Term::Prefix(Action::Receive { binders, .. }, _) => {
                let rest = &blanks[binders.len()..total];
                binders.extend(rest.iter().map(|&symbol| Ident { symbol, ..port }));
            }
            _ => {}
        }
        module.replace(id, term);
    }
    module.ports = padded.into_iter().map(|((port, own), total)| (port, own, total)).collect();
}

/// A process where it is first called.
struct FirstCall {
    callee: Ident,
    arity: usize,
}

/// These tools show a process that has no definition, and never move it.
fn define_the_rest(module: &mut Module) {
    for FirstCall { callee, arity } in undefined_calls(module) {
        let span = callee.span;
        let mut params = Vec::new();
        for number in 1..=arity {
            params.push(Ident { symbol: module.symbols.intern(&format!("x{number}")), span });
        }
        let body = module.add(Term::Nil, span);
        module.definitions.push(Definition { name: callee, params, body });

        let name = module.text(callee);
        let message = format!("`{name}` is not defined; as in Stargazer, it does nothing");
        module.notes.push(Diagnostic::new(span, message));
    }
}

fn undefined_calls(module: &Module) -> Vec<FirstCall> {
    let mut first_calls = OrderedMap::default();
    for definition in &module.definitions {
        module.walk(definition.body, &mut |_, term| {
            if let Term::Call(callee, args) = term {
                let call = FirstCall { callee: *callee, arity: args.len() };
                first_calls.entry(callee.symbol).or_insert(call);
            }
        });
    }

    for definition in &module.definitions {
        first_calls.swap_remove(&definition.name.symbol);
    }
    first_calls.into_values().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::dialect::common::converted;

    #[test]
    fn only_a_call_with_the_same_names_is_a_replication() {
        assert_eq!(
            converted(&parse("A[x, y] := x!y | A[x, y]  B[x, y] := x?y | B[y, x]")),
            "A(x, y) = !x<y>; B(x, y) = x(y) | B(y, x);"
        );
    }

    #[test]
    fn a_process_with_no_definition_does_nothing() {
        let file = parse("#global a; new x'.A[a, x']");
        assert_eq!(converted(&file), "Main = new x_. A(a, x_); A(x1, x2) = 0;");
        assert_eq!(file.module.notes.len(), 1);
    }
}
