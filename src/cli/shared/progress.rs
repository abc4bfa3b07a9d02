//! The progress bar.

use crate::Monitor;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// Work that ends sooner than this gets no bar.
const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);
const TEMPLATE: &str = "{bar:30} {human_pos} of {human_len} {msg}, {elapsed}; Ctrl-C stops";

/// Does `work`, with a bar if standard error is a terminal.
pub fn show_during<R>(monitor: &Monitor, unit: &'static str, work: impl FnOnce() -> R) -> R {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        // Nothing is sent. The bar ends when the sender is dropped, on a panic too.
        let (_working, ended) = mpsc::channel();
        scope.spawn(move || show(monitor, unit, &ended));
        work()
    })
}

fn show(monitor: &Monitor, unit: &'static str, ended: &Receiver<()>) {
    let goes_on_for = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !goes_on_for(DELAY) {
        return;
    }

    let style = ProgressStyle::with_template(TEMPLATE).unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(1).with_style(style).with_message(unit);
    while goes_on_for(REFRESH) {
        let progress = monitor.progress();
        bar.set_length(progress.known);
        bar.set_position(progress.done);
    }
    bar.finish_and_clear();
}
