//! `bolt automaton`: the least automaton of a formula, for other tools.

use std::path::{Path, PathBuf};

use bolt::Cancellation;
use bolt::automata::{Alphabet, Automaton, Undecided};
use clap::{Args, ValueEnum};
use serde::Serialize;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::operand::Operand;
use crate::output;
use crate::reasoning::{ReasoningFlags, alphabet_name, undecided};
use crate::text::{counted, escape_with};

const EXAMPLES: &str = "\
Examples:
  bolt automaton 'G(request -> F grant)' | dot -Tsvg > rule.svg
  bolt automaton @rule.ltl --events -o rule.hoa
  bolt automaton 'a U (b U c)' --stats

It is the complete deterministic automaton with the fewest states. It rejects the empty trace.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Translate {
    /// A formula in Spot's syntax, or @FILE with a formula or rules
    #[arg(value_name = "FORMULA")]
    operand: String,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format to write [default: by the ending of the file's name, else dot]
    #[arg(long, value_name = "FORMAT", conflicts_with = "stats")]
    to: Option<Target>,
    /// Print one JSON object, as --to json does
    #[arg(long, conflicts_with = "to")]
    json: bool,
    /// Give only its size
    #[arg(long)]
    stats: bool,
    /// Keep standard error for faults
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    reasoning: ReasoningFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    Dot,
    Hoa,
    Json,
}

#[derive(Serialize)]
struct Stats<'a> {
    alphabet: &'static str,
    propositions: &'a [String],
    states: usize,
    accepting_states: usize,
}

/// The automaton of `operand`, its alphabet, and what was assumed.
pub(crate) fn build(
    operand: &Operand,
    flags: &ReasoningFlags,
    cancellation: Cancellation,
    caller: Caller,
) -> Result<(Automaton, Alphabet, Option<Note>)> {
    let (alphabet, note): (Alphabet, Option<Note>) =
        flags.alphabet.choose(std::slice::from_ref(operand), caller)?;
    let built: std::result::Result<Automaton, Undecided> =
        flags.reasoner(alphabet.clone(), 1, cancellation).automaton(&operand.formula());
    let automaton: Automaton =
        built.map_err(|limit| Failure::refused(format!("the automaton is {}", undecided(limit, caller))))?;
    Ok((automaton, alphabet, note))
}

impl Translate {
    pub(crate) fn run(self) -> Result {
        let operand: Operand = Operand::of_argument(&self.operand)?;
        let (automaton, alphabet, note): (Automaton, Alphabet, Option<Note>) =
            build(&operand, &self.reasoning, Cancellation::new(), Caller::Shell)?;
        output::tell_notes(note.filter(|_| !self.quiet));
        let text: String =
            if self.stats { self.size(&automaton, &alphabet)? } else { self.export(&automaton)? };
        output::save(self.output.as_deref(), |file| file.write_all(text.as_bytes()))
    }

    fn target(&self) -> Target {
        let ending: Option<&str> =
            self.output.as_deref().and_then(Path::extension).and_then(|end| end.to_str());
        let named: Option<Target> = ending.and_then(|ending| Target::from_str(ending, true).ok());
        self.to.or(self.json.then_some(Target::Json)).or(named).unwrap_or(Target::Dot)
    }

    fn export(&self, automaton: &Automaton) -> Result<String> {
        let text: std::result::Result<String, Undecided> = match self.target() {
            Target::Dot => automaton.to_dot(),
            Target::Hoa => automaton.to_hoa(),
            Target::Json => automaton.to_json(),
        };
        let too_large = |limit: Undecided| {
            let states: String = counted(automaton.states().len(), "state");
            Failure::refused(format!(
                "writing out the edges of {states} is {}",
                undecided(limit, Caller::Shell)
            ))
        };
        // HOA has no escape for what would steer a terminal, so there a name is changed by it.
        let escape = |c: char| if c == '\n' { c.to_string() } else { format!("\\u{:04x}", u32::from(c)) };
        Ok(escape_with(&text.map_err(too_large)?, escape))
    }

    fn size(&self, automaton: &Automaton, alphabet: &Alphabet) -> Result<String> {
        let stats: Stats = Stats {
            alphabet: alphabet_name(alphabet),
            propositions: automaton.propositions(),
            states: automaton.states().len(),
            accepting_states: automaton.states().filter(|&state| automaton.is_accepting(state)).count(),
        };
        if self.target() == Target::Json {
            return output::json_line(&stats);
        }
        let (states, names): (String, String) =
            (counted(stats.states, "state"), counted(stats.propositions.len(), "proposition"));
        Ok(format!("{states}, {} accepting; {names}, as {}\n", stats.accepting_states, stats.alphabet))
    }
}
