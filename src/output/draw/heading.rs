//! What is said above a picture.

use super::look::{Look, Shape, Tint};

/// What a look means in one picture.
#[derive(Clone, Copy, Debug)]
pub struct LegendEntry {
    /// The shape of the sample, unless the look is that of a line.
    pub shape: Shape,
    pub look: Look,
    pub meaning: &'static str,
}

#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub title: String,
    /// Lines of text under the title.
    pub notes: Vec<String>,
    /// Lines that say what the picture leaves out. They stay even if the title goes.
    pub cautions: Vec<String>,
    /// What the looks mean. Only those that occur are shown.
    pub legend: Vec<LegendEntry>,
    /// Whom each tint stands for.
    pub tints: Vec<(Tint, String)>,
}

impl Heading {
    pub fn new(title: String, notes: Vec<String>) -> Heading {
        Heading { title, notes, ..Heading::default() }
    }

    /// The notes, and then the cautions.
    pub fn lines(&self) -> impl Iterator<Item = &String> {
        self.notes.iter().chain(&self.cautions)
    }
}
