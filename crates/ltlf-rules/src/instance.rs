//! Recognises a formula as an instance of the catalogue.

use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, NamedTemplate, Operator};

/// The first entry that `formula` is an instance of, symbol for symbol, and what fills its holes. The holes take
/// only what the miner would put there, since the entry's sentence could mislead about anything else.
pub(crate) fn recognise(formula: &Formula) -> Option<(&'static NamedTemplate, Vec<Formula>)> {
    let starts: Vec<usize> = term::starts(term::of(formula));
    NamedTemplate::all().iter().find_map(|entry| Some((entry, arguments(entry, formula, &starts)?)))
}

fn arguments(entry: &NamedTemplate, formula: &Formula, starts: &[usize]) -> Option<Vec<Formula>> {
    let whole: &[Symbol] = term::of(formula);
    let mut parts: Vec<Option<&[Symbol]>> = vec![None; entry.template().holes().len()];
    // Both are in postfix order, so from their ends an operator comes before its operands.
    let mut end: usize = whole.len();
    for &symbol in term::of_template(entry.template()).iter().rev() {
        let Symbol::Proposition(hole) = symbol else {
            end = (whole[end - 1] == symbol).then_some(end - 1)?;
            continue;
        };
        let part: &[Symbol] = &whole[starts[end - 1]..end];
        if !may_fill(entry, hole as usize, part) || *parts[hole as usize].get_or_insert(part) != part {
            return None;
        }
        end -= part.len();
    }
    let arguments: Vec<Formula> =
        parts.into_iter().flatten().map(|part| term::to_formula(part, formula.propositions())).collect();
    let names: usize = arguments.iter().map(|argument| argument.propositions().len()).sum();
    (names == formula.propositions().len()).then_some(arguments)
}

fn may_fill(entry: &NamedTemplate, hole: usize, part: &[Symbol]) -> bool {
    let is_choice =
        |symbol: &Symbol| matches!(symbol, Symbol::Proposition(_) | Symbol::Operator(Operator::Or));
    match part {
        [Symbol::Proposition(_)] => true,
        [Symbol::Proposition(_), Symbol::Operator(Operator::Not)] => !entry.is_declare(),
        _ => entry.branching_hole() == Some(hole) && part.iter().all(is_choice),
    }
}

/// The operands of the outermost `&` of `formula`, from left to right.
pub(crate) fn conjuncts(formula: &Formula) -> Vec<Formula> {
    let whole: &[Symbol] = term::of(formula);
    let starts: Vec<usize> = term::starts(whole);
    let (mut conjuncts, mut pending): (Vec<Formula>, Vec<usize>) = (Vec::new(), vec![whole.len() - 1]);
    while let Some(node) = pending.pop() {
        if whole[node] == Operator::And.into() {
            let (left, right): (usize, usize) = term::operands(&starts, node);
            pending.extend([right, left]);
        } else {
            conjuncts.push(term::to_formula(&whole[starts[node]..=node], formula.propositions()));
        }
    }
    conjuncts
}
