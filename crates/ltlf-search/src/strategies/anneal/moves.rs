//! The moves: batches of replacements for one node, which share a context and are sieved together.

use ltlf_core::Operator;
use ltlf_core::unstable::{Candidate, Step, TableId, TableIds};
use ltlf_enum::unstable::Levels;
use smallvec::SmallVec;

use super::NODE;
use super::tree::{Piece, Tree};
use crate::rng::Rng;

/// The share of batches that add no leaf. They are cheap, and they undo growth.
const REARRANGE_PERCENT: usize = 35;
/// The share that put a part in the node's place. The others graft one on.
const REPLACE_PERCENT: usize = 20;
/// The share with a new unary operator on top. Compound moves cross ridges, and fail more often.
const UNARY_ABOVE_PERCENT: usize = 30;
/// The share of the others with a new binary operator on top.
const BINARY_ABOVE_PERCENT: usize = 5;
/// The share of grafts with a new unary operator over the subformula that they keep.
const UNARY_BELOW_PERCENT: usize = 35;
/// The chance of keeping a subformula one level further down, and so dropping more.
const DESCEND_PERCENT: usize = 65;
/// The chance of a part one node larger.
const GROW_PERCENT: usize = 40;
/// The parts of one size in a batch. More share the cost of the context, at fewer nodes.
const PARTS_PER_REPLACEMENT: usize = 32;
/// The same for grafts, which try each part under every binary operator.
const PARTS_PER_GRAFT: usize = 8;

type Pieces = SmallVec<[Piece; 8]>;

/// One batch of replacements.
pub(super) struct Batch<'a> {
    parts: &'a Levels,
    unary: Vec<Operator>,
    /// Each binary operator with whether the new part is its left operand; once if it commutes.
    slots: Vec<(Operator, bool)>,
    /// The table for a subformula under a new unary operator.
    spare: TableId,

    /// The node that is replaced.
    pub(super) node: usize,
    /// The steps from the root to the node, and then `wrapper`.
    pub(super) context: Vec<Step>,
    pub(super) candidates: Vec<Candidate>,
    /// A new operator above every candidate, whose other operand is a part.
    wrapper: Option<Step>,
    /// The subformulas that candidates may keep.
    kept: SmallVec<[usize; 8]>,
    /// The operator that makes `spare` from the first kept subformula.
    under: Option<Operator>,
    /// The size of the formula less the candidate.
    rest: usize,
    /// The energy that a move may end on.
    threshold: i64,
    /// The size that a move may end on.
    largest: usize,
}

impl<'a> Batch<'a> {
    pub(super) fn new(parts: &'a Levels, tree: &mut Tree) -> Self {
        let sides = parts.operators().of_arity(2).flat_map(|operator| [(operator, true), (operator, false)]);
        Self {
            parts,
            unary: parts.operators().of_arity(1).collect(),
            slots: sides.filter(|&(operator, left)| left || !operator.is_commutative()).collect(),
            spare: tree.allocate(),
            node: 0,
            context: Vec::new(),
            candidates: Vec::new(),
            wrapper: None,
            kept: SmallVec::new(),
            under: None,
            rest: 0,
            threshold: 0,
            largest: 0,
        }
    }

    /// Draws some replacements for `node` that keep the formula within `largest` nodes and,
    /// if they make no error, within the energy `threshold`.
    pub(super) fn draw(
        &mut self,
        tree: &mut Tree,
        rng: &mut Rng,
        node: usize,
        threshold: i64,
        largest: usize,
    ) {
        self.node = node;
        (self.threshold, self.largest) = (threshold, largest.min((threshold / NODE) as usize));
        self.rest = tree.size() - tree.span(self.node).len();
        (self.wrapper, self.under) = (None, None);
        self.candidates.clear();
        self.kept.clear();

        if rng.chance(UNARY_ABOVE_PERCENT) && !self.unary.is_empty() {
            self.wrapper = Some(Step::unary(rng.pick(&self.unary)));
            self.rest += 1;
        } else if rng.chance(BINARY_ABOVE_PERCENT)
            && !self.slots.is_empty()
            && !self.parts.operands(1).is_empty()
        {
            let (operator, part_is_left) = rng.pick(&self.slots);
            let sibling = window(self.parts.operands(1), 1, rng).start();
            self.wrapper = Some(Step { operator, hole_is_left: !part_is_left, sibling });
            self.rest += 2;
        }
        let roll = rng.below(100);
        if roll < REARRANGE_PERCENT {
            self.draw_from_subformulas(tree, rng);
        } else if roll < REARRANGE_PERCENT + REPLACE_PERCENT {
            self.draw_parts(rng);
        } else {
            self.draw_grafts(tree, rng);
        }
        if !self.candidates.is_empty() {
            tree.context(self.node, &mut self.context);
            self.context.extend(self.wrapper);
        }
    }

    /// The nodes that a candidate may have.
    fn room(&self) -> usize {
        self.largest.saturating_sub(self.rest)
    }

    fn budget(&self, size: usize) -> i64 {
        self.threshold - (self.rest + size) as i64 * NODE
    }

    fn push(&mut self, operator: Operator, [left, right]: [TableId; 2], size: usize) {
        if size <= self.room() {
            self.candidates.push(Candidate { operator, left, right, budget: self.budget(size) });
        }
    }

    /// The node itself, or more rarely the further down, a node under it.
    fn descendant(&self, tree: &Tree, rng: &mut Rng) -> usize {
        let mut node = self.node;
        while tree.term[node].arity() > 0 && rng.chance(DESCEND_PERCENT) {
            node = rng.pick(&tree.operands(node));
        }
        node
    }

    /// Moves that add no leaf: drop operators, add a unary one, or change the node's own.
    fn draw_from_subformulas(&mut self, tree: &Tree, rng: &mut Rng) {
        let size = |node| tree.span(node).len();
        let kept = self.descendant(tree, rng);
        self.kept.push(kept);
        let id = tree.id(kept);
        if kept != self.node || self.wrapper.is_some() {
            self.push(Operator::And, [id, id], size(kept));
        }
        for index in 0..self.unary.len() {
            self.push(self.unary[index], [id, id], size(kept) + 1);
        }
        if tree.term[kept].arity() == 2 {
            let operands = tree.operands(kept);
            let [left, right] = operands.map(|operand| tree.id(operand));
            self.kept.extend(operands);
            self.push(Operator::And, [left, left], size(operands[0]));
            self.push(Operator::And, [right, right], size(operands[1]));
            for index in (0..self.slots.len()).filter(|_| left != right) {
                let (operator, in_order) = self.slots[index];
                self.push(operator, if in_order { [left, right] } else { [right, left] }, size(kept));
            }
        }
    }

    /// A size of part up to `room`, the small ones more often.
    fn part_size(&self, room: usize, rng: &mut Rng) -> usize {
        let mut size = 1;
        while size < room.min(self.parts.largest()) && rng.chance(GROW_PERCENT) {
            size += 1;
        }
        size
    }

    /// Moves that put a part in the node's place.
    fn draw_parts(&mut self, rng: &mut Rng) {
        let largest = self.part_size(self.room(), rng);
        for size in largest.saturating_sub(1).max(1)..=largest {
            for id in window(self.parts.level(size), PARTS_PER_REPLACEMENT, rng) {
                self.push(Operator::And, [id, id], size);
            }
        }
    }

    /// Moves that join a part to a subformula by a new binary operator.
    fn draw_grafts(&mut self, tree: &mut Tree, rng: &mut Rng) {
        let kept = self.descendant(tree, rng);
        self.kept.push(kept);
        let (mut id, mut used) = (tree.id(kept), tree.span(kept).len() + 1);
        if rng.chance(UNARY_BELOW_PERCENT) && !self.unary.is_empty() && used + 1 < self.room() {
            let operator = rng.pick(&self.unary);
            tree.compute(operator, [id, id], self.spare);
            (self.under, id, used) = (Some(operator), self.spare, used + 1);
        }
        if used >= self.room() {
            return;
        }
        let size = self.part_size(self.room() - used, rng);
        let parts = window(self.parts.operands(size), PARTS_PER_GRAFT, rng);
        let budget = self.budget(used + size);
        // `id & id` would stand for `id` alone.
        for &(operator, part_is_left) in &self.slots {
            self.candidates.extend(parts.clone().filter(|&part| part != id).map(|part| {
                let [left, right] = if part_is_left { [part, id] } else { [id, part] };
                Candidate { operator, left, right, budget }
            }));
        }
    }

    /// The replacement that `candidate` stands for.
    pub(super) fn pieces(&self, tree: &Tree, candidate: &Candidate) -> Pieces {
        let mut pieces = Pieces::new();
        pieces.extend(self.wrapper.filter(|step| !step.hole_is_left).map(|step| Piece::Part(step.sibling)));
        let arity = if candidate.is_bare() { 1 } else { candidate.operator.arity() };
        for &id in &[candidate.left, candidate.right][..arity] {
            if id == self.spare {
                pieces.push(Piece::Subtree(self.kept[0]));
                pieces.extend(self.under.map(Piece::Operator));
            } else if id.index() < self.parts.len() {
                pieces.push(Piece::Part(id));
            } else {
                pieces.extend(
                    self.kept.iter().find(|&&node| tree.id(node) == id).map(|&node| Piece::Subtree(node)),
                );
            }
        }
        pieces.extend((!candidate.is_bare()).then_some(Piece::Operator(candidate.operator)));
        if let Some(step) = self.wrapper {
            pieces.extend(
                (step.hole_is_left && step.operator.arity() == 2).then_some(Piece::Part(step.sibling)),
            );
            pieces.push(Piece::Operator(step.operator));
        }
        pieces
    }
}

/// Up to `width` consecutive ones of `ids`, each about as likely as another.
fn window(ids: TableIds, width: usize, rng: &mut Rng) -> TableIds {
    ids.chunk(width, rng.below(ids.len().div_ceil(width)))
}
