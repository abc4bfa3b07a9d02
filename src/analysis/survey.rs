//! Many seeded runs on all cores, sorted by how they end.

use super::{Loaded, with_net};
use crate::base::limit::{Budget, Limit};
use crate::engines::simulate::{self as game, Plan, Stop};
use crate::semantics::space::{Space, States};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The runs that end in one dead state, or all those that do not end.
pub struct Kind {
    pub stop: Stop,
    pub runs: u64,
    /// The least seed among the shortest of them, and that run's length.
    pub seed: u64,
    pub steps: u64,
    pub finished: bool,
    /// The dead state.
    pub last: Option<String>,
}

pub struct Survey {
    pub runs: u64,
    /// The most frequent first.
    pub kinds: Vec<Kind>,
    pub limit: Option<Limit>,
}

/// Kinds by their dead state, or else by whether they grew too large.
#[derive(Default)]
struct Tally {
    kinds: BTreeMap<Result<Vec<u8>, bool>, Kind>,
    limit: Option<Limit>,
}

impl Tally {
    fn add(&mut self, key: Result<Vec<u8>, bool>, kind: Kind) {
        let kept = match self.kinds.remove(&key) {
            Some(old) => Kind {
                runs: old.runs + kind.runs,
                ..std::cmp::min_by_key(old, kind, |kind| (kind.steps, kind.seed))
            },
            None => kind,
        };
        self.kinds.insert(key, kept);
    }
}

fn survey<N: States>(net: &N, first: Plan, runs: u64, budget: &Budget) -> Result<Survey, Limit> {
    let (next, quiet) = (AtomicUsize::new(0), budget.quiet());
    let work = |_| {
        let (mut space, mut tally) = (net.space(), Tally::default());
        for index in std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
            .take_while(|&index| (index as u64) < runs)
        {
            let seed = first.seed.wrapping_add(index as u64);
            let played = game::play(net, Plan { seed, ..first }, &quiet)?;
            let mut state = Vec::new();
            let key = match (budget.progress(index, runs as usize), played.stop) {
                (Err(limit), _) | (_, Stop::Limit(limit @ Limit::Memory(_))) => {
                    return Ok(Tally { limit: Some(limit), ..tally });
                }
                (_, Stop::Dead) => Ok((
                    space.encode(&played.marking.iter().collect::<Vec<_>>(), &mut state),
                    state,
                )
                    .1),
                (_, stop) => Err(stop != Stop::Steps),
            };
            tally.add(
                key,
                Kind {
                    stop: played.stop,
                    runs: 1,
                    seed,
                    steps: played.steps,
                    finished: false,
                    last: None,
                },
            );
        }
        Ok(tally)
    };
    let mut whole = Tally::default();
    for tally in (0..rayon::current_num_threads())
        .into_par_iter()
        .map(work)
        .collect::<Result<Vec<_>, _>>()?
    {
        whole.limit = whole.limit.or(tally.limit);
        tally.kinds.into_iter().for_each(|(key, kind)| whole.add(key, kind));
    }
    // Each dead state is put into words from its own run, so that the words do not depend on which thread met it first.
    let after = budget.for_report();
    let describe = |kind: Kind| match (kind.stop == Stop::Dead)
        .then(|| game::play(net, Plan { seed: kind.seed, ..first }, &after))
    {
        Some(Ok(played)) if played.stop == Stop::Dead => {
            let tokens: Vec<_> = played.marking.iter().collect();
            Kind {
                finished: net.is_finished(&tokens),
                last: Some(net.show_marking(&tokens, &net.namer(&played.marking))),
                ..kind
            }
        }
        _ => kind,
    };
    let mut kinds: Vec<_> = whole.kinds.into_values().map(describe).collect();
    kinds.sort_by_key(|kind| (std::cmp::Reverse(kind.runs), kind.seed));
    Ok(Survey { runs: kinds.iter().map(|kind| kind.runs).sum(), kinds, limit: whole.limit })
}

impl Loaded {
    /// Plays `runs` unrecorded runs, with the seeds from that of `first` on.
    pub fn survey(&self, first: Plan, runs: u64, budget: &Budget) -> Result<Survey, Limit> {
        with_net!(self, net => survey(net, Plan { records: false, ..first }, runs, budget))
    }
}
