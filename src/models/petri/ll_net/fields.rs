//! The fields of a line, as in `"fork"10@20M1k3`.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::models::petri::net::Position;
use crate::models::petri::reading::{Edition, parse_count};

const QUOTES: [char; 2] = ['"', '\''];
/// The letters that a text follows, those that stand alone, and those of the bends of an arc.
const TEXT_LETTERS: &str = "bgipuyzPRTZ";
const FLAGS: &str = "erxS";
const BEND_LETTERS: &str = "J,";

/// A letter, and what stands after it of a number. That may be nothing.
struct Field<'a> {
    letter: char,
    digits: &'a str,
}

/// What a line says about a node or an arc.
#[derive(Default)]
pub struct Fields<'a> {
    /// The first text in quotes that no letter claims.
    name: Option<&'a str>,
    /// The first number and the first position that no letter claims.
    pub number: Option<&'a str>,
    pub position: Option<Position>,
    pub bends: Vec<Position>,
    fields: Vec<Field<'a>>,
}

/// The number at the start of a text, and the rest. Signs and points are part of it, so that `-1`
/// or `1.5` is refused whole.
pub fn split_number(text: &str) -> (&str, &str) {
    let is_numeric = |character: char| character.is_ascii_digit() || matches!(character, '-' | '.');
    text.split_at(text.find(|character| !is_numeric(character)).unwrap_or(text.len()))
}

/// The number at the start of a text, the second if it is a pair such as `10@20`, and the rest.
fn split_numbers(text: &str) -> (&str, Option<&str>, &str) {
    let (first, rest) = split_number(text);
    let Some(rest) = rest.trim_start().strip_prefix('@') else { return (first, None, rest) };
    let (second, rest) = split_number(rest.trim_start());
    (first, Some(second), rest)
}

impl<'a> Fields<'a> {
    /// Reads the rest of the line at `span`.
    pub fn parse(mut rest: &'a str, span: Span, edition: Edition) -> Result<Self, Diagnostic> {
        let mut parsed = Fields::default();
        // Whether a letter comes just before that a text belongs to, as in `b"text"`.
        let mut is_claimed = false;
        while let Some(character) = rest.chars().next().filter(|&first| first != '%') {
            let after = &rest[character.len_utf8()..];
            rest = if QUOTES.contains(&character) {
                let Some((text, after)) = after.split_once(character) else {
                    return Err(Diagnostic::new(span, "a quotation on this line is not closed"));
                };
                parsed.name = parsed.name.or(Some(text).filter(|_| !is_claimed));
                after
            } else if FLAGS.contains(character) || character.is_whitespace() {
                after
            } else if character.is_ascii_alphabetic() || character == ',' {
                parsed.add_field(character, after)
            } else if character.is_ascii_digit() || matches!(character, '-' | '@') {
                parsed.add_numbers(rest)
            } else {
                let message = format!("`{character}` has no meaning on this line");
                return Err(Diagnostic::new(span, message));
            };
            is_claimed = match edition {
                Edition::Current => TEXT_LETTERS.contains(character),
                Edition::First => character.is_ascii_alphabetic(),
            };
        }
        Ok(parsed)
    }

    /// Reads what follows a letter, and returns the rest.
    fn add_field(&mut self, letter: char, text: &'a str) -> &'a str {
        let (digits, second, rest) = split_numbers(text);
        if BEND_LETTERS.contains(letter) {
            self.bends.extend(second.and_then(|y| Position::parse(digits, y)));
        }
        self.fields.push(Field { letter, digits });
        rest
    }

    /// Reads a number or a position, and returns the rest.
    fn add_numbers(&mut self, text: &'a str) -> &'a str {
        let (first, second, rest) = split_numbers(text);
        match second {
            Some(y) => self.position = self.position.or(Position::parse(first, y)),
            None => self.number = self.number.or(Some(first)),
        }
        rest
    }

    /// The name, unless it is missing or empty.
    pub fn name(&self) -> Option<&'a str> {
        self.name.filter(|name| !name.is_empty())
    }

    /// The count in the first field with this letter.
    pub fn count(&self, letter: char, span: Span) -> Result<Option<u64>, Diagnostic> {
        let Some(field) = self.fields.iter().find(|field| field.letter == letter) else {
            return Ok(None);
        };
        if field.digits.is_empty() {
            return Err(Diagnostic::new(span, format!("`{letter}` must be followed by a number")));
        }
        parse_count(field.digits, span).map(Some)
    }

    /// The same, or else that of `defaults`. A default must be sound even where it is not used.
    pub fn count_or(
        &self,
        defaults: &Fields,
        letter: char,
        span: Span,
    ) -> Result<Option<u64>, Diagnostic> {
        let own = self.count(letter, span)?;
        let default = defaults.count(letter, span)?;
        Ok(own.or(default))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_after_a_letter_is_not_the_name() {
        let span = Span::default();
        let fields =
            Fields::parse(r#"b"M7" 'fork'10@-20M2aM3"other""#, span, Edition::Current).unwrap();
        assert_eq!(fields.name(), Some("fork"));
        assert_eq!(fields.count('M', span).unwrap(), Some(2));
        assert_eq!(fields.count('k', span).unwrap(), None);
        let error = fields.count('a', span).unwrap_err();
        assert_eq!(error.message, "`a` must be followed by a number");
    }
}
