//! A transition, compiled for bit planes.
//!
//! Nearly all arcs have weight 1. For them, being enabled is a test of masks against the marked
//! places, and firing counts up and down on eight places at once. Only heavier arcs and larger
//! changes read a whole count out of the planes. A place that gets back what was taken from it is
//! tested, and never written.

use super::planes::{Column, PlaceMask, Planes, UnitChanges, mask_of};
use crate::base::limit::Limit;
use crate::models::petri::net::{Effect, MAX_COUNT, Tokens, Transition};
use crate::semantics::net::Observed;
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
    /// The input arcs of a weight above 1.
    heavy_inputs: Box<[Tokens]>,
    unit_changes: SmallVec<[UnitChanges; INLINE_COLUMNS]>,
    /// The effects that change a count by more than 1.
    large_changes: Box<[Effect]>,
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
        CompiledTransition {
            label: Observed::of(transition.id),
            inputs,
            heavy_inputs: transition.pre.iter().copied().filter(|arc| arc.count > 1).collect(),
            unit_changes,
            large_changes: effects.into(),
        }
    }

    /// `marked` is what [`Planes::find_marked`] gives for the state.
    #[inline]
    pub fn is_enabled(&self, planes: Planes, state: &[u8], marked: &[PlaceMask]) -> bool {
        let are_marked = |&Inputs { column, places }| marked[column.index()] & places == places;
        self.inputs.iter().all(are_marked)
            && self.heavy_inputs.iter().all(|arc| planes.get(state, arc.place) >= arc.count)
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
        for effect in &self.large_changes {
            let count = effect.apply(planes.get(state, effect.place));
            planes.set(bytes, start, effect.place, count);
        }
        planes.trim(bytes, start);

        if planes.is_overfull(bytes.len() - start) {
            return Err(Limit::Tokens(2 * MAX_COUNT));
        }
        out.finish(self.label)
    }
}
