//! Finite complete prefixes of unfoldings (McMillan; Esparza, Römer and Vogler).
//!
//! Local configurations are ordered by size, then by their multisets of labels. Equal states take the same labelled
//! steps to equal states, so both survive putting a companion in place of a cut-off: they are adequate for every kind
//! of model. On safe plain nets Foata normal forms then make the order total. Elsewhere `ties` decides.
//!
//! A source is read, never consumed, so drawing from it is no choice. While the prefix is built, the rest of an opened
//! copy counts as made by the event that opened it; the record gives those tokens their true cause.

mod build;
pub mod deadlock;
mod extend;
mod past;
mod sparse;
mod ties;

pub use build::{Markings, TieBreak, unfold};

use crate::base::limit::Limit;
use crate::semantics::record::Record;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub max_events: u64,
    /// How long a causal chain may be.
    pub depth: u64,
}

/// The event whose marking a cut-off repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Companion {
    Start,
    Event(u32),
}

const NONE: u32 = u32::MAX;

/// A condition that later events may use. The conditions after a cut-off are not among them.
#[derive(Clone, Copy)]
struct Slot {
    /// The condition in the record. `NONE` for the permit that lets an event that consumes nothing happen once more.
    condition: u32,
    /// The event that it came to light with, or `NONE`.
    gate: u32,
    is_source: bool,
}

type Slots = SmallVec<[u32; 4]>;

pub struct Prefix<T> {
    /// Only lent conditions have their consumer set, since the others may have several.
    pub record: Record<T>,
    pub companions: Vec<Option<Companion>>,
    pub limit: Option<Limit>,
    /// Whether the total order was asked for and the net proved unsafe. The prefix is then of no use.
    pub is_unsafe: bool,
    slots: Vec<Slot>,
    /// For each event, the slots that it uses.
    presets: Vec<Slots>,
    /// For each event, whether everything that can follow it is known.
    is_extended: Vec<bool>,
    /// The presets of the events that a limit kept out.
    pending: Vec<Slots>,
}
