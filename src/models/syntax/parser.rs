//! The grammar of `.pi` files. Each function reads the rule that it is named after.
//!
//! ```text
//! file       = constant* process assertion* | (definition | constant | assertion)*
//! assertion  = "assert" word ":" formula [";"]
//! constant   = "const" word "=" expression [";"]
//! definition = Name ["(" names ")"] "=" process [";"]
//! process    = sum ("|" sum)*
//! sum        = unary ("+" unary)*
//! unary      = "0" | Name ["(" expressions ")"] | action ["." unary] | "!" unary
//!            | "(" process ")" | "new" made "." unary | "(" "new" made ")" ["."] unary
//!            | "[" condition "]" unary | "if" condition "then" unary ["else" unary]
//!            | ("par" | "sum") word "in" range "." unary
//! made       = word ["[" range "]"] ("," made)*
//! range      = expression ".." expression
//! ```
//!
//! [`action`] and [`expression`](super::expression) have the rest. `const`, `if`, `par`, `sum` and
//! `nu` are keywords only where a channel could not stand.
//!
//! The `;` may be left out because a look ahead to the `=` tells the head of a definition from a
//! call.

use super::action::{action, binder};
use super::ast::{Computation, Constant, Ident, Range, Spread, Term, TermId, Test};
use super::bars::read_bars;
use super::cursor::{ANGLED, Cursor, Parsed, ParsedFile, ROUND};
use super::expression::{Steps, infix_at};
use super::formula::parser::{property, starts_assertion};
use super::heads::{defining_sign_length, is_head, starts_constant, starts_definition};
use super::lexer::{Lexicon, TokenKind};
use super::operators::Operator;
use super::words::is_process_name;
use crate::base::diagnostic::Diagnostic;
use crate::base::edition::Edition;

/// Reads a file.
pub fn parse(text: &str, edition: Edition) -> ParsedFile {
    let is_current = edition == Edition::Current;
    let mut cursor = Cursor::new(text, &Lexicon { plain_letters: is_current, ..Lexicon::PI });
    if is_current {
        cursor.tokens = read_bars(std::mem::take(&mut cursor.tokens), &mut cursor.module.symbols);
    }
    if let Some(keyword) = cursor.module.symbols.find("const") {
        for pair in cursor.tokens.windows(2).filter(|pair| pair[0].kind == TokenKind::Word(keyword))
        {
            if let TokenKind::Word(name) = pair[1].kind {
                cursor.numbers.bind(name, ());
            }
        }
    }

    let mut has_definitions = None;
    cursor.entries(starts_entry, |cursor| {
        if starts_constant(cursor) {
            return constant(cursor);
        }
        if starts_assertion(cursor) {
            let assertion = property(cursor)?;
            cursor.module.assertions.push(assertion);
            return Ok(());
        }
        // Even `a = P` starts a file of definitions, so that the error is about the name.
        if *has_definitions.get_or_insert_with(|| is_head(cursor)) || starts_definition(cursor) {
            definition(cursor)
        } else {
            bare_process(cursor)
        }
    });
    cursor.finish()
}

fn starts_entry(cursor: &Cursor) -> bool {
    starts_constant(cursor) || starts_definition(cursor) || starts_assertion(cursor)
}

fn constant(cursor: &mut Cursor) -> Parsed<()> {
    cursor.bump();
    let name = cursor.word("the name of a constant")?;
    cursor.skip(defining_sign_length(cursor, 0));
    let mut steps = Steps::default();
    let value = steps.expression(cursor)?;
    cursor.module.constants.push(Constant { name, steps: steps.0, value });
    cursor.module.has_numbers = true;
    cursor.eat(';');
    Ok(())
}

fn bare_process(cursor: &mut Cursor) -> Parsed<()> {
    let body = process(cursor)?;
    end_of_entry(cursor)?;
    while starts_assertion(cursor) {
        let assertion = property(cursor)?;
        cursor.module.assertions.push(assertion);
    }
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
        let help = if is_head(cursor) {
            "a process name starts with an upper-case letter"
        } else {
            "a definition is `Name = P;` or `Name(x, y) = P;`, and the one called `Main` runs"
        };
        return Err(cursor.expected("a definition").help(help).into());
    }

    let name = cursor.word("a process name")?;
    let params = cursor.list(if cursor.sign_at(0, '<') { ANGLED } else { ROUND }, binder)?;
    cursor.skip(defining_sign_length(cursor, 0));
    cursor.define(name, params, process)?;
    end_of_entry(cursor)
}

fn end_of_entry(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.sign_at(0, ';') || cursor.at_end() || starts_entry(cursor) {
        while cursor.sign_at(0, ';') {
            cursor.bump();
        }
        return Ok(());
    }

    let help = match cursor.peek(0).kind {
        TokenKind::Sign(')') => "this bracket closes nothing",
        TokenKind::Sign('.') => "only a prefix may stand before `.`",
        TokenKind::Sign('[') => "a call takes round brackets, as in `A(x, y)`",
        TokenKind::Sign('\\') => "a restriction is written `new x, y. P`",
        _ if cursor.word_at(0) == Some("else") => {
            "`if` binds as tightly as a prefix: put brackets round what follows `then`"
        }
        _ if is_head(cursor) => "a process name starts with an upper-case letter",
        _ => "is a `.` or `|` missing before it?",
    };
    Err(cursor.expected("`|`, `+`, `;` or the next definition").help(help).into())
}

fn process(cursor: &mut Cursor) -> Parsed<TermId> {
    let operand = |cursor: &mut Cursor| {
        let operand = sum(cursor)?;
        if cursor.sign_at(0, '|')
            && cursor.sign_at(1, '|')
            && cursor.span().end == cursor.peek(1).span.start
        {
            cursor.bump();
        }
        Ok(operand)
    };
    cursor.infix('|', operand, Term::Par)
}

fn sum(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.infix('+', unary, Term::Sum)
}

fn unary(cursor: &mut Cursor) -> Parsed<TermId> {
    cursor.nested(|cursor| {
        let mut steps = Steps::default();
        let term = unary_after(&mut steps, cursor)?;
        Ok(after_steps(cursor, steps.0, term))
    })
}

fn after_steps(cursor: &mut Cursor, steps: Vec<Computation>, term: TermId) -> TermId {
    cursor.module.has_numbers |= !steps.is_empty();
    cursor.module.after_steps(steps, term)
}

/// The expressions of its first operator go into `steps`.
fn unary_after(steps: &mut Steps, cursor: &mut Cursor) -> Parsed<TermId> {
    let start = cursor.span();
    let term = if cursor.eat('!') {
        Term::Bang(unary(cursor)?)
    } else if cursor.eat('[') {
        let condition = steps.condition(cursor)?;
        cursor.close(']', start)?;
        let (test, [left, right]) = steps.take_match().unwrap_or((Test::Holds, [condition; 2]));
        Term::Match { left, right, test, then: unary(cursor)? }
    } else if new_at(cursor, 0) || starts_bracketed_restriction(cursor) {
        return restriction(cursor);
    } else if cursor.sign_at(0, '(') {
        return cursor.bracketed(process);
    } else if starts_if(cursor) {
        return conditional(steps, cursor);
    } else if let Some(spread) = spread_at(cursor) {
        ranged(spread, steps, cursor)?
    } else if starts_nil(cursor) {
        cursor.bump();
        Term::Nil
    } else if cursor.word_at(0).is_some_and(is_process_name) && !starts_definition(cursor) {
        let callee = cursor.word("a process name")?;
        let brackets = if cursor.sign_at(0, '<') { ANGLED } else { ROUND };
        Term::Call(callee, cursor.list(brackets, |cursor| steps.expression(cursor))?)
    } else {
        let action = action(steps, cursor)?;
        return cursor.prefix(action, start, unary);
    };
    Ok(cursor.add(term, start))
}

/// Numerals are names too, so `0<x>` and `0(x)` are actions.
fn starts_nil(cursor: &Cursor) -> bool {
    cursor.word_at(0) == Some("0") && !"<(!?[".chars().any(|sign| cursor.sign_at(1, sign))
}

fn starts_if(cursor: &Cursor) -> bool {
    if cursor.word_at(0) != Some("if") {
        return false;
    }
    if let Some(word) = cursor.word_at(1) {
        // `a.if` may end a definition or a branch.
        let ends_here = is_process_name(word) && !cursor.is_number_at(1);
        return !ends_here && (!matches!(word, "else" | "const") || infix_at(cursor, 2).is_some());
    }
    if cursor.list_at(1, ROUND) {
        let next = infix_at(cursor, cursor.past_list(1, ROUND));
        let has_keyword = cursor.word_at(2).is_some() && cursor.word_at(3).is_some();
        return has_keyword || next.is_some_and(|(operator, _)| operator != Operator::Add);
    }
    "(-¬{".chars().any(|sign| cursor.sign_at(1, sign))
}

fn conditional(steps: &mut Steps, cursor: &mut Cursor) -> Parsed<TermId> {
    let start = cursor.span();
    cursor.bump();
    let condition = steps.condition(cursor)?;
    if !cursor.eat_word("then") {
        return Err(cursor.expected("`then`").into());
    }
    let yes = unary(cursor)?;
    let no = if cursor.eat_word("else") { unary(cursor)? } else { cursor.add(Term::Nil, start) };
    let span = cursor.since(start);
    Ok(cursor.module.add_if(condition, [yes, no], span))
}

fn spread_at(cursor: &Cursor) -> Option<Spread> {
    let spread = match cursor.word_at(0)? {
        "par" => Spread::Par,
        "sum" => Spread::Sum,
        _ => return None,
    };
    let is_ranged = cursor.word_at(2) == Some("in") || cursor.sign_at(2, '∈');
    (cursor.word_at(1).is_some() && is_ranged).then_some(spread)
}

fn ranged(spread: Spread, steps: &mut Steps, cursor: &mut Cursor) -> Parsed<Term> {
    cursor.bump();
    let variable = binder(cursor)?;
    cursor.bump();
    let range = range(variable, steps, cursor)?;
    cursor.expect('.').map_err(|error| error.help("a range is written `par i in 1..N. P`"))?;

    cursor.numbers.bind(variable.symbol, ());
    let body = unary(cursor);
    cursor.numbers.unbind(&[variable]);
    Ok(Term::Ranged(spread, range, body?))
}

fn range(binder: Ident, steps: &mut Steps, cursor: &mut Cursor) -> Parsed<Box<Range>> {
    let first = steps.expression(cursor)?;
    if !(cursor.sign_at(0, '.') && cursor.sign_at(1, '.')) {
        return Err(cursor.expected("`..`").help("a range is written `1..N`").into());
    }
    cursor.skip(2);
    cursor.module.has_numbers = true;
    Ok(Box::new(Range { binder, ends: [first, steps.expression(cursor)?] }))
}

fn new_at(cursor: &Cursor, ahead: usize) -> bool {
    let is_binder = |word: &str| !is_process_name(word) && !matches!(word, "else" | "const");
    match cursor.word_at(ahead) {
        Some("nu") => cursor.word_at(ahead + 1).is_some_and(is_binder),
        Some(word) => word == "new",
        None => cursor.sign_at(ahead, 'ν'),
    }
}

/// Whether `(new x, y)` starts here, as against `(new x, y. P)`.
fn starts_bracketed_restriction(cursor: &Cursor) -> bool {
    if !cursor.sign_at(0, '(') || !new_at(cursor, 1) {
        return false;
    }
    let mut ahead = cursor.past_words(2);
    while cursor.sign_at(ahead, '[') {
        while !cursor.sign_at(ahead, ']') && cursor.peek(ahead).kind != TokenKind::End {
            ahead += 1;
        }
        ahead = cursor.past_words(ahead + 1);
    }
    cursor.sign_at(ahead, ')')
}

/// What one restriction makes.
enum Made {
    Names(Vec<Ident>),
    Family(Steps, Box<Range>),
}

/// `new x, y. P`, `new x (P)` or `(new x, y)P`
fn restriction(cursor: &mut Cursor) -> Parsed<TermId> {
    const HELP: &str = "a restriction is written `new x, y. P`";

    let start = cursor.span();
    let is_bracketed = cursor.eat('(');
    cursor.bump();
    let mut parts = Vec::new();
    cursor.separated(',', |cursor| made(&mut parts, cursor))?;
    if is_bracketed {
        cursor.expect(')').map_err(|error| error.help(HELP))?;
    }
    let is_call = cursor.word_at(0).is_some_and(is_process_name) && !starts_definition(cursor);
    if is_bracketed
        || is_call
        || new_at(cursor, 0)
        || cursor.sign_at(0, '(')
        || cursor.sign_at(0, '!')
    {
        cursor.eat('.');
    } else {
        cursor.expect('.').map_err(|error| error.help(HELP))?;
    }

    let mut term = unary(cursor)?;
    for part in parts.into_iter().rev() {
        term = match part {
            Made::Names(binders) => cursor.add(Term::New(binders, term), start),
            Made::Family(steps, range) => {
                let family = cursor.add(Term::Ranged(Spread::New, range, term), start);
                after_steps(cursor, steps.0, family)
            }
        };
    }
    Ok(term)
}

fn made(parts: &mut Vec<Made>, cursor: &mut Cursor) -> Parsed<()> {
    let name = binder(cursor)?;
    let open = cursor.span();
    if cursor.eat('[') {
        let mut steps = Steps::default();
        let range = range(name, &mut steps, cursor)?;
        parts.push(Made::Family(steps, range));
        return cursor.close(']', open);
    }
    match parts.last_mut() {
        Some(Made::Names(binders)) => binders.push(name),
        _ => parts.push(Made::Names(vec![name])),
    }
    Ok(())
}

/// `[x=y]P` or `[x!=y]P`, as the dialects write it, with their rules for `x` and `P`.
pub fn matching(
    cursor: &mut Cursor,
    name: fn(&mut Cursor) -> Parsed<Ident>,
    then: impl FnOnce(&mut Cursor) -> Parsed<TermId>,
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

#[cfg(test)]
pub fn parsed(text: &str) -> ParsedFile {
    parse(text, Edition::Current)
}

#[cfg(test)]
mod tests {
    use super::parsed as parse;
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
