//! The reduction to Boolean Set Cover: verdict vectors in, a formula out.

use std::fmt;

use boolset::{Connective, Connectives, Cover, Expr, Instance, Node};
use ltlf_core::unstable::{Examples, Symbol, Term, term};
use ltlf_core::{Formula, Operator, OperatorSet, Sample};

use crate::collapse::VerdictVectors;
use crate::vfb::Levels;
use crate::{End, Representative};

const CONNECTIVES: [(Connective, Operator); 4] = [
    (Connective::Union, Operator::Or),
    (Connective::Intersection, Operator::And),
    (Connective::Implication, Operator::Implies),
    (Connective::Equivalence, Operator::Iff),
];

/// A smallest formula for each verdict vector, as an instance of Boolean Set Cover.
///
/// Its elements are the distinct labelled traces, and its sets the traces on which each formula holds.
///
/// ```
/// use ltlf_enum::Enumerator;
/// use ltlf_enum::ltlf_core::Sample;
///
/// let sample = Sample::from_events([["a", "b", "c"], ["c", "b", "a"]], [["a", "b", "b"], ["c", "b", "c"]])?;
/// let collapse = Enumerator::new().with_max_size(2).collapse(&sample);
/// let outcome = collapse.cover().solve(collapse.instance());
/// let formula = collapse.formula(outcome.solution().unwrap());
/// assert_eq!((formula.size(), formula.confusion(&sample)?.errors()), (5, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Collapse {
    instance: Instance<Representative>,
    levels: Levels,
    names: Vec<String>,
    allowance: i64,
    end: End,
    work: u64,
}

impl Collapse {
    pub(crate) fn new(
        (sample, examples): (&Sample, &Examples),
        allowance: i64,
        (levels, vectors): (Levels, VerdictVectors),
        end: End,
        work: u64,
    ) -> Self {
        let instance = instance(examples, vectors.formulas, vectors.sizes, vectors.words);
        Self { instance, levels, names: sample.propositions().to_vec(), allowance, end, work }
    }

    /// The instance. The weight of a set is the size of its formula.
    pub fn instance(&self) -> &Instance<Representative> {
        &self.instance
    }

    /// The instance, to remove dominated sets from.
    pub fn instance_mut(&mut self) -> &mut Instance<Representative> {
        &mut self.instance
    }

    /// The default cover, with the connectives and the allowance of the enumerator.
    pub fn cover(&self) -> Cover {
        Cover::new()
            .with_connectives(connectives(self.levels.operators()))
            .with_allowance(self.allowance as u64)
    }

    /// The formula that an answer to the instance stands for.
    ///
    /// # Panics
    ///
    /// It may, if the answer is to another instance.
    pub fn formula(&self, expr: &Expr<&Representative>) -> Formula {
        term::to_answer(
            &spell(expr, |formula| formula.term(&self.levels)),
            &self.names,
            self.levels.layout().is_infinite(),
        )
    }

    /// Why it goes no further. After a limit, some formulas are missing.
    pub fn end(&self) -> End {
        self.end
    }

    /// The work done, in the units of [`Minimum::work`](crate::Minimum::work).
    pub fn work(&self) -> u64 {
        self.work
    }
}

impl fmt::Debug for Collapse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Collapse").field("sets", &self.instance.set_count()).field("end", &self.end).finish()
    }
}

/// The connectives among `operators`.
pub fn connectives(operators: OperatorSet) -> Connectives {
    let allowed = CONNECTIVES.into_iter().filter(|&(_, operator)| operators.contains(operator));
    allowed.fold(Connectives::NONE, |connectives, (connective, _)| connectives.with(connective))
}

/// The instance whose sets are the verdict vectors `words` on `examples`.
///
/// # Panics
///
/// Unless there is one weight above 0 and one verdict vector for each item.
pub fn instance<T>(examples: &Examples, items: Vec<T>, weights: Vec<u32>, words: Vec<u64>) -> Instance<T> {
    // A cost too large for the solver only misleads it: its answer is judged again.
    let costs = examples.in_verdict_order().map(|example| u32::try_from(example.cost).unwrap_or(u32::MAX));
    Instance::from_rows(examples.in_verdict_order().map(|example| example.positive), items, weights, words)
        .and_then(|instance| instance.with_costs(costs))
        .expect("one weight and one verdict vector for each item")
}

/// The term that `expr` stands for, given that of each item.
pub fn spell<T>(expr: &Expr<T>, item: impl Fn(&T) -> Term) -> Term {
    let mut term = Term::new();
    expr.fold(|node| match node {
        Node::Constant(value) => term.push(if value { Operator::True } else { Operator::False }.into()),
        Node::Item(formula) => term.extend(item(formula)),
        Node::Binary(connective, (), ()) => {
            term.extend(
                CONNECTIVES.iter().filter(|pair| pair.0 == connective).map(|pair| Symbol::from(pair.1)),
            );
        }
    });
    term
}
