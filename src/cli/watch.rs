//! Long work under limits, with a progress bar on a terminal and an orderly stop on Ctrl-C.

use crate::base::limit::{Budget, Signals};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this many seconds [default: 120; none for `run`]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    max_time: Option<Duration>,
    /// Stop when this many MiB of memory are in use
    #[arg(long, value_name = "MIB", default_value_t = Budget::MEBIBYTES)]
    max_memory: u64,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

pub fn positive(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("expected a whole number from 1 up")
}

/// The work that Ctrl-C stops. With none, or at the second press, Ctrl-C ends the program.
static WATCHED: Mutex<Option<Arc<Signals>>> = Mutex::new(None);

fn set_watched(signals: Option<Arc<Signals>>) {
    *WATCHED.lock().unwrap_or_else(PoisonError::into_inner) = signals;
}

fn on_interrupt() {
    let watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
    if watched.as_ref().is_none_or(|signals| signals.interrupt.swap(true, Relaxed)) {
        std::process::exit(130);
    }
}

impl Limits {
    pub fn budget(&self) -> Budget {
        self.budget_or(Duration::from_secs(Budget::SECONDS))
    }

    pub fn budget_or(&self, time: Duration) -> Budget {
        Budget::new(self.max_time.unwrap_or(time), self.max_memory.saturating_mul(1 << 20))
    }
}

/// Does `work`, which counts its progress in `unit`s.
pub fn watch<R>(budget: &Budget, unit: &'static str, work: impl FnOnce() -> R) -> R {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| _ = ctrlc::try_set_handler(on_interrupt));
    set_watched(Some(budget.signals.clone()));
    let result = std::thread::scope(|scope| {
        let (working, ended) = mpsc::channel::<()>();
        if std::io::stderr().is_terminal() {
            scope.spawn(move || show_progress(&budget.signals, unit, &ended));
        }
        let result = work();
        drop(working);
        result
    });
    set_watched(None);
    result
}

fn show_progress(signals: &Signals, unit: &'static str, ended: &mpsc::Receiver<()>) {
    let goes_on = |millis| ended.recv_timeout(Duration::from_millis(millis)) == Err(RecvTimeoutError::Timeout);
    if !goes_on(500) {
        return;
    }
    let style = ProgressStyle::with_template("{bar:30} {human_pos} of {human_len} {msg}, {elapsed}; Ctrl-C stops");
    let bar = ProgressBar::new(1).with_style(style.unwrap_or(ProgressStyle::default_bar())).with_message(unit);
    while goes_on(100) {
        bar.set_length(signals.known.load(Relaxed));
        bar.set_position(signals.done.load(Relaxed));
    }
    bar.finish_and_clear();
}
