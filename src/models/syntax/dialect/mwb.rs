//! The syntax of the Mobility Workbench and ABC: a script of commands, each of which starts a line.
//! `|` binds tighter than `+`, and `t` is silent.
//!
//! These tools have abstractions `(\x)P` and concretions `[x]P`. They are read only where they
//! amount to parameters or to the names of a prefix.

use super::common::{channel_name, process_name};
use super::queries::{define_sides, supply_arguments};
use crate::base::diagnostic::Diagnostic;
use crate::models::syntax::ast::{Action, Ident, Query, Term, TermId};
use crate::models::syntax::cursor::{ANGLED, Cursor, Parsed, ParsedFile, ROUND, SQUARE};
use crate::models::syntax::lexer::{Comment, Lexicon, Token, TokenKind};
use crate::models::syntax::parser::matching;
use crate::models::syntax::words::is_process_name;

const LEXICON: Lexicon = Lexicon { comments: &[Comment::BRACKET_STAR], primes: false };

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

/// Reads a file.
pub fn parse(text: &str) -> ParsedFile {
    let mut cursor = Cursor::new(text, &LEXICON);
    cursor.tokens = with_lines_joined(&cursor.tokens);
    cursor.entries(Cursor::at_line_start, command);

    let mut file = cursor.finish();
    if file.errors.is_empty() {
        supply_arguments(&mut file.module, &mut file.errors);
    }
    file
}

/// A backslash at the end of a line continues it. So does the slash that some files have after a
/// comment.
fn with_lines_joined(tokens: &[Token]) -> Vec<Token> {
    let mut joined = Vec::new();
    let mut continues = false;
    for (position, &token) in tokens.iter().enumerate() {
        let is_slash = matches!(token.kind, TokenKind::Sign('\\' | '/'));
        if is_slash && tokens[position + 1].starts_line {
            // A mark that is alone on its line passes on what the line before said.
            continues |= !token.starts_line;
            continue;
        }

        if continues && token.kind != TokenKind::End {
            joined.push(Token { starts_line: false, ..token });
        } else {
            joined.push(token);
        }
        continues = false;
    }
    joined
}

fn command(cursor: &mut Cursor) -> Parsed<()> {
    match cursor.word_at(0).unwrap_or_default() {
        "agent" => definition(cursor)?,
        "eq" | "weq" | "eqd" | "weqd" => query(cursor)?,
        // The answer to "Do you want to see the core of the bisimulation?"
        "y" | "n" | "yes" | "no" => cursor.bump(),
        word if PASSED_OVER.contains(&word) => {
            let message = format!("mpi-sim does not run the command `{word}`");
            cursor.module.notes.push(Diagnostic::new(cursor.span(), message));
            skip_line(cursor);
        }
        word if REFUSED.contains(&word) => {
            let message = format!(
                "mpi-sim does not run the command `{word}`, and the rest of the file depends on it"
            );
            let help = "put all the agents in one file, each with all its parameters";
            return Err(Diagnostic::new(cursor.span(), message).help(help).into());
        }
        _ => {
            let error = cursor.expected("a command such as `agent` or `eq`");
            return Err(error.help("a comment is written `(* … *)`").into());
        }
    }

    if !cursor.at_line_start() {
        return Err(cursor.expected("the end of the line").into());
    }
    Ok(())
}

fn skip_line(cursor: &mut Cursor) {
    cursor.bump();
    while !cursor.at_line_start() {
        cursor.bump();
    }
}

/// `agent A(x) = (\y)P`, which has the parameters `x` and `y`.
fn definition(cursor: &mut Cursor) -> Parsed<()> {
    cursor.bump();
    let name = process_name(cursor)?;
    let mut params = cursor.list(ROUND, channel)?;
    cursor.expect('=')?;
    params.extend(abstractions(cursor)?);
    cursor.define(name, params, process)
}

/// `eq P Q`. With `w` before it the command is weak, and with `d` after it distinct names follow.
fn query(cursor: &mut Cursor) -> Parsed<()> {
    let start = cursor.span();
    let command = cursor.word("a command")?;
    let weak = cursor.module.text(command).starts_with('w');
    let has_distinction = cursor.module.text(command).ends_with('d');

    let distinct = if has_distinction { cursor.list(ROUND, channel)? } else { Vec::new() };
    let left = process(cursor)?;
    let right = process(cursor)?;

    let sides = define_sides(&mut cursor.module, left, right);
    let distinct = distinct.into_iter().map(|name| name.symbol).collect();
    let span = cursor.since(start);
    cursor.module.queries.push(Query { sides, weak, distinct, span });
    Ok(())
}

fn is_channel(word: &str) -> bool {
    let is_numeral = word.starts_with(|first: char| first.is_ascii_digit());
    !is_process_name(word) && word != "t" && !is_numeral
}

fn channel(cursor: &mut Cursor) -> Parsed<Ident> {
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
fn abstractions(cursor: &mut Cursor) -> Parsed<Vec<Ident>> {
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

fn process(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.infix('+', parallel, Term::Sum)
}

fn parallel(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.infix('|', unary, Term::Par)
}

fn unary(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.nested(unary_within_limit)
}

fn unary_within_limit(cursor: &mut Cursor) -> Parsed<TermId> {
    let start = cursor.span();
    let term = if starts_binders(cursor, '^') || starts_binders(cursor, '~') {
        let restricted = binders(cursor)?;
        Term::New(restricted, unary(cursor)?)
    } else if starts_binders(cursor, '\\') {
        let message =
            "an abstraction may stand only at the top of an agent or right after an input";
        return Err(Diagnostic::new(start, message).into());
    } else if cursor.sign_at(0, '(') {
        return cursor.bracketed(process);
    } else if cursor.sign_at(0, '[') {
        return matching(cursor, channel, unary);
    } else if cursor.eat_word("0") {
        Term::Nil
    } else if cursor.word_at(0).is_some_and(is_process_name) {
        call(cursor)?
    } else {
        prefix(cursor)?
    };
    Ok(cursor.add(term, start))
}

/// `A(x, y)`, `A<x, y>` or `A x y`.
fn call(cursor: &mut Cursor) -> Parsed<Term> {
    let callee = process_name(cursor)?;

    // In `eq A (B)` the brackets hold the second agent.
    let mut args = Vec::new();
    let brackets = if cursor.sign_at(0, '<') { ANGLED } else { ROUND };
    if cursor.list_at(0, brackets) && cursor.word_at(1).is_none_or(is_channel) {
        args = cursor.list(brackets, channel)?;
    }
    while starts_bare_argument(cursor) {
        args.push(channel(cursor)?);
    }
    Ok(Term::Call(callee, args))
}

fn starts_bare_argument(cursor: &Cursor) -> bool {
    // A name that goes on as a prefix starts the second agent of a query.
    cursor.word_at(0).is_some_and(is_channel)
        && !cursor.at_line_start()
        && !cursor.sign_at(cursor.past_list(1, ROUND), '.')
}

fn prefix(cursor: &mut Cursor) -> Parsed<Term> {
    let start = cursor.span();
    let mut action = action(cursor)?;
    if !cursor.eat('.') {
        return Ok(Term::Prefix(action, cursor.add(Term::Nil, start)));
    }

    // `a.(\x)P` is `a(x).P`, and `'a.[x]P` is `'a<x>.P`.
    match &mut action {
        Action::Receive { binders, .. } => binders.extend(abstractions(cursor)?),
        Action::Send { names, .. } => names.extend(concretions(cursor)?),
        Action::SendNew { .. } | Action::Tau => {}
    }
    Ok(Term::Prefix(action, unary(cursor)?))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::dialect::common::converted;

    #[test]
    fn abstractions_and_concretions_become_lists_of_names() {
        assert_eq!(
            converted(&parse(r"agent A(a) = (\b) a.(\x)'b.[x][x]A a b + t | (^c)c")),
            "A(a, b) = a(x).b<x, x>.A(a, b) + (tau | new c. c());"
        );
    }

    #[test]
    fn a_call_takes_names_from_the_next_line_only_after_a_mark() {
        assert_eq!(converted(&parse("agent A = B a \\\n b\ny")), "A = B(a, b);");
    }

    #[test]
    fn both_sides_of_a_query_get_the_same_missing_arguments() {
        let agents = "agent A(x) = 0\nagent B(x, y) = 0\n";
        assert_eq!(
            converted(&parse(&format!("{agents}weq A (B b)"))),
            "A(x) = 0; B(x, y) = 0; Query1Left = A(arg); Query1Right = B(b, arg);"
        );
        assert_eq!(
            converted(&parse(&format!("{agents}eq A B"))),
            "these agents lack different numbers of arguments: 1 and 2"
        );
    }
}
