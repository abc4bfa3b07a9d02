//! Solves the game. The attacker wins a position of its own by one move, and one of the defender's by beating them all.

use super::rules::{Moves, Rules};
use super::{Distinction, Move, Pair, Position, Relation, Turn};
use crate::base::limit::Limit;
use crate::base::name::OrderedMap;
use crate::semantics::lts::{Agent, Names, System};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// A position with moves: a pair, or a turn inside one of its rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spot {
    Pair(u32),
    Turn(u32),
}

/// A move that has been played, and where it led.
#[derive(Clone, Debug)]
pub(super) struct Played {
    pub by: Move,
    pub to: Spot,
    /// If it led to a pair: what that pair's variables are called before it.
    pub names: Names,
}

#[derive(Default)]
pub(super) struct PairState {
    /// The moves that lead here, each with its source.
    waiting: SmallVec<[(Spot, Played); 1]>,
    is_queued: bool,
    is_expanded: bool,
    /// The attacker's winning move.
    pub lost_by: Option<Played>,
}

pub(super) struct TurnState {
    pub position: Position,
    pair: u32,
    parent: Spot,
    by: Move,
    /// The defender's answers that are yet to be tried, the next one last.
    untried: Moves,
    is_lost: bool,
    /// The moves from here that the attacker has won.
    pub beaten: Vec<Played>,
}

pub struct Solver<'s, 'a> {
    pub(super) rules: Rules<'s, 'a>,
    pub(super) pairs: OrderedMap<Pair, PairState>,
    pub(super) turns: Vec<TurnState>,
    queue: VecDeque<u32>,
    /// Moves whose targets are lost, with their sources, which have yet to hear of it.
    news: Vec<(Spot, Played)>,
    /// Turns that were put off because the defender had too many silent steps.
    put_off: Vec<u32>,
    expanded: usize,
}

/// A question that is being worked on.
pub struct Question {
    root: Played,
    /// When the turns that were put off get their next chance, in pairs expanded.
    widen_at: usize,
}

/// A question that has been answered.
pub struct Verdict {
    pub holds: bool,
    pub(super) root: Played,
}

impl<'s, 'a> Solver<'s, 'a> {
    pub fn new(system: &'s mut System<'a>, weak: bool) -> Self {
        let (pairs, turns, queue, news, put_off) = Default::default();
        Solver { rules: Rules { system, weak }, pairs, turns, queue, news, put_off, expanded: 0 }
    }

    pub fn pairs_seen(&self) -> usize {
        self.pairs.len()
    }

    pub fn states_seen(&self) -> usize {
        self.rules.system.states_seen()
    }

    pub fn decide(
        &mut self,
        agents: [Agent; 2],
        relation: Relation,
        distinction: Distinction,
    ) -> Result<Verdict, Limit> {
        let mut question = self.ask(agents, relation, distinction)?;
        loop {
            if let Some(verdict) = self.work_on(&mut question, usize::MAX)? {
                return Ok(verdict);
            }
        }
    }

    /// Plays the attacker's first moves.
    pub fn ask(
        &mut self,
        agents: [Agent; 2],
        relation: Relation,
        distinction: Distinction,
    ) -> Result<Question, Limit> {
        let (pair, names) =
            Pair::new(&Position { side: 0, agents, distinction, turn: Turn::CatchUp }, relation);
        let root = self.intern(pair)?;
        self.expand(root)?;
        let root = Played { by: Move::Start, to: Spot::Pair(root), names };
        Ok(Question { root, widen_at: self.expanded + 1024 })
    }

    /// Plays on until the question is answered, or about `pairs` more pairs have been met.
    pub fn work_on(
        &mut self,
        question: &mut Question,
        pairs: usize,
    ) -> Result<Option<Verdict>, Limit> {
        let pause_at = self.pairs.len().saturating_add(pairs);
        loop {
            while let Some((source, played)) = self.news.pop() {
                self.hear(source, played)?;
            }
            let is_lost = self.is_lost(question.root.to);
            self.put_off.retain(|&turn| !self.turns[turn as usize].is_lost);
            if is_lost || self.queue.is_empty() && self.put_off.is_empty() {
                return Ok(Some(Verdict { holds: !is_lost, root: question.root.clone() }));
            }
            if self.pairs.len() >= pause_at {
                return Ok(None);
            }

            self.rules.system.budget.progress(self.expanded, self.pairs.len())?;
            // Put-off turns get their chance now and then, so that an endless queue cannot starve them.
            if !self.put_off.is_empty()
                && (self.queue.is_empty() || self.expanded >= question.widen_at)
            {
                question.widen_at = 4 * self.expanded + 1024;
                self.resume()?;
            } else if let Some(pair) = self.queue.pop_front() {
                self.pairs[pair as usize].is_queued = false;
                if self.pairs[pair as usize]
                    .waiting
                    .iter()
                    .any(|(source, _)| self.is_needed(*source))
                {
                    self.expand(pair)?;
                }
            }
        }
    }

    fn resume(&mut self) -> Result<(), Limit> {
        let mut turns = std::mem::take(&mut self.put_off);
        turns.retain(|&turn| self.is_needed(Spot::Turn(turn)));
        match if turns.is_empty() { Ok(()) } else { self.rules.system.widen_closures() } {
            Ok(()) => turns.into_iter().try_for_each(|turn| self.open(turn)),
            Err(limit) if self.queue.is_empty() => Err(limit),
            Err(_) => {
                self.put_off = turns;
                Ok(())
            }
        }
    }

    fn intern(&mut self, pair: Pair) -> Result<u32, Limit> {
        let entry = self.pairs.entry(pair);
        let index = entry.index();
        entry.or_default();
        if index as u64 >= self.rules.system.max_states {
            Err(Limit::States(self.rules.system.max_states))
        } else {
            Ok(index as u32)
        }
    }

    fn is_lost(&self, spot: Spot) -> bool {
        match spot {
            Spot::Pair(pair) => self.pairs[pair as usize].lost_by.is_some(),
            Spot::Turn(turn) => self.turns[turn as usize].is_lost,
        }
    }

    /// Whether the round that a spot belongs to still hangs on it.
    fn is_needed(&self, spot: Spot) -> bool {
        !self.is_lost(spot)
            && if let Spot::Turn(turn) = spot {
                self.is_needed(self.turns[turn as usize].parent)
            } else {
                true
            }
    }

    fn expand(&mut self, index: u32) -> Result<(), Limit> {
        let Some((pair, state)) = self.pairs.get_index_mut(index as usize) else { return Ok(()) };
        if std::mem::replace(&mut state.is_expanded, true) || pair.agents[0] == pair.agents[1] {
            return Ok(());
        }
        self.expanded += 1;
        let moves = self.rules.attacks(pair)?;
        self.play_all(Spot::Pair(index), index, moves)
    }

    /// Plays the attacker's moves, until one is seen to win.
    fn play_all(&mut self, source: Spot, pair: u32, moves: Moves) -> Result<(), Limit> {
        for (by, position) in moves {
            let known = self.news.len();
            self.play(source, pair, by, position)?;
            while let Some((to, played)) =
                (self.news.len() > known).then(|| self.news.pop()).flatten()
            {
                crate::base::deep(|| self.hear(to, played))?;
            }
            if !self.is_needed(source) {
                break;
            }
        }
        Ok(())
    }

    fn play(&mut self, source: Spot, pair: u32, by: Move, position: Position) -> Result<(), Limit> {
        let Turn::Next(relation) = position.turn else {
            self.turns.push(TurnState {
                position,
                pair,
                parent: source,
                by,
                untried: Vec::new(),
                is_lost: false,
                beaten: Vec::new(),
            });
            return self.open(self.turns.len() as u32 - 1);
        };
        let (next, names) = Pair::new(&position, relation);
        let index = self.intern(next)?;
        let (state, played) =
            (&mut self.pairs[index as usize], Played { by, to: Spot::Pair(index), names });
        if state.lost_by.is_some() {
            self.news.push((source, played));
            return Ok(());
        }
        state.waiting.push((source, played));
        if !state.is_expanded && !std::mem::replace(&mut state.is_queued, true) {
            self.queue.push_back(index);
        }
        Ok(())
    }

    fn open(&mut self, index: u32) -> Result<(), Limit> {
        let turn = &mut self.turns[index as usize];
        let Some((pair, _)) = self.pairs.get_index(turn.pair as usize) else { return Ok(()) };
        match self.rules.moves(pair, &turn.position)? {
            None => self.put_off.push(index),
            Some(moves) if matches!(turn.position.turn, Turn::Receive(_)) => {
                return self.play_all(Spot::Turn(index), self.turns[index as usize].pair, moves);
            }
            Some(moves) => {
                turn.untried = moves;
                turn.untried.reverse();
                return self.try_next(index);
            }
        }
        Ok(())
    }

    fn try_next(&mut self, index: u32) -> Result<(), Limit> {
        let turn = &mut self.turns[index as usize];
        let Some((by, position)) = turn.untried.pop() else {
            self.lose(index);
            return Ok(());
        };
        if turn.untried.is_empty() {
            turn.untried = Vec::new();
        }
        self.play(Spot::Turn(index), self.turns[index as usize].pair, by, position)
    }

    fn lose(&mut self, index: u32) {
        let turn = &mut self.turns[index as usize];
        turn.is_lost = true;
        self.news.push((
            turn.parent,
            Played { by: turn.by.clone(), to: Spot::Turn(index), names: Names::new() },
        ));
    }

    /// Tells a spot that the target of one of its moves is lost.
    fn hear(&mut self, source: Spot, played: Played) -> Result<(), Limit> {
        match source {
            _ if !self.is_needed(source) => {}
            Spot::Pair(pair) => {
                let state = &mut self.pairs[pair as usize];
                state.lost_by = Some(played);
                self.news.extend(std::mem::take(&mut state.waiting));
            }
            Spot::Turn(index) => {
                let turn = &mut self.turns[index as usize];
                turn.beaten.push(played);
                if matches!(turn.position.turn, Turn::Receive(_)) {
                    self.lose(index)
                } else {
                    self.try_next(index)?
                }
            }
        }
        Ok(())
    }
}
