//! Boolean Set Cover over small formulas, factors, and what the other strategies ended on.

use boolset::{BeamSearch, Budget, Connectives, Cover, DivConq, Expr, Greedy, Instance, Polish, Solver};
use ltlf_core::unstable::{Symbol, Term, term};
use ltlf_enum::Representative;
use ltlf_enum::unstable::{Levels, VerdictVectors, Workers, connectives, instance, spell};

use super::factors::factors;
use crate::problem::{Findings, Limits, Problem};
use crate::{Job, Round, Stage, Strategy};

/// The work of a whole cover for each pair of places in its beam and each word of a set.
const WORK_PER_BEAM_PAIR: u64 = 20_000;
/// The work of a job, in usual ones.
const LENGTH: u64 = 3;
/// A smaller target is a lower bound as a rule, which a greedy answer seldom meets.
const LEAST_GREEDY_TARGET: u64 = 14;

#[derive(Debug)]
pub(super) struct SetCover;

impl Strategy for SetCover {
    fn stage(&self) -> Stage {
        Stage::Cover
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        vec![round.usual_work * LENGTH]
    }

    fn run(&self, job: &mut Job<'_>) {
        job.findings = combine(job.round.problem, &job.round.population.partials, job.seed, &job.limits);
    }
}

/// Where a set comes from.
enum Source {
    Part(Representative),
    Term(Term),
}

impl Source {
    fn term(&self, parts: &Levels) -> Term {
        match self {
            Self::Part(formula) => VerdictVectors::term(*formula, parts),
            Self::Term(term) => term.clone(),
        }
    }
}

/// The small formulas and factors that about `work` pays for, and the Boolean operands of `partials`.
fn pool(problem: &Problem, partials: &[Term], work: u64, stop: &dyn Fn() -> bool) -> (Instance<Source>, u64) {
    /// Partial formulas past this size are themselves covers or decision trees.
    const LARGEST_PARTIAL: usize = 60;
    let (examples, parts) = (&problem.examples, &problem.parts);
    let per_set = 60 + 6 * examples.layout.blocks() as u64;
    let mut largest = 1;
    while largest < parts.largest() + 2 && parts.candidates(largest + 1).saturating_mul(per_set) <= work {
        largest += 1;
    }
    let VerdictVectors { formulas, mut sizes, mut words, candidates, .. } =
        VerdictVectors::new(parts, largest.max(2), problem.memory, &Workers::new(1), stop);
    let mut sources: Vec<Source> = formulas.into_iter().map(Source::Part).collect();
    let mut spent = candidates * per_set;

    spent += factors(problem, work / 2, |term, table| {
        examples.layout.push_verdicts(table, &mut words);
        sizes.push(term.len() as u32);
        sources.push(Source::Term(term));
    });
    let mut seen = std::collections::HashSet::new();
    for partial in partials.iter().rev() {
        let starts = term::starts(partial);
        let mut todo = vec![partial.len() - 1];
        while let Some(node) = todo.pop().filter(|_| spent < 3 * work && !stop()) {
            let operand = &partial[starts[node]..=node];
            if (largest + 1..=LARGEST_PARTIAL).contains(&operand.len()) && seen.insert(operand) {
                examples.layout.push_verdicts(&examples.table(operand), &mut words);
                sizes.push(operand.len() as u32);
                sources.push(Source::Term(operand.to_vec()));
                spent += examples.work_of(operand);
            }
            if matches!(partial[node], Symbol::Operator(operator) if operator.arity() == 2 && !operator.is_temporal())
            {
                todo.extend(<[usize; 2]>::from(term::operands(&starts, node)));
            }
        }
    }
    (instance(examples, sources, sizes, words), spent)
}

/// Takes the greedy answer as it is if that ends the search. It is ten times as quick as the other solver.
struct GreedyFirst<S> {
    target: u64,
    otherwise: S,
}

impl<S: Solver> Solver for GreedyFirst<S> {
    fn solve(&self, problem: &boolset::Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let light = problem.clone().with_max_weight(self.target);
        let greedy =
            (self.target >= LEAST_GREEDY_TARGET).then(|| Greedy::new().solve(&light, budget)).flatten();
        greedy.filter(|expr| light.is_solution(expr)).or_else(|| self.otherwise.solve(problem, budget))
    }
}

/// One run of the cover, on small formulas and what other stages ended on.
fn combine(problem: &Problem, partials: &[Term], seed: u64, limits: &Limits) -> Findings {
    let mut findings = Findings::default();
    let (instance, work) = pool(problem, partials, limits.work / 2, limits.stop);
    let words = problem.examples.layout.verdict_words() as u64;
    let width = (limits.work / (WORK_PER_BEAM_PAIR * words.max(1))).isqrt().clamp(2, 100) as usize;
    // The default solver's local search finds nothing smaller here, and takes twice as long for its work.
    let divided: DivConq<BeamSearch> = DivConq::new(BeamSearch::new().with_width(width)).with_seed(seed);
    let otherwise = (Polish::new(Greedy::new()), Polish::new(divided));
    let cover = Cover::new()
        .with_solver(GreedyFirst { target: limits.target as u64, otherwise })
        .with_connectives(connectives(problem.parts.operators()))
        .with_allowance(problem.allowance as u64)
        .with_existence_test(false);
    let outcome = cover.solve_within(
        &instance,
        &mut Budget::unlimited().with_work_limit(limits.work).with_stop(limits.stop),
    );
    findings.work = work + outcome.work();
    // A constant may not be among the operators.
    if outcome.best().as_constant().is_none() {
        let term = spell(outcome.best(), |source| source.term(&problem.parts));
        findings.front.offer(&term, problem.cost(&term));
    }
    findings
}

/// A positive and a negative example that no small or partial formula separates.
pub(super) fn hardest_pair(problem: &Problem, partials: &[Term], limits: &Limits) -> Option<[usize; 2]> {
    let pair = pool(problem, partials, limits.work, limits.stop).0.inseparable_pair(Connectives::MONOTONE)?;
    Some([pair.positive, pair.negative].map(|element| problem.examples.layout.order()[element]))
}
