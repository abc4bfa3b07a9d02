//! Both views of one model, and the differences between two.

use super::explored::Explored;
use super::run::Story;
use super::unfolded::Unfolded;
use crate::algo::order::{Interleavings, Width};
use crate::base::limit::Limit;
use crate::engines::runs::contrast::LoneSequence;

pub struct RunFigures {
    pub events: usize,
    pub height: usize,
    pub width: Width,
    pub interleavings: Interleavings,
    /// If the run is dead: whether it is a proper end.
    pub finished: Option<bool>,
}

pub struct Compared {
    /// The length at which runs were cut, if they were.
    pub steps: Option<u64>,
    pub is_default_bound: bool,
    pub limit: Option<Limit>,
    pub runs: Vec<RunFigures>,
    pub interleavings: Interleavings,
    /// The first runs.
    pub told: Vec<Story>,
    pub states: Explored,
    pub prefix: Option<Unfolded>,
}

pub struct Contrasted {
    pub steps: Option<u64>,
    pub is_default_bound: bool,
    pub lone_sequence: Result<Option<LoneSequence>, Limit>,
    /// For each side that has one, a run whose labelled order the other side lacks.
    pub lone_orders: Result<Vec<(usize, Story)>, Limit>,
}

impl Contrasted {
    pub fn limit(&self) -> Option<Limit> {
        self.lone_orders.as_ref().err().or(self.lone_sequence.as_ref().err()).copied()
    }
}
