//! Pifra's syntax: definitions, and one process that runs. `+` binds tighter than `|`, and a match
//! reaches as far to the right as it can.
//!
//! The case of a word says nothing. A prefix always has a dot and a continuation, and that tells
//! the receive `a(x).P` from the call `a(x)`.

use super::common::{channel_name, process_name, set_main};
use super::replication::replicate_self_calls;
use crate::base::diagnostic::Diagnostic;
use crate::models::syntax::ast::{Action, Term, TermId};
use crate::models::syntax::cursor::{ANGLED, Cursor, Parsed, ParsedFile, ROUND};
use crate::models::syntax::lexer::{Lexicon, TokenKind};
use crate::models::syntax::parser::matching;

const LEXICON: Lexicon = Lexicon::with_comments(&[]);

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
        replicate_self_calls(&mut file.module);
    }
    file
}

/// A definition, or the process that runs, which is put in `main`.
fn entry(cursor: &mut Cursor, main: &mut Option<TermId>) -> Parsed<()> {
    if starts_definition(cursor) {
        return definition(cursor);
    }

    let body = process(cursor)?;
    let earlier = main.replace(body);
    if earlier.is_some() {
        let message = "a Pifra file has one process that is not a definition, and this is a second";
        return Err(Diagnostic::new(cursor.module.span(body), message).into());
    }
    Ok(())
}

/// The `x=y` of a match has a bracket before it.
fn starts_definition(cursor: &Cursor) -> bool {
    cursor.word_at(0).is_some()
        && cursor.sign_at(cursor.past_list(1, ROUND), '=')
        && (cursor.at == 0 || cursor.tokens[cursor.at - 1].kind != TokenKind::Sign('['))
}

fn definition(cursor: &mut Cursor) -> Parsed<()> {
    let name = process_name(cursor)?;
    let params = cursor.list(ROUND, channel_name)?;
    cursor.expect('=')?;
    cursor.define(name, params, process)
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
    let term = if cursor.sign_at(0, '[') {
        return matching(cursor, channel_name, process);
    } else if cursor.sign_at(0, '(') {
        return cursor.bracketed(process);
    } else if cursor.eat('$') {
        let binder = channel_name(cursor)?;
        cursor.expect('.')?;
        Term::New(vec![binder], unary(cursor)?)
    } else if cursor.eat_word("0") {
        Term::Nil
    } else if cursor.word_at(0).is_none() {
        return Err(cursor.expected("a process").into());
    } else if word_is_channel(cursor) {
        let action = action(cursor)?;
        cursor.expect('.')?;
        Term::Prefix(action, unary(cursor)?)
    } else {
        call(cursor)?
    };
    Ok(cursor.add(term, start))
}

/// Whether the next word starts a prefix, as against a call.
fn word_is_channel(cursor: &Cursor) -> bool {
    let sends = cursor.sign_at(1, '\'') || cursor.sign_at(1, '<');
    sends || (cursor.sign_at(1, '(') && cursor.sign_at(cursor.past_list(1, ROUND), '.'))
}

/// `a'<x>`, `a<x>` or `a(x)`.
fn action(cursor: &mut Cursor) -> Parsed<Action> {
    let channel = channel_name(cursor)?;
    if cursor.eat('\'') || cursor.sign_at(0, '<') {
        Ok(Action::Send { channel, names: cursor.list(ANGLED, channel_name)? })
    } else {
        Ok(Action::Receive { channel, binders: cursor.list(ROUND, channel_name)? })
    }
}

fn call(cursor: &mut Cursor) -> Parsed<Term> {
    let callee = process_name(cursor)?;
    // Pifra ignores line ends, so a bracket on the next line may open the process that runs.
    let args =
        if cursor.list_at(0, ROUND) { cursor.list(ROUND, channel_name)? } else { Vec::new() };
    Ok(Term::Call(callee, args))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::dialect::common::converted;

    #[test]
    fn a_match_reaches_to_the_end() {
        assert_eq!(converted(&parse("[a=b]a'<b>.0 | $x.0")), "Main = [a=b](a<b> | new x. 0);");
    }

    #[test]
    fn one_word_can_be_a_process_and_a_channel() {
        assert_eq!(converted(&parse("p(X) = p(y).p(X)\n0")), "P_p(_X) = p(y).P_p(_X); Main = 0;");
    }

    #[test]
    fn a_definition_called_main_gives_way_to_the_process_that_runs() {
        assert_eq!(
            converted(&parse("Main = a<b>.Main\n(Main | 0)")),
            "Main_1 = a<b>.Main_1; Main = Main_1 | 0;"
        );
    }
}
