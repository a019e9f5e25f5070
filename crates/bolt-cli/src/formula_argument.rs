//! A formula given on the command line, and its propositions against those of the input.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use bolt::{Formula, Sample};
use clap::Args;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::input::{Files, InputFlags};
use crate::note::Note;
use crate::operand::Operand;
use crate::source::Source;
use crate::text::suggestions;
use crate::{output, rules};

/// The longest formula file: far more than any answer, and little enough to refuse a wrong file fast.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// A formula with the text it came from, for messages that point into it.
pub(crate) struct Written {
    pub(crate) formula: Formula,
    pub(crate) text: String,
}

impl Written {
    /// Parses `argument`, or the file it names after `@`: the system limits an argument's length.
    pub(crate) fn of_argument(argument: &str) -> Result<Self> {
        match argument.strip_prefix('@') {
            Some(path) => Self::parse(read_file(Path::new(path))?),
            None => Self::parse(argument.to_owned()),
        }
    }

    pub(crate) fn parse(text: String) -> Result<Self> {
        let formula = text.parse().map_err(|error| Failure::refused(format!("in the formula, {error}")))?;
        Ok(Self { formula, text })
    }

    /// The sample of `source` with all the formula's propositions, and the names of those that it lacked.
    /// Unless `allow_unknown`, those are refused with `advice`.
    pub(crate) fn sample<'a>(
        &self,
        source: &'a impl Source,
        allow_unknown: bool,
        advice: &str,
    ) -> Result<(Cow<'a, Sample>, Vec<String>)> {
        let mut sample =
            source.traces(self.formula.propositions(), |_| None).map_err(Failure::Refused)?.sample;
        if !allow_unknown {
            self.require_known(&sample, advice)?;
        }
        let unknown: Vec<String> = self.unknown(&sample).cloned().collect();
        for name in &unknown {
            sample.to_mut().add_proposition(name);
        }
        Ok((sample, unknown))
    }

    /// Refuses a proposition that `sample` lacks, ending the message with `advice`.
    pub(crate) fn require_known(&self, sample: &Sample, advice: &str) -> Result {
        let Some(name) = self.unknown(sample).next() else { return Ok(()) };
        let place =
            self.column_of(name).map_or_else(String::new, |column| format!(", at character {column}"));
        let hint = match self.split_name(sample) {
            Some(cause) => format!("; {cause}"),
            None => suggestions(name, sample.propositions().iter()) + advice,
        };
        Err(Failure::refused(format!("in the formula{place}: the input has no proposition {name:?}{hint}")))
    }

    pub(crate) fn warning(&self, sample: &Sample) -> Option<Note> {
        self.split_name(sample).map(|cause| Note::warning(format!("in the formula, {cause}")))
    }

    /// Says so if a bare word is a proposition of `sample`, and the parser takes its start for an operator.
    fn split_name(&self, sample: &Sample) -> Option<String> {
        let (mut is_quoted, mut is_escaped) = (false, false);
        let ends_word = |c: char| {
            let was_escaped = std::mem::replace(&mut is_escaped, false);
            is_escaped = is_quoted && c == '\\' && !was_escaped;
            is_quoted ^= c == '"' && !was_escaped;
            is_quoted || !(c.is_alphanumeric() || c == '_' || c == '.')
        };
        let words: Vec<&str> = self.text.split(ends_word).collect();
        // In `FGet`, the name starts at the second letter.
        let tails = words.into_iter().flat_map(|word| {
            let operators = word.bytes().take(3).take_while(|letter| b"WFGX".contains(letter)).count();
            (0..operators).map(move |start| &word[start..])
        });
        tails.filter(|name| sample.proposition_index(name).is_some()).find_map(|name| {
            let read: Formula = name.parse().ok().filter(|read: &Formula| read.size() > 1)?;
            Some(format!("{name} is read as {read}; the input's {name:?} needs its double quotes"))
        })
    }

    fn unknown(&self, sample: &Sample) -> impl Iterator<Item = &String> {
        self.formula.propositions().iter().filter(|name| sample.proposition_index(name).is_none())
    }

    /// The text may hold `name` inside other names too. The real place is the one where the parser
    /// takes a marker for a whole proposition.
    fn column_of(&self, name: &str) -> Option<usize> {
        const MARKER: &str = "marker_of_the_place";
        /// Each try parses the whole text.
        const MOST_TRIES: usize = 100;
        let (start, _) = self.text.match_indices(name).take(MOST_TRIES).find(|&(start, _)| {
            let marked = [&self.text[..start], MARKER, &self.text[start + name.len()..]].concat();
            marked.parse::<Formula>().is_ok_and(|formula| formula.propositions().iter().any(|p| p == MARKER))
        })?;
        Some(self.text[..start].trim_end_matches('"').chars().count() + 1)
    }
}

pub(crate) fn unknown_advice(caller: Caller) -> String {
    format!("; {} reads it as never holding", caller.switch("allow_unknown"))
}

pub(crate) fn read_file(path: &Path) -> Result<String> {
    let mut text = String::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_string(&mut text))
        .map_err(|error| Failure::at(path, format!("cannot read the formula: {error}")))?;
    if text.len() as u64 > MAX_FILE_BYTES {
        return Err(Failure::at(path, "a formula's file may have at most 256 MiB"));
    }
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

// The arguments of the commands that judge traces by a given formula, or by rules.
#[derive(Args)]
pub(crate) struct FormulaOnInput {
    /// The input files (- is standard input), then a formula in Spot's syntax or @FILE with a formula or rules
    #[arg(value_name = "FILE... FORMULA", required_unless_present = "rules")]
    operands: Vec<PathBuf>,
    /// In place of a formula, the rules that bolt rules --json wrote
    #[arg(long, value_name = "RULES.json")]
    rules: Option<PathBuf>,
    /// Read a proposition that the input lacks as never holding
    #[arg(long)]
    pub(crate) allow_unknown: bool,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Keep standard error for faults
    #[arg(short, long)]
    pub(crate) quiet: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl FormulaOnInput {
    /// What to judge by, and the files to judge. With `--rules`, all operands are files.
    pub(crate) fn split(&self) -> Result<(Operand, Files<'_>)> {
        if let Some(path) = &self.rules {
            return Ok((
                Operand::Rules(rules::check::read(path)?),
                self.input.files(&self.operands, self.quiet),
            ));
        }
        let split =
            self.operands.split_last().filter(|(_, files)| !files.is_empty() || self.input.names_files());
        let (last, files) = split.ok_or_else(|| Failure::refused("give the input and then the formula"))?;
        let text = last.to_str().ok_or_else(|| Failure::refused("the formula is not UTF-8"))?;
        Ok((Operand::read(text)?, self.input.files(files, self.quiet)))
    }

    /// A sample of `files` that has all the propositions of `written`.
    pub(crate) fn sample(&self, written: &Written, files: &Files) -> Result<Sample> {
        let (sample, unknown) = written.sample(files, self.allow_unknown, &unknown_advice(Caller::Shell))?;
        output::tell_notes(written.warning(&sample));
        let absent = |name| Note::new(format!("{name:?} is not in the input, so it never holds"));
        output::tell_notes(unknown.iter().filter(|_| !self.quiet).map(absent));
        Ok(sample.into_owned())
    }
}
