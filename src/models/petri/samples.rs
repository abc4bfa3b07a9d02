//! Nets for tests, and the firing rule on plain counts to check against.

use super::builder::Builder;
use super::net::{PetriNet, PlaceId, Tokens, TransitionId};
use crate::base::id::{IndexVec, Interner};
use crate::base::mix;
use crate::base::source::Offset;

/// A marking as the count of every place.
pub type Counts = IndexVec<PlaceId, u64>;

/// A net from a marking such as `p p q` and transitions such as `p q -> r`. Places are numbered as
/// they are first mentioned.
pub fn net(initial: &str, transitions: &[&str]) -> PetriNet {
    let texts = std::iter::once(&initial).chain(transitions);
    let words = texts.flat_map(|text| text.split_whitespace());
    let places: Interner<PlaceId, &str> = words.filter(|&word| word != "->").collect();

    let mut builder = Builder::default();
    for &id in places.iter() {
        let count = initial.split_whitespace().filter(|&word| word == id).count();
        builder.place(id, None, count as u64);
    }
    for text in transitions {
        let transition = builder.transition("t", None, Offset::default());
        let (pre, post) = text.split_once("->").unwrap();
        for id in pre.split_whitespace() {
            builder.input_arc(places.find(&id).unwrap(), transition, 1);
        }
        for id in post.split_whitespace() {
            builder.output_arc(transition, places.find(&id).unwrap(), 1);
        }
    }
    builder.finish().unwrap()
}

/// Numbers below the bounds that are asked for, which depend only on the seed.
pub fn numbers(seed: u64) -> impl FnMut(u64) -> u64 {
    let mut drawn = 0;
    move |bound| {
        drawn += 1;
        mix(seed, drawn) % bound
    }
}

/// A random net with `size` places and as many transitions. None gives more tokens than it takes,
/// so the markings are finitely many.
pub fn random_net(seed: u64, size: u64) -> PetriNet {
    let mut below = numbers(seed);
    let mut builder = Builder::default();
    for _ in 0..size {
        builder.place("p", None, below(3));
    }
    for _ in 0..size {
        let transition = builder.transition("t", None, Offset::default());
        for _ in 0..=below(2) {
            let weight = 1 + below(4) / 3;
            let given = if below(5) == 0 { weight - 1 } else { weight };
            builder.input_arc(PlaceId::new(below(size) as usize), transition, weight);
            builder.output_arc(transition, PlaceId::new(below(size) as usize), given);
        }
    }
    builder.finish().unwrap()
}

pub fn initial_counts(net: &PetriNet) -> Counts {
    net.places.iter().map(|place| place.initial).collect()
}

pub fn marking(counts: &Counts) -> Vec<Tokens> {
    let all = counts.iter_enumerated().map(|(place, &count)| Tokens { place, count });
    all.filter(|tokens| tokens.count > 0).collect()
}

/// The counts after a transition, if it is enabled.
pub fn fired(net: &PetriNet, counts: &Counts, transition: TransitionId) -> Option<Counts> {
    let mut after = counts.clone();
    for arc in &net.transitions[transition].pre {
        after[arc.place] = after[arc.place].checked_sub(arc.count)?;
    }
    for arc in &net.transitions[transition].post {
        after[arc.place] += arc.count;
    }
    Some(after)
}

pub fn enabled(net: &PetriNet, counts: &Counts) -> Vec<TransitionId> {
    let is_enabled = |&transition: &TransitionId| fired(net, counts, transition).is_some();
    net.transitions.indices().filter(is_enabled).collect()
}
