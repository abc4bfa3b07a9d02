//! The grammar of `.pi` files. Each function reads the rule that it is named after.
//!
//! ```text
//! file       = process | definition*
//! definition = Name ["(" names ")"] "=" process [";"]
//! process    = sum ("|" sum)*
//! sum        = unary ("+" unary)*
//! unary      = "0" | Name ["(" names ")"] | action ["." unary] | "!" unary | "(" process ")"
//!            | "new" names "." unary | "(" "new" names ")" ["."] unary
//!            | "[" name ("=" | "!=") name "]" unary
//! action     = "tau" | name ["(" names ")"] | name "<" ["new"] names ">"
//!            | "'" name ["<" ["new"] names ">"]
//! ```
//!
//! The `;` may be left out because a look ahead to the `=` tells the head of a definition from a
//! call.

use super::ast::{Action, Ident, Term, TermId, Test};
use super::cursor::{ANGLED, Cursor, Parsed, ParsedFile, ROUND};
use super::lexer::{Comment, Lexicon};
use super::words::{is_keyword, is_process_name};
use crate::base::diagnostic::Diagnostic;

const LEXICON: Lexicon =
    Lexicon { comments: &[Comment::HASH, Comment::SLASHES, Comment::SLASH_STAR], primes: false };

/// Reads a file.
pub fn parse(text: &str) -> ParsedFile {
    let mut cursor = Cursor::new(text, &LEXICON);
    // Even `a = P` starts a file of definitions, so that the error is about the name.
    let has_definitions = cursor.word_at(0).is_some() && equals_follows(&cursor);
    cursor.entries(starts_definition, |cursor| {
        if has_definitions || starts_definition(cursor) {
            definition(cursor)
        } else {
            bare_process(cursor)
        }
    });
    cursor.finish()
}

/// Whether `=` comes after the next token and any list of parameters.
fn equals_follows(cursor: &Cursor) -> bool {
    cursor.sign_at(cursor.past_list(1, ROUND), '=')
}

fn starts_definition(cursor: &Cursor) -> bool {
    cursor.word_at(0).is_some_and(is_process_name) && equals_follows(cursor)
}

fn bare_process(cursor: &mut Cursor) -> Parsed<()> {
    let body = process(cursor)?;
    end_of_entry(cursor)?;
    if !cursor.at_end() {
        let span = cursor.module.span(body);
        let error = Diagnostic::new(span, "a bare process must be alone in its file");
        return Err(error.help("write `Main =` before it").into());
    }
    cursor.module.add_main(body);
    Ok(())
}

fn definition(cursor: &mut Cursor) -> Parsed<()> {
    if !starts_definition(cursor) {
        let help = if equals_follows(cursor) {
            "a process name starts with an upper-case letter"
        } else {
            "a definition is `Name = P;` or `Name(x, y) = P;`, and the one called `Main` runs"
        };
        return Err(cursor.expected("a definition").help(help).into());
    }

    let name = cursor.word("a process name")?;
    let params = cursor.list(ROUND, channel)?;
    cursor.expect('=')?;
    cursor.define(name, params, process)?;
    end_of_entry(cursor)
}

fn end_of_entry(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.sign_at(0, ';') || cursor.at_end() || starts_definition(cursor) {
        while cursor.sign_at(0, ';') {
            cursor.bump();
        }
        return Ok(());
    }

    let help = if cursor.sign_at(0, ')') {
        "this bracket closes nothing"
    } else if cursor.sign_at(0, '.') {
        "only a prefix may stand before `.`"
    } else if cursor.sign_at(0, '<') {
        "a call takes round brackets, as in `A(x, y)`"
    } else if cursor.sign_at(0, '\'') {
        "a name cannot hold a prime; `'x` is the send `x<>`"
    } else {
        "is a `.` or `|` missing before it?"
    };
    Err(cursor.expected("`|`, `+`, `;` or the next definition").help(help).into())
}

fn channel(cursor: &mut Cursor) -> Parsed<Ident> {
    let help = match cursor.word_at(0) {
        Some(word) if is_keyword(word) => "this word is a keyword",
        Some(word) if is_process_name(word) => "only process names start with an upper-case letter",
        _ => return cursor.word("a channel name"),
    };
    Err(cursor.expected("a channel name").help(help).into())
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
    let term = if cursor.eat('!') {
        Term::Bang(unary(cursor)?)
    } else if cursor.sign_at(0, '[') {
        return matching(cursor, channel, unary);
    } else if starts_bracketed_restriction(cursor) {
        bracketed_restriction(cursor)?
    } else if cursor.sign_at(0, '(') {
        return cursor.bracketed(process);
    } else if new_at(cursor, 0) {
        restriction(cursor)?
    } else if starts_nil(cursor) {
        cursor.bump();
        Term::Nil
    } else if cursor.word_at(0).is_some_and(is_process_name) && !starts_definition(cursor) {
        let callee = cursor.word("a process name")?;
        Term::Call(callee, cursor.list(ROUND, channel)?)
    } else {
        let action = action(cursor)?;
        return cursor.prefix(action, start, unary);
    };
    Ok(cursor.add(term, start))
}

/// Numerals are names too, so `0<x>` and `0(x)` are actions.
fn starts_nil(cursor: &Cursor) -> bool {
    cursor.word_at(0) == Some("0") && !cursor.sign_at(1, '<') && !cursor.sign_at(1, '(')
}

fn new_at(cursor: &Cursor, ahead: usize) -> bool {
    cursor.word_at(ahead) == Some("new") || cursor.sign_at(ahead, 'ν')
}

/// `new x, y. P`
fn restriction(cursor: &mut Cursor) -> Parsed<Term> {
    cursor.bump();
    let binders = cursor.separated(',', channel)?;
    cursor.expect('.').map_err(|error| error.help("a restriction is written `new x, y. P`"))?;
    Ok(Term::New(binders, unary(cursor)?))
}

/// Whether `(new x, y)` starts here, as against `(new x, y. P)`.
fn starts_bracketed_restriction(cursor: &Cursor) -> bool {
    cursor.sign_at(0, '(') && new_at(cursor, 1) && cursor.sign_at(cursor.past_words(2), ')')
}

/// `(new x, y)P`, with or without a dot.
fn bracketed_restriction(cursor: &mut Cursor) -> Parsed<Term> {
    let start = cursor.span();
    cursor.skip(2);
    let binders = cursor.separated(',', channel)?;
    cursor.close(')', start)?;
    cursor.eat('.');
    Ok(Term::New(binders, unary(cursor)?))
}

/// `[x=y]P` or `[x!=y]P`, which the dialects write alike, but for their rules for `x` and `P`.
pub fn matching(
    cursor: &mut Cursor,
    name: fn(&mut Cursor) -> Parsed<Ident>,
    then: fn(&mut Cursor) -> Parsed<TermId>,
) -> Parsed<TermId> {
    let start = cursor.span();
    cursor.expect('[')?;
    let left = name(cursor)?;
    let test = test(cursor)?;
    let right = name(cursor)?;
    cursor.close(']', start)?;

    let then = then(cursor)?;
    Ok(cursor.add(Term::Match { left, right, test, then }, start))
}

fn test(cursor: &mut Cursor) -> Parsed<Test> {
    if cursor.eat('≠') {
        return Ok(Test::Different);
    }
    let test = if cursor.eat('!') { Test::Different } else { Test::Equal };
    cursor.expect('=').map_err(|error| error.help("a match is written `[x=y]P` or `[x!=y]P`"))?;
    Ok(test)
}

fn action(cursor: &mut Cursor) -> Parsed<Action> {
    if cursor.eat_word("tau") || cursor.eat_word("τ") {
        return Ok(Action::Tau);
    }
    // The prime stands for the bar over the channel of a send.
    let is_barred = cursor.eat('\'');
    if !is_barred && (cursor.word_at(0).is_none() || starts_definition(cursor)) {
        return Err(cursor.expected("a process").into());
    }

    let subject = channel(cursor)?;
    if cursor.sign_at(0, '<') && new_at(cursor, 1) {
        Ok(Action::SendNew { channel: subject, binders: cursor.list(ANGLED, new_channel)? })
    } else if is_barred || cursor.sign_at(0, '<') {
        Ok(Action::Send { channel: subject, names: cursor.list(ANGLED, channel)? })
    } else {
        Ok(Action::Receive { channel: subject, binders: cursor.list(ROUND, channel)? })
    }
}

/// A name of a bound output. `x<new y, z>` is the same as `x<new y, new z>`.
fn new_channel(cursor: &mut Cursor) -> Parsed<Ident> {
    if new_at(cursor, 0) {
        cursor.bump();
    }
    channel(cursor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::cursor::MAX_DEPTH;

    fn messages(text: &str) -> Vec<String> {
        parse(text).errors.into_iter().map(|error| error.message).collect()
    }

    #[test]
    fn a_faulty_definition_counts_and_the_next_ones_are_read() {
        let text = "A = a. | b  B(x) = x<> C = [c c]0";
        assert_eq!(messages(text), ["expected a process, found `|`", "expected `=`, found `c`"]);
        assert_eq!(parse(text).module.definitions.len(), 3);
    }

    #[test]
    fn an_open_bracket_is_placed_by_characters() {
        let errors = parse("a |\n τ.(b").errors;
        assert_eq!(errors[0].help.as_deref(), Some("the `(` at line 2, column 4 is still open"));
    }

    #[test]
    fn nesting_ends_at_the_limit_and_not_at_the_end_of_the_stack() {
        let replicated = |depth: usize| "!".repeat(depth) + "0";
        assert!(messages(&replicated(MAX_DEPTH - 1)).is_empty());
        assert_eq!(
            messages(&replicated(MAX_DEPTH)),
            ["this term is nested too deeply: the limit is 50,000 levels"]
        );
    }
}
