//! The token game: random runs of any [`Net`].

mod board;
mod contextual;
mod dice;
mod tabled;

pub use dice::Dice;

use crate::base::limit::{Budget, Limit};
use crate::semantics::record::Record;
use crate::semantics::{Net, Rule};
use board::Board;
use tabled::Tabled;

/// How the next transition is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheduler {
    /// One enabled transition at a time.
    #[default]
    Random,
    /// Rounds, each a maximal set of concurrent transitions.
    Maximal,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// No transition is enabled.
    Dead,
    /// The steps were used up.
    Steps,
    /// A limit was reached.
    Limit(Limit),
}

/// What to play.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub steps: u64,
    pub seed: u64,
    pub scheduler: Scheduler,
    pub records: bool,
}

/// A finished game.
pub struct Played<T> {
    pub steps: u64,
    pub stop: Stop,
    pub marking: Vec<T>,
    pub record: Option<Record<T>>,
    /// Under the maximal scheduler, the first event of each round of a recorded run.
    pub rounds: Vec<u32>,
}

/// How many events a recorded run may have.
pub const MAX_RECORDED: u64 = 100_000_000;

/// From this many steps on, it pays to remember firings.
const LONG: u64 = 2_000;

/// Plays one run. Fails only if the initial marking is too large.
pub fn play<N: Net>(net: &N, plan: Plan, budget: &Budget) -> Result<Played<N::Token>, Limit> {
    if N::IS_CONTEXTUAL {
        return contextual::play(net, plan, budget);
    } else if N::HAS_CHANNELS && !plan.records && plan.steps >= LONG {
        // If the table gives up, the run starts again without it.
        let tabled = Tabled::new(net);
        let Played { steps, stop, marking, rounds, .. } = on_board(&tabled, plan, budget)?;
        if !tabled.gave_up.get() {
            let marking = marking.into_iter().map(|numeral| tabled.token(numeral)).collect();
            return Ok(Played { steps, stop, marking, record: None, rounds });
        }
    }
    on_board(net, plan, budget)
}

fn on_board<N: Net>(net: &N, plan: Plan, budget: &Budget) -> Result<Played<N::Token>, Limit> {
    let board = Board::new(net, plan.records)?;
    let mut game = Game {
        board,
        dice: Dice::new(plan.seed),
        plan,
        steps: 0,
        work: 0,
        budget,
        rounds: Vec::new(),
    };
    let Err(stop) = match plan.scheduler {
        Scheduler::Random => game.at_random(),
        Scheduler::Maximal => game.in_rounds(),
    };
    let (marking, record) = game.board.finish();
    Ok(Played { steps: game.steps, stop, marking, record, rounds: game.rounds })
}

struct Game<'a, N: Net> {
    board: Board<'a, N>,
    dice: Dice,
    plan: Plan,
    steps: u64,
    /// Tokens made since the budget was last checked.
    work: usize,
    budget: &'a Budget,
    rounds: Vec<u32>,
}

impl<N: Net> Game<'_, N> {
    fn may_go_on(&self) -> Result<(), Stop> {
        if self.board.enabled().is_empty() {
            Err(Stop::Dead)
        } else if self.steps >= self.plan.steps {
            Err(Stop::Steps)
        } else {
            Ok(())
        }
    }

    /// Fires `rule` on random tokens, `with` among them if it is given.
    #[inline]
    fn fire(&mut self, rule: Rule, with: Option<u32>) -> Result<(), Stop> {
        if self.work >= 4096 {
            self.work = 0;
            self.budget
                .progress(self.steps as usize, self.plan.steps as usize)
                .map_err(Stop::Limit)?;
            if self.plan.records && self.steps >= MAX_RECORDED {
                return Err(Stop::Limit(Limit::Events(MAX_RECORDED)));
            }
        }
        self.work += 1 + self.board.fire(rule, with, &mut self.dice).map_err(Stop::Limit)?;
        self.steps += 1;
        Ok(())
    }

    fn at_random(&mut self) -> Result<std::convert::Infallible, Stop> {
        loop {
            self.may_go_on()?;
            let enabled = self.board.enabled();
            let rule = enabled[self.dice.below(enabled.len())];
            self.fire(rule, None)?;
        }
    }

    fn in_rounds(&mut self) -> Result<std::convert::Infallible, Stop> {
        loop {
            self.may_go_on()?;
            if self.plan.records {
                self.rounds.push(self.steps as u32);
            }
            self.board.hold();
            let round = self.round();
            self.board.release();
            round?;
        }
    }

    /// Fires until no token that was there at the start can move. Steps among replicated copies alone are endless, so
    /// each rule gets one of those.
    fn round(&mut self) -> Result<(), Stop> {
        loop {
            let mut turns: Vec<_> = self
                .board
                .enabled()
                .iter()
                .flat_map(|&rule| self.board.waiting_for(rule))
                .collect();
            self.dice.shuffle(&mut turns);
            let before = self.steps;
            for (rule, token) in turns {
                if self.board.can_fire_with(rule, token) {
                    self.may_go_on()?;
                    self.fire(rule, Some(token))?;
                }
            }
            if self.steps == before {
                break;
            }
        }
        let mut rules = self.board.enabled().to_vec();
        self.dice.shuffle(&mut rules);
        for rule in rules {
            if self.board.is_enabled(rule) {
                self.may_go_on()?;
                self.fire(rule, None)?;
            }
        }
        Ok(())
    }
}
