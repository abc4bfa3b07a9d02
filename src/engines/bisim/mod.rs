//! Bisimilarity, as a game that is played out only as far as the answer needs.
//!
//! The attacker picks a transition of either side, or a substitution; the defender answers on the other side. A pair
//! counts as bisimilar until the defender is shown to lose it. Pairs are visited breadth first, so a difference near
//! the start is found even in an infinite system, and the defender tries one answer at a time.

mod distinction;
pub mod minimize;
pub mod race;
mod rules;
mod solver;
pub mod strategy;

pub use distinction::Distinction;
pub use solver::Solver;

use crate::base::name::Name;
use crate::semantics::lts::{Action, Agent, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Late,
    Early,
    Open,
    /// Late under every substitution.
    Full,
}

/// Two agents to compare. Their variables are numbered from 1, in the order of their first use.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Pair {
    agents: [Agent; 2],
    distinction: Distinction,
    relation: Relation,
}

/// A position inside one round of the game, in the names of the pair that the round started from.
#[derive(Clone, Debug)]
struct Position {
    /// The attacker's side: 0 or 1.
    side: usize,
    agents: [Agent; 2],
    distinction: Distinction,
    turn: Turn,
}

#[derive(Clone, Debug)]
enum Turn {
    /// The attacker has done `action`, and the defender must too. In the early game the names `received` are known.
    Answer { action: Action, received: Option<Names> },
    /// Both have done a late input, and the attacker picks what these variables receive.
    Receive(Names),
    /// In the weak game, the defender may add silent steps.
    CatchUp,
    /// The round is over, and this relation must hold next.
    Next(Relation),
}

/// What one player did to reach a position.
#[derive(Clone, Debug)]
enum Move {
    Attack,
    /// The first name is replaced by the second.
    Identify(Name, Name),
    /// Under `full`: no further names are identified.
    Start,
    Answer,
    Receive(Names),
    CatchUp,
}
