//! The flags that shape a search, which `learn` and `bench` share.

use std::time::Duration;

use bolt::{
    Algorithm, Allowance, CoverSolver, Effort, InstructionSet, Learner, OperatorSet, PaperSettings, Share,
    Stage,
};
use clap::Args;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::values::{self, between, named, one_of};

const NOISE: &str = "Noisy labels";
const PAPER: &str = "Settings of --algorithm paper";
const MEASURING: &str = "Measuring";

const EFFORTS: [(&str, Effort); 4] =
    [("low", Effort::Low), ("normal", Effort::Normal), ("high", Effort::High), ("max", Effort::Max)];
const SOLVERS: [(&str, CoverSolver); 3] =
    [("beam", CoverSolver::Beam), ("exhaustive", CoverSolver::Exhaustive), ("greedy", CoverSolver::Greedy)];

fn algorithms() -> [(&'static str, Algorithm); 3] {
    [
        ("auto", Algorithm::Auto),
        ("paper", Algorithm::Paper(PaperSettings::new())),
        ("exact", Algorithm::Exact),
    ]
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(crate) struct SearchFlags {
    /// auto runs all stages; paper is the paper's Algorithm 1; exact is enumeration alone
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(algorithms()))]
    pub(crate) algorithm: Algorithm,
    /// default, simple, all, or a list such as 'F,G,X[!],&,!'; overrides a .trace file's own
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = operators)]
    pub(crate) operators: Option<OperatorSet>,
    /// The work that auto does; max runs until a proof, the timeout or Ctrl-C
    #[arg(long, value_name = "LEVEL", default_value = "normal", value_parser = one_of(EFFORTS))]
    effort: Effort,
    /// Give the best answer so far this long after the process began
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = values::seconds)]
    pub(crate) timeout: Option<Duration>,
    /// The memory for stored formulas, such as 512M or 2GiB; a bare number counts bytes
    #[arg(long, value_name = "SIZE", default_value = "2GiB", value_parser = values::memory)]
    pub(crate) memory: u64,
    /// The number of threads; 0 is one for each core
    #[arg(long, value_name = "N", default_value = "0", value_parser = values::threads())]
    threads: usize,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value = "0")]
    pub(crate) seed: u64,
    /// Stop at the first answer of at most this size
    #[arg(long, value_name = "N")]
    stop_at_size: Option<usize>,
    /// Print up to K formulas that fit and differ in meaning, smallest first
    #[arg(long, value_name = "K", default_value = "1", value_parser = between(1, 1_000_000))]
    pub(super) top: usize,

    /// Allow this many misclassified traces (12), this share of them (1%), or what is likeliest noise (auto)
    #[arg(long, value_name = "N|P%|auto", help_heading = NOISE)]
    pub(crate) max_errors: Option<Allowance>,
    /// Give the two classes the same total weight
    #[arg(long, help_heading = NOISE)]
    pub(crate) balanced: bool,
    /// Set this share of each class aside, and test the answer on it (30% or 0.3)
    #[arg(long, value_name = "P%", value_parser = values::share, help_heading = NOISE)]
    pub(crate) holdout: Option<Share>,

    /// Enumerate up to this size, then switch to the cover [default: 8]
    #[arg(long, value_name = "N", value_parser = between(1, 1_000_000), help_heading = PAPER)]
    switch_size: Option<usize>,
    /// Test domination against the best K sets of each weight [default: 10]
    #[arg(long, value_name = "K", help_heading = PAPER)]
    domination: Option<usize>,
    /// Keep this many combinations of each weight [default: 100]
    #[arg(long, value_name = "N", value_parser = between(1, 1_000_000_000), help_heading = PAPER)]
    beam_width: Option<usize>,
    /// Split a problem that has no solution within this weight [default: 70]
    #[arg(long, value_name = "N", help_heading = PAPER)]
    split_weight: Option<usize>,
    /// What solves each part [default: beam]
    #[arg(long, value_name = "NAME", value_parser = one_of(SOLVERS), help_heading = PAPER)]
    solver: Option<CoverSolver>,

    /// Leave a stage out of auto (repeatable)
    #[arg(long, value_name = "STAGE", value_parser = named(Stage::SEARCHES, Stage::name), help_heading = MEASURING)]
    without: Vec<Stage>,
    /// avx512, avx2, neon or portable [default: the processor's best]
    #[arg(long, value_name = "NAME", value_parser = instruction_set, help_heading = MEASURING)]
    instruction_set: Option<InstructionSet>,
}

fn operators(text: &str) -> std::result::Result<OperatorSet, String> {
    match text.parse::<OperatorSet>() {
        Ok(OperatorSet::EMPTY) => {
            Err(format!("no operator is listed; the operators are {}", OperatorSet::ALL))
        }
        parsed => parsed.map_err(|error| error.to_string()),
    }
}

fn instruction_set(name: &str) -> std::result::Result<InstructionSet, String> {
    let available = InstructionSet::available();
    available.iter().copied().find(|set| set.name() == name).ok_or_else(|| {
        let names: Vec<_> = available.iter().map(|set| set.name()).collect();
        format!("this processor has {}", names.join(", "))
    })
}

/// Applies each of `values` to a builder.
fn set<B, T>(builder: B, values: impl IntoIterator<Item = T>, with: fn(B, T) -> B) -> B {
    values.into_iter().fold(builder, with)
}

impl SearchFlags {
    /// The learner, short of the operators and the timeout, which depend on the input and on how long
    /// it took to read.
    pub(crate) fn learner(&self, caller: Caller) -> Result<Learner> {
        let mut learner = Learner::new()
            .with_algorithm(self.algorithm_with_settings(caller)?)
            .with_effort(self.effort)
            .with_memory_limit(usize::try_from(self.memory).unwrap_or(usize::MAX))
            .with_threads(self.threads)
            .with_seed(self.seed)
            .with_top(self.top)
            .with_balanced(self.balanced);
        learner = set(learner, self.stop_at_size, Learner::with_stop_at_size);
        learner = set(learner, self.max_errors, Learner::with_max_errors);
        learner = set(learner, self.instruction_set, Learner::with_instruction_set);
        Ok(set(learner, self.without.iter().copied(), Learner::without_stage))
    }

    fn algorithm_with_settings(&self, caller: Caller) -> Result<Algorithm> {
        let needs = |option: &str, algorithm: &str| {
            Failure::refused(format!(
                "{} needs {}",
                caller.option(option),
                caller.setting("algorithm", algorithm)
            ))
        };
        if !self.without.is_empty() && self.algorithm != Algorithm::Auto {
            return Err(needs("without", "auto"));
        }
        let Algorithm::Paper(mut settings) = self.algorithm else {
            let paper_flags = [
                ("switch_size", self.switch_size.is_some()),
                ("domination", self.domination.is_some()),
                ("beam_width", self.beam_width.is_some()),
                ("split_weight", self.split_weight.is_some()),
                ("solver", self.solver.is_some()),
            ];
            return match paper_flags.into_iter().find(|&(_, is_given)| is_given) {
                Some((flag, _)) => Err(needs(flag, "paper")),
                None => Ok(self.algorithm),
            };
        };
        settings = set(settings, self.switch_size, PaperSettings::with_switch_size);
        settings = set(settings, self.domination, PaperSettings::with_domination_top);
        settings = set(settings, self.beam_width, PaperSettings::with_beam_width);
        settings = set(settings, self.split_weight, PaperSettings::with_split_weight);
        Ok(Algorithm::Paper(set(settings, self.solver, PaperSettings::with_solver)))
    }
}
