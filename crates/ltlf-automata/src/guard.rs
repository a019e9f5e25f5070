//! From the diagram of a state to a Boolean formula over the names for each of its leaves.

use std::collections::BTreeMap;
use std::ops::Range;

use fxhash::FxHashMap;
use ltlf_core::unstable::{Symbol, Term, term};
use ltlf_core::{Formula, Operator};

use crate::Undecided;
use crate::bdd::Test;
use crate::budget::{BYTES_PER_NODE, Budget};
use crate::encoding::{Code, Encoding, Variable};
use crate::machine::{Link, Machine};

/// The guard of each leaf under a link. The empty term is `true`.
type Guards = BTreeMap<Link, Term>;

/// Each leaf under `root`, with the steps that lead to it.
pub(crate) fn of_leaves(
    machine: &Machine,
    root: Link,
    encoding: &Encoding,
    budget: &Budget,
) -> Result<Vec<(Link, Formula)>, Undecided> {
    let mut known: FxHashMap<Link, Guards> = FxHashMap::default();
    let mut pending: Vec<Link> = vec![root];
    let mut symbols: usize = 0;
    while let Some(link) = pending.pop() {
        if known.contains_key(&link) {
            continue;
        }
        if link.is_leaf() {
            known.insert(link, Guards::from([(link, Term::new())]));
            continue;
        }
        let level: u32 = machine.test(link).level;
        let variable: &Variable =
            &encoding.variables[encoding.variables.partition_point(|variable| variable.levels.end <= level)];
        let branches: Vec<Link> =
            variable.values().map(|value| branch(machine, link, variable, value, encoding)).collect();
        budget.spend(branches.len())?;
        if !branches.iter().all(|branch| known.contains_key(branch)) {
            pending.push(link);
            pending.extend(branches);
            continue;
        }
        // For each leaf, the values that leave each guard still to be met.
        let mut cases: BTreeMap<Link, BTreeMap<&Term, Vec<usize>>> = BTreeMap::new();
        for (value, branch) in branches.iter().enumerate() {
            for (&leaf, rest) in &known[branch] {
                cases.entry(leaf).or_default().entry(rest).or_default().push(value);
            }
        }
        let mut guards: Guards = Guards::new();
        for (leaf, cases) in cases {
            let size: usize = cases.keys().map(|rest| rest.len() + variable.names.len()).sum();
            budget.spend(size)?;
            budget.fit((symbols + size) * size_of::<Symbol>() * 2 / BYTES_PER_NODE)?;
            let guard: Term = either(&cases, variable, encoding);
            symbols += guard.len() + BYTES_PER_NODE / size_of::<Symbol>();
            guards.insert(leaf, guard);
        }
        known.insert(link, guards);
    }
    let formula = |guard: &Term| match guard[..] {
        [] => Formula::constant(true),
        _ => term::to_formula(&term::nest_left(guard), encoding.names()),
    };
    Ok(known[&root].iter().map(|(&leaf, guard)| (leaf, formula(guard))).collect())
}

/// Where `link` leads once `variable` has `value`.
fn branch(machine: &Machine, mut link: Link, variable: &Variable, value: usize, encoding: &Encoding) -> Link {
    let mut code: Code = encoding.blank();
    variable.write(value, &mut code);
    loop {
        let test: Test<Link> = machine.test(link);
        if test.level >= variable.levels.end {
            return link;
        }
        link = if code.bit(test.level) { test.high } else { test.low };
    }
}

/// The disjunction of `cases`: the variable has one of some values, and the rest of a guard holds.
fn either(cases: &BTreeMap<&Term, Vec<usize>>, variable: &Variable, encoding: &Encoding) -> Term {
    // The other cases need not exclude the values that ask for nothing more: `!a | b`, not `!a | (a & b)`.
    let enough: &[usize] = cases.get(&Term::new()).map_or(&[], Vec::as_slice);
    let case = |(rest, values): (&&Term, &Vec<usize>)| {
        let mut is_allowed: Vec<bool> = vec![false; variable.values().len()];
        values.iter().chain(enough).for_each(|&value| is_allowed[value] = true);
        chain(Operator::And, [one_of(values, &is_allowed, variable, encoding), (*rest).clone()])
    };
    chain(Operator::Or, cases.iter().map(case))
}

/// A formula that holds on `values`, and only on those that are allowed.
fn one_of(values: &[usize], is_allowed: &[bool], variable: &Variable, encoding: &Encoding) -> Term {
    let mut uncovered: Vec<usize> = values.to_vec();
    let mut cubes: Vec<Term> = Vec::new();
    while let Some(&value) = uncovered.first() {
        let mut literals: Vec<(usize, Range<usize>)> =
            variable.names.iter().map(|&name| (name, encoding.range(name))).collect();
        // The literals that admit the fewest values come first, and make most of the others needless.
        let admitted = |range: &Range<usize>| {
            if range.contains(&value) { range.len() } else { is_allowed.len() - range.len() }
        };
        literals.sort_by_key(|(_, range)| (admitted(range), !range.contains(&value)));
        let agrees = |range: &Range<usize>, other: &usize| range.contains(other) == range.contains(&value);
        let mut intruders: Vec<usize> = variable.values().filter(|&other| !is_allowed[other]).collect();
        literals.retain(|(_, range)| {
            let before: usize = intruders.len();
            intruders.retain(|other| agrees(range, other));
            intruders.len() < before
        });
        uncovered.retain(|other| !literals.iter().all(|(_, range)| agrees(range, other)));
        let literal = |(name, range): (usize, Range<usize>)| -> Term {
            let negation: Option<Symbol> = (!range.contains(&value)).then_some(Operator::Not.into());
            [Symbol::Proposition(name as u32)].into_iter().chain(negation).collect()
        };
        cubes.push(chain(Operator::And, literals.into_iter().map(literal)));
    }
    chain(Operator::Or, cubes)
}

/// The `operands` that are not empty, joined by `operator`.
fn chain(operator: Operator, operands: impl IntoIterator<Item = Term>) -> Term {
    let joined: Option<Term> =
        operands.into_iter().filter(|operand| !operand.is_empty()).reduce(|mut joined, operand| {
            joined.extend(operand);
            joined.push(operator.into());
            joined
        });
    joined.unwrap_or_default()
}
