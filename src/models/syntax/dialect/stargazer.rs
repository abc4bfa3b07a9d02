//! The syntax of Stargazer and James Bound: the process that runs, and then definitions
//! `A[x] := P`.
//!
//! These tools allow two things that `.pi` does not: a definition that calls itself with no guard,
//! and a call with no definition. Both are rewritten once the file is read, each with a note.

use super::common::{channel_name, process_name, set_main};
use crate::base::collections::OrderedMap;
use crate::base::diagnostic::Diagnostic;
use crate::models::syntax::ast::{Action, Definition, DefinitionId, Ident, Module, Term, TermId};
use crate::models::syntax::cursor::{ANGLED, Cursor, Parsed, ParsedFile, ROUND, SQUARE};
use crate::models::syntax::lexer::{Comment, Lexicon};
use crate::models::syntax::words::is_process_name;

const LEXICON: Lexicon =
    Lexicon { comments: &[Comment::SLASHES, Comment::SLASH_STAR], primes: true };

/// Reads a file.
pub fn parse(text: &str) -> ParsedFile {
    let mut cursor = Cursor::new(text, &LEXICON);
    let mut main = None;
    cursor.entries(starts_definition, |cursor| entry(cursor, &mut main));

    let mut file = cursor.finish();
    if let Some(body) = main {
        set_main(&mut file.module, body);
    }
    if file.errors.is_empty() {
        for id in file.module.definitions.indices() {
            replicate_self_call(&mut file.module, id);
        }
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
        let binders = names(cursor)?;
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
        Term::Call(callee, cursor.list(SQUARE, channel)?)
    } else {
        let action = action(cursor)?;
        return cursor.prefix(action, start, unary);
    };
    Ok(cursor.add(term, start))
}

/// `tau`, the sends `a!x` and `a<x>`, or the receives `a?x` and `a(x)`.
fn action(cursor: &mut Cursor) -> Parsed<Action> {
    if cursor.eat_word("tau") || cursor.eat_word("τ") {
        return Ok(Action::Tau);
    }

    let subject = channel(cursor).map_err(|_| cursor.expected("a process"))?;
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

/// `A := P | A` is how these tools write `!P`.
fn replicate_self_call(module: &mut Module, id: DefinitionId) {
    let definition = &module.definitions[id];
    let Term::Par(parts) = &module[definition.body] else { return };
    let (self_calls, others): (Vec<TermId>, Vec<TermId>) =
        parts.iter().partition(|&&part| is_self_call(&module[part], definition));
    let Some(&self_call) = self_calls.first() else { return };

    let span = module.span(definition.body);
    let replicated = match others[..] {
        [] => module.add(Term::Nil, span),
        [only] => only,
        _ => module.add(Term::Par(others), span),
    };
    module.definitions[id].body = module.add(Term::Bang(replicated), span);

    let name = module.name_of(id);
    let message = format!("`{name}` calls itself with no guard; it is read as a replication");
    module.notes.push(Diagnostic::new(module.span(self_call), message));
}

/// Whether a term calls the definition with just its parameters, in their order.
fn is_self_call(term: &Term, definition: &Definition) -> bool {
    let Term::Call(callee, args) = term else { return false };
    let params = definition.params.iter().map(|param| param.symbol);
    callee.symbol == definition.name.symbol && args.iter().map(|arg| arg.symbol).eq(params)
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
