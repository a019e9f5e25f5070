//! Random Boolean combinations of factors: runs of letters at consecutive steps.

use super::Plantable;
use super::notation::{all, any, nest};
use crate::random::Random;

/// The letters in a factor. Longer factors are rarer in a random trace, and larger to spell.
const FACTOR_LENGTHS: [usize; 2] = [2, LONGEST_FACTOR];
pub(crate) const LONGEST_FACTOR: usize = 3;

/// The share of connectives that are `&`. With more, a learner must find more of the factors,
/// because a negative trace seldom lacks more than one.
const AND_PERCENT: usize = 70;

enum Part {
    Factor(Vec<usize>),
    And(usize, usize),
    Or(usize, usize),
}

/// An and-or tree. Operands come before their connective, and the root is last.
pub(crate) struct Factors(Vec<Part>);

impl Factors {
    pub(crate) fn random(size: usize, propositions: usize, random: &mut Random) -> Self {
        let mut factor = || (0..random.pick(&FACTOR_LENGTHS)).map(|_| random.below(propositions)).collect();
        let mut parts: Vec<Part> = (0..size).map(|_| Part::Factor(factor())).collect();
        let mut roots: Vec<usize> = (0..size).collect();
        while roots.len() > 1 {
            let place = random.below(roots.len() - 1);
            let (left, right) = (roots[place], roots.remove(place + 1));
            roots[place] = parts.len();
            parts.push(if random.below(100) < AND_PERCENT {
                Part::And(left, right)
            } else {
                Part::Or(left, right)
            });
        }
        Self(parts)
    }
}

impl Plantable for Factors {
    fn text(&self) -> String {
        let mut texts: Vec<String> = Vec::new();
        for part in &self.0 {
            let mut take = |index: usize| std::mem::take(&mut texts[index]);
            let text = match *part {
                Part::Factor(ref word) => format!("F({})", nest(word, "& X[!]")),
                Part::And(left, right) => all([take(left), take(right)]),
                Part::Or(left, right) => any([take(left), take(right)]),
            };
            texts.push(text);
        }
        texts.swap_remove(texts.len() - 1)
    }

    fn witness(&self, length: usize, random: &mut Random) -> Vec<(usize, usize)> {
        let mut witness = Vec::new();
        let mut needed = vec![self.0.len() - 1];
        while let Some(part) = needed.pop() {
            match self.0[part] {
                Part::Factor(ref word) => {
                    let start = random.below(length + 1 - word.len());
                    witness.extend((start..).zip(word.iter().copied()));
                }
                Part::And(left, right) => needed.extend([left, right]),
                Part::Or(left, right) => needed.push(random.pick(&[left, right])),
            }
        }
        witness
    }
}
