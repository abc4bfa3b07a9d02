//! Enumerates runs up to isomorphism, one event at a time. Isomorphic beginnings have isomorphic
//! futures, so they are merged as they arise, and no interleaving is ever listed.
//!
//! If every run ends soon, only a persistent set of moves is followed from each beginning, so
//! independent parts do not multiply either. That keeps every dead run, but not every beginning.
//! Each beginning is part of some dead run, though, so those of a given length are got back by
//! taking last events away. If a run turns out not to end, all moves are followed after all.

use super::endless::seems_to_end;
use crate::algo::label::Structure;
use crate::base::budget::Budget;
use crate::base::id::ConditionId;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::semantics::net::Move;
use crate::semantics::record::Record;
use crate::semantics::space::{Reduction, Space, States};
use rustc_hash::FxHashSet;
use std::ops::ControlFlow;

/// The length at which the runs of an endless model are cut, if none is given.
const DEFAULT_STEPS: u64 = 6;
/// With no length given, a model counts as endless if a run is longer than this.
const ENDLESS_STEPS: u64 = 1_000;
/// With a length given, dead runs may be longer by one part in this many and still be shortened.
const OVERSHOOT_PARTS: u64 = 4;

/// Which runs are wanted.
#[derive(Clone, Copy)]
pub struct Options {
    /// The length at which runs are cut.
    pub steps: Option<u64>,
    /// How many runs, or beginnings of one length, may be held.
    pub max_runs: u64,
}

/// One run.
pub struct Found<T> {
    pub record: Record<T>,
    /// Whether it ends by itself, as against being cut.
    pub is_dead: bool,
}

/// Runs of which no two are isomorphic.
pub struct Runs<T> {
    /// The length at which runs were cut. `None` if none was given and every run ends.
    pub steps: Option<u64>,
    pub found: Vec<Found<T>>,
    /// Why some runs may be missing.
    pub limit: Option<Limit>,
}

/// The runs that are dead or have the given number of events.
pub fn runs<N: States>(net: &N, options: Options, budget: &Budget) -> Runs<N::Token> {
    let mut enumerator = Enumerator { net, space: net.space(), options, budget, found: Vec::new() };
    if let Some(runs) = enumerator.by_dead_runs() {
        return runs;
    }

    let steps = options.steps.unwrap_or(DEFAULT_STEPS);
    let limit = enumerator.grow(steps, Reduction::None).err();
    Runs { steps: Some(steps), found: enumerator.found, limit }
}

/// A run so far, and the names that it has not used.
#[derive(Clone)]
struct Beginning<T> {
    record: Record<T>,
    fresh: Fresh,
}

/// Beginnings of one length, no two of them isomorphic.
struct Level<T> {
    beginnings: Vec<Beginning<T>>,
    /// The first beginning gets a certificate only once there is a second.
    certificates: FxHashSet<Vec<u64>>,
}

impl<T> Default for Level<T> {
    fn default() -> Self {
        Level { beginnings: Vec::new(), certificates: FxHashSet::default() }
    }
}

struct Enumerator<'a, N: States + 'a> {
    net: &'a N,
    space: N::Space<'a>,
    options: Options,
    budget: &'a Budget,
    found: Vec<Found<N::Token>>,
}

impl<N: States> Enumerator<'_, N> {
    /// The answer by way of persistent sets. `None`, with nothing found, if they cannot give it.
    fn by_dead_runs(&mut self) -> Option<Runs<N::Token>> {
        let steps = self.options.steps;
        let reach = match steps {
            Some(steps) => steps.saturating_add(steps / OVERSHOOT_PARTS),
            None => ENDLESS_STEPS,
        };
        if !seems_to_end(self.net, &mut self.space, reach, self.budget) {
            return None;
        }

        let mut outcome = self.grow(reach, Reduction::Stubborn);
        let are_all_dead = self.found.iter().all(|found| found.is_dead);
        if !are_all_dead || (steps.is_some() && outcome.is_err()) {
            self.found.clear();
            return None;
        }

        if let Some(steps) = steps {
            outcome = self.shorten(steps as usize);
        }
        Some(Runs { steps, found: std::mem::take(&mut self.found), limit: outcome.err() })
    }

    /// Finds the runs of up to `steps` events. With a reduction it finds them all only if they are
    /// all dead.
    fn grow(&mut self, steps: u64, reduction: Reduction) -> Result<(), Limit> {
        let mut fresh = Fresh::default();
        let record = Record::start(self.net, &mut fresh)?;
        let mut beginnings = vec![Beginning { record, fresh }];

        while !beginnings.is_empty() {
            let mut next = Level::default();
            for beginning in beginnings {
                let Some(beginning) = self.keep_if_whole(beginning, steps) else { continue };
                if let Err(limit) = self.extend(&beginning, reduction, &mut next) {
                    // Those that are whole already belong to the partial answer.
                    for longer in next.beginnings {
                        self.keep_if_whole(longer, steps);
                    }
                    return Err(limit);
                }
            }
            beginnings = next.beginnings;
        }
        Ok(())
    }

    /// Adds a beginning to the answer if it is dead or has `steps` events, or else gives it back.
    fn keep_if_whole(
        &mut self,
        beginning: Beginning<N::Token>,
        steps: u64,
    ) -> Option<Beginning<N::Token>> {
        let is_dead = beginning.record.is_dead(self.net);
        if is_dead || beginning.record.events.len() as u64 == steps {
            self.found.push(Found { record: beginning.record, is_dead });
            return None;
        }
        Some(beginning)
    }

    /// Offers to the next level the beginnings that have one event more.
    fn extend(
        &mut self,
        beginning: &Beginning<N::Token>,
        reduction: Reduction,
        next: &mut Level<N::Token>,
    ) -> Result<(), Limit> {
        for chosen in self.moves(&beginning.record, reduction)? {
            let mut longer = beginning.clone();
            longer.record.fire(self.net, chosen, &mut longer.fresh)?;
            self.offer(next, longer)?;
        }
        Ok(())
    }

    fn moves(
        &self,
        record: &Record<N::Token>,
        reduction: Reduction,
    ) -> Result<Vec<Move<ConditionId>>, Limit> {
        let persistent = match reduction {
            Reduction::None => None,
            Reduction::Stubborn => self.persistent_conditions(record),
        };

        let mut moves = Vec::new();
        let outcome = record.each_move(self.net, |found| {
            let is_followed = match &persistent {
                Some(members) => found.tokens().all(|input| members.contains(&input)),
                None => true,
            };
            if is_followed {
                moves.push(found);
            }
            match self.budget.check() {
                Ok(()) => ControlFlow::Continue(()),
                Err(limit) => ControlFlow::Break(limit),
            }
        });
        match outcome {
            ControlFlow::Continue(()) => Ok(moves),
            ControlFlow::Break(limit) => Err(limit),
        }
    }

    /// A persistent set of the cut, if one is found.
    fn persistent_conditions(&self, record: &Record<N::Token>) -> Option<FxHashSet<ConditionId>> {
        let set = self.net.persistent(&record.marking())?;
        let cut = record.cut().into_iter_enumerated();
        Some(cut.filter_map(|(index, id)| set.is_member[index].then_some(id)).collect())
    }

    /// Adds a beginning to a level, unless an isomorphic one is there.
    fn offer(
        &mut self,
        level: &mut Level<N::Token>,
        beginning: Beginning<N::Token>,
    ) -> Result<(), Limit> {
        let held = self.found.len() + level.beginnings.len();
        self.budget.progress(self.found.len(), held)?;

        if let Some(first) = level.beginnings.first() {
            if level.certificates.is_empty() {
                level.certificates.insert(self.certificate(&first.record));
            }
            let is_new = level.certificates.insert(self.certificate(&beginning.record));
            if !is_new {
                return Ok(());
            }
        }

        if held as u64 >= self.options.max_runs {
            return Err(Limit::Runs(self.options.max_runs));
        }
        level.beginnings.push(beginning);
        Ok(())
    }

    /// Equal exactly for isomorphic runs.
    fn certificate(&mut self, record: &Record<N::Token>) -> Vec<u64> {
        let mut structure = Structure::default();
        let labels = record.events.iter().map(|event| event.label.observed());
        structure.colours.extend(labels.map(|label| u64::from(label.raw())));
        self.space.outline(record, &mut structure);
        structure.canonical()
    }

    /// Replaces the runs that are longer than `steps` by all their beginnings of that length. If
    /// that reaches a limit, they are just gone.
    fn shorten(&mut self, steps: usize) -> Result<(), Limit> {
        let too_long = self.found.extract_if(.., |found| found.record.events.len() > steps);
        let mut long: Vec<_> = too_long.map(|found| found.record).collect();
        let longest = long.iter().map(|record| record.events.len()).max().unwrap_or(0);

        for length in (steps + 1..=longest).rev() {
            let mut shorter = Level::default();
            for record in long.extract_if(.., |record| record.events.len() == length) {
                self.offer_shortened(&mut shorter, &record)?;
            }
            long.extend(shorter.beginnings.into_iter().map(|beginning| beginning.record));
        }

        self.found.extend(long.into_iter().map(|record| Found { record, is_dead: false }));
        Ok(())
    }

    /// Offers the run without each event that causes no other.
    fn offer_shortened(
        &mut self,
        level: &mut Level<N::Token>,
        record: &Record<N::Token>,
    ) -> Result<(), Limit> {
        for (last, effects) in record.order(self.net).effects.iter_enumerated() {
            if effects.is_empty() {
                let record = record.restricted(self.net, |event| event != last);
                // It is never extended, so it needs no names.
                self.offer(level, Beginning { record, fresh: Fresh::default() })?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::simulate::test_net::TestNet;

    fn enumerated(net: &TestNet, steps: Option<u64>, max_runs: u64) -> Runs<String> {
        runs(net, Options { steps, max_runs }, &Budget::unlimited())
    }

    fn words(net: &TestNet, runs: &Runs<String>) -> Vec<String> {
        runs.found.iter().map(|found| net.word(&found.record)).collect()
    }

    #[test]
    fn choices_make_runs_and_interleavings_do_not() {
        let net = TestNet::new("a b", &["s: a ->", "t: b ->", "u: b ->"]);
        let runs = enumerated(&net, None, 100);
        assert_eq!(words(&net, &runs), ["st", "su"]);
        assert_eq!(runs.steps, None);
    }

    #[test]
    fn an_endless_model_is_cut() {
        let net = TestNet::new("a", &["t: a -> a"]);
        let runs = enumerated(&net, None, 100);
        assert_eq!(words(&net, &runs), ["tttttt"]);
        assert_eq!(runs.steps, Some(DEFAULT_STEPS));
        assert!(!runs.found[0].is_dead);
    }

    #[test]
    fn a_dead_run_that_is_a_little_too_long_gives_all_its_beginnings() {
        let net =
            TestNet::new("a d", &["s: a -> b", "t: b -> c", "u: c ->", "v: d -> e", "w: e ->"]);
        assert_eq!(words(&net, &enumerated(&net, Some(4), 100)), ["stvw", "stuv"]);
    }

    #[test]
    fn the_runs_found_before_a_limit_are_kept() {
        let net = TestNet::new("a", &["s: a ->", "t: a ->", "u: a ->"]);
        let runs = enumerated(&net, None, 2);
        assert_eq!(words(&net, &runs), ["s", "t"]);
        assert_eq!(runs.limit, Some(Limit::Runs(2)));
    }
}
