//! The reachable part of Mπ as an ordinary net with the same states.
//!
//! An ordinary net has no ω, and ω swallows the tokens that were there before it. So a molecule
//! that is ever replicated gets one place for each count that it can have, ω among them, and
//! exactly one of those is marked. A transition that touches such molecules is split into one for
//! each combination of counts that it can meet.

use super::occurrence::{caption, token_text};
use crate::base::source::Offset;
use crate::models::petri::{self, Builder, PetriNet};
use crate::models::pi::Pi;
use crate::models::pi::item::Item;
use crate::models::pi::reachable::{Count, Marking, PlaceId, Reachable, Transition};
use crate::semantics::describe::Describe;
use std::collections::{BTreeMap, BTreeSet};

const NONE: Count = Count::Finite(0);

/// The places' molecules and the transitions' captions.
#[derive(Clone, Debug)]
pub struct Words {
    pub molecules: Vec<Box<str>>,
    pub captions: Vec<String>,
}

impl Words {
    pub fn new(net: &Pi, found: &Reachable) -> Words {
        let namer = net.namer(&found.places);
        Words {
            molecules: found.places.iter().map(|item| token_text(net, item, &namer)).collect(),
            captions: found
                .transitions
                .iter()
                .map(|step| caption(net, &step.label, &namer))
                .collect(),
        }
    }
}

pub fn replicated_places(found: &Reachable) -> BTreeSet<PlaceId> {
    let counts = found.markings.iter().flat_map(Marking::iter);
    counts.filter(|&(_, count)| count == Count::Omega).map(|(place, _)| place).collect()
}

/// The ordinary net, or the reason why there is none.
pub fn export(found: &Reachable, words: &Words) -> Result<PetriNet, String> {
    if let Some(limit) = found.limit {
        return Err(format!("the net was cut off by {limit}"));
    }
    if found.needs_more_names {
        return Err(
            "the model makes a new name while an earlier one from the same place is in use, \
                    so no finite net does it justice"
                .into(),
        );
    }

    let mut exporter = Exporter {
        found,
        replicated: replicated_places(found),
        builder: Builder::default(),
        ordinary: BTreeMap::new(),
        by_count: BTreeMap::new(),
    };
    for (place, molecule) in found.places.indices().zip(&words.molecules) {
        exporter.add_place(place, molecule)?;
    }
    for (number, (transition, caption)) in found.transitions.iter().zip(&words.captions).enumerate()
    {
        for case in exporter.cases(transition) {
            exporter.add_transition(&format!("t{number}"), caption, transition, &case);
        }
    }
    exporter.builder.finish().map_err(|error| error.message)
}

/// The counts of the replicated places that a transition touches.
type Case = Vec<(PlaceId, Count)>;

struct Exporter<'a> {
    found: &'a Reachable,
    replicated: BTreeSet<PlaceId>,
    builder: Builder,
    /// The new place of each that is never replicated, and those of each count of the others.
    ordinary: BTreeMap<PlaceId, petri::PlaceId>,
    by_count: BTreeMap<(PlaceId, Count), petri::PlaceId>,
}

impl Exporter<'_> {
    fn add_place(&mut self, place: PlaceId, molecule: &str) -> Result<(), String> {
        let initial = self.found.markings[0].tokens_on(place);
        if let (false, Count::Finite(tokens)) = (self.replicated.contains(&place), initial) {
            self.ordinary
                .insert(place, self.builder.place(&format!("p{place}"), Some(molecule), tokens));
            return Ok(());
        }

        let counts: BTreeSet<Count> =
            self.found.markings.iter().map(|marking| marking.tokens_on(place)).collect();
        let is_generator = matches!(self.found.places[place], Item::Generator(_));
        for count in counts {
            let (suffix, name) = match count {
                Count::Finite(tokens) => (tokens.to_string(), format!("{tokens} × {molecule}")),
                Count::Omega if is_generator => ("omega".into(), molecule.into()),
                Count::Omega => ("omega".into(), format!("ω × {molecule}")),
                Count::Many => {
                    return Err(format!(
                        "`{molecule}` can pile up without bound before it is replicated, which a \
                         plain net cannot express"
                    ));
                }
            };
            let id = format!("p{place}_{suffix}");
            let new = self.builder.place(&id, Some(&name), u64::from(count == initial));
            self.by_count.insert((place, count), new);
        }
        Ok(())
    }

    fn cases(&self, transition: &Transition) -> BTreeSet<Case> {
        let is_touched = |&place: &PlaceId| {
            transition.pre.tokens_on(place) != NONE || transition.post.tokens_on(place) != NONE
        };
        let touched: Vec<PlaceId> = self.replicated.iter().copied().filter(is_touched).collect();
        if touched.is_empty() {
            return BTreeSet::from([Case::new()]);
        }

        let mut cases = BTreeSet::new();
        for marking in &self.found.markings {
            if transition.pre.iter().all(|(place, weight)| marking.tokens_on(place) >= weight) {
                cases.insert(
                    touched.iter().map(|&place| (place, marking.tokens_on(place))).collect(),
                );
            }
        }
        cases
    }

    fn add_transition(&mut self, id: &str, caption: &str, transition: &Transition, case: &Case) {
        let new = self.builder.transition(id, Some(caption), Offset::default());
        for (place, weight) in self.ordinary_arcs(&transition.pre) {
            self.builder.input_arc(place, new, weight);
        }
        for (place, weight) in self.ordinary_arcs(&transition.post) {
            self.builder.output_arc(new, place, weight);
        }

        for &(place, before) in case {
            if let Some(&from) = self.by_count.get(&(place, before)) {
                self.builder.input_arc(from, new, 1);
            }
            if let Some(&to) = self.by_count.get(&(place, transition.after(place, before))) {
                self.builder.output_arc(new, to, 1);
            }
        }
    }

    fn ordinary_arcs(&self, arcs: &Marking) -> Vec<(petri::PlaceId, u64)> {
        let mut ordinary = Vec::new();
        for (place, weight) in arcs.iter() {
            if let (Some(&new), Count::Finite(weight)) = (self.ordinary.get(&place), weight) {
                ordinary.push((new, weight));
            }
        }
        ordinary
    }
}
