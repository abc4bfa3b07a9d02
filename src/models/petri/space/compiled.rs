//! A transition, compiled for bit planes.
//!
//! Nearly all arcs have weight 1. For them, being enabled is a test of masks against the marked
//! places, and firing counts up and down on eight places at once. Only heavier arcs, tests and
//! larger changes read a whole count out of the planes. A place that gets back what was taken from
//! it is tested, and never written.

use super::planes::{Column, PlaceMask, Planes, UnitChanges, mask_of};
use crate::base::limit::Limit;
use crate::models::petri::net::{Effect, MAX_COUNT, PlaceId, PlaceTest, Transition};
use crate::semantics::net::{Observed, Test};
use crate::semantics::space::Successors;
use smallvec::SmallVec;

/// Few transitions touch more columns than this, so their masks need no pointer to be followed.
const INLINE_COLUMNS: usize = 4;

/// The places of a column that must be marked.
#[derive(Clone, Copy)]
struct Inputs {
    column: Column,
    places: PlaceMask,
}

/// What a transition tests and changes in the bytes of a marking.
pub struct CompiledTransition {
    label: Observed,
    inputs: SmallVec<[Inputs; INLINE_COLUMNS]>,
    /// The read and inhibitor arcs, and the input arcs of a weight above 1.
    tests: Box<[PlaceTest]>,
    unit_changes: SmallVec<[UnitChanges; INLINE_COLUMNS]>,
    large_changes: Box<[LargeChange]>,
}

enum LargeChange {
    /// It changes a count by more than 1.
    Effect(Effect),
    /// The place is emptied, and then given this many tokens.
    Reset(PlaceId, u64),
}

/// The places, all of one column, whose effects pass a test.
fn places_where(effects: &[Effect], passes: fn(&Effect) -> bool) -> PlaceMask {
    let mut places = 0;
    for effect in effects {
        if passes(effect) {
            places |= mask_of(effect.place);
        }
    }
    places
}

impl CompiledTransition {
    pub fn new(transition: &Transition) -> CompiledTransition {
        let mut effects = transition.effects();
        let mut large_changes = Vec::new();
        for PlaceTest { place, test } in &transition.tests {
            if *test == Test::Reset {
                let position = effects.binary_search_by_key(place, |effect| effect.place);
                let effect = position.ok().map(|position| &mut effects[position]);
                // From here on it counts as a place that gets back what was taken.
                let given = effect.map_or(0, |own| std::mem::replace(&mut own.given, own.taken));
                large_changes.push(LargeChange::Reset(*place, given));
            }
        }

        let mut inputs = SmallVec::new();
        let mut unit_changes = SmallVec::new();
        for group in effects.chunk_by(|one, next| Column::of(one.place) == Column::of(next.place)) {
            let column = Column::of(group[0].place);
            let places = places_where(group, |effect| effect.taken > 0);
            if places != 0 {
                inputs.push(Inputs { column, places });
            }

            let losing = places_where(group, |effect| effect.taken == effect.given + 1);
            let gaining = places_where(group, |effect| effect.given == effect.taken + 1);
            if losing | gaining != 0 {
                unit_changes.push(UnitChanges { column, losing, gaining });
            }
        }

        effects.retain(|effect| effect.taken.abs_diff(effect.given) > 1);
        large_changes.extend(effects.into_iter().map(LargeChange::Effect));
        let heavy = transition.pre.iter().filter(|arc| arc.count > 1);
        let heavy = heavy.map(|arc| PlaceTest { place: arc.place, test: Test::AtLeast(arc.count) });
        CompiledTransition {
            label: Observed::of(transition.id),
            inputs,
            tests: heavy.chain(transition.tests.iter().copied()).collect(),
            unit_changes,
            large_changes: large_changes.into(),
        }
    }

    /// `marked` is what [`Planes::find_marked`] gives for the state.
    #[inline]
    pub fn is_enabled(&self, planes: Planes, state: &[u8], marked: &[PlaceMask]) -> bool {
        let are_marked = |&Inputs { column, places }| marked[column.index()] & places == places;
        self.inputs.iter().all(are_marked)
            && self.tests.iter().all(|arc| arc.test.passes(planes.get(state, arc.place)))
    }

    /// Adds the edge from a state in which the transition is enabled.
    #[inline]
    pub fn fire(&self, planes: Planes, state: &[u8], out: &mut Successors) -> Result<(), Limit> {
        let bytes = &mut out.bytes;
        let start = bytes.len();
        bytes.extend_from_slice(state);

        for &changes in &self.unit_changes {
            planes.change_by_one(bytes, start, changes);
        }
        for change in &self.large_changes {
            let (place, count) = match *change {
                LargeChange::Effect(own) => (own.place, own.apply(planes.get(state, own.place))),
                LargeChange::Reset(place, given) => (place, given),
            };
            planes.set(bytes, start, place, count);
        }
        planes.trim(bytes, start);

        if planes.is_overfull(bytes.len() - start) {
            return Err(Limit::Tokens(2 * MAX_COUNT));
        }
        out.finish(self.label)
    }
}
