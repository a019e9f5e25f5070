//! The flags of the commands that reason about formulas: the alphabet, and the limits.

use std::time::Duration;

use bolt::Cancellation;
use bolt::automata::{Alphabet, Reasoner, Undecided};
use clap::Args;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::operand::Operand;
use crate::values;

#[derive(Args)]
pub(crate) struct AlphabetFlags {
    /// At most one event holds at a step [default for a Declare model, or rules mined from events]
    #[arg(long)]
    events: bool,
    /// Any set of names may hold at a step [default otherwise]
    #[arg(long, conflicts_with = "events")]
    sets: bool,
}

impl AlphabetFlags {
    /// The alphabet of `operands`, with a note if it is events and nobody said so.
    pub(crate) fn choose(&self, operands: &[Operand], caller: Caller) -> Result<(Alphabet, Option<Note>)> {
        let mut mined: Vec<bool> = Vec::new();
        for operand in operands {
            if let Operand::Rules(rules) = operand {
                let alphabet: Alphabet = rules
                    .alphabet()
                    .map_err(|error| Failure::refused(format!("where the rules were mined, {error}")))?;
                mined.extend((!operand.is_typed()).then_some(alphabet.is_events()));
            }
        }
        let is_implied: bool = !self.events && !self.sets && !mined.is_empty() && !mined.contains(&false);
        let note = || {
            Note::new(format!(
                "the rules are about events, so a step has at most one; {} allows any set",
                caller.switch("sets")
            ))
        };
        Ok((
            if self.events || is_implied { Alphabet::events() } else { Alphabet::sets() },
            is_implied.then(note),
        ))
    }
}

#[derive(Args)]
pub(crate) struct ReasoningFlags {
    #[command(flatten)]
    pub(crate) alphabet: AlphabetFlags,
    /// Give up after this long; lists of rules then work on until it has passed
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    timeout: Option<Duration>,
    /// The memory for automata, such as 512M or 2GiB
    #[arg(long, value_name = "SIZE", default_value = "2GiB", value_parser = values::memory)]
    memory: u64,
}

impl ReasoningFlags {
    /// A reasoner for `questions` calls, which share the timeout.
    pub(crate) fn reasoner(
        &self,
        alphabet: Alphabet,
        questions: u32,
        cancellation: Cancellation,
    ) -> Reasoner {
        let reasoner: Reasoner = Reasoner::new()
            .with_alphabet(alphabet)
            .with_memory_limit(usize::try_from(self.memory).unwrap_or(usize::MAX))
            .with_cancel_flag(cancellation.into());
        self.timeout.map(|timeout| timeout / questions).into_iter().fold(reasoner, Reasoner::with_timeout)
    }
}

/// The limit that was reached, and the flag that raises it.
pub(crate) fn undecided(limit: Undecided, caller: Caller) -> String {
    match limit {
        Undecided::MemoryLimit => format!("{limit}; {} raises it", caller.option("memory")),
        Undecided::WorkLimit | Undecided::Timeout => {
            format!("{limit}; {} allows more time", caller.option("timeout"))
        }
        _ => limit.to_string(),
    }
}

pub(crate) fn alphabet_name(alphabet: &Alphabet) -> &'static str {
    if alphabet.is_events() { "events" } else { "sets" }
}
