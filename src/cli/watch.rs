//! Long work under limits, with a progress bar on a terminal and an orderly stop on Ctrl-C.

use crate::base::limit::{Budget, Signals};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use tempfile::NamedTempFile;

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

/// The exit status that shells give a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// What Ctrl-C must see to.
struct Duties {
    /// The work that it stops. With none, or at the second press, it ends the program.
    work: Option<Arc<Signals>>,
    /// Half-written files, which must not outlast the program.
    drafts: Vec<PathBuf>,
}

/// Ctrl-C waits for as long as the result is held.
fn duties() -> MutexGuard<'static, Duties> {
    static DUTIES: Mutex<Duties> = Mutex::new(Duties { work: None, drafts: Vec::new() });
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| _ = ctrlc::try_set_handler(on_interrupt));
    DUTIES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn on_interrupt() {
    let duties = duties();
    if duties.work.as_ref().is_some_and(|signals| !signals.interrupt.swap(true, Relaxed)) {
        return;
    }
    for draft in &duties.drafts {
        // It may have got its real name just now.
        let _ = std::fs::remove_file(draft);
    }
    std::process::exit(INTERRUPTED);
}

/// While it lives, Ctrl-C removes a draft.
pub struct Removal(PathBuf);

impl Drop for Removal {
    fn drop(&mut self) {
        duties().drafts.retain(|draft| *draft != self.0);
    }
}

/// Makes a draft that Ctrl-C does not leave behind.
pub fn removed_on_interrupt(
    create: impl FnOnce() -> io::Result<NamedTempFile>,
) -> io::Result<(NamedTempFile, Removal)> {
    let mut duties = duties();
    let draft = create()?;
    duties.drafts.push(draft.path().to_owned());
    let removal = Removal(draft.path().to_owned());
    Ok((draft, removal))
}

/// Does something short that must not be left half done.
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    let _held = duties();
    work()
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
    duties().work = Some(budget.signals.clone());
    let result = std::thread::scope(|scope| {
        let (working, ended) = mpsc::channel::<()>();
        if std::io::stderr().is_terminal() {
            scope.spawn(move || show_progress(&budget.signals, unit, &ended));
        }
        let result = work();
        drop(working);
        result
    });
    duties().work = None;
    result
}

fn show_progress(signals: &Signals, unit: &'static str, ended: &mpsc::Receiver<()>) {
    let goes_on = |millis| {
        ended.recv_timeout(Duration::from_millis(millis)) == Err(RecvTimeoutError::Timeout)
    };
    if !goes_on(500) {
        return;
    }
    let style = ProgressStyle::with_template(
        "{bar:30} {human_pos} of {human_len} {msg}, {elapsed}; Ctrl-C stops",
    );
    let bar = ProgressBar::new(1)
        .with_style(style.unwrap_or(ProgressStyle::default_bar()))
        .with_message(unit);
    while goes_on(100) {
        bar.set_length(signals.known.load(Relaxed));
        bar.set_position(signals.done.load(Relaxed));
    }
    bar.finish_and_clear();
}
