//! A temporary folder to run `bolt` in, and assertions on what it did.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// `F b` is the only formula of size 2 that fits, and none is smaller.
pub(crate) const EASY: &str =
    "1,0;0,0;0,1;0,0\n0,1;0,0\n0,0;0,1;1,0\n---\n1,0;1,0\n0,0;0,0;1,0\n0,0\n---\nAll Operators\n---\na,b\n";

/// The class is whether `b` occurs, but for `t5`, which is a copy of `t1`.
pub(crate) const NOISY: &str = "id,events,label\nt1,a b a,1\nt2,b a,1\nt3,a a b a,1\nt4,a b a,1\nt5,a b a,0\nt6,a a,0\nt7,a,0\nt8,a a a,0\n";

/// A task whose answer no search proves minimal.
pub(crate) const MAKE_HARD: &str = "generate hamming --length 32 --negatives 60 -o hard.json";

pub(crate) struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    /// It starts with `easy.trace` and `noisy.csv`.
    pub(crate) fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("easy.trace", EASY);
        sandbox.write("noisy.csv", NOISY);
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split at spaces, except between single quotes.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bolt"));
        for (index, part) in line.split('\'').enumerate() {
            match index % 2 {
                0 => command.args(part.split_whitespace()),
                _ => command.arg(part),
            };
        }
        command.current_dir(self.0.path()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    /// Runs `script` in a shell that knows the command `bolt`.
    #[cfg(target_os = "linux")]
    pub(crate) fn shell(&self, script: &str) -> Run {
        let script = format!("bolt() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_bolt")]).current_dir(self.0.path());
        shell.output().unwrap().into()
    }

    #[track_caller]
    pub(crate) fn succeeds(&self, line: &str) -> Run {
        self.run(line).exits(0)
    }

    /// Asserts status 2, nothing on standard output, and `cause` in the message.
    #[track_caller]
    pub(crate) fn refuses(&self, line: &str, cause: &str) {
        self.run(line).exits(2).prints("").says(cause);
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, stdout: &str) -> Self {
        assert_eq!(self.stdout, stdout, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, part: &str) -> Self {
        assert!(self.stderr.contains(part), "no {part:?} in {:?}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// Asserts that `actual` has each key of `expected`, with the same value.
#[track_caller]
pub(crate) fn assert_has(actual: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(actual.get(key), Some(value), "{key} in {actual}");
    }
}

/// The lines of a table, with single spaces between the cells.
pub(crate) fn rows(table: &str) -> Vec<String> {
    table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}
