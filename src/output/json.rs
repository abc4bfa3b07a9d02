//! JSON that people can read and that is never held whole.

use crate::analysis::Loaded;
use crate::analysis::replay::VERSION;
use crate::analysis::view::run::Story;
use crate::base::text::is_unprintable;
use std::io::{self, Write};

/// Compact JSON in which no character can steer a terminal. JSON itself asks only that those below a space be escaped.
struct Printable;

impl serde_json::ser::Formatter for Printable {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        // Readers that go by lines take the two separators for line ends.
        let needs_escape =
            |&(_, c): &(usize, char)| is_unprintable(c) || matches!(c, '\u{2028}' | '\u{2029}');
        while let Some((at, character)) = text.char_indices().find(needs_escape) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(character))?;
            text = &text[at + character.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

/// Writes a value on one line.
pub fn write_value(out: impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Printable))?)
}

/// Writes a JSON object that starts with the version, with one key on each line and one element of a list on each.
pub struct Json<'a> {
    out: &'a mut dyn Write,
}

impl<'a> Json<'a> {
    pub fn begin(out: &'a mut dyn Write) -> io::Result<Json<'a>> {
        write!(out, "{{\n  \"version\": {VERSION}")?;
        Ok(Json { out })
    }

    pub fn key(&mut self, key: &str, value: impl serde::Serialize) -> io::Result<&mut Self> {
        write!(self.out, ",\n  \"{key}\": ")?;
        write_value(&mut *self.out, &value)?;
        Ok(self)
    }

    /// Leaves the key out if there is no value.
    pub fn optional(
        &mut self,
        key: &str,
        value: Option<impl serde::Serialize>,
    ) -> io::Result<&mut Self> {
        match value {
            Some(value) => self.key(key, value),
            None => Ok(self),
        }
    }

    pub fn list(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item: serde::Serialize>,
    ) -> io::Result<&mut Self> {
        write!(self.out, ",\n  \"{key}\": [")?;
        let mut line = Vec::new();
        for item in items {
            self.out.write_all(if line.is_empty() { b"\n    " } else { b",\n    " })?;
            line.clear();
            write_value(&mut line, &item)?;
            self.out.write_all(&line)?;
        }
        self.out.write_all(if line.is_empty() { b"]" } else { b"\n  ]" })?;
        Ok(self)
    }

    /// `complete`, and `limit` if one was reached.
    pub fn completeness(
        &mut self,
        limit: Option<crate::base::limit::Limit>,
    ) -> io::Result<&mut Self> {
        self.key("complete", limit.is_none())?.optional("limit", limit.map(|limit| limit.key()))
    }

    /// `witness`, as a whole trace.
    pub fn witness(&mut self, model: &Loaded, story: Option<&Story>) -> io::Result<&mut Self> {
        if let Some(story) = story {
            let text = super::to_string(|out| {
                super::trace::write(&mut Json::begin(out)?, model, story)?.end()
            });
            write!(self.out, ",\n  \"witness\": {}", text.trim_end().replace('\n', "\n  "))?;
        }
        Ok(self)
    }

    pub fn end(&mut self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")
    }
}
