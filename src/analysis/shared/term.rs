//! A term as an answer.

/// A normal form, or a converted file.
#[derive(Clone, Debug)]
pub struct Term {
    pub(crate) term: String,
    /// The term with the definitions that it calls.
    pub(crate) file: Option<String>,
    pub(crate) warnings: Vec<String>,
}

impl Term {
    pub(crate) fn new(term: String, file: Option<String>) -> Term {
        Term { term, file, warnings: Vec::new() }
    }

    /// The term alone. It reads back beside the model's definitions.
    pub fn text(&self) -> &str {
        &self.term
    }

    /// A whole model: the term, with the definitions that it calls.
    pub fn file(&self) -> &str {
        self.file.as_ref().unwrap_or(&self.term)
    }

    /// What a conversion passed over or changed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
