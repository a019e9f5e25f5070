//! Choosing among thousands of propositions those that may bear on the labels.

use ltlf_core::Trace;
use ltlf_core::unstable::Example;

/// The statistics kept of a proposition in a trace: that it occurs, that it occurs again, that it comes
/// in the first half, and that it comes in the second.
const FEATURES: usize = 4;

/// Up to `most` of the propositions that occur in `examples`, the likeliest to matter first.
///
/// Two orders take turns: by how strongly a feature of the proposition goes with the class, and by how
/// often it occurs. The second catches those that matter only by their order or their neighbours.
pub(crate) fn screen<'a>(
    examples: impl Iterator<Item = &'a Example<'a>>,
    propositions: usize,
    most: usize,
) -> Vec<usize> {
    let (mut counts, mut totals) = (vec![[[0_u32; 2]; FEATURES]; propositions], [0.0; 2]);
    for example in examples {
        let class = usize::from(example.positive);
        totals[class] += 1.0;
        for (proposition, column) in example.trace.columns() {
            for (count, has) in counts[proposition].iter_mut().zip(features(example.trace, column)) {
                count[class] += u32::from(has);
            }
        }
    }
    // Pearson's chi-squared, less the factor that all have in common.
    let association = |&[negative, positive]: &[u32; 2]| {
        let (having, excess) = (
            f64::from(negative + positive),
            f64::from(positive) * totals[0] - f64::from(negative) * totals[1],
        );
        excess * excess / ((having + 1.0) * (totals[0] + totals[1] - having + 1.0))
    };
    let occurring = (0..propositions).filter(|&proposition| counts[proposition][0] != [0; 2]);
    let ranked = |score: &dyn Fn(&[[u32; 2]; FEATURES]) -> f64| {
        let mut scored: Vec<(f64, usize)> =
            occurring.clone().map(|proposition| (score(&counts[proposition]), proposition)).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().take(most).map(|(_, proposition)| proposition)
    };
    let associated = ranked(&|counts| counts.iter().map(association).fold(0.0, f64::max));
    let frequent = ranked(&|counts| f64::from(counts[0][0] + counts[0][1]));
    let mut is_taken = vec![false; propositions];
    let in_turn = associated.zip(frequent).flat_map(<[usize; 2]>::from);
    in_turn.filter(|&proposition| !std::mem::replace(&mut is_taken[proposition], true)).take(most).collect()
}

fn features(trace: &Trace, column: &[u64]) -> [bool; FEATURES] {
    let words = || column.iter().enumerate().filter(|&(_, &word)| word != 0);
    let first = words().next().map_or(0, |(index, word)| 64 * index + word.leading_zeros() as usize);
    let last =
        words().next_back().map_or(0, |(index, word)| 64 * index + 63 - word.trailing_zeros() as usize);
    [true, first < last, 2 * first < trace.len(), 2 * last >= trace.len()]
}
