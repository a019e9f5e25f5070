//! Deciding one size for the completions of a sketch.
//!
//! Once the operators and the sizes of the fillings are chosen, one hole that occurs once is left open,
//! and the others are filled from the levels. The rest of the sketch is then a context around the open
//! hole, which is searched as a whole formula would be.

use std::ops::ControlFlow;

use ltlf_core::Operator;
use ltlf_core::unstable::{
    Block, Completion, Examples, Part, Sketch, Step, Symbol, TableId, TableIds, Term, term,
};

use crate::contexts::{Branch, Space};
use crate::walk::Walk;

/// The most jobs for one size. A sketch with so many holes is past exact search.
const MOST_JOBS: u64 = 200_000;
/// Into about how many jobs the fillings of one hole are cut.
const JOBS_PER_HOLE: usize = 8;

/// The completions with these operators, whose fillings are among some formulas of the levels.
#[derive(Clone, Debug)]
pub(crate) struct SketchJob {
    operators: u64,
    /// The formulas to try in each hole but the open one.
    fillings: Vec<TableIds>,
    /// The open hole and the size of its filling, and how that starts if the job has only some.
    open: Option<(usize, usize)>,
    branch: Option<Branch>,
}

/// Calls `visit` with each way to give the holes sizes, so that their occurrences take `nodes` in all.
fn for_each_sizing(
    occurrences: &[usize],
    nodes: usize,
    sizes: &mut Vec<usize>,
    visit: &mut dyn FnMut(&[usize]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let Some((&count, rest)) = occurrences.split_first() else {
        return if nodes == 0 { visit(sizes) } else { ControlFlow::Continue(()) };
    };
    let largest = nodes.saturating_sub(rest.iter().sum()) / count;
    for size in if rest.is_empty() { largest.max(1) } else { 1 }..=largest {
        sizes.push(size);
        for_each_sizing(rest, nodes - count * size, sizes, visit)?;
        sizes.pop();
    }
    ControlFlow::Continue(())
}

/// The nodes that the fillings of a completion of `size` have in all, unless it is too small to be one.
pub(crate) fn filled_nodes(sketch: &Sketch, size: usize) -> Option<usize> {
    Some(size.checked_sub(sketch.parts.len())? + sketch.occurrences.iter().sum::<usize>())
}

impl Space<'_> {
    /// Cuts the search for completions of `size` into jobs, unless they are too many.
    pub(crate) fn sketch_jobs(&self, sketch: &Sketch, size: usize) -> Option<Vec<SketchJob>> {
        let (mut jobs, ways): (Vec<SketchJob>, u64) = (Vec::new(), sketch.operator_fillings());
        let Some(nodes) = filled_nodes(sketch, size) else { return Some(jobs) };
        let mut sizings = 0;
        let listing = for_each_sizing(&sketch.occurrences, nodes, &mut Vec::new(), &mut |sizes| {
            let holes = 0..sizes.len();
            let open =
                holes.clone().filter(|&hole| sketch.occurrences[hole] == 1).max_by_key(|&hole| sizes[hole]);
            let fillings: Vec<TableIds> = sizes.iter().map(|&size| self.levels.level(size)).collect();
            debug_assert!(holes.clone().all(|hole| Some(hole) == open
                || sizes[hole] <= self.levels.largest()
                || self.levels.is_saturated()));
            let job = SketchJob {
                operators: 0,
                fillings,
                open: open.map(|hole| (hole, sizes[hole])),
                branch: None,
            };
            let widest =
                holes.filter(|&hole| Some(hole) != open).max_by_key(|&hole| job.fillings[hole].len());
            match (widest, job.open) {
                (Some(hole), _) => {
                    let ids = job.fillings[hole].clone();
                    for chunk in ids.clone().chunks(ids.len().div_ceil(JOBS_PER_HOLE).max(1)) {
                        jobs.push(job.clone());
                        jobs.last_mut().into_iter().for_each(|job| job.fillings[hole] = chunk.clone());
                    }
                }
                (None, Some((_, size))) if size > self.levels.largest() => {
                    jobs.extend(
                        self.branches((&[], false), size)
                            .map(|branch| SketchJob { branch: Some(branch), ..job.clone() }),
                    );
                }
                (None, _) => jobs.push(job),
            }
            sizings += 1;
            if ways.saturating_mul(jobs.len() as u64).max(sizings) > MOST_JOBS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let with_operators =
            |job: SketchJob| (0..ways).map(move |operators| SketchJob { operators, ..job.clone() });
        listing.is_continue().then(|| jobs.into_iter().flat_map(with_operators).collect())
    }

    /// As [`Space::run`], for completions on `examples`.
    pub(crate) fn run_sketch(
        &self,
        (sketch, examples): (&Sketch, &Examples),
        job: &SketchJob,
        wanted: usize,
        stop: &dyn Fn(u64) -> bool,
    ) -> (Vec<Term>, u64) {
        let (levels, blocks) = (self.levels, self.levels.layout().blocks());
        let open = job.open.map(|(hole, _)| hole);
        let closed: Vec<usize> = (0..job.fillings.len()).filter(|&hole| Some(hole) != open).collect();
        if closed.iter().any(|&hole| job.fillings[hole].is_empty()) {
            return (Vec::new(), 0);
        }
        let operators = sketch.operators(job.operators);
        let open_node = sketch.parts.iter().position(|&part| Some(part) == open.map(Part::Hole));
        let is_above_open =
            |node: usize| open_node.is_some_and(|open| (sketch.starts[node]..=node).contains(&open));
        // Each node has a table of its own after those of the levels.
        let id_of = |node: usize| TableId::at(levels.len() + node);
        let context: Vec<Step> = (0..sketch.parts.len())
            .rev()
            .filter(|&node| is_above_open(node))
            .filter_map(|node| {
                let Ok(Symbol::Operator(operator)) = sketch.symbol(node, &operators) else { return None };
                let (left, right) = if operator.arity() == 2 {
                    term::operands(&sketch.starts, node)
                } else {
                    (node - 1, node - 1)
                };
                let hole_is_left = is_above_open(left);
                Some(Step { operator, hole_is_left, sibling: id_of(if hole_is_left { right } else { left }) })
            })
            .collect();

        let mut walk = Walk::new(self, wanted, stop);
        walk.extra = vec![Block::default(); sketch.parts.len() * blocks];
        let (mut ids, mut found): (Vec<TableId>, Vec<Term>) =
            (job.fillings.iter().map(TableIds::start).collect(), Vec::new());
        for turn in 0.. {
            for node in (0..sketch.parts.len()).filter(|&node| !is_above_open(node)) {
                let (below, table) = walk.extra[..(node + 1) * blocks].split_at_mut(node * blocks);
                match sketch.symbol(node, &operators) {
                    Err(hole) => table.copy_from_slice(levels.table(ids[hole])),
                    Ok(Symbol::Proposition(_)) if turn > 0 => {}
                    Ok(Symbol::Proposition(index)) => examples.load(index as usize, table),
                    Ok(Symbol::Operator(operator)) => {
                        apply_at(examples, sketch, (node, operator), below, table)
                    }
                }
                walk.work += 10 + 3 * blocks as u64;
            }
            let flow = match job.open {
                Some((_, size)) => walk.fill_under((&context, true), size, job.branch.as_ref()),
                None => {
                    let fits =
                        levels.layout().cost(&walk.extra[(sketch.parts.len() - 1) * blocks..], self.costs)
                            <= self.allowance;
                    walk.found.extend(fits.then(Term::new));
                    walk.poll()
                }
            };
            for filling in walk.found.drain(..) {
                let formula =
                    |hole: usize| if Some(hole) == open { filling.clone() } else { levels.term(ids[hole]) };
                found.push(sketch.fill(&Completion {
                    formulas: (0..ids.len()).map(formula).collect(),
                    operators: operators.clone(),
                }));
            }
            // The fillings count up like the digits of a number.
            let carries = |&&hole: &&usize| {
                let wraps = ids[hole] + 1 == job.fillings[hole].end();
                ids[hole] = if wraps { job.fillings[hole].start() } else { ids[hole] + 1 };
                wraps
            };
            if flow.is_break()
                || found.len() >= wanted
                || closed.iter().take_while(carries).count() == closed.len()
            {
                break;
            }
        }
        (found, walk.work)
    }
}

/// Writes the table of `operator` at `node`, given those of the nodes `below` it.
fn apply_at(
    examples: &Examples,
    sketch: &Sketch,
    (node, operator): (usize, Operator),
    below: &[Block],
    table: &mut [Block],
) {
    let blocks = table.len();
    let of = |operand: usize| &below[operand * blocks..][..blocks];
    match operator.arity() {
        0 => table.copy_from_slice(&examples.table(&[operator.into()])),
        1 => examples.layout.apply(operator, of(node - 1), of(node - 1), table),
        _ => {
            let (left, right) = term::operands(&sketch.starts, node);
            examples.layout.apply(operator, of(left), of(right), table);
        }
    }
}
