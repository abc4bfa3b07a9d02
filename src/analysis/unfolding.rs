//! Unfolding a model of any kind. A plain net with several tokens on a place may be unfolded by counts instead.

use super::{AnyNet, Loaded, with_net};
use crate::analysis::view::process::{self, Process};
use crate::analysis::view::run::Story;
use crate::analysis::view::unfolded::Unfolded;
use crate::base::limit::{Budget, Limit};
use crate::base::varint;
use crate::engines::explore::{self, End, Search, witness};
use crate::engines::simulate::Stop;
use crate::engines::unfold::{self, Markings, Prefix, TieBreak, deadlock};
use crate::models::petri::{PtNet, counted::Counted};
use crate::semantics::Describe;
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States};
use rustc_hash::FxHashSet;

/// What a condition of a plain net's prefix stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tokens {
    /// One token, unless that makes the prefix of an unsafe net too large.
    Auto,
    Each,
    /// A place with its number of tokens.
    Counted,
}

#[derive(Clone, Copy)]
pub struct Request {
    pub max_events: Option<u64>,
    pub depth: Option<u64>,
    pub tokens: Tokens,
    pub seeks_deadlock: bool,
    /// Whether the prefix itself is wanted in words, and not only its size.
    pub is_shown: bool,
}

/// The default limits on events: for plain nets; for calculi, whose events cost more; for a net known to be unbounded.
const PLAIN_EVENTS: u64 = 1_000_000;
const CALCULUS_EVENTS: u64 = 10_000;
const UNBOUNDED_EVENTS: u64 = 1_000;
/// Past this many events, an unsafe net is unfolded by counts.
const UNSAFE_EVENTS: u64 = 10_000;

/// How long the SAT solver gets on a prefix by counts.
const SOLVER_TIME: std::time::Duration = std::time::Duration::from_secs(5);

impl Request {
    fn options(&self, default_events: u64) -> unfold::Options {
        unfold::Options {
            max_events: self.max_events.unwrap_or(default_events),
            depth: self.depth.unwrap_or(u64::MAX),
        }
    }
}

/// Markings compared as the explorer compares them.
struct ByState<'a, N: States> {
    net: &'a N,
    space: N::Space<'a>,
}

impl<N: States> Markings<N::Token> for ByState<'_, N> {
    fn encode(&mut self, tokens: &[&N::Token], out: &mut Vec<u8>) {
        self.space.encode(tokens, out);
    }

    fn are_equal_around(&mut self, markings: [&[&N::Token]; 2], pinned: &[&N::Token]) -> bool {
        let mut fixed = FxHashSet::default();
        for token in pinned {
            self.net.names(token, &mut |name| {
                if name.is_private() {
                    fixed.insert(name);
                }
            });
        }
        // Tokens with no private name are components by themselves, and cancel on both sides.
        fixed.is_empty() || self.space.are_equal_fixing(markings, &|name| fixed.contains(&name))
    }
}

/// Markings of a net whose conditions are places with their counts.
struct ByCounts;

impl Markings<(u32, u64)> for ByCounts {
    fn encode(&mut self, tokens: &[&(u32, u64)], out: &mut Vec<u8>) {
        for (place, count) in Counted::marking(tokens) {
            varint::put(place.into(), out);
            varint::put(count, out);
        }
    }

    fn are_equal_around(&mut self, _: [&[&(u32, u64)]; 2], _: &[&(u32, u64)]) -> bool {
        true
    }
}

fn by_tokens<N: States>(
    net: &N,
    tie_break: TieBreak,
    options: unfold::Options,
    budget: &Budget,
) -> Result<Prefix<N::Token>, Limit> {
    unfold::unfold(net, &mut ByState { net, space: net.space() }, tie_break, options, budget)
}

impl Loaded {
    /// In πε two events can exclude each other with no token in common, which no branching process can show.
    pub fn has_unfolding(&self) -> bool {
        !matches!(self.net, AnyNet::Epsilon(_))
    }

    pub fn unfold(&self, request: Request, budget: &Budget) -> Result<Unfolded, Limit> {
        if let AnyNet::Plain(net) = &self.net {
            return self.unfold_plain(net, request, budget);
        }
        with_net!(self, net => self.describe(net, by_tokens(net, TieBreak::Favourites, request.options(CALCULUS_EVENTS), budget)?, request, budget, budget, |run| self.dead_run(net, run, budget)))
    }

    fn unfold_plain(
        &self,
        net: &PtNet,
        request: Request,
        budget: &Budget,
    ) -> Result<Unfolded, Limit> {
        let describe = |prefix| {
            self.describe(net, prefix, request, budget, budget, |run| {
                self.dead_run(net, run, budget)
            })
        };
        if request.tokens != Tokens::Counted && net.places.iter().all(|place| place.initial <= 1) {
            let prefix = by_tokens(net, TieBreak::Foata, request.options(PLAIN_EVENTS), budget)?;
            if !prefix.is_unsafe {
                return describe(prefix);
            }
        }
        let glance = explore::Options { max_states: 20_000, ..explore::Options::default() };
        let is_unbounded = Search::run(net, &glance, budget).end == End::Unbounded;
        let options = request.options(if is_unbounded { UNBOUNDED_EVENTS } else { PLAIN_EVENTS });
        if request.tokens != Tokens::Counted {
            let may_count = request.tokens == Tokens::Auto
                && !is_unbounded
                && options.max_events > UNSAFE_EVENTS;
            let first_try = unfold::Options {
                max_events: if may_count { UNSAFE_EVENTS } else { options.max_events },
                ..options
            };
            match by_tokens(net, TieBreak::Favourites, first_try, budget) {
                Ok(Prefix { limit: Some(Limit::Events(_)), .. }) | Err(_) if may_count => {}
                result => return Ok(Unfolded { is_unbounded, ..describe(result?)? }),
            }
        }
        let counted = Counted::new(net);
        let prefix = unfold::unfold(&counted, &mut ByCounts, TieBreak::Foata, options, budget)?;
        let (is_whole, brief) = (prefix.limit.is_none(), budget.at_most(SOLVER_TIME));
        let mut unfolded = self.describe(&counted, prefix, request, budget, &brief, |run| {
            let labels: Vec<_> = run.events.iter().map(|event| event.label.observed()).collect();
            witness::along(net, &labels, budget, |_, _| true).map_or_else(
                |_| self.dead_run(&counted, run, budget),
                |run| self.dead_run(net, run, budget),
            )
        })?;
        if is_whole && unfolded.deadlock == Some(None) && budget.check().is_ok() {
            // Such a prefix can be as large as the state graph, and then a reduced search beats the solver.
            let explored = self.explore(
                &explore::Options { stubborn: true, ..explore::Options::default() },
                true,
                budget,
            );
            unfolded.deadlock =
                Some(explored.verdict(explored.counts.finished + explored.counts.stuck > 0));
            unfolded.limit =
                if let End::Limit(limit) = explored.counts.end { Some(limit) } else { None };
            unfolded.witness = explored.stuck.and_then(|witness| witness.story.ok());
        }
        Ok(Unfolded { is_counted: true, is_unbounded, ..unfolded })
    }

    fn dead_run<N: Describe>(
        &self,
        net: &N,
        run: Record<N::Token>,
        budget: &Budget,
    ) -> Result<Story, Limit> {
        Story::recorded(net, run, Stop::Dead, &self.source, budget)
    }

    fn describe<N: Describe>(
        &self,
        net: &N,
        prefix: Prefix<N::Token>,
        request: Request,
        budget: &Budget,
        for_solver: &Budget,
        tell: impl FnOnce(Record<N::Token>) -> Result<Story, Limit>,
    ) -> Result<Unfolded, Limit> {
        let (record, after) = (&prefix.record, budget.for_report());
        // After a limit the budget is gone, but a dead state that the prefix has is still worth a moment.
        let found = if request.seeks_deadlock {
            deadlock::find(&prefix, if prefix.limit.is_some() { &after } else { for_solver })
        } else {
            Ok(None)
        };
        let limit = prefix.limit.or(found.as_ref().err().copied());
        let witness = found
            .ok()
            .flatten()
            .map(|fired| tell(record.restricted(net, |event| fired[event as usize])))
            .transpose()?;
        let is_small = record.events.len() <= Unfolded::SMALL;
        let process = (request.is_shown || is_small)
            .then(|| Process::new(net, record, &process::namer(net, record), &self.source, &after))
            .transpose()?;
        Ok(Unfolded {
            events: record.events.len(),
            conditions: record.conditions.len(),
            companions: prefix.companions,
            limit,
            is_counted: false,
            is_unbounded: false,
            deadlock: request.seeks_deadlock.then_some(if witness.is_some() {
                Some(true)
            } else {
                limit.is_none().then_some(false)
            }),
            witness,
            process,
        })
    }
}
