//! What `check` shows: the first solution of a model.

use super::{Json, Report, run, table};
use crate::analysis::view::run::Ending;
use crate::analysis::{AnyNet, Loaded, with_net};
use crate::base::name::Fresh;
use crate::base::text::{counted, grouped, printable, shorten};
use crate::models::pi::canon::text::Multiplicity;
use crate::models::pi::paper;
use crate::semantics::{Describe, Net};
use std::io::{self, Write};

const COMPONENTS_SHOWN: usize = 40;

pub struct CheckReport<'a> {
    model: &'a Loaded,
    solution: Ending,
    components: Vec<(String, Multiplicity)>,
    paper: Option<String>,
}

/// `ω`, or the number.
pub fn multiplicity(count: Multiplicity) -> String {
    count.map_or("ω".into(), grouped)
}

/// `"omega"`, or the number.
pub fn multiplicity_json(count: Multiplicity) -> serde_json::Value {
    count.map_or("omega".into(), Into::into)
}

impl<'a> CheckReport<'a> {
    /// With `in_paper_notation`, the model must be of the π-calculus.
    pub fn new(model: &'a Loaded, in_paper_notation: bool) -> Self {
        let solution = with_net!(model, net => {
            let tokens = net.initial(&mut Fresh::default()).unwrap_or_default();
            Ending::new(net, &tokens.iter().collect::<Vec<_>>(), &net.namer(&tokens))
        });
        let paper = if let (AnyNet::Pi(net), true) = (&model.net, in_paper_notation) {
            Some(paper::notation(net))
        } else {
            None
        };
        CheckReport {
            model,
            solution,
            components: model.components(false).unwrap_or_default(),
            paper,
        }
    }

    /// The largest finite multiplicity of a component (Engelfriet and Gelsema, section 4).
    fn copy_width(&self) -> u64 {
        self.components.iter().filter_map(|(_, count)| *count).max().unwrap_or(0)
    }
}

impl Report for CheckReport<'_> {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        let warnings = match self.model.warnings.len() {
            0 => String::new(),
            count => format!(", with {}", counted(count, "warning")),
        };
        writeln!(out, "{} is well-formed{warnings}.\n", printable(&self.model.source.name))?;
        match &self.paper {
            Some(paper) => writeln!(out, "Solution, in the paper's notation:\n  {paper}")?,
            None if self.solution.waiting.is_empty() => writeln!(out, "The solution is empty.")?,
            None => writeln!(out, "Solution:")
                .and_then(|()| run::molecules(out, &self.solution.waiting))?,
        }
        if !self.components.is_empty() {
            writeln!(out, "\nConnected components, in canonical form:")?;
            let row = |(text, count): &(String, _)| {
                [format!("{} ×", multiplicity(*count)), shorten(text, 100).into_owned()]
            };
            table::write(out, &[], self.components.iter().take(COMPONENTS_SHOWN).map(row))?;
        }
        if self.components.len() > COMPONENTS_SHOWN {
            writeln!(out, "  and {} more", grouped(self.components.len() - COMPONENTS_SHOWN))?;
        }
        match &self.model.net {
            AnyNet::Spawn(net) => {
                writeln!(
                    out,
                    "It is in the {} calculus.",
                    if net.is_basic() { "basic" } else { "full" }
                )
            }
            _ => writeln!(out, "Copy-width: {}", self.copy_width()),
        }
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let component = |(term, count): &(String, _)| serde_json::json!({"term": term, "multiplicity": multiplicity_json(*count)});
        Json::begin(out)?
            .key("solution", &self.solution.text)?
            .optional("paper", self.paper.as_ref())?
            .list("molecules", &self.solution.waiting)?
            .list("components", self.components.iter().map(component))?
            .key("copy_width", self.copy_width())?
            .list("warnings", &self.model.warnings)?
            .end()
    }
}
