//! A place in a text, and the ways to go on from it.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::text::shorten;
use std::borrow::Cow;

/// How many characters of an unexpected word a message shows.
const FOUND_LENGTH: usize = 30;

/// A name or a number, and where it is written.
#[derive(Clone)]
pub struct Word<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

impl Word<'_> {
    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span, message)
    }
}

#[derive(Clone)]
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Scanner { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// Goes past `expected`, if that is next.
    pub fn eat(&mut self, expected: &str) -> bool {
        let is_next = self.rest().starts_with(expected);
        if is_next {
            self.at += expected.len();
        }
        is_next
    }

    /// Goes past the characters that belong. There may be none.
    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> Word<'a> {
        let rest = self.rest();
        let text = &rest[..rest.find(|character| !belongs(character)).unwrap_or(rest.len())];
        self.at += text.len();
        Word { text: text.into(), span: Span::new(self.at - text.len(), self.at) }
    }

    /// Goes past the next `end`, and tells whether there is one.
    pub fn skip_past(&mut self, end: &str) -> bool {
        let found = self.rest().find(end);
        self.at += found.map_or(0, |before| before + end.len());
        found.is_some()
    }

    /// Goes past space and `#` comments, but not to the next line.
    pub fn skip_in_line(&mut self) {
        self.take_while(|character| character.is_whitespace() && character != '\n');
        if self.eat("#") {
            self.take_while(|character| character != '\n');
        }
    }

    /// The same over any number of lines.
    pub fn skip_lines(&mut self) {
        self.skip_in_line();
        while self.eat("\n") {
            self.skip_in_line();
        }
    }

    /// Goes past space, and tells whether the line has nothing else.
    pub fn is_line_done(&mut self) -> bool {
        self.skip_in_line();
        self.is_at_end() || self.rest().starts_with('\n')
    }

    /// One of Tina's names in braces, if that is next. A backslash keeps a brace or a backslash.
    pub fn braced(&mut self) -> Result<Option<Word<'a>>, Diagnostic> {
        let start = self.at;
        if !self.eat("{") {
            return Ok(None);
        }
        let mut text = String::new();
        loop {
            text += &self.take_while(|character| !matches!(character, '{' | '}' | '\\')).text;
            if self.eat("}") {
                return Ok(Some(Word { text: text.into(), span: Span::new(start, self.at) }));
            }
            if !self.eat("\\") {
                return Err(Diagnostic::new(Span::new(start, start + 1), "this `{` is not closed"));
            }
            text += ["{", "}", "\\"].into_iter().find(|sign| self.eat(sign)).unwrap_or("\\");
        }
    }

    /// An error about what comes next.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        if self.rest().trim().is_empty() {
            let end = self.text.trim_end().len();
            let message = format!("expected {wanted}, but the file ends; is it cut short?");
            return Diagnostic::new(Span::new(end, end), message);
        }
        let found = self.clone().take_while(|character| !character.is_whitespace());
        if found.text.is_empty() {
            return found.diagnostic(format!("expected {wanted} here"));
        }
        found.diagnostic(format!(
            "expected {wanted}, found `{}`",
            shorten(&found.text, FOUND_LENGTH)
        ))
    }
}
