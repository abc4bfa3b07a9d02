//! XML, read safely: no entity is expanded, nothing outside the document is opened, and nesting is bounded.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use roxmltree::{Document, Node, ParsingOptions};

/// How deep elements may nest. The XML library recurses on them.
const MAX_DEPTH: usize = 200;

pub fn parse(source: &Source) -> Result<Document<'_>, Diagnostic> {
    survey(&source.text)?;
    Document::parse_with_options(
        &source.text,
        ParsingOptions { allow_dtd: true, ..ParsingOptions::default() },
    )
    .map_err(|error| {
        use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
        let at = if matches!(error, UnclosedRootNode | UnexpectedEndOfStream) {
            source.text.trim_end().len()
        } else {
            let line =
                source.line_range((error.pos().row as usize).clamp(1, source.line_of(u32::MAX)));
            source.text[line.clone()]
                .char_indices()
                .nth(error.pos().col as usize - 1)
                .map_or(line.end, |(at, _)| line.start + at)
        };
        Diagnostic::new(Span::new(at, at), format!("this is not well-formed XML: {error}"))
    })
}

/// Refuses entity declarations and deep nesting before the library sees them.
fn survey(text: &str) -> Result<(), Diagnostic> {
    let (mut at, mut depth) = (0, 0usize);
    while let Some(start) = text[at..].find('<').map(|skipped| at + skipped) {
        let (rest, span) = (&text[start..], Span::new(start, start + 1));
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(open, _)| rest.starts_with(open));
        if let Some((open, close)) = opaque {
            at = rest[open.len()..].find(close).map_or(text.len(), |end| start + open.len() + end);
            continue;
        } else if rest.starts_with("<!ENTITY") {
            return Err(Diagnostic::new(
                span,
                "entity declarations are refused, since expanding them is unsafe",
            )
            .help("write the values in place"));
        }
        let mut quote = None;
        let length = rest.bytes().skip(1).position(|byte| match (quote, byte) {
            (None, b'"' | b'\'') => (quote = Some(byte), false).1,
            (Some(open), _) if open == byte => (quote = None, false).1,
            (_, _) => quote.is_none() && matches!(byte, b'>' | b'<'),
        });
        at = length.map_or(text.len(), |length| start + 1 + length);
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !rest.starts_with("<!") && !text[..at].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err(Diagnostic::new(
                span,
                format!("elements are nested too deeply: the limit is {MAX_DEPTH} levels"),
            ));
        }
    }
    Ok(())
}

/// An element's name without its namespace.
pub fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

pub fn elements<'a, 'i>(node: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(Node::is_element)
}

/// The start of an element's opening tag.
pub fn span(node: Node) -> Span {
    Span::new(node.range().start, node.range().start + 1)
}

/// The value of a label: the text of its `<text>` or `<value>`, or its `value` attribute, or its own text.
pub fn value(label: Node) -> String {
    let holder = elements(label).find(|child| matches!(tag(*child), "text" | "value"));
    let text: String = holder
        .unwrap_or(label)
        .children()
        .filter(Node::is_text)
        .filter_map(|text| text.text())
        .collect();
    label.attribute("value").filter(|_| holder.is_none()).unwrap_or(&text).trim().to_owned()
}

pub fn label(node: Node, name: &str) -> Option<String> {
    elements(node).find(|child| tag(*child) == name).map(value)
}
