//! Choosing the value of each hole on each suffix, so that the sketch gets every example right.
//!
//! Any completion makes such a choice, so if there is none, no completion exists. It is a satisfiability
//! problem, solved here by evaluating the sketch in three-valued logic while values are missing.

use ltlf_core::unstable::{Examples, Sketch, Symbol, term};
use ltlf_core::{Operator, Trace};

use super::suffixes::Suffixes;

/// Truth values, in the order that makes `&` the least of two and `|` the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    False,
    Unknown,
    True,
}

impl From<bool> for Truth {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::Unknown { self } else { Self::from(self == Self::False) }
    }
}

/// The work ran out, or the search was stopped.
pub(super) struct GaveUp;

/// A hole on a suffix, as its place among the values.
type Variable = usize;

pub(super) struct Valuation<'a> {
    pub(super) sketch: &'a Sketch,
    pub(super) operators: &'a [Operator],
    pub(super) examples: &'a Examples<'a>,
    pub(super) suffixes: &'a Suffixes,
    /// The value of each hole on each suffix, hole by hole.
    pub(super) values: Vec<Truth>,
    /// The value to try first for each.
    pub(super) hints: &'a [bool],
    /// The value of each node at each step of the example that was evaluated last.
    pub(super) nodes: Vec<Truth>,
    /// Counts work, and says whether to give up.
    pub(super) spend: &'a mut dyn FnMut(u64) -> bool,
}

impl Valuation<'_> {
    fn variable(&self, hole: usize, example: usize, step: usize) -> Variable {
        hole * self.suffixes.origins.len() + self.suffixes.numbers[example][step]
    }

    /// Whether the sketch gets `example` right.
    pub(super) fn is_right(&mut self, example: usize) -> Result<Truth, GaveUp> {
        let (trace, parts) = (self.examples.items[example].trace, self.sketch.parts.len());
        let (len, mut nodes) = (trace.len(), std::mem::take(&mut self.nodes));
        nodes.resize(parts * len, Truth::Unknown);
        for node in 0..parts {
            let (below, values) = nodes[..(node + 1) * len].split_at_mut(node * len);
            let of = |operand: usize| &below[operand * len..][..len];
            match self.sketch.symbol(node, self.operators) {
                Err(hole) => {
                    (0..len).for_each(|step| values[step] = self.values[self.variable(hole, example, step)])
                }
                Ok(Symbol::Proposition(index)) => {
                    (0..len).for_each(|step| values[step] = trace.holds(step, index as usize).into())
                }
                Ok(Symbol::Operator(operator)) => match operator.arity() {
                    0 => values.fill((operator == Operator::True).into()),
                    1 => apply(operator, trace, [of(node - 1); 2], values),
                    _ => apply(
                        operator,
                        trace,
                        <[usize; 2]>::from(term::operands(&self.sketch.starts, node)).map(of),
                        values,
                    ),
                },
            }
        }
        let verdict = nodes[(parts - 1) * len];
        self.nodes = nodes;
        if (self.spend)(30 + 4 * (parts * len) as u64) {
            return Err(GaveUp);
        }
        Ok(if self.examples.items[example].positive { verdict } else { !verdict })
    }

    /// A missing value that the verdict on `example`, just found to be unknown, hangs on.
    fn open_variable(&self, example: usize) -> Option<Variable> {
        let trace = self.examples.items[example].trace;
        let is_unknown =
            |&(node, step): &(usize, usize)| self.nodes[node * trace.len() + step] == Truth::Unknown;
        let (mut node, mut step) = (self.sketch.parts.len() - 1, 0);
        loop {
            let operator = match self.sketch.symbol(node, self.operators) {
                Err(hole) => return Some(self.variable(hole, example, step)),
                Ok(Symbol::Operator(operator)) => operator,
                Ok(Symbol::Proposition(_)) => return None,
            };
            let left =
                if operator.arity() == 2 { term::operands(&self.sketch.starts, node).0 } else { node - 1 };
            let steps = (step + usize::from(operator.is_next())..=step + trace.len())
                .map_while(|step| trace.position(step));
            (node, step) = steps.flat_map(|step| [(node - 1, step), (left, step)]).find(is_unknown)?;
        }
    }

    /// Sets the values that single examples leave no choice about. Says whether all may still be right.
    fn propagate(&mut self) -> Result<bool, GaveUp> {
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for example in 0..self.examples.items.len() {
                let steps = 0..self.examples.items[example].trace.len();
                let mut verdict = self.is_right(example)?;
                for (hole, step) in (0..self.sketch.occurrences.len())
                    .flat_map(|hole| steps.clone().map(move |step| (hole, step)))
                {
                    let variable = self.variable(hole, example, step);
                    for value in [Truth::False, Truth::True] {
                        if verdict == Truth::Unknown && self.values[variable] == Truth::Unknown {
                            self.values[variable] = value;
                            let is_forced = self.is_right(example)? == Truth::False;
                            self.values[variable] = if is_forced { !value } else { Truth::Unknown };
                            if is_forced {
                                (verdict, is_changed) = (self.is_right(example)?, true);
                            }
                        }
                    }
                }
                if verdict == Truth::False {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Sets more values, so that all of `examples` are right, if that can be done. Depth first.
    fn satisfy(&mut self, examples: &[usize]) -> Result<bool, GaveUp> {
        // Each decision with whether it is the second try, and the number of examples right before it.
        let (mut decisions, mut right): (Vec<(Variable, bool, usize)>, usize) = (Vec::new(), 0);
        while let Some(&example) = examples.get(right) {
            match self.is_right(example)? {
                Truth::True => right += 1,
                Truth::Unknown => {
                    let variable = self.open_variable(example).ok_or(GaveUp)?;
                    self.values[variable] = self.hints[variable].into();
                    decisions.push((variable, false, right));
                }
                Truth::False => loop {
                    let Some((variable, is_second, before)) = decisions.pop() else { return Ok(false) };
                    self.values[variable] = if is_second { Truth::Unknown } else { !self.values[variable] };
                    if !is_second {
                        decisions.push((variable, true, before));
                        right = before;
                        break;
                    }
                },
            }
        }
        Ok(true)
    }

    /// Sets values so that every example is right, or says that there are none.
    ///
    /// Examples are satisfied one after another, with no going back. One that this leaves wrong joins
    /// a few that are satisfied first, and together.
    pub(super) fn solve(&mut self) -> Result<bool, GaveUp> {
        if !self.propagate()? {
            return Ok(false);
        }
        let (forced, mut hardest): (Vec<Truth>, Vec<usize>) = (self.values.clone(), Vec::new());
        'restart: while self.satisfy(&hardest)? {
            for example in 0..self.examples.items.len() {
                if !self.satisfy(&[example])? {
                    hardest.insert(0, example);
                    self.values.clone_from(&forced);
                    continue 'restart;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}

/// Writes the values of `operator`, given those of its operands.
fn apply(operator: Operator, trace: &Trace, [a, b]: [&[Truth]; 2], values: &mut [Truth]) {
    use Operator::{
        Always, And, Eventually, Iff, Implies, Not, Or, Release, StrongNext, Until, WeakNext, WeakUntil, Xor,
    };
    let mut later = Truth::from(matches!(operator, Always | Release | WeakUntil | WeakNext));
    // A loop is gone round twice, the first time to learn the value after its last step.
    for step in (0..trace.len()).chain(trace.loop_start().unwrap_or(trace.len())..trace.len()).rev() {
        let (now, other) = (a[step], b[step]);
        values[step] = match operator {
            Not => !now,
            And => now.min(other),
            Or => now.max(other),
            Implies => (!now).max(other),
            Iff => now.min(other).max(!now.max(other)),
            Xor => now.max(other).min(!now.min(other)),
            StrongNext | WeakNext => {
                trace.position(step + 1).map_or((operator == WeakNext).into(), |next| a[next])
            }
            Eventually => now.max(later),
            Always => now.min(later),
            Until | WeakUntil => other.max(now.min(later)),
            _ => other.min(now.max(later)),
        };
        later = values[step];
    }
}
