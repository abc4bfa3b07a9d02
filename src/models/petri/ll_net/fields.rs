//! The fields of a line, as in `"fork"10@20M1k3`.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::models::petri::reading::parse_count;

const QUOTES: [char; 2] = ['"', '\''];

/// A letter, and what stands after it of a number. That may be nothing.
struct Field<'a> {
    letter: char,
    digits: &'a str,
}

/// What a line says about a node or an arc. Positions such as `10@20` are passed over.
#[derive(Default)]
pub struct Fields<'a> {
    /// The first text in quotes that no letter claims.
    name: Option<&'a str>,
    fields: Vec<Field<'a>>,
}

/// The number at the start of a text, and the rest. Signs and points are part of it, so that `-1`
/// or `1.5` is refused whole.
pub fn split_number(text: &str) -> (&str, &str) {
    let is_numeric = |character: char| character.is_ascii_digit() || matches!(character, '-' | '.');
    text.split_at(text.find(|character| !is_numeric(character)).unwrap_or(text.len()))
}

fn is_position_or_space(character: char) -> bool {
    character.is_ascii_digit() || character.is_whitespace() || matches!(character, '@' | '-')
}

impl<'a> Fields<'a> {
    /// Reads the rest of the line at `span`.
    pub fn parse(mut rest: &'a str, span: Span) -> Result<Fields<'a>, Diagnostic> {
        let mut parsed = Fields::default();
        // Whether a field comes just before, as in `b"text"`.
        let mut is_claimed = false;
        while let Some(character) = rest.chars().next() {
            rest = &rest[character.len_utf8()..];
            if QUOTES.contains(&character) {
                let Some((text, after)) = rest.split_once(character) else {
                    return Err(Diagnostic::new(span, "a quotation on this line is not closed"));
                };
                if parsed.name.is_none() && !is_claimed {
                    parsed.name = Some(text);
                }
                rest = after;
            } else if character.is_ascii_alphabetic() {
                let (digits, after) = split_number(rest);
                parsed.fields.push(Field { letter: character, digits });
                rest = after;
            } else if !is_position_or_space(character) {
                let message = format!("`{character}` has no meaning on this line");
                return Err(Diagnostic::new(span, message));
            }
            is_claimed = character.is_ascii_alphabetic();
        }
        Ok(parsed)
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
        let fields = Fields::parse(r#"b"M7" 'fork'10@-20M2eM3"other""#, span).unwrap();
        assert_eq!(fields.name(), Some("fork"));
        assert_eq!(fields.count('M', span).unwrap(), Some(2));
        assert_eq!(fields.count('k', span).unwrap(), None);
        let error = fields.count('e', span).unwrap_err();
        assert_eq!(error.message, "`e` must be followed by a number");
    }
}
