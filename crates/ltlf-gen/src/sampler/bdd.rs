//! Reduced ordered binary decision diagrams in one shared table, under a budget.
//!
//! The sampler needs little of a BDD package, but it needs equal functions to have equal ids, no
//! recursion however many variables there are, and any operation to stop at a limit.

use fxhash::FxHashMap;

/// A Boolean function. Two ids are equal exactly when the functions are.
pub(super) type Bdd = u32;

pub(super) const FALSE: Bdd = 0;
pub(super) const TRUE: Bdd = 1;

/// The level of the two constants, below every variable.
pub(super) const CONSTANT_LEVEL: u32 = u32::MAX;

/// Operations allowed for each node allowed. More admits formulas that compute much and keep
/// little; fewer refuses hopeless ones sooner.
const WORK_PER_NODE: u64 = 16;

/// Cache slots to start with: small enough to cost nothing on the tiny formulas of most tasks.
const FIRST_CACHE_SLOTS: usize = 1 << 10;

/// The node or work budget ran out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exhausted;

/// A test of the variable at `level`. Lower levels are nearer the root.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Test {
    pub(super) level: u32,
    pub(super) low: Bdd,
    pub(super) high: Bdd,
}

enum Step {
    Split([Bdd; 3]),
    /// The two halves of this call are on top of the result stack.
    Join([Bdd; 3], u32),
}

pub(super) struct Diagrams {
    tests: Vec<Test>,
    ids: FxHashMap<Test, Bdd>,
    /// Recent calls of `ite` with their results. A new call overwrites its slot.
    cache: Vec<([Bdd; 3], Bdd)>,
    steps: Vec<Step>,
    results: Vec<Bdd>,
    max_nodes: usize,
    work_left: u64,
}

impl Diagrams {
    pub(super) fn new(max_nodes: usize) -> Self {
        // Ids and levels must both stay clear of the top of `u32`.
        let max_nodes = max_nodes.min(i32::MAX as usize);
        Self {
            tests: [FALSE, TRUE].map(|id| Test { level: CONSTANT_LEVEL, low: id, high: id }).to_vec(),
            ids: FxHashMap::default(),
            cache: vec![Default::default(); FIRST_CACHE_SLOTS],
            steps: Vec::new(),
            results: Vec::new(),
            max_nodes,
            work_left: max_nodes as u64 * WORK_PER_NODE,
        }
    }

    pub(super) fn nodes(&self) -> usize {
        self.tests.len()
    }

    pub(super) fn test(&self, function: Bdd) -> Test {
        self.tests[function as usize]
    }

    pub(super) fn variable(&mut self, level: u32) -> Result<Bdd, Exhausted> {
        self.intern(Test { level, low: FALSE, high: TRUE })
    }

    pub(super) fn not(&mut self, a: Bdd) -> Result<Bdd, Exhausted> {
        self.ite(a, FALSE, TRUE)
    }

    pub(super) fn and(&mut self, a: Bdd, b: Bdd) -> Result<Bdd, Exhausted> {
        self.ite(a, b, FALSE)
    }

    pub(super) fn or(&mut self, a: Bdd, b: Bdd) -> Result<Bdd, Exhausted> {
        self.ite(a, TRUE, b)
    }

    /// If `condition` then `then`, else `otherwise`.
    pub(super) fn ite(&mut self, condition: Bdd, then: Bdd, otherwise: Bdd) -> Result<Bdd, Exhausted> {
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

    fn known(&self, call: [Bdd; 3]) -> Option<Bdd> {
        match call {
            [TRUE, result, _] | [FALSE, _, result] | [result, TRUE, FALSE] => Some(result),
            [_, then, otherwise] if then == otherwise => Some(then),
            _ => Some(self.cache[self.slot(call)]).filter(|entry| entry.0 == call).map(|entry| entry.1),
        }
    }

    fn split(&mut self, call: [Bdd; 3]) -> Result<(), Exhausted> {
        self.work_left = self.work_left.checked_sub(1).ok_or(Exhausted)?;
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

    fn intern(&mut self, test: Test) -> Result<Bdd, Exhausted> {
        if test.low == test.high {
            return Ok(test.low);
        }
        if let Some(&id) = self.ids.get(&test) {
            return Ok(id);
        }
        if self.tests.len() >= self.max_nodes {
            return Err(Exhausted);
        }
        if self.tests.len() > self.cache.len() {
            // An entry's slot either stays or moves up by the old length, so both copies serve.
            self.cache.extend_from_within(..);
        }
        let id = self.tests.len() as Bdd;
        self.tests.push(test);
        self.ids.insert(test, id);
        Ok(id)
    }
}
