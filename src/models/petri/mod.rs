//! Plain place/transition nets with arc weights, and their file formats.

pub mod counted;
pub mod ll_net;
mod net;
pub mod pnml;
mod space;
mod stubborn;
pub mod write;
mod xml;

use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Symbol, Symbols, unused_spelling};
use crate::base::source::Span;
use crate::semantics::Rule;

/// The most tokens that a place can hold, and the largest weight.
pub const MAX_COUNT: u64 = 1 << 60;

/// Places with numbers of tokens, in ascending order of place.
pub type Arcs = Vec<(u32, u64)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub id: Symbol,
    /// The name that people gave it, if that is not its id.
    pub name: Option<Box<str>>,
    pub initial: u64,
    /// Whether it was added to count the room that another place's capacity leaves.
    pub is_room: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub id: Symbol,
    pub name: Option<Box<str>>,
    pub pre: Arcs,
    pub post: Arcs,
    /// Where it stands in its file.
    pub origin: u32,
}

impl Transition {
    /// Each place that it is joined to, with the tokens taken and the tokens given.
    pub fn touched(&self) -> Vec<(u32, u64, u64)> {
        let mut all: Vec<_> = self
            .pre
            .iter()
            .map(|&(place, n)| (place, n, 0))
            .chain(self.post.iter().map(|&(place, n)| (place, 0, n)))
            .collect();
        all.sort_unstable();
        all.dedup_by(|next, kept| {
            next.0 == kept.0 && (*kept = (kept.0, kept.1 + next.1, kept.2 + next.2), true).1
        });
        all
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Place(u32),
    Transition(u32),
}

#[derive(Clone, Debug, Default)]
pub struct PtNet {
    pub symbols: Symbols,
    /// By symbol.
    pub nodes: Vec<Node>,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    /// Markings that count as a proper end, beside the empty one.
    pub finals: Vec<Arcs>,
    /// For each place, the transitions that take from it, and those that give to it.
    consumers: Vec<Vec<u32>>,
    producers: Vec<Vec<u32>>,
    unconditional: Vec<Rule>,
}

/// A net that was read, and warnings about what was left aside.
pub type Read = Result<(PtNet, Vec<Diagnostic>), Vec<Diagnostic>>;

/// Reads a number of tokens.
fn count(text: &str, span: Span) -> Result<u64, Diagnostic> {
    let digits = text.trim().trim_start_matches('+');
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Diagnostic::new(
            span,
            format!("expected a whole number of tokens, found `{}`", text.trim()),
        ));
    }
    digits
        .parse()
        .ok()
        .filter(|&count| count <= MAX_COUNT)
        .ok_or_else(|| Diagnostic::new(span, format!("{digits} is above the limit of 2^60 tokens")))
}

/// A net under construction.
#[derive(Default)]
pub struct Builder {
    pub net: PtNet,
    capacities: Vec<(u32, u64)>,
    /// For each id that was asked for twice, the last number added to it.
    repeats: rustc_hash::FxHashMap<Symbol, usize>,
}

impl Builder {
    /// Gives the node the id, or one like it if that is taken, and returns the name if it differs from the id.
    fn register(&mut self, id: &str, name: Option<&str>, node: Node) -> (Symbol, Option<Box<str>>) {
        let symbols = &mut self.net.symbols;
        let unique = symbols.find(id).map(|taken| {
            let number = self.repeats.entry(taken).and_modify(|number| *number += 1).or_insert(2);
            unused_spelling(&format!("{id}_{number}"), |text| symbols.find(text).is_some())
        });
        self.net.nodes.push(node);
        let id = unique.as_deref().unwrap_or(id);
        (symbols.intern(id), name.filter(|name| !name.is_empty() && *name != id).map(Into::into))
    }

    pub fn place(&mut self, id: &str, name: Option<&str>, initial: u64) -> u32 {
        let place = self.net.places.len() as u32;
        let (id, name) = self.register(id, name, Node::Place(place));
        self.net.places.push(Place { id, name, initial, is_room: false });
        place
    }

    pub fn transition(&mut self, id: &str, name: Option<&str>, origin: u32) -> u32 {
        let transition = self.net.transitions.len() as u32;
        let (id, name) = self.register(id, name, Node::Transition(transition));
        self.net.transitions.push(Transition {
            id,
            name,
            pre: Vec::new(),
            post: Vec::new(),
            origin,
        });
        transition
    }

    /// Adds an arc into a transition, or out of one.
    pub fn arc(&mut self, place: u32, transition: u32, into: bool, weight: u64) {
        let transition = &mut self.net.transitions[transition as usize];
        if into { &mut transition.pre } else { &mut transition.post }
            .extend((weight > 0).then_some((place, weight)));
    }

    /// No firing may leave more than `capacity` tokens on the place.
    fn limit(&mut self, place: u32, capacity: u64, span: Span) -> Result<(), Diagnostic> {
        let initial = self.net.places[place as usize].initial;
        if initial > capacity {
            return Err(Diagnostic::new(
                span,
                format!(
                    "this place starts with {initial} tokens, more than its capacity of {capacity}"
                ),
            ));
        }
        self.capacities.push((place, capacity));
        Ok(())
    }

    /// Adds up parallel arcs, and gives each place with a capacity a complement that counts its free room.
    pub fn finish(mut self) -> Result<PtNet, Diagnostic> {
        let mut room_of = rustc_hash::FxHashMap::default();
        for (place, capacity) in std::mem::take(&mut self.capacities) {
            let Place { id, initial, .. } = self.net.places[place as usize];
            let room =
                self.place(&format!("room_in_{}", &self.net.symbols[id]), None, capacity - initial);
            self.net.places[room as usize].is_room = true;
            room_of.insert(place, room);
        }
        let mut net = self.net;
        if net.symbols.len() > Symbols::MAX {
            return Err(Diagnostic::new(
                Span::default(),
                format!("a net may have at most {} nodes", Symbols::MAX),
            ));
        }
        (net.consumers, net.producers) =
            (vec![Vec::new(); net.places.len()], vec![Vec::new(); net.places.len()]);
        for (transition, index) in net.transitions.iter_mut().zip(0..) {
            for arcs in [&mut transition.pre, &mut transition.post] {
                arcs.sort_unstable();
                arcs.dedup_by(|next, kept| {
                    next.0 == kept.0 && (kept.1 = kept.1.saturating_add(next.1), true).1
                });
                if arcs.iter().any(|&(_, weight)| weight > MAX_COUNT) {
                    let span = Span { start: transition.origin, end: transition.origin };
                    return Err(Diagnostic::new(
                        span,
                        "the weights of this transition's arcs add up to more than the limit of 2^60",
                    ));
                }
            }
            for (place, taken, given) in
                if room_of.is_empty() { Vec::new() } else { transition.touched() }
            {
                let arcs = if given > taken { &mut transition.pre } else { &mut transition.post };
                arcs.extend(
                    room_of
                        .get(&place)
                        .filter(|_| given != taken)
                        .map(|&room| (room, given.abs_diff(taken))),
                );
            }
            transition.pre.iter().for_each(|&(place, _)| net.consumers[place as usize].push(index));
            transition
                .post
                .iter()
                .for_each(|&(place, _)| net.producers[place as usize].push(index));
            net.unconditional.extend(transition.pre.is_empty().then_some(Rule(index.into())));
        }
        Ok(net)
    }
}

impl PtNet {
    /// In a net that is only shown, this count stands for ω.
    pub const OMEGA: u64 = MAX_COUNT;

    /// What people call a place.
    pub fn place_title(&self, place: u32) -> &str {
        let place = &self.places[place as usize];
        place.name.as_deref().unwrap_or(&self.symbols[place.id])
    }

    pub fn arc_count(&self) -> usize {
        self.transitions.iter().map(|transition| transition.pre.len() + transition.post.len()).sum()
    }

    pub fn initial_marking(&self) -> Arcs {
        (0..)
            .zip(&self.places)
            .filter(|(_, place)| place.initial > 0)
            .map(|(index, place)| (index, place.initial))
            .collect()
    }

    /// `p + 2*q`, by the places' ids.
    pub fn marking_text(&self, marking: &[(u32, u64)]) -> String {
        let term = |&(place, count): &(u32, u64)| {
            let id = &self.symbols[self.places[place as usize].id];
            if count == 1 { id.to_owned() } else { format!("{count}*{id}") }
        };
        if marking.is_empty() {
            "0".into()
        } else {
            crate::base::text::joined(marking.iter().map(term), " + ")
        }
    }

    fn is_final(&self, marking: &[(u32, u64)]) -> bool {
        let proper = || marking.iter().filter(|(place, _)| !self.places[*place as usize].is_room);
        proper().next().is_none() || self.finals.iter().any(|wanted| proper().eq(wanted))
    }
}
