//! Two agents in one calculus, ready for a game.
//!
//! Under `open` and `full` the free names may be substituted, so they are *lifted*: they become the
//! first variables. A name that must differ from all the others is never replaced, and stays
//! global. So do numbers and families, in a model that works with them.

use super::open_model::OpenModel;
use crate::base::budget::Budget;
use crate::base::collections::Numbered;
use crate::base::diagnostic::Error;
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name};
use crate::base::source::Source;
use crate::base::text::suggestion;
use crate::engines::bisim::{Distinction, Relation};
use crate::models::any::read_spawn;
use crate::models::epsilon::{self, Epsilon};
use crate::models::pi::program::Program;
use crate::models::pi::{self, Pi, PiRules, Variables, alike};
use crate::models::read::Calculus;
use crate::models::spawn::Spawn;
use crate::models::syntax::ast::{DefinitionId, Module};
use crate::models::syntax::combine::{Combined, Root, combine};
use crate::models::syntax::operators::is_value;
use crate::models::syntax::resolve::{Calls, resolve};
use crate::semantics::describe::Describe;
use crate::semantics::flat::Flat;
use crate::semantics::lts::flat::FlatRules;
use crate::semantics::lts::{Agent, System, TransitionRules, variable, variables};

/// Which names no substitution may identify.
#[derive(Clone, Copy)]
pub enum Apart<'a> {
    FromEachOther(&'a [String]),
    /// As in the Workbench's `eqd`: from all the others, but for the arguments that were supplied.
    FromAll {
        listed: &'a [String],
        supplied: &'a [String],
    },
}

impl Apart<'_> {
    fn lists(self, name: &str) -> bool {
        let (Apart::FromEachOther(listed) | Apart::FromAll { listed, .. }) = self;
        listed.iter().any(|other| other == name)
    }

    /// Whether the name differs from all the other free ones.
    fn fixes(self, name: &str, free: &Numbered<&str>) -> bool {
        let is_from_all =
            matches!(self, Apart::FromAll { .. }) || free.iter().all(|other| self.lists(other));
        free.len() == 1 || self.lists(name) && is_from_all
    }

    /// The user's own list may hold only free names. A file's may hold others.
    fn check(self, free: &Numbered<&str>) -> Result<(), Error> {
        if let Apart::FromEachOther(listed) = self
            && let Some(unknown) = listed.iter().find(|name| !free.contains(name.as_str()))
        {
            let error =
                Error::new(format!("`{unknown}` in --distinct is no free name of either model"));
            return Err(error.maybe_help(suggestion(unknown, free.iter().copied())));
        }
        Ok(())
    }

    /// The globals are the names that differ from all, unless some of them are numbers.
    fn distinction(self, lifted: &[&str], has_numbers: bool) -> Distinction {
        let mut listed = Vec::new();
        let mut pairs = Vec::new();
        for (name, variable) in lifted.iter().zip(variables(1..=lifted.len())) {
            if self.lists(name) {
                pairs.extend(listed.iter().map(|&earlier| [earlier, variable]));
                listed.push(variable);
            }
        }
        let is_supplied = |name: &str| match self {
            Apart::FromAll { supplied, .. } => supplied.iter().any(|other| other == name),
            Apart::FromEachOther(_) => false,
        };
        let named = lifted.iter().zip(variables(1..=lifted.len()));
        let apart = named.filter(|(name, _)| !has_numbers && !is_supplied(name));
        Distinction::from_iter(pairs).apart_from_globals(apart.map(|(_, variable)| variable))
    }
}

/// One net that holds both agents.
pub enum Contestants {
    Pi { net: Box<Pi>, mains: [DefinitionId; 2] },
    Epsilon(Box<Epsilon>),
    Spawn(Box<Spawn>),
}

impl Contestants {
    /// Does some work again until it has met no new number. An input is tried with the numbers that
    /// were known when the work began, so only then has each one been tried.
    pub fn with_all_numbers<T>(
        &self,
        mut work: impl FnMut() -> T,
        is_final: impl Fn(&T) -> bool,
    ) -> T {
        let Contestants::Pi { net, .. } = self else { return work() };
        loop {
            let known = net.program.symbols.made_count();
            let result = work();
            if is_final(&result) || net.program.symbols.made_count() == known {
                return result;
            }
        }
    }

    /// Fails if the work has ended at a fault. `sources` are those of the two sides.
    pub fn refuse_fault(&self, limit: Option<Limit>, sources: [&Source; 2]) -> Result<(), Error> {
        let Contestants::Pi { net, mains } = self else { return Ok(()) };
        let Some(fault) = net.met_fault.get().filter(|_| limit == Some(Limit::Fault)) else {
            return Ok(());
        };
        let side = usize::from(fault.definition > mains[0]);
        let help = if fault.diagnostic.message.contains("from outside") {
            "that could be any number, so this cannot be decided; let the model \
             choose, as in `sum n in 0..3. c[n]()`, or send the numbers over a private channel"
        } else {
            "`explore` gives a run to a fault that the model comes to by itself"
        };
        Err(Error::at(sources[side], vec![fault.diagnostic.clone().help(help)]))
    }

    /// The same agents, where calls of definitions that differ only in their names are one state.
    pub fn with_like_definitions_merged(&self) -> Option<Contestants> {
        match self {
            Contestants::Pi { net, mains } => {
                let net = Box::new(Pi::new(alike::merged(&net.program)?, mains[0]));
                Some(Contestants::Pi { net, mains: *mains })
            }
            Contestants::Spawn(net) => {
                Some(Contestants::Spawn(Box::new(net.with_like_definitions_merged()?)))
            }
            Contestants::Epsilon(_) => None,
        }
    }
}

/// The definitions of both sides, as the game has them.
pub struct ArenaTerms {
    pub module: Module,
    pub calls: Calls,
}

pub struct Arena {
    pub contestants: Contestants,
    /// The spawn calculus has none: each side keeps its own definitions.
    pub combined: Option<ArenaTerms>,
    /// The spellings of the first variables.
    pub lifted: Vec<String>,
    pub distinction: Distinction,
    pub relation: Relation,
}

impl Arena {
    /// One model on both sides.
    pub fn alone(model: &OpenModel) -> Result<Arena, Error> {
        match &model.terms {
            Some(terms) => Arena::of_terms(
                [terms.root(terms.main); 2],
                model.calculus,
                Relation::Late,
                Apart::FromEachOther(&[]),
            ),
            None => Arena::of_spawn([&model.source; 2]),
        }
    }

    pub fn of_spawn(sources: [&Source; 2]) -> Result<Arena, Error> {
        Ok(Arena {
            contestants: Contestants::Spawn(Box::new(read_spawn(&sources)?)),
            combined: None,
            lifted: Vec::new(),
            distinction: Distinction::default(),
            // Its labels bind no name that could be instantiated, so the late game is the paper's.
            relation: Relation::Late,
        })
    }

    pub fn of_terms(
        roots: [Root; 2],
        calculus: Calculus,
        relation: Relation,
        apart: Apart,
    ) -> Result<Arena, Error> {
        let free: Numbered<&str> = roots.iter().flat_map(|root| root.free_names()).collect();
        apart.check(&free)?;
        let mut lifted: Vec<&str> = Vec::new();
        let has_numbers = roots.iter().any(|root| root.module.has_numbers);
        if substitutes(relation) && has_numbers {
            let families = roots.map(Root::families).concat();
            lifted.extend(free.iter().filter(|name| !is_value(name) && !families.contains(name)));
        } else if substitutes(relation) {
            lifted.extend(free.iter().filter(|name| !apart.fixes(name, &free)));
        }

        // πε has no definitions at run time, so its names are lifted in the particles themselves.
        let variant = calculus.epsilon_variant();
        let Combined { module, mains } =
            combine(roots, if variant.is_none() { &lifted } else { &[] });
        let calls = resolve(&module, &mut Vec::new());
        let contestants = if let Some(variant) = variant {
            let net = epsilon::flatten(&module, &calls, &mains, variant);
            Contestants::Epsilon(Box::new(net.map_err(|errors| Error::new(&errors[0].message))?))
        } else {
            let program = pi::compile(&module, &calls, &calls.reachable(&mains));
            let program = program.map_err(|error| Error::new(error.message))?;
            let net = Pi::new(Program { is_open: true, ..program }, mains[0]);
            Contestants::Pi { net: Box::new(net), mains }
        };

        Ok(Arena {
            contestants,
            combined: Some(ArenaTerms { module, calls }),
            distinction: apart.distinction(&lifted, has_numbers),
            lifted: lifted.into_iter().map(Into::into).collect(),
            relation,
        })
    }

    /// A transition system, and the two agents in it.
    pub fn system<'a>(&'a self, max_states: u64, budget: &'a Budget) -> (System<'a>, [Agent; 2]) {
        self.system_of(&self.contestants, max_states, budget)
    }

    pub fn system_of<'a>(
        &self,
        contestants: &'a Contestants,
        max_states: u64,
        budget: &'a Budget,
    ) -> (System<'a>, [Agent; 2]) {
        let agents;
        let rules: Box<dyn TransitionRules> = match contestants {
            Contestants::Pi { net, mains } => {
                let mode = if substitutes(self.relation) {
                    Variables::Symbolic
                } else {
                    Variables::Distinct
                };
                let mut rules = PiRules::new(net, mode);
                let lifted = Vec::from_iter(variables(1..=self.lifted.len()));
                agents = mains.map(|main| rules.start(main, &lifted));
                Box::new(rules)
            }
            Contestants::Epsilon(net) => {
                agents = [0, 1].map(|side| self.epsilon_agent(net, side));
                Box::new(FlatRules(&**net))
            }
            Contestants::Spawn(net) => {
                let start = |side| net.start(side, &mut Fresh::after(Name::LAST_VARIABLE));
                agents = [0, 1].map(|side| FlatRules(&**net).agent(&start(side)));
                Box::new(FlatRules(&**net))
            }
        };
        (System::new(rules, max_states, budget), agents)
    }

    fn epsilon_agent(&self, net: &Epsilon, side: usize) -> Agent {
        let mut lift = |name: Name| {
            let spelling = &net.symbols()[name.symbol()];
            match self.lifted.iter().position(|lifted| lifted == spelling) {
                Some(position) if !name.is_private() => variable(position + 1),
                _ => name,
            }
        };
        let particles: Vec<_> =
            net.start(side).iter().map(|particle| net.renamed(particle, &mut lift)).collect();
        FlatRules(net).agent(&particles)
    }
}

/// Whether the attacker may identify free names.
fn substitutes(relation: Relation) -> bool {
    matches!(relation, Relation::Open | Relation::Full)
}
