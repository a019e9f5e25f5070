//! The formulas that are one step away from another.

use ltlf_core::OperatorSet;
use ltlf_core::unstable::{Symbol, Term, term};

/// The formulas in which an operator of `term` gives way to one of its operands, the outermost first.
pub(super) fn prunings(term: &[Symbol]) -> impl Iterator<Item = Term> {
    let starts: Vec<usize> = term::starts(term);
    (0..term.len()).rev().flat_map(move |node| {
        let (start, arity): (usize, usize) = (starts[node], term[node].arity());
        let last: usize = if arity == 0 { start } else { starts[node - 1] };
        let kept = [last..node, start..last].into_iter().take(arity);
        kept.map(move |operand| [&term[..start], &term[operand], &term[node + 1..]].concat())
    })
}

/// The formulas in which the two operands of one operator of `term` change places.
pub(super) fn swaps(term: &[Symbol]) -> impl Iterator<Item = Term> {
    let starts: Vec<usize> = term::starts(term);
    (0..term.len()).filter(|&node| term[node].arity() == 2).map(move |node| {
        let mut swapped: Term = term.to_vec();
        swapped[starts[node]..node].rotate_left(starts[node - 1] - starts[node]);
        swapped
    })
}

/// The formulas with `growth` nodes more than `term` that differ from it at one node: by another symbol there,
/// a unary operator above it, or a binary one with a proposition. New propositions are among `names`.
pub(super) fn edits(
    term: &[Symbol],
    growth: usize,
    operators: OperatorSet,
    names: &[Symbol],
) -> impl Iterator<Item = Term> {
    let starts: Vec<usize> = term::starts(term);
    (0..term.len()).flat_map(move |node| {
        let (before, inner, after) = (&term[..starts[node]], &term[starts[node]..=node], &term[node + 1..]);
        let of_arity = |arity: usize| operators.of_arity(arity).map(Symbol::from);
        let replacements: Vec<Term> = match (growth, term[node].arity()) {
            (0, 0) => names.iter().map(|&name| vec![name]).collect(),
            (0, arity) => {
                of_arity(arity).map(|other| [&inner[..inner.len() - 1], &[other]].concat()).collect()
            }
            (1, _) => of_arity(1).map(|above| [inner, &[above]].concat()).collect(),
            _ => (of_arity(2).flat_map(|above| names.iter().map(move |&leaf| (above, leaf))))
                .flat_map(|(above, leaf)| {
                    [[inner, &[leaf, above]].concat(), [&[leaf], inner, &[above]].concat()]
                })
                .collect(),
        };
        replacements
            .into_iter()
            .filter(move |other| other != inner)
            .map(move |other| [before, &other, after].concat())
    })
}

#[test]
fn a_pruning_keeps_one_operand_of_one_operator_and_a_swap_turns_two_round() {
    let of = |text: &str| term::of(&text.parse().unwrap()).to_vec();
    assert_eq!(prunings(&of("G(a U !a)")).collect::<Vec<_>>(), ["a U !a", "G !a", "G a", "G(a U a)"].map(of));
    assert_eq!(swaps(&of("G(a U !a)")).collect::<Vec<_>>(), [of("G(!a U a)")]);
}
