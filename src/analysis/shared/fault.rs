//! A fault of a model, such as a division by zero, as an error with its place and a run to it.
//!
//! The engines stop at a fault as they do at a limit. The way there is then found in a twin of the
//! model, in which a fault is a token.

use super::model::Model;
use super::occurrence;
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::id::ConditionId;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::base::text::{counted, joined};
use crate::engines::explore::{self, witness};
use crate::engines::simulate::{self, Plan, Recording};
use crate::models::kind::NetForm;
use crate::models::pi::Pi;
use crate::models::pi::item::Item;
use crate::semantics::net::{Halt, Move};
use crate::semantics::record::Record;
use std::any::Any;

/// How many steps of the run are listed, and how long a run may be to be recorded for that.
const LISTED_STEPS: usize = 40;
const RECORDED_STEPS: u64 = 100_000;

impl Model {
    fn twin(&self) -> Option<Pi> {
        match self.kind().net_form()? {
            NetForm::Molecules(net) => Some(net.keeping_faults()),
            NetForm::Plain(_) => None,
        }
    }

    /// Fails with a shortest run to a fault, if some work has ended at one.
    pub(crate) fn refuse_fault(&self, limit: Option<Limit>, budget: &Budget) -> Result<(), Error> {
        if limit != Some(Limit::Fault) {
            return Ok(());
        }
        Err(self.search_fault(budget).unwrap_or_else(|| self.lost_fault()))
    }

    /// The error for work that has left nothing to show.
    pub(crate) fn stopped_by(&self, limit: Limit, budget: &Budget) -> Error {
        self.refuse_fault(Some(limit), budget).err().unwrap_or_else(|| limit.into())
    }

    fn lost_fault(&self) -> Error {
        let message =
            "has a fault, such as a division by zero, but the way to it was not found in time";
        Error::new(format!("{} {message}", self.name())).help("`run --runs 1000` may find it")
    }

    fn search_fault(&self, budget: &Budget) -> Option<Error> {
        let twin = self.twin()?;
        let goal = Some(twin.program.computing.as_ref()?.fault_channel);
        let options = explore::Options { goal, graph_states: 0, ..Default::default() };
        let path = explore::explore(&twin, &options, budget).to_goal?;
        let record = witness::run(&twin, &path, &budget.for_report()).ok()?;
        self.fault_after(&twin, &record, "a shortest run to it has")
    }

    /// The error for a seeded run that came to a fault after so many steps.
    pub(crate) fn fault_in_run(&self, plan: Plan, steps: u64, budget: &Budget) -> Error {
        let recording = if steps < RECORDED_STEPS { Recording::On } else { Recording::Off };
        let plan = Plan { steps: steps + 1, recording, ..plan };
        let words = format!("with --seed {}, the run to it has", plan.seed);
        let found = self.twin().and_then(|twin| {
            let played = simulate::play(&twin, plan, &budget.quiet()).ok()?;
            if let Some(record) = &played.record {
                return self.fault_after(&twin, record, &words);
            }
            let error = Error::at(self.source(), vec![twin.fault(&played.marking)?.diagnostic]);
            Some(error.help(format!("{words} {}", counted(plan.steps, "step"))))
        });
        found.unwrap_or_else(|| self.lost_fault())
    }

    /// The error for a chosen step that cannot follow a run.
    pub(crate) fn halted_after<T: 'static>(
        &self,
        record: &Record<T>,
        step: Move<ConditionId>,
        fresh: &Fresh,
        halt: Halt,
    ) -> Error {
        let record = (record as &dyn Any).downcast_ref::<Record<Item>>();
        let found = record.filter(|_| halt == Halt::Fault).and_then(|record| {
            let twin = self.twin()?;
            let mut record = record.clone();
            record.fire(&twin, step, &mut fresh.clone()).ok()?;
            self.fault_after(&twin, &record, "the run to it has")
        });
        found.unwrap_or_else(|| Limit::from(halt).into())
    }

    fn fault_after(&self, twin: &Pi, record: &Record<Item>, words: &str) -> Option<Error> {
        let fault = twin.fault(record.marking())?;
        let namer = occurrence::namer(twin, record);
        let passed_over = record.events.len().saturating_sub(LISTED_STEPS);
        let events = record.events.iter().skip(passed_over);
        let steps =
            joined(events.map(|event| occurrence::caption(twin, &event.label, &namer)), ", ");

        let length = counted(record.events.len(), "step");
        let start = if passed_over > 0 { "…, " } else { "" };
        let error = Error::at(self.source(), vec![fault.diagnostic]);
        Some(error.help(format!("{words} {length}: {start}{steps}")))
    }
}
