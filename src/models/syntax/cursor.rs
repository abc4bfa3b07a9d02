//! Parser mechanics: moving over tokens and collecting errors. The grammars are elsewhere.

use super::ast::{Action, Definition, Ident, Module, Term, TermId};
use super::lexer::{Kind, Lexicon, Token, lex};
use crate::base::deep;
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::source::Span;
use crate::base::text::{grouped, shorten};

/// How deep brackets, prefixes and other operators may nest, all counted together.
pub const MAX_DEPTH: usize = 50_000;

pub type Parsed<T> = Result<T, Box<Diagnostic>>;

pub struct Cursor<'a> {
    text: &'a str,
    pub tokens: Vec<Token>,
    pub at: usize,
    depth: usize,
    max_depth: usize,
    pub module: Module,
    pub errors: Vec<Diagnostic>,
    /// The spelling that a dialect's name has as a channel, or as a process, if that is another.
    pub respelled:
        rustc_hash::FxHashMap<(crate::base::name::Symbol, bool), crate::base::name::Symbol>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, lexicon: &Lexicon) -> Cursor<'a> {
        Cursor::with_symbols(text, lexicon, Default::default(), MAX_DEPTH)
    }

    /// Goes on with the spellings of an earlier text, and lets terms nest `max_depth` deep.
    pub fn with_symbols(
        text: &'a str,
        lexicon: &Lexicon,
        symbols: crate::base::name::Symbols,
        max_depth: usize,
    ) -> Cursor<'a> {
        let (mut module, mut errors) = (Module::default(), Vec::new());
        module.symbols = symbols;
        let tokens = lex(text, lexicon, &mut module.symbols, &mut errors);
        Cursor {
            text,
            tokens,
            at: 0,
            depth: 0,
            max_depth,
            module,
            errors,
            respelled: Default::default(),
        }
    }

    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub fn span(&self) -> Span {
        self.peek(0).span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    pub fn bump(&mut self) {
        self.at = (self.at + 1).min(self.tokens.len() - 1);
    }

    pub fn at_end(&self) -> bool {
        self.peek(0).kind == Kind::End || self.errors.len() > MAX_MESSAGES
    }

    pub fn sign_at(&self, ahead: usize, sign: char) -> bool {
        self.peek(ahead).kind == Kind::Sign(sign)
    }

    pub fn word_at(&self, ahead: usize) -> Option<&str> {
        match self.peek(ahead).kind {
            Kind::Word(symbol) => Some(&self.module.symbols[symbol]),
            _ => None,
        }
    }

    pub fn eat(&mut self, sign: char) -> bool {
        let found = self.sign_at(0, sign);
        self.at += usize::from(found);
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word_at(0) == Some(word);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, sign: char) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`")).into()) }
    }

    /// Takes the bracket that closes the one at `open`.
    pub fn close(&mut self, sign: char, open: Span) -> Parsed<()> {
        self.expect(sign).map_err(|error| {
            let before = &self.text[..open.start as usize];
            let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
            let line = before.matches('\n').count() + 1;
            let opener = &self.text[open.range()];
            error
                .help(format!("the `{opener}` at line {line}, column {column} is still open"))
                .into()
        })
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek(0).kind {
            Kind::End => "the end of the text".to_owned(),
            Kind::Sign(c) if c.is_control() => format!("the character U+{:04X}", u32::from(c)),
            _ => format!("`{}`", shorten(&self.text[self.span().range()], 40)),
        };
        Diagnostic::new(self.span(), format!("expected {wanted}, found {found}"))
    }

    /// Takes any word.
    pub fn word(&mut self, wanted: &str) -> Parsed<Ident> {
        let Token { kind: Kind::Word(symbol), span, .. } = self.peek(0) else {
            return Err(self.expected(wanted).into());
        };
        self.bump();
        Ok(Ident { symbol, span })
    }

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
        [open, close]: [char; 2],
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let start = self.span();
        if !self.eat(open) || self.eat(close) {
            return Ok(Vec::new());
        }
        let items = self.separated(',', item)?;
        self.close(close, start)?;
        Ok(items)
    }

    /// How far ahead the first token after `(a, b)` is, if such a list starts `ahead` tokens on; else `ahead`.
    pub fn past_list(&self, ahead: usize, [open, close]: [char; 2]) -> usize {
        if !self.sign_at(ahead, open) {
            return ahead;
        }
        let inside = |at: &usize| self.word_at(*at).is_some() || self.sign_at(*at, ',');
        let end = (ahead + 1..).find(|at| !inside(at)).unwrap_or(ahead);
        if self.sign_at(end, close) { end + 1 } else { ahead }
    }

    /// Parses one level deeper, within the limit.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.max_depth {
            let message = format!(
                "this term is nested too deeply: the limit is {} levels",
                grouped(self.max_depth)
            );
            return Err(Diagnostic::new(self.span(), message)
                .help("split it into definitions")
                .into());
        }
        self.depth += 1;
        let result = deep(|| inner(self));
        self.depth -= 1;
        result
    }

    /// Adds a term that runs from `start` to the last token taken.
    pub fn add(&mut self, term: Term, start: Span) -> TermId {
        self.module.add(term, self.since(start))
    }

    /// What `inner` reads between round brackets.
    pub fn bracketed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.span();
        self.expect('(')?;
        inner(self).and_then(|result| self.close(')', start).map(|()| result))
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

    /// Reads the body of a definition. It counts even if the body is faulty, so that its calls are not reported too.
    pub fn define(
        &mut self,
        name: Ident,
        params: Vec<Ident>,
        body: impl FnOnce(&mut Self) -> Parsed<TermId>,
    ) -> Parsed<()> {
        let read = body(self);
        let body =
            read.as_ref().map_or_else(|_| self.module.add(Term::Nil, name.span), |&body| body);
        self.module.definitions.push(Definition { name, params, body });
        read.map(drop)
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
        Ok(if let [only] = operands[..] { only } else { self.add(build(operands), start) })
    }

    /// Reads entries to the end. After an error it goes on at the next token that `starts_entry` accepts.
    pub fn entries(
        &mut self,
        starts_entry: impl Fn(&Self) -> bool,
        mut entry: impl FnMut(&mut Self) -> Parsed<()>,
    ) {
        while !self.at_end() {
            let start = self.at;
            if let Err(error) = entry(self) {
                self.errors.push(*error);
                self.at = self.at.max(start + 1);
                while !self.at_end() && !starts_entry(self) {
                    self.bump();
                }
            }
        }
    }
}
