//! Labelled transition systems of any calculus.
//!
//! A state is a process up to structural congruence and a renaming of its *variables*: the free names that were
//! received or extruded. It has them as slots, numbered from 1. An agent is a state with names for its slots.

pub mod flat;
pub mod graph;
pub mod head;
mod system;

pub use system::{System, instantiations, replacing};

use crate::base::limit::{Budget, Limit};
use crate::base::name::{Name, Symbol, Symbols};
use smallvec::SmallVec;
use std::rc::Rc;

pub type Names = SmallVec<[Name; 3]>;

/// The variable with this number, from 1.
pub fn variable(number: usize) -> Name {
    Name::private(number as u64, Symbol(0))
}

pub fn variables(numbers: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Name> {
    numbers.map(variable)
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Agent {
    pub state: u32,
    /// Distinct variables.
    pub names: Names,
}

impl Agent {
    pub fn renamed(&self, rename: impl Fn(Name) -> Name) -> Agent {
        Agent { state: self.state, names: self.names.iter().map(|&name| rename(name)).collect() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Silent,
    /// Its bound names stand for whatever is received.
    Input,
    /// Its bound names are extruded.
    Output,
    /// Any other action, as text with `\0` for each of its names. Its bound names are new.
    Written(Rc<str>),
}

/// A label. The names that it binds are the variables after all others, in the order of their first use.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Action {
    pub kind: Kind,
    /// For an input or an output: the channel, and then the names passed.
    pub names: Names,
    pub binds: usize,
}

impl Action {
    pub const SILENT: Action = Action { kind: Kind::Silent, names: Names::new_const(), binds: 0 };

    pub fn renamed(&self, rename: impl Fn(Name) -> Name) -> Action {
        Action {
            names: self.names.iter().map(|&name| rename(name)).collect(),
            kind: self.kind.clone(),
            binds: self.binds,
        }
    }

    /// `is_bound` tells which of its names it binds.
    pub fn text(&self, spell: &dyn Fn(Name) -> String, is_bound: impl Fn(Name) -> bool) -> String {
        let mut seen = Vec::new();
        let passed = |&name: &Name| {
            if self.kind == Kind::Output && is_bound(name) && !seen.contains(&name) {
                (seen.push(name), format!("new {}", spell(name))).1
            } else {
                spell(name)
            }
        };
        match &self.kind {
            Kind::Silent => "τ".into(),
            Kind::Input => format!(
                "{}({})",
                spell(self.names[0]),
                crate::base::text::joined(self.names[1..].iter().map(passed), ", ")
            ),
            Kind::Output => format!(
                "{}<{}>",
                spell(self.names[0]),
                crate::base::text::joined(self.names[1..].iter().map(passed), ", ")
            ),
            Kind::Written(text) => text
                .split('\0')
                .enumerate()
                .map(|(at, part)| {
                    part.to_owned()
                        + &self.names.get(at).map(|&name| spell(name)).unwrap_or_default()
                })
                .collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub action: Action,
    pub target: Agent,
}

/// The transition rules of a calculus.
pub trait Calculus {
    fn symbols(&self) -> &Symbols;

    /// The late transitions of a state with this many slots.
    fn steps(&mut self, state: u32, slots: usize, budget: &Budget) -> Result<Vec<Step>, Limit>;

    /// The state with these names in its slots. They are globals or variables, and may repeat.
    fn substitute(&mut self, state: u32, names: &[Name]) -> Agent;

    /// The global names that the state or anything it becomes can mention.
    fn globals(&mut self, state: u32) -> Vec<Name>;

    /// Pairs of free names whose identification could give the state more transitions. `None` if identifying others
    /// could change its transitions too.
    fn sensitive(&mut self, _state: u32, _slots: usize) -> Option<Vec<[Name; 2]>> {
        None
    }

    /// Whether an extruded name must stay distinct from those known before, in open bisimulation.
    fn has_distinctions(&self) -> bool {
        true
    }

    /// The state as a term, with these spellings for its slots.
    fn text(&mut self, state: u32, slots: &[String]) -> String;
}
