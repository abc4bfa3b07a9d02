//! The moves of the bisimulation game, for each relation.

use super::{Move, Pair, Position, Relation, Turn};
use crate::base::limit::Limit;
use crate::base::name::Name;
use crate::semantics::lts::{
    Action, Agent, Kind, Names, System, instantiations, replacing, variable, variables,
};

pub type Moves = Vec<(Move, Position)>;

pub struct Rules<'s, 'a> {
    pub system: &'s mut System<'a>,
    pub weak: bool,
}

fn with<T: Clone>(both: &[T; 2], side: usize, new: T) -> [T; 2] {
    if side == 0 { [new, both[1].clone()] } else { [both[0].clone(), new] }
}

impl Pair {
    /// The pair with its variables numbered, and what they were called.
    pub(super) fn new(position: &Position, relation: Relation) -> (Pair, Names) {
        let mut names = position.agents[0].names.clone();
        names.extend(
            position.agents[1]
                .names
                .iter()
                .copied()
                .filter(|name| !position.agents[0].names.contains(name)),
        );
        let number =
            |name: Name| Some(variable(names.iter().position(|&other| other == name)? + 1));
        let agents = position
            .agents
            .each_ref()
            .map(|agent| agent.renamed(|name| number(name).unwrap_or(name)));
        (Pair { agents, distinction: position.distinction.renamed(number), relation }, names)
    }

    /// The number of its last variable.
    pub(super) fn last(&self) -> usize {
        self.agents
            .iter()
            .flat_map(|agent| &agent.names)
            .map(|name| name.serial() as usize)
            .max()
            .unwrap_or(0)
    }
}

impl Rules<'_, '_> {
    /// All that the attacker can do to start a round.
    pub fn attacks(&mut self, pair: &Pair) -> Result<Moves, Limit> {
        let mut moves = Vec::new();
        if pair.relation == Relation::Full {
            moves.push((
                Move::Start,
                Position {
                    side: 0,
                    agents: pair.agents.clone(),
                    distinction: Default::default(),
                    turn: Turn::Next(Relation::Late),
                },
            ));
        } else {
            (0..2).try_for_each(|side| self.transitions(pair, side, &mut moves))?;
        }
        if matches!(pair.relation, Relation::Open | Relation::Full) && pair.last() > 0 {
            self.identifications(pair, &mut moves);
        }
        Ok(moves)
    }

    fn transitions(&mut self, pair: &Pair, side: usize, moves: &mut Moves) -> Result<(), Limit> {
        let (agent, last) = (&pair.agents[side], pair.last());
        for step in self.system.steps(agent)?.iter() {
            let (action, target) =
                (step.action.renamed(agent.outer(last)), step.target.renamed(agent.outer(last)));
            let bound: Names = variables(last + 1..=last + action.binds).collect();
            let extrudes = pair.relation == Relation::Open
                && action.kind != Kind::Input
                && !bound.is_empty()
                && self.system.calculus.has_distinctions();
            let distinction = if extrudes {
                pair.distinction.with_new(&bound, &Vec::from_iter(variables(1..=last)))
            } else {
                pair.distinction.clone()
            };
            let mut attack = |target: Agent, received: Option<Names>| {
                let turn = Turn::Answer { action: action.clone(), received };
                moves.push((
                    Move::Attack,
                    Position {
                        side,
                        agents: with(&pair.agents, side, target),
                        distinction: distinction.clone(),
                        turn,
                    },
                ));
            };
            if pair.relation != Relation::Early || action.kind != Kind::Input || bound.is_empty() {
                attack(target, None);
                continue;
            }
            // A name that neither the attacker nor any answer keeps can make no difference.
            let answers = self.answers(&pair.agents[1 - side], &action, last)?;
            let is_kept = |name: Name| {
                answers.as_ref().is_none_or(|answers| {
                    answers.iter().chain([&target]).any(|agent| agent.names.contains(&name))
                })
            };
            for received in
                instantiations(&bound, &self.system.free_names(&pair.agents.each_ref()), is_kept)?
            {
                attack(
                    self.system.substitute(&target, replacing(&bound, &received)),
                    Some(received),
                );
            }
        }
        Ok(())
    }

    /// Any substitution is a series of identifications. In the open game one that enables nothing now can wait, since
    /// the attacker may still make it later.
    fn identifications(&mut self, pair: &Pair, moves: &mut Moves) {
        let mut sensitive = |agent: &Agent| {
            let pairs = self.system.calculus.sensitive(agent.state, agent.names.len())?;
            Some(pairs.into_iter().map(|names| names.map(agent.outer(0))).collect::<Vec<_>>())
        };
        let some = (pair.relation == Relation::Open)
            .then(|| Some([sensitive(&pair.agents[0])?, sensitive(&pair.agents[1])?].concat()))
            .flatten();
        let mut candidates = some.unwrap_or_else(|| {
            let names = self.system.free_names(&pair.agents.each_ref());
            variables(1..=pair.last())
                .flat_map(|name| names.iter().map(move |&other| [name, other]))
                .collect()
        });
        candidates.iter_mut().for_each(|names| names.sort_unstable());
        candidates.sort_unstable();
        candidates.dedup();
        for [kept, replaced] in
            candidates.into_iter().filter(|&[a, b]| a != b && !pair.distinction.forbids(a, b))
        {
            let rename = |name: Name| if name == replaced { kept } else { name };
            let (agents, distinction) = (
                pair.agents.each_ref().map(|agent| self.system.substitute(agent, rename)),
                pair.distinction.renamed(|name| Some(rename(name))),
            );
            moves.push((
                Move::Identify(replaced, kept),
                Position { side: 0, agents, distinction, turn: Turn::Next(pair.relation) },
            ));
        }
    }

    /// Where the agent can be after silent steps, if the game allows them. `None` if there are too many for now.
    fn reached(&mut self, agent: &Agent) -> Result<Option<Vec<Agent>>, Limit> {
        if !self.weak {
            return Ok(Some(vec![agent.clone()]));
        }
        Ok(self
            .system
            .closure(agent)?
            .map(|closure| closure.iter().map(|inner| inner.renamed(agent.outer(0))).collect()))
    }

    /// Where the agent can be right after the action.
    fn answers(
        &mut self,
        agent: &Agent,
        action: &Action,
        last: usize,
    ) -> Result<Option<Vec<Agent>>, Limit> {
        if self.weak && action.kind == Kind::Silent {
            return Ok(Some(vec![agent.clone()]));
        }
        let (Some(starts), mut answers) =
            (self.reached(agent)?, crate::base::name::Numbered::default())
        else {
            return Ok(None);
        };
        for start in starts {
            let (steps, outer) = (self.system.steps(&start)?, start.outer(last));
            let is_same = |other: &Action| {
                other.kind == action.kind
                    && other.names.iter().map(|&name| outer(name)).eq(action.names.iter().copied())
            };
            answers.extend(
                steps
                    .iter()
                    .filter(|step| is_same(&step.action))
                    .map(|step| step.target.renamed(outer)),
            );
        }
        Ok(Some(answers.into_iter().collect()))
    }

    /// The moves from a position inside a round of `pair`. `None` if the silent steps are too many for now.
    pub fn moves(&mut self, pair: &Pair, position: &Position) -> Result<Option<Moves>, Limit> {
        let (defender, last) = (1 - position.side, pair.last());
        let after = if self.weak { Turn::CatchUp } else { Turn::Next(pair.relation) };
        let to = |agents: [Agent; 2], turn: Turn| Position {
            side: position.side,
            agents,
            distinction: position.distinction.clone(),
            turn,
        };
        let mut moves: Moves = match &position.turn {
            Turn::Answer { action, received } => {
                let Some(answers) = self.answers(&position.agents[defender], action, last)? else {
                    return Ok(None);
                };
                let bound: Names = variables(last + 1..=last + action.binds).collect();
                let is_late_input = pair.relation == Relation::Late
                    && action.kind == Kind::Input
                    && !bound.is_empty();
                let answer = |target: Agent| {
                    let target = received.as_ref().map_or(target.clone(), |received| {
                        self.system.substitute(&target, replacing(&bound, received))
                    });
                    (
                        Move::Answer,
                        to(
                            with(&position.agents, defender, target),
                            if is_late_input {
                                Turn::Receive(bound.clone())
                            } else {
                                after.clone()
                            },
                        ),
                    )
                };
                answers.into_iter().map(answer).collect()
            }
            Turn::Receive(bound) => {
                let is_kept =
                    |name: Name| position.agents.iter().any(|agent| agent.names.contains(&name));
                let choices = instantiations(
                    bound,
                    &self.system.free_names(&position.agents.each_ref()),
                    is_kept,
                )?;
                let receive = |received: Names| {
                    let agents = position
                        .agents
                        .each_ref()
                        .map(|agent| self.system.substitute(agent, replacing(bound, &received)));
                    (Move::Receive(received), to(agents, after.clone()))
                };
                return Ok(Some(choices.into_iter().map(receive).collect()));
            }
            Turn::CatchUp => {
                let Some(reached) = self.reached(&position.agents[defender])? else {
                    return Ok(None);
                };
                reached
                    .into_iter()
                    .map(|agent| {
                        (
                            Move::CatchUp,
                            to(with(&position.agents, defender, agent), Turn::Next(pair.relation)),
                        )
                    })
                    .collect()
            }
            Turn::Next(_) => Vec::new(),
        };
        // An answer that makes the two sides the same needs no more play.
        if let Some(at) = moves.iter().position(|(_, next)| next.agents[0] == next.agents[1]) {
            moves = vec![moves.swap_remove(at)];
        }
        Ok(Some(moves))
    }
}
