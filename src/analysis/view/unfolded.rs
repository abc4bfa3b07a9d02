//! A prefix of an unfolding, in words.

use super::process::Process;
use super::run::Story;
use crate::base::limit::Limit;
use crate::engines::unfold::Companion;

pub struct Unfolded {
    pub events: usize,
    pub conditions: usize,
    /// For each event that is a cut-off, its companion.
    pub companions: Vec<Option<Companion>>,
    pub limit: Option<Limit>,
    /// Whether conditions are places with their counts, not single tokens.
    pub is_counted: bool,
    pub is_unbounded: bool,
    /// If it was asked for: whether a dead state is reachable, if that is known.
    pub deadlock: Option<Option<bool>>,
    pub witness: Option<Story>,
    /// The prefix itself, if it is small or was asked for.
    pub process: Option<Process>,
}

impl Unfolded {
    /// A prefix of up to this many events is always put into words.
    pub const SMALL: usize = 1_000;

    pub fn cutoffs(&self) -> usize {
        self.companions.iter().flatten().count()
    }
}
