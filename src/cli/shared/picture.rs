//! The flags that say what a picture shows, and how.

use super::formats::FormatName;
use crate::{Diagram, Error, WriteOptions};
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ViewName {
    /// A lifeline for each actor
    Lanes,
    /// The occurrence net
    Net,
    /// Its events alone
    Hasse,
    /// Molecules and their channels
    Links,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Direction {
    Down,
    Right,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Pictures")]
pub struct Picture {
    /// Which picture of a run
    #[arg(long)]
    view: Option<ViewName>,
    /// With `--view lanes` or `--view links`: draw the cut after this many events
    #[arg(long, value_name = "N", requires = "view")]
    at: Option<usize>,
    /// Which way time runs [default: down; right in a workflow net]
    #[arg(long)]
    direction: Option<Direction>,
    /// Give the picture this title
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Leave out the title, and the figures under it
    #[arg(long, conflicts_with = "title")]
    no_title: bool,
    /// Leave out the legend
    #[arg(long)]
    no_legend: bool,
}

impl Picture {
    pub fn has_view(&self) -> bool {
        self.view.is_some()
    }

    pub fn is_links(&self) -> bool {
        self.view == Some(ViewName::Links)
    }

    pub fn is_lanes(&self) -> bool {
        self.view == Some(ViewName::Lanes)
    }

    /// Whether a flag was given that changes only pictures that stand still.
    pub fn is_for_figures(&self) -> bool {
        self.direction.is_some() || self.no_legend
    }

    /// Refuses a picture that cannot be drawn in one of these formats.
    pub fn check(&self, formats: &[FormatName]) -> Result<(), Error> {
        if self.at.is_some() && !self.is_links() && !self.is_lanes() {
            let message =
                "--at chooses the cut of `--view lanes` or `--view links`, and of no other";
            return Err(Error::new(message));
        }
        if self.is_lanes() && formats.contains(&FormatName::Dot) {
            let error = Error::new("lanes have no DOT form, since Graphviz could not keep them");
            return Err(error.help("write SVG, PDF, PNG, TikZ or Mermaid"));
        }
        Ok(())
    }

    pub fn options(&self) -> WriteOptions {
        let mut options = WriteOptions::default();
        if let Some(view) = self.view {
            options = options.diagram(match view {
                ViewName::Lanes => Diagram::Lanes(self.at),
                ViewName::Net => Diagram::Net,
                ViewName::Hasse => Diagram::Hasse,
                ViewName::Links => Diagram::Links(self.at),
            });
        }
        options = match self.direction {
            Some(Direction::Right) => options.left_to_right(),
            Some(Direction::Down) => options.top_to_bottom(),
            None => options,
        };
        if let Some(title) = &self.title {
            options = options.title(title);
        }
        if self.no_title {
            options = options.without_title();
        }
        if self.no_legend {
            options = options.without_legend();
        }
        options
    }
}
