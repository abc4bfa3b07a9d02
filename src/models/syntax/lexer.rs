//! Text to tokens, for every process language. A [`Lexicon`] holds what differs between them.
//!
//! A token is a word or one other character, a sign. Keywords, numbers and operators of several
//! signs are left to the grammars. Text that is pasted from a paper should read as it looks, so
//! words are put in Unicode's composed form, signs that look alike are folded to one, and invisible
//! characters are blanks.

use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::{Symbol, Symbols};
use crate::base::source::{Offset, Span};
use crate::base::text::is_unprintable;
use unicode_normalization::UnicodeNormalization;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word(Symbol),
    /// Any other character; variants that mean the same are folded to one.
    Sign(char),
    /// The end of the text.
    End,
}

/// A word or a sign where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Whether no token stands before this one on its line. The end of the text starts a line.
    pub starts_line: bool,
}

/// The lexical habits of one language.
pub struct Lexicon {
    pub comments: &'static [Comment],
    /// The signs that may stand in a word after its start, such as the prime of `x'`.
    pub in_words: fn(char) -> bool,
    /// Whether a quoted string is a word.
    pub strings: bool,
    /// Whether mathematical letters and ligatures are read as plain letters.
    pub plain_letters: bool,
}

impl Lexicon {
    /// That of `.pi` and of formulas.
    pub const PI: Lexicon = Lexicon {
        comments: &[Comment::HASH, Comment::SLASHES, Comment::SLASH_STAR],
        in_words: is_prime,
        strings: true,
        plain_letters: true,
    };

    pub const fn with_comments(comments: &'static [Comment]) -> Lexicon {
        Lexicon { comments, in_words: |_| false, strings: false, plain_letters: false }
    }

    /// `ν` is a letter, but it is a sign here so that `νx` needs no blank.
    fn is_in_word(&self, character: char) -> bool {
        !self.is_nu(character)
            && !is_blank(character)
            && (character.is_alphanumeric() || unicode_ident::is_xid_continue(character))
    }

    fn is_nu(&self, character: char) -> bool {
        character == 'ν'
            || (self.plain_letters && is_styled(character) && character.nfkc().eq(['ν']))
    }

    /// A word in Unicode's composed form.
    fn intern(&self, word: &str, symbols: &mut Symbols) -> Symbol {
        if word.is_ascii() {
            return symbols.intern(word);
        }
        let mut plain = String::new();
        for character in word.chars() {
            if self.plain_letters && is_styled(character) {
                plain.extend(character.nfkc());
            } else {
                plain.push(if is_prime(character) { '\'' } else { character });
            }
        }
        symbols.intern(&String::from_iter(plain.nfc()))
    }

    /// The word that a text starts with in quotes, and its length there. It keeps the quotes unless
    /// it is a name without them.
    fn leading_string(&self, text: &str, symbols: &mut Symbols) -> Option<(Symbol, usize)> {
        let inside = text.strip_prefix(is_quote).filter(|_| self.strings)?;
        let content = &inside[..inside.find(|next| is_quote(next) || is_unprintable(next))?];
        let rest = inside[content.len()..].strip_prefix(is_quote)?;

        let is_word = content.chars().all(|character| self.is_in_word(character));
        let is_reserved = matches!(content, "" | "new" | "tau" | "τ");
        let symbol = if is_word && !is_reserved && !content.starts_with(char::is_uppercase) {
            self.intern(content, symbols)
        } else {
            symbols.intern(&format!("\"{}\"", content.nfc()))
        };
        Some((symbol, text.len() - rest.len()))
    }
}

/// One way to write a comment.
pub struct Comment {
    open: &'static str,
    close: &'static str,
    /// Whether it may hold comments of its own kind.
    nests: bool,
}

impl Comment {
    /// From `#` to the end of the line.
    pub const HASH: Comment = Comment { open: "#", close: "\n", nests: false };
    /// From `//` to the end of the line.
    pub const SLASHES: Comment = Comment { open: "//", close: "\n", nests: false };
    /// From `*` to the end of the line.
    pub const STAR: Comment = Comment { open: "*", close: "\n", nests: false };
    /// `/* … */`
    pub const SLASH_STAR: Comment = Comment { open: "/*", close: "*/", nests: false };
    /// `(* … *)`, which nests.
    pub const BRACKET_STAR: Comment = Comment { open: "(*", close: "*)", nests: true };

    /// The length of the comment that starts `text`, if it is closed.
    fn length_in(&self, text: &str) -> Option<usize> {
        let mut length = self.open.len();
        let mut depth = 1;
        while depth > 0 {
            let rest = &text[length..];
            let inside = &rest[..rest.find(self.close)?];
            if self.nests {
                depth += inside.matches(self.open).count();
            }
            depth -= 1;
            length += inside.len() + self.close.len();
        }
        Some(length)
    }
}

/// The tokens of `text`, which end with [`TokenKind::End`].
pub fn lex(
    text: &str,
    lexicon: &Lexicon,
    symbols: &mut Symbols,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Token> {
    let mut tokens = Vec::<Token>::new();
    let mut at = 0;
    let mut starts_line = true;
    while errors.len() <= MAX_MESSAGES
        && let Some(first) = text[at..].chars().next()
    {
        let rest = &text[at..];
        if is_blank(first) {
            starts_line |= first == '\n';
            at += first.len_utf8();
            continue;
        }

        let (kind, length) = if lexicon.is_in_word(first) {
            let word = leading_word(rest, lexicon);
            (TokenKind::Word(lexicon.intern(word, symbols)), word.len())
        } else if let Some((symbol, length)) = lexicon.leading_string(rest, symbols) {
            (TokenKind::Word(symbol), length)
        } else if lexicon.is_nu(first) {
            (TokenKind::Sign('ν'), first.len_utf8())
        } else if let Some(comment) = leading_comment(text, at, lexicon, errors) {
            starts_line |= comment.contains('\n');
            at += comment.len();
            continue;
        } else {
            (TokenKind::Sign(fold(first)), first.len_utf8())
        };

        let span = Span::new(at, at + length);
        if symbols.len() > Symbols::MAX {
            let message = format!("a model may have at most {} different names", Symbols::MAX);
            errors.push(Diagnostic::new(span, message));
            break;
        }
        tokens.push(Token { kind, span, starts_line });
        at += length;
        starts_line = false;
    }

    // A message about the end points just after the last token, not at blanks or comments.
    let end = tokens.last().map_or(Offset::default(), |token| token.span.end);
    tokens.push(Token { kind: TokenKind::End, span: Span::at(end), starts_line: true });
    tokens
}

/// The comment that starts at byte `at`, if one does. One that is not closed takes all the rest.
fn leading_comment<'a>(
    text: &'a str,
    at: usize,
    lexicon: &Lexicon,
    errors: &mut Vec<Diagnostic>,
) -> Option<&'a str> {
    let rest = &text[at..];
    let comment = lexicon.comments.iter().find(|comment| rest.starts_with(comment.open))?;
    if let Some(length) = comment.length_in(rest) {
        return Some(&rest[..length]);
    }

    // The last line needs no line end.
    if comment.close != "\n" {
        let opening = Span::new(at, at + comment.open.len());
        let error = Diagnostic::new(opening, "this comment is never closed");
        errors.push(error.help(format!("end it with `{}`", comment.close)));
    }
    Some(rest)
}

fn leading_word<'a>(text: &'a str, lexicon: &Lexicon) -> &'a str {
    let goes_on = |character| lexicon.is_in_word(character) || (lexicon.in_words)(character);
    let length = text.find(|character| !goes_on(character)).unwrap_or(text.len());
    &text[..length]
}

/// Mathematical letters and digits, and the ligatures of Latin letters.
fn is_styled(character: char) -> bool {
    matches!(character, '\u{1d400}'..='\u{1d7ff}' | 'ℎ' | '\u{fb00}'..='\u{fb06}')
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”')
}

/// White space, and what has no width: joiners, marks of direction and the soft hyphen.
fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// Whether a character is `'` or looks like it.
pub fn is_prime(character: char) -> bool {
    fold(character) == '\''
}

/// The ASCII sign that a character stands for, or else the character.
fn fold(character: char) -> char {
    match character {
        '⟨' | '\u{3008}' | '\u{2329}' | '‹' => '<',
        '⟩' | '\u{3009}' | '\u{232a}' | '›' => '>',
        '’' | '‘' | '′' => '\'',
        '∣' | '‖' | '∥' => '|',
        '−' => '-',
        '≜' => '≝',
        '‾' => '¯',
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEXICON: Lexicon = Lexicon {
        in_words: is_prime,
        ..Lexicon::with_comments(&[Comment::HASH, Comment::BRACKET_STAR])
    };

    /// The tokens with blanks between them and `¶` where a line starts, and then the errors.
    fn lexed(text: &str) -> String {
        let mut symbols = Symbols::default();
        let mut errors = Vec::new();
        let mut pieces = Vec::new();
        for token in lex(text, &LEXICON, &mut symbols, &mut errors) {
            let mark = if token.starts_line { "¶" } else { "" };
            match token.kind {
                TokenKind::Word(symbol) => pieces.push(format!("{mark}{}", &symbols[symbol])),
                TokenKind::Sign(sign) => pieces.push(format!("{mark}{sign}")),
                TokenKind::End => {}
            }
        }
        pieces.extend(errors.into_iter().map(|error| error.message));
        pieces.join(" ")
    }

    #[test]
    fn pasted_text_reads_as_it_looks() {
        assert_eq!(lexed("νx'.e\u{301}\u{200b}⟨y⟩"), "¶ν x' . \u{e9} < y >");
    }

    #[test]
    fn comments_nest_and_keep_their_line_ends() {
        assert_eq!(lexed("a (* (* b *) c *) d # e\nf # g"), "¶a d ¶f");
        assert_eq!(lexed("a (* (* b *) c"), "¶a this comment is never closed");
    }
}
