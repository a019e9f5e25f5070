//! Other ways to write a formula: negated, with other operators, or with its nexts shared.

use ltlf_core::unstable::{Symbol, Term, term};
use ltlf_core::{Operator, OperatorSet};

/// Short ways to write `term` and its negation with `operators`, if they can be had by moving negations.
pub(crate) fn with_negation(term: &[Symbol], operators: OperatorSet) -> [Option<Term>; 2] {
    use Operator::{And, Iff, Implies, Not, Or, Xor};
    term::fold(term, |symbol, mut operands: Vec<[Option<Term>; 2]>| {
        let build = |operator: Operator, negations: [bool; 2]| {
            let mut built = Term::new();
            for (spellings, negated) in operands.iter().zip(negations) {
                built.extend(spellings[usize::from(negated)].as_ref()?);
            }
            built.push(operator.into());
            operators.contains(operator).then_some(built)
        };
        // Each connective is `a | b` with some of the left operand, right operand and result negated.
        let disjunction =
            |[left, right]: [bool; 2]| vec![build(Or, [left, right]), build(Implies, [!left, right])];
        let conjunction = |negations: [bool; 2]| vec![build(And, negations)];
        let ways: [Vec<Option<Term>>; 2] = match symbol {
            Symbol::Proposition(_) => [vec![Some(vec![symbol])], Vec::new()],
            Symbol::Operator(Not) => {
                let [plain, negated] = operands.swap_remove(0);
                return [negated, plain];
            }
            Symbol::Operator(And) => [conjunction([false; 2]), disjunction([true; 2])],
            Symbol::Operator(Or) => [disjunction([false; 2]), conjunction([true; 2])],
            Symbol::Operator(Implies) => [disjunction([true, false]), conjunction([false, true])],
            Symbol::Operator(same @ (Iff | Xor)) => {
                let other = if same == Iff { Xor } else { Iff };
                [[same, other], [other, same]]
                    .map(|[plain, flipped]| vec![build(plain, [false; 2]), build(flipped, [false, true])])
            }
            Symbol::Operator(operator) => [
                vec![build(operator, [false; 2])],
                vec![operator.dual().and_then(|dual| build(dual, [true; 2]))],
            ],
        };
        let shortest = |ways: Vec<Option<Term>>| ways.into_iter().flatten().min_by_key(Term::len);
        let [plain, negated] = ways.map(shortest);
        let negate = |other: &Option<Term>| {
            other
                .as_ref()
                .filter(|_| operators.contains(Not))
                .map(|other| [other, &[Not.into()][..]].concat())
        };
        [shortest(vec![plain.clone(), negate(&negated)]), shortest(vec![negated, negate(&plain)])]
    })
}

/// The operands of the `&` and `|` at the top of `term`, from left to right.
pub(crate) fn rules_of(term: &[Symbol]) -> Vec<&[Symbol]> {
    let (starts, mut rules, mut todo) = (term::starts(term), Vec::new(), vec![term.len() - 1]);
    while let Some(node) = todo.pop() {
        if matches!(term[node], Symbol::Operator(Operator::And | Operator::Or)) {
            let (left, right) = term::operands(&starts, node);
            todo.extend([right, left]);
        } else {
            rules.push(&term[starts[node]..=node]);
        }
    }
    rules
}

/// `operands` joined by `&` or by `|`, those under a next sharing it: `X a & X b` is `X(a & b)`.
pub(crate) fn join_sharing_nexts(mut operands: Vec<Term>, connective: Operator) -> Term {
    let is_next = |operand: &Term| matches!(operand.last(), Some(Symbol::Operator(root)) if root.is_next());
    // At the last step one of the nexts settles the connective, and then stands for them all.
    let settling = if connective == Operator::And { Operator::StrongNext } else { Operator::WeakNext };
    let (mut joined, mut closings) = (Term::new(), Vec::new());
    loop {
        let is_shared = operands.iter().filter(|operand| is_next(operand)).count() > 1;
        let (mut later, now): (Vec<Term>, Vec<Term>) =
            operands.into_iter().partition(|operand| is_shared && is_next(operand));
        for (index, operand) in now.iter().enumerate() {
            joined.extend(operand.iter().copied().chain((index > 0).then_some(connective.into())));
        }
        let nexts: Vec<Symbol> = later.iter_mut().filter_map(Term::pop).collect();
        let Some(&first) = nexts.first() else { break };
        closings.extend((!now.is_empty()).then_some(Symbol::from(connective)));
        closings.push(if nexts.contains(&settling.into()) { settling.into() } else { first });
        operands = later;
    }
    joined.extend(closings.into_iter().rev());
    joined
}

#[cfg(test)]
mod tests {
    use ltlf_core::Formula;
    use ltlf_testkit::{formula, operator_set, sample, seeded};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn respelling_keeps_the_meaning(sample in sample(2, 8..=12, 1..=5_usize), formula in formula(2, 10), operators in operator_set()) {
            let (term, verdicts) = (term::bind(&formula, &sample).unwrap(), formula.verdicts(&sample).unwrap());
            for (spelled, negated) in with_negation(&term, operators).into_iter().zip([false, true]) {
                if let Some(spelled) = spelled.map(|spelled| term::to_formula(&spelled, sample.propositions())) {
                    prop_assert!(spelled.operators().iter().all(|operator| operators.contains(operator)));
                    prop_assert_eq!(spelled.verdicts(&sample).unwrap(), verdicts.iter().map(|&holds| holds != negated).collect::<Vec<_>>());
                }
            }
            let [plain, negated] = with_negation(&term, OperatorSet::ALL).map(|spelled| spelled.unwrap().len());
            prop_assert!(plain <= term.len() && negated <= term.len() + 1);
        }

        #[test]
        fn sharing_nexts_keeps_the_meaning(
            sample in sample(2, 8..=12, 1..=5_usize),
            operands in prop::collection::vec((formula(2, 2), prop::collection::vec(any::<bool>(), 0..4)), 1..5),
            is_and: bool,
        ) {
            let delay = |inner: Formula, &strong: &bool| if strong { inner.strong_next() } else { inner.weak_next() };
            let operands: Vec<Formula> = operands.into_iter().map(|(inner, nexts)| nexts.iter().fold(inner, delay)).collect();
            let terms = operands.iter().map(|operand| term::bind(operand, &sample).unwrap()).collect();
            let shared = join_sharing_nexts(terms, if is_and { Operator::And } else { Operator::Or });
            let plain = operands.into_iter().reduce(|a, b| if is_and { a & b } else { a | b }).unwrap();
            prop_assert!(shared.len() <= plain.size());
            prop_assert_eq!(term::to_formula(&shared, sample.propositions()).verdicts(&sample), plain.verdicts(&sample));
        }
    }
}
