//! Restriction of sets to the elements of a subproblem, renumbered so that rows are short.

use crate::score::Scorer;
use crate::{Problem, bits};

/// Packs the bits of a problem's elements together.
#[derive(Debug)]
pub(crate) struct Restriction {
    sources: Vec<Source>,
    /// Scores restricted rows.
    pub(crate) scorer: Scorer,
}

/// A word of the full rows that holds some of the elements.
#[derive(Debug)]
struct Source {
    word: usize,
    elements: u64,
    /// The bits that move down by 1, 2, 4, ... 32 places in turn (Hacker's Delight, "compress").
    moves: [u64; 6],
    /// The new number of the word's first element.
    offset: usize,
}

impl Restriction {
    pub(crate) fn new(problem: &Problem<'_>) -> Self {
        let elements = problem.elements();
        let mut sources = Vec::new();
        let mut count = 0;
        for (word, &elements) in elements.iter().enumerate().filter(|(_, bits)| **bits != 0) {
            sources.push(Source::new(word, elements, count));
            count += elements.count_ones() as usize;
        }
        let restrict = |row: &[u64]| {
            let mut restricted = vec![0; count.div_ceil(bits::WORD_BITS)];
            pack(&sources, row, &mut restricted);
            restricted
        };
        let costs: Option<Vec<u32>> =
            problem.costs.map(|costs| bits::elements(&elements).map(|e| costs[e]).collect());
        let scorer = Scorer::new(&restrict(problem.positives()), &restrict(&elements), costs.as_deref());
        Self { sources, scorer }
    }

    /// The length of a restricted row.
    pub(crate) fn words(&self) -> usize {
        self.scorer.elements.len()
    }

    /// The work of restricting one row.
    pub(crate) fn work(&self) -> u64 {
        4 * self.sources.len() as u64
    }

    pub(crate) fn restrict(&self, row: &[u64], restricted: &mut [u64]) {
        restricted.fill(0);
        pack(&self.sources, row, restricted);
    }
}

fn pack(sources: &[Source], row: &[u64], packed: &mut [u64]) {
    for source in sources {
        let bits = source.compress(row[source.word]);
        let (word, shift) = (source.offset / bits::WORD_BITS, source.offset % bits::WORD_BITS);
        let shifted = u128::from(bits) << shift;
        packed[word] |= shifted as u64;
        if let Some(next) = packed.get_mut(word + 1) {
            *next |= (shifted >> bits::WORD_BITS) as u64;
        }
    }
}

impl Source {
    fn new(word: usize, elements: u64, offset: usize) -> Self {
        // A bit moves down by the number of gaps below it, one binary digit of that number a step.
        // The parity of the gaps is the lowest digit, and dropping every other gap halves the number.
        let mut positions = elements;
        let mut gaps = !elements << 1;
        let moves = std::array::from_fn(|step| {
            let odd_gaps_below = (0..6).fold(gaps, |parity, log| parity ^ parity << (1 << log));
            let moving = odd_gaps_below & positions;
            positions = positions ^ moving | moving >> (1 << step);
            gaps &= !odd_gaps_below;
            moving
        });
        debug_assert_eq!(positions.trailing_ones(), elements.count_ones());
        Self { word, elements, moves, offset }
    }

    #[inline]
    fn compress(&self, word: u64) -> u64 {
        if self.elements == u64::MAX {
            return word;
        }
        let steps = self.moves.iter().enumerate();
        steps.fold(word & self.elements, |bits, (step, moving)| {
            bits & !moving | (bits & moving) >> (1 << step)
        })
    }
}
