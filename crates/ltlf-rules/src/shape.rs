//! A template as the miner uses it, whether from the catalogue or from the caller.

use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, NamedTemplate, Node, Operator, Template};

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) name: String,
    pub(crate) template: Template,
    /// The entry of the catalogue that it is, whatever its holes are called.
    pub(crate) entry: Option<&'static NamedTemplate>,
    /// Whether it was asked for as that entry, so that it may branch, or take negated propositions.
    pub(crate) is_named: bool,
    /// The trigger of a template that is in no entry, with a stand-in for each hole.
    premise: Option<Formula>,
}

impl Shape {
    pub(crate) fn named(entry: &'static NamedTemplate) -> Self {
        let (name, template) = (entry.name().to_owned(), entry.template().clone());
        Self { name, template, entry: Some(entry), is_named: true, premise: None }
    }

    pub(crate) fn own(template: Template) -> Self {
        let stand_ins: Vec<Formula> = stand_ins(&template).iter().map(Formula::proposition).collect();
        // One with a hole for an operator cannot be filled. Mining refuses it.
        let filled: Formula = template.fill(&stand_ins).unwrap_or_else(|_| Formula::constant(true));
        let entry = NamedTemplate::all()
            .iter()
            .find(|entry| entry.template().fill(&stand_ins).as_ref() == Ok(&filled));
        Self { name: template.to_string(), template, entry, is_named: false, premise: premise(&filled) }
    }

    pub(crate) fn holes(&self) -> usize {
        self.template.holes().len()
    }

    fn as_named(&self) -> Option<&'static NamedTemplate> {
        self.entry.filter(|_| self.is_named)
    }

    pub(crate) fn takes_literals(&self) -> bool {
        self.as_named().is_some_and(|entry| !entry.is_declare())
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.as_named().is_some_and(NamedTemplate::is_symmetric)
    }

    pub(crate) fn branching_hole(&self) -> Option<usize> {
        self.as_named()?.branching_hole()
    }

    /// The formula that holds on the traces that put the rule with these `arguments` to the test.
    pub(crate) fn trigger(&self, arguments: &[Formula]) -> Formula {
        if let Some(entry) = self.entry {
            return fill(entry.trigger(), arguments);
        }
        let Some(premise) = &self.premise else { return Formula::constant(true) };
        let stand_ins: Vec<String> = stand_ins(&self.template);
        premise.fold(|node| match node {
            Node::Proposition(name) if let Some(hole) = stand_ins.iter().position(|known| known == name) => {
                arguments[hole].clone()
            }
            node => rebuild(node),
        })
    }
}

/// A name for each hole, longer than those of the template's propositions.
fn stand_ins(template: &Template) -> Vec<String> {
    let width: usize = template.propositions().iter().map(String::len).max().unwrap_or(0);
    (0..template.holes().len()).map(|hole| format!("{}{hole}", "?".repeat(width))).collect()
}

/// `a` for `a -> b`, and `F a` for `G(a -> b)`.
pub(crate) fn premise(formula: &Formula) -> Option<Formula> {
    let whole: &[Symbol] = term::of(formula);
    let root: usize = whole.iter().rposition(|&symbol| symbol != Operator::Always.into())?;
    (whole[root] == Operator::Implies.into()).then(|| {
        let (left, _): (usize, usize) = term::operands(&term::starts(whole), root);
        let premise: Formula = term::to_formula(&whole[..=left], formula.propositions());
        if root + 1 < whole.len() { premise.eventually() } else { premise }
    })
}

/// The negation of `formula`, with the `!` pushed inwards.
pub(crate) fn negation(formula: &Formula) -> Formula {
    let (_, negation) = formula.fold(|node: Node<(Formula, Formula)>| match node {
        Node::Unary(Operator::Not, (a, _)) => (!a.clone(), a),
        Node::Unary(operator, (a, not_a)) => {
            (apply(operator, [a]), apply(operator.dual().unwrap_or(operator), [not_a]))
        }
        Node::Binary(operator, (a, not_a), (b, not_b)) => {
            let negation: Formula = match (operator, operator.dual()) {
                (Operator::Iff | Operator::Xor, _) => apply(operator, [a.clone(), not_b]),
                (_, Some(dual)) => apply(dual, [not_a, not_b]),
                (_, None) => a.clone() & not_b,
            };
            (apply(operator, [a, b]), negation)
        }
        Node::Proposition(name) => (Formula::proposition(name), !Formula::proposition(name)),
        node => [true, false].map(|value| Formula::constant(node == Node::Constant(value))).into(),
    });
    negation
}

/// `formula` with `X` for `X[!]`, which is the same on infinite traces.
pub(crate) fn with_plain_next(formula: &Formula) -> Formula {
    formula.fold(|node| match node {
        Node::Unary(Operator::StrongNext, a) => apply(Operator::WeakNext, [a]),
        node => rebuild(node),
    })
}

/// `formula` with the constant `value` for the operand of each weak next.
pub(crate) fn with_nexts_of(formula: &Formula, value: bool) -> Formula {
    formula.fold(|node| match node {
        Node::Unary(Operator::WeakNext, _) => Formula::constant(value).weak_next(),
        node => rebuild(node),
    })
}

fn rebuild(node: Node<'_, Formula>) -> Formula {
    match node {
        Node::Unary(operator, a) => apply(operator, [a]),
        Node::Binary(operator, a, b) => apply(operator, [a, b]),
        Node::Proposition(name) => Formula::proposition(name),
        node => Formula::constant(node == Node::Constant(true)),
    }
}

fn apply<const N: usize>(operator: Operator, operands: [Formula; N]) -> Formula {
    Formula::apply(operator, operands).expect("an operator keeps its arity")
}

pub(crate) fn fill(template: &Template, arguments: &[Formula]) -> Formula {
    template.fill(arguments).expect("each hole has an argument")
}

#[cfg(test)]
mod tests {
    use ltlf_testkit::{formula, sample, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_negation_has_the_opposite_verdicts(formula in formula(3, 12), sample in sample(3, 8..=8, 1..=5_usize)) {
            prop_assert_eq!(super::negation(&formula).verdicts(&sample), (!formula).verdicts(&sample));
        }
    }
}
