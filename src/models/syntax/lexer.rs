//! Text to tokens, for every process language. A [`Lexicon`] holds what differs between them.

use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::{Symbol, Symbols};
use crate::base::source::Span;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word(Symbol),
    /// Any other character; variants that mean the same are folded to one.
    Sign(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether no token stands before this one on its line.
    pub starts_line: bool,
}

/// The lexical habits of one language.
pub struct Lexicon {
    /// Opening and closing marks of comments.
    pub comments: &'static [(&'static str, &'static str)],
    /// Whether `x'` is a name.
    pub primes: bool,
    /// Whether a comment may hold comments.
    pub nests: bool,
}

fn is_word(c: char) -> bool {
    c != 'ν' && !is_blank(c) && (c.is_alphanumeric() || unicode_ident::is_xid_continue(c))
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

fn fold(c: char) -> char {
    match c {
        '⟨' | '〈' | '\u{2329}' | '‹' => '<',
        '⟩' | '〉' | '\u{232a}' | '›' => '>',
        '’' | '‘' | '′' => '\'',
        '∣' | '‖' => '|',
        c => c,
    }
}

/// The length of the comment that starts `text`, if it ends.
fn comment_end(text: &str, open: &str, close: &str, nests: bool) -> Option<usize> {
    let (mut at, mut depth) = (open.len(), 1);
    while depth > 0 {
        let length = text[at..].find(close)?;
        depth += if nests { text[at..at + length].matches(open).count() } else { 0 };
        (at, depth) = (at + length + close.len(), depth - 1);
    }
    Some(at)
}

/// The tokens of `text`, which end with [`Kind::End`].
pub fn lex(
    text: &str,
    lexicon: &Lexicon,
    symbols: &mut Symbols,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Token> {
    let mut tokens = Vec::<Token>::new();
    let (mut at, mut starts_line) = (0, true);
    while let Some(c) = text[at..].chars().next().filter(|_| errors.len() <= MAX_MESSAGES) {
        let rest = &text[at..];
        if is_blank(c) {
            starts_line |= c == '\n';
            at += c.len_utf8();
            continue;
        }
        if let Some((open, close)) =
            lexicon.comments.iter().find(|(open, _)| !is_word(c) && rest.starts_with(open))
        {
            let end = comment_end(rest, open, close, lexicon.nests);
            if end.is_none() && *close != "\n" {
                let error =
                    Diagnostic::new(Span::new(at, at + open.len()), "this comment is never closed");
                errors.push(error.help(format!("end it with `{close}`")));
            }
            let comment = &rest[..end.unwrap_or(rest.len())];
            starts_line |= comment.contains('\n');
            at += comment.len();
            continue;
        }
        let (kind, length) = if is_word(c) {
            let goes_on = |c: char| is_word(c) || (lexicon.primes && fold(c) == '\'');
            let word = &rest[..rest.find(|c| !goes_on(c)).unwrap_or(rest.len())];
            let symbol = if word.is_ascii() {
                symbols.intern(word)
            } else {
                symbols.intern(&String::from_iter(word.nfc()))
            };
            (Kind::Word(symbol), word.len())
        } else {
            (Kind::Sign(fold(c)), c.len_utf8())
        };
        let span = Span::new(at, at + length);
        if symbols.len() > Symbols::MAX {
            errors.push(Diagnostic::new(
                span,
                format!("a model may have at most {} different names", Symbols::MAX),
            ));
            break;
        }
        tokens.push(Token { kind, span, starts_line });
        (at, starts_line) = (at + length, false);
    }
    let end = tokens.last().map_or(0, |token| token.span.end as usize);
    tokens.push(Token { kind: Kind::End, span: Span::new(end, end), starts_line: true });
    tokens
}
