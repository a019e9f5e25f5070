//! Sets that tell the labels only together, under equivalence, as the bits of a sum do.
//!
//! No step of the local search finds these, since each of them alone says nothing. But once all but one are known,
//! what is left to learn is where the labels agree with their equivalence, and for that there is a slope.

use fearless_simd::{Level, dispatch};
use fxhash::FxHashSet;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{Budget, Interrupted, Problem, bits};

/// The words of the elements drawn, and of those on which each pair and triple is scored. More notice a fainter
/// agreement with the labels, and take longer.
const DRAWN_WORDS: usize = 16;
const SCORED_WORDS: usize = 4;
/// The lightest sets that are tried. Time grows with the cube.
const MOST_SETS: usize = 512;
/// The pairs and triples that are measured again on all the elements drawn. With fewer, luck hides a faint one.
const FINALISTS: usize = 64;
/// An equivalence must lead chance by this many times what a single set does. Less searches twice more often.
const LEAST_LEAD_RATIO: u32 = 2;

type Row = [u64; DRAWN_WORDS];

/// Some sets and the labels, on the same elements drawn from both classes alike.
struct Drawn {
    sets: Vec<usize>,
    rows: Vec<Row>,
    labels: Row,
}

/// Two sets or more whose equivalence is close to the labels or to their opposite, if no single set comes near.
pub(super) fn find(
    problem: &Problem<'_>,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<usize>>, Interrupted> {
    let drawn: Drawn = Drawn::new(problem, budget)?;
    let single: u32 = (0..drawn.sets.len()).map(|place| drawn.lead(&[place])).max().unwrap_or(0);
    if LEAST_LEAD_RATIO * single > (DRAWN_WORDS * bits::WORD_BITS / 2) as u32 {
        return Ok(None);
    }
    let mut parities: Vec<Vec<usize>> = drawn.triples(budget)?;
    parities.extend(drawn.exact(budget)?);
    let best =
        parities.into_iter().max_by_key(|places| (drawn.lead(places), std::cmp::Reverse(places.len())));
    let best = best.filter(|places| places.len() > 1 && drawn.lead(places) >= LEAST_LEAD_RATIO * single);
    Ok(best.map(|places| places.into_iter().map(|place| drawn.sets[place]).collect()))
}

fn xor(left: &Row, right: &Row) -> Row {
    std::array::from_fn(|word| left[word] ^ right[word])
}

/// Of a row and its complement, which do the same here, the one without the first element.
fn upright(row: Row) -> Row {
    row.map(|word| word ^ (row[0] & 1).wrapping_neg())
}

impl Drawn {
    /// Neither class is empty.
    fn new(problem: &Problem<'_>, budget: &mut Budget<'_>) -> Result<Self, Interrupted> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let classes: [Vec<usize>; 2] = [problem.positives(), problem.negatives()].map(|class| {
            let mut elements: Vec<usize> = bits::elements(class).collect();
            elements.partial_shuffle(&mut rng, DRAWN_WORDS * bits::WORD_BITS / 2).0.to_vec()
        });
        let draw = |row: &[u64]| {
            let mut drawn: Row = [0; DRAWN_WORDS];
            for place in 0..DRAWN_WORDS * bits::WORD_BITS {
                let class: &[usize] = &classes[place % 2];
                let element: usize = class[place / 2 % class.len()];
                drawn[place / bits::WORD_BITS] |=
                    u64::from(bits::contains(row, element)) << (place % bits::WORD_BITS);
            }
            upright(drawn)
        };
        let mut drawn = Self { sets: Vec::new(), rows: Vec::new(), labels: draw(problem.positives()) };
        let mut seen: FxHashSet<Row> = FxHashSet::from_iter([[0; DRAWN_WORDS]]);
        for (set, _, row) in problem.sets().take(2 * MOST_SETS) {
            budget.spend(4 * (DRAWN_WORDS * bits::WORD_BITS) as u64)?;
            let row: Row = draw(row);
            if drawn.sets.len() < MOST_SETS && seen.insert(row) {
                drawn.sets.push(set);
                drawn.rows.push(row);
            }
        }
        Ok(drawn)
    }

    /// By how many elements the equivalence of the sets at `places`, or its opposite, does better than chance.
    fn lead(&self, places: &[usize]) -> u32 {
        let differing: Row = places.iter().fold(self.labels, |all, &place| xor(&all, &self.rows[place]));
        (bits::count(&differing) as u32).abs_diff((DRAWN_WORDS * bits::WORD_BITS / 2) as u32)
    }

    /// The pairs and triples with the greatest lead on the first few words.
    fn triples(&self, budget: &mut Budget<'_>) -> Result<Vec<Vec<usize>>, Interrupted> {
        // A last row that is empty makes a triple of each pair.
        let scored =
            self.rows.iter().chain([&[0; DRAWN_WORDS]]).map(|row| std::array::from_fn(|word| row[word]));
        let rows: Vec<[u64; SCORED_WORDS]> = scored.collect();
        let (mut best, mut to_beat, simd): (Vec<(u32, [usize; 3])>, u32, Level) =
            (Vec::new(), 0, Level::new());
        for first in 0..rows.len() {
            for second in first + 1..rows.len() {
                budget.spend(2 * (rows.len() - second) as u64)?;
                let pair: [u64; SCORED_WORDS] =
                    std::array::from_fn(|word| self.labels[word] ^ rows[first][word] ^ rows[second][word]);
                dispatch!(simd, _ => {
                    for (third, row) in rows.iter().enumerate().skip(second + 1) {
                        let mut differing: u32 = 0;
                        for (pair, row) in pair.iter().zip(row) {
                            differing += (pair ^ row).count_ones();
                        }
                        let lead: u32 = differing.abs_diff((SCORED_WORDS * bits::WORD_BITS / 2) as u32);
                        if lead > to_beat {
                            best.push((lead, [first, second, third]));
                        }
                    }
                });
                if best.len() > 2 * FINALISTS {
                    best.sort_by_key(|&(lead, _)| std::cmp::Reverse(lead));
                    best.truncate(FINALISTS);
                    to_beat = best[FINALISTS - 1].0;
                }
            }
        }
        let real = |places: [usize; 3]| places.into_iter().filter(|&place| place < self.rows.len()).collect();
        Ok(best.into_iter().map(|(_, places)| real(places)).collect())
    }

    /// Any number of sets whose equivalence is the labels or their opposite, by Gaussian elimination.
    fn exact(&self, budget: &mut Budget<'_>) -> Result<Option<Vec<usize>>, Interrupted> {
        // Each row of the basis has an element that the later ones lack, and the places that it is the sum of.
        let mut basis: Vec<(usize, Row, Row)> = Vec::new();
        for (place, &row) in self.rows.iter().chain([&self.labels]).enumerate() {
            budget.spend((DRAWN_WORDS * basis.len()) as u64)?;
            let (mut row, mut places): (Row, Row) = (row, [0; DRAWN_WORDS]);
            for (pivot, other, its_places) in &basis {
                if bits::contains(&row, *pivot) {
                    (row, places) = (xor(&row, other), xor(&places, its_places));
                }
            }
            let pivot: Option<usize> = bits::elements(&row).next();
            if place == self.rows.len() {
                return Ok(pivot.is_none().then(|| bits::elements(&places).collect()));
            }
            bits::insert(&mut places, place);
            basis.extend(pivot.map(|pivot| (pivot, row, places)));
        }
        Ok(None)
    }
}
