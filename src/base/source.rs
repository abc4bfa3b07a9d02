//! A model's text and places in it.

use super::id::id_type;
use std::ops::Range;

id_type! {
    /// The position of a byte in a [`Source`].
    pub struct Offset;
}

impl Default for Offset {
    fn default() -> Offset {
        Offset::new(0)
    }
}

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: Offset,
    pub end: Offset,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: Offset::new(start), end: Offset::new(end) }
    }

    /// The empty span at a byte.
    pub fn at(offset: Offset) -> Span {
        Span { start: offset, end: offset }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start.index()..self.end.index()
    }
}

const BYTE_ORDER_MARK: char = '\u{feff}';
/// DOS editors end a file with it.
const END_OF_FILE: char = '\u{1a}';
const OTHER_LINE_ENDS: [char; 4] = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// The text of a model or of a saved run, and the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    /// With `\n` for every line end.
    pub(crate) text: String,
    pub(super) line_starts: Vec<Offset>,
    /// In their order, if it was put together from several files.
    pub(super) parts: Vec<Part>,
}

/// Some lines that come from one file.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub start: Offset,
    pub name: String,
    pub first_line: usize,
}

impl Source {
    /// A text. The ending of `name` may say what kind of model it is.
    pub fn new(name: &str, text: &str) -> Source {
        let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(END_OF_FILE);
        let text = if text.contains(OTHER_LINE_ENDS) {
            text.replace("\r\n", "\n").replace(OTHER_LINE_ENDS, "\n")
        } else {
            text.to_owned()
        };

        let mut line_starts = vec![Offset::new(0)];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| Offset::new(at + 1)));
        Source { name: name.to_owned(), text, line_starts, parts: Vec::new() }
    }

    /// The name that messages call it by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, with `\n` for every line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of the line that holds a byte, from 1.
    pub(crate) fn line_of(&self, offset: Offset) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The file that a byte comes from, and the number of its line there.
    pub(super) fn origin_of(&self, offset: Offset) -> (&str, usize) {
        let line = self.line_of(offset);
        match self.parts.iter().rfind(|part| part.start <= offset) {
            Some(part) => (&part.name, part.first_line + line - self.line_of(part.start)),
            None => (&self.name, line),
        }
    }

    /// The bytes of a line, without its end.
    pub(crate) fn line_range(&self, line: usize) -> Range<usize> {
        let end = self.line_starts.get(line).map_or(self.text.len(), |next| next.index() - 1);
        self.line_starts[line - 1].index()..end
    }
}
