//! Nestings of operators that algebra makes needless.

use ltlf_core::Operator;
use ltlf_core::unstable::Step;

use crate::vfb::Levels;

/// Whether `outer(inner(a))` can be written no larger with the operators of `levels`, in a form that is searched.
/// The rules shrink a formula or move `!` or a next inwards, so applying them ends.
pub(crate) fn is_redundant(outer: Operator, inner: Operator, levels: &Levels) -> bool {
    use Operator::{
        Always, And, Eventually, Iff, Implies, Not, Or, Release, StrongNext, Until, WeakNext, Xor,
    };
    let (operators, is_infinite) = (levels.operators(), levels.layout().is_infinite());
    match (outer, inner) {
        (Not, Not) | (Eventually, Eventually) | (Always, Always) => true,
        (Not, StrongNext) if is_infinite => true,
        (Not, Eventually | Always | StrongNext | WeakNext) => {
            inner.dual().is_some_and(|dual| operators.contains(dual))
        }
        (Not, Iff | Xor) | (StrongNext, Eventually) | (WeakNext, Always) => true,
        // Both speak of the last step, where there is one.
        (Always, Eventually) => !is_infinite,
        // `F(a U b)` is `F b`, and `G(a R b)` is `G b`.
        (Eventually, Until) | (Always, Release) => true,
        // `!(a & b)` is `a -> !b`, and `!(a -> b)` is `a & !b`.
        (Not, And) => operators.contains(Implies),
        (Not, Implies) => operators.contains(And),
        // `!a | b` is `a -> b`.
        (Or, Not) => operators.contains(Implies),
        _ => false,
    }
}

/// As [`is_redundant`], for `inner` at the top of `size` nodes in the hole of `context`, on the examples of
/// `levels`. Unless `is_whole`, the context lies within another.
pub(crate) fn is_redundant_in(
    (context, is_whole): (&[Step], bool),
    inner: Operator,
    size: usize,
    levels: &Levels,
) -> bool {
    use Operator::{Always, Eventually, Iff, Implies, Not, Or, Release, StrongNext, Until, WeakNext, Xor};
    // Under nexts and Boolean operators alone, one step is read. The nexts agree there if it is no last one.
    if inner == WeakNext && is_whole && levels.operators().contains(StrongNext) {
        let temporal = || context.iter().map(|step| step.operator).filter(|operator| operator.is_temporal());
        if temporal().all(Operator::is_next) && temporal().count() + 1 < levels.layout().shortest() {
            return true;
        }
    }
    let Some(outer) = context.last() else { return false };
    match (outer.operator, outer.hole_is_left, inner) {
        // `a U F b` is `F b`, and `a R G b` is `G b`.
        (Until, false, Eventually) | (Release, false, Always) => true,
        // `!a -> b` is `a | b`.
        (Implies, true, Not) => levels.operators().contains(Or),
        // The negation can go to the other operand, which is smaller.
        (Iff | Xor | Implies, false, Not) => levels.size(outer.sibling) < size - 1,
        _ => is_redundant(outer.operator, inner, levels),
    }
}
