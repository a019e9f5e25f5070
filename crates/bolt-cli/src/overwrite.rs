//! The check, before a command starts, that each of its outputs can be written and destroys nothing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use crate::draft::Draft;
use crate::failure::{Failure, Result};
use crate::output::unwritable;
use crate::place::Place;

/// Each command's flags that name a file to write. Every other path among its arguments is an input.
const OUTPUTS: [(&str, &str, Kind); 10] = [
    ("learn", "plot", Kind::Plot),
    ("rules", "decl", Kind::Model),
    ("rules", "dot", Kind::Drawing),
    ("compare", "witness", Kind::Witness),
    ("automaton", "output", Kind::Automaton),
    ("convert", "output", Kind::Task),
    ("generate", "output", Kind::Generated),
    ("generate", "test", Kind::Generated),
    ("bench", "output", Kind::Results),
    ("bench", "plot", Kind::Plot),
];

/// The start of a file that shows its kind. More finds the keys of a task after longer metadata.
const SNIFFED_BYTES: u64 = 1 << 16;

/// What an output holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A task as JSON.
    Witness,
    /// The same, or as `.trace`.
    Task,
    /// The same, or as a table of sequences.
    Generated,
    Model,
    Drawing,
    Automaton,
    Plot,
    /// These are only added to, and their reader refuses any other file.
    Results,
}

impl Kind {
    /// What it is called, and the endings that only its files have.
    fn names(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Witness => ("a task in JSON", &["json"]),
            Self::Task | Self::Generated => ("a task", &["json", "trace"]),
            Self::Model => ("a Declare model", &["decl"]),
            Self::Drawing => ("a drawing", &["dot", "gv"]),
            Self::Automaton => ("an automaton", &["dot", "gv", "hoa", "json"]),
            Self::Plot => ("a plot", &["svg"]),
            Self::Results => ("a result file", &[]),
        }
    }

    /// Whether Bolt could have written a file of this kind that starts with `head`.
    fn starts(self, head: &str) -> bool {
        let has_key = |key: &str| head.starts_with('{') && head.contains(&format!("\"{key}\""));
        let is_comment = |line: &&str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
        let lines = head.lines().map(str::trim).filter(|line| !is_comment(line));
        let first: &str = lines.clone().next().unwrap_or_default();
        let is_trace = |line: &str| line.chars().all(|c| c.is_ascii_digit() || ",;: ".contains(c));
        let is_declare = |line: &str| ["activity ", "bind "].iter().any(|word| line.starts_with(word));
        match self {
            Self::Witness => has_key("positive_traces") || has_key("negative_traces"),
            Self::Task => {
                let has_steps: bool = head.contains("---") || head.contains(';');
                Self::Witness.starts(head)
                    || has_steps && lines.clone().find(|&line| line != "---").is_some_and(is_trace)
            }
            Self::Generated => Self::Task.starts(head) || first == "label,sequence",
            Self::Model => {
                let is_constraint = |line: &str| line.contains('[') && line.contains("] |");
                let has_only_activities: bool = is_declare(first) && lines.clone().all(is_declare);
                has_only_activities || (is_declare(first) || is_constraint(first)) && head.contains("] |")
            }
            Self::Drawing => first.starts_with("digraph"),
            Self::Automaton => {
                let is_size: bool = first.contains(" accepting; ");
                is_size
                    || ["digraph", "HOA:", "{\"alphabet\":"].iter().any(|opening| first.starts_with(opening))
            }
            Self::Plot => head.starts_with('<') && head.contains("<svg"),
            Self::Results => true,
        }
    }
}

/// What all names of one file have in common.
#[derive(PartialEq, Eq)]
enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    /// Only a regular file has one: nothing is lost by sharing a terminal or `/dev/null`.
    fn of(path: &Path) -> Option<Self> {
        let file: Option<fs::Metadata> = fs::metadata(path).ok().filter(fs::Metadata::is_file);
        #[cfg(unix)]
        return file.map(|file| {
            use std::os::unix::fs::MetadataExt;
            Self::Inode(file.dev(), file.ino())
        });
        #[cfg(not(unix))]
        file.and(fs::canonicalize(path).ok()).map(Self::Path)
    }
}

/// The regular files that `arguments` name for reading: the paths of all but `outputs`, and each `@FILE`.
fn inputs(arguments: &ArgMatches, outputs: &[&str]) -> Vec<(Identity, String)> {
    let mut paths: Vec<&Path> = Vec::new();
    for id in arguments.ids().map(clap::Id::as_str).filter(|id| !outputs.contains(id)) {
        paths.extend(
            arguments.try_get_many::<PathBuf>(id).into_iter().flatten().flatten().map(PathBuf::as_path),
        );
        let values = arguments.try_get_raw(id).into_iter().flatten().flatten();
        paths.extend(values.filter_map(|value| value.to_str()?.strip_prefix('@')).map(Path::new));
    }
    let input = |path: &Path| match path == "-" {
        true => Some((Identity::of("/dev/stdin".as_ref())?, "standard input".to_owned())),
        false => Some((Identity::of(path)?, format!("the input {}", path.display()))),
    };
    paths.into_iter().filter_map(input).collect()
}

/// Refuses an output of `command` that is an input, another output or a file of another kind, or cannot be written.
pub(crate) fn check(command: &str, arguments: &ArgMatches) -> Result {
    let arguments: &ArgMatches = arguments.subcommand().map_or(arguments, |(_, inner)| inner);
    let outputs = OUTPUTS.iter().filter(|output| output.0 == command);
    let inputs: Vec<(Identity, String)> =
        inputs(arguments, &Vec::from_iter(outputs.clone().map(|output| output.1)));
    let owner = |owners: &[(Identity, String)], identity: &Identity| {
        owners.iter().find(|(owned, _)| owned == identity).map(|(_, owner)| owner.clone())
    };
    let stream = |(path, name): (&str, &str)| Some((Identity::of(path.as_ref())?, name.to_owned()));
    if let Some(input) = Identity::of("/dev/stdout".as_ref()).and_then(|identity| owner(&inputs, &identity)) {
        return Err(Failure::refused(format!("standard output is the same file as {input}")));
    }
    let streams = [("/dev/stdout", "standard output"), ("/dev/stderr", "standard error")];
    let mut written: Vec<(Identity, String)> = streams.into_iter().filter_map(stream).collect();
    for &(_, flag, kind) in outputs {
        let Ok(Some(path)) = arguments.try_get_one::<PathBuf>(flag) else { continue };
        let place: Place = Place::of(path).map_err(|error| unwritable(path, error))?;
        let identity: Option<Identity> = match &place {
            // Each command knows what else it prints.
            Place::StandardOutput | Place::StandardError => None,
            Place::File(file) if !file.exists() => Some(Identity::Path(file.clone())),
            _ => Identity::of(path),
        };
        let Some(identity) = identity else { continue };
        let input: Option<String> = owner(&inputs, &identity).filter(|_| kind != Kind::Results);
        if let Some(owner) = input.or_else(|| owner(&written, &identity)) {
            return Err(Failure::at(path, format!("--{flag} is the same file as {owner}; name another")));
        }
        written.push((identity, format!("--{flag}")));
        if let Place::File(file) = place
            && kind != Kind::Results
        {
            check_kind(path, kind)?;
            Draft::of(&file).map_err(|error| unwritable(path, error))?;
        }
    }
    Ok(())
}

/// Refuses `path` if there is a file that is plainly not of this `kind`.
pub(crate) fn check_kind(path: &Path, kind: Kind) -> Result {
    let mut head: Vec<u8> = Vec::new();
    if path.is_file() {
        let read: io::Result<usize> =
            File::open(path).and_then(|file| file.take(SNIFFED_BYTES).read_to_end(&mut head));
        read.map_err(|error| Failure::at(path, format!("cannot see what would be replaced: {error}")))?;
    }
    let head = String::from_utf8_lossy(&head);
    let head: &str = head.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let (name, endings): (&str, &[&str]) = kind.names();
    // A word or two under the right name only holds the place.
    let file: PathBuf = fs::canonicalize(path).unwrap_or_default();
    let has_ending = |ending: &&str| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
    let is_word = |c: char| c.is_alphanumeric() || " .!{}".contains(c);
    let is_placeholder: bool = head.trim_end().chars().all(is_word) && endings.iter().any(has_ending);
    if head.is_empty() || is_placeholder || kind.starts(head) {
        return Ok(());
    }
    Err(Failure::at(
        path,
        format!("this file is not {name}, and would be replaced by one; name another, or delete it"),
    ))
}
