//! The page as one file.

use super::board;
use super::data::{PageData, Sheet};
use super::drawings::{drawing, legend};
use crate::analysis::net::NetSummary;
use crate::base::json::{write_value, written};
use crate::base::text::{escape_xml, printable};
use crate::output::draw::{Flow, Graph, Heading, Scene, Title, svg};
use crate::output::format::{Diagram, WriteOptions};
use crate::output::pictures::states::numbered;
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
    web_source!("instead.js"),
    web_source!("cuts.js"),
    web_source!("walks.js"),
    web_source!("play.js"),
    web_source!("spotlight.js"),
    web_source!("picture.js"),
    web_source!("paint.js"),
    web_source!("stage.js"),
    web_source!("gestures.js"),
    web_source!("save.js"),
    web_source!("links.js"),
    web_source!("lanes.js"),
    web_source!("lattice.js"),
    web_source!("chips.js"),
    web_source!("alternatives.js"),
    web_source!("selection.js"),
    web_source!("panel.js"),
    web_source!("legend.js"),
    web_source!("states.js"),
    web_source!("board.js"),
    web_source!("beside.js"),
    web_source!("growth.js"),
    web_source!("views.js"),
    web_source!("viewer.js"),
    web_source!("controls.js"),
    web_source!("table.js"),
    web_source!("main.js"),
];

/// What stands on both sides of a slot's name in `page.html`.
const SLOT_MARK: &str = "@@";

/// When a page has the state graph beside a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StatesShown {
    Beside,
    OnRequest,
}

pub struct Page {
    title: String,
    data: PageData,
}

impl Page {
    pub fn new(title: &str, sheets: Vec<Sheet>) -> Page {
        let summary = String::new();
        let data = PageData {
            board: None,
            summary,
            sheets,
            states: None,
            beside: false,
            view: None,
            fired: 0,
        };
        Page { title: title.into(), data }
    }

    /// The page on which a net is played. `None` if this one cannot be.
    pub fn to_play(net: &NetSummary, heading: &Heading) -> Option<Page> {
        let sheet = Sheet {
            title: heading.title.clone(),
            notes: heading.lines().cloned().collect(),
            legend: legend(heading),
            net: drawing(&Scene::default()),
            game: None,
        };
        let mut page = Page::new(&heading.title, vec![sheet]);
        page.data.board = Some(board::to_play(net)?);
        Some(page)
    }

    /// Adds the net that the sheets were folded onto, if any was.
    pub fn with_board(mut self, net: Option<&NetSummary>) -> Page {
        let mut games = self.data.sheets.iter().filter_map(|sheet| sheet.game.as_ref());
        let is_used = games.any(|game| game.folding.is_some());
        self.data.board = net.filter(|_| is_used).and_then(board::beside);
        self
    }

    /// Adds the state graph that the runs are linked to. It also gets a sheet of its own.
    pub fn with_states(mut self, states: Graph, shown: StatesShown) -> Page {
        self.data.states = Some(drawing(&Scene::of_graph(&numbered(states.clone()), Flow::Down)));
        self.data.sheets.push(Sheet::picture(&states.into()));
        self.data.beside = shown == StatesShown::Beside;
        self
    }

    /// The page with the title and the first view that the options ask for.
    pub fn with_options(mut self, options: &WriteOptions) -> Page {
        if let Title::Given(title) = &options.figure.title {
            self.title = printable(title).into_owned();
            if let [only] = &mut self.data.sheets[..] {
                only.title.clone_from(&self.title);
            }
        }
        let (view, fired) = match options.diagram {
            None => return self,
            Some(Diagram::Net) => ("net", None),
            Some(Diagram::Hasse) => ("hasse", None),
            Some(Diagram::Links(fired)) => ("links", fired),
            Some(Diagram::Lanes(fired)) => ("lanes", fired),
        };
        self.data.view = Some(view);
        self.data.fired = fired.unwrap_or(0);
        self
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
            "style" => concat!(web_source!("viewer.css"), web_source!("board.css")).into(),
            "definitions" => svg::definitions(),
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
