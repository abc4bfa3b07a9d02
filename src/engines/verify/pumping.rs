//! From a path of the coverability tree to a real run.
//!
//! Each step of the path has an effect on the counts, and each widening stands for repeating some
//! of those steps. Going backwards from the end, what is demanded of each unbounded count grows by
//! what later steps take. At the widening that made it unbounded, that demand says how often to
//! repeat.

use super::trail::{Ending, MAX_STEPS, Step, Trail};
use crate::base::limit::Limit;
use crate::base::multiplicity::Multiplicity;
use crate::semantics::net::Observed;
use crate::semantics::space::{Part, PartId, Space};
use std::collections::BTreeMap;
use std::ops::Range;

/// What a step does to the count of one part.
#[derive(Clone, Copy)]
pub enum Change {
    By(i64),
    /// It releases a replication.
    ToOmega,
}

#[derive(Clone)]
pub struct Effect {
    pub label: Observed,
    pub changes: Vec<(PartId, Change)>,
}

/// One thing that happens along the path.
pub enum Stage {
    Step(usize),
    /// These steps can be repeated. Each gain is a part that is unbounded from here on.
    Widening {
        steps: Range<usize>,
        gains: Vec<Gain>,
    },
}

#[derive(Clone)]
pub struct Gain {
    pub part: PartId,
    pub present: u64,
    pub each_time: u64,
}

pub struct Plan {
    pub start: Vec<Part>,
    pub effects: Vec<Effect>,
    pub stages: Vec<Stage>,
    /// How many copies of each unbounded part the last state needs.
    pub demands: BTreeMap<PartId, i64>,
    /// The most copies of one part that any step needs.
    pub most_needed: i64,
}

impl Plan {
    pub fn trail<T>(mut self, space: &mut impl Space<T>) -> Result<Trail, Limit> {
        let mut backwards = Vec::new();
        for stage in std::mem::take(&mut self.stages).into_iter().rev() {
            let (steps, times) = match stage {
                Stage::Step(step) => (step..step + 1, 1),
                Stage::Widening { steps, gains } => (steps, self.repetitions(&gains)),
            };
            if (steps.len() as u64).saturating_mul(times) > (MAX_STEPS - backwards.len()) as u64 {
                return Err(Limit::Witness(MAX_STEPS as u64));
            }
            for step in (0..times).flat_map(|_| steps.clone().rev()) {
                self.undo(step);
                backwards.push(step);
            }
        }

        let mut counts = BTreeMap::from_iter(self.start.iter().map(|part| (part.id, part.copies)));
        let mut steps = Vec::new();
        for effect in backwards.into_iter().rev().map(|step| &self.effects[step]) {
            for &(part, change) in &effect.changes {
                let count = counts.entry(part).or_default();
                *count = match (change, count.finite()) {
                    (Change::By(gain), Some(had)) => {
                        Multiplicity::of(had.saturating_add_signed(gain))
                    }
                    _ => Multiplicity::OMEGA,
                };
            }
            counts.retain(|_, copies| *copies != Multiplicity::ZERO);
            let parts = Vec::from_iter(counts.iter().map(|(&id, &copies)| Part { id, copies }));
            let mut state = Vec::new();
            space.write_parts(&parts, &mut state);
            steps.push(Step { label: Some(effect.label), state: state.into() });
        }
        Ok(Trail { steps, ending: Ending::There })
    }

    fn repetitions(&mut self, gains: &[Gain]) -> u64 {
        let mut times = 0;
        for gain in gains {
            let demand = self.demands.remove(&gain.part).unwrap_or(0).max(0) as u64;
            times = times.max(demand.saturating_sub(gain.present).div_ceil(gain.each_time));
        }
        times
    }

    /// From the demands after a step to those before it. A step may need a part that it gives
    /// back, so each is kept at what any step could need.
    fn undo(&mut self, step: usize) {
        for &(part, change) in &self.effects[step].changes {
            if let Some(demand) = self.demands.get_mut(&part)
                && let Change::By(gain) = change
            {
                *demand -= gain;
            }
        }
        for demand in self.demands.values_mut() {
            *demand = self.most_needed.max(*demand);
        }
    }
}
