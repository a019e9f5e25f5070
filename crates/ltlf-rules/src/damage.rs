//! Recognises the damaged traces among good ones, with no labels.
//!
//! Near misses show the share `r` of damaged traces that a rule rejects. If a share `q` of `n` traces is damaged,
//! a true rule has about `q * r * n` exceptions. A false rule about a rare event has far more for its `r`.

use std::cmp::Reverse;

use fxhash::FxHashSet;
use ltlf_core::{Allowance, NamedTemplate, Sample, Share};

use crate::candidate::Candidate;
use crate::evaluator::{Evaluator, Row, common, contains, difference};
use crate::evidence::Thresholds;
use crate::limit::{Limit, Phase};
use crate::near_misses::near_misses;
use crate::shape::Shape;
use crate::space::Space;
use crate::specification::{Set, cover, screen, sets};
use crate::{RuleSet, SetAside, Verdict, log};

/// The templates whose rules reject the most, and so measure the damage. More take longer.
const GAUGES: [&str; 8] = [
    "init",
    "end",
    "exactly1",
    "absence2",
    "alternate-response",
    "alternate-precedence",
    "chain-response",
    "invariant",
];
/// The most frequent propositions, which fill them. Time grows with the square.
const GAUGE_PROPOSITIONS: usize = 16;
/// The traces that the share is estimated on, and as many near misses. More are more exact, and slower.
const GAUGE_TRACES: usize = 1024;
/// The strongest rules, which each give an estimate. Fewer leave it to luck, and more bring in false rules.
const ESTIMATES: usize = 15;
/// With fewer traces, damage cannot be told from variety.
const FEWEST_TRACES: usize = 20;
/// Past this share, the damaged traces would be the normal ones.
const MOST_DAMAGE: f64 = 0.5;
/// Which of the estimates is taken. Real damage is of other kinds than the near misses, so some rules see little of
/// it. Lower leaves damage behind, and higher listens to false rules.
const QUANTILE: f64 = 0.8;
/// So much damage is always allowed for, since a few bad traces escape the estimate. More sets rare good ones aside.
const LEAST_DAMAGE: f64 = 0.02;
/// From this share on, advice is given. Lower gives it on logs that are only varied.
const NOTABLE_DAMAGE: f64 = 0.02;
/// No more than this many times the estimate is set aside. More trusts the rules over the estimate.
const MOST_OVER_ESTIMATE: f64 = 2.5;
/// The share of the damaged traces that one rule is expected to reject at most. More keeps more candidates, for longer.
const STRONGEST: f64 = 0.2;
/// A true rule may meet this many times the damage that its near misses predict. More sets rare good traces aside.
const SLACK: f64 = 1.25;
/// The near misses on which all candidates are measured. More measure weaker rules, and take longer.
const NEAR_MISSES: usize = 4096;

/// The share of the traces of `sample` that seem damaged, from 0 to [`MOST_DAMAGE`].
pub(crate) fn estimate(sample: &Sample, space: &Space<'_>) -> f64 {
    let limit: &Limit = space.limit;
    if sample.len() < FEWEST_TRACES || limit.ends(Phase::Proposing) {
        return 0.0;
    }
    let drawn: Sample = log::draw(sample, GAUGE_TRACES);
    if drawn.len() < FEWEST_TRACES {
        return 0.0;
    }
    let shapes = GAUGES.into_iter().filter_map(NamedTemplate::find);
    let shapes = shapes.filter(|entry| entry.is_declare() || !space.is_event_log).map(Shape::named);
    let gauges: Space<'_> = space.narrowed(shapes.collect(), GAUGE_PROPOSITIONS);
    let traces: Evaluator<'_> = Evaluator::new(&drawn);
    let mut candidates: Vec<Candidate<'_>> = Vec::new();
    screen(&gauges, &drawn, tolerating(MOST_DAMAGE * STRONGEST), &mut |candidate| {
        candidates.push(candidate.clone())
    });
    let (mut strongest, misses): (Vec<Set<'_>>, usize) = scored(&candidates, &drawn, GAUGE_TRACES, space);
    strongest.sort_by_cached_key(|set| Reverse(count(&set.rejected)));
    let mut seen: FxHashSet<&Row> = FxHashSet::default();
    let weighted = |set: &Set<'_>| {
        let (broken, rejected): (usize, usize) =
            (drawn.len() - count(&traces.keeping(set.candidate)), count(&set.rejected));
        ((broken * misses) as f64 / (rejected * drawn.len()) as f64, rejected)
    };
    let mut shares: Vec<(f64, usize)> = limit
        .cut(Phase::Scoring, &strongest)
        .filter(|set| seen.insert(&set.rejected))
        .map(weighted)
        .filter(|&(share, _)| share <= MOST_DAMAGE)
        .take(ESTIMATES)
        .collect();
    shares.sort_by(|a, b| a.0.total_cmp(&b.0));
    // A rule counts for as much as it rejects, so that weak and false ones do not speak for a log with few rules.
    let mut below: f64 = QUANTILE * shares.iter().map(|&(_, weight)| weight).sum::<usize>() as f64;
    let reaches = |&(_, weight): &(f64, usize)| {
        below -= weight as f64;
        below <= 0.0
    };
    shares.into_iter().find(reaches).map_or(0.0, |(share, _)| share)
}

/// The share of the traces of `sample` that seem damaged, if it is worth a word of advice.
pub(crate) fn notable(sample: &Sample, space: &Space<'_>) -> Option<Share> {
    let share: f64 = estimate(sample, space);
    Share::from_percent((100.0 * share) as usize as f64).filter(|_| share >= NOTABLE_DAMAGE)
}

/// The indices of the traces of `sample` that break a rule whose exceptions damage explains, in ascending order.
pub(crate) fn find(sample: &Sample, space: &Space<'_>, allowance: Allowance) -> Vec<usize> {
    let given = |most: usize| Damage::given(most, sample.len());
    let damage: Damage = match allowance {
        Allowance::Traces(most) => given(most),
        Allowance::Share(share) => given(share.of(sample.len() as u64) as usize),
        _ => Damage::estimated(estimate(sample, space).max(LEAST_DAMAGE) * sample.len() as f64, sample.len()),
    };
    if damage.most == 0 || space.limit.ends(Phase::Proposing) {
        return Vec::new();
    }
    let mut candidates: Vec<Candidate<'_>> = Vec::new();
    let tolerance: f64 = STRONGEST * (damage.most as f64 / sample.len() as f64).min(MOST_DAMAGE);
    screen(space, sample, tolerating(tolerance), &mut |candidate| candidates.push(candidate.clone()));
    let (sets, misses): (Vec<Set<'_>>, usize) = scored(&candidates, sample, NEAR_MISSES, space);
    let whole: Evaluator<'_> = Evaluator::new(sample);
    let first: Vec<usize> = damage.suspects(sets.clone(), misses, &whole, space.limit);
    // The estimate rests on a few rules, which may see little of the damage. All the rules together see more.
    if allowance == Allowance::Auto && first.len() as f64 > damage.expected {
        return Damage::estimated(first.len() as f64, sample.len()).suspects(
            sets,
            misses,
            &whole,
            space.limit,
        );
    }
    first
}

/// How many traces are taken to be damaged, and how many may be set aside.
#[derive(Clone, Copy)]
struct Damage {
    expected: f64,
    most: usize,
}

impl Damage {
    fn given(most: usize, traces: usize) -> Self {
        Self { expected: (most as f64).min(MOST_DAMAGE * traces as f64), most: most.min(traces - 1) }
    }

    fn estimated(expected: f64, traces: usize) -> Self {
        Self { expected, most: (MOST_OVER_ESTIMATE * expected).min(MOST_DAMAGE * traces as f64) as usize }
    }

    /// Whether it explains that `broken` traces break a rule that rejects `rejected` of so many near `misses`.
    fn explains(self, broken: usize, rejected: usize, misses: usize) -> bool {
        let mean: f64 = SLACK * self.expected * rejected as f64 / misses as f64;
        // This is close to the 99th percentile of a Poisson count, and a square root is exact on every platform.
        broken as f64 <= mean + 2.33 * mean.sqrt() + 0.7
    }

    /// Covers the near `misses` with those of `sets` that seem true, and gives the traces that break them.
    fn suspects(self, sets: Vec<Set<'_>>, misses: usize, whole: &Evaluator<'_>, limit: &Limit) -> Vec<usize> {
        let traces: usize = whole.sample.len();
        let (mut good, mut left): (Row, Row) = (whole.positives.clone(), vec![u64::MAX; misses.div_ceil(64)]);
        let accept = |set: &Set<'_>| {
            let keeping: Row = whole.keeping(set.candidate);
            let newly: Row = difference(&good, &keeping);
            // The second test stops a false rule from earning exceptions by what true rules reject already.
            let is_true: bool = self.explains(traces - count(&keeping), count(&set.rejected), misses)
                && self.explains(count(&newly), common(&set.rejected, &left), misses)
                && traces - count(&good) + count(&newly) <= self.most;
            if is_true {
                (good, left) = (difference(&good, &newly), difference(&left, &set.rejected));
            }
            is_true
        };
        cover(sets, 1, accept, limit);
        (0..traces).filter(|&trace| !contains(&good, trace)).collect()
    }
}

impl SetAside {
    /// Those of the `suspects` that do not conform to `rules`, which were mined without them; and the
    /// number of the others. Those are cleared, and join the evidence for the rules.
    pub(crate) fn among(suspects: &[usize], sample: &Sample, rules: &mut RuleSet) -> (Self, usize) {
        let judged = suspects.iter().copied().zip(rules.check(&sample.select(suspects.iter().copied())));
        let (cleared, damaged): (Vec<_>, Vec<_>) = judged.partition(|(_, verdict)| verdict.conforms());
        let cleared: Sample = sample.select(cleared.into_iter().map(|(trace, _)| trace));
        let triggered: Vec<usize> = rules.triggered(&cleared);
        rules.positives += cleared.len();
        for (rule, triggered) in rules.rules.iter_mut().zip(triggered) {
            rule.kept += cleared.len();
            rule.triggered += triggered;
        }
        let (traces, verdicts): (Vec<usize>, Vec<Verdict>) = damaged.into_iter().unzip();
        (Self { traces, verdicts, rules: rules.clone() }, cleared.len())
    }
}

fn count(row: &[u64]) -> usize {
    common(row, row)
}

/// Thresholds under which this share of the traces may break a rule.
fn tolerating(share: f64) -> Thresholds {
    Thresholds { support: Share::from_percent(100.0 * (1.0 - share)), confidence: None }
}

/// Those of `candidates` that reject some of up to `most` near misses of `sample`, and the number of those.
fn scored<'a>(
    candidates: &'a [Candidate<'a>],
    sample: &Sample,
    most: usize,
    space: &Space<'_>,
) -> (Vec<Set<'a>>, usize) {
    let (misses, origins): (Sample, Vec<usize>) = near_misses(sample, most, space);
    let origins: Sample = sample.select(origins.into_iter().take(misses.len()));
    (sets(candidates.iter().collect(), &misses, Some(&origins), 1, space.limit), misses.len())
}
