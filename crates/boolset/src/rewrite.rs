//! Rewriting an expression in place, each part only having to be right where it matters.

use crate::expr::LinkedNode;
use crate::{Budget, Connective, Expr, Node, Problem, bits};

/// The most words of rows held for one expression: trades memory against leaving huge ones as
/// they are.
const MAX_WORDS: usize = 1 << 24;

/// Replaces a part, given the problem that it solves and its weight, with a lighter solution.
pub(crate) type Replace<'a> = dyn FnMut(&Problem<'_>, u64, &mut Budget<'_>) -> Option<Expr<usize>> + 'a;

/// Drops the operands without which every correctly classified element stays so.
pub(crate) fn drop_redundant(
    problem: &Problem<'_>,
    mut expr: Expr<usize>,
    budget: &mut Budget<'_>,
) -> Expr<usize> {
    loop {
        let nodes = expr.nodes().len();
        expr = rewrite(problem, expr, budget, &mut |_, _, _| None);
        if expr.nodes().len() == nodes {
            return expr;
        }
    }
}

/// One pass over `expr` that drops redundant operands on the way down and offers each part to
/// `replace` on the way up. No correctly classified element is lost.
pub(crate) fn rewrite(
    problem: &Problem<'_>,
    expr: Expr<usize>,
    budget: &mut Budget<'_>,
    replace: &mut Replace<'_>,
) -> Expr<usize> {
    let words = problem.family.words();
    if expr.nodes().len().saturating_mul(words) > MAX_WORDS || budget.interrupted().is_some() {
        return expr;
    }
    let mut tree = Tree { problem, nodes: Vec::new(), weights: Vec::new(), rows: Vec::new() };
    let root = tree.add(&expr);
    let correct = bits::zip(&tree.rows[root], problem.positives(), |row, target| !(row ^ target));
    let mut pending = vec![(Step::Enter, root, bits::intersection(&correct, &problem.elements()))];
    // Every step preserves the root's verdicts, so the pass may end anywhere.
    while let Some((step, node, decisive)) = pending.pop() {
        if budget.spend(50 + 2 * words as u64).is_err() {
            break;
        }
        match (step, tree.nodes[node]) {
            (Step::Enter, Node::Binary(connective, left, right)) => {
                if let Some(operand) = tree.sufficient_operand(node, [left, right], &decisive) {
                    tree.overwrite(node, operand);
                    pending.push((Step::Enter, node, decisive));
                } else {
                    let on_left = decided_by_left(connective, &decisive, &tree.rows[right]);
                    pending.extend([(Step::Between, node, decisive), (Step::Enter, left, on_left)]);
                }
            }
            (Step::Between, Node::Binary(connective, left, right)) => {
                let on_right = decided_by_right(connective, &decisive, &tree.rows[left]);
                pending.extend([(Step::Leave, node, decisive), (Step::Enter, right, on_right)]);
            }
            (_, current) => {
                (tree.weights[node], tree.rows[node]) = tree.evaluate(current);
                let positives = bits::intersection(&decisive, &tree.rows[node]);
                let negatives = bits::difference(&decisive, &positives);
                let part = problem.over(positives, negatives).with_allowance(0);
                if let Some(lighter) = replace(&part, tree.weights[node], budget) {
                    let added = tree.add(&lighter);
                    tree.overwrite(node, added);
                }
            }
        }
    }
    let rewritten = Expr::from_linked(&tree.nodes, tree.nodes[root]);
    debug_assert!(bits::is_disjoint(&problem.mistakes(&problem.evaluate(&rewritten)), &correct));
    rewritten
}

/// Where the pass is at a node.
enum Step {
    Enter,
    Between,
    Leave,
}

/// Those of the `decisive` elements on which the left operand decides the result.
fn decided_by_left(connective: Connective, decisive: &[u64], right: &[u64]) -> Vec<u64> {
    bits::zip(decisive, right, |decisive, right| {
        decisive & (connective.apply_to_words(0, right) ^ connective.apply_to_words(!0, right))
    })
}

/// Those of the `decisive` elements on which the right operand decides the result.
fn decided_by_right(connective: Connective, decisive: &[u64], left: &[u64]) -> Vec<u64> {
    bits::zip(decisive, left, |decisive, left| {
        decisive & (connective.apply_to_words(left, 0) ^ connective.apply_to_words(left, !0))
    })
}

/// An expression with the weight and the row of each node.
struct Tree<'a> {
    problem: &'a Problem<'a>,
    nodes: Vec<LinkedNode>,
    weights: Vec<u64>,
    rows: Vec<Vec<u64>>,
}

impl Tree<'_> {
    fn add(&mut self, expr: &Expr<usize>) -> usize {
        expr.fold(|node| {
            let node = match node {
                Node::Constant(value) => Node::Constant(value),
                Node::Item(&set) => Node::Item(set),
                Node::Binary(connective, left, right) => Node::Binary(connective, left, right),
            };
            let (weight, row) = self.evaluate(node);
            self.nodes.push(node);
            self.weights.push(weight);
            self.rows.push(row);
            self.nodes.len() - 1
        })
    }

    fn evaluate(&self, node: LinkedNode) -> (u64, Vec<u64>) {
        let family = self.problem.family;
        match node {
            Node::Constant(value) => (0, self.problem.evaluate(&Expr::constant(value))),
            Node::Item(set) => (family.weight(set).into(), family.row(set).to_vec()),
            Node::Binary(connective, left, right) => (
                1 + self.weights[left] + self.weights[right],
                bits::zip(&self.rows[left], &self.rows[right], |l, r| connective.apply_to_words(l, r)),
            ),
        }
    }

    /// Moves the node `source`, which nothing else refers to, into the place of `node`.
    fn overwrite(&mut self, node: usize, source: usize) {
        self.nodes[node] = self.nodes[source];
        self.weights[node] = self.weights[source];
        self.rows[node] = std::mem::take(&mut self.rows[source]);
    }

    /// The lighter operand that agrees with `node` on all the `decisive` elements.
    fn sufficient_operand(&self, node: usize, operands: [usize; 2], decisive: &[u64]) -> Option<usize> {
        let agrees = |&operand: &usize| {
            let mut words = self.rows[node].iter().zip(&self.rows[operand]).zip(decisive);
            words.all(|((whole, part), decisive)| (whole ^ part) & decisive == 0)
        };
        operands.into_iter().filter(agrees).min_by_key(|&operand| self.weights[operand])
    }
}
