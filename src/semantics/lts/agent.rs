//! States with names for their slots.

use crate::base::id::id_type;
use crate::base::name::{Name, Symbol};
use smallvec::SmallVec;
use std::ops::RangeInclusive;

id_type! {
    /// A process up to structural congruence and a renaming of its variables.
    pub struct StateId;
}

pub type Names = SmallVec<[Name; 3]>;

/// The variable with this number, from 1.
#[inline]
pub fn variable(number: usize) -> Name {
    Name::private(number as u64, Symbol::NONE)
}

pub fn variables(numbers: RangeInclusive<usize>) -> impl Iterator<Item = Name> {
    numbers.map(variable)
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Agent {
    pub state: StateId,
    /// Distinct variables.
    pub names: Names,
}

impl Agent {
    /// A state with its own slots for names.
    pub fn of_state(state: StateId, slots: usize) -> Agent {
        Agent { state, names: variables(1..=slots).collect() }
    }

    /// A state whose slots hold these variables, however they are spelt.
    pub fn with_variables(state: StateId, names: &[Name]) -> Agent {
        Agent { state, names: names.iter().map(|name| variable(name.serial() as usize)).collect() }
    }

    pub fn renamed(&self, rename: impl Fn(Name) -> Name) -> Agent {
        Agent { state: self.state, names: self.names.iter().map(|&name| rename(name)).collect() }
    }

    /// From the names of a state's transitions to this agent's, where the bound ones come after
    /// variable `last`.
    #[inline]
    pub fn outer(&self, last: usize) -> impl Fn(Name) -> Name + Copy {
        move |name| match name.serial() as usize {
            0 => name,
            slot if slot <= self.names.len() => self.names[slot - 1],
            bound => variable(bound - self.names.len() + last),
        }
    }
}
