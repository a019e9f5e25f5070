//! Work on a thread of its own, while the calling thread waits without the GIL.
//!
//! Python runs signal handlers only on its main thread, and only when asked. A search may report nothing for
//! minutes, so the thread that asks cannot be the one that searches.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use bolt::{Cancellation, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// The longest that Ctrl-C goes unseen. Shorter takes the GIL from other threads more often.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// As much as the command has on its main thread.
const STACK_BYTES: usize = 8 << 20;

/// The formula, the lower bound, the stage and the seconds.
type Snapshot = (Option<String>, usize, &'static str, f64);

enum Message<T> {
    Progress(Snapshot),
    Done(T),
}

/// The working thread's line to the calling one.
pub(crate) struct Link<T> {
    /// Set once the caller has stopped waiting.
    pub(crate) cancellation: Cancellation,
    messages: Sender<Message<T>>,
    /// Whether to stop, after each report. There is none if nobody watches.
    answers: Option<Receiver<bool>>,
}

impl<T> Link<T> {
    /// Waits for the callback, so that a search stops at the very report at which it is told to.
    pub(crate) fn report(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        let Some(answers) = &self.answers else { return ControlFlow::Continue(()) };
        let formula = progress.formula().map(|formula| formula.to_string());
        let snapshot =
            (formula, progress.lower_bound(), progress.stage().name(), progress.elapsed().as_secs_f64());
        let goes_on = self.messages.send(Message::Progress(snapshot)).is_ok() && answers.recv() == Ok(false);
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// The result of `work`. Its reports go to `callback`, which returns whether to stop.
///
/// An exception from that or from a signal handler is raised at once. The work is then cancelled and left to
/// end by itself, since reading cannot be cut short.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    callback: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Link<T>) -> T + Send + 'static,
) -> PyResult<T> {
    let ((messages, inbox), (outbox, answers)) = (mpsc::channel(), mpsc::channel());
    let cancellation = Cancellation::new();
    let link = Link { cancellation: cancellation.clone(), messages, answers: callback.map(|_| answers) };
    thread::Builder::new().name("bolt".into()).stack_size(STACK_BYTES).spawn(move || {
        // It fails only if the caller has left.
        let _ = link.messages.send(Message::Done(work(&link)));
    })?;
    wait(py, callback, inbox, &outbox).inspect_err(|_| cancellation.cancel())
}

fn wait<T: Send>(
    py: Python<'_>,
    callback: Option<&Bound<'_, PyAny>>,
    mut inbox: Receiver<Message<T>>,
    outbox: &Sender<bool>,
) -> PyResult<T> {
    loop {
        // A receiver is not `Sync`, so only a unique borrow of it may leave the GIL.
        let receiver = &mut inbox;
        match (py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)), callback) {
            (Ok(Message::Done(result)), _) => return Ok(result),
            (Ok(Message::Progress(snapshot)), Some(callback)) => {
                let _ = outbox.send(callback.call1(snapshot)?.is_truthy()?);
            }
            (Err(RecvTimeoutError::Disconnected), _) => {
                return Err(PyRuntimeError::new_err("internal error in Bolt; standard error has its cause"));
            }
            _ => {}
        }
        py.check_signals()?;
    }
}
