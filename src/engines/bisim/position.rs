//! The positions of the bisimulation game. A *round* leads from one pair to the next, through turns
//! of the two players.

use super::distinction::Distinction;
use super::relation::Relation;
use crate::base::name::Name;
use crate::semantics::lts::{Action, Agent, Names, variable};

/// One of the two agents that are compared. It serializes as its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first agent.
    Left,
    /// The second agent.
    Right,
}

impl Side {
    /// 0 for the left, and 1 for the right.
    pub fn index(self) -> usize {
        self as usize
    }

    /// The opposite side.
    #[must_use]
    pub fn other(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }

    /// The two agents, with `new` on this side.
    pub(super) fn replaced(self, [left, right]: &[Agent; 2], new: Agent) -> [Agent; 2] {
        match self {
            Side::Left => [new, right.clone()],
            Side::Right => [left.clone(), new],
        }
    }
}

impl serde::Serialize for Side {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(self.index() as u64)
    }
}

/// Two agents to compare. Their variables are numbered from 1, in the order of their first use.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub agents: [Agent; 2],
    pub distinction: Distinction,
    pub relation: Relation,
}

/// A pair, and what its variables were called before they were numbered.
pub struct Renumbered {
    pub pair: Pair,
    pub names: Names,
}

impl Pair {
    /// Numbers the variables, so that pairs that differ only by a renaming are played once.
    pub fn of(agents: &[Agent; 2], distinction: &Distinction, relation: Relation) -> Renumbered {
        let [left, right] = agents;
        let mut names = left.names.clone();
        names.extend(right.names.iter().copied().filter(|name| !left.names.contains(name)));

        let number = |name| Some(variable(names.iter().position(|&other| other == name)? + 1));
        let rename = |name| number(name).unwrap_or(name);
        let agents = [left.renamed(rename), right.renamed(rename)];
        let pair = Pair { agents, distinction: distinction.renamed(number), relation };
        Renumbered { pair, names }
    }

    /// The number of its last variable, or 0. The names that its actions bind come after it.
    pub fn last_variable(&self) -> usize {
        let names = self.agents.iter().flat_map(|agent| &agent.names);
        names.map(|name| name.serial() as usize).max().unwrap_or(0)
    }
}

/// A position inside one round, in the names of the pair that the round started from.
#[derive(Clone, Debug)]
pub struct Position {
    /// Where the attacker has moved in this round. The left, if it has made no transition.
    pub attacker: Side,
    pub agents: [Agent; 2],
    pub distinction: Distinction,
    pub turn: Turn,
}

impl Position {
    pub fn defender(&self) -> &Agent {
        &self.agents[self.attacker.other().index()]
    }

    /// A later position of the same round.
    pub fn then(&self, agents: [Agent; 2], turn: Turn) -> Position {
        Position { attacker: self.attacker, agents, distinction: self.distinction.clone(), turn }
    }

    /// A later position of the same round, in which only the defender has changed.
    pub fn with_defender(&self, defender: Agent, turn: Turn) -> Position {
        self.then(self.attacker.other().replaced(&self.agents, defender), turn)
    }
}

/// What must happen next in a round.
#[derive(Clone, Debug)]
pub enum Turn {
    /// The attacker has done `action`, and the defender must too. In the early game the names
    /// `received` are known.
    Answer { action: Action, received: Option<Names> },
    /// Both have done a late input, and the attacker picks what these variables receive.
    Receive(Names),
    /// In the weak game, the defender may add silent steps.
    CatchUp,
    /// The round is over, and this relation must hold next.
    Next(Relation),
}

impl Turn {
    pub fn is_attackers(&self) -> bool {
        matches!(self, Turn::Receive(_))
    }
}

/// What one player did to reach a position.
#[derive(Clone, Debug)]
pub enum GameMove {
    /// The attacker makes a transition.
    Attack,
    /// The attacker substitutes one name for another.
    Identify { replaced: Name, kept: Name },
    /// The game begins or, under `full`, no further names are identified.
    Start,
    /// The defender does the attacker's action.
    Answer,
    /// The attacker lets a late input receive these names.
    Receive(Names),
    /// The defender adds silent steps, or none.
    CatchUp,
}

/// A move that a player may make.
pub struct Choice {
    pub by: GameMove,
    pub position: Position,
}
