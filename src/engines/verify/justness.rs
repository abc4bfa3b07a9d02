//! Whether a run can stay in a region for ever and ignore nothing.
//!
//! Each step that is possible in a marking is a *duty*. It is met when one of its tokens is taken,
//! or a test keeps it from firing. Equal tokens are taken oldest first, so it is enough that an
//! equal one is taken. A source is never used up, so it counts only in a step that has nothing else.
//!
//! If a duty of one marking cannot be met inside the region, then its tokens lie untouched on every
//! path from there. The region is strongly connected, so each of its states has such a duty, and no
//! run in it is just. Otherwise, a loop that meets all the duties of its first marking is just: a
//! step that stayed possible would be a duty each time round. So one marking decides, and the
//! state graph itself needs no marks on tokens. Only the search for one duty follows its tokens.

use super::position::{Player, Position, Turn};
use super::region::{Arc, Region, SpotId};
use crate::algo::label::{Structure, label};
use crate::base::collections::sorted_unique;
use crate::base::id::EventId;
use crate::base::limit::Limit;
use crate::base::name::{Name, connected};
use crate::semantics::describe::Describe;
use crate::semantics::moves::{each_move, port_of, swept};
use crate::semantics::net::{Move, Rule, RuleShape, Test, TokenIndex};
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::ops::ControlFlow;

/// Which runs count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {
    All,
    /// Those in which no step stays possible for ever while its tokens lie untouched.
    Just,
}

pub struct Duty<T> {
    /// In a plain net, its transition.
    transition: Option<Rule>,
    pub tokens: Vec<T>,
}

impl<T: Clone + Eq> Duty<T> {
    pub fn all_of<N: Describe<Token = T>>(net: &N, marking: &[&T]) -> Vec<Duty<T>> {
        let mut duties = Vec::new();
        let _: ControlFlow<()> = each_move(net, marking, |_| (), &mut |step| {
            duties.push(Duty::of(net, marking, &step));
            ControlFlow::Continue(())
        });
        duties
    }

    fn of<N: Describe<Token = T>>(net: &N, marking: &[&T], step: &Move<TokenIndex>) -> Duty<T> {
        let needed: u64 = net.needs(step.rule).map(|need| need.count).sum();
        let inputs = step.tokens().take(needed as usize);
        let mut tokens = Vec::from_iter(inputs.map(|index| marking[index.index()].clone()));
        for arc in net.test_arcs(step.rule).filter(|arc| matches!(arc.test, Test::AtLeast(_))) {
            let read = marking.iter().find(|token| port_of(net, token) == Some(arc.port));
            tokens.extend(read.copied().cloned());
        }

        tokens.dedup();
        if !tokens.iter().all(|token| net.is_source(token)) {
            tokens.retain(|token| !net.is_source(token));
        }
        Duty { transition: (N::RULES == RuleShape::Transitions).then_some(step.rule), tokens }
    }

    /// Whether a step of this rule meets it, which takes some tokens and leaves others.
    pub fn is_met<'a, N: Describe<Token = T>>(
        &self,
        net: &N,
        rule: Rule,
        mut taken: impl Iterator<Item = &'a T>,
        left: impl Iterator<Item = &'a T> + Clone,
    ) -> bool
    where
        T: 'a,
    {
        let is_blocked = |own| swept(net, own, left.map(|token| ((), token))).is_none();
        taken.any(|token| self.tokens.contains(token))
            || self.transition.is_some_and(|own| own == rule || is_blocked(own))
    }

    fn is_met_by<N: Describe<Token = T>>(
        &self,
        net: &N,
        from: &Position<T>,
        turn: &Turn<T>,
    ) -> bool {
        let taken = turn.chosen.tokens().map(|index| &from.tokens[index.index()]);
        self.is_met(net, turn.chosen.rule, taken, turn.position.tokens.iter())
    }
}

/// A move, and the arc that it counts as.
pub type Stride = (Move<TokenIndex>, Arc);

/// A turn that stays in a region, and the arcs that it may count as.
type InnerTurn<T> = (Turn<T>, Vec<Arc>);

/// A walk inside a region, from its entry.
pub struct Tour<'a, T> {
    pub region: &'a Region,
    pub spot: SpotId,
    pub position: Position<T>,
    pub steps: Vec<Stride>,
    /// Those of the first marking that are not yet met.
    duties: Vec<Duty<T>>,
}

/// How the search for a duty came to a position.
struct Visit {
    parent: Option<usize>,
    chosen: Move<TokenIndex>,
    arc: Arc,
}

impl<'a, T: Clone + Eq + std::hash::Hash> Tour<'a, T> {
    pub fn new<N: Describe<Token = T>>(net: &N, region: &'a Region, position: Position<T>) -> Self {
        let duties = Duty::all_of(net, &Vec::from_iter(&position.tokens));
        Tour { region, spot: Region::ENTRY, position, steps: Vec::new(), duties }
    }

    pub fn has_met_all(&self) -> bool {
        self.duties.is_empty()
    }

    /// The tokens that it takes of the first `count` at its start. The rest of those stay the first
    /// of its marking, and `count` becomes their number.
    pub fn taken_among<N: Describe<Token = T>>(
        &self,
        net: &N,
        start: &Position<T>,
        count: &mut usize,
    ) -> Vec<T> {
        let mut left = Vec::from_iter(&start.tokens[..*count]);
        let mut taken = Vec::new();
        for (chosen, _) in &self.steps {
            for index in sorted_unique(chosen.tokens().collect()).into_iter().rev() {
                if left.get(index.index()).is_some_and(|token| !net.is_source(token)) {
                    taken.push(left.remove(index.index()).clone());
                }
            }
        }
        *count = left.len();
        taken
    }

    pub fn take<N: Describe<Token = T>>(&mut self, net: &N, turn: Turn<T>, arc: Arc) {
        self.duties.retain(|duty| !duty.is_met_by(net, &self.position, &turn));
        self.steps.push((turn.chosen, arc));
        self.position = turn.position;
        self.spot = arc.to;
    }

    /// Goes on until every duty is met, and tells whether that could be done. The search for one
    /// may visit `most` positions.
    pub fn meet_duties<N: States<Token = T>>(
        &mut self,
        player: &mut Player<N, impl Space<T>>,
        most: usize,
    ) -> Result<bool, Limit> {
        while let Some(duty) = self.duties.first() {
            let Some(way) = self.way_to_meet(player, duty, most)? else { return Ok(false) };
            for (chosen, arc) in way {
                let turn = player.play(&self.position, chosen, arc.label)?;
                self.take(player.net, turn, arc);
            }
        }
        Ok(true)
    }

    fn way_to_meet<N: States<Token = T>>(
        &self,
        player: &mut Player<N, impl Space<T>>,
        duty: &Duty<T>,
        most: usize,
    ) -> Result<Option<Vec<Stride>>, Limit> {
        let net = player.net;
        let mut visits = Vec::<Visit>::new();
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from([(None, self.spot, self.position.clone())]);
        while let Some((parent, spot, position)) = queue.pop_front() {
            if visits.len() > most {
                return Err(Limit::States(most as u64));
            }
            for (turn, arcs) in self.turns_inside(player, spot, &position)? {
                if duty.is_met_by(net, &position, &turn) {
                    let back = std::iter::successors(parent, |&at: &usize| visits[at].parent);
                    let mut way = vec![(turn.chosen, arcs[0])];
                    way.extend(back.map(|at| (visits[at].chosen.clone(), visits[at].arc)));
                    way.reverse();
                    return Ok(Some(way));
                }

                let role = role_of(player, &duty.tokens, &turn.position.tokens);
                for arc in arcs {
                    if seen.insert((arc.to, role.clone())) {
                        queue.push_back((Some(visits.len()), arc.to, turn.position.clone()));
                        visits.push(Visit { parent, chosen: turn.chosen.clone(), arc });
                    }
                }
            }
        }
        Ok(None)
    }

    fn turns_inside<N: States<Token = T>>(
        &self,
        player: &mut Player<N, impl Space<T>>,
        spot: SpotId,
        position: &Position<T>,
    ) -> Result<Vec<InnerTurn<T>>, Limit> {
        let spots = &self.region.spots;
        let own = &spots[spot].arcs;
        let mut turns = Vec::new();
        let has_arc = |label| own.iter().any(|arc| arc.label == label);
        player.each_turn::<()>(position, has_arc, |turn, state| {
            let fits = |arc: &&Arc| arc.label == turn.label && *spots[arc.to].state == *state;
            let arcs = Vec::from_iter(own.iter().filter(fits).copied());
            if !arcs.is_empty() {
                turns.push((turn, arcs));
            }
            ControlFlow::Continue(())
        })?;
        Ok(turns)
    }
}

/// Which tokens of a marking `followed` are, up to a renaming. It is empty if they have no private
/// names, since they are then the same in every marking.
fn role_of<N: States>(
    player: &mut Player<N, impl Space<N::Token>>,
    followed: &[N::Token],
    marking: &[N::Token],
) -> Vec<u64> {
    let net = player.net;
    let private_names = |token: &&N::Token, each: &mut dyn FnMut(Name)| {
        net.names(token, &mut |name| {
            if name.is_private() {
                each(name);
            }
        });
    };
    let mut has_names = false;
    for token in followed {
        private_names(&token, &mut |_| has_names = true);
    }
    if !has_names {
        return Vec::new();
    }

    // The tokens around them, as a run in which each is taken by an event of its own.
    let mut groups = connected(Vec::from_iter(marking), private_names);
    groups.retain(|group| group.parts.iter().any(|&token| followed.contains(token)));
    let mut record = Record::new(groups.into_iter().flat_map(|group| group.parts).cloned());
    let mut structure = Structure::default();
    for (event, token) in followed.iter().enumerate() {
        structure.add_vertex(event as u64);
        if let Some(condition) = record.conditions.iter_mut().find(|other| other.token == *token) {
            condition.consumer = Some(EventId::new(event));
        }
    }
    player.space.outline(&record, &mut structure);
    structure.certificate(&label(&structure).labels)
}

/// Whether some run that stays in the region is just.
pub fn has_just_run<N: States>(
    player: &mut Player<N, impl Space<N::Token>>,
    region: &Region,
    most: usize,
) -> Result<bool, Limit> {
    let sample = player.space.decode(&region.spots[Region::ENTRY].state)?;
    let position = Position { tokens: sample.tokens, fresh: sample.fresh };
    Tour::new(player.net, region, position).meet_duties(player, most)
}
