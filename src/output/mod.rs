//! Results as text, JSON and pictures. Nothing here decides anything, and nothing here opens a file.

pub mod aut;
pub mod check;
pub mod compare;
pub mod congruence;
pub mod contrast;
pub mod draw;
pub mod equiv;
pub mod explore;
pub mod interleavings;
mod json;
mod lanes;
pub mod lts;
pub mod net;
mod page;
mod picture;
pub mod run;
pub mod survey;
mod table;
mod trace;
pub mod unfold;
pub mod views;

use crate::output::draw::Graph;
use json::Json;
use std::io::{self, Write};
use views::View;

/// A result in each of the forms that it has. The command line asks only for forms that the command lists.
pub trait Report {
    /// With `brief`, long listings are left out, because a file has them.
    fn text(&self, out: &mut dyn Write, brief: bool) -> io::Result<()>;

    /// Whether long listings are left out unless text is asked for by name.
    fn is_brief_by_default(&self) -> bool {
        true
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Panels to be drawn side by side.
    fn pictures(&self, _view: View) -> Vec<Graph> {
        Vec::new()
    }

    /// Whether its pictures depend on the view.
    fn has_views(&self) -> bool {
        false
    }

    fn default_view(&self) -> View {
        View::Net
    }

    /// The viewer.
    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        let pictures = self.pictures(self.default_view());
        page::write(
            pictures.first().map_or("", |first| &first.title),
            "",
            pictures.iter().map(page::Sheet::picture).collect(),
            out,
        )
    }

    /// The graph that `.aut` holds.
    fn automaton(&self) -> Option<aut::Automaton<'_>> {
        None
    }

    fn pnml(&self, _out: &mut dyn Write) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn ll_net(&self, _out: &mut dyn Write) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// What `write` writes.
pub fn to_string(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    // Writing to memory does not fail.
    let _ = write(&mut bytes);
    String::from_utf8(bytes).unwrap_or_default()
}
