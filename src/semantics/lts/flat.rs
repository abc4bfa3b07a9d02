//! [`TransitionRules`] for any net with flat tokens that can list its transitions.

use super::action::Action;
use super::agent::{Agent, StateId, variable, variables};
use super::rules::{Step, TransitionRules};
use crate::base::budget::Budget;
use crate::base::collections::Numbered;
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Symbols};
use crate::semantics::describe::globals_of;
use crate::semantics::flat::{self, Flat};
use crate::semantics::space::Sample;

/// Takes a transition's action and the marking that it leaves.
pub type TransitionVisitor<'a, T> = dyn FnMut(Action, Vec<T>) -> Result<(), Limit> + 'a;

/// A flat net that can talk to an environment.
pub trait Labelled: Flat {
    /// See [`TransitionRules::has_distinctions`].
    fn has_distinctions(&self) -> bool;

    /// Reports each transition. The action's names are those of the marking, and the restricted
    /// ones among them are the ones that it binds.
    fn transitions(
        &self,
        tokens: &[Self::Token],
        fresh: &Fresh,
        each: &mut TransitionVisitor<Self::Token>,
    ) -> Result<(), Limit>;
}

pub struct FlatRules<'a, N>(pub &'a N);

impl<N: Labelled> FlatRules<'_, N> {
    pub fn agent(&self, tokens: &[N::Token]) -> Agent {
        let instance = flat::intern(self.0, &Vec::from_iter(tokens), Name::is_restricted);
        Agent::with_variables(instance.state, &instance.slots)
    }

    fn open(&self, state: StateId, slots: usize) -> Sample<N::Token> {
        flat::open(self.0, state, &Vec::from_iter(variables(1..=slots)))
    }
}

impl<N: Labelled> TransitionRules for FlatRules<'_, N> {
    fn symbols(&self) -> &Symbols {
        self.0.symbols()
    }

    fn steps(&mut self, state: StateId, slots: usize, budget: &Budget) -> Result<Vec<Step>, Limit> {
        let Sample { tokens, fresh } = self.open(state, slots);
        let mut steps = Vec::new();
        self.0.transitions(&tokens, &fresh, &mut |action, mut target| {
            let bound: Numbered<Name> =
                action.names.iter().copied().filter(|name| name.is_restricted()).collect();
            let mut rename = |name: Name| match bound.get_index_of(&name) {
                Some(position) => variable(slots + 1 + position),
                None => name,
            };

            // A mark of termination changes nothing, so the names that it shows stay restricted.
            if target != tokens {
                target = target.iter().map(|token| self.0.renamed(token, &mut rename)).collect();
            }
            let action = Action { binds: bound.len(), ..action.renamed(rename) };
            steps.push(Step { action, target: self.agent(&target) });
            budget.check()
        })?;
        Ok(steps)
    }

    fn substitute(&mut self, state: StateId, names: &[Name]) -> Agent {
        self.agent(&flat::open(self.0, state, names).tokens)
    }

    fn globals(&mut self, state: StateId) -> Vec<Name> {
        globals_of(self.0, &self.open(state, 0).tokens)
    }

    fn has_distinctions(&self) -> bool {
        self.0.has_distinctions()
    }

    fn text(&mut self, state: StateId, slots: &[String]) -> String {
        let tokens = self.open(state, slots.len()).tokens;
        let namer = self.0.namer_with(&tokens, variables(1..=slots.len()).zip(slots));
        self.0.show_open(&Vec::from_iter(&tokens), &namer, Name::is_restricted)
    }
}
