//! The grammar of `.spawn` files.
//!
//! ```text
//! file     = [sum] { "def" Process ["(" names ")"] "=" sum | "main" sum }
//! sum      = sequence { "+" sequence }
//! sequence = operand { ";" operand }
//! operand  = "0" | "1" | "tau" | name "!" [name] | name "?" [name] | "[" name "=" name "]"
//!          | "{" bindings "}" | "spawn" "(" sum ")" | "(" names ":" sum ")" | "(" sum ")"
//!          | Process ["(" names ")"] ["[" renamings "]"]
//! ```
//!
//! A file has one main term, and an entry may end with a `;`.

use super::ast::{Binding, Call, Equation, File, Form, Node, Renaming};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Symbols;
use crate::base::source::Span;
use crate::models::syntax::ast::Ident;
use crate::models::syntax::cursor::{Brackets, Cursor, Parsed, ParsedFile, ROUND, SQUARE};
use crate::models::syntax::lexer::{Comment, Lexicon};

const LEXICON: Lexicon =
    Lexicon::with_comments(&[Comment::HASH, Comment::SLASHES, Comment::SLASH_STAR]);

const CURLY: Brackets = Brackets { open: '{', close: '}' };
/// The signs round the names of a restriction.
const RESTRICTED: Brackets = Brackets { open: '(', close: ':' };

/// Terms are trees here, which are walked by plain recursion, so they must be shallow.
const MAX_DEPTH: usize = 200;
/// Each step copies the rest of its thread, so terms must not be huge.
const MAX_TOKENS: usize = 50_000;

/// Whether the grammar alone accepts a text.
pub fn parses(text: &str) -> bool {
    parse(text, &mut Symbols::default()).is_ok()
}

/// Reads a file, and adds its spellings to `symbols`.
pub fn parse(text: &str, symbols: &mut Symbols) -> Result<File, Vec<Diagnostic>> {
    let mut cursor = Cursor::with_symbols(text, &LEXICON, symbols.clone(), MAX_DEPTH);
    if let Some(excess) = cursor.tokens.get(MAX_TOKENS) {
        let message = format!("a .spawn file may have at most {MAX_TOKENS} words and signs");
        return Err(vec![Diagnostic::new(excess.span, message)]);
    }

    let mut entries = Entries::default();
    cursor.entries(starts_entry, |cursor| entries.read_one(cursor));
    let ParsedFile { module, errors } = cursor.finish();
    *symbols = module.symbols;

    if !errors.is_empty() {
        return Err(errors);
    }
    let Some(main) = entries.main else {
        let error = Diagnostic::new(Span::default(), "there is no main term to run");
        return Err(vec![error.help("write `main t`, or one bare term")]);
    };
    Ok(File { equations: entries.equations, main })
}

/// What has been read of a file.
#[derive(Default)]
struct Entries {
    equations: Vec<Equation>,
    main: Option<Node>,
}

impl Entries {
    fn read_one(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let start = cursor.span();
        if cursor.eat_word("def") {
            self.equations.push(equation(cursor)?);
            return Ok(());
        }

        // Only the first entry may be a bare term.
        if !cursor.eat_word("main") && cursor.at > 0 {
            return Err(cursor.expected("`;`, `+`, `def` or `main`").into());
        }
        let main = sum(cursor)?;
        if self.main.is_some() {
            return Err(Diagnostic::new(start, "a file has only one main term").into());
        }
        self.main = Some(main);
        Ok(())
    }
}

fn starts_entry(cursor: &Cursor) -> bool {
    matches!(cursor.word_at(0), Some("def" | "main"))
}

fn is_process(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

fn is_channel(word: &str) -> bool {
    !is_process(word) && !matches!(word, "def" | "main" | "spawn" | "tau" | "τ" | "0" | "1")
}

/// Takes a word that `fits`. If none is next, the error says that `wanted` was expected.
fn word(cursor: &mut Cursor, fits: fn(&str) -> bool, wanted: &str) -> Parsed<Ident> {
    if !cursor.word_at(0).is_some_and(fits) {
        return Err(cursor.expected(wanted).into());
    }
    cursor.word(wanted)
}

fn process(cursor: &mut Cursor) -> Parsed<Ident> {
    word(cursor, is_process, "a process name with an upper-case letter")
}

fn channel(cursor: &mut Cursor) -> Parsed<Ident> {
    word(cursor, is_channel, "a channel name")
}

/// What follows `def`.
fn equation(cursor: &mut Cursor) -> Parsed<Equation> {
    let name = process(cursor)?;
    let params = cursor.list(ROUND, channel)?;
    cursor.expect('=')?;
    Ok(Equation { name, params, body: sum(cursor)? })
}

/// One part alone stands for itself.
fn group(form: fn(Vec<Node>) -> Form, mut parts: Vec<Node>, span: Span) -> Node {
    if parts.len() == 1 { parts.remove(0) } else { Node { form: form(parts), span } }
}

fn sum(cursor: &mut Cursor) -> Parsed<Node> {
    let start = cursor.span();
    let summands = cursor.separated('+', sequence)?;
    Ok(group(Form::Sum, summands, cursor.since(start)))
}

fn sequence(cursor: &mut Cursor) -> Parsed<Node> {
    let start = cursor.span();
    let mut parts = vec![cursor.nested(operand)?];
    while cursor.eat(';') && !cursor.at_end() && !starts_entry(cursor) {
        parts.push(cursor.nested(operand)?);
    }

    if cursor.sign_at(0, '|') {
        return lacking(cursor, "parallel composition; write `spawn(t); u`");
    }
    if cursor.sign_at(0, '.') {
        return lacking(cursor, "prefix; write `a!; t`");
    }
    Ok(group(Form::Sequence, parts, cursor.since(start)))
}

/// The error that the next sign is an operator of the π-calculus.
fn lacking<T>(cursor: &Cursor, operator: &str) -> Parsed<T> {
    Err(Diagnostic::new(cursor.span(), format!("the spawn calculus has no {operator}")).into())
}

fn operand(cursor: &mut Cursor) -> Parsed<Node> {
    let start = cursor.span();
    let form = if cursor.eat_word("0") {
        Form::Zero
    } else if cursor.eat_word("1") {
        Form::One
    } else if cursor.eat_word("tau") || cursor.eat_word("τ") {
        Form::Tau
    } else if cursor.eat_word("spawn") {
        Form::Spawn(Box::new(cursor.bracketed(sum)?))
    } else if starts_restriction(cursor) {
        restriction(cursor)?
    } else if cursor.sign_at(0, '(') {
        return cursor.bracketed(sum);
    } else if cursor.sign_at(0, '{') {
        Form::Substitution(cursor.list(CURLY, binding)?)
    } else if cursor.sign_at(0, '[') {
        matching(cursor)?
    } else if cursor.word_at(0).is_some_and(is_process) {
        Form::Call(call(cursor)?)
    } else if cursor.sign_at(0, '!') {
        return lacking(cursor, "replication; use a recursive definition");
    } else {
        communication(cursor)?
    };
    Ok(Node { form, span: cursor.since(start) })
}

/// Whether `(a, b :` is next, with a list that is not empty.
fn starts_restriction(cursor: &Cursor) -> bool {
    cursor.list_at(0, RESTRICTED) && !cursor.sign_at(1, RESTRICTED.close)
}

fn restriction(cursor: &mut Cursor) -> Parsed<Form> {
    let start = cursor.span();
    let names = cursor.list(RESTRICTED, channel)?;
    let body = Box::new(sum(cursor)?);
    cursor.close(')', start)?;
    Ok(Form::Restriction { names, body })
}

fn binding(cursor: &mut Cursor) -> Parsed<Binding> {
    let variable = channel(cursor)?;
    let has_arrow = if cursor.eat('<') { cursor.eat('-') } else { cursor.eat('←') };
    if !has_arrow {
        return Err(cursor.expected("`<-`").into());
    }
    Ok(Binding { variable, value: channel(cursor)? })
}

fn matching(cursor: &mut Cursor) -> Parsed<Form> {
    let start = cursor.span();
    cursor.expect('[')?;
    let left = channel(cursor)?;
    let help = "the spawn calculus has a match `[x=y]`, and no mismatch";
    cursor.expect('=').map_err(|error| error.help(help))?;
    let right = channel(cursor)?;
    cursor.close(']', start)?;
    Ok(Form::Match { left, right })
}

fn call(cursor: &mut Cursor) -> Parsed<Call> {
    let name = process(cursor)?;
    let args = cursor.list(ROUND, channel)?;
    let renamings = cursor.list(SQUARE, renaming)?;
    Ok(Call { name, args, renamings })
}

fn renaming(cursor: &mut Cursor) -> Parsed<Renaming> {
    let new = channel(cursor)?;
    let help = "a call renames as in `N[new/old]`; put `;` before a match";
    cursor.expect('/').map_err(|error| error.help(help))?;
    Ok(Renaming { new, old: channel(cursor)? })
}

/// An output or an input. Nothing else is left that a term could start with.
fn communication(cursor: &mut Cursor) -> Parsed<Form> {
    let channel = word(cursor, is_channel, "a term")?;
    if cursor.eat('!') {
        Ok(Form::Send { channel, sent: object(cursor)? })
    } else if cursor.eat('?') {
        Ok(Form::Receive { channel, variable: object(cursor)? })
    } else {
        Err(cursor.expected("`!` or `?` after a channel").into())
    }
}

/// The name after `!` or `?`, if there is one.
fn object(cursor: &mut Cursor) -> Parsed<Option<Ident>> {
    if cursor.word_at(0).is_some_and(is_channel) { channel(cursor).map(Some) } else { Ok(None) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choice_binds_looser_than_sequence() {
        let main = parse("a!; b?; c! + d!", &mut Symbols::default()).unwrap().main;
        let Form::Sum(summands) = &main.form else { panic!("{main:?} is no sum") };
        assert_eq!(Vec::from_iter(summands.iter().map(|each| each.children().len())), [3, 0]);
    }

    #[test]
    fn the_grammar_knows_nothing_of_definitions_or_of_the_pi_calculus() {
        assert!(parses("Undefined(a); {x ← a, y <- b};"));
        assert!(!parses("a! | a?"));
        assert!(!parses("( : a!)"));
    }
}
