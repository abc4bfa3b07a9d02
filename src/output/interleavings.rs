//! What `compare` shows of a saved run: its interleavings and its parallel steps.

use super::run::{self, RunReport};
use super::views::{self, View};
use super::{Json, Report, picture, table, trace};
use crate::analysis::view::run::Recorded;
use crate::base::text::{grouped, listed, printable};
use crate::output::draw::Graph;
use std::io::{self, Write};

pub struct InterleavingsReport<'a> {
    pub run: RunReport<'a>,
    pub recorded: &'a Recorded,
    pub orders: Vec<Vec<u32>>,
    /// Whether `orders` are all that there are.
    pub is_whole: bool,
}

impl Report for InterleavingsReport<'_> {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        let process = &self.recorded.process;
        let step = |&id: &u32| {
            format!("e{id} {}", printable(&process.caption(&process.events[id as usize])))
        };
        writeln!(
            out,
            "{}: {}.\n\nParallel steps, each event as early as its causes allow:",
            self.run.title(),
            run::figures(self.recorded)
        )?;
        table::write(
            out,
            &[],
            process
                .order
                .layers()
                .iter()
                .zip(1..)
                .map(|(layer, number)| [grouped(number), listed(layer.iter().map(step), 12)]),
        )?;
        match self.is_whole {
            true => writeln!(out, "\nAll its interleavings:")?,
            false => writeln!(
                out,
                "\n{} of its interleavings, each made by random choices among the enabled events:",
                self.orders.len()
            )?,
        }
        self.orders.iter().try_for_each(|order| {
            writeln!(
                out,
                "  {}",
                listed(order.iter().map(|id| format!("e{id}")), 60).replace(", ", " ")
            )
        })
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = Json::begin(out)?;
        trace::interleavings(json.key("runs", 1)?, &self.recorded.interleavings)?;
        json.completeness(None)?.key("sampled", !self.is_whole)?.list("orders", &self.orders)?;
        json.list(
            "parallel_steps",
            self.recorded.process.order.layers().iter().map(|layer| &layer[..]),
        )?
        .end()
    }

    fn has_views(&self) -> bool {
        true
    }

    fn pictures(&self, view: View) -> Vec<Graph> {
        let lattice = (self.recorded.process.events.len() < 300)
            .then(|| views::lattice(&self.recorded.process, 300))
            .flatten();
        let lattice = lattice.map(|(_, graph)| Graph {
            title: "Its cuts".into(),
            notes: vec!["Each path down is an interleaving.".into()],
            ..graph
        });
        [picture::run(self.run.title(), self.recorded, view, picture::MAX_EVENTS)]
            .into_iter()
            .chain(lattice)
            .collect()
    }

    fn default_view(&self) -> View {
        View::Hasse
    }

    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        self.run.page(out)
    }
}
