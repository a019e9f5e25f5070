//! The constructive separator, which makes the learner complete.
//!
//! Two different traces differ in a proposition at some step, or in length. A greedy cover picks
//! such tests until every positive trace differs from every negative one in some test. The formula
//! is a decision tree that asks them in order of their step, so that they share their nexts.

use std::sync::atomic::{AtomicBool, Ordering};

use ltlf_core::unstable::{Example, Examples, Symbol, Term, term};
use ltlf_core::{Operator, OperatorSet, Sample, Trace};

use crate::problem::Findings;
use crate::{Job, Round, Stage, Strategy};

/// The most tests weighed against each other for one pick.
const MOST_RIVALS: usize = 32;
/// About how many answers to tests one pick may cost. Large samples get fewer rivals.
const ANSWERS_PER_PICK: usize = 400_000;
/// What a test on one trace costs, in block operations.
const WORK_PER_ANSWER: u64 = 10;
/// Work done before the first poll, so that a small sample has its answer whatever the clock says.
const WORK_BEFORE_POLLING: u64 = 15_000_000;
/// About the work of a tree, for each example.
const WORK_PER_EXAMPLE: u64 = 2000;

/// One tree for the whole sample, while there is no answer.
#[derive(Debug, Default)]
pub(super) struct DecisionTree {
    is_tried: AtomicBool,
}

impl Strategy for DecisionTree {
    fn stage(&self) -> Stage {
        Stage::Separator
    }

    fn applies(&self, round: &Round<'_>) -> bool {
        round.best.is_none() && !self.is_tried.load(Ordering::Relaxed)
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        vec![WORK_PER_EXAMPLE * round.examples.items.len() as u64]
    }

    fn run(&self, job: &mut Job<'_>) {
        self.is_tried.store(true, Ordering::Relaxed);
        let tree = separator(job.round.examples, job.round.operators(), job.limits.stop);
        job.spend(tree.work);
        job.judged = tree.front;
    }

    fn finish(&self, job: &mut Job<'_>) {
        // A tree that an interruption cut short left no answer, and would be cut short again.
        if self.applies(&job.round) {
            self.run(job);
        }
    }
}

/// A question about one step: whether a proposition holds there or, without one, whether it exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Test {
    step: usize,
    proposition: Option<usize>,
}

impl Test {
    fn on(self, trace: &Trace) -> bool {
        self.proposition
            .map_or(trace.position(self.step).is_some(), |proposition| trace.holds(self.step, proposition))
    }
}

/// Whether `operators` can spell every decision tree.
pub(super) fn always_answers(operators: OperatorSet) -> bool {
    use Operator::{And, Implies, Not, Or, StrongNext, WeakNext};
    let needs: [&[Operator]; 3] = [&[Not], &[And, Or, Implies], &[StrongNext, WeakNext]];
    needs.iter().all(|any| any.iter().any(|&operator| operators.contains(operator)))
}

/// A formula over `operators` with no error on `examples`, unless the operators cannot spell it or
/// `stop` says to give up.
pub(crate) fn separator(examples: &Examples, operators: OperatorSet, stop: &dyn Fn() -> bool) -> Findings {
    let mut findings = Findings::default();
    let mut spend = |answers: usize| {
        findings.work += answers as u64 * WORK_PER_ANSWER;
        (findings.work < WORK_BEFORE_POLLING || !stop()).then_some(())
    };
    let term = pick_tests(&examples.items, &mut spend)
        .and_then(|tests| decision_tree(&examples.items, &tests, &mut spend));
    if let Some(term) = term.and_then(|term| respell(&term, operators, examples.propositions > 0)) {
        findings.front.offer(&term, 0);
    }
    findings
}

type Group<'a> = Vec<&'a Example<'a>>;

/// The class of all the examples in `group`, if they have but one.
fn class(group: &Group) -> Option<bool> {
    let positive = group.first().is_some_and(|example| example.positive);
    group.iter().all(|example| example.positive == positive).then_some(positive)
}

/// The earliest `count` tests on which two traces differ.
fn differences(one: &Trace, other: &Trace, count: usize) -> Vec<Test> {
    if let (Some(one_start), Some(other_start)) = (one.loop_start(), other.loop_start()) {
        // Once both are in their loops, agreeing for as long as the two loops together is agreeing for ever.
        let steps = 0..one_start.max(other_start) + (one.len() - one_start) + (other.len() - other_start);
        let tests = steps.flat_map(|step| {
            one.step(step).chain(other.step(step)).map(move |index| Test { step, proposition: Some(index) })
        });
        return tests.filter(|test| test.on(one) != test.on(other)).take(count).collect();
    }
    let shared = one.len().min(other.len());
    let mut tests =
        Vec::from_iter((one.len() != other.len()).then_some(Test { step: shared, proposition: None }));
    for (proposition, _) in one.columns().chain(other.columns()) {
        let columns = [one, other].map(|trace| trace.column(proposition));
        let differing = (0..shared.div_ceil(64)).flat_map(|word| {
            let [a, b] = columns.map(|column| column.map_or(0, |column| column[word]));
            (0..64)
                .take(if a == b { 0 } else { 64 })
                .filter(move |bit| (a ^ b) >> (63 - bit) & 1 == 1)
                .map(move |bit| word * 64 + bit)
        });
        tests.extend(
            differing
                .take_while(|&step| step < shared)
                .take(count)
                .map(|step| Test { step, proposition: Some(proposition) }),
        );
    }
    tests.sort_unstable();
    tests.dedup();
    tests.truncate(count);
    tests
}

/// Tests that together tell each positive example from each negative one, in order of their step.
fn pick_tests(examples: &[Example], spend: &mut impl FnMut(usize) -> Option<()>) -> Option<Vec<Test>> {
    let mut mixed: Vec<Group> = vec![examples.iter().collect()];
    mixed.retain(|group| class(group).is_none());
    let (mut tests, mut depth) = (Vec::new(), 0);
    while let Some(largest) = mixed.iter().max_by_key(|group| group.len()) {
        let open: usize = mixed.iter().map(Vec::len).sum();
        let opposite = largest.iter().find(|example| example.positive != largest[0].positive)?;
        let rivals =
            differences(largest[0].trace, opposite.trace, (ANSWERS_PER_PICK / open).clamp(1, MOST_RIVALS));
        spend(open * (rivals.len() + 1))?;
        let merit = |test: Test| {
            let pairs_split = |group: &Group| {
                let mut counts = [[0.0; 2]; 2];
                group.iter().for_each(|example| {
                    counts[usize::from(test.on(example.trace))][usize::from(example.positive)] += 1.0
                });
                counts[0][0] * counts[1][1] + counts[0][1] * counts[1][0]
            };
            // A test takes about three nodes, and one more for each new next.
            mixed.iter().map(pairs_split).sum::<f64>() / (3 + test.step.saturating_sub(depth)) as f64
        };
        let (_, test) =
            rivals.into_iter().map(|test| (merit(test), test)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let halves = mixed.into_iter().flat_map(|group| {
            <[Group; 2]>::from(group.into_iter().partition(|example| test.on(example.trace)))
        });
        mixed = halves.filter(|group| class(group).is_none()).collect();
        depth = depth.max(test.step);
        tests.push(test);
    }
    tests.sort_unstable();
    Some(tests)
}

fn decision_tree(
    examples: &[Example],
    tests: &[Test],
    spend: &mut impl FnMut(usize) -> Option<()>,
) -> Option<Term> {
    enum Task<'a> {
        /// Separate examples that all have this step, by the tests from this index on.
        Separate(Group<'a>, usize, usize),
        Write(Symbol, usize),
    }
    let write = |operator: Operator| Task::Write(operator.into(), 1);
    let mut term = Term::new();
    let mut todo = vec![Task::Separate(examples.iter().collect(), 0, 0)];
    while let Some(task) = todo.pop() {
        let (group, step, first) = match task {
            Task::Write(symbol, count) => {
                term.extend(std::iter::repeat_n(symbol, count));
                continue;
            }
            Task::Separate(group, step, first) => (group, step, first),
        };
        if let Some(positive) = class(&group) {
            term.push(if positive { Operator::True } else { Operator::False }.into());
            continue;
        }
        let splits =
            |test: &Test| group.iter().any(|example| test.on(example.trace) != test.on(group[0].trace));
        let index = first + tests[first..].iter().position(splits)?;
        spend(group.len() * (index - first + 2))?;
        let test = tests[index];
        if test.step > step {
            // The traces that end before the test answer all the tests alike, so they have one class.
            let (going_on, ended): (Group, Group) =
                group.into_iter().partition(|example| example.trace.position(test.step).is_some());
            let next = if class(&ended) == Some(true) { Operator::WeakNext } else { Operator::StrongNext };
            todo.extend([
                Task::Write(next.into(), test.step - step),
                Task::Separate(going_on, test.step, index),
            ]);
            continue;
        }
        let (yes, no): (Group, Group) = group.into_iter().partition(|example| test.on(example.trace));
        let classes = (class(&yes), class(&no));
        let [yes, no] = [yes, no].map(|half| Task::Separate(half, step, index + 1));
        let ask = || Task::Write(Symbol::Proposition(test.proposition.unwrap_or_default() as u32), 1);
        let (and, or, not) = (|| write(Operator::And), || write(Operator::Or), || write(Operator::Not));
        let tasks = match classes {
            (Some(true), Some(_)) => vec![ask()],
            (Some(false), Some(_)) => vec![ask(), not()],
            (Some(true), None) => vec![ask(), no, or()],
            (Some(false), None) => vec![ask(), not(), no, and()],
            (None, Some(true)) => vec![ask(), yes, write(Operator::Implies)],
            (None, Some(false)) => vec![ask(), yes, and()],
            (None, None) => vec![ask(), yes, and(), ask(), not(), no, and(), or()],
        };
        todo.extend(tasks.into_iter().rev());
    }
    Some(term)
}

/// `true` or `false`, written with `operators` and the propositions of `sample`.
pub(crate) fn spell_constant(constant: Operator, operators: OperatorSet, sample: &Sample) -> Option<Term> {
    respell(&[constant.into()], operators, !sample.propositions().is_empty())
}

/// `term` with each operator that is not among `operators` written by those that are.
fn respell(term: &[Symbol], operators: OperatorSet, has_proposition: bool) -> Option<Term> {
    use Operator::{And, False, Implies, Not, Or, StrongNext, True, WeakNext};
    // Each connective is `a | b` with some of the left operand, right operand and result negated.
    const AS_DISJUNCTION: [(Operator, [bool; 3]); 3] =
        [(Or, [false; 3]), (Implies, [true, false, false]), (And, [true; 3])];
    let negations = |operator| AS_DISJUNCTION.iter().find(|form| form.0 == operator).map(|form| form.1);
    let connective = AS_DISJUNCTION.into_iter().find(|form| operators.contains(form.0));

    let starts = term::starts(term);
    let mut symbols: Vec<Term> = term.iter().map(|&symbol| vec![symbol]).collect();
    let mut negated = vec![false; term.len()];
    for (node, &symbol) in term.iter().enumerate() {
        let Symbol::Operator(operator) = symbol else { continue };
        if operators.contains(operator) {
            continue;
        } else if !operators.contains(Not) {
            return None;
        }
        let dual = operator.dual().filter(|&dual| operators.contains(dual));
        match (operator, dual) {
            (True | False, Some(dual)) => (symbols[node], negated[node]) = (vec![dual.into()], true),
            (True | False, None) => {
                // `p | !p`, with the one connective there is.
                let (connective, [left, right, result]) = connective.filter(|_| has_proposition)?;
                let literal = |negated: bool| {
                    [Symbol::Proposition(0), Not.into()].into_iter().take(1 + usize::from(negated))
                };
                symbols[node] = literal(left).chain(literal(!right)).chain([connective.into()]).collect();
                negated[node] = result == (operator == True);
            }
            (StrongNext | WeakNext, _) => {
                (symbols[node], negated[node]) = (vec![dual?.into()], true);
                negated[node - 1] ^= true;
            }
            _ => {
                let ((connective, has), wants) = (connective?, negations(operator)?);
                let (left, right) = term::operands(&starts, node);
                symbols[node] = vec![connective.into()];
                for (place, target) in [left, right, node].into_iter().enumerate() {
                    negated[target] ^= has[place] != wants[place];
                }
            }
        }
    }
    let spelled = symbols
        .into_iter()
        .zip(negated)
        .flat_map(|(symbols, negated)| symbols.into_iter().chain(negated.then_some(Not.into())));
    Some(spelled.collect())
}
