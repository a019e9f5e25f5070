//! Shapes of rules: terms with holes for propositions.

use ltlf_core::unstable::{Symbol, Term, term};
use ltlf_core::{NamedTemplate, Operator, OperatorSet};

use crate::spelling::{rules_of, with_negation};

/// The most holes in a shape.
pub(crate) const MOST_HOLES: usize = 5;
/// Holes are written as propositions from this index on, which no sample reaches.
const FIRST_HOLE: u32 = u32::MAX - MOST_HOLES as u32;

/// What leads from one proposition of an episode to the next.
pub(crate) const EPISODE_LINKS: [Operator; 2] = [Operator::Eventually, Operator::StrongNext];

/// A term with holes, which are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub(crate) term: Term,
    pub(crate) holes: usize,
    /// Whether swapping the last two holes keeps the meaning.
    pub(crate) is_symmetric: bool,
    /// Whether it is a specification pattern, which is meant for several propositions a step.
    pub(crate) is_pattern: bool,
}

pub(crate) fn hole(number: usize) -> Symbol {
    Symbol::Proposition(FIRST_HOLE + number as u32)
}

/// The number of the hole that `symbol` is, if it is one.
pub(crate) fn as_hole(symbol: Symbol) -> Option<usize> {
    let Symbol::Proposition(index) = symbol else { return None };
    index.checked_sub(FIRST_HOLE).map(|number| number as usize)
}

/// The distinct leaves of `term` that are not constants, from left to right.
pub(crate) fn leaves(term: &[Symbol]) -> Vec<Symbol> {
    let mut leaves: Vec<Symbol> = Vec::new();
    for &symbol in term.iter().filter(|symbol| matches!(symbol, Symbol::Proposition(_))) {
        if !leaves.contains(&symbol) {
            leaves.push(symbol);
        }
    }
    leaves
}

impl Shape {
    /// `term` with a hole in place of each of `leaves`.
    pub(crate) fn of(term: &[Symbol], leaves: &[Symbol]) -> Self {
        debug_assert!(leaves.len() <= MOST_HOLES);
        let lift = |symbol: &Symbol| leaves.iter().position(|leaf| leaf == symbol).map_or(*symbol, hole);
        Self {
            term: term.iter().map(lift).collect(),
            holes: leaves.len(),
            is_symmetric: false,
            is_pattern: false,
        }
    }

    pub(crate) fn fill(&self, propositions: &[usize]) -> Term {
        let fill = |&symbol: &Symbol| {
            as_hole(symbol).map_or(symbol, |number| Symbol::Proposition(propositions[number] as u32))
        };
        self.term.iter().map(fill).collect()
    }

    /// The shapes of the catalogue that `operators` can spell, fewest holes first. A conjunction counts as
    /// its parts, and a template with a branch also with a choice of two there.
    pub(crate) fn catalogue(operators: OperatorSet) -> Vec<Self> {
        let mut shapes: Vec<Self> = Vec::new();
        for entry in NamedTemplate::all() {
            for rule in rules_of(term::of_template(entry.template())) {
                let mut holes = leaves(rule);
                let mut variants =
                    vec![Self { is_symmetric: entry.is_symmetric(), ..Self::of(rule, &holes) }];
                let branch = entry.branching_hole().map(|number| Symbol::Proposition(number as u32));
                if let Some(branch) = branch.filter(|branch| holes.contains(branch)) {
                    let other = Symbol::Proposition(MOST_HOLES as u32);
                    holes.retain(|&leaf| leaf != branch);
                    holes.extend([branch, other]);
                    let widen = |&symbol: &Symbol| {
                        if symbol == branch { vec![branch, other, Operator::Or.into()] } else { vec![symbol] }
                    };
                    variants.push(Self {
                        is_symmetric: true,
                        ..Self::of(&rule.iter().flat_map(widen).collect::<Term>(), &holes)
                    });
                }
                for variant in variants {
                    let [Some(term), _] = with_negation(&variant.term, operators) else { continue };
                    if shapes.iter().all(|known| known.term != term) {
                        shapes.push(Self { term, is_pattern: !entry.is_declare(), ..variant });
                    }
                }
            }
        }
        shapes.sort_by_key(|shape| shape.holes);
        shapes
    }

    /// The episodes of three propositions or more, such as `F(a & F(b & X[!] c))`.
    pub(crate) fn episodes() -> impl Iterator<Item = Self> {
        let episode = |holes: usize, links: usize| {
            let link = |place: usize| [EPISODE_LINKS[links >> place & 1], Operator::And];
            let operators = (0..holes - 1).flat_map(link).chain([Operator::Eventually]);
            let term = (0..holes).map(hole).chain(operators.map(Symbol::from)).collect();
            Self { term, holes, is_symmetric: false, is_pattern: false }
        };
        (3..=MOST_HOLES).flat_map(move |holes| (0..1 << (holes - 1)).map(move |links| episode(holes, links)))
    }

    /// The shapes with one hole that are a small step from `rule`: one of its propositions replaced, or a new
    /// one joined to a subformula.
    pub(crate) fn neighbours(rule: &[Symbol], operators: OperatorSet) -> Vec<Self> {
        use Operator::{And, Eventually, Implies, Not, Or, StrongNext, Until};
        /// What goes before and after the subformula. `None` is the hole.
        type Join = (&'static [Option<Operator>], &'static [Option<Operator>]);
        const JOINS: [Join; 9] = [
            (&[], &[None, Some(Or)]),
            (&[], &[None, Some(And)]),
            (&[], &[None, Some(Not), Some(And)]),
            (&[], &[None, Some(Eventually), Some(And)]),
            (&[], &[None, Some(StrongNext), Some(And)]),
            (&[None], &[Some(Eventually), Some(And)]),
            (&[None], &[Some(StrongNext), Some(And)]),
            (&[None], &[Some(Implies)]),
            (&[None, Some(Not)], &[Some(Until)]),
        ];
        let spell = |symbols: &[Option<Operator>]| -> Term {
            symbols.iter().map(|symbol| symbol.map_or(hole(0), Symbol::from)).collect()
        };
        let is_next =
            |node: usize| matches!(rule.get(node), Some(Symbol::Operator(operator)) if operator.is_next());
        let mut shapes: Vec<Self> = leaves(rule).into_iter().map(|leaf| Self::of(rule, &[leaf])).collect();
        // Inside a run of nexts, a join is a rule at another offset, which the cover can add itself.
        for (node, start) in term::starts(rule)
            .into_iter()
            .enumerate()
            .filter(|&(node, _)| !(is_next(node) && is_next(node + 1)))
        {
            for (before, after) in JOINS {
                if before.iter().chain(after).flatten().all(|&operator| operators.contains(operator)) {
                    let term = [
                        &rule[..start],
                        &spell(before),
                        &rule[start..=node],
                        &spell(after),
                        &rule[node + 1..],
                    ]
                    .concat();
                    shapes.push(Self { term, holes: 1, is_symmetric: false, is_pattern: false });
                }
            }
        }
        shapes
    }
}
