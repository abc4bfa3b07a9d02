//! Models as agents of a labelled transition system, for `lts` and `equiv`.

use super::Reading;
use super::reading::{Calculus, Language};
use super::terms::Terms;
use crate::base::diagnostic::Error;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name, Numbered};
use crate::base::source::Source;
use crate::base::text::nearest;
use crate::engines::bisim::race::{self, Winner};
use crate::engines::bisim::strategy::{self, Round};
use crate::engines::bisim::{Distinction, Relation, Solver};
use crate::models::epsilon::{self, Epsilon};
use crate::models::pi::calculus::PiCalculus;
use crate::models::pi::{self, Pi, alike};
use crate::models::spawn::Spawn;
use crate::models::syntax::ast::Module;
use crate::models::syntax::combine::{Root, combine};
use crate::models::syntax::print;
use crate::models::syntax::resolve::{Calls, resolve};
use crate::semantics::Describe;
use crate::semantics::flat::Flat;
use crate::semantics::lts::flat::FlatCalculus;
use crate::semantics::lts::{Agent, System, variable, variables};
use rustc_hash::FxHashSet;

/// One model, read for its transitions. Any process may be a summand here.
pub enum Agents {
    Terms(Box<Terms>),
    Spawn,
}

impl Agents {
    pub fn read(source: &Source, reading: &Reading) -> Result<Agents, Error> {
        match reading.language(source)? {
            Language::Terms(dialect) => {
                let terms = Terms::read(source, dialect, reading)?;
                // Errors are found in each file by itself, where they can be shown in their place.
                match reading.calculus {
                    Calculus::Pi => pi::compile(&terms.module, &terms.calls, &terms.reachable)
                        .map(drop)
                        .map_err(|error| Error::at(source, vec![error]))?,
                    _ => terms.net(source, reading).map(drop)?,
                }
                Ok(Agents::Terms(Box::new(terms)))
            }
            Language::Spawn => Spawn::default()
                .read(&source.text)
                .map(|()| Agents::Spawn)
                .map_err(|errors| Error::at(source, errors)),
            Language::Pnml | Language::LlNet => Err(Error::plain(format!(
                "{} is a plain Petri net, which has no labelled transitions of a calculus",
                source.name
            ))
            .help("`explore` gives its state graph, and `compare A B` compares two nets")),
        }
    }
}

/// Which names no substitution may identify.
#[derive(Clone, Copy)]
pub enum Apart<'a> {
    FromEachOther(&'a [String]),
    /// As in the Workbench's `eqd`.
    FromAll(&'a [String]),
}

enum Net {
    /// With the two definitions.
    Pi(Box<Pi>, [usize; 2]),
    Epsilon(Box<Epsilon>),
    Spawn(Box<Spawn>),
}

impl Net {
    /// The same agents, where calls of definitions that differ only in their names are one state.
    fn with_like_definitions_merged(&self) -> Option<Net> {
        match self {
            Net::Pi(net, mains) => {
                Some(Net::Pi(Box::new(Pi::new(alike::merged(&net.program)?, mains[0])), *mains))
            }
            Net::Spawn(net) => Some(Net::Spawn(Box::new(net.with_like_definitions_merged()?))),
            Net::Epsilon(_) => None,
        }
    }
}

/// The definitions of both sides, as the game has them.
struct Definitions {
    module: Module,
    calls: Calls,
    /// Those that stand in one of the files, word for word.
    written: FxHashSet<String>,
}

/// A definition that the terms of a play call.
pub struct Called {
    pub text: String,
    /// Whether no file has it so: it has been renamed, or has its free names for parameters.
    pub is_rewritten: bool,
}

impl Definitions {
    fn called_in(&self, play: &Round) -> Vec<Called> {
        let mut callees = Vec::new();
        play.each_term(&mut |term| callees.extend(print::callees(&self.module, &self.calls, term)));

        let mut called = Vec::new();
        for (definition, is_needed) in
            self.module.definitions.iter().zip(self.calls.reachable(&callees))
        {
            if is_needed {
                let text = print::definition(&self.module, definition);
                called.push(Called { is_rewritten: !self.written.contains(&text), text });
            }
        }
        called
    }
}

/// Two agents in one calculus.
pub struct Arena {
    net: Net,
    /// The spawn calculus has none here: each side keeps its own.
    definitions: Option<Definitions>,
    /// The free names that may be substituted, which are the first variables.
    lifted: Vec<String>,
    distinction: Distinction,
    relation: Relation,
}

/// The answer to one question of bisimilarity.
pub struct Answer {
    /// The play that refutes it, if it does not hold.
    pub refutation: Result<Option<Round>, Limit>,
    pub definitions: Vec<Called>,
    pub states: usize,
    pub pairs: usize,
}

impl Arena {
    pub fn of_spawn(sources: [&Source; 2]) -> Result<Arena, Error> {
        let mut net = Spawn::default();
        sources.into_iter().try_for_each(|source| {
            net.read(&source.text).map_err(|errors| Error::at(source, errors))
        })?;
        // Its labels bind no name that could be instantiated, so the late game is the paper's bisimilarity.
        Ok(Arena {
            net: Net::Spawn(Box::new(net)),
            definitions: None,
            lifted: Vec::new(),
            distinction: Distinction::default(),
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
        let (Apart::FromEachOther(listed) | Apart::FromAll(listed)) = apart;
        let is_listed = |name: &str| listed.iter().any(|other| other == name);
        if let (Some(unknown), Apart::FromEachOther(_)) =
            (listed.iter().find(|name| !free.contains(name.as_str())), apart)
        {
            let error =
                Error::plain(format!("`{unknown}` in --distinct is no free name of either model"));
            return Err(nearest(unknown, free.iter().copied())
                .into_iter()
                .fold(error, |error, near| error.help(format!("did you mean `{near}`?"))));
        }
        // A name that differs from all the others is never replaced, and stays global.
        let is_fixed = |name: &str| {
            free.len() == 1
                || is_listed(name)
                    && (matches!(apart, Apart::FromAll(_))
                        || free.iter().all(|other| is_listed(other)))
        };
        let lifted: Vec<&str> = free
            .iter()
            .copied()
            .filter(|name| matches!(relation, Relation::Open | Relation::Full) && !is_fixed(name))
            .collect();
        let marked: Vec<Name> = lifted
            .iter()
            .zip(variables(1..=lifted.len()))
            .filter(|(name, _)| is_listed(name))
            .map(|(_, name)| name)
            .collect();
        let pairs = marked
            .iter()
            .enumerate()
            .flat_map(|(at, &name)| marked[..at].iter().map(move |&other| [other, name]));
        let distinction =
            Distinction::from_iter(pairs).apart_from_globals(variables(1..=lifted.len()));
        let (module, mains) = combine(roots, if calculus == Calculus::Pi { &lifted } else { &[] });
        let calls = resolve(&module, &mut Vec::new());
        let net = match calculus {
            Calculus::Pi => pi::compile(&module, &calls, &calls.reachable(&mains))
                .map(|program| Net::Pi(Box::new(Pi::new(program, mains[0])), mains))
                .map_err(|error| error.message),
            _ => epsilon::flatten(&module, &calls, &mains, calculus == Calculus::EpsilonI)
                .map(|net| Net::Epsilon(Box::new(net)))
                .map_err(|mut errors| errors.remove(0).message),
        };
        let mut written = FxHashSet::default();
        for root in roots {
            written.extend(
                root.definitions()
                    .map(|(_, definition)| print::definition(root.module, definition)),
            );
        }
        Ok(Arena {
            net: net.map_err(Error::plain)?,
            definitions: Some(Definitions { module, calls, written }),
            lifted: lifted.into_iter().map(Into::into).collect(),
            distinction,
            relation,
        })
    }

    pub fn system<'a>(&'a self, max_states: u64, budget: &'a Budget) -> (System<'a>, [Agent; 2]) {
        self.system_of(&self.net, max_states, budget)
    }

    fn system_of<'a>(
        &self,
        net: &'a Net,
        max_states: u64,
        budget: &'a Budget,
    ) -> (System<'a>, [Agent; 2]) {
        match net {
            Net::Pi(net, mains) => {
                let mut calculus =
                    PiCalculus::new(net, matches!(self.relation, Relation::Open | Relation::Full));
                let agents = mains.map(|main| {
                    calculus.start(main, &Vec::from_iter(variables(1..=self.lifted.len())))
                });
                (System::new(Box::new(calculus), max_states, budget), agents)
            }
            Net::Epsilon(net) => {
                let slot = |name: Name| {
                    self.lifted.iter().position(|text| {
                        !name.is_private() && *text == net.symbols()[name.symbol()]
                    })
                };
                let lift = |particle| {
                    net.renamed(particle, &mut |name| {
                        slot(name).map_or(name, |at| variable(at + 1))
                    })
                };
                let agents = [0, 1].map(|side| {
                    FlatCalculus(&**net).agent(&Vec::from_iter(net.starts[side].iter().map(lift)))
                });
                (System::new(Box::new(FlatCalculus(&**net)), max_states, budget), agents)
            }
            Net::Spawn(net) => {
                let agents = [0, 1].map(|side| {
                    FlatCalculus(&**net)
                        .agent(&net.start(side, &mut Fresh::after(Name::LAST_VARIABLE)))
                });
                (System::new(Box::new(FlatCalculus(&**net)), max_states, budget), agents)
            }
        }
    }

    pub fn decide(&self, weak: bool, max_states: u64, budget: &Budget) -> Answer {
        let Some(merged) = self.net.with_like_definitions_merged() else {
            return self.play(&self.net, weak, max_states, budget);
        };
        let answer = self.play(&merged, weak, max_states, budget);
        if !matches!(answer.refutation, Ok(Some(_))) {
            return answer;
        }
        // A play reads better in each side's own names.
        let in_own_names = self.play(&self.net, weak, max_states, budget);
        if in_own_names.refutation.is_ok() { in_own_names } else { answer }
    }

    fn play(&self, net: &Net, weak: bool, max_states: u64, budget: &Budget) -> Answer {
        let (mut system, agents) = self.system_of(net, max_states, budget);
        let mut solver = Solver::new(&mut system, weak);
        let verdict = if self.relation == Relation::Full {
            let quiet = budget.quiet();
            let (mut system, open_agents) = self.system_of(net, max_states, &quiet);
            let mut open = Solver::new(&mut system, weak);
            match race::full_beside_open(
                &mut solver,
                &mut open,
                [agents, open_agents],
                &self.distinction,
            ) {
                Winner::Full(verdict) => verdict,
                Winner::Open => return Answer::of(&open, Ok(None), Vec::new()),
            }
        } else {
            solver.decide(agents, self.relation, self.distinction.clone())
        };

        let refutation = verdict.map(|verdict| {
            (!verdict.holds).then(|| strategy::tell(&mut solver, &verdict, &self.lifted))
        });
        let definitions = match (&refutation, &self.definitions) {
            (Ok(Some(play)), Some(definitions)) => definitions.called_in(play),
            _ => Vec::new(),
        };
        Answer::of(&solver, refutation, definitions)
    }
}

impl Answer {
    fn of(
        solver: &Solver,
        refutation: Result<Option<Round>, Limit>,
        definitions: Vec<Called>,
    ) -> Answer {
        Answer { refutation, definitions, pairs: solver.pairs_seen(), states: solver.states_seen() }
    }
}
