//! Cross-validation: each trace is tested once, by an answer that was learned without it.

use fxhash::FxHashSet;

use crate::holdout::shuffled;
use crate::{Confusion, Label, Sample};

/// The labelled traces of a sample, dealt into parts that each have their share of both classes.
///
/// ```
/// use ltlf_core::{Folds, Formula, Sample};
///
/// let sample = Sample::from_events([["a"], ["a"]], [["b"], ["b"]])?;
/// let formula: Formula = "a".parse()?;
/// let folds = Folds::new(&sample, 2, 0).ok_or("too few traces")?;
/// // A learner would find its formula on `sample.select(learned)`.
/// let validation = folds.validate(|_learned| formula.verdicts(&sample))?;
/// assert_eq!((validation.confusion().accuracy(), validation.agreement()), (Some(1.0), 1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Folds {
    count: usize,
    /// The index, the fold and the label of each labelled trace, by index.
    members: Vec<(usize, usize, Label)>,
}

/// How the answers of [`Folds`] do on the traces that they did not see, and how far they agree.
#[derive(Clone, Debug, PartialEq)]
pub struct CrossValidation {
    by_fold: Vec<Confusion>,
    confusion: Confusion,
    agreement: f64,
    distinct: usize,
}

impl Folds {
    /// Deals `count` folds. They depend on the traces and the seed, not on their order or ids, and copies of
    /// a trace may fall in several. There are none unless `count` is from 2 to the number of labelled traces.
    pub fn new(sample: &Sample, count: usize, seed: u64) -> Option<Self> {
        let dealt: Vec<usize> =
            [Label::Positive, Label::Negative].map(|class| shuffled(sample, class, seed)).concat();
        (2..=dealt.len()).contains(&count).then(|| {
            let member = |(turn, index): (usize, usize)| (index, turn % count, sample.labels()[index]);
            let mut members: Vec<(usize, usize, Label)> = dealt.into_iter().enumerate().map(member).collect();
            members.sort_unstable();
            Self { count, members }
        })
    }

    /// The number of folds.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Calls `learn` for each fold, with the ascending indices of the traces of the other folds. It learns
    /// from those alone, and returns its answer's verdict on every trace of the sample.
    ///
    /// # Errors
    ///
    /// The first that `learn` returns.
    ///
    /// # Panics
    ///
    /// If `learn` gives no verdict for a labelled trace.
    pub fn validate<E>(
        &self,
        mut learn: impl FnMut(Vec<usize>) -> Result<Vec<bool>, E>,
    ) -> Result<CrossValidation, E> {
        // For each fold, the verdict on each member.
        let mut answers: Vec<Vec<bool>> = Vec::new();
        for fold in 0..self.count {
            let others = self.members.iter().filter(|member| member.1 != fold);
            let verdicts: Vec<bool> = learn(others.map(|member| member.0).collect())?;
            answers.push(self.members.iter().map(|member| verdicts[member.0]).collect());
        }
        let tested = |only: Option<usize>| -> Confusion {
            let members = self
                .members
                .iter()
                .enumerate()
                .filter(|(_, member)| only.is_none_or(|fold| fold == member.1));
            members.map(|(place, &(_, fold, label))| (label, answers[fold][place])).collect()
        };
        let disagreeing = |place: usize| -> f64 {
            let accepting: usize = answers.iter().filter(|verdicts| verdicts[place]).count();
            accepting as f64 * (self.count - accepting) as f64
        };
        let pairs: f64 = self.count as f64 * (self.count - 1) as f64 / 2.0 * self.members.len() as f64;
        Ok(CrossValidation {
            by_fold: (0..self.count).map(|fold| tested(Some(fold))).collect(),
            confusion: tested(None),
            agreement: 1.0 - (0..self.members.len()).map(disagreeing).sum::<f64>() / pairs,
            distinct: answers.iter().collect::<FxHashSet<_>>().len(),
        })
    }
}

impl CrossValidation {
    /// The counts of all folds together, in which each labelled trace is tested once.
    pub fn confusion(&self) -> Confusion {
        self.confusion
    }

    /// The counts of each answer on its own fold.
    pub fn by_fold(&self) -> &[Confusion] {
        &self.by_fold
    }

    /// The share of the labelled traces to which two answers give the same verdict, on average.
    pub fn agreement(&self) -> f64 {
        self.agreement
    }

    /// The number of answers that differ in their verdicts on the labelled traces.
    pub fn distinct(&self) -> usize {
        self.distinct
    }
}
