//! JSON that people can read and that is never held whole.

use super::limit::Limit;
use super::text::is_unprintable;
use serde::Serialize;
use std::io::{self, Write};

/// The newest version of the trace format, and of every JSON document.
pub const VERSION: u32 = 1;

/// Compact JSON in which no character can steer a terminal. JSON itself asks only that those below
/// a space be escaped.
struct Printable;

impl serde_json::ser::Formatter for Printable {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte <= b'~') {
            return out.write_all(text.as_bytes());
        }
        for character in text.chars() {
            // Readers that go by lines take the two separators for line ends.
            if is_unprintable(character) || matches!(character, '\u{2028}' | '\u{2029}') {
                write!(out, "\\u{:04x}", u32::from(character))?;
            } else {
                out.write_all(character.encode_utf8(&mut [0; 4]).as_bytes())?;
            }
        }
        Ok(())
    }
}

/// Writes a value on one line.
pub fn write_value(out: impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Printable))?)
}

/// What `write` writes, which must be UTF-8.
pub fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    // Writing to memory does not fail.
    let _ = write(&mut bytes);
    String::from_utf8(bytes).unwrap_or_default()
}

/// Writes an object that starts with the version. Each key has a line, and so has each element of a
/// list.
pub struct JsonWriter<'a> {
    out: &'a mut dyn Write,
}

impl<'a> JsonWriter<'a> {
    pub fn begin(out: &'a mut dyn Write) -> io::Result<JsonWriter<'a>> {
        write!(out, "{{\n  \"version\": {VERSION}")?;
        Ok(JsonWriter { out })
    }

    pub fn key(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        write!(self.out, ",\n  \"{key}\": ")?;
        write_value(&mut *self.out, &value)
    }

    /// Leaves the key out if there is no value.
    pub fn optional(&mut self, key: &str, value: Option<impl Serialize>) -> io::Result<()> {
        match value {
            Some(value) => self.key(key, value),
            None => Ok(()),
        }
    }

    pub fn list(&mut self, key: &str, items: impl IntoIterator<Item: Serialize>) -> io::Result<()> {
        write!(self.out, ",\n  \"{key}\": [")?;
        // An element is made in a buffer, since its many small pieces would each be a dynamic call.
        let mut line = Vec::new();
        for item in items {
            self.out.write_all(if line.is_empty() { b"\n    " } else { b",\n    " })?;
            line.clear();
            write_value(&mut line, &item)?;
            self.out.write_all(&line)?;
        }
        self.out.write_all(if line.is_empty() { b"]" } else { b"\n  ]" })
    }

    /// `complete`, and `limit` if one was reached.
    pub fn completeness(&mut self, limit: Option<Limit>) -> io::Result<()> {
        self.key("complete", limit.is_none())?;
        self.optional("limit", limit.map(Limit::key))
    }

    /// A key whose value is a whole document.
    pub fn document(&mut self, key: &str, text: &str) -> io::Result<()> {
        write!(self.out, ",\n  \"{key}\": {}", text.trim_end().replace('\n', "\n  "))
    }

    pub fn end(self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")
    }
}
