//! The operators run backwards: given demands on `a op _` and the values of `a`, the demands on the hole.
//!
//! A *unit* demands a value at one step. A trace's *clause* demands a value at one of several steps, as
//! `F _` does of its operand. Only `xor`, `&`, the strong next and until have rules; the other operators
//! are those with negations around them.
//!
//! The sibling may be unknown, so it is given as the steps where it *must* hold and those where it *may*.
//! Demands are necessary, not sufficient: a trace keeps only one clause, and whatever reaches past its
//! first 64 steps, or past the end of a lasso's first loop, is left out.

use super::characteristic_sequence::{Lanes, eventually, strong_next, until};
use super::vector::{Simd, Vector};
use crate::Operator;

/// An operator with one operand open, as a rule and the negations around it.
#[derive(Clone, Copy)]
pub(super) struct Inverse {
    pub(super) rule: Rule,
    pub(super) negates_result: bool,
    pub(super) negates_sibling: bool,
    pub(super) negates_hole: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Rule {
    And,
    Xor,
    Next,
    /// `sibling U _`, or `sibling W _` unless it is strong.
    UntilRight {
        strong: bool,
    },
    /// `_ U sibling`, or `_ W sibling`.
    UntilLeft {
        strong: bool,
    },
}

impl Inverse {
    /// A unary operator is given the sibling `true`.
    pub(super) fn of(operator: Operator, hole_is_left: bool) -> Self {
        let until =
            |strong| if hole_is_left { Rule::UntilLeft { strong } } else { Rule::UntilRight { strong } };
        let (rule, negates_result, negates_sibling, negates_hole) = match operator {
            Operator::True | Operator::False => unreachable!("a constant has no operand"),
            Operator::Not | Operator::Xor => (Rule::Xor, false, false, false),
            Operator::Iff => (Rule::Xor, true, false, false),
            Operator::And => (Rule::And, false, false, false),
            Operator::Or => (Rule::And, true, true, true),
            Operator::Implies => (Rule::And, true, hole_is_left, !hole_is_left),
            Operator::StrongNext => (Rule::Next, false, false, false),
            Operator::WeakNext => (Rule::Next, true, false, true),
            Operator::Eventually => (Rule::UntilRight { strong: true }, false, false, false),
            Operator::Always => (Rule::UntilRight { strong: true }, true, false, true),
            Operator::Until => (until(true), false, false, false),
            Operator::WeakUntil => (until(false), false, false, false),
            Operator::Release => (until(true), true, true, true),
            Operator::StrongRelease => (until(false), true, true, true),
        };
        Self { rule, negates_result, negates_sibling, negates_hole }
    }
}

/// The steps at which a formula is to fail, and those at which it is to hold.
#[derive(Clone, Copy)]
pub(super) struct Literals<S: Simd> {
    pub(super) fail: Vector<S>,
    pub(super) hold: Vector<S>,
}

/// The demands on one block.
#[derive(Clone, Copy)]
pub(super) struct Demands<S: Simd> {
    /// All of these must be met.
    pub(super) units: Literals<S>,
    /// One of these must be met in each trace whose first step is in `active`.
    pub(super) clauses: Literals<S>,
    pub(super) active: Vector<S>,
    /// Demands that no operand can meet.
    pub(super) unmet: Vector<S>,
}

/// What the rules need to know of one block.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<S: Simd> {
    pub(super) lanes: Lanes<S>,
    /// The steps with none after them.
    pub(super) last: Vector<S>,
    /// The steps whose next one is not the bit below.
    pub(super) edge: Vector<S>,
    pub(super) must: Vector<S>,
    pub(super) may: Vector<S>,
}

impl<S: Simd> Lanes<S> {
    /// The first steps of the traces that have one of `steps`, among other steps.
    #[inline(always)]
    pub(super) fn any(self, steps: Vector<S>) -> Vector<S> {
        eventually(self, steps, steps, self.simd.splat(0))
    }

    /// The last of `steps` in each trace.
    #[inline(always)]
    fn last_of(self, steps: Vector<S>) -> Vector<S> {
        steps & !strong_next(self, self.any(steps), steps, self.simd.splat(0))
    }

    /// The steps from which `through` leads to `to`.
    #[inline(always)]
    fn leading(self, through: Vector<S>, to: Vector<S>) -> Vector<S> {
        until(self, through, to, self.simd.splat(0))
    }

    /// The steps reached from `from` by moving on from every step that is `open`. Carries run the
    /// other way, so this doubles its stride instead.
    #[inline(always)]
    fn reach(self, mut from: Vector<S>, open: Vector<S>) -> Vector<S> {
        let mut open: Vector<S> = open & self.has_next;
        for stride in [1, 2, 4, 8, 16, 32] {
            from = from | (from & open) >> stride;
            open = open & open << stride;
        }
        from
    }
}

impl<S: Simd> Demands<S> {
    /// The demands on the hole under `rule`.
    #[inline(always)]
    pub(super) fn through(self, rule: Rule, around: Surroundings<S>) -> Self {
        let (lanes, zero) = (around.lanes, around.lanes.simd.splat(0));
        let ends = |strong: bool| if strong { [around.last, zero] } else { [zero, around.last] };
        let Self { units, clauses, active, unmet } = match rule {
            Rule::And => self.under_and(around),
            Rule::Xor => self.under_xor(around),
            Rule::Next => self.under_next(around),
            Rule::UntilRight { strong } => self.right_of_until(around, ends(strong)),
            Rule::UntilLeft { strong } => self.left_of_until(around, ends(strong)),
        };
        let clauses = Literals { fail: clauses.fail & !units.hold, hold: clauses.hold & !units.fail };
        let emptied = active & !lanes.any(clauses.fail | clauses.hold);
        Self { units, clauses, active, unmet: unmet | emptied | (units.fail & units.hold) }
    }

    /// The traces whose clause still says something, if the literals `free` may be met whatever the hole does.
    #[inline(always)]
    fn still_active(self, lanes: Lanes<S>, free: Literals<S>) -> Vector<S> {
        let Self { units, clauses, .. } = self;
        let met = (clauses.fail & (free.fail | units.fail)) | (clauses.hold & (free.hold | units.hold));
        self.active & !lanes.any(met)
    }

    /// As [`Demands::still_active`], and gives each trace that is left with no clause the last of `spare` as one.
    #[inline(always)]
    fn renewed(self, lanes: Lanes<S>, free: Literals<S>, spare: Literals<S>) -> (Literals<S>, Vector<S>) {
        let active = self.still_active(lanes, free);
        let kept = lanes.reach(active, lanes.valid);
        let chosen = lanes.last_of((spare.fail & !free.fail) | (spare.hold & !free.hold)) & !kept;
        let clauses = Literals {
            fail: (self.clauses.fail & kept) | (spare.fail & chosen),
            hold: (self.clauses.hold & kept) | (spare.hold & chosen),
        };
        (clauses, active | (lanes.any(chosen) & lanes.firsts()))
    }

    /// Where the sibling fails, so does the conjunction, whatever the hole does.
    #[inline(always)]
    fn under_and(self, Surroundings { lanes, must, may, .. }: Surroundings<S>) -> Self {
        let Self { units, clauses, .. } = self;
        Self {
            units: Literals { fail: units.fail & must, hold: units.hold },
            clauses: Literals { fail: clauses.fail, hold: clauses.hold & may },
            active: self.still_active(lanes, Literals { fail: !must, hold: lanes.simd.splat(0) }),
            unmet: units.hold & !may,
        }
    }

    /// The hole is the result, or its negation, as the sibling says.
    #[inline(always)]
    fn under_xor(self, Surroundings { lanes, must, may, .. }: Surroundings<S>) -> Self {
        let flipped = |Literals { fail, hold }: Literals<S>| Literals {
            fail: (fail & !may) | (hold & must),
            hold: (hold & !may) | (fail & must),
        };
        Self {
            units: flipped(self.units),
            clauses: flipped(self.clauses),
            active: self.still_active(lanes, Literals { fail: must ^ may, hold: must ^ may }),
            unmet: lanes.simd.splat(0),
        }
    }

    /// Each demand moves one step on, which is one bit down. At the last step the strong next fails.
    #[inline(always)]
    fn under_next(self, Surroundings { lanes, last, edge, .. }: Surroundings<S>) -> Self {
        let moved = |Literals { fail, hold }: Literals<S>| Literals {
            fail: (fail & lanes.has_next) >> 1,
            hold: (hold & lanes.has_next) >> 1,
        };
        Self {
            units: moved(self.units),
            clauses: moved(self.clauses),
            active: self.still_active(lanes, Literals { fail: last | edge, hold: edge }),
            unmet: self.units.hold & last,
        }
    }

    /// `a U _` fails only if the hole does for as long as `a` holds, and one step more. It holds only if the
    /// hole does at one of those steps.
    #[inline(always)]
    fn right_of_until(mut self, around: Surroundings<S>, [strong_last, weak_last]: [Vector<S>; 2]) -> Self {
        let (Surroundings { lanes, edge, must, may, .. }, zero) = (around, around.lanes.simd.splat(0));
        // A clause to fail within one run of `a` has a consequence whichever step meets it.
        let latest = lanes.last_of(self.clauses.fail);
        let stray = self.clauses.hold | (self.clauses.fail & !lanes.leading(must, latest));
        let certain = latest & lanes.reach(self.active & !lanes.any(stray), lanes.valid);
        let fail = lanes.reach(self.units.fail | certain, must);
        self.units.fail = fail;

        let passed_on = self.units.hold & may & !strong_last;
        let free = Literals { fail: zero, hold: lanes.leading(may, may & (edge | weak_last)) };
        let (clauses, active) = self.renewed(lanes, free, Literals { fail: zero, hold: passed_on });
        Self {
            units: Literals { fail, hold: self.units.hold ^ passed_on },
            clauses: Literals { fail: clauses.fail, hold: lanes.reach(clauses.hold, may) },
            active,
            unmet: fail & must & weak_last,
        }
    }

    /// `_ U b` holds only if the hole does at every step before the next `b`, which must come. If it does
    /// come, the until fails only if the hole does at one of those steps.
    #[inline(always)]
    fn left_of_until(self, around: Surroundings<S>, [strong_last, weak_last]: [Vector<S>; 2]) -> Self {
        let (Surroundings { lanes, edge, must, may, .. }, Self { units, .. }) = (around, self);
        let (waiting, unsure) = (may ^ lanes.valid, must ^ lanes.valid);
        let hold = lanes.reach(units.hold, waiting) & waiting;
        // Where the until is sure to hold one step later, only the hole can make it fail now.
        let settled_next = ((must + must) & lanes.has_next) | weak_last;
        let free = Literals { fail: lanes.leading(unsure, unsure & (edge | strong_last)), hold: may };
        let spare = Literals { fail: units.fail & !settled_next, hold: lanes.simd.splat(0) };
        let (clauses, active) = self.renewed(lanes, free, spare);
        Self {
            units: Literals { fail: units.fail & settled_next, hold },
            clauses: Literals {
                fail: lanes.reach(clauses.fail, unsure) & unsure,
                hold: clauses.hold & !lanes.leading(waiting, waiting & strong_last),
            },
            active,
            unmet: (units.fail & must) | (hold & strong_last),
        }
    }
}
