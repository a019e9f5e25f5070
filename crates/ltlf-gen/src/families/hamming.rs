//! One random positive trace, and negatives a few bits away from it.

use fxhash::FxHashSet;
use ltlf_core::{Label, Sample};

use super::Grid;
use super::notation::letter;
use crate::random::Random;
use crate::{GenerateError, Parameter, TaskSpec};

pub(crate) fn draw(spec: &TaskSpec, random: &mut Random) -> Result<Sample, GenerateError> {
    let [length, propositions, requested, distance] =
        [Parameter::Length, Parameter::Propositions, Parameter::Negatives, Parameter::Distance]
            .map(|parameter| spec.value(parameter));
    let cells = length * propositions;
    let available = neighbours(cells, distance);
    if requested > available {
        return Err(GenerateError::NotEnoughTraces { label: Label::Negative, length, requested, available });
    }
    let centre = Grid::random(length, propositions, random);
    let mut sample = Sample::new((0..propositions).map(letter))?;
    sample.push(Label::Positive, centre.trace())?;
    let mut seen = FxHashSet::default();
    while seen.len() < requested {
        // The distance is drawn first. A uniform neighbour would nearly always be at the greatest.
        let flips = 1 + random.below(distance);
        let mut neighbour = centre.clone();
        for cell in random.distinct(flips, cells) {
            neighbour.flip(cell % length, cell / length);
        }
        let trace = neighbour.trace();
        if seen.insert(trace.clone()) {
            sample.push(Label::Negative, trace)?;
        }
    }
    Ok(sample)
}

/// The ways to flip from 1 to `distance` of `cells` bits, or `usize::MAX` if there are more.
fn neighbours(cells: usize, distance: usize) -> usize {
    let (mut at_distance, mut total) = (1u128, 0u128);
    for flips in 1..=distance {
        at_distance = at_distance * (cells + 1 - flips) as u128 / flips as u128;
        total += at_distance;
        if total > usize::MAX as u128 {
            return usize::MAX;
        }
    }
    total as usize
}
