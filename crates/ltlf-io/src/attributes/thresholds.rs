//! Chooses the thresholds of a numeric attribute.
//!
//! `F "x > c"` holds when a trace's greatest value is above `c`, and `G "x > c"` when its least is. So the
//! cuts that best part the classes by such extremes are the ones that small formulas need. Quantiles
//! serve the formulas that no single extreme shows.

use std::collections::BTreeMap;

use ltlf_core::{Label, Sample};

use super::Attribute;
use crate::assemble::repack;

/// Each threshold is a proposition, so more of any kind fit more rules and slow the search down.
const QUANTILES: usize = 12;
/// The cuts that part the classes best.
const BEST_CUTS: usize = 8;
/// The summaries whose classes' own bounds are cuts too. A rule that is one of several shows there.
const BOUNDED_SUMMARIES: usize = 2;
/// With at most so many distinct values, every gap between them is cut.
const FEW_VALUES: usize = 25;

/// One number for each trace, such as its greatest value, with whether the trace is positive.
type Summary = Vec<(f64, bool)>;

/// The thresholds, ascending, from the values in `traces` alone. There is a number among them.
pub(super) fn choose(attribute: &Attribute, sample: &Sample, traces: &[usize]) -> Vec<f64> {
    let numbers = traces.iter().flat_map(|&trace| attribute.along(trace)).filter_map(|value| value?.number);
    let mut sorted: Vec<f64> = numbers.collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let mut cuts: Vec<f64> = sorted.chunk_by(PartialEq::eq).map(|run| run[0]).take(FEW_VALUES + 1).collect();
    if cuts.len() > FEW_VALUES {
        cuts = quantiles(&sorted).chain(between_classes(summaries(attribute, sample, traces))).collect();
    }
    // Any number in the gap around a cut splits the values alike.
    let in_gap = |cut: f64| {
        let above = sorted.partition_point(|&value| value <= cut);
        Some(simplest(sorted[above.checked_sub(1)?], *sorted.get(above)?))
    };
    let mut thresholds: Vec<f64> = cuts.into_iter().filter_map(in_gap).collect();
    // Where values are missing, a threshold below them all says that there is one.
    let steps: usize = traces.iter().map(|&trace| sample.traces()[trace].len()).sum();
    if let Some(&least) = sorted.first().filter(|&&least| sorted.len() < steps && least > f64::MIN) {
        thresholds.push(simplest((least - least.abs().max(1.0)).max(f64::MIN), least));
    }
    thresholds.sort_unstable_by(f64::total_cmp);
    thresholds.dedup();
    thresholds
}

/// Each is moved by up to a quarter of the way to the next, to where a round number lies.
fn quantiles(sorted: &[f64]) -> impl Iterator<Item = f64> {
    let at = |quarters: usize| sorted[quarters * sorted.len() / (4 * (QUANTILES + 1))];
    (1..=QUANTILES).map(move |quantile| simplest(at(4 * quantile - 1), at(4 * quantile + 1)))
}

/// The first and the last value of each labelled trace, and its least and greatest: of all steps, and of
/// those where each other proposition holds.
fn summaries(attribute: &Attribute, sample: &Sample, traces: &[usize]) -> Vec<Sorted> {
    let mut ends: [Summary; 2] = Default::default();
    let mut extremes: BTreeMap<Option<usize>, [Summary; 2]> = BTreeMap::new();
    let mut classes = [0; 2];
    for &trace in traces.iter().filter(|&&trace| sample.labels()[trace] != Label::Unlabelled) {
        let is_positive = sample.labels()[trace] == Label::Positive;
        classes[usize::from(is_positive)] += 1;
        let numbers: Vec<Option<f64>> = attribute.along(trace).map(|value| value?.number).collect();
        ends[0].extend(numbers.iter().flatten().next().map(|&first| (first, is_positive)));
        ends[1].extend(numbers.iter().flatten().next_back().map(|&last| (last, is_positive)));
        let scoped = repack::occurrences(&sample.traces()[trace])
            .filter_map(|(step, proposition)| Some((Some(proposition), (*numbers.get(step)?)?)));
        let scoped: Vec<(Option<usize>, f64)> =
            numbers.iter().flatten().map(|&number| (None, number)).chain(scoped).collect();
        for run in scoped.chunk_by(|a, b| a.0 == b.0) {
            let (values, [least, greatest]) =
                (run.iter().map(|pair| pair.1), extremes.entry(run[0].0).or_default());
            least.push((values.clone().fold(f64::INFINITY, f64::min), is_positive));
            greatest.push((values.fold(f64::NEG_INFINITY, f64::max), is_positive));
        }
    }
    // A trace with no value is below every threshold, and has no value that fails to be above it.
    let extremes = extremes.into_values().flat_map(|[least, greatest]| [(least, true), (greatest, false)]);
    let all = extremes.chain(ends.map(|summary| (summary, false)));
    all.map(|(summary, absent_above)| Sorted::new(summary, classes, absent_above)).collect()
}

/// A summary in ascending order. The traces that lack it count as one value at an end.
struct Sorted {
    /// Each distinct value with its numbers of negative and of positive traces.
    runs: Vec<(f64, [usize; 2])>,
}

/// A place between two runs, and by how much it lowers the Gini impurity, in traces.
#[derive(Clone, Copy)]
struct Cut {
    before: usize,
    gain: f64,
}

impl Sorted {
    fn new(mut summary: Summary, classes: [usize; 2], absent_above: bool) -> Self {
        summary.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let count = |run: &[(f64, bool)]| {
            let positives = run.iter().filter(|pair| pair.1).count();
            [run.len() - positives, positives]
        };
        let mut runs: Vec<_> =
            summary.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, count(run))).collect();
        let present = count(&summary);
        let absent = [classes[0] - present[0], classes[1] - present[1]];
        match absent_above {
            true => runs.push((f64::INFINITY, absent)),
            false => runs.insert(0, (f64::NEG_INFINITY, absent)),
        }
        Self { runs }
    }

    fn best_cut(&self, first: usize, end: usize) -> Option<Cut> {
        let add = |sum: [usize; 2], run: &(f64, [usize; 2])| [sum[0] + run.1[0], sum[1] + run.1[1]];
        let impurity = |[a, b]: [usize; 2]| a as f64 * b as f64 / (a + b).max(1) as f64;
        let (all, mut below) = (self.runs[first..end].iter().fold([0; 2], add), [0; 2]);
        let cuts = (first + 1..end).map(|before| {
            below = add(below, &self.runs[before - 1]);
            let gain = impurity(all) - impurity(below) - impurity([all[0] - below[0], all[1] - below[1]]);
            Cut { before, gain }
        });
        cuts.filter(|cut| {
            cut.gain > 0.0 && (self.runs[cut.before].0 - self.runs[cut.before - 1].0).is_finite()
        })
        .max_by(|a, b| a.gain.total_cmp(&b.gain))
    }

    /// The places just outside the least and the greatest value of each class.
    fn class_bounds(&self) -> impl Iterator<Item = usize> {
        [0, 1].into_iter().flat_map(|class| {
            let has = |run: &(f64, [usize; 2])| run.1[class] > 0;
            self.runs
                .iter()
                .position(has)
                .into_iter()
                .chain(self.runs.iter().rposition(has).map(|last| last + 1))
        })
    }

    /// A round number in the middle half of the gap, which leaves room for unseen values on both sides.
    fn threshold(&self, before: usize) -> Option<f64> {
        let (low, high) = (self.runs[before.checked_sub(1)?].0, self.runs.get(before)?.0);
        let quarter = high / 4.0 - low / 4.0;
        quarter.is_finite().then(|| simplest(low + quarter, high - quarter))
    }
}

fn between_classes(summaries: Vec<Sorted>) -> Vec<f64> {
    let mut best: Vec<(&Sorted, Cut)> = summaries
        .iter()
        .filter_map(|sorted| Some((sorted, sorted.best_cut(0, sorted.runs.len())?)))
        .collect();
    best.sort_by(|a, b| b.1.gain.total_cmp(&a.1.gain));
    best.truncate(BEST_CUTS);
    // A class that lies within a band needs a second cut.
    let second = best.iter().flat_map(|&(sorted, cut)| {
        let sides = [sorted.best_cut(0, cut.before), sorted.best_cut(cut.before, sorted.runs.len())];
        sides.into_iter().flatten().map(move |cut| (sorted, cut))
    });
    let mut cuts: Vec<(&Sorted, Cut)> = best.iter().copied().chain(second).collect();
    cuts.sort_by(|a, b| b.1.gain.total_cmp(&a.1.gain));
    let cuts = cuts.into_iter().take(BEST_CUTS).map(|(sorted, cut)| (sorted, cut.before));
    let bounds = (best.iter().take(BOUNDED_SUMMARIES))
        .flat_map(|&(sorted, _)| sorted.class_bounds().map(move |before| (sorted, before)));
    cuts.chain(bounds).filter_map(|(sorted, before)| sorted.threshold(before)).collect()
}

/// The number of the fewest digits from `low` to below `high`, and of those the nearest to the middle.
/// It is `low` if there is none. Parsing decimals makes it the same on every platform.
fn simplest(low: f64, high: f64) -> f64 {
    /// More digits than tell any two `f64` apart.
    const DIGITS: i32 = 17;
    let decimal = |digits: f64, exponent: i32| format!("{digits}e{exponent}").parse().unwrap_or(low);
    let magnitude = format!("{:e}", low.abs().max(high.abs()));
    let magnitude: i32 =
        magnitude.split_once('e').and_then(|(_, exponent)| exponent.parse().ok()).unwrap_or(0);
    let candidates = (magnitude - DIGITS..=magnitude + 1).rev().flat_map(|exponent| {
        let nearest = (low.midpoint(high) / decimal(1.0, exponent)).round();
        [nearest, nearest - 1.0, nearest + 1.0].map(|digits| decimal(digits, exponent) + 0.0)
    });
    candidates.into_iter().find(|candidate| (low..high).contains(candidate)).unwrap_or(low)
}

#[test]
fn the_simplest_number_of_a_gap_has_the_fewest_digits() {
    let gaps =
        [(95.0, 180.0, 100.0), (118.2, 121.0, 120.0), (0.0, 1.0, 0.0), (-3.0, 0.5, 0.0), (7.0, 8.0, 7.0)];
    let fine = [(0.123, 0.129, 0.126), (-20.5, -19.9, -20.0), (0.1, 0.1_f64.next_up(), 0.1), (5.0, 5.0, 5.0)];
    for (low, high, expected) in gaps.into_iter().chain(fine) {
        assert_eq!(simplest(low, high), expected, "{low} to {high}");
    }
}
