//! Episodes: propositions in order, each directly or eventually after the one before.
//!
//! `F(a & F(b & X[!] c))` occurs only where its end `F(b & X[!] c)` does, so a beam grows episodes
//! from their ends. It is wide, because an end says little of the labels until the whole is there.

use ltlf_core::unstable::{Block, Symbol, Term};
use ltlf_core::{Operator, OperatorSet};

use super::scan::Scan;
use crate::shape::{EPISODE_LINKS, MOST_HOLES};

impl Scan<'_> {
    /// Tries episodes over `propositions`, in a beam as wide as the work allows.
    pub(super) fn episodes(&mut self, propositions: &[usize], operators: OperatorSet) {
        if !EPISODE_LINKS.into_iter().chain([Operator::And]).all(|operator| operators.contains(operator)) {
            return;
        }
        let (examples, layout) = (self.examples, &self.examples.layout);
        let work_per_episode = 130 + 7 * layout.blocks() as u64;
        let letters: Vec<(Symbol, Vec<Block>)> = propositions
            .iter()
            .map(|&proposition| Symbol::Proposition(proposition as u32))
            .map(|letter| (letter, examples.table(&[letter])))
            .collect();
        let [mut later, mut starts, mut somewhere] =
            [(); 3].map(|()| vec![Block::default(); layout.blocks()]);
        let mut beam: Vec<Term> = letters.iter().map(|&(letter, _)| vec![letter]).collect();
        for length in 2..=MOST_HOLES {
            // Each extension as its score, the end that it extends, its link and its letter.
            let mut extensions: Vec<(f64, usize, Operator, Symbol)> = Vec::new();
            let extend = |end: &Term, link: Operator, letter: Symbol| {
                [&[letter], &end[..], &[link.into(), Operator::And.into()]].concat()
            };
            let whole = |end: &Term, link, letter| {
                [extend(end, link, letter), vec![Operator::Eventually.into()]].concat()
            };
            let weight = self.description.episode_bits(length);
            if self.is_over() {
                return;
            }
            for (index, end) in beam.iter().enumerate() {
                let table = examples.table(end);
                self.work += examples.work_of(end) / 2;
                for link in EPISODE_LINKS {
                    layout.apply(link, &table, &table, &mut later);
                    for (letter, table) in &letters {
                        layout.apply(Operator::And, table, &later, &mut starts);
                        layout.apply(Operator::Eventually, &starts, &starts, &mut somewhere);
                        let (score, work) =
                            self.shortlist.offer(&somewhere, weight, || whole(end, link, *letter));
                        self.work += work + 24 + 4 * layout.blocks() as u64;
                        // `a & F a` is `a`.
                        let is_longer = link != Operator::Eventually || *letter != end[0];
                        extensions
                            .extend(score.filter(|_| is_longer).map(|score| (score, index, link, *letter)));
                    }
                }
            }
            // The longest episodes are the least likely, and get what the others leave.
            let share = self.limit.saturating_sub(self.work) / if length + 1 < MOST_HOLES { 2 } else { 1 };
            let width = share / (work_per_episode * 2 * letters.len() as u64);
            extensions.sort_by(|a, b| a.0.total_cmp(&b.0));
            beam = extensions
                .iter()
                .take(width as usize)
                .map(|&(_, end, link, letter)| extend(&beam[end], link, letter))
                .collect();
        }
    }
}
