//! Between formulas and Boolean Set Cover: verdict vectors in, a formula out.

use boolset::{BeamSearch, Budget, Connective, Connectives, Cover, Expr, Instance, Node, Portfolio};
use ltlf_core::examples::Examples;
use ltlf_core::term::{self, Term};
use ltlf_core::{Operator, OperatorSet};
use ltlf_enum::collapse::{Collapse, Origin};
use ltlf_enum::levels::Levels;
use ltlf_search::factors::factors;
use ltlf_search::ground::{Ground, Harvest, Limits};

/// The work of a whole cover for each pair of places in its beam and each word of a set.
const WORK_PER_BEAM_PAIR: u64 = 20_000;

const CONNECTIVES: [(Connective, Operator); 4] = [
    (Connective::Union, Operator::Or),
    (Connective::Intersection, Operator::And),
    (Connective::Implication, Operator::Implies),
    (Connective::Equivalence, Operator::Iff),
];

pub(super) fn connectives(operators: OperatorSet) -> Connectives {
    let allowed = CONNECTIVES.into_iter().filter(|&(_, operator)| operators.contains(operator));
    allowed.fold(Connectives::NONE, |connectives, (connective, _)| connectives.with(connective))
}

/// The instance whose sets are the verdict vectors `words`, over the examples in the layout's order.
pub(super) fn instance<T>(
    examples: &Examples,
    items: Vec<T>,
    sizes: Vec<u32>,
    words: Vec<u64>,
) -> Option<Instance<T>> {
    let in_order = || examples.layout.order().iter().map(|&index| examples.items[index]);
    let instance =
        Instance::from_rows(in_order().map(|example| example.positive), items, sizes, words).ok()?;
    // A cost too large for the solver only misleads it: its answer is judged again.
    instance.with_costs(in_order().map(|example| u32::try_from(example.cost).unwrap_or(u32::MAX))).ok()
}

/// The formula that `expr` stands for, unless it is a constant, which may not be an allowed operator.
pub(super) fn spell<T>(expr: &Expr<T>, item: impl Fn(&T) -> Term) -> Option<Term> {
    let mut term = Term::new();
    let spelled = expr.fold(|node| match node {
        Node::Constant(_) => false,
        Node::Item(origin) => {
            term.extend(item(origin));
            true
        }
        Node::Binary(connective, left, right) => {
            term.extend(
                CONNECTIVES.iter().filter(|pair| pair.0 == connective).map(|pair| term::Symbol::from(pair.1)),
            );
            left && right
        }
    });
    spelled.then_some(term)
}

/// Where a set comes from.
enum Source {
    Part(Origin),
    Term(Term),
}

impl Source {
    fn term(&self, parts: &Levels) -> Term {
        match self {
            Self::Part(origin) => origin.term(parts),
            Self::Term(term) => term.clone(),
        }
    }
}

/// The small formulas and factors that about `work` pays for, and the Boolean operands of `partials`.
fn pool(
    ground: &Ground,
    partials: &[Term],
    work: u64,
    stop: &dyn Fn() -> bool,
) -> Option<(Instance<Source>, u64)> {
    /// Partial formulas past this size are themselves covers or decision trees.
    const LARGEST_PARTIAL: usize = 60;
    let (examples, parts) = (&ground.examples, &ground.parts);
    let per_set = 60 + 6 * examples.layout.blocks() as u64;
    let mut largest = 1;
    while largest < parts.largest() + 2 && parts.candidates(largest + 1).saturating_mul(per_set) <= work {
        largest += 1;
    }
    let Collapse { origins, mut sizes, mut words, candidates, .. } =
        Collapse::new(parts, largest.max(2), usize::MAX, stop);
    let mut sources: Vec<Source> = origins.into_iter().map(Source::Part).collect();
    let mut spent = candidates * per_set;

    spent += factors(ground, work / 2, |term, table| {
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
            if matches!(partial[node], term::Symbol::Operator(operator) if operator.arity() == 2 && !operator.is_temporal())
            {
                todo.extend(<[usize; 2]>::from(term::operands(&starts, node)));
            }
        }
    }
    Some((instance(examples, sources, sizes, words)?, spent))
}

/// One run of the cover, on small formulas and what other stages ended on.
pub(super) fn combine(ground: &Ground, partials: &[Term], seed: u64, limits: &Limits) -> Harvest {
    let mut harvest = Harvest::default();
    let Some((instance, work)) = pool(ground, partials, limits.work / 2, limits.stop) else {
        return harvest;
    };
    let words = ground.examples.layout.verdict_words() as u64;
    let width = (limits.work / (WORK_PER_BEAM_PAIR * words.max(1))).isqrt().clamp(2, 100) as usize;
    let cover = Cover::new()
        .with_solver(Portfolio::new().with_seed(seed).with_beam(BeamSearch::new().with_width(width)))
        .with_connectives(connectives(ground.parts.operators()))
        .with_allowance(ground.allowance as u64)
        .with_existence_test(false);
    let outcome = cover.solve_within(
        &instance,
        &mut Budget::unlimited().with_work_limit(limits.work).with_stop(limits.stop),
    );
    harvest.work = work + outcome.work();
    if let Some(term) = spell(outcome.best(), |source| source.term(&ground.parts)) {
        harvest.front.offer(&term, ground.cost(&term));
    }
    harvest
}

/// A positive and a negative example that no small or partial formula separates.
pub(super) fn hardest_pair(ground: &Ground, partials: &[Term], limits: &Limits) -> Option<[usize; 2]> {
    let pair = pool(ground, partials, limits.work, limits.stop)?.0.inseparable_pair(Connectives::MONOTONE)?;
    Some([pair.positive, pair.negative].map(|element| ground.examples.layout.order()[element]))
}
