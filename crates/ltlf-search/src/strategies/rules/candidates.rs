//! Two ways to find rules for a residual: by shapes, and by annealing.

use std::ops::Range;

use ltlf_core::Trace;
use ltlf_core::unstable::{Example, Symbol, Term};

use super::residual::Residual;
use super::scan::Scan;
use super::shortlist::Shortlist;
use crate::Round;
use crate::problem::{Limits, Problem};
use crate::rng::Rng;
use crate::shape::{MOST_HOLES, Shape, leaves};
use crate::spelling::rules_of;
use crate::strategies::anneal::{Aim, anneal};

/// The propositions tried in a shape of one hole, and in each hole of a larger one when there are more
/// than `FEW_PROPOSITIONS`.
pub(super) const SCREENED: usize = 256;
const SCREENED_IN_PAIRS: usize = 24;
const FEW_PROPOSITIONS: usize = 64;
/// The percentages of a scan's work after which it leaves the offsets, the shapes of up to two holes,
/// the larger ones, and the episodes. The rest goes to the neighbours of the best rules.
const SCAN_PERCENTS: [u64; 4] = [8, 35, 55, 78];
/// The wrong verdicts that a cautious rule mends for each that it breaks. Less suits noisier labels.
const CAUTION: Range<f64> = 1.5..12.0;
/// The percentage of scans of an event log that try the specification patterns too.
const PATTERNS_ON_EVENTS_PERCENT: usize = 20;
/// Larger rules are covers or trees themselves, and are not searched around.
const LARGEST_RULE: usize = 64;

/// The annealing runs of one job, and the most propositions that each builds with.
const RUNS: u64 = 6;
const MOST_IN_A_RUN: usize = 32;
/// The nodes that mending all of a residual is worth in a run, and the most that mending one copy is.
const STAKE: Range<f64> = 30.0..200.0;
const MOST_NODES_PER_COPY: f64 = 2.5;
/// How much more it costs in a run to break a verdict than to leave one wrong.
const HARM: Range<f64> = 0.7..6.0;

/// One search for rules.
pub(super) struct Candidates<'a> {
    pub(super) round: &'a Round<'a>,
    pub(super) residual: &'a Residual<'a>,
    /// The likeliest to matter first.
    pub(super) propositions: &'a [usize],
    /// The rules of the set, and those of them that a new one would replace.
    pub(super) rules: &'a [&'a [Symbol]],
    pub(super) replaced: &'a [&'a [Symbol]],
    pub(super) stop: &'a (dyn Fn() -> bool + Sync),
}

fn is_of_events(trace: &Trace) -> bool {
    trace.columns().flat_map(|(_, column)| column).map(|word| word.count_ones() as usize).sum::<usize>()
        <= trace.len()
}

impl Candidates<'_> {
    fn scan(&self, rng: &mut Rng) -> Scan<'_> {
        let shortlist =
            Shortlist::new(self.residual, self.round.description, self.round.operators(), rng.scale(CAUTION));
        Scan::new(&self.residual.examples, self.round.description, shortlist, self.stop)
    }

    /// Fixed offsets, the `catalogue`, the shapes of the rules in use, and then steps from the best of
    /// those. Also returns the work done.
    pub(super) fn by_shapes(&self, catalogue: &[Shape], work: u64, rng: &mut Rng) -> (Vec<Term>, u64) {
        let mut scan = self.scan(rng);
        let all = self.propositions;
        let paired = if all.len() > FEW_PROPOSITIONS { &all[..SCREENED_IN_PAIRS] } else { all };
        scan.limit = work / 100 * SCAN_PERCENTS[0];
        scan.offsets(paired, self.round.operators());

        let is_log = self.residual.examples.items.iter().take(8).all(|example| is_of_events(example.trace));
        let has_patterns = !is_log || rng.chance(PATTERNS_ON_EVENTS_PERCENT);
        let mut shapes: Vec<Shape> =
            catalogue.iter().filter(|shape| has_patterns || !shape.is_pattern).cloned().collect();
        // Rules of one system share shapes.
        for rule in
            self.rules.iter().filter(|rule| rule.len() <= LARGEST_RULE / 2 && leaves(rule).len() < MOST_HOLES)
        {
            let shape = Shape::of(rule, &leaves(rule));
            if shape.holes > 0 && shapes.iter().all(|known| known.term != shape.term) {
                shapes.push(shape);
            }
        }
        for (is_large, percent) in [false, true].into_iter().zip(&SCAN_PERCENTS[1..]) {
            scan.limit = work / 100 * percent;
            // What the work does not reach, another job will: each goes in an order of its own.
            let mut parts: Vec<(u64, &Shape, &[usize])> = Vec::new();
            for shape in shapes.iter().filter(|shape| (shape.holes > 2) == is_large) {
                match shape.holes {
                    1 => parts.push((0, shape, all)),
                    _ => parts.extend(
                        paired.chunks(if is_large { 1 } else { 8 }).map(|firsts| (rng.bits(), shape, firsts)),
                    ),
                }
            }
            parts.sort_by_key(|&(lot, ..)| lot);
            for (_, shape, firsts) in parts {
                if !scan.is_over() {
                    scan.shape(shape, firsts, paired);
                }
            }
        }
        scan.limit = work / 100 * SCAN_PERCENTS[3];
        scan.episodes(paired, self.round.operators());
        scan.limit = work;
        self.expand(&mut scan);
        (scan.shortlist.into_terms(), scan.work)
    }

    /// Tries the neighbours of the replaced rules, and then always those of the best rule so far.
    fn expand(&self, scan: &mut Scan) {
        let mut replaced = self.replaced.iter().map(|rule| rule.to_vec());
        for turn in 0.. {
            let Some(rule) = replaced.next().or_else(|| scan.shortlist.next_to_expand(turn)) else { return };
            // Only the first few get all of very many propositions.
            let tried = if turn < 4 {
                self.propositions.len()
            } else {
                self.propositions.len().min(FEW_PROPOSITIONS)
            };
            for shape in
                Shape::neighbours(&rule, self.round.operators()).iter().filter(|_| rule.len() <= LARGEST_RULE)
            {
                if scan.is_over() {
                    return;
                }
                scan.shape(shape, &self.propositions[..tried], &[]);
            }
        }
    }

    /// Annealing, from nothing or from a rule, for one formula that does much of what is left. Also
    /// returns the work done.
    pub(super) fn by_annealing(&self, work: u64, rng: &mut Rng) -> (Vec<Term>, u64) {
        /// The cost of a copy that is to be mended. Those to be kept cost a multiple, rounded.
        const UNIT: f64 = 16.0;
        let (residual, mut scan) = (self.residual, self.scan(rng));
        let [mendable, kept] = [!residual.is_conjunct, residual.is_conjunct]
            .map(|class| residual.copies[usize::from(class)].max(1.0));
        let harm = rng.scale(HARM) * (mendable / kept).sqrt().max(0.3);
        let weigh = |example: &Example<'_>| {
            (UNIT * if example.positive == residual.is_conjunct { harm } else { 1.0 }) as i64
        };
        let examples = residual.examples.with_items(
            residual
                .examples
                .items
                .iter()
                .map(|example| Example { cost: example.cost * weigh(example), ..*example }),
        );
        let propositions = self.propositions[..self.propositions.len().min(MOST_IN_A_RUN)].to_vec();
        let mut problem =
            Problem::new(examples, propositions, self.round.operators(), 0, self.round.problem.memory);
        scan.work += problem.enumerate_parts(work / 4)
            + 10 * (problem.propositions.len() * problem.examples.items.len()) as u64;

        let limits = Limits { work: work / RUNS, target: 0, best_size: usize::MAX, stop: self.stop };
        for run in 0..RUNS as usize {
            let start: Option<Term> = match run % 3 {
                0 if !self.replaced.is_empty() => Some(rng.pick(self.replaced).to_vec()),
                2 => scan.shortlist.next_to_expand(run),
                _ => None,
            };
            let nodes_per_cost = (rng.scale(STAKE) / mendable).min(MOST_NODES_PER_COPY) / UNIT;
            let start = start.as_deref().filter(|start| start.len() <= LARGEST_RULE);
            let findings = anneal(&problem, Aim::Rule(nodes_per_cost, start), rng.bits(), &limits);
            scan.work += findings.work;
            for point in findings.front.points().iter().filter(|point| point.term.len() <= LARGEST_RULE) {
                let rules = rules_of(&point.term);
                for rule in rules.iter().copied().chain((rules.len() > 1).then_some(&point.term[..])) {
                    let weight = self.round.description.rule_bits(rule);
                    scan.work += residual.examples.work_of(rule)
                        + scan.shortlist.offer(&residual.examples.table(rule), weight, || rule.to_vec()).1;
                }
            }
        }
        (scan.shortlist.into_terms(), scan.work)
    }
}
