//! Expressions as the local search edits them: alternating unions and intersections of any arity.

use crate::Connective::{self, Intersection, Union};
use crate::family::Family;
use crate::{Expr, Node, bits};

/// The most gates above a set. It bounds every recursion here.
pub(super) const MAX_DEPTH: usize = 16;

/// A constant is only ever a whole tree. A gate has two operands or more, and none of them is a
/// gate of its own connective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Tree {
    Constant(bool),
    Set(usize),
    Gate(Connective, Vec<Tree>),
}

/// A subtree in its place.
#[derive(Clone, Debug)]
pub(super) struct Site<'t> {
    pub(super) tree: &'t Tree,
    /// The operand to take at each gate, from the root down.
    pub(super) path: Vec<usize>,
    /// The connective of the gate above.
    pub(super) parent: Option<Connective>,
    /// The elements of the subtree.
    pub(super) row: Vec<u64>,
    /// The elements on which the whole tree agrees with the subtree, whatever that says.
    pub(super) decides: Vec<u64>,
}

pub(super) fn dual(connective: Connective) -> Connective {
    if connective == Union { Intersection } else { Union }
}

impl Tree {
    /// The operand that leaves the other unchanged.
    pub(super) fn neutral(connective: Connective) -> Self {
        Self::Constant(connective == Intersection)
    }

    /// `None` if `expr` is too deep, or has a connective other than union and intersection.
    pub(crate) fn from_expr(expr: &Expr<usize>) -> Option<Self> {
        expr.fold(|node: Node<&usize, Option<Self>>| match node {
            Node::Constant(value) => Some(Self::Constant(value)),
            Node::Item(&set) => Some(Self::Set(set)),
            Node::Binary(connective @ (Union | Intersection), left, right) => {
                Some(left?.join(connective, right?)).filter(|tree| tree.depth() <= MAX_DEPTH)
            }
            Node::Binary(..) => None,
        })
    }

    pub(crate) fn to_expr(&self) -> Expr<usize> {
        match *self {
            Self::Constant(value) => Expr::constant(value),
            Self::Set(set) => Expr::item(set),
            Self::Gate(connective, ref operands) => {
                operands.iter().fold(Expr::constant(connective == Intersection), |all, next| {
                    all.combine(connective, next.to_expr())
                })
            }
        }
    }

    pub(super) fn join(self, connective: Connective, other: Self) -> Self {
        let operands = |tree: Self| match tree {
            Self::Gate(own, operands) if own == connective => operands,
            tree => vec![tree],
        };
        match (self, other) {
            (constant @ Self::Constant(_), other) | (other, constant @ Self::Constant(_)) => {
                if constant == Self::neutral(connective) { other } else { constant }
            }
            (left, right) => {
                let mut all: Vec<Self> = operands(left);
                all.extend(operands(right));
                Self::Gate(connective, all)
            }
        }
    }

    /// This tree with `new` in the place of the subtree at `path`.
    pub(super) fn replace(&self, path: &[usize], new: &Self) -> Self {
        let (Self::Gate(connective, operands), [index, below @ ..]) = (self, path) else {
            debug_assert!(path.is_empty());
            return new.clone();
        };
        operands.iter().enumerate().fold(Self::neutral(*connective), |all, (position, operand)| {
            all.join(
                *connective,
                if position == *index { operand.replace(below, new) } else { operand.clone() },
            )
        })
    }

    pub(super) fn connective(&self) -> Option<Connective> {
        if let Self::Gate(connective, _) = self { Some(*connective) } else { None }
    }

    pub(super) fn operands(&self) -> &[Self] {
        if let Self::Gate(_, operands) = self { operands } else { &[] }
    }

    pub(super) fn depth(&self) -> usize {
        self.operands().iter().map(|operand| operand.depth() + 1).max().unwrap_or(0)
    }

    pub(super) fn sets(&self) -> Vec<usize> {
        if let Self::Set(set) = *self {
            vec![set]
        } else {
            self.operands().iter().flat_map(Self::sets).collect()
        }
    }

    pub(super) fn set_count(&self) -> usize {
        if let Self::Set(_) = self { 1 } else { self.operands().iter().map(Self::set_count).sum() }
    }

    pub(super) fn weight(&self, family: &Family) -> u64 {
        match self {
            Self::Constant(_) => 0,
            Self::Set(set) => family.weight(*set).into(),
            Self::Gate(_, operands) => {
                operands.iter().map(|operand| operand.weight(family) + 1).sum::<u64>() - 1
            }
        }
    }

    pub(super) fn row(&self, family: &Family) -> Vec<u64> {
        match *self {
            Self::Constant(value) => vec![if value { u64::MAX } else { 0 }; family.words()],
            Self::Set(set) => family.row(set).to_vec(),
            Self::Gate(connective, ref operands) => {
                operands.iter().fold(Self::neutral(connective).row(family), |all, operand| match *operand {
                    Self::Set(set) => combine(connective, all, family.row(set)),
                    _ => combine(connective, all, &operand.row(family)),
                })
            }
        }
    }

    /// The whole tree as a site.
    pub(super) fn root(&self, family: &Family) -> Site<'_> {
        let decides: Vec<u64> = vec![u64::MAX; family.words()];
        Site { tree: self, path: Vec::new(), parent: None, row: self.row(family), decides }
    }

    /// Every subtree, from the root down, level by level.
    pub(super) fn sites(&self, family: &Family) -> Vec<Site<'_>> {
        let mut sites: Vec<Site<'_>> = vec![self.root(family)];
        let mut next: usize = 0;
        while let Some(site) = sites.get(next) {
            sites.extend(site.operands(family));
            next += 1;
        }
        sites
    }
}

impl<'t> Site<'t> {
    fn operands(&self, family: &Family) -> Vec<Site<'t>> {
        let Tree::Gate(connective, ref operands) = *self.tree else {
            return Vec::new();
        };
        // An operand decides where all the others are neutral. One pass each way narrows `open`
        // by the operands before it and by those after it.
        let narrow = if connective == Intersection { bits::intersection } else { bits::difference };
        let mut sites: Vec<Site<'t>> = Vec::with_capacity(operands.len());
        let mut open: Vec<u64> = self.decides.clone();
        for (index, tree) in operands.iter().enumerate() {
            let row: Vec<u64> = tree.row(family);
            let narrowed: Vec<u64> = narrow(&open, &row);
            let decides: Vec<u64> = std::mem::replace(&mut open, narrowed);
            sites.push(Site {
                tree,
                path: [&self.path[..], &[index]].concat(),
                parent: Some(connective),
                row,
                decides,
            });
        }
        open.fill(u64::MAX);
        for site in sites.iter_mut().rev() {
            site.decides = combine(Intersection, std::mem::take(&mut site.decides), &open);
            open = narrow(&open, &site.row);
        }
        sites
    }
}

fn combine(connective: Connective, mut left: Vec<u64>, right: &[u64]) -> Vec<u64> {
    let pairs = left.iter_mut().zip(right);
    match connective {
        Intersection => pairs.for_each(|(left, right)| *left &= right),
        _ => pairs.for_each(|(left, right)| *left |= right),
    }
    left
}
