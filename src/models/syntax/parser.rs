//! The grammar of `.pi` files.

use super::ast::{Action, Ident, Module, Term, TermId};
use super::cursor::{Cursor, Parsed};
use super::lexer::Lexicon;
use crate::base::diagnostic::Diagnostic;

const LEXICON: Lexicon =
    Lexicon { comments: &[("#", "\n"), ("//", "\n"), ("/*", "*/")], primes: false, nests: false };
pub const ROUND: [char; 2] = ['(', ')'];
pub const ANGLED: [char; 2] = ['<', '>'];

/// Reads a file, and returns what could be read with all the errors.
pub fn parse(text: &str) -> (Module, Vec<Diagnostic>) {
    let mut p = Cursor::new(text, &LEXICON);
    if starts_definition(&p) || p.sign_at(p.past_list(1, ROUND), '=') && p.word_at(0).is_some() {
        p.entries(starts_definition, definition);
    } else if !p.at_end() {
        p.entries(starts_definition, |p| {
            if starts_definition(p) { definition(p) } else { bare_process(p) }
        });
    }
    (p.module, p.errors)
}

pub fn is_process_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

pub fn is_keyword(word: &str) -> bool {
    matches!(word, "new" | "tau" | "τ")
}

fn starts_definition(p: &Cursor) -> bool {
    p.word_at(0).is_some_and(is_process_name) && p.sign_at(p.past_list(1, ROUND), '=')
}

fn bare_process(p: &mut Cursor) -> Parsed<()> {
    let body = process(p)?;
    end_of_entry(p)?;
    if !p.at_end() {
        let error =
            Diagnostic::new(p.module.span(body), "a bare process must be alone in its file");
        return Err(error.help("write `Main =` before it").into());
    }
    p.module.add_main(body);
    Ok(())
}

fn definition(p: &mut Cursor) -> Parsed<()> {
    if !starts_definition(p) {
        let named = p.sign_at(p.past_list(1, ROUND), '=');
        let help = if named {
            "a process name starts with an upper-case letter"
        } else {
            "a definition is `Name = P;` or `Name(x, y) = P;`, and the one called `Main` runs"
        };
        return Err(p.expected("a definition").help(help).into());
    }
    let name = p.word("a process name")?;
    let params = p.list(ROUND, channel)?;
    p.expect('=')?;
    p.define(name, params, process)?;
    end_of_entry(p)
}

fn end_of_entry(p: &mut Cursor) -> Parsed<()> {
    if p.eat(';') {
        while p.eat(';') {}
    } else if !p.at_end() && !starts_definition(p) {
        let error = p.expected("`|`, `+`, `;` or the next definition");
        let help = match () {
            () if p.sign_at(0, ')') => "this bracket closes nothing",
            () if p.sign_at(0, '.') => "only a prefix may stand before `.`",
            () if p.sign_at(0, '<') => "a call takes round brackets, as in `A(x, y)`",
            () if p.sign_at(0, '\'') => "a name cannot hold a prime; `'x` is the send `x<>`",
            () => "is a `.` or `|` missing before it?",
        };
        return Err(error.help(help).into());
    }
    Ok(())
}

fn channel(p: &mut Cursor) -> Parsed<Ident> {
    match p.word_at(0) {
        Some(word) if is_keyword(word) => {
            Err(p.expected("a channel name").help("this word is a keyword").into())
        }
        Some(word) if is_process_name(word) => Err(p
            .expected("a channel name")
            .help("only process names start with an upper-case letter")
            .into()),
        _ => p.word("a channel name"),
    }
}

fn process(p: &mut Cursor) -> Parsed<TermId> {
    p.infix('|', |p| p.infix('+', unary, Term::Sum), Term::Par)
}

fn unary(p: &mut Cursor) -> Parsed<TermId> {
    p.nested(|p| {
        let start = p.span();
        let term = if p.eat('!') {
            Term::Bang(unary(p)?)
        } else if p.sign_at(0, '[') {
            return matching(p, channel, unary);
        } else if starts_bracketed_new(p) {
            p.at += 2;
            let binders = p.separated(',', channel)?;
            p.close(')', start)?;
            p.eat('.');
            Term::New(binders, unary(p)?)
        } else if p.sign_at(0, '(') {
            return p.bracketed(process);
        } else if p.eat_word("new") || p.eat('ν') {
            let binders = p.separated(',', channel)?;
            p.expect('.').map_err(|error| error.help("a restriction is written `new x, y. P`"))?;
            Term::New(binders, unary(p)?)
        } else if p.word_at(0) == Some("0") && !p.sign_at(1, '<') && !p.sign_at(1, '(') {
            p.bump();
            Term::Nil
        } else if p.word_at(0).is_some_and(is_process_name) && !starts_definition(p) {
            Term::Call(p.word("a process name")?, p.list(ROUND, channel)?)
        } else {
            let action = action(p)?;
            return p.prefix(action, start, unary);
        };
        Ok(p.add(term, start))
    })
}

/// Whether `(new x, y)` starts here, as against `(new x, y. P)`.
fn starts_bracketed_new(p: &Cursor) -> bool {
    let restricts = p.sign_at(0, '(') && (p.sign_at(1, 'ν') || p.word_at(1) == Some("new"));
    restricts
        && (2..)
            .find(|&at| p.word_at(at).is_none() && !p.sign_at(at, ','))
            .is_some_and(|at| p.sign_at(at, ')'))
}

/// `[x=y]P` or `[x!=y]P`, which the dialects write alike.
pub fn matching(
    p: &mut Cursor,
    name: fn(&mut Cursor) -> Parsed<Ident>,
    then: impl FnOnce(&mut Cursor) -> Parsed<TermId>,
) -> Parsed<TermId> {
    let start = p.span();
    p.expect('[')?;
    let left = name(p)?;
    let equal = !p.eat('≠') && {
        let negated = p.eat('!');
        p.expect('=').map_err(|error| error.help("a match is written `[x=y]P` or `[x!=y]P`"))?;
        !negated
    };
    let right = name(p)?;
    p.close(']', start)?;
    let then = then(p)?;
    Ok(p.add(Term::Match { left, right, equal, then }, start))
}

fn action(p: &mut Cursor) -> Parsed<Action> {
    if p.eat_word("tau") || p.eat_word("τ") {
        return Ok(Action::Tau);
    }
    let barred = p.eat('\'');
    if !barred && (p.word_at(0).is_none() || starts_definition(p)) {
        return Err(p.expected("a process").into());
    }
    let subject = channel(p)?;
    if p.sign_at(0, '<') && (p.word_at(1) == Some("new") || p.sign_at(1, 'ν')) {
        let binders = p.list(ANGLED, |p| {
            let _ = p.eat_word("new") || p.eat('ν');
            channel(p)
        })?;
        Ok(Action::SendNew { channel: subject, binders })
    } else if barred || p.sign_at(0, '<') {
        Ok(Action::Send { channel: subject, names: p.list(ANGLED, channel)? })
    } else {
        Ok(Action::Receive { channel: subject, binders: p.list(ROUND, channel)? })
    }
}
