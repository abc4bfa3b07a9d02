//! Full equivalence, with the open game played beside it.
//!
//! The full game tries every way to identify the free names, and there are Bell-many. The open game
//! tries only the identifications that enable something, and open bisimilarity implies full
//! equivalence. Neither is always the quicker, and only the full game can say no, so the two take
//! turns.

use super::distinction::Distinction;
use super::relation::Relation;
use super::solver::{Decision, Solver};
use crate::base::limit::Limit;
use crate::semantics::lts::Agent;

/// How many pairs one game may meet before it is the other's turn.
const PAIRS_A_TURN: usize = 200;

/// The game that ended the race.
pub enum Winner {
    /// The full game has decided, or has reached a limit that the open game could not make up for.
    Full(Result<Decision, Limit>),
    /// The agents are open bisimilar.
    Open,
}

/// Decides full equivalence. Each solver has the agents as its own system knows them.
pub fn full_beside_open(
    full: &mut Solver,
    open: &mut Solver,
    [full_agents, open_agents]: [[Agent; 2]; 2],
    distinction: &Distinction,
) -> Winner {
    let mut full_question = full.ask(&full_agents, Relation::Full, distinction);
    // `None` once the open game has dropped out.
    let mut open_question = open.ask(&open_agents, Relation::Open, distinction).ok();
    loop {
        if let Ok(question) = &mut full_question {
            match full.work_on(question, PAIRS_A_TURN) {
                Ok(Some(decision)) => return Winner::Full(Ok(decision)),
                Ok(None) => {}
                Err(limit) => full_question = Err(limit),
            }
        }

        if let Some(question) = &mut open_question {
            match open.work_on(question, PAIRS_A_TURN) {
                Ok(Some(decision)) if decision.holds => return Winner::Open,
                Ok(None) => {}
                Ok(Some(_)) | Err(_) => open_question = None,
            }
        } else if let Err(limit) = full_question {
            return Winner::Full(Err(limit));
        }
    }
}
