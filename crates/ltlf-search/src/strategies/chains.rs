//! Context chains: long sequential patterns, found from the outside in.
//!
//! A context made of `X[!] _`, `F _`, `g & _` and `g U _` holds on a trace just when its hole holds
//! at one of some steps. That set of steps describes the context fully, and on reversed traces each
//! link updates it by ordinary operators. A beam search keeps the chains that leave every positive
//! trace a step and leave the negative ones few, or late ones. The dual swaps the classes and
//! negates the result.

use std::ops::Range;

use fxhash::FxHashSet;
use ltlf_core::unstable::{Block, Costs, Example, Examples, Layout, Symbol, Term, reversed};
use ltlf_core::{Operator, OperatorSet, Trace};

use crate::problem::{Findings, Limits, Problem};
use crate::rng::Rng;
use crate::strategy::uses_only;
use crate::{Job, Round, Stage, Strategy};

/// What using up all the steps of a negative trace is worth, where rejecting it is worth 1.
const LATENESS: Range<f64> = 0.5..8.0;
/// What a step left to a positive trace is worth, against one taken from a negative trace.
const POSITIVE_STEP_WORTH: Range<f64> = 0.3..1.2;
/// The size that the width of the beam is reckoned for, when no answer is known.
const USUAL_SIZE: usize = 50;
/// The most bytes of tables for the chains of one size.
const BEAM_BYTES: usize = 4 << 20;

/// A beam search for each style of chain.
#[derive(Debug)]
pub(super) struct Chains;

impl Strategy for Chains {
    fn stage(&self) -> Stage {
        Stage::Chains
    }

    /// Chains are computed on reversed traces, and a lasso has no end to start from.
    fn applies(&self, round: &Round<'_>) -> bool {
        !round.sample.is_infinite()
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        vec![round.usual_work / 2; Style::ALL.len() * round.width]
    }

    fn run(&self, job: &mut Job<'_>) {
        job.findings =
            chains(job.round.problem, Style::ALL[job.index % Style::ALL.len()], job.seed, &job.limits);
    }
}

/// Which chains a search builds.
#[derive(Clone, Copy, Debug)]
struct Style {
    /// Whether the chain describes the negative traces, and is negated.
    dual: bool,
    /// Whether it only asks for propositions one after another, as in `F(a & X[!] F b)`. Such chains
    /// all advance at one pace, so their scores compare well, and few links make a wide beam.
    subword: bool,
}

impl Style {
    /// Every style.
    const ALL: [Self; 4] = [
        Self { dual: false, subword: true },
        Self { dual: true, subword: true },
        Self { dual: false, subword: false },
        Self { dual: true, subword: false },
    ];
}

/// A proposition or its negation.
#[derive(Clone, Copy)]
struct Literal {
    proposition: u32,
    holds: bool,
}

/// `X[!]` or not, then `F` or not, then `guard & _` or `guard U _`.
#[derive(Clone, Copy)]
struct Link {
    next: bool,
    eventually: bool,
    until: bool,
    guard: Literal,
}

impl Link {
    /// The symbols that the link puts before and after its hole. Without a hole, it ends the chain.
    fn spell(self, dual: bool, has_hole: bool) -> [Term; 2] {
        let of = |operator: Operator| if dual { operator.dual().unwrap_or(operator) } else { operator };
        let Literal { proposition, holds } = self.guard;
        let mut negated = holds == dual;
        let mut after = Term::new();
        if has_hole && dual && negated && !self.until {
            negated = false;
            after.push(Operator::Implies.into());
        } else if has_hole {
            after.push(of(if self.until { Operator::Until } else { Operator::And }).into());
        }
        after.extend(self.eventually.then(|| Symbol::from(of(Operator::Eventually))));
        after.extend(self.next.then(|| Symbol::from(of(Operator::StrongNext))));
        let mut before = vec![Symbol::Proposition(proposition)];
        before.extend(negated.then_some(Symbol::from(Operator::Not)));
        [before, after]
    }

    /// The nodes that the link adds, unless it needs an operator that is not allowed.
    fn size(self, dual: bool, operators: OperatorSet) -> Option<usize> {
        let [with_hole, last] = [true, false].map(|has_hole| self.spell(dual, has_hole).concat());
        (uses_only(&with_hole, operators) && uses_only(&last, operators)).then_some(with_hole.len())
    }
}

struct Chain {
    /// The chain without its last link, by index among those kept.
    parent: usize,
    link: Link,
    score: f64,
    /// The steps at which the hole is read, on the reversed traces.
    reads: Vec<Block>,
}

/// One beam search over chains.
fn chains(problem: &Problem, style: Style, seed: u64, limits: &Limits) -> Findings {
    let traces: Vec<Trace> = problem.examples.items.iter().map(|example| reversed(example.trace)).collect();
    let mirrored = problem.examples.items.iter().zip(&traces);
    let examples = problem.examples.with_items(mirrored.map(|(example, trace)| Example {
        trace,
        positive: example.positive != style.dual,
        ..*example
    }));
    Beam::new(&examples, problem, style, &mut Rng::new(seed)).search(limits)
}

struct Beam<'a> {
    examples: &'a Examples<'a>,
    allowance: i64,
    dual: bool,
    subword: bool,
    /// Each link with its size and the index of its guard's table.
    links: Vec<(Link, usize, usize)>,
    guards: Vec<Vec<Block>>,
    /// Costs that count only the positive traces left with no step.
    losses: Costs,
    /// All the steps of the negative traces, and of the positive ones.
    steps: [Vec<Block>; 2],
    /// What a step left to a negative trace adds to the score, and one left to a positive trace.
    step_scores: [f64; 2],
    /// The last links of the chains that were kept, with their parents.
    kept: Vec<(usize, Link)>,
    findings: Findings,
}

impl<'a> Beam<'a> {
    fn new(
        examples: &'a Examples<'a>,
        problem: &Problem,
        Style { dual, subword }: Style,
        rng: &mut Rng,
    ) -> Self {
        let (mut links, mut guards) = (Vec::new(), Vec::new());
        for (proposition, holds) in
            problem.propositions.iter().flat_map(|&index| [(index as u32, true), (index as u32, false)])
        {
            for (next, eventually, until) in
                (0..6).map(|form| (form & 1 == 1, form >> 1 == 1, form >> 1 == 2))
            {
                let link = Link { next, eventually, until, guard: Literal { proposition, holds } };
                let size =
                    link.size(dual, problem.parts.operators()).filter(|_| !subword || (holds && eventually));
                links.extend(size.map(|size| (link, size, guards.len())));
            }
            let literal = [Symbol::Proposition(proposition), Operator::Not.into()];
            guards.push(examples.table(&literal[..if holds { 1 } else { 2 }]));
        }
        let layout = &examples.layout;
        let mut steps = [(); 2].map(|()| vec![Block::default(); layout.blocks()]);
        let mut totals = [0_usize; 2];
        for (index, example) in examples.items.iter().enumerate() {
            layout.set_run(&mut steps[usize::from(example.positive)], index, 0..example.trace.len());
            totals[usize::from(example.positive)] += example.trace.len();
        }
        let lateness = rng.scale(LATENESS) * examples.class_costs()[0] as f64;
        let positive_step_worth = rng.scale(POSITIVE_STEP_WORTH);
        let step_scores =
            [lateness / totals[0].max(1) as f64, -positive_step_worth * lateness / totals[1].max(1) as f64];
        let losses = Costs::new(layout, |index| {
            (true, examples.items[index].cost * i64::from(examples.items[index].positive))
        });
        let findings = Findings {
            work: (examples.items.len() * (150 + 30 * problem.propositions.len())) as u64,
            ..Findings::default()
        };
        Self {
            examples,
            allowance: problem.allowance,
            dual,
            subword,
            links,
            guards,
            losses,
            steps,
            step_scores,
            kept: Vec::new(),
            findings,
        }
    }

    fn search(mut self, limits: &Limits) -> Findings {
        let blocks = self.examples.layout.blocks();
        let work_per_chain =
            (self.links.len() * (80 + 12 * blocks) / if self.subword { 2 } else { 1 }) as u64;
        // Annealing takes about a quarter off a chain.
        let largest = limits.best_size.saturating_add(limits.best_size / 3);
        let width = (limits.work / work_per_chain.max(1)) as usize
            / (largest.min(USUAL_SIZE) / if self.subword { 4 } else { 1 }).max(1);
        let width = width.min(BEAM_BYTES / (blocks * size_of::<Block>())).max(1);
        let Some(&(link, ..)) = self.links.first() else { return self.findings };
        let first_step = self.examples.table(&[Operator::False.into(), Operator::WeakNext.into()]);
        let mut by_size: Vec<Vec<Chain>> =
            vec![vec![Chain { parent: usize::MAX, link, score: 0.0, reads: first_step }]];
        let mut seen = FxHashSet::default();
        for size in 0..largest {
            let Some(mut chains) = by_size.get_mut(size).map(std::mem::take) else { break };
            keep_best(&mut chains, width);
            for chain in chains {
                if self.findings.work > 2 * limits.work
                    || (limits.stop)()
                    || self.findings.front.reaches(size, self.allowance)
                {
                    return self.findings;
                }
                self.findings.work += work_per_chain;
                self.kept.push((chain.parent, chain.link));
                self.extend(&chain.reads, |added, chain| {
                    by_size.resize_with(by_size.len().max(size + added + 1), Vec::new);
                    let beam = &mut by_size[size + added];
                    // After a cut, the chain at `width - 1` is the worst that is sure of a place.
                    let hopeless = beam.len() >= width && beam[width - 1].score <= chain.score;
                    if !hopeless && seen.insert((Layout::hash(chain.reads), size + added)) {
                        beam.push(Chain {
                            parent: chain.parent,
                            link: chain.link,
                            score: chain.score,
                            reads: chain.reads.to_vec(),
                        });
                        if beam.len() == width || beam.len() == 2 * width {
                            keep_best(beam, width);
                        }
                    }
                });
            }
        }
        self.findings
    }

    /// Tries every link on the chain that was kept last, whose hole is read at `reads`.
    fn extend(&mut self, reads: &[Block], mut offer: impl FnMut(usize, Extension)) {
        let layout = &self.examples.layout;
        let unary = |operator, table: &[Block]| {
            let mut result = table.to_vec();
            layout.apply(operator, table, table, &mut result);
            result
        };
        let after_next = unary(Operator::StrongNext, reads);
        let moved = [
            [reads, &unary(Operator::Eventually, reads)],
            [&after_next, &unary(Operator::Eventually, &after_next)],
        ];
        let [mut extended, mut later] = [reads.to_vec(), reads.to_vec()];
        let is_first = self.kept.len() == 1;
        for &(link, size, guard) in
            self.links.iter().filter(|(link, ..)| !self.subword || link.next != is_first)
        {
            let (from, guard) =
                (moved[usize::from(link.next)][usize::from(link.eventually)], &self.guards[guard]);
            if link.until {
                layout.apply(Operator::StrongNext, guard, guard, &mut later);
                layout.apply(Operator::Until, &later, from, &mut extended);
            } else {
                layout.apply(Operator::And, guard, from, &mut extended);
            }
            layout.apply(Operator::Eventually, &extended, &extended, &mut later);
            if layout.cost(&later, &self.losses) > self.allowance || extended == reads {
                continue;
            }
            let cost = layout.cost(&later, &self.examples.costs);
            let parent = self.kept.len() - 1;
            // A chain that ends on `g U true` has lost nothing at that link, and is not worth spelling.
            if !link.until && self.findings.front.points().last().is_none_or(|best| cost < best.cost) {
                self.findings.front.offer(&self.spell(parent, link), cost);
            }
            let left = layout.count_steps(&later, [&self.steps[0], &self.steps[1]]);
            let score =
                cost as f64 + left[0] as f64 * self.step_scores[0] + left[1] as f64 * self.step_scores[1];
            offer(size, Extension { parent, link, score, reads: &extended });
        }
    }

    fn spell(&self, mut parent: usize, last: Link) -> Term {
        let mut links = vec![last.spell(self.dual, false)];
        while parent > 0 {
            links.push(self.kept[parent].1.spell(self.dual, true));
            parent = self.kept[parent].0;
        }
        let before = links.iter().rev().flat_map(|[before, _]| before);
        before.chain(links.iter().flat_map(|[_, after]| after)).copied().collect()
    }
}

/// A chain that has not been given a place in the beam yet.
struct Extension<'a> {
    parent: usize,
    link: Link,
    score: f64,
    reads: &'a [Block],
}

fn keep_best(chains: &mut Vec<Chain>, width: usize) {
    chains.sort_by(|a, b| a.score.total_cmp(&b.score));
    chains.truncate(width);
}
