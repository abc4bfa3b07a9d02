//! Limits on long work. Reaching one is an ordinary result.

use super::text::{counted, grouped};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The limit that ended a piece of work before its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// This many states were stored.
    States(u64),
    /// This many events were made.
    Events(u64),
    /// Causal chains reached this length.
    Depth(u64),
    /// This many runs were found.
    Runs(u64),
    /// A net of molecules reached this many places.
    Places(u64),
    /// Silent steps from one agent led to more than this many others.
    Silence(u64),
    /// One input could receive names in more than this many ways.
    Choices(u64),
    /// A term would be longer than this many bytes.
    Length(u64),
    /// One state would hold more than this many tokens.
    Tokens(u64),
    /// The supply of new names ran out.
    Names,
    /// This much time passed.
    Time(Duration),
    /// This many bytes of memory were in use.
    Memory(u64),
    /// The user pressed Ctrl-C.
    Interrupt,
}

impl Limit {
    /// The word that stands for the limit in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Limit::States(_) => "states",
            Limit::Events(_) => "events",
            Limit::Depth(_) => "depth",
            Limit::Runs(_) => "runs",
            Limit::Places(_) => "places",
            Limit::Silence(_) => "silence",
            Limit::Choices(_) => "choices",
            Limit::Length(_) => "length",
            Limit::Tokens(_) => "tokens",
            Limit::Names => "names",
            Limit::Time(_) => "time",
            Limit::Memory(_) => "memory",
            Limit::Interrupt => "interrupt",
        }
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Limit::States(n) => write!(f, "the limit of {} (--max-states)", counted(n, "state")),
            Limit::Events(n) => write!(f, "the limit of {} (--max-events)", counted(n, "event")),
            Limit::Depth(n) => write!(f, "the depth of {} (--depth)", grouped(n)),
            Limit::Runs(n) => write!(f, "the limit of {} (--max-runs)", counted(n, "run")),
            Limit::Tokens(n) => write!(f, "the limit of {} tokens in one state", grouped(n)),
            Limit::Places(n) => write!(f, "the limit of {} (--max-places)", counted(n, "place")),
            Limit::Silence(n) => {
                write!(f, "the limit of {} agents that silent steps reach from one", grouped(n))
            }
            Limit::Choices(n) => {
                write!(f, "the limit of {} ways for one input to receive names", grouped(n))
            }
            Limit::Length(n) => write!(f, "the limit of {} bytes in one term", grouped(n)),
            Limit::Names => write!(f, "the limit of 2^39 new names"),
            Limit::Time(time) => write!(f, "the limit of {} s (--max-time)", time.as_secs_f64()),
            Limit::Memory(n) => write!(f, "the limit of {} MiB (--max-memory)", grouped(n >> 20)),
            Limit::Interrupt => write!(f, "an interrupt (Ctrl-C)"),
        }
    }
}

/// What a piece of work shares with whoever watches it.
#[derive(Debug, Default)]
pub struct Signals {
    /// Set from outside to stop the work.
    pub interrupt: AtomicBool,
    /// How many items the work has dealt with.
    pub done: AtomicU64,
    /// How many it knows of.
    pub known: AtomicU64,
}

/// Bounds on time and memory, shared by all the work of one command.
#[derive(Clone, Debug)]
pub struct Budget {
    start: Instant,
    time: Duration,
    memory: u64,
    /// When memory was last measured, in milliseconds from the start.
    measured: Arc<AtomicU64>,
    is_quiet: bool,
    pub signals: Arc<Signals>,
}

impl Budget {
    pub const SECONDS: u64 = 120;
    pub const MEBIBYTES: u64 = 4096;

    pub fn new(time: Duration, memory: u64) -> Budget {
        Budget {
            start: Instant::now(),
            time,
            memory,
            measured: Arc::default(),
            is_quiet: false,
            signals: Arc::default(),
        }
    }

    /// The same budget, ending no later than `time` from now.
    pub fn at_most(&self, time: Duration) -> Budget {
        Budget { time: self.time.min(self.start.elapsed().saturating_add(time)), ..self.clone() }
    }

    /// The same budget, for a part of the work whose own progress is not shown.
    pub fn quiet(&self) -> Budget {
        Budget { is_quiet: true, ..self.clone() }
    }

    /// A little more, for putting into words what was found before a limit was reached.
    pub fn for_report(&self) -> Budget {
        let spent = self.check().is_err() || self.reserve(0).is_err();
        if spent {
            Budget::new(
                Duration::from_secs(3),
                self.memory.saturating_add(self.memory / 4 + (64 << 20)),
            )
        } else {
            self.clone()
        }
    }

    /// A text that is costly to make, or `…` once the budget is gone.
    pub fn words(&self, text: impl FnOnce() -> String) -> String {
        if self.check().is_ok() { text() } else { "…".into() }
    }

    /// Costs about as much as reading the clock.
    pub fn check(&self) -> Result<(), Limit> {
        if self.signals.interrupt.load(Relaxed) {
            return Err(Limit::Interrupt);
        }
        let elapsed = self.start.elapsed();
        if elapsed > self.time {
            return Err(Limit::Time(self.time));
        }
        let now = elapsed.as_millis() as u64;
        if now >= self.measured.load(Relaxed) + 10 {
            self.reserve(0)?;
            self.measured.store(now, Relaxed);
        }
        Ok(())
    }

    /// Checks that `bytes` more fit in memory.
    pub fn reserve(&self, bytes: usize) -> Result<(), Limit> {
        let used = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        if (used + bytes) as u64 > self.memory { Err(Limit::Memory(self.memory)) } else { Ok(()) }
    }

    /// Tells the watcher how far the work is, and checks the budget.
    pub fn progress(&self, done: usize, known: usize) -> Result<(), Limit> {
        if !self.is_quiet {
            self.signals.done.store(done as u64, Relaxed);
            self.signals.known.store(known as u64, Relaxed);
        }
        self.check()
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(Duration::from_secs(Budget::SECONDS), Budget::MEBIBYTES << 20)
    }
}
