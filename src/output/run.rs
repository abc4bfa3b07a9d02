//! A run for people to read.

use super::views::View;
use super::{Report, lanes, page, picture, table, trace};
use crate::analysis::Loaded;
use crate::analysis::view::run::{Ending, Recorded, Story, Waiting};
use crate::base::text::{counted, grouped, joined, listed, printable, shorten};
use crate::engines::simulate::Stop;
use crate::output::draw::Graph;
use std::io::{self, Write};

/// How many kinds of waiting molecule the text lists.
const WAITING_SHOWN: usize = 40;
/// How many events a brief text still lists.
const BRIEF_EVENTS: u64 = 60;

pub struct RunReport<'a> {
    pub model: &'a Loaded,
    pub story: &'a Story,
}

impl RunReport<'_> {
    /// The first thing that a saved trace says and this run does not bear out.
    pub fn contradiction(&self, saved: &str) -> Option<String> {
        trace::contradiction(saved, &super::to_string(|out| self.json(out)))
    }

    pub fn title(&self) -> String {
        let name = printable(&self.model.source.name);
        self.story.seed.map_or(name.to_string(), |seed| format!("{name}, seed {seed}"))
    }
}

impl Report for RunReport<'_> {
    fn text(&self, out: &mut dyn Write, brief: bool) -> io::Result<()> {
        writeln!(out, "{}\n", self.title())?;
        tell(out, self.story, brief)
    }

    fn is_brief_by_default(&self) -> bool {
        false
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        trace::write(&mut super::Json::begin(out)?, self.model, self.story)?.end()
    }

    fn has_views(&self) -> bool {
        true
    }

    fn pictures(&self, view: View) -> Vec<Graph> {
        self.story
            .recorded
            .iter()
            .map(|recorded| picture::run(self.title(), recorded, view, picture::MAX_EVENTS))
            .collect()
    }

    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        page::write(
            &self.title(),
            "",
            Vec::from_iter(page::Sheet::run(&self.title(), self.story, &self.model.source)),
            out,
        )
    }

    fn pnml(&self, out: &mut dyn Write) -> io::Result<()> {
        self.story.recorded.iter().try_for_each(|recorded| {
            super::net::occurrence_pnml(&recorded.process, &self.title(), out)
        })
    }
}

/// The events, the figures and the ending.
pub fn tell(out: &mut dyn Write, story: &Story, brief: bool) -> io::Result<()> {
    if let Some(recorded) = &story.recorded {
        if story.steps > 0 && (!brief || story.steps <= BRIEF_EVENTS) {
            events(out, story)?;
            writeln!(out)?;
        } else if story.steps > 0 {
            writeln!(out, "`--format text` lists the events.")?;
        }
        writeln!(out, "{}.", figures(recorded))?;
        if recorded.width.exact().is_none() || recorded.interleavings.exact().is_none() {
            writeln!(out, "Bounds stand where the exact figure would take too long to work out.")?;
        }
    }
    writeln!(out, "{}", stop(story))?;
    waiting(out, &story.ending, story.stop == Stop::Dead)
}

pub fn events(out: &mut dyn Write, story: &Story) -> io::Result<()> {
    let Some(Recorded { process, .. }) = &story.recorded else { return Ok(()) };
    let lanes = lanes::draw(&process.order).unwrap_or_default();
    let rows = process.events.iter().enumerate().map(|(id, event)| {
        let private = if process.channel(event).is_some_and(|channel| channel.private) {
            " (private)"
        } else {
            ""
        };
        [
            lanes.get(id).cloned().unwrap_or_default(),
            format!("e{id}"),
            story.round(id).map(grouped).unwrap_or_default(),
            format!("{}{private}", shorten(process.title(event), 60)),
            shorten(&joined(process.sent(event), ", "), 60).into_owned(),
            listed(process.order.causes[id].iter().map(|cause| format!("e{cause}")), 12),
        ]
    });
    table::write(
        out,
        &[
            "",
            "event",
            "round",
            if process.plain { "transition" } else { "channel" },
            "sent",
            "after",
        ],
        rows,
    )
}

/// `5 events, height 4, width 2, 3 interleavings`
pub fn figures(recorded: &Recorded) -> String {
    let Recorded { process, height, width, interleavings } = recorded;
    let width = width.exact().map_or(
        format!("between {} and {}", grouped(width.at_least), grouped(width.at_most)),
        grouped,
    );
    let noun = if interleavings.to_string() == "1" { "interleaving" } else { "interleavings" };
    format!(
        "{}, height {}, width {width}, {interleavings} {noun}",
        counted(process.events.len(), "event"),
        grouped(height)
    )
}

pub fn stop(story: &Story) -> String {
    let steps = counted(story.steps, "step");
    match story.stop {
        Stop::Dead if !story.ending.finished => {
            format!("Stuck after {steps}: nothing more can happen.")
        }
        Stop::Dead if story.ending.waiting.is_empty() => {
            format!("Finished after {steps}: nothing is left.")
        }
        Stop::Dead if story.ending.plain => {
            format!("Finished after {steps}: this is a final marking.")
        }
        Stop::Dead if story.ending.is_idle() => {
            format!("Finished after {steps}: what is left waits for nothing.")
        }
        Stop::Dead => format!("Finished after {steps}: only replicated inputs are left."),
        Stop::Steps => format!("Stopped after {steps}; more could happen."),
        Stop::Limit(limit) => format!("Stopped after {steps} by {limit}."),
    }
}

/// What is left, and on which channels it waits.
pub fn waiting(out: &mut dyn Write, ending: &Ending, is_dead: bool) -> io::Result<()> {
    if !ending.waiting.is_empty() {
        let heading = if ending.plain {
            "Marked places:"
        } else if is_dead && ending.finished && ending.is_idle() {
            "Left:"
        } else if is_dead {
            "Still waiting:"
        } else {
            "In the solution:"
        };
        writeln!(out, "\n{heading}")?;
    }
    molecules(out, &ending.waiting)
}

pub fn molecules(out: &mut dyn Write, waiting: &[Waiting]) -> io::Result<()> {
    let row = |each: &Waiting| {
        let ends = [("send", &each.sends), ("receive", &each.receives)]
            .into_iter()
            .filter(|(_, channels)| !channels.is_empty());
        let wishes = joined(
            ends.map(|(verb, channels)| format!("to {verb} on {}", listed(channels, 6))),
            ", or ",
        );
        let count = if each.count > 1 && !each.replicated {
            format!("{} ×", grouped(each.count))
        } else {
            String::new()
        };
        [count, shorten(&each.molecule, 64).into_owned(), wishes]
    };
    table::write(out, &[], waiting.iter().take(WAITING_SHOWN).map(row))?;
    match waiting.len().saturating_sub(WAITING_SHOWN) {
        0 => Ok(()),
        more => writeln!(out, "  and {} more; `--format json` has them all", grouped(more)),
    }
}
