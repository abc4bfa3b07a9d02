//! One thread's share of a search. A round has two phases with nothing shared and mutable in either: each worker
//! expands some of its own states, and then takes in the successors whose hashes fall to it.

use super::Options;
use super::store::{Handle, Store, hash};
use crate::base::limit::{Budget, Limit};
use crate::semantics::Observed;
use crate::semantics::space::{Space, Successors};

/// A round ends after this many edges or bytes, which keeps its buffers in the cache.
const ROUND_EDGES: usize = 1 << 14;
const ROUND_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
struct Letter {
    hash: u64,
    from: Handle,
    label: Observed,
    start: u32,
    end: u32,
}

/// The edges that one worker found in a round, sorted by the worker that owns their target.
#[repr(align(128))]
pub struct Outbox {
    found: Successors,
    letters: Vec<Vec<Letter>>,
}

impl Outbox {
    pub fn new(threads: usize, budget: &Budget) -> Outbox {
        Outbox { found: Successors::new(budget), letters: vec![Vec::new(); threads] }
    }

    /// The states whose edges are here.
    pub fn senders(&self) -> impl Iterator<Item = Handle> {
        self.letters.iter().flatten().map(|letter| letter.from)
    }

    fn target(&self, letter: &Letter) -> &[u8] {
        &self.found.bytes[letter.start as usize..letter.end as usize]
    }
}

pub fn owner(hash: u64, threads: usize) -> usize {
    // These bits choose neither the slot nor its tag.
    (((hash >> 32) & 0xff) as usize * threads) >> 8
}

/// What a worker has seen. States are the first of their kind, so they are as near the start as any.
#[derive(Default)]
pub struct Findings {
    pub edges: u64,
    pub finished: u64,
    pub stuck: u64,
    pub first_stuck: Option<Handle>,
    pub first_goal: Option<Handle>,
    /// The latest state that raised the bound of a place.
    pub grew: Option<Handle>,
    pub last: Option<Handle>,
    /// By label: whether an edge has it.
    pub labels: Vec<bool>,
    pub graph: Vec<(Handle, Observed, Handle)>,
    /// Expanded states, while the graph is kept, and whether each is finished, if it is dead.
    pub expanded: Vec<(Handle, Option<bool>)>,
}

/// Workers and outboxes are aligned so that no two threads write to one cache line.
#[repr(align(128))]
pub struct Worker<S> {
    pub space: S,
    pub store: Store,
    /// The offsets of the next state to expand, and of the end of the current level.
    pub next: usize,
    pub level_end: usize,
    pub done: usize,
    pub findings: Findings,
    scratch: Vec<Letter>,
}

impl<S> Worker<S> {
    pub fn new(space: S, shard: usize, labels: usize) -> Self {
        let findings = Findings { labels: vec![false; labels], ..Findings::default() };
        Worker {
            space,
            store: Store::new(shard),
            next: 0,
            level_end: 0,
            done: 0,
            findings,
            scratch: Vec::new(),
        }
    }

    pub fn expand<T>(
        &mut self,
        outbox: &mut Outbox,
        options: &Options,
        keeps_graph: bool,
        budget: &Budget,
    ) -> Result<(), Limit>
    where
        S: Space<T>,
    {
        outbox.found.bytes.clear();
        outbox.letters.iter_mut().for_each(Vec::clear);
        // Threads wait for each other twice a round, which costs more than missing the cache.
        let (mut edges, scale) = (0, if options.threads > 1 { 8 } else { 1 });
        while self.next < self.level_end
            && edges < scale * ROUND_EDGES
            && outbox.found.bytes.len() < scale * ROUND_BYTES
        {
            let (from, (state, next)) = (self.store.handle(self.next), self.store.at(self.next));
            let mut start = outbox.found.bytes.len() as u32;
            outbox.found.edges.clear();
            self.space.successors(state, options.stubborn, &mut outbox.found)?;
            let findings = &mut self.findings;
            if self.space.measure(state) {
                findings.grew = Some(from);
            }
            if findings.first_goal.is_none()
                && options.goal.is_some_and(|goal| self.space.shows(state, goal))
            {
                findings.first_goal = Some(from);
            }
            let finished = outbox.found.edges.is_empty().then(|| self.space.is_finished(state));
            findings.finished += u64::from(finished == Some(true));
            if finished == Some(false) {
                findings.stuck += 1;
                findings.first_stuck.get_or_insert(from);
            }
            findings.expanded.extend(keeps_graph.then_some((from, finished)));
            self.scratch.clear();
            for &(label, end) in &outbox.found.edges {
                self.scratch.push(Letter {
                    hash: hash(&outbox.found.bytes[start as usize..end as usize]),
                    from,
                    label,
                    start,
                    end,
                });
                start = end;
            }
            if !S::DISTINCT && may_repeat(&self.scratch) {
                self.scratch.sort_unstable_by_key(|letter| (letter.label, outbox.target(letter)));
                self.scratch
                    .dedup_by(|a, b| a.label == b.label && outbox.target(a) == outbox.target(b));
            }
            let threads = outbox.letters.len();
            self.scratch
                .iter()
                .for_each(|&letter| outbox.letters[owner(letter.hash, threads)].push(letter));
            (edges, self.next, self.done, findings.last) =
                (edges + self.scratch.len() + 1, next, self.done + 1, Some(from));
            if self.done.is_multiple_of(32) {
                budget.check()?;
            }
        }
        Ok(())
    }

    /// Takes in this worker's letters, storing at most `room` states in all. Tells whether they all fitted.
    pub fn collect(
        &mut self,
        shard: usize,
        outboxes: &[Outbox],
        room: usize,
        keeps_graph: bool,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        self.store
            .reserve(outboxes.iter().map(|outbox| outbox.letters[shard].len()).sum(), budget)?;
        let mut fitted = true;
        for outbox in outboxes {
            for letters in outbox.letters[shard].chunks(32) {
                std::hint::black_box(
                    letters.iter().fold(0, |all, letter| all | self.store.touch(letter.hash)),
                );
                for letter in letters {
                    let Some(to) =
                        self.store.insert(outbox.target(letter), letter.hash, letter.from, room)
                    else {
                        fitted = false;
                        continue;
                    };
                    self.findings.edges += 1;
                    self.findings.labels[letter.label.0 as usize] = true;
                    if keeps_graph {
                        self.findings.graph.push((letter.from, letter.label, to));
                    }
                }
            }
        }
        Ok(fitted)
    }
}

/// False only if no two letters have the same hash.
#[inline]
fn may_repeat(letters: &[Letter]) -> bool {
    letters.len() > 24
        || letters
            .iter()
            .enumerate()
            .any(|(index, a)| letters[..index].iter().any(|b| a.hash == b.hash))
}
