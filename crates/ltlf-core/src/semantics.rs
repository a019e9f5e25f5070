//! The reference semantics: one `bool` a step, straight from the definitions.
//!
//! It shares no code with the kernels, whose answers it checks.

use crate::formula::renumber;
use crate::term::{self, Symbol, Term};
use crate::trace::bit;
use crate::{Confusion, Formula, Label, Operator, Sample, Trace};

/// Up to this many nodes times steps, operands are evaluated from left to right, which is faster and may keep a
/// value for each.
const MOST_WAITING_VALUES: usize = 1 << 22;

/// A formula names a proposition that the sample does not have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the sample has no proposition {name:?}")]
pub struct UnknownProposition {
    name: String,
}

impl UnknownProposition {
    /// The proposition's name.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Sample {
    pub(crate) fn index_of(&self, name: &str) -> Result<usize, UnknownProposition> {
        self.proposition_index(name).ok_or_else(|| UnknownProposition { name: name.to_owned() })
    }
}

impl Formula {
    /// The formula as a term over the sample's proposition indices.
    pub(crate) fn bind(&self, sample: &Sample) -> Result<Term, UnknownProposition> {
        let indices =
            self.propositions().iter().map(|name| sample.index_of(name)).collect::<Result<Vec<_>, _>>()?;
        Ok(renumber(self.term(), &indices).collect())
    }

    /// Whether the formula holds on each trace of `sample`, by the reference semantics.
    ///
    /// # Errors
    ///
    /// If the formula names a proposition that the sample lacks. To read it as never holding,
    /// call [`Sample::add_proposition`] first.
    pub fn verdicts(&self, sample: &Sample) -> Result<Vec<bool>, UnknownProposition> {
        let term = self.bind(sample)?;
        let mut reference = Reference::new(&term);
        Ok(sample.traces().iter().map(|trace| reference.holds(trace)).collect())
    }

    /// Whether the formula holds on one trace, given as the names that hold at each step. A name
    /// that is not given holds nowhere. There is no verdict on a trace without steps.
    ///
    /// ```
    /// let rule: ltlf_core::Formula = "G(request -> F grant)".parse()?;
    /// assert_eq!(rule.holds_on_steps([vec!["request", "busy"], vec![], vec!["grant"]]), Some(true));
    /// assert_eq!(rule.holds_on_events(["grant", "request"]), Some(false));
    /// # Ok::<(), ltlf_core::ParseError>(())
    /// ```
    pub fn holds_on_steps(
        &self,
        steps: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
    ) -> Option<bool> {
        // The sample's propositions start with the formula's, so the term needs no binding.
        let mut sample = Sample::new(self.propositions()).ok()?;
        sample.push_sets(Label::Unlabelled, steps).ok()?;
        Some(Reference::new(self.term()).holds(&sample.traces()[0]))
    }

    /// As [`Formula::holds_on_steps`], for a trace with one name at each step.
    pub fn holds_on_events(&self, events: impl IntoIterator<Item = impl AsRef<str>>) -> Option<bool> {
        self.holds_on_steps(events.into_iter().map(|event| [event]))
    }

    /// How the formula's verdicts compare with the labels of `sample`.
    ///
    /// # Errors
    ///
    /// As [`Formula::verdicts`].
    pub fn confusion(&self, sample: &Sample) -> Result<Confusion, UnknownProposition> {
        Ok(sample.labels().iter().copied().zip(self.verdicts(sample)?).collect())
    }

    /// The characteristic sequence on the trace at `index`: whether the formula holds from each step.
    ///
    /// # Errors
    ///
    /// As [`Formula::verdicts`].
    ///
    /// # Panics
    ///
    /// If the sample has no such trace.
    pub fn sequence(&self, sample: &Sample, index: usize) -> Result<Vec<bool>, UnknownProposition> {
        let (term, mut stack): (Term, Vec<bool>) = (self.bind(sample)?, Vec::new());
        let starts: Vec<usize> = term::starts(&term);
        push_sequence(
            term::larger_first(&term, &starts, term.len() - 1),
            &sample.traces()[index],
            &mut stack,
        );
        Ok(stack)
    }
}

/// Evaluates one term on many traces.
pub(crate) struct Reference<'a> {
    term: &'a [Symbol],
    starts: Vec<usize>,
    sequences: Vec<bool>,
    todo: Vec<Task>,
}

enum Task {
    /// Find the value of a node at a step.
    Evaluate(usize, usize),
    /// The value in hand is that of the left operand of this node, at this step.
    Resume(usize, usize),
    Negate,
}

impl<'a> Reference<'a> {
    pub(crate) fn new(term: &'a [Symbol]) -> Self {
        Self { term, starts: term::starts(term), sequences: Vec::new(), todo: Vec::new() }
    }

    /// Boolean operators and nexts are followed from the root, at the one step that matters and
    /// with short circuits, so a huge decision tree costs only the path that the trace takes.
    pub(crate) fn holds(&mut self, trace: &Trace) -> bool {
        let mut value = false;
        self.todo.push(Task::Evaluate(self.term.len() - 1, 0));
        while let Some(task) = self.todo.pop() {
            match task {
                Task::Negate => value = !value,
                Task::Evaluate(node, step) => match self.term[node] {
                    Symbol::Proposition(index) => value = trace.holds(step, index as usize),
                    Symbol::Operator(Operator::Not) => {
                        self.todo.extend([Task::Negate, Task::Evaluate(node - 1, step)])
                    }
                    Symbol::Operator(next @ (Operator::StrongNext | Operator::WeakNext)) => {
                        if let Some(next_step) = trace.position(step + 1) {
                            self.todo.push(Task::Evaluate(node - 1, next_step));
                        } else {
                            value = next == Operator::WeakNext;
                        }
                    }
                    Symbol::Operator(operator) if operator.arity() == 2 && !operator.is_temporal() => {
                        let (left, _) = term::operands(&self.starts, node);
                        self.todo.extend([Task::Resume(node, step), Task::Evaluate(left, step)]);
                    }
                    Symbol::Operator(_) => {
                        self.sequences.clear();
                        let part: &[Symbol] = &self.term[self.starts[node]..=node];
                        if part.len().saturating_mul(trace.len()) <= MOST_WAITING_VALUES {
                            push_sequence(
                                part.iter().map(|&symbol| (symbol, false)),
                                trace,
                                &mut self.sequences,
                            );
                        } else {
                            let order = term::larger_first(self.term, &self.starts, node);
                            push_sequence(order, trace, &mut self.sequences);
                        }
                        value = self.sequences[step];
                    }
                },
                Task::Resume(node, step) => {
                    let Symbol::Operator(operator) = self.term[node] else {
                        unreachable!("only operators resume")
                    };
                    let right = Task::Evaluate(node - 1, step);
                    match [false, true].map(|b| operator.at_step(value, b, false)) {
                        [false, true] => self.todo.push(right),
                        [true, false] => self.todo.extend([Task::Negate, right]),
                        [settled, _] => value = settled,
                    }
                }
            }
        }
        value
    }
}

impl Operator {
    /// A binary operator's value at a step, from its operands' there and its own at the next step.
    #[inline]
    fn at_step(self, a: bool, b: bool, later: bool) -> bool {
        match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Implies => !a | b,
            Self::Iff => a == b,
            Self::Xor => a != b,
            Self::Until | Self::WeakUntil => b | (a & later),
            Self::Release | Self::StrongRelease => b & (a | later),
            _ => unreachable!("{self} is not binary"),
        }
    }
}

/// Appends a term's value at each step of `trace` to `stack`. The term is as [`term::larger_first`] gives it.
fn push_sequence(term: impl Iterator<Item = (Symbol, bool)>, trace: &Trace, stack: &mut Vec<bool>) {
    let len = trace.len();
    for (symbol, is_swapped) in term {
        let operator = match symbol {
            Symbol::Operator(operator) => operator,
            Symbol::Proposition(index) => {
                match trace.column(index as usize) {
                    Some(column) => stack.extend((0..len).map(|step| bit(column, step))),
                    None => stack.resize(stack.len() + len, false),
                }
                continue;
            }
        };
        let start = stack.len() - operator.arity() * len;
        let operands = &mut stack[start..];
        match operator {
            Operator::True | Operator::False => stack.resize(start + len, operator == Operator::True),
            Operator::Not => operands.iter_mut().for_each(|a| *a = !*a),
            Operator::StrongNext | Operator::WeakNext => {
                let after_last =
                    trace.loop_start().map_or(operator == Operator::WeakNext, |start| operands[start]);
                operands.copy_within(1.., 0);
                operands[len - 1] = after_last;
            }
            Operator::Eventually | Operator::Always => {
                // The last step that has the deciding value settles every step up to it.
                let deciding = operator == Operator::Eventually;
                let last = operands.iter().rposition(|&a| a == deciding);
                // Within a loop, it comes again after every step.
                let recurs = last.is_some_and(|last| trace.loop_start().is_some_and(|start| start <= last));
                operands[..if recurs { len } else { last.unwrap_or(0) }].fill(deciding);
            }
            _ => {
                let (left, right) = operands.split_at_mut(len);
                if is_swapped {
                    left.swap_with_slice(right);
                }
                let mut later = matches!(operator, Operator::Release | Operator::WeakUntil);
                // Whatever settles the value at the start of a loop does so within one round of it.
                for step in (trace.loop_start().unwrap_or(len)..len).rev() {
                    later = operator.at_step(left[step], right[step], later);
                }
                for (a, &b) in left.iter_mut().zip(&*right).rev() {
                    later = operator.at_step(*a, b, later);
                    *a = later;
                }
                stack.truncate(start + len);
            }
        }
    }
}
