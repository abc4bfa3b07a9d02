//! Parser mechanics: moving over tokens and collecting errors. The grammars are elsewhere.
//!
//! Each grammar is a set of functions that descend recursively with a [`Cursor`]. The first error
//! ends the entry that it is in, such as a definition. Reading goes on at the next entry, so that
//! one reading finds the faults of them all.

use super::ast::{Action, Definition, Ident, Module, Scope, Term, TermId};
use super::lexer::{Lexicon, Token, TokenKind, lex};
use super::words::Respellings;
use crate::base::deep;
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::Symbols;
use crate::base::source::Span;
use crate::base::text::{grouped, shorten};

/// How deep brackets, prefixes and other operators may nest, all counted together.
pub const MAX_DEPTH: usize = 50_000;

/// How many characters of an unexpected word a message quotes.
const QUOTED_LENGTH: usize = 40;

/// What a rule of a grammar read. The error is boxed to keep the frames of the recursion small.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// What could be read of a file, with all the errors.
pub struct ParsedFile {
    pub module: Module,
    pub errors: Vec<Diagnostic>,
}

/// The signs round a list.
#[derive(Clone, Copy)]
pub struct Brackets {
    pub open: char,
    pub close: char,
}

pub const ROUND: Brackets = Brackets { open: '(', close: ')' };
pub const ANGLED: Brackets = Brackets { open: '<', close: '>' };
pub const SQUARE: Brackets = Brackets { open: '[', close: ']' };

/// A position among the tokens of a text, and what has been read so far.
pub struct Cursor<'a> {
    text: &'a str,
    /// The last is always [`TokenKind::End`].
    pub tokens: Vec<Token>,
    /// How many tokens have been taken.
    pub at: usize,
    depth: usize,
    max_depth: usize,
    pub module: Module,
    pub errors: Vec<Diagnostic>,
    pub(super) respellings: Respellings,
    /// The constants of the text, and then the variables of the ranges around the cursor.
    pub(super) numbers: Scope<()>,
}

/// Starting and ending.
impl<'a> Cursor<'a> {
    /// A cursor at the first token of `text`.
    pub fn new(text: &'a str, lexicon: &Lexicon) -> Cursor<'a> {
        Cursor::with_symbols(text, lexicon, Symbols::default(), MAX_DEPTH)
    }

    /// Goes on with the spellings of an earlier text, and lets terms nest `max_depth` deep.
    pub fn with_symbols(
        text: &'a str,
        lexicon: &Lexicon,
        symbols: Symbols,
        max_depth: usize,
    ) -> Cursor<'a> {
        let mut module = Module::default();
        module.symbols = symbols;
        let mut errors = Vec::new();
        let tokens = lex(text, lexicon, &mut module.symbols, &mut errors);
        let respellings = Respellings::default();
        Cursor {
            text,
            tokens,
            at: 0,
            depth: 0,
            max_depth,
            module,
            errors,
            respellings,
            numbers: Scope::default(),
        }
    }

    /// All that was read.
    pub fn finish(mut self) -> ParsedFile {
        self.module.respelled = self.respellings.of_processes();
        ParsedFile { module: self.module, errors: self.errors }
    }
}

/// Looking ahead.
impl Cursor<'_> {
    /// The token that has `ahead` tokens between the cursor and itself, or else the end.
    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    /// Where the next token is written.
    pub fn span(&self) -> Span {
        self.peek(0).span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    /// The tokens taken from number `first` on, with a blank wherever anything parts them.
    pub fn text_since(&self, first: usize) -> String {
        let mut text = String::new();
        let mut end = self.tokens[first].span.start;
        for token in &self.tokens[first..self.at] {
            if token.span.start > end {
                text.push(' ');
            }
            text += &self.text[token.span.range()];
            end = token.span.end;
        }
        text
    }

    /// Whether the text is at its end, or has more errors than are shown.
    pub fn at_end(&self) -> bool {
        self.peek(0).kind == TokenKind::End || self.errors.len() > MAX_MESSAGES
    }

    /// Whether the next token is the first on its line, or the end.
    pub fn at_line_start(&self) -> bool {
        self.peek(0).starts_line
    }

    pub fn sign_at(&self, ahead: usize, sign: char) -> bool {
        self.peek(ahead).kind == TokenKind::Sign(sign)
    }

    pub fn word_at(&self, ahead: usize) -> Option<&str> {
        match self.peek(ahead).kind {
            TokenKind::Word(symbol) => Some(&self.module.symbols[symbol]),
            _ => None,
        }
    }

    /// Whether a word is a constant, or the variable of a range.
    pub fn is_number_at(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead).kind, TokenKind::Word(word) if self.numbers.get(word).is_some())
    }

    /// How far ahead the first token is, from `ahead` on, that is neither a word nor a comma.
    pub fn past_words(&self, ahead: usize) -> usize {
        let mut end = ahead;
        while self.word_at(end).is_some() || self.sign_at(end, ',') {
            end += 1;
        }
        end
    }

    /// How far ahead the first token after `(a, b)` is, if such a list starts `ahead` tokens on;
    /// else `ahead`.
    pub fn past_list(&self, ahead: usize, brackets: Brackets) -> usize {
        if !self.sign_at(ahead, brackets.open) {
            return ahead;
        }
        let end = self.past_words(ahead + 1);
        if self.sign_at(end, brackets.close) { end + 1 } else { ahead }
    }

    /// Whether a list such as `(a, b)` starts `ahead` tokens on.
    pub fn list_at(&self, ahead: usize, brackets: Brackets) -> bool {
        self.past_list(ahead, brackets) > ahead
    }

    /// The error that the next token is not what is `wanted`.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek(0).kind {
            TokenKind::End => "the end of the text".to_owned(),
            TokenKind::Sign(sign) if sign.is_control() => {
                format!("the character U+{:04X}", u32::from(sign))
            }
            _ => format!("`{}`", shorten(&self.text[self.span().range()], QUOTED_LENGTH)),
        };
        Diagnostic::new(self.span(), format!("expected {wanted}, found {found}"))
    }
}

/// Taking tokens.
impl Cursor<'_> {
    /// Takes the next token, unless it is the end.
    pub fn bump(&mut self) {
        self.skip(1);
    }

    /// Takes `count` tokens, or all that are left before the end.
    pub fn skip(&mut self, count: usize) {
        self.at = (self.at + count).min(self.tokens.len() - 1);
    }

    /// Takes `sign` if it is next, and says whether it was.
    pub fn eat(&mut self, sign: char) -> bool {
        let is_next = self.sign_at(0, sign);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    /// Takes `word` if it is next, and says whether it was.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let is_next = self.word_at(0) == Some(word);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    /// Takes `sign`, which must be next.
    pub fn expect(&mut self, sign: char) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`")).into()) }
    }

    /// Takes the bracket that closes the one at `open`.
    pub fn close(&mut self, sign: char, open: Span) -> Parsed<()> {
        let Err(error) = self.expect(sign) else { return Ok(()) };

        let before = &self.text[..open.start.index()];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        let opener = &self.text[open.range()];
        let help = format!("the `{opener}` at line {line}, column {column} is still open");
        Err(error.help(help).into())
    }

    /// Takes any word. If none is next, the error says that `wanted` was expected.
    pub fn word(&mut self, wanted: &str) -> Parsed<Ident> {
        let Token { kind: TokenKind::Word(symbol), span, .. } = self.peek(0) else {
            return Err(self.expected(wanted).into());
        };
        self.bump();
        Ok(Ident { symbol, span })
    }
}

/// Rules that are made of other rules.
impl Cursor<'_> {
    /// One or more items with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: char,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list between brackets, which may be empty. Without the opening bracket, it is empty too.
    pub fn list<T>(
        &mut self,
        brackets: Brackets,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let start = self.span();
        if !self.eat(brackets.open) || self.eat(brackets.close) {
            return Ok(Vec::new());
        }
        let items = self.separated(',', item)?;
        self.close(brackets.close, start)?;
        Ok(items)
    }

    /// What `inner` reads between round brackets.
    pub fn bracketed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.span();
        self.expect('(')?;
        let inside = inner(self)?;
        self.close(')', start)?;
        Ok(inside)
    }

    /// Parses one level deeper, within the limit.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.max_depth {
            let limit = grouped(self.max_depth);
            let message = format!("this term is nested too deeply: the limit is {limit} levels");
            let error = Diagnostic::new(self.span(), message);
            return Err(error.help("split it into definitions").into());
        }

        self.depth += 1;
        let result = deep(|| inner(self));
        self.depth -= 1;
        result
    }

    /// Reads entries to the end. After an error it goes on at the next token that `starts_entry`
    /// accepts.
    pub fn entries(
        &mut self,
        starts_entry: impl Fn(&Self) -> bool,
        mut entry: impl FnMut(&mut Self) -> Parsed<()>,
    ) {
        while !self.at_end() {
            let start = self.at;
            let Err(error) = entry(self) else { continue };
            self.errors.push(*error);

            // At least one token is taken, or the same entry would fail again.
            self.at = self.at.max(start + 1);
            while !self.at_end() && !starts_entry(self) {
                self.bump();
            }
        }
    }
}

/// Rules that add to the module.
impl Cursor<'_> {
    /// Adds a term that runs from `start` to the last token taken.
    pub fn add(&mut self, term: Term, start: Span) -> TermId {
        self.module.add(term, self.since(start))
    }

    /// A name that stands for the text from `start` to the last token taken.
    pub fn spelled(&mut self, text: &str, start: Span) -> Ident {
        Ident { symbol: self.module.symbols.intern(text), span: self.since(start) }
    }

    /// An action that began at `start`, with its continuation if a dot follows.
    pub fn prefix(
        &mut self,
        action: Action,
        start: Span,
        next: impl FnOnce(&mut Self) -> Parsed<TermId>,
    ) -> Parsed<TermId> {
        let next = if self.eat('.') { next(self)? } else { self.add(Term::Nil, start) };
        Ok(self.add(Term::Prefix(action, next), start))
    }

    /// Operands with an infix `sign` between them; one alone stands for itself.
    pub fn infix(
        &mut self,
        sign: char,
        operand: impl FnMut(&mut Self) -> Parsed<TermId>,
        build: fn(Vec<TermId>) -> Term,
    ) -> Parsed<TermId> {
        let start = self.span();
        let operands = self.separated(sign, operand)?;
        match operands[..] {
            [only] => Ok(only),
            _ => Ok(self.add(build(operands), start)),
        }
    }

    /// Reads the body of a definition. The definition counts even if the body is faulty, so that
    /// the calls of it are not reported too.
    pub fn define(
        &mut self,
        name: Ident,
        params: Vec<Ident>,
        read_body: impl FnOnce(&mut Self) -> Parsed<TermId>,
    ) -> Parsed<()> {
        let read = read_body(self);
        let body = match read {
            Ok(body) => body,
            Err(_) => self.module.add(Term::Nil, name.span),
        };
        self.module.definitions.push(Definition { name, params, body });
        read.map(drop)
    }
}
