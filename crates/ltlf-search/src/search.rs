//! The searches one at a time, on samples and formulas.

use ltlf_core::examples::Examples;
use ltlf_core::{Formula, InstructionSet, OperatorSet, Sample, UnknownProposition};

use crate::anneal::{Aim, anneal};
use crate::chains::{Style, chains};
use crate::dice::Dice;
use crate::front::Front;
use crate::ground::{Ground, Harvest, Limits};

/// The runs that the work is split into. Runs draw their own settings, so several beat one long one.
const RUNS: u64 = 8;

/// The settings of the guided searches.
///
/// Each search runs on the calling thread and returns the smallest formula it met that holds on
/// every positive trace and no negative one, checked by the reference semantics. Equal settings
/// and samples give equal results on every processor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Search {
    operators: OperatorSet,
    seed: u64,
    work: u64,
}

impl Default for Search {
    fn default() -> Self {
        Self { operators: OperatorSet::DEFAULT, seed: 0, work: 200_000_000 }
    }
}

impl Search {
    /// The default operators, seed 0, and 200 million units of work.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds with these operators only.
    pub fn with_operators(self, operators: OperatorSet) -> Self {
        Self { operators, ..self }
    }

    /// Sets the seed of all random choices.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the work that one search does. A unit takes about a nanosecond.
    pub fn with_work(self, work: u64) -> Self {
        Self { work, ..self }
    }

    /// Simulated annealing on whole formulas.
    pub fn anneal(&self, sample: &Sample) -> Option<Formula> {
        self.repeat(sample, Front::default(), |ground, _, seed, limits| {
            anneal(ground, Aim::Explore, seed, limits)
        })
    }

    /// Annealing from `start`. If `start` separates the sample, so does the result, and it is no
    /// larger. It may keep operators of `start` that are not among this search's.
    ///
    /// # Errors
    ///
    /// If `start` names a proposition that the sample lacks.
    pub fn shrink(&self, sample: &Sample, start: &Formula) -> Result<Option<Formula>, UnknownProposition> {
        let term = start.bind(sample)?;
        let mut front = Front::default();
        front.offer(&term, start.confusion(sample)?.errors() as i64);
        Ok(self.repeat(sample, front, |ground, front, seed, limits| {
            anneal(ground, Aim::Shrink(front.fitting(0).map_or(&term, |best| &best.term)), seed, limits)
        }))
    }

    /// Beam search for patterns such as `F(a & X[!] F(b & X[!] c))`, and for their negations.
    pub fn chains(&self, sample: &Sample) -> Option<Formula> {
        let mut styles = Style::ALL.into_iter().cycle();
        self.repeat(sample, Front::default(), |ground, _, seed, limits| {
            styles.next().map_or_else(Harvest::default, |style| chains(ground, style, seed, limits))
        })
    }

    /// Looks for equivalences that hold all along one class, if that has at most a few hundred
    /// steps in all. It needs `<->`, `G`, `U` and `!`.
    pub fn invariants(&self, sample: &Sample) -> Option<Formula> {
        let mut delayed = false;
        self.repeat(sample, Front::default(), |ground, _, seed, limits| {
            delayed = !delayed;
            crate::invariants::invariants(ground, delayed, seed, limits)
        })
    }

    /// A decision tree over single steps, whatever the work. It exists when no trace is in both
    /// classes and the operators have `!`, a next, and one of `&`, `|` and `->`.
    pub fn separator(&self, sample: &Sample) -> Option<Formula> {
        let (examples, _) = Examples::of(sample, [1, 1], InstructionSet::best());
        checked(sample, &crate::separator::separator(&examples, self.operators, &|| false).front)
    }

    fn repeat(
        &self,
        sample: &Sample,
        mut front: Front,
        mut run: impl FnMut(&Ground, &Front, u64, &Limits) -> Harvest,
    ) -> Option<Formula> {
        let mut ground = Ground::new(
            Examples::of(sample, [1, 1], InstructionSet::best()).0,
            self.operators,
            0,
            usize::MAX,
        );
        ground.stock(self.work / RUNS);
        let mut dice = Dice::new(self.seed);
        for _ in 0..RUNS {
            let record = front.fitting(0).map_or(usize::MAX, |best| best.term.len());
            let limits = Limits { work: self.work / RUNS, target: 1, record, stop: &|| false };
            for point in run(&ground, &front, dice.bits(), &limits).front.points() {
                front.offer(&point.term, point.cost);
            }
        }
        checked(sample, &front)
    }
}

fn checked(sample: &Sample, front: &Front) -> Option<Formula> {
    let formula = Formula::from_term(&front.fitting(0)?.term, sample.propositions());
    formula.confusion(sample).is_ok_and(|counts| counts.errors() == 0).then_some(formula)
}
