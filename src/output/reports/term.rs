//! What `normalize` and `convert` show: a text that reads back.

use crate::analysis::shared::term::Term;
use crate::base::json::JsonWriter;
use crate::output::format::Detail;
use crate::output::render::Render;
use std::io::{self, Write};

impl Render for Term {
    fn text(&self, _: Detail, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.file().trim_end())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = JsonWriter::begin(out)?;
        json.key("term", &self.term)?;
        json.optional("file", self.file.as_ref())?;
        json.end()
    }
}
