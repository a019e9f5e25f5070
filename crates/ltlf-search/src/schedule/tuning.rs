//! The schedule's tunables, each with what it trades. Work is counted in units of about a nanosecond.

/// The work of [`Effort::Normal`](crate::Effort::Normal) on a small sample. More finds smaller answers, later.
pub(super) const NORMAL_WORK: u64 = 1_200_000_000;
/// The factor from one effort to the next.
pub(super) const EFFORT_STEP: u64 = 10;
/// A sample whose tables have up to this many blocks is small: 200 traces of 64 steps. Larger ones make each
/// move dearer, and get more work in proportion.
pub(super) const SMALL_BLOCKS: u64 = 25;
/// The most that this multiplies the work by: without an allowance, when the search runs on a subset, and with one.
pub(super) const LARGEST_FACTORS: [u64; 2] = [2, 3];
/// On a huge sample each rule is dear to judge, so the factor grows again for each so many examples.
pub(super) const EXAMPLES_PER_FACTOR: u64 = 20_000;
/// The most that it grows to. More keeps the answers as good on larger samples, which then take longer.
pub(super) const HUGE_FACTOR: u64 = 5;
/// The most work of something done after the search, which counts when the effort has no limit.
pub(super) const MOST_EXTRA_WORK: u64 = 20_000_000_000;

/// The work of a usual job in the first round. Less gives a first answer sooner, and wastes more on setting up.
pub(super) const FIRST_JOB: u64 = 180_000;
/// The work of a usual job once it stops growing by half each round. Longer jobs get further, and share less often.
pub(super) const LATER_JOB: u64 = 8_000_000;
/// After that, jobs grow with the square root of the rounds, counted in so many. Fewer gives more long runs.
pub(super) const ROUNDS_PER_GROWTH: u64 = 32;
/// The most that large tables multiply the work of a job by.
pub(super) const LARGEST_JOB_FACTOR: u64 = 4;
/// The greatest width of a round: some 400 jobs. Wider rounds keep more cores busy, and share less often.
pub(super) const WIDEST: u64 = 32;
/// A job counts for at least its work divided by this, so that jobs which do nothing still end a search.
pub(super) const LEAST_CHARGE: u64 = 64;
/// Strategies that run no job for this many rounds in a row are done.
pub(super) const MOST_IDLE_ROUNDS: usize = 64;

/// What each stage is paid in a round, in percent of a usual job. More for one is less for the others.
pub(crate) mod share {
    /// Little, since it has a loan for any proof that is in reach. More raises the bounds that prove nothing.
    pub(crate) const EXACT: u64 = 130;
    /// These two pay for their runs in every round: they find most of the answers.
    pub(crate) const ANNEAL: u64 = 420;
    pub(crate) const SHRINK: u64 = 230;
    /// These two gain early or hardly at all, and get one turn in four rounds.
    pub(crate) const COVER: u64 = 75;
    pub(crate) const CHAINS: u64 = 50;
    /// Twice what its later turns take, so that the first, which is dear, comes early. With less, a low effort
    /// leaves it too few turns.
    pub(crate) const RULES: u64 = 1600;
    /// These two need long jobs. With less, their first long one comes after a low effort is spent.
    pub(crate) const INVARIANTS: u64 = 1500;
    pub(crate) const COMPLETION: u64 = 1500;
    /// On a large sample a tree is dear, and seldom stays the answer. More gives a first answer sooner.
    pub(crate) const TREE: u64 = 25;
    /// Patches serve noisy labels, and obstructions too few operators. Both are rare.
    pub(crate) const PATCH: u64 = 25;
    pub(crate) const OBSTRUCTION: u64 = 25;
}

/// What each strategy starts with. More lets long jobs run before the short ones have had their chance.
pub(super) const FIRST_CREDIT: u64 = 3_000_000;
/// What exact search starts with. Most samples need no more, and the others wait this long for a first answer.
pub(super) const HEAD_START: u64 = 200_000;

/// Exact search goes for a proof once that takes at most this many times the other stages' work. More proves
/// sooner, and more often labours on an answer that was about to shrink.
pub(super) const PROOF_FACTOR: u64 = 8;

/// The percentage of the effort that an answer must stand for: if the shortest description leaves no error,
/// and if it leaves some, so that smaller formulas may fit by chance. More finds the answers that come late.
pub(super) const PATIENCE: [u64; 2] = [33, 55];

/// A class is rare if the other costs this many times as much. Less searches more samples twice.
pub(super) const RARITY: i64 = 8;
/// With fewer examples than this, a rare class has no rules of many parts to find.
pub(super) const FEWEST_RARE_EXAMPLES: usize = 16;

/// The budget divided by this may go to each thing done after the search: a second one, more answers, the trade-off.
pub(super) const EXTRA_DIVISOR: u64 = 2;
/// That extra work divided by this may go to the bound for a chosen allowance. With errors, each size is dear.
pub(super) const CHOSEN_BOUND_DIVISOR: u64 = 4;
/// That extra work divided by this may go to pruning the likeliest formula. Less leaves idle parts in large ones.
pub(super) const PRUNING_DIVISOR: u64 = 4;
/// Descriptions this many bits apart are about equal, and the smaller formula is chosen. More gives up real gains.
pub(super) const TIE_BITS: f64 = 2.0;
/// A larger answer than this is a list, and keeps the rules that only just pay: those are true more often than not.
pub(super) const LARGEST_TIED: usize = 16;
/// The formulas asked of exact search for each one wanted, since many are rewordings. More takes longer.
pub(super) const FINDS_PER_ALTERNATIVE: usize = 32;
/// The visits of decision diagrams that may go to telling two formulas apart that the sample cannot, and
/// the work that this counts as. More tells larger formulas apart, and slows a search for several.
pub(super) const TWIN_VISITS: u64 = 100_000;
pub(super) const WORK_PER_TWIN: u64 = 200_000;
/// The rivals kept for a question, and the visits that may go to each. More asks about larger formulas, later.
pub(super) const QUESTION_RIVALS: usize = 3;
pub(super) const QUESTION_VISITS: u64 = 3_000_000;
/// The equally small formulas among which the plainest is chosen. More takes longer, on easy samples too.
pub(super) const RIVALS: usize = 16;
/// The most work that a search for a plainer answer may be forecast to take.
pub(super) const PLAINER_WORK: u64 = 10_000_000;
/// With more examples than this, or an allowance to choose, descriptions know the catalogue. With fewer, listing
/// it can take longer than the whole search.
pub(super) const CATALOGUE_EXAMPLES: usize = 250;
/// An answer whose description is this many bits longer than the shortest has memorised labels. Less warns more often.
pub(super) const MEMORISED_BITS: f64 = 16.0;
/// Formulas past this size are no one's second choice, and their tables are dear.
pub(super) const LARGEST_ALTERNATIVE: usize = 400;

/// Past this many propositions, whole formulas are built from the `SCREENED` likeliest to matter. More miss
/// fewer, and leave less work for each.
pub(super) const MOST_PROPOSITIONS: usize = 64;
pub(super) const SCREENED: usize = 32;
/// While the allowance is to be chosen, strategies aim at one error in this many fewer than the best makes.
pub(super) const AIM_DIVISOR: i64 = 8;

/// A working set grows by at most one example for this many. Small steps keep it small, and take more rounds.
pub(super) const EXAMPLES_PER_ADDITION: usize = 4;
/// Samples of up to this many blocks are searched whole when no error is allowed. More judges
/// formulas better, and slows each move.
pub(super) const WHOLE_BLOCKS: usize = 48;
/// The same with an allowance, where every trace is evidence.
pub(super) const WHOLE_BLOCKS_WITH_NOISE: usize = 320;
/// The examples to start on, when counterexamples will be added. With fewer, more formulas fit by chance.
pub(super) const FIRST_EXAMPLES: usize = 200;
/// The examples drawn when errors are common. More measure a formula better, and slow each move.
pub(super) const DRAWN_EXAMPLES: usize = 2000;
/// A draw that would hold fewer allowed errors than this cannot tell whether a formula fits.
pub(super) const FEWEST_DRAWN_ERRORS: i64 = 20;

/// The rounds that map the trade-off. Every other one goes on from what the earlier ones found.
pub(super) const TRADEOFF_ROUNDS: u64 = 4;
/// No one reads a larger rule than this, so the trade-off ends there.
pub(super) const LARGEST_TRADEOFF: usize = 80;
