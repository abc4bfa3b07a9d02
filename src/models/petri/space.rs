//! Markings as bit planes: first bit 0 of every place, then bit 1, as far as the largest count needs. A safe net takes
//! a bit for each place, no bound has to be known beforehand, and a firing is a few operations on bytes.

use super::net::{gather, spread};
use super::stubborn::{Goal, Stubborn};
use super::{Arcs, MAX_COUNT, Node, PtNet, Transition};
use crate::algo::label::{Structure, Word};
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Symbol};
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States, Successors, event_word};
use crate::semantics::{MAX_TOKENS, Observed};
use smallvec::SmallVec;

/// The layout of markings: `width` bytes for each plane, and no empty plane at the end.
#[derive(Clone, Copy)]
struct Planes {
    width: usize,
}

impl Planes {
    #[inline]
    fn get(self, state: &[u8], place: u32) -> u64 {
        let (mut count, mut at, mut plane) = (0, place as usize / 8, 0);
        while let Some(byte) = state.get(at) {
            count |= u64::from(byte >> (place % 8) & 1) << plane;
            (at, plane) = (at + self.width, plane + 1);
        }
        count
    }

    /// Sets a count in the marking that runs from `start` to the end of `out`.
    fn set(self, out: &mut Vec<u8>, start: usize, place: u32, mut count: u64) {
        let (mut at, bit) = (start + place as usize / 8, 1 << (place % 8));
        while count > 0 || at < out.len() {
            if at >= out.len() {
                out.resize(out.len() + self.width, 0);
            }
            out[at] = if count & 1 == 1 { out[at] | bit } else { out[at] & !bit };
            (at, count) = (at + self.width, count >> 1);
        }
    }

    fn write(self, marking: &[(u32, u64)], out: &mut Vec<u8>) {
        let start = out.len();
        marking.iter().for_each(|&(place, count)| self.set(out, start, place, count));
    }

    fn read(self, state: &[u8]) -> Arcs {
        (0..8 * self.width as u32)
            .map(|place| (place, self.get(state, place)))
            .filter(|&(_, count)| count > 0)
            .collect()
    }

    #[inline]
    fn trim(self, out: &mut Vec<u8>, start: usize) {
        while out.len() > start && out[out.len() - self.width..].iter().all(|&byte| byte == 0) {
            out.truncate(out.len() - self.width);
        }
    }
}

/// A transition, compiled for bit planes.
struct Step {
    label: Observed,
    /// Bytes of a plane, and the places in them that must be marked.
    marked: SmallVec<[(u32, u8); 4]>,
    /// Arcs in of a weight above 1.
    heavy: Box<[(u32, u64)]>,
    /// Bytes of a plane, with the places in them that lose one token and those that gain one.
    units: SmallVec<[(u32, u8, u8); 4]>,
    /// Places whose count changes by more, with the tokens taken and given.
    others: Box<[(u32, u64, u64)]>,
}

impl Step {
    fn new(transition: &Transition) -> Step {
        let touched = transition.touched();
        let masks = |wanted: fn(u64, u64) -> bool, byte: &[(u32, u64, u64)]| {
            byte.iter()
                .filter(|&&(_, taken, given)| wanted(taken, given))
                .fold(0u8, |mask, (place, ..)| mask | 1 << (place % 8))
        };
        let bytes = || touched.chunk_by(|a, b| a.0 / 8 == b.0 / 8);
        let units = bytes().map(|byte| {
            (
                byte[0].0 / 8,
                masks(|taken, given| taken == given + 1, byte),
                masks(|taken, given| given == taken + 1, byte),
            )
        });
        Step {
            label: Observed::of(transition.id),
            marked: bytes()
                .map(|byte| (byte[0].0 / 8, masks(|taken, _| taken > 0, byte)))
                .filter(|&(_, mask)| mask != 0)
                .collect(),
            heavy: transition.pre.iter().copied().filter(|&(_, weight)| weight > 1).collect(),
            units: units.filter(|&(_, less, more)| less | more != 0).collect(),
            others: touched
                .iter()
                .copied()
                .filter(|&(_, taken, given)| taken.abs_diff(given) > 1)
                .collect(),
        }
    }

    #[inline]
    fn is_enabled(&self, planes: Planes, state: &[u8], marked: &[u8]) -> bool {
        self.marked.iter().all(|&(byte, mask)| marked[byte as usize] & mask == mask)
            && self.heavy.iter().all(|&(place, weight)| planes.get(state, place) >= weight)
    }

    #[inline]
    fn fire(&self, planes: Planes, state: &[u8], out: &mut Successors) -> Result<(), Limit> {
        let (start, bytes) = (out.bytes.len(), &mut out.bytes);
        bytes.extend_from_slice(state);
        for &(byte, mut borrow, mut carry) in &self.units {
            let mut at = start + byte as usize;
            while borrow | carry != 0 {
                if at >= bytes.len() {
                    bytes.resize(bytes.len() + planes.width, 0);
                }
                let old = bytes[at];
                bytes[at] = old ^ (borrow | carry);
                (borrow, carry, at) = (borrow & !old, carry & old, at + planes.width);
            }
        }
        for &(place, taken, given) in &self.others {
            planes.set(bytes, start, place, planes.get(state, place) - taken + given);
        }
        planes.trim(bytes, start);
        if bytes.len() - start > planes.width * (MAX_COUNT.ilog2() as usize + 1) {
            return Err(Limit::Tokens(2 * MAX_COUNT));
        }
        out.finish(self.label)
    }
}

pub struct PtSpace<'a> {
    net: &'a PtNet,
    planes: Planes,
    steps: Vec<Step>,
    /// For each place, the transitions that are looked at when it is marked. Each stands under one of its inputs.
    watchers: Vec<SmallVec<[u32; 4]>>,
    /// One bit for each place of the current state: whether it has a token. It is padded to whole words.
    marked: Vec<u8>,
    /// The most tokens seen on each place, as a marking.
    most: Vec<u8>,
    stubborn: Stubborn<'a>,
}

impl PtSpace<'_> {
    #[inline]
    fn each_enabled(
        &self,
        state: &[u8],
        mut each: impl FnMut(u32) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        self.net.unconditional.iter().try_for_each(|rule| each(rule.0 as u32))?;
        for (word, first) in self.marked.as_chunks::<8>().0.iter().zip((0..).step_by(64)) {
            let mut places = u64::from_le_bytes(*word);
            while places != 0 {
                for &transition in &self.watchers[first + places.trailing_zeros() as usize] {
                    if self.steps[transition as usize].is_enabled(self.planes, state, &self.marked)
                    {
                        each(transition)?;
                    }
                }
                places &= places - 1;
            }
        }
        Ok(())
    }

    /// Whether some place has more tokens in `a` than in `b`.
    #[inline]
    fn exceeds(&self, a: &[u8], b: &[u8]) -> bool {
        let width = self.planes.width;
        if a.len() > b.len() {
            return true;
        } else if b.len() == width {
            return a.iter().zip(b).fold(0, |more, (a, b)| more | a & !b) != 0;
        }
        // From the lowest plane up, a plane where the bits differ overrules those below it.
        let more = |byte: usize| {
            (byte..b.len()).step_by(width).fold(0, |more, at| {
                let (a, b) = (a.get(at).copied().unwrap_or(0), b[at]);
                a & !b | more & !(a ^ b)
            })
        };
        (0..width).any(|byte| more(byte) != 0)
    }
}

impl Space<u32> for PtSpace<'_> {
    const DISTINCT: bool = true;

    fn initial(&mut self, out: &mut Vec<u8>) {
        self.planes.write(&self.net.initial_marking(), out);
    }

    fn encode(&mut self, tokens: &[&u32], out: &mut Vec<u8>) {
        let start = out.len();
        tokens.iter().for_each(|&&place| {
            let count = self.planes.get(&out[start..], place) + 1;
            self.planes.set(out, start, place, count);
        });
    }

    fn are_equal_fixing(&mut self, _: [&[&u32]; 2], _: &dyn Fn(Name) -> bool) -> bool {
        true
    }

    fn decode(&mut self, state: &[u8]) -> Result<(Vec<u32>, Fresh), Limit> {
        let mut tokens = Vec::new();
        if spread(&self.planes.read(state), &mut tokens) {
            Ok((tokens, Fresh::default()))
        } else {
            Err(Limit::Tokens(MAX_TOKENS as u64))
        }
    }

    #[inline]
    fn successors(
        &mut self,
        state: &[u8],
        stubborn: bool,
        out: &mut Successors,
    ) -> Result<(), Limit> {
        self.marked.fill(0);
        state.chunks_exact(self.planes.width).for_each(|plane| {
            self.marked.iter_mut().zip(plane).for_each(|(all, byte)| *all |= byte)
        });
        if !stubborn {
            return self.each_enabled(state, |transition| {
                self.steps[transition as usize].fire(self.planes, state, out)
            });
        }
        let (mut enabled, planes) = (Vec::new(), self.planes);
        self.each_enabled(state, |transition| {
            enabled.push(transition);
            Ok(())
        })?;
        let chosen =
            self.stubborn.choose(&enabled, |place| planes.get(state, place), Goal::DeadStates);
        chosen
            .into_iter()
            .try_for_each(|transition| self.steps[transition as usize].fire(planes, state, out))
    }

    fn is_finished(&mut self, state: &[u8]) -> bool {
        self.net.is_final(&self.planes.read(state))
    }

    fn shows(&mut self, state: &[u8], target: Symbol) -> bool {
        matches!(self.net.nodes[target.0 as usize], Node::Place(place) if self.planes.get(state, place) > 0)
    }

    fn text(&mut self, state: &[u8]) -> String {
        self.net.marking_text(&self.planes.read(state))
    }

    fn census(&mut self, state: &[u8]) -> Vec<(String, u64)> {
        self.planes
            .read(state)
            .into_iter()
            .map(|(place, count)| {
                (self.net.symbols[self.net.places[place as usize].id].into(), count)
            })
            .collect()
    }

    #[inline]
    fn measure(&mut self, state: &[u8]) -> bool {
        let grew = self.exceeds(state, &self.most);
        for (place, count) in if grew { self.planes.read(state) } else { Vec::new() } {
            let most = self.planes.get(&self.most, place).max(count);
            self.planes.set(&mut self.most, 0, place, most);
        }
        grew
    }

    fn bounds(&self) -> Vec<u64> {
        (0..self.net.places.len() as u32).map(|place| self.planes.get(&self.most, place)).collect()
    }

    fn covers(&self, large: &[u8], small: &[u8]) -> bool {
        !self.exceeds(small, large)
    }

    fn outline(&mut self, record: &Record<u32>, structure: &mut Structure) {
        for condition in record.conditions.iter().filter(|condition| condition.consumer.is_some()) {
            structure.add_atom([
                Word::constant(condition.token.into()),
                event_word(condition.producer),
                event_word(condition.consumer),
            ]);
        }
    }
}

impl States for PtNet {
    type Space<'a> = PtSpace<'a>;

    fn space(&self) -> PtSpace<'_> {
        let planes = Planes { width: self.places.len().div_ceil(8).max(1) };
        let mut watchers = vec![SmallVec::new(); self.places.len()];
        for (transition, index) in self.transitions.iter().zip(0..) {
            let rarest = transition
                .pre
                .iter()
                .min_by_key(|(place, _)| self.consumers[*place as usize].len());
            rarest.into_iter().for_each(|&(place, _)| watchers[place as usize].push(index));
        }
        let (steps, marked) = (
            self.transitions.iter().map(Step::new).collect(),
            vec![0; planes.width.next_multiple_of(8)],
        );
        PtSpace {
            net: self,
            planes,
            steps,
            watchers,
            marked,
            most: Vec::new(),
            stubborn: Stubborn::new(self),
        }
    }

    fn persistent(&self, tokens: &[&u32]) -> Option<Vec<bool>> {
        let mut counts = vec![0; self.places.len()];
        gather(tokens).into_iter().for_each(|(place, count)| counts[place as usize] = count);
        let is_enabled = |&transition: &u32| {
            self.transitions[transition as usize]
                .pre
                .iter()
                .all(|&(place, weight)| counts[place as usize] >= weight)
        };
        let enabled: Vec<u32> = (0..self.transitions.len() as u32).filter(is_enabled).collect();
        let mut is_input = vec![false; self.places.len()];
        for transition in
            Stubborn::new(self).choose(&enabled, |place| counts[place as usize], Goal::Runs)
        {
            self.transitions[transition as usize]
                .pre
                .iter()
                .for_each(|&(place, _)| is_input[place as usize] = true);
        }
        Some(tokens.iter().map(|&&place| is_input[place as usize]).collect())
    }
}
