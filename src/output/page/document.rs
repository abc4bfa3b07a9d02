//! The page as one file.

use super::data::{PageData, Sheet};
use crate::base::json::{write_value, written};
use crate::base::text::escape_xml;
use crate::output::draw::svg;
use std::io::{self, Write};

macro_rules! web_source {
    ($name:literal) => {
        include_str!(concat!("../../../web/src/", $name))
    };
}

/// The page's modules, each after those that it imports.
const SCRIPTS: &[&str] = &[
    web_source!("dom.js"),
    web_source!("ids.js"),
    web_source!("text.js"),
    web_source!("net.js"),
    web_source!("game.js"),
    web_source!("solution.js"),
    web_source!("actors.js"),
    web_source!("names.js"),
    web_source!("spotlight.js"),
    web_source!("tiles.js"),
    web_source!("picture.js"),
    web_source!("paint.js"),
    web_source!("stage.js"),
    web_source!("gestures.js"),
    web_source!("save.js"),
    web_source!("links.js"),
    web_source!("chips.js"),
    web_source!("selection.js"),
    web_source!("panel.js"),
    web_source!("legend.js"),
    web_source!("viewer.js"),
    web_source!("controls.js"),
    web_source!("main.js"),
];

/// What stands on both sides of a slot's name in `page.html`.
const SLOT_MARK: &str = "@@";

pub struct Page {
    title: String,
    data: PageData,
}

impl Page {
    pub fn new(title: &str, sheets: Vec<Sheet>) -> Page {
        Page { title: title.into(), data: PageData { summary: String::new(), sheets } }
    }

    pub fn with_summary(mut self, summary: String) -> Page {
        self.data.summary = summary;
        self
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        // Filled in one pass, so that a user's text that looks like a slot stays as it is.
        for (position, part) in web_source!("page.html").split(SLOT_MARK).enumerate() {
            if position % 2 == 0 {
                out.write_all(part.as_bytes())?;
            } else {
                out.write_all(self.slot(part).as_bytes())?;
            }
        }
        Ok(())
    }

    fn slot(&self, name: &str) -> String {
        match name {
            "title" => escape_xml(&self.title),
            "picture-style" => svg::style(),
            "style" => web_source!("viewer.css").into(),
            "definitions" => svg::DEFINITIONS.into(),
            // With no `<` in it, the data can neither end its element nor open a comment.
            "data" => written(|out| write_value(out, &self.data)).replace('<', "\\u003c"),
            "script" => script(),
            _ => unreachable!("page.html has no other slot"),
        }
    }
}

/// The modules as one script. Each import must stand on one line, and each name be declared only
/// once.
fn script() -> String {
    let mut script = String::new();
    for line in SCRIPTS.iter().flat_map(|module| module.lines()) {
        if !line.starts_with("import ") {
            script += line.strip_prefix("export ").unwrap_or(line);
            script.push('\n');
        }
    }
    script
}
