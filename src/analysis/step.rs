//! `step`: a run whose every event is chosen from outside, with undo.

use super::shared::actors::Actors;
use super::shared::casting;
use super::shared::model::Model;
use super::shared::occurrence::{self, token_text};
use super::shared::summary::Run;
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::id::{ConditionId, EventId};
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::base::spelling::Namer;
use crate::models::any::with_net;
use crate::semantics::describe::Describe;
use crate::semantics::moves;
use crate::semantics::net::Move;
use crate::semantics::record::Record;
use rustc_hash::FxHashSet;

/// How many transitions are offered at once.
const MAX_CHOICES: usize = 500;
/// How many tokens of one transition are put into words.
const MAX_PARTIES: usize = 6;

/// A token that takes part in a step.
#[derive(Clone, Debug)]
pub struct Party {
    pub molecule: Box<str>,
    pub actor: Option<Box<str>>,
    pub producer: Option<EventId>,
}

/// A step that could come next.
#[derive(Clone, Debug)]
pub struct Choice {
    caption: String,
    pub(crate) parties: Vec<Party>,
    cause: Move<ConditionId>,
}

impl Choice {
    /// The step in a few characters: `x⟨a, b⟩`, `τ`, or a transition's name.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    /// The molecules or places that take part, up to six of them.
    pub fn molecules(&self) -> impl Iterator<Item = &str> {
        self.parties.iter().map(|party| &*party.molecule)
    }
}

/// The present cut, in words.
pub struct Menu {
    pub solution: String,
    /// The same for people, if that differs.
    pub title: Option<String>,
    pub choices: Vec<Choice>,
    /// Whether there may be more than [`MAX_CHOICES`].
    pub is_cut_off: bool,
    /// Whether it is dead and a proper end.
    pub is_finished: bool,
}

/// A run that grows one chosen step at a time.
///
/// ```
/// use mpi_sim::{Budget, Model};
///
/// let model = Model::parse("drinks.pi", "tea<> + coffee<> | tea() | coffee()")?;
/// let mut stepper = model.stepper()?;
/// assert_eq!(stepper.choices()[0].caption(), "tea");
/// stepper.fire(0)?;
/// assert_eq!(stepper.solution(), "coffee()");
///
/// stepper.undo()?;
/// stepper.fire(1)?;
/// assert_eq!(stepper.run(&Budget::unlimited())?.channel(0), Some("coffee"));
/// # Ok::<(), mpi_sim::Error>(())
/// ```
pub struct Stepper<'a> {
    game: Box<dyn AnyGame + Send + 'a>,
    pub(crate) menu: Menu,
}

impl Model {
    /// Starts a run whose steps the caller chooses.
    pub fn stepper(&self) -> Result<Stepper<'_>, Error> {
        let game = with_net!(self.any_net(), start(self))?;
        Ok(Stepper { menu: game.menu()?, game })
    }
}

impl Stepper<'_> {
    /// The number of events so far.
    pub fn steps(&self) -> usize {
        self.game.steps()
    }

    /// The present solution, as a process that reads back beside the model's definitions.
    pub fn solution(&self) -> &str {
        &self.menu.solution
    }

    /// The different steps that are enabled, up to 500 of them.
    pub fn choices(&self) -> &[Choice] {
        &self.menu.choices
    }

    /// Whether nothing is enabled and this is a proper end, as against being stuck.
    pub fn is_finished(&self) -> bool {
        self.menu.is_finished
    }

    /// Fires the choice at this position, from 0. Fails if there is none, or if it makes too many
    /// tokens or comes to a fault of the model. The run is then as it was.
    pub fn fire(&mut self, choice: usize) -> Result<(), Error> {
        let Some(chosen) = self.menu.choices.get(choice) else {
            return Err(Error::new(format!("there is no choice {choice}")));
        };
        self.game.fire(chosen.cause.clone())?;
        match self.game.menu() {
            Ok(menu) => self.menu = menu,
            Err(limit) => {
                // The old menu must go on describing the cut.
                self.game.undo();
                return Err(limit.into());
            }
        }
        Ok(())
    }

    /// Takes back the last step. Fails if there is none.
    pub fn undo(&mut self) -> Result<(), Error> {
        if self.steps() == 0 {
            return Err(Error::new("there is nothing to undo"));
        }
        self.game.undo();
        self.menu = self.game.menu()?;
        Ok(())
    }

    /// The run so far.
    pub fn run(&self, budget: &Budget) -> Result<Run, Error> {
        Ok(self.game.run(budget)?)
    }
}

impl std::fmt::Debug for Stepper<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Stepper").field("steps", &self.steps()).finish_non_exhaustive()
    }
}

/// A [`Game`] on any kind of net.
trait AnyGame {
    fn steps(&self) -> usize;
    fn menu(&self) -> Result<Menu, Limit>;
    fn fire(&mut self, cause: Move<ConditionId>) -> Result<(), Error>;
    fn undo(&mut self);
    fn run(&self, budget: &Budget) -> Result<Run, Limit>;
}

struct Game<'a, N: Describe> {
    model: &'a Model,
    net: &'a N,
    record: Record<N::Token>,
    fresh: Fresh,
    /// The supply of names before each event, so that an undone step leaves no gap in them.
    earlier_supplies: Vec<Fresh>,
}

fn start<'a, N: Describe>(
    net: &'a N,
    model: &'a Model,
) -> Result<Box<dyn AnyGame + Send + 'a>, Limit> {
    let mut fresh = Fresh::default();
    let record = Record::start(net, &mut fresh)?;
    Ok(Box::new(Game { model, net, record, fresh, earlier_supplies: Vec::new() }))
}

impl<N: Describe> Game<'_, N> {
    /// Keeps one of the moves whose tokens read the same and have the same producers.
    fn keep_different(&self, moves: &mut Vec<Move<ConditionId>>, namer: &Namer) {
        let mut seen = FxHashSet::default();
        moves.retain(|cause| {
            let mut parties = Vec::new();
            for input in &cause.inputs {
                let condition = &self.record.conditions[input.token];
                let text = self.net.show(&condition.token, namer, usize::MAX);
                parties.push((text, condition.producer, input.way));
            }
            seen.insert((cause.rule, parties))
        });
    }

    fn choice(
        &self,
        cause: Move<ConditionId>,
        namer: &Namer,
        actors: Option<&Actors>,
    ) -> Result<Choice, Limit> {
        let token = |condition| self.record.token(condition);
        let firing = moves::preview(self.net, &cause, token, &self.fresh)?;

        let mut parties = Vec::new();
        for condition in cause.tokens().take(MAX_PARTIES) {
            parties.push(Party {
                molecule: token_text(self.net, token(condition), namer),
                actor: actors.map(|actors| actors.holder(condition).name.clone()),
                producer: self.record.conditions[condition].producer,
            });
        }
        Ok(Choice { caption: occurrence::caption(self.net, &firing.label, namer), parties, cause })
    }
}

impl<N: Describe> AnyGame for Game<'_, N> {
    fn steps(&self) -> usize {
        self.record.events.len()
    }

    fn menu(&self) -> Result<Menu, Limit> {
        let namer = occurrence::namer(self.net, &self.record);
        let mut enabled = self.record.enabled_moves(self.net, MAX_CHOICES);
        let is_cut_off = enabled.len() == MAX_CHOICES;
        self.keep_different(&mut enabled, &namer);

        let actors = casting::cast(self.net, &self.record, &namer);
        let marking = self.record.marking();
        Ok(Menu {
            solution: self.net.show_marking(&marking, &namer),
            title: self.net.marking_title(&marking),
            is_cut_off,
            is_finished: enabled.is_empty() && self.net.is_finished(&marking),
            choices: enabled
                .into_iter()
                .map(|cause| self.choice(cause, &namer, actors.as_ref()))
                .collect::<Result<_, _>>()?,
        })
    }

    fn fire(&mut self, cause: Move<ConditionId>) -> Result<(), Error> {
        let supply = self.fresh.clone();
        if let Err(halt) = self.record.fire(self.net, cause.clone(), &mut self.fresh) {
            self.fresh = supply;
            return Err(self.model.halted_after(&self.record, cause, &self.fresh, halt));
        }
        self.earlier_supplies.push(supply);
        Ok(())
    }

    fn undo(&mut self) {
        if let Some(supply) = self.earlier_supplies.pop() {
            self.fresh = supply;
            self.record.undo();
        }
    }

    fn run(&self, budget: &Budget) -> Result<Run, Limit> {
        Run::chosen(self.net, self.model, self.record.clone(), budget)
    }
}
