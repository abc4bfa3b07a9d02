//! Work on several threads. Without the `threads` feature it is all done on the caller's.

#[cfg(feature = "threads")]
use rayon::prelude::*;

/// Who does a batch of independent jobs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Crew {
    /// The present thread, one job after the other.
    Alone,
    /// The pool that [`with_threads`] has set up.
    #[cfg(feature = "threads")]
    Pool,
}

impl Crew {
    /// Does the jobs, and stops soon after one has failed.
    #[inline]
    pub fn try_each<Job: Send, E: Send>(
        self,
        mut jobs: impl Iterator<Item = Job>,
        work: impl Fn(Job) -> Result<(), E> + Send + Sync,
    ) -> Result<(), E> {
        match self {
            Crew::Alone => jobs.try_for_each(work),
            #[cfg(feature = "threads")]
            Crew::Pool => jobs.collect::<Vec<_>>().into_par_iter().try_for_each(work),
        }
    }
}

/// Does `work` with a pool of its own, so that the host's pools are left alone. If the threads
/// cannot be had, it is done alone.
pub fn with_threads<R: Send>(count: usize, work: impl FnOnce(Crew) -> R + Send) -> R {
    if count > 1 {
        #[cfg(feature = "threads")]
        if let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(count).build() {
            return pool.install(|| work(Crew::Pool));
        }
    }
    work(Crew::Alone)
}

/// How many threads can run at once.
pub fn cores() -> usize {
    if cfg!(feature = "threads") {
        std::thread::available_parallelism().map_or(1, usize::from)
    } else {
        1
    }
}
