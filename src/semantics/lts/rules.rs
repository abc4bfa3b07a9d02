//! What a calculus tells of its labelled transitions.

use super::action::Action;
use super::agent::{Agent, StateId};
use crate::base::budget::Budget;
use crate::base::limit::Limit;
use crate::base::name::{Name, Symbols};

/// A transition out of a state, in terms of that state's slots.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub action: Action,
    pub target: Agent,
}

/// The transition rules of a calculus.
pub trait TransitionRules {
    fn symbols(&self) -> &Symbols;

    /// The late transitions of a state with this many slots.
    fn steps(&mut self, state: StateId, slots: usize, budget: &Budget) -> Result<Vec<Step>, Limit>;

    /// The state with these names in its slots. They are globals or variables, and may repeat.
    fn substitute(&mut self, state: StateId, names: &[Name]) -> Agent;

    /// The global names that the state or anything it becomes can mention.
    fn globals(&mut self, state: StateId) -> Vec<Name>;

    /// Pairs of free names whose identification could give the state more transitions. `None` if
    /// identifying others could change its transitions too.
    fn sensitive(&mut self, _state: StateId) -> Option<Vec<[Name; 2]>> {
        None
    }

    /// Whether an extruded name must stay distinct from those known before, in open bisimulation.
    fn has_distinctions(&self) -> bool;

    /// The state as a term, with these spellings for its slots.
    fn text(&mut self, state: StateId, slots: &[String]) -> String;
}
