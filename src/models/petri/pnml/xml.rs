//! XML, read safely: no entity is expanded, nothing outside the document is opened, and nesting is
//! bounded.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Offset, Source, Span};
use roxmltree::{Document, Error, ParsingOptions};

/// An element of a document. The word "node" is kept for places and transitions.
pub type Element<'a> = roxmltree::Node<'a, 'a>;

/// How deep elements may nest. The XML library recurses on them.
const MAX_DEPTH: usize = 200;

/// How comments, character data and processing instructions open and close. No tag counts in them.
const OPAQUE: [[&str; 2]; 3] = [["<!--", "-->"], ["<![CDATA[", "]]>"], ["<?", "?>"]];

/// Parses a document. It may have a document type, which is never followed.
pub fn parse(source: &Source) -> Result<Document<'_>, Diagnostic> {
    check_safe(source.text())?;

    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(source.text(), options).map_err(|error| {
        let span = Span::at(offset_of(&error, source));
        Diagnostic::new(span, format!("this is not well-formed XML: {error}"))
    })
}

/// The library gives a line and a character in it, both from 1, but none for an early end.
fn offset_of(error: &Error, source: &Source) -> Offset {
    let text = source.text();
    if matches!(error, Error::UnclosedRootNode | Error::UnexpectedEndOfStream) {
        return Offset::new(text.trim_end().len());
    }

    let last_line = source.line_of(Offset::new(text.len()));
    let line = source.line_range((error.pos().row as usize).clamp(1, last_line));
    match text[line.clone()].char_indices().nth(error.pos().col as usize - 1) {
        Some((within, _)) => Offset::new(line.start + within),
        None => Offset::new(line.end),
    }
}

/// Refuses entity declarations and deep nesting before the library sees them.
fn check_safe(text: &str) -> Result<(), Diagnostic> {
    let mut at = 0;
    let mut depth = 0usize;
    while let Some(skipped) = text[at..].find('<') {
        let start = at + skipped;
        let rest = &text[start..];
        let span = Span::new(start, start + 1);
        if let Some(length) = opaque_length(rest) {
            at = start + length;
            continue;
        }
        if rest.starts_with("<!ENTITY") {
            let message = "entity declarations are refused, since expanding them is unsafe";
            return Err(Diagnostic::new(span, message).help("write the values in place"));
        }

        let markup = &rest[..tag_length(rest)];
        if markup.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !markup.starts_with("<!") && !markup.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            let message =
                format!("elements are nested too deeply: the limit is {MAX_DEPTH} levels");
            return Err(Diagnostic::new(span, message));
        }
        at = start + markup.len();
    }
    Ok(())
}

/// If the text starts with one of [`OPAQUE`], how far it is to its close, or else to the end.
fn opaque_length(text: &str) -> Option<usize> {
    let [open, close] = OPAQUE.into_iter().find(|[open, _]| text.starts_with(open))?;
    Some(text[open.len()..].find(close).map_or(text.len(), |inside| open.len() + inside))
}

/// How far it is from the `<` that starts the text to the next `>` or `<` outside quotes. A `<`
/// ends it so that the declarations inside a document type are each seen.
fn tag_length(text: &str) -> usize {
    let mut open_quote = None;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match (open_quote, byte) {
            (None, b'>' | b'<') => return at,
            (None, b'"' | b'\'') => open_quote = Some(byte),
            (Some(quote), _) if quote == byte => open_quote = None,
            _ => {}
        }
    }
    text.len()
}

/// An element's name without its namespace.
pub fn tag(element: Element<'_>) -> &str {
    element.tag_name().name()
}

pub fn children(parent: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    parent.children().filter(Element::is_element)
}

pub fn children_named<'a>(parent: Element<'a>, name: &str) -> impl Iterator<Item = Element<'a>> {
    children(parent).filter(move |&child| tag(child) == name)
}

/// The start of an element's opening tag.
pub fn span(element: Element) -> Span {
    let start = element.range().start;
    Span::new(start, start + 1)
}

/// An attribute that must be there, without the space around it.
pub fn required_attribute<'a>(element: Element<'a>, name: &str) -> Result<&'a str, Diagnostic> {
    let Some(text) = element.attribute(name) else {
        let message = format!("this <{}> has no `{name}`", tag(element));
        return Err(Diagnostic::new(span(element), message));
    };
    Ok(text.trim())
}

/// The value of a label: the text of its `<text>` or `<value>`, or its `value` attribute, or its
/// own text.
pub fn value(label: Element) -> String {
    if let Some(holder) = children(label).find(|&child| matches!(tag(child), "text" | "value")) {
        own_text(holder)
    } else if let Some(text) = label.attribute("value") {
        text.trim().to_owned()
    } else {
        own_text(label)
    }
}

/// The text that stands directly in an element, without the space around it.
fn own_text(element: Element) -> String {
    let pieces = element.children().filter(|child| child.is_text());
    let text: String = pieces.filter_map(|piece| piece.text()).collect();
    text.trim().to_owned()
}

/// The value of the first label with this name.
pub fn label(owner: Element, name: &str) -> Option<String> {
    children_named(owner, name).next().map(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_open_elements_count_towards_the_depth() {
        let deepest = "<a>".repeat(MAX_DEPTH);
        assert!(check_safe(&format!("{deepest}<b c='>'/><!-- <b> --></a><b>")).is_ok());
        let error = check_safe(&format!("{deepest}<b c='/>'>")).unwrap_err();
        assert_eq!(error.span.start.index(), deepest.len());
    }

    #[test]
    fn an_entity_is_refused_unless_it_is_in_a_comment() {
        assert!(check_safe("<!DOCTYPE a [<!ENTITY b 'c'>]><a/>").is_err());
        assert!(check_safe("<!DOCTYPE a [<!-- <!ENTITY b 'c'> -->]><a/>").is_ok());
    }
}
