//! The attacker's winning play, in words: each of its moves, with every answer that the defender has.

use super::solver::{Played, Solver, Spot, Verdict};
use super::{Move, Turn};
use crate::base::deep;
use crate::base::name::Name;
use crate::base::text::shorten;
use crate::semantics::lts::{Agent, Kind};

/// How many positions of a play are given.
const MAX_ROUNDS: usize = 300;
const TERM_LIMIT: usize = 10_000;

/// One position that the attacker wins, and how.
#[derive(Debug, serde::Serialize)]
pub struct Round {
    pub agents: [String; 2],
    /// Names that are identified first, each with its replacement, all at once.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub substitution: Vec<[String; 2]>,
    /// `None` where the play is cut off.
    pub attack: Option<Attack>,
}

#[derive(Debug, serde::Serialize)]
pub struct Attack {
    pub side: usize,
    pub action: String,
    pub target: String,
    /// Empty if the other side cannot do the action.
    pub answers: Vec<Answer>,
}

#[derive(Debug, serde::Serialize)]
pub struct Answer {
    /// In the late game, what the attacker lets the input receive after this answer.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub received: Vec<[String; 2]>,
    pub then: Round,
}

impl Round {
    /// Reports the agents of this round and of all later ones.
    pub fn each_term(&self, each: &mut impl FnMut(&str)) {
        for agent in &self.agents {
            each(agent);
        }
        if let Some(attack) = &self.attack {
            each(&attack.target);
            for answer in &attack.answers {
                deep(|| answer.then.each_term(each));
            }
        }
    }
}

struct Teller<'t, 's, 'a> {
    solver: &'t mut Solver<'s, 'a>,
    rounds: usize,
    /// How many spellings have been given to bound names.
    spelled: usize,
}

/// The play that refutes a verdict that does not hold. `spellings` are those of the first variables.
pub fn tell(solver: &mut Solver, verdict: &Verdict, spellings: &[String]) -> Round {
    Teller { solver, rounds: 0, spelled: 0 }.round(&verdict.root, spellings)
}

impl Teller<'_, '_, '_> {
    fn spell(&self, name: Name, spellings: &[String]) -> String {
        if name.is_private() {
            spellings[name.serial() as usize - 1].clone()
        } else {
            self.solver.rules.system.spell(name)
        }
    }

    fn text(&mut self, agent: &Agent, spellings: &[String]) -> String {
        let slots: Vec<_> = agent.names.iter().map(|&name| self.spell(name, spellings)).collect();
        shorten(&self.solver.rules.system.calculus.text(agent.state, &slots), TERM_LIMIT)
            .into_owned()
    }

    /// The pair that a move leads to, its winning move, and the spellings of its variables.
    fn enter(
        &self,
        played: &Played,
        outer: &[String],
    ) -> Option<([Agent; 2], Played, Vec<String>)> {
        let Spot::Pair(index) = played.to else { return None };
        let (pair, state) = self.solver.pairs.get_index(index as usize)?;
        Some((
            pair.agents.clone(),
            state.lost_by.clone()?,
            played.names.iter().map(|&name| self.spell(name, outer)).collect(),
        ))
    }

    fn round(&mut self, played: &Played, outer: &[String]) -> Round {
        let mut round =
            Round { agents: Default::default(), substitution: Vec::new(), attack: None };
        let Some((agents, mut win, mut spellings)) = self.enter(played, outer) else {
            return round;
        };
        round.agents = agents.each_ref().map(|agent| self.text(agent, &spellings));
        self.rounds += 1;
        while let Some((_, next, inner)) = self.enter(&win, &spellings) {
            if let Move::Identify(replaced, kept) = win.by {
                let [replaced, kept] = [replaced, kept].map(|name| self.spell(name, &spellings));
                round
                    .substitution
                    .iter_mut()
                    .filter(|pair| pair[1] == replaced)
                    .for_each(|pair| pair[1] = kept.clone());
                round.substitution.push([replaced, kept]);
            }
            (win, spellings) = (next, inner);
        }
        if let (Spot::Turn(turn), true) = (win.to, self.rounds <= MAX_ROUNDS) {
            round.attack = deep(|| self.attack(turn, spellings));
        }
        round
    }

    fn attack(&mut self, turn: u32, mut spellings: Vec<String>) -> Option<Attack> {
        let position = self.solver.turns[turn as usize].position.clone();
        let Turn::Answer { mut action, received } = position.turn else { return None };
        let known = spellings.len();
        for _ in 0..action.binds {
            self.spelled += 1;
            spellings.push(self.solver.rules.system.spelling(self.spelled));
        }
        if let (Some(received), Kind::Input) = (received, &action.kind) {
            action.names[1..].copy_from_slice(&received);
        }
        let mut answers = Vec::new();
        self.answers(turn, &[], &spellings, &mut answers);
        let action = action
            .text(&|name| self.spell(name, &spellings), |name| name.serial() as usize > known);
        Some(Attack {
            side: position.side,
            action,
            target: self.text(&position.agents[position.side], &spellings),
            answers,
        })
    }

    fn answers(
        &mut self,
        turn: u32,
        received: &[[String; 2]],
        spellings: &[String],
        out: &mut Vec<Answer>,
    ) {
        let state = &self.solver.turns[turn as usize];
        let bound = if let Turn::Receive(bound) = &state.position.turn {
            bound.clone()
        } else {
            Default::default()
        };
        for played in state.beaten.clone() {
            let chosen = if let Move::Receive(names) = &played.by { &names[..] } else { &[] };
            let pairs = bound
                .iter()
                .zip(chosen)
                .filter(|(a, b)| a != b)
                .map(|(&a, &b)| [a, b].map(|name| self.spell(name, spellings)));
            let received: Vec<_> = received.iter().cloned().chain(pairs).collect();
            match played.to {
                Spot::Turn(next) => self.answers(next, &received, spellings, out),
                Spot::Pair(_) => {
                    let then = self.round(&played, spellings);
                    out.extend(
                        (!out.iter().any(|other| {
                            other.then.agents == then.agents && other.received == received
                        }))
                        .then_some(Answer { received, then }),
                    );
                }
            }
        }
    }
}
