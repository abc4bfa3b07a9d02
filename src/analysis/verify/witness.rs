//! From what a search found to an answer. Its trail is played as a run, and the run is held against
//! the formula. If it does not bear the verdict out, there is no verdict.

use super::agenda::Item;
use super::answer::{Answer, Value};
use crate::analysis::shared::claim::{Claim, Fact, Judgement};
use crate::analysis::shared::model::Model;
use crate::analysis::shared::summary::Run;
use crate::base::budget::Budget;
use crate::base::id::{EventId, IndexVec};
use crate::base::limit::Limit;
use crate::base::text::{printable, shorten};
use crate::engines::verify::trail::{self, Ending, Played, Step, Trail};
use crate::engines::verify::{Finding, Method, Outcome, Question, Runs};
use crate::models::petri::contest::quoted;
use crate::semantics::logic::formula::{Atoms, Facts, Predicate};
use crate::semantics::logic::testimony::{Moment, each_cut};
use crate::semantics::net::Observed;
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States};

const TEXT_LENGTH: usize = 80;

pub struct Witnesses<'a, N> {
    net: &'a N,
    model: &'a Model,
    atoms: &'a Atoms,
    runs: Runs,
    budget: Budget,
    /// Whether the budget has had its one extension.
    is_extended: bool,
    pub warnings: Vec<String>,
}

struct Shown {
    run: Run,
    is_unjust: bool,
}

impl<'a, N: States> Witnesses<'a, N> {
    pub fn new(
        net: &'a N,
        model: &'a Model,
        atoms: &'a Atoms,
        runs: Runs,
        budget: &Budget,
    ) -> Self {
        Witnesses {
            net,
            model,
            atoms,
            runs,
            budget: budget.quiet(),
            is_extended: false,
            warnings: Vec::new(),
        }
    }

    pub fn answer(&mut self, item: &Item, outcome: Outcome) -> Answer {
        let symbols = self.net.symbols();
        let mut answer = Answer {
            name: item.name.clone(),
            text: item.text.clone(),
            value: match outcome.finding {
                Finding::Answer(found) => Value::Truth(found == item.if_found),
                Finding::Most(most) => Value::Most(most),
                Finding::Unknown(limit) => Value::Unknown(Some(limit)),
            },
            method: outcome.method,
            witness: None,
            is_unjust: false,
            culprits: outcome.culprits.iter().map(|label| label.text(symbols).into()).collect(),
            is_part_of_soundness: item.is_part_of_soundness,
            excuse: None,
        };
        let Some(trail) = &outcome.trail else { return answer };
        let Value::Truth(holds) = answer.value else { return answer };

        if !self.is_extended && self.budget.check().is_err() {
            self.budget = self.budget.for_report();
            self.is_extended = true;
        }
        match trail
            .as_ref()
            .map_err(|&limit| limit)
            .and_then(|trail| self.show(item, &outcome, trail, holds))
        {
            Ok(Some(Shown { run, is_unjust })) => {
                answer.witness = Some(Ok(run));
                answer.is_unjust = is_unjust;
            }
            Ok(None) => {
                answer.value = Value::Unknown(None);
                self.warnings.push(format!(
                    "warning: the run found for `{}` does not bear it out, so it gets no verdict; \
                     this is a fault of mpi-sim",
                    printable(&shorten(&item.text, TEXT_LENGTH))
                ));
            }
            Err(limit) => answer.witness = Some(Err(limit)),
        }
        answer
    }

    fn show(
        &self,
        item: &Item,
        outcome: &Outcome,
        trail: &Trail,
        holds: bool,
    ) -> Result<Option<Shown>, Limit> {
        let Witnesses { net, atoms, budget, .. } = self;
        let Some(Played { mut record, stem, is_unjust }) =
            trail::play(*net, atoms, trail, self.runs, budget)?
        else {
            return Ok(None);
        };
        // A breadth-first search finds a shortest run, which has nothing to spare.
        if outcome.method == Method::Coverability
            && let Question::Reach(target) = &item.question
        {
            record = self.needed_part(&record, target)?.unwrap_or(record);
        }

        let judgement =
            |formula| Judgement { name: item.name.clone(), formula, holds, loop_from: stem };
        let claim = match (&item.formula, &item.question) {
            (Some((text, shape)), _) => {
                Claim::property(*net, atoms, &record, shape, judgement(text.clone()), budget)?
            }
            (None, Question::Live(_)) => {
                let text = self.stays_possible(outcome.culprits.first().copied());
                Some(Claim::of_all(Fact::Property(judgement(text))))
            }
            (None, _) => stem.and_then(|stem| Claim::unbounded(*net, &record, stem)),
        };
        if claim.is_none() {
            return Ok(None);
        }
        Ok(Some(Shown {
            run: Run::chosen(*net, self.model, record, budget)?.claiming(claim),
            is_unjust,
        }))
    }

    /// The formula that a step which is not live fails.
    fn stays_possible(&self, step: Option<Observed>) -> String {
        let Some(name) = step.map(|step| step.text(self.net.symbols())) else {
            return "AG EF !dead".into();
        };
        format!(
            "AG EF enabled({})",
            if self.model.petri_net().is_some() { quoted(name) } else { name.into() }
        )
    }

    /// The causes of the tokens by which the target holds, if those are enough.
    fn needed_part(
        &self,
        record: &Record<N::Token>,
        target: &Predicate,
    ) -> Result<Option<Record<N::Token>>, Limit> {
        let end = |record: &Record<N::Token>| {
            Moment::new(self.net, self.atoms, record, &record.cut().raw)
        };
        let order = record.order(self.net);
        let mut is_needed = IndexVec::<EventId, bool>::from_vec(vec![false; record.events.len()]);
        for event in
            end(record).support(target).into_iter().filter_map(|id| record.conditions[id].producer)
        {
            is_needed[event] = true;
        }
        for event in record.events.indices().rev() {
            if is_needed[event] {
                for &cause in &order.causes[event] {
                    is_needed[cause] = true;
                }
            }
        }

        if !is_needed.contains(&false) {
            return Ok(None);
        }

        // It is played anew, since a dropped event may have opened a copy that the others use.
        let part = record.restricted(self.net, |event| is_needed[event]);
        let mut space = self.net.space();
        let mut steps = Vec::new();
        each_cut(&part, 0, &self.budget, |event, cut| {
            let mut state = Vec::new();
            space.encode(&Vec::from_iter(cut.iter().map(|&id| part.token(id))), &mut state);
            steps.push(Step {
                label: Some(self.atoms.messages.label(&event.label)),
                state: state.into(),
            });
        })?;
        let played = trail::play(
            self.net,
            self.atoms,
            &Trail { steps, ending: Ending::There },
            self.runs,
            &self.budget,
        )?;
        Ok(played.map(|played| played.record).filter(|part| end(part).holds(target)))
    }
}
