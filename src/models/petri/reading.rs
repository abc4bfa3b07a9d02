//! What the readers of both formats share.

use super::builder::Builder;
use super::net::{MAX_COUNT, PetriNet};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;

/// A net that was read.
#[derive(Debug)]
pub struct ReadNet {
    pub net: PetriNet,
    /// About what was left aside.
    pub warnings: Vec<Diagnostic>,
}

impl ReadNet {
    /// Finishes the net of a file in which no error was found.
    pub(super) fn build(
        builder: Builder,
        warnings: Vec<Diagnostic>,
    ) -> Result<ReadNet, Vec<Diagnostic>> {
        match builder.finish() {
            Ok(net) => Ok(ReadNet { net, warnings }),
            Err(error) => Err(vec![error]),
        }
    }
}

/// Reads a number of tokens.
pub fn parse_count(text: &str, span: Span) -> Result<u64, Diagnostic> {
    let text = text.trim();
    let digits = text.trim_start_matches('+');
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let message = format!("expected a whole number of tokens, found `{text}`");
        return Err(Diagnostic::new(span, message));
    }

    match digits.parse() {
        Ok(count) if count <= MAX_COUNT => Ok(count),
        _ => Err(Diagnostic::new(span, format!("{digits} is above the limit of 2^60 tokens"))),
    }
}
