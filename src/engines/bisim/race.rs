//! Full equivalence, with the open game played beside it.
//!
//! The full game tries every way to identify the free names, and there are Bell-many. The open game tries only the
//! identifications that enable something, and open bisimilarity implies full equivalence. Neither is always the
//! quicker, and only the full game can say no, so the two take turns.

use super::solver::Verdict;
use super::{Distinction, Relation, Solver};
use crate::base::limit::Limit;
use crate::semantics::lts::Agent;

/// How many pairs one game may meet before it is the other's turn.
const PAIRS_A_TURN: usize = 200;

/// The game that ended the race.
pub enum Winner {
    Full(Result<Verdict, Limit>),
    /// The agents are open bisimilar.
    Open,
}

/// Each solver has the agents as its own system knows them.
pub fn full_beside_open(
    full: &mut Solver,
    open: &mut Solver,
    [full_agents, open_agents]: [[Agent; 2]; 2],
    distinction: &Distinction,
) -> Winner {
    let mut full_question = full.ask(full_agents, Relation::Full, distinction.clone());
    let mut open_question = open.ask(open_agents, Relation::Open, distinction.clone()).ok();
    loop {
        if let Ok(question) = &mut full_question {
            match full.work_on(question, PAIRS_A_TURN) {
                Ok(Some(verdict)) => return Winner::Full(Ok(verdict)),
                Ok(None) => {}
                Err(limit) => full_question = Err(limit),
            }
        }

        match (&mut open_question, &full_question) {
            (Some(question), _) => match open.work_on(question, PAIRS_A_TURN) {
                Ok(Some(verdict)) if verdict.holds => return Winner::Open,
                Ok(None) => {}
                Ok(Some(_)) | Err(_) => open_question = None,
            },
            (None, Err(limit)) => return Winner::Full(Err(*limit)),
            (None, Ok(_)) => {}
        }
    }
}
