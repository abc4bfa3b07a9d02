//! The part of the game that has been played. *Lost* always means lost by the defender.
//!
//! Pairs are shared by all the rounds that lead to them. The turns of a round form a tree under its
//! pair, whose leaves lead to further pairs.

use super::position::{Choice, GameMove, Pair, Position};
use crate::base::id::{IndexVec, Interner, id_type};
use crate::semantics::lts::Names;
use smallvec::SmallVec;

id_type! {
    /// A pair that has been met.
    pub struct PairId;
}

id_type! {
    /// A position inside a round that has been reached.
    pub struct TurnId;
}

/// A position with moves: a pair, or a turn inside one of its rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vertex {
    Pair(PairId),
    Turn(TurnId),
}

/// A move that has been played, and where it led.
#[derive(Clone, Debug)]
pub struct Played {
    pub by: GameMove,
    pub to: Vertex,
    /// If it led to a pair: what that pair's variables are called before it.
    pub names: Names,
}

/// A move with its source.
pub struct Edge {
    pub from: Vertex,
    pub played: Played,
}

#[derive(Default)]
pub struct PairState {
    /// The moves that lead here, whose sources must hear if this is lost.
    pub waiting: SmallVec<[Edge; 1]>,
    pub is_queued: bool,
    pub is_expanded: bool,
    /// The attacker's winning move.
    pub lost_by: Option<Played>,
}

pub struct TurnState {
    pub position: Position,
    /// The pair that the round started from.
    pub pair: PairId,
    pub parent: Vertex,
    /// The move from the parent.
    pub by: GameMove,
    /// The defender's answers that are yet to be tried, the next one last.
    pub untried: Vec<Choice>,
    pub is_lost: bool,
    /// The moves from here that the attacker has won.
    pub beaten: Vec<Played>,
}

#[derive(Default)]
pub struct Game {
    pub pairs: Interner<PairId, Pair>,
    pub pair_states: IndexVec<PairId, PairState>,
    pub turns: IndexVec<TurnId, TurnState>,
}

impl Game {
    #[inline]
    pub fn intern(&mut self, pair: Pair) -> PairId {
        let id = self.pairs.intern(pair);
        if id == self.pair_states.next_idx() {
            self.pair_states.push(PairState::default());
        }
        id
    }

    /// Adds the turn that a move from `parent` leads to, in a round of `pair`.
    #[inline]
    pub fn add_turn(&mut self, parent: Vertex, pair: PairId, choice: Choice) -> TurnId {
        self.turns.push(TurnState {
            position: choice.position,
            pair,
            parent,
            by: choice.by,
            untried: Vec::new(),
            is_lost: false,
            beaten: Vec::new(),
        })
    }

    /// The pair whose round a vertex belongs to.
    pub fn pair_of(&self, vertex: Vertex) -> PairId {
        match vertex {
            Vertex::Pair(pair) => pair,
            Vertex::Turn(turn) => self.turns[turn].pair,
        }
    }

    pub fn is_lost(&self, vertex: Vertex) -> bool {
        match vertex {
            Vertex::Pair(pair) => self.pair_states[pair].lost_by.is_some(),
            Vertex::Turn(turn) => self.turns[turn].is_lost,
        }
    }

    /// Whether the round that a vertex belongs to still hangs on it.
    pub fn is_needed(&self, mut vertex: Vertex) -> bool {
        while !self.is_lost(vertex) {
            match vertex {
                Vertex::Pair(_) => return true,
                Vertex::Turn(turn) => vertex = self.turns[turn].parent,
            }
        }
        false
    }
}
