//! Ctrl-C. The first press stops long work, which then reports what it knows. A second press, or
//! one while there is no such work, removes half-written files and ends the program.

use crate::Monitor;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The exit status that shells give a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// What Ctrl-C must see to.
pub struct Duties {
    pub work: Option<Monitor>,
    /// The file that is being written, which must not outlast the program.
    pub draft: Option<PathBuf>,
}

/// Installs the handler when it is first needed. Ctrl-C waits for as long as the result is held.
pub fn duties() -> MutexGuard<'static, Duties> {
    static DUTIES: Mutex<Duties> = Mutex::new(Duties { work: None, draft: None });
    static HANDLER: Once = Once::new();

    HANDLER.call_once(|| {
        // Without a handler, Ctrl-C still ends the program.
        let _ = ctrlc::try_set_handler(on_interrupt);
    });
    DUTIES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn on_interrupt() {
    let duties = duties();
    if let Some(work) = &duties.work
        && !work.is_cancelled()
    {
        return work.cancel();
    }

    if let Some(draft) = &duties.draft {
        // It may have got its real name just now.
        let _ = std::fs::remove_file(draft);
    }
    std::process::exit(INTERRUPTED);
}
