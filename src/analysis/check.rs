//! `check`: what a model starts with.

use super::net::NetSummary;
use super::shared::ending::Ending;
use super::shared::model::Model;
use crate::base::diagnostic::Error;
use crate::base::name::Fresh;
use crate::models::any::with_net;
use crate::models::kind::{Component, NetForm};
use crate::models::pi::ComponentForm;
use crate::semantics::describe::Describe;

/// How a solution is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// As a process.
    #[default]
    Terms,
    /// As in Engelfriet's paper, with numbers for received names. Only the π-calculus has it.
    Paper,
}

/// The first solution of a model in a calculus.
#[derive(Clone, Debug)]
pub struct FirstSolution {
    pub model: Model,
    pub solution: Ending,
    pub components: Vec<Component>,
    pub paper: Option<String>,
}

impl FirstSolution {
    /// The largest finite multiplicity of a component (Engelfriet and Gelsema, section 4).
    pub fn copy_width(&self) -> u64 {
        self.components.iter().filter_map(|(_, count)| count.finite()).max().unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub enum Start {
    Solution(FirstSolution),
    Net(NetSummary),
}

/// What a model starts with: its first solution, or a Petri net as it is.
#[derive(Clone, Debug)]
pub struct Checked(pub(crate) Start);

impl Checked {
    /// The first solution, in the notation that was asked for. `None` for a Petri net.
    pub fn solution(&self) -> Option<&str> {
        match &self.0 {
            Start::Solution(first) => Some(first.paper.as_ref().unwrap_or(&first.solution.text)),
            Start::Net(_) => None,
        }
    }
}

impl Model {
    /// Shows what the model starts with.
    ///
    /// ```
    /// use mpi_sim::{Model, Notation};
    ///
    /// let model = Model::parse("echo.pi", "Echo = a(x).x<>; Main = Echo | 0")?;
    /// assert_eq!(model.check(Notation::Terms)?.solution(), Some("a(x).x<>"));
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn check(&self, notation: Notation) -> Result<Checked, Error> {
        let paper = match notation {
            Notation::Terms => None,
            Notation::Paper => {
                let text = self.kind().paper_notation();
                Some(text.ok_or_else(|| self.lacks("solution in Engelfriet's notation"))?)
            }
        };
        if let Some(NetForm::Plain(_)) = self.kind().net_form() {
            return Ok(Checked(Start::Net(NetSummary::of_plain(self))));
        }

        Ok(Checked(Start::Solution(FirstSolution {
            model: self.clone(),
            solution: with_net!(self.any_net(), first_marking()),
            components: self.kind().components(ComponentForm::Canonical).unwrap_or_default(),
            paper,
        })))
    }
}

fn first_marking<N: Describe>(net: &N) -> Ending {
    Ending::of_marking(net, &net.initial(&mut Fresh::default()).unwrap_or_default())
}
