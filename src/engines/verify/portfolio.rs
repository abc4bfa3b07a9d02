//! All the searches, taking turns.
//!
//! The explorer answers all the questions about single states in one sweep. The questions about
//! branching share another search, and each LTL formula has its own, on the same graph. In each
//! round every open question gets the same amount of work, counted in edges and never by the clock.
//!
//! Coverability gets a small share, so that it costs a finite model little. It gets a full one once
//! the states are known to have no end.

use super::automaton::Automaton;
use super::cover::Cover;
use super::graph::Graph;
use super::growing::Growing;
use super::linear::LinearSearch;
use super::question::{Finding, Options, Outcome, Question, Verification};
use super::trail::{Ending, Trail};
use crate::base::budget::Budget;
use crate::base::limit::Limit;
use crate::engines::explore::{self, Sweep, Watchlist};
use crate::semantics::logic::formula::{Atoms, Predicate, Sum};
use crate::semantics::space::States;

/// A question's work in the first round, and the most in any. Each round is half as long again.
const FIRST_QUOTA: usize = 20_000;
const LARGEST_QUOTA: usize = 200_000;

/// Until the states are known to have no end, coverability gets one part in this many.
const SMALL_SHARE: usize = 64;

pub fn verify<N: States>(
    net: &N,
    atoms: &Atoms,
    questions: &[Question],
    options: &Options,
    budget: &Budget,
) -> Verification {
    let sweep_options = explore::Options {
        max_states: options.max_states,
        threads: options.threads,
        ..explore::Options::default()
    };
    let mut portfolio = Portfolio::new(net, atoms, questions, options, &sweep_options, budget);
    let mut quota = FIRST_QUOTA;
    while portfolio.is_busy() {
        portfolio.sweep(quota);
        portfolio.search_graph(quota);
        portfolio.cover(quota);
        quota = (quota + quota / 2).min(LARGEST_QUOTA);
    }
    portfolio.finish()
}

/// Whether coverability alone shows that the states have no end, and that none is a target. It
/// gives up soon unless it finds the first.
pub fn is_never_covered<N: States>(
    net: &N,
    atoms: &Atoms,
    target: Predicate,
    max_states: u64,
    budget: &Budget,
) -> bool {
    /// The search of the states comes after this, and must have time left.
    const MOST_WORK: usize = 50 * LARGEST_QUOTA;

    let questions = [Question::Reach(target)];
    let Some(mut cover) = Cover::new(net, atoms, &questions, max_states, budget) else {
        return false;
    };
    let mut outcomes = [None];
    let mut allowance = FIRST_QUOTA;
    while cover.advance(allowance, &mut outcomes).is_ok() && cover.is_infinite {
        if !cover.is_of_use(&outcomes) || allowance >= MOST_WORK {
            return matches!(outcomes, [Some(Outcome { finding: Finding::Answer(false), .. })]);
        }
        allowance += FIRST_QUOTA;
    }
    false
}

/// Whether a question is for the explorer.
fn is_swept(question: &Question) -> bool {
    !matches!(question, Question::Live(_) | Question::Branching(_) | Question::Linear(_))
}

struct Portfolio<'a, N: States> {
    questions: &'a [Question],
    options: &'a Options,
    outcomes: Vec<Option<Outcome>>,
    sweep: Option<Sweep<'a, N>>,
    /// What ended the sweep early.
    sweep_limit: Option<Limit>,
    cover: Option<Cover<'a, N>>,
    graph: Option<Graph<'a, N>>,
    growing: Growing<'a>,
    /// Each with the position of its question.
    linear: Vec<(usize, LinearSearch)>,
    /// How much work each question has been allowed so far, and coverability.
    allowance: usize,
    growing_allowance: usize,
    cover_allowance: usize,
    states: usize,
    is_infinite: bool,
}

impl<'a, N: States> Portfolio<'a, N> {
    fn new(
        net: &'a N,
        atoms: &Atoms,
        questions: &'a [Question],
        options: &'a Options,
        sweep_options: &'a explore::Options,
        budget: &'a Budget,
    ) -> Self {
        let mut outcomes = Vec::from_iter(questions.iter().map(|_| None));
        let mut list = Watchlist { atoms: atoms.clone(), ..Watchlist::default() };
        let mut linear = Vec::new();
        for (at, question) in questions.iter().enumerate() {
            match question {
                Question::Reach(target) => list.targets.push((at, Predicate::clone(target))),
                Question::Bound(sum) => list.sums.push((at, Sum::clone(sum))),
                Question::AllFire(_) => list.notes_labels = true,
                Question::Linear(formula) => match Automaton::new(formula) {
                    Some(automaton) => {
                        linear.push((at, LinearSearch::new(automaton, options.runs)));
                    }
                    None => {
                        let limit = Limit::Cases(Automaton::MAX_UNTILS as u64);
                        outcomes[at] = Some(Outcome::of(Finding::Unknown(limit)));
                    }
                },
                Question::Finite | Question::Live(_) | Question::Branching(_) => {}
            }
        }

        let max_states = options.max_states;
        Portfolio {
            questions,
            options,
            outcomes,
            sweep: questions
                .iter()
                .any(is_swept)
                .then(|| Sweep::new(net, sweep_options, &list, budget)),
            sweep_limit: None,
            cover: Cover::new(net, atoms, questions, max_states, budget),
            graph: (!questions.iter().all(is_swept))
                .then(|| Graph::new(net, atoms, max_states, budget)),
            growing: Growing::new(questions, options.runs),
            linear,
            allowance: 0,
            growing_allowance: 0,
            cover_allowance: 0,
            states: 0,
            is_infinite: false,
        }
    }

    fn is_busy(&self) -> bool {
        let may_cover = |cover: &Cover<N>| self.is_infinite && cover.is_of_use(&self.outcomes);
        self.sweep.is_some() || self.graph.is_some() || self.cover.as_ref().is_some_and(may_cover)
    }

    fn sweep(&mut self, quota: usize) {
        let Some(mut sweep) = self.sweep.take() else { return };
        let open = self.open_swept();
        if open.is_empty() {
            return;
        }
        sweep.keep_only(&open);
        let outcome = sweep.advance(quota * open.len());
        self.states = self.states.max(sweep.states());
        self.is_infinite |= sweep.pump().is_some();
        for at in open {
            self.outcomes[at] = self.swept_outcome(&sweep, at, outcome == Ok(true));
        }

        let patience = self.options.max_states_if_infinite;
        match outcome {
            Err(limit) => self.sweep_limit = Some(limit),
            Ok(false) if self.is_infinite && sweep.states() as u64 >= patience => {
                self.sweep_limit = Some(Limit::States(patience));
            }
            Ok(false) if !self.open_swept().is_empty() => self.sweep = Some(sweep),
            Ok(true) => self.cover = None,
            Ok(false) => {}
        }
    }

    fn open_swept(&self) -> Vec<usize> {
        let is_open = |&at: &usize| self.outcomes[at].is_none() && is_swept(&self.questions[at]);
        (0..self.questions.len()).filter(is_open).collect()
    }

    fn swept_outcome(&self, sweep: &Sweep<N>, at: usize, is_complete: bool) -> Option<Outcome> {
        let at_the_end = |finding| is_complete.then(|| Outcome::of(finding));
        match &self.questions[at] {
            Question::Reach(_) => match sweep.path_to(at) {
                Some(path) => {
                    Some(Outcome::shown_by(true, Some(Ok(Trail::along(path, Ending::There)))))
                }
                None => at_the_end(Finding::Answer(false)),
            },
            Question::Bound(_) => at_the_end(Finding::Most(sweep.most(at)?)),
            Question::Finite => match sweep.pump() {
                Some(pump) => {
                    let trail = Trail::along(pump.path.clone(), Ending::Pump(pump.from));
                    Some(Outcome::shown_by(false, Some(Ok(trail))))
                }
                None => at_the_end(Finding::Answer(true)),
            },
            Question::AllFire(steps) => {
                let unseen =
                    Vec::from_iter(steps.iter().copied().filter(|&step| !sweep.has_seen(step)));
                (is_complete || unseen.is_empty()).then(|| Outcome::never_firing(unseen))
            }
            Question::Live(_) | Question::Branching(_) | Question::Linear(_) => None,
        }
    }

    fn search_graph(&mut self, quota: usize) {
        let Some(graph) = &mut self.graph else { return };
        if self.is_infinite {
            graph.max_states = graph.max_states.min(self.options.max_states_if_infinite);
        }
        self.growing_allowance += quota * self.growing.open_questions();
        self.growing.advance(graph, self.growing_allowance, &mut self.outcomes);

        self.allowance += quota;
        self.linear.retain_mut(|(at, search)| {
            let outcome = search.advance(graph, self.allowance);
            self.outcomes[*at] =
                outcome.unwrap_or_else(|limit| Some(Outcome::of(Finding::Unknown(limit))));
            self.outcomes[*at].is_none()
        });

        self.states = self.states.max(graph.len());
        if self.linear.is_empty() && self.growing.open_questions() == 0 {
            self.graph = None;
        }
    }

    fn cover(&mut self, quota: usize) {
        // With no question of its own, it still tells the other searches when to give up.
        let is_scout = !self.is_infinite && self.graph.is_some();
        let Some(cover) =
            self.cover.as_mut().filter(|cover| is_scout || cover.is_of_use(&self.outcomes))
        else {
            return;
        };
        let is_first = self.cover_allowance == 0;
        self.cover_allowance +=
            if self.is_infinite || is_first { quota } else { quota / SMALL_SHARE };
        let outcome = cover.advance(self.cover_allowance, &mut self.outcomes);
        self.is_infinite |= cover.is_infinite;
        if outcome.is_err() || cover.is_complete() {
            self.cover = None;
        }
        // The sweep may have given up long ago, so this is what kept the answers back.
        if let Err(limit @ (Limit::Time(_) | Limit::Interrupt | Limit::Fault)) = outcome {
            self.sweep_limit = Some(limit);
        }
    }

    fn finish(self) -> Verification {
        let limit = self.sweep_limit.unwrap_or(Limit::States(self.options.max_states));
        let or_unknown =
            |outcome: Option<_>| outcome.unwrap_or(Outcome::of(Finding::Unknown(limit)));
        Verification {
            outcomes: self.outcomes.into_iter().map(or_unknown).collect(),
            states: self.states as u64,
            is_infinite: self.is_infinite,
        }
    }
}
