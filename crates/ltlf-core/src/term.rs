//! Formulas without names: symbols in postfix order, as the searches handle them.

use fxhash::FxHashMap;

use crate::formula::renumber;
use crate::{Formula, Node, Operator, Sample, UnknownProposition};

/// One node of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A proposition, by its index in some list of names.
    Proposition(u32),
    /// An operator, applied to the subterms just before it.
    Operator(Operator),
}

impl Symbol {
    /// The number of operands.
    #[inline]
    pub fn arity(self) -> usize {
        match self {
            Self::Proposition(_) => 0,
            Self::Operator(operator) => operator.arity(),
        }
    }
}

impl From<Operator> for Symbol {
    fn from(operator: Operator) -> Self {
        Self::Operator(operator)
    }
}

/// A well-formed postfix sequence. Its length is the formula's size.
pub type Term = Vec<Symbol>;

/// The formula that a well-formed `term` spells, its propositions indexing the distinct `names`.
pub fn to_formula(term: &[Symbol], names: &[impl AsRef<str>]) -> Formula {
    Formula::from_term(term, names)
}

/// `formula` as a term over its own propositions.
pub fn of(formula: &Formula) -> &[Symbol] {
    formula.term()
}

/// `formula` as a term over the proposition indices of `sample`.
///
/// # Errors
///
/// If the formula names a proposition that the sample lacks.
pub fn bind(formula: &Formula, sample: &Sample) -> Result<Term, UnknownProposition> {
    let term = formula.bind(sample)?;
    Ok(if sample.is_infinite() { with_next(&term, Operator::StrongNext) } else { term })
}

/// `term` with `next` for each next. On lassos the two are one: the searches write the strong one, and
/// people are shown the plain `X`.
pub fn with_next(term: &[Symbol], next: Operator) -> Term {
    let is_next = |symbol: Symbol| matches!(symbol, Symbol::Operator(operator) if operator.is_next());
    term.iter().map(|&symbol| if is_next(symbol) { next.into() } else { symbol }).collect()
}

/// As [`to_formula`], and with the plain `X` if the traces are infinite.
pub fn to_answer(term: &[Symbol], names: &[impl AsRef<str>], is_infinite: bool) -> Formula {
    if is_infinite {
        to_formula(&with_next(term, Operator::WeakNext), names)
    } else {
        to_formula(term, names)
    }
}

/// For each node, the index at which its subterm starts.
pub fn starts(term: &[Symbol]) -> Vec<usize> {
    let mut starts: Vec<usize> = Vec::with_capacity(term.len());
    for (node, symbol) in term.iter().enumerate() {
        starts.push((0..symbol.arity()).fold(node, |start, _| starts[start - 1]));
    }
    starts
}

/// The roots of the left and right operands of the binary `node`.
#[inline]
pub fn operands(starts: &[usize], node: usize) -> (usize, usize) {
    (starts[node - 1] - 1, node - 1)
}

/// Computes a value for each node from those of its operands, and returns the root's.
///
/// # Panics
///
/// If `term` is not well formed.
pub fn fold<T>(term: &[Symbol], mut visit: impl FnMut(Symbol, Vec<T>) -> T) -> T {
    let mut stack = Vec::new();
    for &symbol in term {
        let operands = stack.split_off(stack.len() - symbol.arity());
        stack.push(visit(symbol, operands));
    }
    stack.pop().expect("a term has a root")
}

/// The symbols below `root` with the larger operand of each operator first, and for each whether that is the
/// right one. In this order no more than log2(size) + 1 values wait at a time, however deep the term is.
pub(crate) fn larger_first<'a>(
    term: &'a [Symbol],
    starts: &'a [usize],
    root: usize,
) -> impl Iterator<Item = (Symbol, bool)> + 'a {
    let is_swapped =
        |node: usize| term[node].arity() == 2 && node - starts[node - 1] > starts[node - 1] - starts[node];
    // Each node comes with whether its operands are done.
    let mut todo: Vec<(usize, bool)> = vec![(root, false)];
    std::iter::from_fn(move || {
        let (mut node, is_ready): (usize, bool) = todo.pop()?;
        while !is_ready && term[node].arity() > 0 {
            todo.push((node, true));
            node = if term[node].arity() == 1 {
                node - 1
            } else {
                let (left, right): (usize, usize) = operands(starts, node);
                let [first, second]: [usize; 2] =
                    if is_swapped(node) { [right, left] } else { [left, right] };
                todo.push((second, false));
                first
            };
        }
        Some((term[node], is_swapped(node)))
    })
}

/// As [`Formula::fold`], in an order that keeps few values at a time. It is for values as large as a trace.
pub fn fold_frugally<'a, T>(formula: &'a Formula, visit: impl FnMut(Node<'a, T>) -> T) -> T {
    let (term, starts): (&[Symbol], Vec<usize>) = (formula.term(), starts(formula.term()));
    formula.fold_in(larger_first(term, &starts, term.len() - 1), visit)
}

/// `formulas` joined from the left by the binary `operator`, in time linear in the result.
pub fn chain<'a>(operator: Operator, formulas: impl IntoIterator<Item = &'a Formula>) -> Option<Formula> {
    let (mut term, mut names): (Term, Vec<String>) = (Term::new(), Vec::new());
    let mut places: FxHashMap<&String, usize> = FxHashMap::default();
    for (index, formula) in formulas.into_iter().enumerate() {
        let place = |name: &'a String| {
            *places.entry(name).or_insert_with(|| {
                names.push(name.clone());
                names.len() - 1
            })
        };
        let indices: Vec<usize> = formula.propositions().iter().map(place).collect();
        term.extend(renumber(formula.term(), &indices).chain((index > 0).then_some(operator.into())));
    }
    (!term.is_empty()).then(|| Formula::from_parts(term, names))
}

/// How much the operators of `term` ask of a reader. It breaks ties between equally small answers.
pub fn awkwardness(term: &[Symbol]) -> usize {
    let of_symbol = |symbol: &Symbol| match symbol {
        Symbol::Operator(Operator::Until) => 1,
        Symbol::Operator(Operator::WeakNext) => 2,
        Symbol::Operator(Operator::Release | Operator::Iff) => 4,
        Symbol::Operator(Operator::Xor | Operator::WeakUntil | Operator::StrongRelease) => 5,
        _ => 0,
    };
    let negates_much = |pair: &&[Symbol]| pair[1] == Operator::Not.into() && pair[0].arity() > 0;
    term.iter().map(of_symbol).sum::<usize>() + 2 * term.windows(2).filter(negates_much).count()
}

/// `term` with each chain of `&` or of `|` nested to the left, where it prints without parentheses.
pub fn nest_left(term: &[Symbol]) -> Term {
    let starts = starts(term);
    // `a & (b & c)` is `a b c & &` in postfix, and `a & b & c` is `a b & c &`: a link of a chain is
    // written once its right operand's first link-free operand is.
    let mut waiting: Vec<Option<Symbol>> = vec![None; term.len()];
    let mut nested = Term::with_capacity(term.len());
    let is_link = |node: usize| matches!(term[node], Symbol::Operator(Operator::And | Operator::Or));
    for node in (0..term.len()).filter(|&node| is_link(node)) {
        let mut operand = node - 1;
        while term[operand] == term[node] {
            operand = operands(&starts, operand).0;
        }
        waiting[operand] = Some(term[node]);
    }
    for node in 0..term.len() {
        nested.extend((!is_link(node)).then_some(term[node]).into_iter().chain(waiting[node]));
    }
    nested
}
