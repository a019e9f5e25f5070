//! Annealing within a sketch: only the fillings of its holes move.

use std::ops::Range;

use ltlf_core::unstable::{Completion, Filling, Sketch, Symbol, Term};

use super::moves::Batch;
use super::{Aim, NODE, Run};
use crate::problem::Problem;
use crate::rng::Rng;

/// The percentage of runs from a completion that first change one of its operators.
const NEW_OPERATOR_PERCENT: usize = 30;
/// The moves of a batch that are tried in a hole that occurs several times, each on the whole formula.
const MOVES_IN_REPEATED_HOLE: usize = 6;

/// The completion that a run starts from, unless there is none.
pub(super) fn first_completion(
    problem: &Problem,
    sketch: &Sketch,
    (aim, start): (Aim, Option<&[Symbol]>),
    rng: &mut Rng,
) -> Option<Term> {
    if sketch.operator_fillings() == 0 {
        return None;
    } else if let Some((mut completion, _)) = start.and_then(|start| sketch.split(start)) {
        if !sketch.choices.is_empty() && !matches!(aim, Aim::Shrink(_)) && rng.chance(NEW_OPERATOR_PERCENT) {
            let hole = rng.below(sketch.choices.len());
            completion.operators[hole] = rng.pick(&sketch.choices[hole]);
        }
        return Some(sketch.fill(&completion));
    }
    let leaves = problem.parts.level(1);
    let formulas = sketch
        .occurrences
        .iter()
        .map(|_| problem.parts.term(leaves.start() + rng.below(leaves.len())))
        .collect();
    Some(sketch.fill(&Completion {
        formulas,
        operators: sketch.choices.iter().map(|choices| rng.pick(choices)).collect(),
    }))
}

impl Run<'_> {
    /// A node that may move, and its hole and filling if that hole occurs several times.
    pub(super) fn draw_node(&mut self) -> Option<(usize, Option<Filling>)> {
        let Some(sketch) = self.problem.sketch else { return Some((self.rng.below(self.tree.size()), None)) };
        let mut place = self.rng.below(self.fillings.iter().map(|(_, span)| span.len()).sum());
        self.fillings.iter().find_map(|(hole, span)| {
            let node = span.start + place;
            place = place.saturating_sub(span.len());
            span.contains(&node)
                .then(|| (node, (sketch.occurrences[*hole] > 1).then(|| (*hole, span.clone()))))
        })
    }

    /// Makes one of the moves of `batch` in every occurrence of `hole`, if that ends within `threshold` and
    /// `largest`. The sieve knows only one place for a candidate.
    pub(super) fn move_everywhere(
        &mut self,
        batch: &Batch,
        (hole, filling): (usize, Range<usize>),
        threshold: i64,
        largest: usize,
    ) -> bool {
        let (examples, span) = (&self.problem.examples, self.tree.span(batch.node));
        let Some((sketch, (mut completion, _))) =
            self.problem.sketch.and_then(|sketch| Some((sketch, sketch.split(&self.tree.term)?)))
        else {
            return false;
        };
        for _ in 0..MOVES_IN_REPEATED_HOLE.min(batch.candidates.len()) {
            let replacement = self.tree.spell(&batch.pieces(&self.tree, &self.rng.pick(&batch.candidates)));
            let old = &self.tree.term;
            completion.formulas[hole] =
                [&old[filling.start..span.start], &replacement, &old[span.end..filling.end]].concat();
            let term = sketch.fill(&completion);
            self.tree.work += examples.work_of(&term);
            if term.len() <= largest
                && term.len() as i64 * NODE + examples.layout.cost(&examples.table(&term), &self.weights)
                    <= threshold
            {
                self.tree.reset(&term, |proposition, table| examples.load(proposition, table));
                return true;
            }
        }
        false
    }
}
