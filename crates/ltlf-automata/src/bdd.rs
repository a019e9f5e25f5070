//! Reduced ordered binary decision diagrams in one shared table, under a budget.
//!
//! The translation needs little of a BDD package, but it needs equal functions to have equal ids, no
//! recursion however many variables there are, and any operation to stop at a limit.

use std::collections::hash_map::{Entry, VacantEntry};

use fxhash::{FxHashMap, FxHashSet};

use crate::Undecided;
use crate::budget::Budget;

/// A Boolean function. Two ids are equal exactly when the functions are.
pub type Bdd = u32;

/// The function that never holds.
pub const FALSE: Bdd = 0;
/// The function that always holds.
pub const TRUE: Bdd = 1;

/// The level of the two constants, below every variable.
pub(crate) const CONSTANT_LEVEL: u32 = u32::MAX;

/// Cache slots to start with: small enough to cost nothing on the tiny formulas of most tasks.
const FIRST_CACHE_SLOTS: usize = 1 << 10;

/// A test of the variable at `level`. Lower levels are nearer the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test<T = Bdd> {
    /// The variable.
    pub level: u32,
    /// What follows if it is false.
    pub low: T,
    /// What follows if it is true.
    pub high: T,
}

impl<T: Copy> Test<(T, T)> {
    /// The earlier test of two diagrams, each given with its own first test.
    #[inline]
    pub(crate) fn of_both((a, first): (T, Test<T>), (b, second): (T, Test<T>)) -> Self {
        let level: u32 = first.level.min(second.level);
        let (a_low, a_high): (T, T) = if first.level == level { (first.low, first.high) } else { (a, a) };
        let (b_low, b_high): (T, T) = if second.level == level { (second.low, second.high) } else { (b, b) };
        Self { level, low: (a_low, b_low), high: (a_high, b_high) }
    }
}

#[derive(Debug)]
enum Step {
    Split([Bdd; 3]),
    /// The two halves of this call are on top of the result stack.
    Join([Bdd; 3], u32),
}

/// The table of all functions made so far.
#[derive(Debug)]
pub struct Diagrams<'a> {
    tests: Vec<Test>,
    ids: FxHashMap<Test, Bdd>,
    /// Recent calls of `ite` with their results. A new call overwrites its slot.
    cache: Vec<([Bdd; 3], Bdd)>,
    steps: Vec<Step>,
    results: Vec<Bdd>,
    budget: &'a Budget,
}

impl<'a> Diagrams<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self {
            tests: [FALSE, TRUE].map(|id| Test { level: CONSTANT_LEVEL, low: id, high: id }).to_vec(),
            ids: FxHashMap::default(),
            cache: vec![Default::default(); FIRST_CACHE_SLOTS],
            steps: Vec::new(),
            results: Vec::new(),
            budget,
        }
    }

    /// The number of nodes in the table.
    pub fn nodes(&self) -> usize {
        self.tests.len()
    }

    /// The first test of `function`. That of a constant lies below every variable.
    #[inline]
    pub fn test(&self, function: Bdd) -> Test {
        self.tests[function as usize]
    }

    pub(crate) fn variable(&mut self, level: u32) -> Result<Bdd, Undecided> {
        self.intern(Test { level, low: FALSE, high: TRUE })
    }

    pub(crate) fn not(&mut self, a: Bdd) -> Result<Bdd, Undecided> {
        self.ite(a, FALSE, TRUE)
    }

    pub(crate) fn and(&mut self, a: Bdd, b: Bdd) -> Result<Bdd, Undecided> {
        self.ite(a, b, FALSE)
    }

    pub(crate) fn or(&mut self, a: Bdd, b: Bdd) -> Result<Bdd, Undecided> {
        self.ite(a, TRUE, b)
    }

    /// If `condition` then `then`, else `otherwise`.
    pub(crate) fn ite(&mut self, condition: Bdd, then: Bdd, otherwise: Bdd) -> Result<Bdd, Undecided> {
        self.steps.clear();
        self.results.clear();
        self.steps.push(Step::Split([condition, then, otherwise]));
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Split(call) => match self.known(call) {
                    Some(result) => self.results.push(result),
                    None => self.split(call)?,
                },
                Step::Join(call, level) => {
                    let halves = self.results.len() - 2;
                    let (low, high) = (self.results[halves], self.results[halves + 1]);
                    let result = self.intern(Test { level, low, high })?;
                    self.results.truncate(halves);
                    self.results.push(result);
                    let slot = self.slot(call);
                    self.cache[slot] = (call, result);
                }
            }
        }
        Ok(self.results[0])
    }

    /// Whether `b` holds wherever `a` does. It makes no node, and stops at the first exception.
    pub(crate) fn implies(&self, a: Bdd, b: Bdd) -> Result<bool, Undecided> {
        let mut seen: FxHashSet<(Bdd, Bdd)> = FxHashSet::default();
        let mut pending: Vec<(Bdd, Bdd)> = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            self.budget.spend(1)?;
            if a == b || a == FALSE || b == TRUE {
                continue;
            }
            if a == TRUE || b == FALSE {
                return Ok(false);
            }
            if seen.insert((a, b)) {
                self.budget.fit(self.nodes() + seen.len())?;
                let halves: Test<(Bdd, Bdd)> = self.halves(a, b);
                pending.extend([halves.high, halves.low]);
            }
        }
        Ok(true)
    }

    /// Splits two functions on the first variable that either tests.
    #[inline]
    pub(crate) fn halves(&self, a: Bdd, b: Bdd) -> Test<(Bdd, Bdd)> {
        Test::of_both((a, self.test(a)), (b, self.test(b)))
    }

    fn known(&self, call: [Bdd; 3]) -> Option<Bdd> {
        match call {
            [TRUE, result, _] | [FALSE, _, result] | [result, TRUE, FALSE] => Some(result),
            [_, then, otherwise] if then == otherwise => Some(then),
            _ => Some(self.cache[self.slot(call)]).filter(|entry| entry.0 == call).map(|entry| entry.1),
        }
    }

    fn split(&mut self, call: [Bdd; 3]) -> Result<(), Undecided> {
        self.budget.spend(1)?;
        let tests = call.map(|function| self.test(function));
        let level = tests[0].level.min(tests[1].level).min(tests[2].level);
        let half = |branch: fn(Test) -> Bdd| {
            Step::Split([0, 1, 2].map(|i| if tests[i].level == level { branch(tests[i]) } else { call[i] }))
        };
        self.steps.extend([Step::Join(call, level), half(|test| test.high), half(|test| test.low)]);
        Ok(())
    }

    /// The hash is spelled out because cache misses count as work, and whether a formula is within
    /// the budget must not depend on the platform.
    fn slot(&self, call: [Bdd; 3]) -> usize {
        let mix =
            |hash: u64, id: Bdd| (hash.rotate_left(21) ^ u64::from(id)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (call.into_iter().fold(0, mix) >> 32) as usize & (self.cache.len() - 1)
    }

    fn intern(&mut self, test: Test) -> Result<Bdd, Undecided> {
        if test.low == test.high {
            return Ok(test.low);
        }
        let vacancy: VacantEntry<Test, Bdd> = match self.ids.entry(test) {
            Entry::Occupied(known) => return Ok(*known.get()),
            Entry::Vacant(vacancy) => vacancy,
        };
        self.budget.fit(self.tests.len() + 1)?;
        if self.tests.len() > self.cache.len() {
            // An entry's slot either stays or moves up by the old length, so both copies serve.
            self.cache.extend_from_within(..);
        }
        let id = self.tests.len() as Bdd;
        self.tests.push(test);
        vacancy.insert(id);
        Ok(id)
    }
}
