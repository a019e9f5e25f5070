//! Ctrl-C: the first asks for the best answer so far, and a second ends the process.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{io, thread};

use bolt::Cancellation;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// A signal this soon after the first is the same request: GNU `timeout` signals its child, and then the
/// child's whole group. Longer ignores a person's quick second press; shorter fails on a busy machine.
const ECHO: Duration = Duration::from_millis(200);
/// How often the first signal is looked for, which adds to that time.
const PATROL: Duration = Duration::from_millis(25);

/// What Ctrl-C cancels from now on. Before the first call, it ends the process.
pub(crate) fn cancellation() -> Cancellation {
    static INTERRUPTED: OnceLock<Cancellation> = OnceLock::new();
    let listen = || {
        let interrupted: Cancellation = Cancellation::new();
        // If signals cannot be caught, the first one ends the process.
        let _ = catch(&interrupted);
        interrupted
    };
    INTERRUPTED.get_or_init(listen).clone()
}

/// A handler that reads the clock would need `unsafe`, so a thread keeps the time.
fn catch(interrupted: &Cancellation) -> io::Result<()> {
    let next_is_fatal: Arc<AtomicBool> = Arc::default();
    let (first, arm): (Cancellation, Arc<AtomicBool>) = (interrupted.clone(), Arc::clone(&next_is_fatal));
    thread::Builder::new().spawn(move || {
        while !first.is_cancelled() {
            thread::sleep(PATROL);
        }
        thread::sleep(ECHO);
        arm.store(true, Ordering::SeqCst);
    })?;
    flag::register(SIGINT, interrupted.clone().into())?;
    flag::register_conditional_default(SIGINT, next_is_fatal).map(drop)
}
