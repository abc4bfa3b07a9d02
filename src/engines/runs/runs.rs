//! Enumerates runs up to isomorphism, one event at a time. Isomorphic beginnings are merged as they arise, so no
//! interleaving is ever listed. If every run ends soon, only a persistent set of moves is followed from each
//! beginning, so independent parts do not multiply either.

use super::endless::has_long_run;
use crate::algo::label::Structure;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, OrderedMap};
use crate::engines::simulate::{self as game, Plan, Scheduler, Stop};
use crate::semantics::Move;
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States};
use rustc_hash::FxHashSet;

/// The length at which the runs of an endless model are cut, if none is given.
pub const DEFAULT_STEPS: u64 = 6;
/// With no length given, a model counts as endless if a run is longer than this.
const ENDLESS: u64 = 1_000;

#[derive(Clone, Copy)]
pub struct Options {
    pub steps: Option<u64>,
    /// How many runs, or beginnings of one length, may be held.
    pub max_runs: u64,
}

pub struct Found<T> {
    pub record: Record<T>,
    pub is_dead: bool,
}

pub struct Runs<T> {
    /// The length at which runs were cut. `None` if none was given and every run ends.
    pub steps: Option<u64>,
    pub found: Vec<Found<T>>,
    pub limit: Option<Limit>,
}

/// The runs that are dead or have the given number of events.
pub fn runs<N: States>(net: &N, options: Options, budget: &Budget) -> Runs<N::Token> {
    let mut search = Search { net, space: net.space(), options, budget, found: Vec::new() };
    let reach = options.steps.map_or(ENDLESS, |steps| steps.saturating_add(steps / 4));
    let ends_soon = |seed| {
        let plan = Plan { steps: reach, seed, scheduler: Scheduler::Random, records: false };
        game::play(net, plan, budget).is_ok_and(|played| played.stop == Stop::Dead)
    };
    if (0..16).all(ends_soon) && !has_long_run(&mut search.space, reach, budget) {
        let result = search.grow(reach, true);
        if search.found.iter().all(|found| found.is_dead)
            && (options.steps.is_none() || result.is_ok())
        {
            let limit = result
                .and_then(|()| options.steps.map_or(Ok(()), |steps| search.shorten(steps as usize)))
                .err();
            search.found.retain(|found| {
                options.steps.is_none_or(|steps| found.record.events.len() as u64 <= steps)
            });
            return Runs { steps: options.steps, found: search.found, limit };
        }
        search.found.clear();
    }
    let steps = options.steps.unwrap_or(DEFAULT_STEPS);
    let limit = search.grow(steps, false).err();
    Runs { steps: Some(steps), found: search.found, limit }
}

struct Search<'a, N: States + 'a> {
    net: &'a N,
    space: N::Space<'a>,
    options: Options,
    budget: &'a Budget,
    found: Vec<Found<N::Token>>,
}

/// Runs of one length, no two of them isomorphic.
struct Level<T> {
    runs: Vec<(Record<T>, Fresh)>,
    /// The certificates of the runs. The first run gets one only once there is a second.
    seen: FxHashSet<Vec<u64>>,
}

impl<T> Default for Level<T> {
    fn default() -> Self {
        Level { runs: Vec::new(), seen: FxHashSet::default() }
    }
}

impl<N: States> Search<'_, N> {
    fn certificate(&mut self, record: &Record<N::Token>) -> Vec<u64> {
        let mut structure = Structure::default();
        structure
            .colours
            .extend(record.events.iter().map(|event| u64::from(event.label.observed().0)));
        self.space.outline(record, &mut structure);
        structure.canonical()
    }

    fn offer(
        &mut self,
        level: &mut Level<N::Token>,
        record: Record<N::Token>,
        fresh: Fresh,
    ) -> Result<(), Limit> {
        self.budget.progress(self.found.len(), self.found.len() + level.runs.len())?;
        if let Some((first, _)) = level.runs.first().filter(|_| level.seen.is_empty()) {
            level.seen.insert(self.certificate(first));
        }
        if level.runs.is_empty() || level.seen.insert(self.certificate(&record)) {
            if (self.found.len() + level.runs.len()) as u64 >= self.options.max_runs {
                return Err(Limit::Runs(self.options.max_runs));
            }
            level.runs.push((record, fresh));
        }
        Ok(())
    }

    /// Finds the runs of up to `steps` events. With `persistent` it finds them all only if they are all dead.
    fn grow(&mut self, steps: u64, persistent: bool) -> Result<(), Limit> {
        let mut fresh = Fresh::default();
        let mut runs = vec![(Record::start(self.net, &mut fresh)?, fresh)];
        while !runs.is_empty() {
            let mut next = Level::default();
            let result = runs.into_iter().try_for_each(|(record, fresh)| {
                let is_dead = record.is_dead(self.net);
                if is_dead || record.events.len() as u64 == steps {
                    self.found.push(Found { record, is_dead });
                    return Ok(());
                }
                self.moves(&record, persistent)?.into_iter().try_for_each(|chosen| {
                    let (mut record, mut fresh) = (record.clone(), fresh.clone());
                    record.fire(self.net, chosen, &mut fresh)?;
                    self.offer(&mut next, record, fresh)
                })
            });
            runs = next.runs;
            if result.is_err() {
                // Those that are whole already belong to the partial answer.
                let whole = runs
                    .into_iter()
                    .map(|(record, _)| Found { is_dead: record.is_dead(self.net), record });
                self.found
                    .extend(whole.filter(|found| {
                        found.is_dead || found.record.events.len() as u64 == steps
                    }));
                return result;
            }
        }
        Ok(())
    }

    fn moves(&self, record: &Record<N::Token>, persistent: bool) -> Result<Vec<Move>, Limit> {
        let chosen = persistent.then(|| self.net.persistent(&record.marking())).flatten();
        let chosen: Option<OrderedMap<_, _>> =
            chosen.map(|chosen| record.cut().map(|(id, _)| id).zip(chosen).collect());
        let (mut moves, mut result) = (Vec::new(), Ok(()));
        record.moves(self.net, |found| {
            if chosen
                .as_ref()
                .is_none_or(|chosen| found.inputs.iter().all(|input| chosen[&input.token]))
            {
                moves.push(found);
            }
            result = self.budget.check();
            result.is_ok()
        });
        result.map(|()| moves)
    }

    /// Replaces the runs that are longer than `steps` by all their beginnings of that length.
    fn shorten(&mut self, steps: usize) -> Result<(), Limit> {
        let mut long: Vec<_> = self
            .found
            .extract_if(.., |found| found.record.events.len() > steps)
            .map(|found| found.record)
            .collect();
        for length in
            (steps + 1..=long.iter().map(|record| record.events.len()).max().unwrap_or(0)).rev()
        {
            let mut level = Level::default();
            for record in long.extract_if(.., |record| record.events.len() == length) {
                let causes: FxHashSet<u32> = record.causes().into_iter().flatten().collect();
                for last in (0..length as u32).filter(|event| !causes.contains(event)) {
                    self.offer(
                        &mut level,
                        record.restricted(self.net, |event| event != last),
                        Fresh::default(),
                    )?;
                }
            }
            long.extend(level.runs.into_iter().map(|(record, _)| record));
        }
        self.found.extend(long.into_iter().map(|record| Found { record, is_dead: false }));
        Ok(())
    }
}
