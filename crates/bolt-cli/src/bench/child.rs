//! Running one task in a process of its own, and ending it if it overruns its limits.

use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

use super::record::{Answer, Settings};
use crate::memory;

/// How often the limits are checked. The end of a process is noticed at once.
const PATROL: Duration = Duration::from_millis(50);
/// The time after the timeout in which the search checks and prints its best answer.
const GRACE: Duration = Duration::from_secs(2);
/// The memory for what `--memory` does not count: the sample and the threads.
const HEADROOM: u64 = 512 << 20;

/// Set for a process whose standard input is a pipe that only `bench` holds open.
const TETHERED: &str = "BOLT_BENCH_TASK";

/// In the process of a task, ends it as soon as `bench` has ended. The pipe closes whatever ends `bench`,
/// even a signal that no handler sees.
pub(crate) fn end_with_parent() {
    if env::var_os(TETHERED).is_some() {
        // Without the thread, the task still ends at its timeout.
        let _ = thread::Builder::new().spawn(|| {
            drain(Some(io::stdin()));
            std::process::exit(1);
        });
    }
}

pub(super) enum Ending {
    Ran {
        answer: Answer,
        seconds: f64,
    },
    /// `bolt learn` refused the task, for this reason.
    Refused(String),
}

pub(super) fn learn(task: &Path, settings: &Settings) -> io::Result<Ending> {
    let mut command = Command::new(env::current_exe()?);
    command.args(["learn", "--json", "--quiet", "--stats"]).args(&settings.flags);
    command
        .arg(format!("--timeout={}", settings.timeout_seconds()))
        .arg(format!("--memory={}B", settings.memory));
    command.arg("--").arg(task).env(TETHERED, "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());

    let started = Instant::now();
    let mut child = command.spawn()?;
    // Waiting for a child closes its standard input, unless that has been taken.
    let (_tether, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (running, ended) = mpsc::channel::<()>();
    let messages = thread::Builder::new().spawn(move || drain(stderr))?;
    let printed = thread::Builder::new().spawn(move || {
        let _hangs_up_at_the_end = running;
        (drain(stdout), started.elapsed())
    })?;
    let mut killed = None;
    while killed.is_none() && ended.recv_timeout(PATROL) == Err(RecvTimeoutError::Timeout) {
        if started.elapsed() > Duration::from_millis(settings.timeout_ms) + GRACE {
            killed = Some("killed_timeout");
        } else if memory::peak(child.id())
            .is_some_and(|bytes| bytes.saturating_sub(HEADROOM) > settings.memory)
        {
            killed = Some("killed_memory");
        }
    }
    if killed.is_some() {
        child.kill()?;
    }
    let status = child.wait()?;
    let (printed, elapsed) = printed.join().unwrap_or_default();
    let messages = messages.join().unwrap_or_default();
    if status.code() == Some(2) {
        return Ok(Ending::Refused(messages.trim().trim_start_matches("error: ").to_owned()));
    }
    let answer = serde_json::from_str(&printed).ok().filter(|_| killed.is_none()).unwrap_or_else(|| Answer {
        stop_reason: killed.unwrap_or("crashed").to_owned(),
        ..Answer::default()
    });
    Ok(Ending::Ran { answer, seconds: elapsed.as_secs_f64() })
}

/// All that a pipe yields. If it breaks, the text so far does not parse, and counts as a crash.
fn drain(pipe: Option<impl Read>) -> String {
    let mut bytes = Vec::new();
    let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}
