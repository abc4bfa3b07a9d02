//! Bounds on time and memory, and a way to watch and cancel long work.
//!
//! A budget is given its clock and its memory probe, so the library itself asks the system nothing.

use super::limit::Limit;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};
use std::time::Duration;

/// Measuring memory is slow, so it is done only once in this many milliseconds or, where there is
/// no clock, checks.
const MILLISECONDS_PER_PROBE: u64 = 10;
const CHECKS_PER_PROBE: u64 = 256;

/// What the wording of a partial result gets once the budget is gone: this time, and a quarter more
/// memory besides these bytes.
const REPORT_TIME: Duration = Duration::from_secs(3);
const REPORT_BYTES: u64 = 64 << 20;
/// Where there is no clock, each check of a budget that must end counts as this long.
const TIME_PER_CHECK: Duration = Duration::from_millis(1);

/// How far a piece of work is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many states, events, runs or pairs it has dealt with.
    pub done: u64,
    /// How many it knows of. This may grow.
    pub known: u64,
}

#[derive(Debug, Default)]
struct Signals {
    is_cancelled: AtomicBool,
    done: AtomicU64,
    known: AtomicU64,
}

/// Watches and cancels the work that has a [`Budget`], from any thread.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Signals>);

impl Monitor {
    /// Makes the work stop soon with [`Limit::Interrupt`], and return what it knows.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// Whether [`Monitor::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    /// How far the work was when it last said so.
    pub fn progress(&self) -> Progress {
        Progress { done: self.0.done.load(Relaxed), known: self.0.known.load(Relaxed) }
    }
}

type Clock = Arc<dyn Fn() -> Duration + Send + Sync>;

/// A clock that advances when it is read.
fn counting_clock() -> Clock {
    let readings = AtomicU32::new(0);
    Arc::new(move || TIME_PER_CHECK * readings.fetch_add(1, Relaxed))
}

#[derive(Clone)]
struct TimeLimit {
    clock: Clock,
    start: Duration,
    allowed: Duration,
}

impl TimeLimit {
    fn elapsed(&self) -> Duration {
        (self.clock)().saturating_sub(self.start)
    }
}

#[derive(Clone)]
struct MemoryLimit {
    probe: Arc<dyn Fn() -> u64 + Send + Sync>,
    allowed: u64,
    /// The millisecond of the last probe or, where there is no clock, the number of checks so far.
    last_probe: Arc<AtomicU64>,
}

/// Bounds on the time and memory of some work. Work that reaches one returns what it knows, with
/// the [`Limit`] and no verdict that it has not established.
///
/// ```
/// use mpi_sim::{Budget, ExploreOptions, Limit, Model};
///
/// let endless = Model::parse("heap.pi", "!tau.item<>")?;
/// let budget = Budget::unlimited();
/// let monitor = budget.monitor();
/// let watcher = std::thread::spawn(move || {
///     while monitor.progress().done < 100 {
///         std::thread::yield_now();
///     }
///     monitor.cancel();
/// });
/// let exploration = endless.explore(&ExploreOptions::default().max_states(u64::MAX), &budget)?;
/// assert_eq!(exploration.limit(), Some(Limit::Interrupt));
/// # watcher.join().unwrap();
/// # Ok::<(), mpi_sim::Error>(())
/// ```
#[derive(Clone)]
pub struct Budget {
    time: Option<TimeLimit>,
    memory: Option<MemoryLimit>,
    monitor: Monitor,
    is_quiet: bool,
}

impl Budget {
    /// No bound on time or memory. The work can still be cancelled, and has its own limits.
    pub fn unlimited() -> Budget {
        Budget { time: None, memory: None, monitor: Monitor::default(), is_quiet: false }
    }

    /// Stops the work when `clock` has advanced by `allowed` from now. The clock is read often.
    #[must_use]
    pub fn time_by(
        self,
        allowed: Duration,
        clock: impl Fn() -> Duration + Send + Sync + 'static,
    ) -> Budget {
        let time = TimeLimit { start: clock(), clock: Arc::new(clock), allowed };
        Budget { time: Some(time), ..self }
    }

    /// Stops the work when `probe`, which counts the bytes in use, passes `allowed`.
    #[must_use]
    pub fn memory_by(
        self,
        allowed: u64,
        probe: impl Fn() -> u64 + Send + Sync + 'static,
    ) -> Budget {
        let memory = MemoryLimit { probe: Arc::new(probe), allowed, last_probe: Arc::default() };
        Budget { memory: Some(memory), ..self }
    }

    /// A handle on the work that has this budget or a clone of it.
    pub fn monitor(&self) -> Monitor {
        self.monitor.clone()
    }

    /// The same budget, ending no later than `time` from now.
    pub(crate) fn at_most(&self, time: Duration) -> Budget {
        let limit = match self.time.clone() {
            Some(limit) => {
                let allowed = limit.allowed.min(limit.elapsed().saturating_add(time));
                TimeLimit { allowed, ..limit }
            }
            None => TimeLimit { clock: counting_clock(), start: Duration::ZERO, allowed: time },
        };
        Budget { time: Some(limit), ..self.clone() }
    }

    /// The same budget, for a part of the work whose own progress is not shown.
    pub(crate) fn quiet(&self) -> Budget {
        Budget { is_quiet: true, ..self.clone() }
    }

    /// A few thousand checks, for something that an answer can do without.
    pub(crate) fn brief() -> Budget {
        let clock = counting_clock();
        let time = Some(TimeLimit { start: clock(), clock, allowed: REPORT_TIME });
        Budget { time, ..Budget::unlimited() }
    }

    /// A little more, for putting into words what was found before a limit was reached.
    pub(crate) fn for_report(&self) -> Budget {
        if self.check().is_ok() && self.reserve(0).is_ok() {
            return self.clone();
        }

        let mut extra = Budget { monitor: Monitor::default(), is_quiet: false, ..self.clone() };
        let clock = self.time.as_ref().map_or_else(counting_clock, |time| time.clock.clone());
        extra.time = Some(TimeLimit { start: clock(), clock, allowed: REPORT_TIME });
        if let Some(memory) = &mut extra.memory {
            memory.allowed = memory.allowed.saturating_add(memory.allowed / 4 + REPORT_BYTES);
            memory.last_probe = Arc::default();
        }
        extra
    }

    /// A text that is costly to make, or `…` once the budget is gone.
    pub(crate) fn words(&self, text: impl FnOnce() -> String) -> String {
        if self.check().is_ok() { text() } else { "…".into() }
    }

    /// Costs about as much as reading the clock.
    pub(crate) fn check(&self) -> Result<(), Limit> {
        if self.monitor.is_cancelled() {
            return Err(Limit::Interrupt);
        }
        let Some(time) = &self.time else { return self.check_memory_by_count() };
        let elapsed = time.elapsed();
        if elapsed > time.allowed {
            return Err(Limit::Time(time.allowed));
        }

        let now = elapsed.as_millis() as u64;
        if let Some(memory) = &self.memory
            && now >= memory.last_probe.load(Relaxed) + MILLISECONDS_PER_PROBE
        {
            self.reserve(0)?;
            memory.last_probe.store(now, Relaxed);
        }
        Ok(())
    }

    fn check_memory_by_count(&self) -> Result<(), Limit> {
        let Some(memory) = &self.memory else { return Ok(()) };
        // The count stands still once the memory is gone, so every later check fails too.
        if memory.last_probe.load(Relaxed).is_multiple_of(CHECKS_PER_PROBE) {
            self.reserve(0)?;
        }
        memory.last_probe.fetch_add(1, Relaxed);
        Ok(())
    }

    /// Checks that `bytes` more fit in memory.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<(), Limit> {
        match &self.memory {
            Some(memory) if (memory.probe)().saturating_add(bytes as u64) > memory.allowed => {
                Err(Limit::Memory(memory.allowed))
            }
            _ => Ok(()),
        }
    }

    /// Tells the monitor how far the work is, and checks the budget.
    pub(crate) fn progress(&self, done: usize, known: usize) -> Result<(), Limit> {
        if !self.is_quiet {
            self.monitor.0.done.store(done as u64, Relaxed);
            self.monitor.0.known.store(known as u64, Relaxed);
        }
        self.check()
    }
}

/// Budgets on the system's own clock and memory figures.
#[cfg(feature = "cli")]
impl Budget {
    /// Stops the work after this time from now, by the system's clock.
    #[must_use]
    pub fn time(self, allowed: Duration) -> Budget {
        let start = std::time::Instant::now();
        self.time_by(allowed, move || start.elapsed())
    }

    /// Stops the work when the process has grown by this many bytes from now. What the host program
    /// holds already does not count.
    #[must_use]
    pub fn memory(self, allowed: u64) -> Budget {
        let resident = || memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        let before = resident();
        self.memory_by(allowed, move || resident().saturating_sub(before))
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Budget")
            .field("time", &self.time.as_ref().map(|time| time.allowed))
            .field("memory", &self.memory.as_ref().map(|memory| memory.allowed))
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A figure that the test sets, and a function that reads it.
    fn dial() -> (Arc<AtomicU64>, impl Fn() -> u64 + Send + Sync) {
        let figure = Arc::new(AtomicU64::new(100));
        (figure.clone(), move || figure.load(Relaxed))
    }

    #[test]
    fn time_counts_from_when_the_limit_is_set() {
        let (seconds, read) = dial();
        let allowed = Duration::from_secs(5);
        let budget = Budget::unlimited().time_by(allowed, move || Duration::from_secs(read()));
        seconds.store(105, Relaxed);
        assert_eq!(budget.check(), Ok(()));

        seconds.store(106, Relaxed);
        assert_eq!(budget.check(), Err(Limit::Time(allowed)));
        assert_eq!(budget.for_report().check(), Ok(()));
    }

    #[test]
    fn the_report_of_cancelled_work_ends_without_a_clock() {
        let budget = Budget::unlimited();
        budget.monitor().cancel();
        let extra = budget.for_report();
        assert_eq!(
            std::iter::repeat_with(|| extra.check()).position(|left| left.is_err()),
            Some(3_000)
        );
    }

    #[test]
    fn a_share_of_a_budget_ends_without_a_clock() {
        let share = Budget::unlimited().at_most(Duration::from_secs(1));
        assert!((0..2_000).any(|_| share.check().is_err()));
    }

    #[test]
    fn memory_is_probed_without_a_clock() {
        let (bytes, read) = dial();
        let budget = Budget::unlimited().memory_by(200, read);
        assert_eq!(budget.reserve(101), Err(Limit::Memory(200)));

        bytes.store(201, Relaxed);
        let last = (0..=CHECKS_PER_PROBE).map(|_| budget.check()).next_back();
        assert_eq!(last, Some(Err(Limit::Memory(200))));
    }
}
