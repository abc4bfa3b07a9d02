//! Transition rules with their answers remembered, so that each state is worked out once.

use super::action::ActionKind;
use super::agent::{Agent, Names, StateId, variable};
use super::rules::{Step, TransitionRules};
use crate::base::budget::Budget;
use crate::base::collections::Numbered;
use crate::base::limit::Limit;
use crate::base::name::Name;
use crate::base::spelling::unused_spelling;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many agents the silent steps from one agent may reach: at first, by what factor that grows
/// when a game cannot go on otherwise, and at most. An endless closure then cannot hide an early
/// difference.
const FIRST_CLOSURE: usize = 64;
const CLOSURE_GROWTH: usize = 4;
const MAX_CLOSURE: usize = 20_000;

pub struct System<'a> {
    pub rules: Box<dyn TransitionRules + 'a>,
    pub budget: &'a Budget,
    pub max_states: u64,
    steps: FxHashMap<StateId, Rc<[Step]>>,
    /// By state and by the pattern of the names put in.
    substituted: FxHashMap<(StateId, Names), Agent>,
    /// `None` for a closure that is larger than `closure_limit`.
    closures: FxHashMap<StateId, Option<Rc<[Agent]>>>,
    globals: FxHashMap<StateId, Rc<[Name]>>,
    closure_limit: usize,
}

impl<'a> System<'a> {
    pub fn new(rules: Box<dyn TransitionRules + 'a>, max_states: u64, budget: &'a Budget) -> Self {
        System {
            rules,
            budget,
            max_states,
            steps: FxHashMap::default(),
            substituted: FxHashMap::default(),
            closures: FxHashMap::default(),
            globals: FxHashMap::default(),
            closure_limit: FIRST_CLOSURE,
        }
    }

    /// The transitions of the agent's state, in terms of its slots; see [`Agent::outer`].
    pub fn steps(&mut self, agent: &Agent) -> Result<Rc<[Step]>, Limit> {
        if let Some(known) = self.steps.get(&agent.state) {
            return Ok(known.clone());
        }
        if self.steps.len() as u64 >= self.max_states {
            return Err(Limit::States(self.max_states));
        }

        let mut steps = self.rules.steps(agent.state, agent.names.len(), self.budget)?;
        steps.sort_unstable();
        steps.dedup();
        Ok(self.steps.entry(agent.state).or_insert(steps.into()).clone())
    }

    pub fn states_seen(&self) -> usize {
        self.steps.len()
    }

    /// The agent under any substitution of its variables.
    pub fn substitute(&mut self, agent: &Agent, rename: impl Fn(Name) -> Name) -> Agent {
        // The result depends only on which names are equal, so variables are numbered by first use.
        let mut distinct = Names::new();
        let mut pattern = Names::new();
        for name in agent.names.iter().map(|&name| rename(name)) {
            if !name.is_private() {
                pattern.push(name);
            } else if let Some(position) = distinct.iter().position(|&other| other == name) {
                pattern.push(variable(position + 1));
            } else {
                distinct.push(name);
                pattern.push(variable(distinct.len()));
            }
        }

        let entry = self.substituted.entry((agent.state, pattern));
        let known =
            entry.or_insert_with_key(|(state, pattern)| self.rules.substitute(*state, pattern));
        known.renamed(|name| distinct[name.serial() as usize - 1])
    }

    /// All that silent steps lead to, the agent first, in terms of its slots. `None` if that is
    /// more than the present limit on closures.
    pub fn closure(&mut self, agent: &Agent) -> Result<Option<Rc<[Agent]>>, Limit> {
        if let Some(known) = self.closures.get(&agent.state) {
            return Ok(known.clone());
        }

        let mut found = Numbered::from_iter([Agent::of_state(agent.state, agent.names.len())]);
        let mut next = 0;
        while next < found.len() && found.len() <= self.closure_limit {
            let from = found[next].clone();
            let steps = self.steps(&from)?;
            let silent = steps.iter().take_while(|step| step.action.kind == ActionKind::Silent);
            found.extend(silent.map(|step| step.target.renamed(from.outer(0))));
            next += 1;
        }

        let closure = (found.len() <= self.closure_limit).then(|| found.into_iter().collect());
        Ok(self.closures.entry(agent.state).or_insert(closure).clone())
    }

    /// Allows larger closures, unless they have reached their bound.
    pub fn widen_closures(&mut self) -> Result<(), Limit> {
        if self.closure_limit >= MAX_CLOSURE {
            return Err(Limit::Silence(MAX_CLOSURE as u64));
        }
        self.closure_limit = (self.closure_limit * CLOSURE_GROWTH).min(MAX_CLOSURE);
        self.closures.retain(|_, closure| closure.is_some());
        Ok(())
    }

    /// The free names of some agents: their variables, and then their globals.
    pub fn free_names(&mut self, agents: &[&Agent]) -> Vec<Name> {
        let mut names: Numbered<Name> =
            agents.iter().flat_map(|agent| &agent.names).copied().collect();
        for agent in agents {
            let entry = self.globals.entry(agent.state);
            names.extend(entry.or_insert_with(|| self.rules.globals(agent.state).into()).iter());
        }
        names.into_iter().collect()
    }

    /// `v1`, `v2`, …, or something like it that the model does not use.
    pub fn spelling(&self, number: usize) -> String {
        unused_spelling(&format!("v{number}"), |text| self.rules.symbols().contains(text))
    }

    /// A name, where variables go by their numbers.
    pub fn spell(&self, name: Name) -> String {
        if name.is_private() {
            self.spelling(name.serial() as usize)
        } else {
            self.rules.symbols()[name.symbol()].to_owned()
        }
    }

    pub fn text(&mut self, agent: &Agent) -> String {
        let slots: Vec<_> = agent.names.iter().map(|&name| self.spell(name)).collect();
        self.rules.text(agent.state, &slots)
    }
}
