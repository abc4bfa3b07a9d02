//! A calculus with its answers remembered, so that each state is worked out once.

use super::{Agent, Calculus, Kind, Names, Step, variable, variables};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Name, Numbered, unused_spelling};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many agents the silent steps from one agent may reach.
const MAX_CLOSURE: usize = 20_000;

pub struct System<'a> {
    pub calculus: Box<dyn Calculus + 'a>,
    pub budget: &'a Budget,
    pub max_states: u64,
    steps: FxHashMap<u32, Rc<[Step]>>,
    /// By state and by the pattern of the names put in.
    substituted: FxHashMap<(u32, Names), Agent>,
    closures: FxHashMap<u32, Option<Rc<[Agent]>>>,
    globals: FxHashMap<u32, Rc<[Name]>>,
    /// How many steps a closure may follow before it is put off.
    pub closure_limit: usize,
}

impl Agent {
    /// From the names of a state's transitions to this agent's, where the bound ones come after variable `last`.
    #[inline]
    pub fn outer(&self, last: usize) -> impl Fn(Name) -> Name + Copy {
        move |name| match name.serial() as usize {
            0 => name,
            slot if slot <= self.names.len() => self.names[slot - 1],
            bound => variable(bound - self.names.len() + last),
        }
    }
}

impl<'a> System<'a> {
    pub fn new(calculus: Box<dyn Calculus + 'a>, max_states: u64, budget: &'a Budget) -> Self {
        let (steps, substituted, closures, globals) = Default::default();
        System {
            calculus,
            budget,
            max_states,
            steps,
            substituted,
            closures,
            globals,
            closure_limit: 64,
        }
    }

    /// The transitions of the agent's state, in terms of its slots; see [`Agent::outer`].
    pub fn steps(&mut self, agent: &Agent) -> Result<Rc<[Step]>, Limit> {
        if let Some(known) = self.steps.get(&agent.state) {
            return Ok(known.clone());
        } else if self.steps.len() as u64 >= self.max_states {
            return Err(Limit::States(self.max_states));
        }
        let mut steps = self.calculus.steps(agent.state, agent.names.len(), self.budget)?;
        steps.sort_unstable();
        steps.dedup();
        Ok(self.steps.entry(agent.state).or_insert(steps.into()).clone())
    }

    pub fn states_seen(&self) -> usize {
        self.steps.len()
    }

    /// The agent under any substitution of its variables.
    pub fn substitute(&mut self, agent: &Agent, rename: impl Fn(Name) -> Name) -> Agent {
        let mut distinct = Names::new();
        let number = |name: Name| {
            let at = distinct.iter().position(|&other| other == name).unwrap_or(distinct.len());
            distinct.extend((at == distinct.len() && name.is_private()).then_some(name));
            if name.is_private() { variable(at + 1) } else { name }
        };
        let pattern = agent.names.iter().map(|&name| rename(name)).map(number).collect();
        let known = self
            .substituted
            .entry((agent.state, pattern))
            .or_insert_with_key(|(state, pattern)| self.calculus.substitute(*state, pattern));
        known.renamed(|name| distinct[name.serial() as usize - 1])
    }

    /// All that silent steps lead to, the agent first, in terms of its slots. `None` if that is more than the
    /// present limit on closures.
    pub fn closure(&mut self, agent: &Agent) -> Result<Option<Rc<[Agent]>>, Limit> {
        if let Some(known) = self.closures.get(&agent.state) {
            return Ok(known.clone());
        }
        let mut found = Numbered::from_iter([Agent {
            state: agent.state,
            names: variables(1..=agent.names.len()).collect(),
        }]);
        let mut next = 0;
        while let Some(from) =
            found.get_index(next).filter(|_| found.len() <= self.closure_limit).cloned()
        {
            let steps = self.steps(&from)?;
            found.extend(
                steps
                    .iter()
                    .take_while(|step| step.action.kind == Kind::Silent)
                    .map(|step| step.target.renamed(from.outer(0))),
            );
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
        self.closure_limit = (self.closure_limit * 4).min(MAX_CLOSURE);
        self.closures.retain(|_, closure| closure.is_some());
        Ok(())
    }

    /// The free names of some agents: their variables, and then their globals.
    pub fn free_names(&mut self, agents: &[&Agent]) -> Vec<Name> {
        let mut names: Numbered<Name> =
            agents.iter().flat_map(|agent| agent.names.iter().copied()).collect();
        for agent in agents {
            names.extend(
                self.globals
                    .entry(agent.state)
                    .or_insert_with(|| self.calculus.globals(agent.state).into())
                    .iter(),
            );
        }
        names.into_iter().collect()
    }

    /// `v1`, `v2`, …, or something like it that the model does not use.
    pub fn spelling(&self, number: usize) -> String {
        unused_spelling(&format!("v{number}"), |text| self.calculus.symbols().find(text).is_some())
    }

    /// A name, where variables go by their numbers.
    pub fn spell(&self, name: Name) -> String {
        if name.is_private() {
            self.spelling(name.serial() as usize)
        } else {
            self.calculus.symbols()[name.symbol()].to_owned()
        }
    }

    pub fn text(&mut self, agent: &Agent) -> String {
        let slots: Vec<_> = agent.names.iter().map(|&name| self.spell(name)).collect();
        self.calculus.text(agent.state, &slots)
    }
}

/// How many ways there may be to receive names in one input.
const MAX_INSTANTIATIONS: usize = 100_000;

/// What can be received in place of the `bound` variables: each is one of the `known` names, or one that is new. The
/// first choice is that all are new. A variable that is not `relevant` is only ever new.
pub fn instantiations(
    bound: &[Name],
    known: &[Name],
    relevant: impl Fn(Name) -> bool,
) -> Result<Vec<Names>, Limit> {
    let mut all = vec![Names::new()];
    for &name in bound {
        let is_relevant = relevant(name);
        let extend = |earlier: &Names| {
            let new_before = earlier
                .iter()
                .zip(bound)
                .filter(|(chosen, own)| chosen == own && relevant(**own))
                .map(|(_, own)| own);
            let others = known
                .iter()
                .filter(|name| !bound.contains(name))
                .chain(new_before)
                .filter(|_| is_relevant);
            [&name]
                .into_iter()
                .chain(others)
                .map(|&choice| earlier.iter().copied().chain([choice]).collect())
                .collect::<Vec<Names>>()
        };
        all = all.iter().flat_map(extend).take(MAX_INSTANTIATIONS + 1).collect();
        if all.len() > MAX_INSTANTIATIONS {
            return Err(Limit::Choices(MAX_INSTANTIATIONS as u64));
        }
    }
    Ok(all)
}

/// Puts the names of one such choice in place of the `bound` variables.
pub fn replacing<'a>(bound: &'a [Name], received: &'a [Name]) -> impl Fn(Name) -> Name + Copy + 'a {
    |name| bound.iter().position(|&other| other == name).map_or(name, |at| received[at])
}
