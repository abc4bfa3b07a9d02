//! The grammar of actions in `.pi`.
//!
//! ```text
//! action = "tau" | name ["(" words ")"] | name "?" [word | "(" words ")"]
//!        | ["'"] name "<" (expressions | "new" words) ">" | "'" name [name]
//!        | name "!" [name | "(" expressions ")"]
//! ```

use super::ast::{Action, Ident};
use super::cursor::{ANGLED, Cursor, Parsed, ROUND, SQUARE};
use super::expression::Steps;
use super::heads::{starts_constant, starts_definition};
use super::operators::number;
use super::words::{is_keyword, is_process_name};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::joined;

/// A name where it is bound.
pub fn binder(cursor: &mut Cursor) -> Parsed<Ident> {
    let help = match cursor.word_at(0) {
        Some(word) if is_keyword(word) => "this word is a keyword",
        Some(word) if is_process_name(word) => "only process names start with an upper-case letter",
        Some(word) if word.starts_with('"') => {
            "a quoted string is a fixed name, which nothing binds"
        }
        _ => return cursor.word("a channel name"),
    };
    Err(cursor.expected("a channel name").help(help).into())
}

pub fn action(steps: &mut Steps, cursor: &mut Cursor) -> Parsed<Action> {
    if cursor.eat_word("tau") || cursor.eat_word("τ") {
        return Ok(Action::Tau);
    }
    // The prime stands for the bar over the channel of a send.
    let is_barred = cursor.eat('\'') || cursor.eat('¯');
    let is_name = cursor.word_at(0).is_some() || cursor.sign_at(0, '-') || cursor.sign_at(0, '{');
    if !is_barred && (!is_name || starts_definition(cursor)) {
        return Err(cursor.expected("a process").into());
    }
    refuse_square_list(cursor)?;

    let channel = steps.name(cursor)?;
    if cursor.sign_at(0, '<') && is_new_at(cursor, 1) {
        return Ok(Action::SendNew { channel, binders: cursor.list(ANGLED, new_binder)? });
    }
    if cursor.sign_at(0, '<') {
        let names = cursor.list(ANGLED, |cursor| steps.expression(cursor))?;
        return Ok(Action::Send { channel, names });
    }
    if is_barred && cursor.sign_at(0, '(') {
        let help =
            "write `x<y>` to send `y`, `new y. x<y>` to send a new name, or `x(y)` to receive";
        return Err(Diagnostic::new(cursor.span(), "a send takes angle brackets")
            .help(help)
            .into());
    }

    let sends = is_barred || cursor.sign_at(0, '!');
    let is_infix = !is_barred && (cursor.eat('!') || cursor.eat('?'));
    cursor.module.has_infix_actions |= is_infix;
    let is_single = (is_infix || is_barred) && starts_object(cursor);
    Ok(match (sends, is_single) {
        (true, true) => Action::Send { channel, names: vec![steps.name(cursor)?] },
        (true, false) => {
            Action::Send { channel, names: cursor.list(ROUND, |cursor| steps.expression(cursor))? }
        }
        (false, true) => Action::Receive { channel, binders: vec![binder(cursor)?] },
        (false, false) => Action::Receive { channel, binders: cursor.list(ROUND, binder)? },
    })
}

/// Whether a name that has no brackets round it belongs to the action before it.
fn starts_object(cursor: &Cursor) -> bool {
    let is_name = cursor.word_at(0).is_some_and(|word| word != "else") || cursor.sign_at(0, '-');
    is_name && !cursor.at_line_start() && !starts_definition(cursor) && !starts_constant(cursor)
}

/// Some books send with `x[y]`. It is taken for a member of a family only if that is plain to see.
fn refuse_square_list(cursor: &Cursor) -> Parsed<()> {
    let Some(channel) = cursor.word_at(0).filter(|_| cursor.list_at(1, SQUARE)) else {
        return Ok(());
    };
    let end = cursor.past_list(1, SQUARE);
    let words: Vec<&str> = (2..end).filter_map(|ahead| cursor.word_at(ahead)).collect();
    if let [index] = words[..]
        && (number(index).is_some()
            || cursor.is_number_at(2)
            || "<(!?[".chars().any(|sign| cursor.sign_at(end, sign)))
    {
        return Ok(());
    }

    let names = joined(words.iter(), ", ");
    let mut help =
        format!("write `{channel}<{names}>` to send, or `{channel}({names})` to receive");
    if words.len() == 1 {
        help += &format!(
            "; on a member of a family it is `{channel}[{names}]<>` or `{channel}[{names}]()`"
        );
    }
    let span = cursor.span().to(cursor.peek(end - 1).span);
    Err(Diagnostic::new(span, "this could mean several things").help(help).into())
}

fn is_new_at(cursor: &Cursor, ahead: usize) -> bool {
    cursor.word_at(ahead) == Some("new") || cursor.sign_at(ahead, 'ν')
}

/// A name of a bound output. `x<new y, z>` is the same as `x<new y, new z>`.
fn new_binder(cursor: &mut Cursor) -> Parsed<Ident> {
    if is_new_at(cursor, 0) {
        cursor.bump();
    }
    binder(cursor)
}
