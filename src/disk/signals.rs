//! Keeps signals from cutting a write short.

use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

static WRITING: Mutex<()> = Mutex::new(());

/// Runs `write` with the signals that end a program held back until it is done.
pub(super) fn uninterrupted<T>(write: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let endings = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT]);
    let before = endings.thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let writing = wait_for_writes();
    let outcome = write();
    drop(writing);
    before.thread_set_mask()?;
    outcome
}

/// Waits for any write to end, for a thread that is about to end the program. No write starts while the guard lives.
pub fn wait_for_writes() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes a write past `ulimit -f` fail with an error, where it would kill the program.
pub fn report_size_limits() {
    _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}
