//! `equiv`: bisimilarity of two agents, or the queries of a Workbench file.

use super::shared::arena::{Apart, Arena, Contestants};
use super::shared::open_model::OpenModel;
use super::shared::verdict::Verdict;
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::limit::Limit;
use crate::base::name::Symbol;
use crate::base::source::Source;
use crate::engines::bisim::race::{self, Winner};
use crate::engines::bisim::strategy::{self, Round};
use crate::engines::bisim::{Relation, Solver, Strength};
use crate::models::syntax::ast::{DefinitionId, Query};
use crate::models::syntax::combine::Root;
use crate::models::syntax::print;
use crate::models::terms::Terms;
use rustc_hash::FxHashSet;

/// What is asked of two agents. The default is strong late bisimilarity, up to a million states.
#[derive(Clone, Debug)]
pub struct EquivOptions {
    relation: Relation,
    strength: Strength,
    distinct: Vec<String>,
    max_states: u64,
}

impl Default for EquivOptions {
    fn default() -> Self {
        EquivOptions {
            relation: Relation::Late,
            strength: Strength::Strong,
            distinct: Vec::new(),
            max_states: EquivOptions::MAX_STATES,
        }
    }
}

impl EquivOptions {
    /// The default limit on states, and on pairs of them.
    pub const MAX_STATES: u64 = 1_000_000;

    /// Which bisimilarity.
    #[must_use]
    pub fn relation(self, relation: Relation) -> Self {
        EquivOptions { relation, ..self }
    }

    /// Lets silent steps go unanswered: weak bisimilarity, not its congruence.
    #[must_use]
    pub fn weak(self) -> Self {
        EquivOptions { strength: Strength::Weak, ..self }
    }

    /// Free names that [`Relation::Open`] and [`Relation::Full`] must keep distinct from each
    /// other.
    #[must_use]
    pub fn distinct(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        EquivOptions { distinct: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Stops after this many states, or pairs of them.
    #[must_use]
    pub fn max_states(self, max_states: u64) -> Self {
        EquivOptions { max_states, ..self }
    }
}

/// How a game ended.
#[derive(Debug)]
pub enum Outcome {
    Bisimilar,
    /// With the attacker's winning play.
    Refuted(Round),
    Stopped(Limit),
}

/// A game that has been played.
#[derive(Debug)]
pub struct Played {
    pub outcome: Outcome,
    pub states: usize,
    pub pairs: usize,
}

/// A definition that the terms of a play call.
#[derive(Debug)]
pub struct Called {
    pub text: String,
    /// Whether no file has it so: it has been renamed, or has its free names for parameters.
    pub is_rewritten: bool,
}

/// One question, with its answer.
#[derive(Debug)]
pub struct Answer {
    /// What the two agents are called.
    pub names: [String; 2],
    /// Such as `weakly open bisimilar`.
    pub relation: String,
    pub game: Played,
    pub definitions: Vec<Called>,
}

impl Answer {
    pub fn verdict(&self) -> Verdict {
        match self.game.outcome {
            Outcome::Bisimilar => Verdict::Yes,
            Outcome::Refuted(_) => Verdict::No,
            Outcome::Stopped(_) => Verdict::Unknown,
        }
    }
}

/// The answers to one or more questions of bisimilarity. Its report has a play for each no.
#[derive(Debug)]
pub struct Equivalence {
    pub(crate) answers: Vec<Answer>,
}

impl Equivalence {
    /// Whether all of them hold. One no settles that.
    pub fn verdict(&self) -> Verdict {
        let has = |verdict| self.verdicts().any(|other| other == verdict);
        [Verdict::No, Verdict::Unknown]
            .into_iter()
            .find(|&verdict| has(verdict))
            .unwrap_or(Verdict::Yes)
    }

    /// The answer to each question, in their order.
    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        self.answers.iter().map(Answer::verdict)
    }

    /// The first limit that came before an answer.
    pub fn limit(&self) -> Option<Limit> {
        self.answers.iter().find_map(|answer| match answer.game.outcome {
            Outcome::Stopped(limit) => Some(limit),
            Outcome::Bisimilar | Outcome::Refuted(_) => None,
        })
    }
}

impl OpenModel {
    /// Decides bisimilarity with another agent of the same calculus.
    ///
    /// ```
    /// use mpi_sim::{Budget, EquivOptions, OpenModel, ReadOptions, Relation, Source, Verdict};
    ///
    /// let read = |text| OpenModel::read(Source::new("agent.pi", text), &ReadOptions::default());
    /// let together = read("a<> | b()")?;
    /// let in_turn = read("a<>.b() + b().a<>")?;
    /// let budget = Budget::unlimited();
    ///
    /// let late = EquivOptions::default();
    /// assert_eq!(together.equiv(&in_turn, &late, &budget)?.verdict(), Verdict::Yes);
    /// let open = late.relation(Relation::Open);
    /// assert_eq!(together.equiv(&in_turn, &open, &budget)?.verdict(), Verdict::No);
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn equiv(
        &self,
        other: &OpenModel,
        options: &EquivOptions,
        budget: &Budget,
    ) -> Result<Equivalence, Error> {
        let mut names = [self, other].map(|model| model.source.name.clone());
        if self.calculus != other.calculus {
            return Err(Error::new(format!(
                "{} and {} are in different calculi",
                names[0], names[1]
            )));
        }

        let question = if let (Some(ours), Some(theirs)) = (&self.terms, &other.terms) {
            ours.check_ports(theirs)?;
            if names[0] == names[1] && ours.main != theirs.main {
                names = [ours, theirs].map(|terms| terms.name_of(terms.main).into());
            }
            let roots = [ours.root(ours.main), theirs.root(theirs.main)];
            let apart = Apart::FromEachOther(&options.distinct);
            let arena = Arena::of_terms(roots, self.calculus, options.relation, apart)?;
            let relation = relation_words(options.relation);
            Question { names, relation, strength: options.strength, arena, roots: roots.into() }
        } else if options.relation == Relation::Late && options.distinct.is_empty() {
            let arena = Arena::of_spawn([&self.source, &other.source])?;
            Question {
                names,
                relation: "bisimilar",
                strength: options.strength,
                arena,
                roots: Vec::new(),
            }
        } else {
            return Err(Error::new(
                "the spawn calculus has one bisimilarity, with termination, so it takes no \
                 --relation or --distinct",
            ));
        };
        let answer = question.answer([&self.source, &other.source], options.max_states, budget)?;
        Ok(Equivalence { answers: vec![answer] })
    }

    /// Whether it is a Workbench file with `eq`, `weq`, `eqd` or `weqd` queries.
    pub fn has_queries(&self) -> bool {
        self.terms.as_ref().is_some_and(|terms| !terms.module.queries.is_empty())
    }

    /// Answers the file's queries by open bisimilarity, each with up to `max_states` states.
    pub fn answer_queries(&self, max_states: u64, budget: &Budget) -> Result<Equivalence, Error> {
        let Some(terms) = self.terms.as_ref().filter(|_| self.has_queries()) else {
            let error = Error::new(format!("{} has no `eq` or `weq` query", self.source.name));
            return Err(error.help("`equiv` takes two models, or one Workbench file with queries"));
        };
        // All are set up first, so that an error in the last does not come after a long wait.
        let questions = terms.module.queries.iter().map(|query| self.question(terms, query));
        let questions = questions.collect::<Result<Vec<_>, _>>()?;
        let answers = questions
            .into_iter()
            .map(|question| question.answer([&self.source; 2], max_states, budget));
        Ok(Equivalence { answers: answers.collect::<Result<_, _>>()? })
    }

    fn question<'a>(&self, terms: &'a Terms, query: &Query) -> Result<Question<'a>, Error> {
        let as_written = |side: DefinitionId| {
            let span = terms.module.definitions[side].name.span;
            self.source.text[span.range()].replace("\\\n", "")
        };
        let spelled = |names: &[Symbol]| -> Vec<String> {
            names.iter().map(|&name| terms.module.symbols[name].into()).collect()
        };
        let apart = Apart::FromAll {
            listed: &spelled(&query.distinct),
            supplied: &spelled(&query.supplied),
        };
        let roots = query.sides.map(|side| terms.root(side));
        Ok(Question {
            names: query.sides.map(as_written),
            relation: if query.is_ccs { "bisimilar" } else { relation_words(Relation::Open) },
            strength: if query.weak { Strength::Weak } else { Strength::Strong },
            arena: Arena::of_terms(
                roots,
                self.calculus,
                if query.is_ccs { Relation::Late } else { Relation::Open },
                apart,
            )?,
            roots: roots.into(),
        })
    }
}

fn relation_words(relation: Relation) -> &'static str {
    match relation {
        Relation::Late => "late bisimilar",
        Relation::Early => "early bisimilar",
        Relation::Open => "open bisimilar",
        Relation::Full => "late bisimilar under every substitution",
    }
}

struct Question<'a> {
    names: [String; 2],
    relation: &'static str,
    strength: Strength,
    arena: Arena,
    /// The two agents in their own files, if they are terms.
    roots: Vec<Root<'a>>,
}

impl Question<'_> {
    fn answer(
        self,
        sources: [&Source; 2],
        max_states: u64,
        budget: &Budget,
    ) -> Result<Answer, Error> {
        let game = self.decide(sources, max_states, budget)?;
        let definitions = match &game.outcome {
            Outcome::Refuted(play) => self.called_in(play),
            Outcome::Bisimilar | Outcome::Stopped(_) => Vec::new(),
        };
        let strength = match self.strength {
            Strength::Strong => "strongly",
            Strength::Weak => "weakly",
        };
        let relation = format!("{strength} {}", self.relation);
        Ok(Answer { names: self.names, relation, game, definitions })
    }

    fn decide(
        &self,
        sources: [&Source; 2],
        max_states: u64,
        budget: &Budget,
    ) -> Result<Played, Error> {
        let play = |contestants: &Contestants| {
            let work = || self.play(contestants, max_states, budget);
            let game = contestants
                .with_all_numbers(work, |game| !matches!(game.outcome, Outcome::Bisimilar));
            if let Outcome::Stopped(limit) = game.outcome {
                contestants.refuse_fault(Some(limit), sources)?;
            }
            Ok::<_, Error>(game)
        };
        let own = &self.arena.contestants;
        let Some(merged) = own.with_like_definitions_merged() else { return play(own) };
        let game = play(&merged)?;
        if !matches!(game.outcome, Outcome::Refuted(_)) {
            return Ok(game);
        }

        // A play reads better in each side's own names.
        let in_own_names = play(own).ok().filter(|own| matches!(own.outcome, Outcome::Refuted(_)));
        Ok(in_own_names.unwrap_or(game))
    }

    fn play(&self, contestants: &Contestants, max_states: u64, budget: &Budget) -> Played {
        let arena = &self.arena;
        let (mut system, agents) = arena.system_of(contestants, max_states, budget);
        let mut solver = Solver::new(&mut system, self.strength);
        let verdict = if arena.relation == Relation::Full {
            let quiet = budget.quiet();
            let (mut open_system, open_agents) = arena.system_of(contestants, max_states, &quiet);
            let mut open = Solver::new(&mut open_system, self.strength);
            match race::full_beside_open(
                &mut solver,
                &mut open,
                [agents, open_agents],
                &arena.distinction,
            ) {
                Winner::Full(verdict) => verdict,
                Winner::Open => return played(Outcome::Bisimilar, &open),
            }
        } else {
            solver.decide(agents, arena.relation, arena.distinction.clone())
        };

        let outcome = match verdict {
            Ok(verdict) if verdict.holds => Outcome::Bisimilar,
            Ok(verdict) => Outcome::Refuted(strategy::tell(&mut solver, &verdict, &arena.lifted)),
            Err(limit) => Outcome::Stopped(limit),
        };
        played(outcome, &solver)
    }

    fn called_in(&self, play: &Round) -> Vec<Called> {
        let Some(combined) = &self.arena.combined else { return Vec::new() };
        let mut callees = Vec::new();
        play.each_term(&mut |term| {
            callees.extend(print::callees(&combined.module, &combined.calls, term));
        });

        let mut written = FxHashSet::default();
        for root in &self.roots {
            written.extend(
                root.definitions()
                    .map(|(_, definition)| print::definition(root.module, definition)),
            );
        }

        let mut called = Vec::new();
        for (definition, is_needed) in
            combined.module.definitions.iter().zip(combined.calls.reachable(&callees))
        {
            if is_needed {
                let text = print::definition(&combined.module, definition);
                called.push(Called { is_rewritten: !written.contains(&text), text });
            }
        }
        called
    }
}

fn played(outcome: Outcome, solver: &Solver) -> Played {
    Played { outcome, states: solver.states_seen(), pairs: solver.pairs_seen() }
}
