//! A formula given on the command line, and its propositions against those of the input.

use std::borrow::Cow;
use std::path::PathBuf;

use bolt::{Formula, Sample, Syntax};
use clap::Args;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::input::{Files, InputFlags};
use crate::notation::Notation;
use crate::note::{Note, Severity};
use crate::operand::{Matching, Operand};
use crate::{output, rules, unknown, values};

/// A formula with the text it came from, for messages that point into it.
pub(crate) struct Written {
    pub(crate) formula: Formula,
    pub(crate) text: String,
    pub(crate) syntax: Syntax,
}

impl Written {
    /// Parses `argument`, or the file it names after `@`. A list of rules is taken as one formula.
    pub(crate) fn of_argument(argument: &str) -> Result<Self> {
        Ok(match Operand::read(argument, Syntax::Spot)? {
            Operand::Formula(written) => written,
            Operand::Rules(rules) => {
                Self { formula: rules.formula(), text: String::new(), syntax: Syntax::Spot }
            }
        })
    }

    pub(crate) fn parse(text: String, syntax: Syntax) -> Result<Self> {
        let formula: Formula = Formula::parse(&text, syntax)
            .map_err(|error| Failure::refused(format!("in the formula, {error}")))?;
        Ok(Self { formula, text, syntax })
    }

    /// Gives `sample` the formula's propositions that it lacks, and returns those.
    pub(crate) fn add_unknown(&self, sample: &mut Cow<Sample>) -> Vec<String> {
        let unknown: Vec<String> = self.unknown(sample).cloned().collect();
        unknown.iter().for_each(|name| _ = sample.to_mut().add_proposition(name));
        unknown
    }

    /// Refuses a proposition that `sample` lacks, ending the message with `advice`.
    pub(crate) fn require_known(&self, sample: &Sample, advice: &str) -> Result {
        let Some(name) = self.unknown(sample).next() else { return Ok(()) };
        let place =
            self.column_of(name).map_or_else(String::new, |column| format!(", at character {column}"));
        let hint = match self.split_name(sample) {
            Some(cause) => format!("; {cause}"),
            None => unknown::meaning(name).unwrap_or_else(|| unknown::likeness(name, sample) + advice),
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
        // In `FGet`, the name starts at the second letter.
        let tails = self.text.split(ends_word).flat_map(|word| {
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
        /// Each try parses the whole text, so a long one gets few or none.
        const PARSED_BYTES: usize = 1 << 20;
        let (start, _) = self.text.match_indices(name).take(PARSED_BYTES / self.text.len().max(1)).find(
            |&(start, _)| {
                let marked = [&self.text[..start], MARKER, &self.text[start + name.len()..]].concat();
                Formula::parse(&marked, self.syntax)
                    .is_ok_and(|formula| formula.propositions().iter().any(|p| p == MARKER))
            },
        )?;
        Some(self.text[..start].trim_end_matches('"').chars().count() + 1)
    }
}

// The arguments of the commands that judge traces by a given formula, or by rules.
#[derive(Args)]
pub(crate) struct FormulaOnInput {
    /// The input files (- is standard input), then a formula, or @FILE with a formula or rules
    #[arg(value_name = "FILE... FORMULA", required_unless_present = "rules")]
    operands: Vec<PathBuf>,
    /// In place of a formula, rules: what bolt rules --json wrote, a Declare model, or a formula on each line
    #[arg(long, value_name = "RULES")]
    rules: Option<PathBuf>,
    /// How the formulas are written; in ltlf2dfa, X is the strong next
    #[arg(long, value_name = "NAME", default_value = "spot", value_parser = values::one_of(Notation::readable()))]
    syntax: Syntax,
    /// Read a proposition that the input lacks as never holding
    #[arg(long)]
    allow_unknown: bool,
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
                Operand::Rules(rules::check::read_in(path, self.syntax)?),
                self.input.files(&self.operands, self.quiet),
            ));
        }
        let split =
            self.operands.split_last().filter(|(_, files)| !files.is_empty() || self.input.names_files());
        let (last, files) = split.ok_or_else(|| Failure::refused("give the input and then the formula"))?;
        let text = last.to_str().ok_or_else(|| Failure::refused("the formula is not UTF-8"))?;
        Ok((Operand::read(text, self.syntax)?, self.input.files(files, self.quiet)))
    }

    pub(crate) fn matching(&self) -> Matching {
        Matching { syntax: self.syntax, allow_unknown: self.allow_unknown, caller: Caller::Shell }
    }

    /// The traces of `files`, to be judged by `operand`.
    pub(crate) fn sample(&self, operand: &mut Operand, files: &Files) -> Result<Sample> {
        let (sample, notes): (Cow<Sample>, Vec<Note>) = operand.traces(files, self.matching())?;
        output::tell_notes(
            notes.into_iter().filter(|note| !self.quiet || note.severity() == Severity::Warning),
        );
        Ok(sample.into_owned())
    }
}
