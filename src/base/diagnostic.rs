//! Errors and warnings that point into a source.

use super::source::{Source, Span};
use super::text::{counted, is_unprintable, printable, shorten};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// How many messages of one kind are shown. Readers stop collecting soon after.
pub const MAX_MESSAGES: usize = 20;

/// One thing that is wrong, or likely so, at one place.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { span, message: message.into(), help: None }
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    fn render(&self, source: &Source, level: Level<'static>) -> String {
        let line = source.line_of(self.span.start);
        let range = source.line_range(line);
        let start = (self.span.start as usize).min(range.end);
        let end = (self.span.end as usize).clamp(start, range.end);
        // A question mark is one column wide and at most as long in bytes, so the caret stays in place.
        let clean = |text: &str| text.replace(|c| c != '\t' && is_unprintable(c), "?");
        let before = clean(&source.text[range.start..start]);
        let marked = clean(&source.text[start..end].chars().take(80).collect::<String>());
        let after = clean(&source.text[start..range.end].chars().take(160).collect::<String>());
        let text = format!("{before}{after}");
        let snippet = Snippet::source(text.as_str())
            .line_start(line)
            .path(printable(&source.name))
            .annotation(AnnotationKind::Primary.span(before.len()..before.len() + marked.len()));
        let title = printable(&shorten(&self.message, 400)).into_owned();
        let mut group = Group::with_title(level.primary_title(title)).element(snippet);
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(printable(&shorten(help, 400)).into_owned()));
        }
        Renderer::plain().render(&[group])
    }
}

fn render_all(
    source: &Source,
    mut all: Vec<Diagnostic>,
    level: Level<'static>,
    noun: &str,
) -> Vec<String> {
    all.sort_by_key(|diagnostic| diagnostic.span);
    all.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    let mut shown: Vec<_> =
        all.iter().take(MAX_MESSAGES).map(|d| d.render(source, level.clone())).collect();
    if all.len() > MAX_MESSAGES {
        shown.push(format!("note: only the first {} are shown", counted(MAX_MESSAGES, noun)));
    }
    shown
}

/// Warnings as they are shown, in the order of the text.
pub fn render_warnings(source: &Source, warnings: Vec<Diagnostic>) -> Vec<String> {
    render_all(source, warnings, Level::WARNING, "warning")
}

/// Input that cannot be used. It displays as one or more messages, each with its place and cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{text}")]
pub struct Error {
    text: String,
}

impl Error {
    pub(crate) fn plain(message: impl AsRef<str>) -> Error {
        Error { text: format!("error: {}", printable(message.as_ref())) }
    }

    pub(crate) fn at(source: &Source, errors: Vec<Diagnostic>) -> Error {
        Error { text: render_all(source, errors, Level::ERROR, "error").join("\n\n") }
    }

    pub(crate) fn help(mut self, help: impl AsRef<str>) -> Error {
        self.text += &format!("\nhelp: {}", printable(help.as_ref()));
        self
    }
}
