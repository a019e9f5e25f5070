//! Learns a formula of modal logic that tells the good states of a graph from the bad ones: first by enumeration
//! alone, and then by covering with the small formulas of that enumeration.

use std::collections::HashSet;
use std::fmt;
use std::rc::Rc;
use std::time::Instant;

use boolset::{Connective, Cover, Instance, Node};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const STATES: usize = 1024;
const LABELS: [char; 5] = ['p', 'q', 'r', 's', 't'];

/// A set of states, as `boolset` takes it.
type Row = [u64; STATES / 64];

/// The formulas of one size, each with the states at which it holds.
type Level = Vec<(Rc<Formula>, Row)>;

/// `<>f` holds at a state if `f` does at some successor, and `[]f` if it does at all of them.
enum Formula {
    Label(usize),
    Not(Rc<Formula>),
    Diamond(Rc<Formula>),
    Box(Rc<Formula>),
    Binary(Connective, Rc<Formula>, Rc<Formula>),
}
use Formula::{Binary, Box, Diamond, Label, Not};

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label(label) => write!(f, "{}", LABELS[*label]),
            Not(a) => write!(f, "!{a}"),
            Diamond(a) => write!(f, "<>{a}"),
            Box(a) => write!(f, "[]{a}"),
            Binary(connective, a, b) => write!(f, "({a} {connective} {b})"),
        }
    }
}

struct Graph {
    successors: Vec<[usize; 2]>,
    labels: [Row; LABELS.len()],
}

fn has(row: &Row, state: usize) -> bool {
    row[state / 64] >> (state % 64) & 1 == 1
}

impl Graph {
    fn random(seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let successors = (0..STATES).map(|_| [(); 2].map(|()| rng.random_range(0..STATES as u32) as usize));
        Self { successors: successors.collect(), labels: rng.random() }
    }

    /// The states at which `formula` holds, given those of its operands.
    fn step(&self, formula: &Formula, a: &Row, b: &Row) -> Row {
        let before = |needed: usize, word: usize| {
            let holds =
                |state: usize| self.successors[state].iter().filter(|&&next| has(a, next)).count() >= needed;
            (0..64).fold(0, |all, bit| all | u64::from(holds(64 * word + bit)) << bit)
        };
        std::array::from_fn(|word| match formula {
            Label(label) => self.labels[*label][word],
            Not(_) => !a[word],
            Diamond(_) => before(1, word),
            Box(_) => before(2, word),
            Binary(Connective::Union, ..) => a[word] | b[word],
            Binary(..) => a[word] & b[word],
        })
    }

    fn states(&self, formula: &Formula) -> Row {
        let [a, b]: [Row; 2] = match formula {
            Label(_) => Default::default(),
            Not(a) | Diamond(a) | Box(a) => [self.states(a); 2],
            Binary(_, a, b) => [self.states(a), self.states(b)],
        };
        self.step(formula, &a, &b)
    }

    /// For each size from 1 to `largest`, a formula for each set of states that no smaller formula describes.
    fn enumerate(&self, largest: usize) -> Vec<Level> {
        let (mut sizes, mut seen): (Vec<Level>, HashSet<Row>) = Default::default();
        for size in 1..=largest {
            let mut new: Level = Vec::new();
            let mut offer = |formula: Formula, a: &Row, b: &Row| {
                let row: Row = self.step(&formula, a, b);
                new.extend(seen.insert(row).then(|| (formula.into(), row)));
            };
            if size == 1 {
                (0..LABELS.len()).for_each(|label| offer(Label(label), &Row::default(), &Row::default()));
            }
            for (a, row) in sizes.last().into_iter().flatten() {
                [Not, Diamond, Box].into_iter().for_each(|unary| offer(unary(a.clone()), row, row));
            }
            for left in 1..size.div_ceil(2) {
                for (a, first) in &sizes[left - 1] {
                    for (b, second) in &sizes[size - left - 2] {
                        offer(Binary(Connective::Union, a.clone(), b.clone()), first, second);
                        offer(Binary(Connective::Intersection, a.clone(), b.clone()), first, second);
                    }
                }
            }
            sizes.push(new);
        }
        sizes
    }
}

/// `(<>(p & <>q) & []r) | (s & []<>!p) | (<><>(q & t) & ![]s & t)`, of size 27.
fn hidden() -> Rc<Formula> {
    let [p, q, r, s, t] = [0, 1, 2, 3, 4].map(|label| move || Rc::new(Label(label)));
    let [not, some, all] = [Not, Diamond, Box].map(|unary| move |a| Rc::new(unary(a)));
    let [and, or] =
        [Connective::Intersection, Connective::Union].map(|c| move |a, b| Rc::new(Binary(c, a, b)));
    let first: Rc<Formula> = and(some(and(p(), some(q()))), all(r()));
    let third: Rc<Formula> = and(and(some(some(and(q(), t()))), not(all(s()))), t());
    or(or(first, and(s(), all(some(not(p()))))), third)
}

fn main() -> Result<(), std::boxed::Box<dyn std::error::Error>> {
    let (graph, unseen): (Graph, Graph) = (Graph::random(1), Graph::random(2));
    let good: Row = graph.states(&hidden());
    let errors = |a: &Row, b: &Row| a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones()).sum::<u32>();
    let report = |method: &str, formula: &Formula, size: u64, start: Instant| {
        let [seen, new] =
            [&graph, &unseen].map(|graph| errors(&graph.states(formula), &graph.states(&hidden())));
        let seconds: f64 = start.elapsed().as_secs_f64();
        println!("{method}: size {size}, {seen} errors, {new} on another graph, {seconds:.2} s\n  {formula}");
    };

    // Each size has about five times as many formulas as the last, so enumeration soon fills the memory.
    let start: Instant = Instant::now();
    let sizes = graph.enumerate(9).into_iter().zip(1..);
    let formulas = sizes.flat_map(|(formulas, size)| formulas.into_iter().map(move |own| (own, size)));
    let ((closest, _), size) = formulas.min_by_key(|((_, row), _)| errors(row, &good)).ok_or("no formula")?;
    report("enumeration to size 9", &closest, size, start);

    // The states are the elements. Each small formula is a set, and weighs its size.
    let start: Instant = Instant::now();
    let mut instance: Instance<Rc<Formula>> = Instance::new((0..STATES).map(|state| has(&good, state)));
    for (formulas, size) in graph.enumerate(6).into_iter().zip(1..) {
        for (formula, row) in formulas {
            instance.push_row(formula, size, &row)?;
        }
    }
    let outcome = Cover::new().solve(&instance);
    let solution = outcome.solution().ok_or_else(|| outcome.stop_reason().to_string())?;
    let formula: Option<Rc<Formula>> = solution.fold(|node: Node<_, Option<Rc<Formula>>>| match node {
        Node::Constant(_) => None,
        Node::Item(&small) => Some(Rc::clone(small)),
        Node::Binary(connective, a, b) => Some(Binary(connective, a?, b?).into()),
    });
    let method: String = format!("cover of {} formulas to size 6", instance.set_count());
    report(&method, formula.as_deref().ok_or("all states are alike")?, outcome.weight(), start);
    Ok(())
}
