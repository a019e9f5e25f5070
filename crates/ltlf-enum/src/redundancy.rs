//! Nestings of operators that algebra makes needless.

use ltlf_core::Operator;

use crate::vfb::Levels;

/// Whether `outer(inner(a))` can be written no larger with the operators of `levels`, in a form that is searched.
/// The rules shrink a formula or move `!` or a next inwards, so applying them ends.
pub(crate) fn is_redundant(outer: Operator, inner: Operator, levels: &Levels) -> bool {
    use Operator::{Always, Eventually, Iff, Implies, Not, Or, Release, StrongNext, Until, WeakNext, Xor};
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
        // `!a | b` is `a -> b`.
        (Or, Not) => operators.contains(Implies),
        _ => false,
    }
}
