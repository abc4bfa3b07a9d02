//! A run as it is recorded: an occurrence net whose conditions hold tokens.

use super::{Firing, Label, MAX_TOKENS, Move, Net};
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use smallvec::SmallVec;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Condition<T> {
    pub token: T,
    pub producer: Option<u32>,
    pub consumer: Option<u32>,
    /// The source that lent this token. The producer is then that of the source.
    pub source: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Event {
    pub label: Label,
    /// The move, with conditions for tokens.
    pub cause: Move,
    /// The first of the conditions that came to light with this event.
    pub first: u32,
}

/// Events in firing order. Conditions are in the order they came to light.
#[derive(Clone, Debug)]
pub struct Record<T> {
    pub events: Vec<Event>,
    pub conditions: Vec<Condition<T>>,
}

impl<T: Clone> Record<T> {
    pub fn new(initial: impl IntoIterator<Item = T>) -> Record<T> {
        let start = |token| Condition { token, producer: None, consumer: None, source: None };
        Record { events: Vec::new(), conditions: initial.into_iter().map(start).collect() }
    }

    /// The empty run of a net.
    pub fn start<N: Net<Token = T>>(net: &N, fresh: &mut Fresh) -> Result<Record<T>, Limit> {
        net.initial(fresh).map(Record::new).ok_or(Limit::Tokens(MAX_TOKENS as u64))
    }

    /// Adds an event, and returns the conditions that it adds to the cut, in the order of [`Firing::added`].
    pub fn append<N: Net<Token = T>>(
        &mut self,
        net: &N,
        cause: Move,
        firing: &Firing<T>,
    ) -> Range<u32> {
        let (event, first) = (Some(self.events.len() as u32), self.conditions.len() as u32);
        for input in &cause.inputs {
            let condition = &mut self.conditions[input.token as usize];
            if !net.is_source(&condition.token) {
                condition.consumer = event;
            }
        }
        for (lent, consumer) in [(&firing.drawn, event), (&firing.spare, None)] {
            for (input, token) in lent {
                let source = cause.inputs[*input as usize].token;
                let producer = self.conditions[source as usize].producer;
                self.conditions.push(Condition {
                    token: token.clone(),
                    producer,
                    consumer,
                    source: Some(source),
                });
            }
        }
        let made = |token: &T| Condition {
            token: token.clone(),
            producer: event,
            consumer: None,
            source: None,
        };
        self.conditions.extend(firing.made.iter().map(made));
        self.events.push(Event { label: firing.label.clone(), cause, first });
        first + firing.drawn.len() as u32..self.conditions.len() as u32
    }

    /// Fires a move whose tokens are conditions of the cut, and returns the conditions that it adds to the cut.
    pub fn fire<N: Net<Token = T>>(
        &mut self,
        net: &N,
        cause: Move,
        fresh: &mut Fresh,
    ) -> Result<Range<u32>, Limit> {
        let firing =
            super::moves::fire(net, &cause, |id| &self.conditions[id as usize].token, fresh)?;
        Ok(self.append(net, cause, &firing))
    }

    /// Takes back the last event.
    pub fn undo(&mut self) {
        if let Some(event) = self.events.pop() {
            self.conditions.truncate(event.first as usize);
            event
                .cause
                .inputs
                .iter()
                .for_each(|input| self.conditions[input.token as usize].consumer = None);
        }
    }

    /// The run of the events that `keeps` accepts, which must hold their own causes and no conflict.
    pub fn restricted<N: Net<Token = T>>(&self, net: &N, keeps: impl Fn(u32) -> bool) -> Record<T> {
        let batch = |id: usize| {
            self.events[id].first as usize
                ..self.events.get(id + 1).map_or(self.conditions.len(), |next| next.first as usize)
        };
        // A copy stays open, even without the event that opened it, if a later one takes from it.
        let mut is_needed = vec![false; self.conditions.len()];
        is_needed
            [..self.events.first().map_or(self.conditions.len(), |first| first.first as usize)]
            .fill(true);
        for (id, event) in self.events.iter().enumerate().rev() {
            let is_kept = keeps(id as u32);
            let used: SmallVec<[_; 2]> = batch(id)
                .filter(|&at| is_needed[at])
                .filter_map(|at| self.conditions[at].source)
                .collect();
            for at in batch(id) {
                is_needed[at] = is_kept
                    || self.conditions[at].source.is_some_and(|source| used.contains(&source));
            }
            event
                .cause
                .inputs
                .iter()
                .filter(|input| is_kept || used.contains(&input.token))
                .for_each(|input| is_needed[input.token as usize] = true);
        }
        let numbers = |kept: &mut dyn Iterator<Item = bool>| {
            kept.scan(0, |next, kept| Some(std::mem::replace(next, *next + u32::from(kept))))
                .collect::<Vec<u32>>()
        };
        let condition = numbers(&mut is_needed.iter().copied().chain([false]));
        let event = numbers(&mut (0..self.events.len() as u32).map(&keeps));
        let mut run = Record::new([]);
        for (old, _) in self.conditions.iter().zip(&is_needed).filter(|(_, is_needed)| **is_needed)
        {
            let (producer, consumer) = (
                old.producer.map(|id| event[id as usize]),
                old.consumer.filter(|&id| keeps(id)).map(|id| event[id as usize]),
            );
            run.conditions.push(Condition {
                token: old.token.clone(),
                producer,
                consumer,
                source: old.source.map(|id| condition[id as usize]),
            });
        }
        for (_, old) in (0..).zip(&self.events).filter(|&(id, _)| keeps(id)) {
            let mut cause = old.cause.clone();
            for input in &mut cause.inputs {
                input.token = condition[input.token as usize];
                let taken = &mut run.conditions[input.token as usize];
                taken.consumer = (!net.is_source(&taken.token)).then_some(run.events.len() as u32);
            }
            run.events.push(Event {
                label: old.label.clone(),
                cause,
                first: condition[old.first as usize],
            });
        }
        run
    }

    /// The conditions that no event has consumed.
    pub fn cut(&self) -> impl Iterator<Item = (u32, &Condition<T>)> {
        (0..).zip(&self.conditions).filter(|(_, condition)| condition.consumer.is_none())
    }

    pub fn marking(&self) -> Vec<&T> {
        self.cut().map(|(_, condition)| &condition.token).collect()
    }

    /// For each event, the producers of the conditions that it consumed, in ascending order.
    pub fn causes(&self) -> Vec<SmallVec<[u32; 2]>> {
        let causes = |event: &Event| {
            let producer = |input: &super::Input| self.conditions[input.token as usize].producer;
            let mut causes: SmallVec<[u32; 2]> =
                event.cause.inputs.iter().filter_map(producer).collect();
            causes.sort_unstable();
            causes.dedup();
            causes
        };
        self.events.iter().map(causes).collect()
    }
}

impl<T: Clone + Eq + std::hash::Hash> Record<T> {
    /// The moves enabled at the cut, with conditions for tokens. Equal tokens with one producer count as one choice.
    /// Stops when `each` returns false.
    pub fn moves<N: Net<Token = T>>(&self, net: &N, mut each: impl FnMut(Move) -> bool) {
        let (ids, cut): (Vec<u32>, Vec<_>) = self.cut().unzip();
        let tokens: Vec<_> = cut.iter().map(|condition| &condition.token).collect();
        super::moves::each_move(net, &tokens, |index| cut[index].producer, &mut |mut found| {
            found.inputs.iter_mut().for_each(|input| input.token = ids[input.token as usize]);
            each(found)
        });
    }

    /// The move with all that it reads, if the cut admits it.
    pub fn admitted<N: Net<Token = T>>(&self, net: &N, mut chosen: Move) -> Option<Move> {
        if N::IS_CONTEXTUAL {
            let ids: Vec<u32> = self.cut().map(|(id, _)| id).collect();
            chosen
                .inputs
                .iter_mut()
                .for_each(|input| input.token = ids.partition_point(|&id| id < input.token) as u32);
            net.admitter(&self.marking())(&mut chosen).then_some(())?;
            chosen.inputs.iter_mut().for_each(|input| input.token = ids[input.token as usize]);
        }
        Some(chosen)
    }

    pub fn is_dead<N: Net<Token = T>>(&self, net: &N) -> bool {
        let mut dead = true;
        self.moves(net, |_| std::mem::take(&mut dead) && dead);
        dead
    }
}
