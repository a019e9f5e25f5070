//! The working form of an automaton: one decision diagram for each state, all in one vector.
//!
//! A diagram tests the bits of a step. Its leaf gives the next state, and whether the trace is accepted if
//! it ends with that step. With acceptance on the steps, no machine accepts the empty trace, so the
//! complement is a flip of each leaf.

use fxhash::FxHashMap;

use crate::bdd::{CONSTANT_LEVEL, Test};
use crate::budget::{BYTES_PER_NODE, Budget};
use crate::encoding::Code;
use crate::{Undecided, Verdict};

/// A node of the diagrams, or a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Link(u32);

impl Link {
    const LEAF: u32 = 1 << 31;
    /// A leaf that no machine has.
    pub(crate) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn node(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub(crate) fn leaf(state: usize, accepts: bool) -> Self {
        Self(Self::LEAF | (state as u32) << 1 | u32::from(accepts))
    }

    #[inline]
    pub(crate) fn is_leaf(self) -> bool {
        self.0 >= Self::LEAF
    }

    /// A node's place among the nodes, or a leaf's among the [`Machine::leaves`].
    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 & !Self::LEAF) as usize
    }

    #[inline]
    pub(crate) fn state(self) -> usize {
        self.index() >> 1
    }

    #[inline]
    pub(crate) fn accepts(self) -> bool {
        self.0 & 1 == 1
    }
}

/// What a [`Source`] has at one point of a diagram.
pub(crate) enum Point<K> {
    Test(Test<K>),
    /// The next state, and whether the step is accepted.
    Leaf(K, bool),
}

/// A test that is being copied: its key, itself, and the copy of its low half once there is one.
type Copying<K> = (K, Test<K>, Option<Link>);

/// A machine that is worked out as it is explored. A key names a state, or a point of a diagram.
pub(crate) trait Source {
    type Key: Copy + Eq + std::hash::Hash;

    fn root(&mut self, state: Self::Key) -> Result<Self::Key, Undecided>;
    fn point(&self, key: Self::Key) -> Point<Self::Key>;
    /// The nodes that the source itself takes.
    fn room(&self) -> usize;
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    /// A node comes after those that it links to.
    pub(crate) nodes: Vec<Test<Link>>,
    /// The diagram of each state.
    pub(crate) roots: Vec<Link>,
    /// A leaf that does not accept.
    pub(crate) initial: Link,
}

impl Machine {
    /// The machine of all traces, or of none.
    pub(crate) fn constant(value: bool) -> Self {
        Self { nodes: Vec::new(), roots: vec![Link::leaf(0, value)], initial: Link::leaf(0, false) }
    }

    /// The machine of all traces of just `length` steps.
    pub(crate) fn of_length(length: usize) -> Self {
        let roots = (1..=length + 1).map(|steps| Link::leaf(steps.min(length), steps == length));
        Self { roots: roots.collect(), ..Self::constant(false) }
    }

    /// The least machine for what `source` reaches from `initial`.
    pub(crate) fn explore<S: Source>(
        mut source: S,
        initial: S::Key,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let mut machine: Self = Self { roots: Vec::new(), ..Self::constant(false) };
        let mut states: Vec<S::Key> = vec![initial];
        let mut numbers: FxHashMap<S::Key, u32> = [(initial, 0)].into_iter().collect();
        let mut copies: FxHashMap<S::Key, Link> = FxHashMap::default();
        let mut path: Vec<Copying<S::Key>> = Vec::new();
        while let Some(&state) = states.get(machine.roots.len()) {
            let mut key: S::Key = source.root(state)?;
            let root: Link = 'descend: loop {
                budget.spend(1)?;
                budget.fit(source.room() + copies.len() + 2 * states.len())?;
                let mut link: Link = match source.point(key) {
                    Point::Leaf(next, accepts) => {
                        let number: u32 = *numbers.entry(next).or_insert_with(|| {
                            states.push(next);
                            states.len() as u32 - 1
                        });
                        Link::leaf(number as usize, accepts)
                    }
                    Point::Test(test) => {
                        let Some(&copy) = copies.get(&key) else {
                            path.push((key, test, None));
                            key = test.low;
                            continue;
                        };
                        copy
                    }
                };
                while let Some((parent, test, low)) = path.last_mut() {
                    let Some(low) = *low else {
                        (*low, key) = (Some(link), test.high);
                        continue 'descend;
                    };
                    if low != link {
                        machine.nodes.push(Test { level: test.level, low, high: link });
                        link = Link::node(machine.nodes.len() - 1);
                    }
                    copies.insert(*parent, link);
                    path.pop();
                }
                break link;
            };
            machine.roots.push(root);
        }
        drop((source, states, numbers, copies));
        machine.minimised(budget)
    }

    pub(crate) fn states(&self) -> usize {
        self.roots.len()
    }

    /// Every leaf that there could be, in the order of [`Link::index`].
    pub(crate) fn leaves(&self) -> impl Iterator<Item = Link> + use<> {
        (0..2 * self.states()).map(|index| Link::leaf(index / 2, index % 2 == 1))
    }

    pub(crate) fn size(&self) -> usize {
        self.nodes.len() + self.states()
    }

    /// The memory that it takes, in nodes under construction.
    pub(crate) fn room(&self) -> usize {
        (self.size() * size_of::<Test<Link>>()).div_ceil(BYTES_PER_NODE)
    }

    pub(crate) fn complement(mut self) -> Self {
        let links = self.nodes.iter_mut().flat_map(|test| [&mut test.low, &mut test.high]);
        links.chain(&mut self.roots).filter(|link| link.is_leaf()).for_each(|leaf| leaf.0 ^= 1);
        self
    }

    /// The leaf after which every trace is accepted, or none is. A least machine has at most one of each.
    pub(crate) fn sink(&self, accepts: bool) -> Link {
        let mut roots = self.roots.iter().enumerate();
        roots.find(|&(state, &root)| root == Link::leaf(state, accepts)).map_or(Link::NONE, |(_, &root)| root)
    }

    /// What is known of a trace that has led a least machine to `leaf`.
    pub(crate) fn verdict(&self, leaf: Link) -> Verdict {
        match (leaf.accepts(), self.roots[leaf.state()] == leaf) {
            (true, true) => Verdict::Satisfied,
            (true, false) => Verdict::Holds,
            (false, false) => Verdict::Pending,
            (false, true) => Verdict::Violated,
        }
    }

    /// The first test of `link`. That of a leaf lies below every level.
    #[inline]
    pub(crate) fn test(&self, link: Link) -> Test<Link> {
        if link.is_leaf() {
            Test { level: CONSTANT_LEVEL, low: link, high: link }
        } else {
            self.nodes[link.index()]
        }
    }

    /// The leaf that `step` leads to after `leaf`.
    #[inline]
    pub(crate) fn next(&self, leaf: Link, step: &Code) -> Link {
        let mut link: Link = self.roots[leaf.state()];
        while !link.is_leaf() {
            let test: Test<Link> = self.nodes[link.index()];
            link = if step.bit(test.level) { test.high } else { test.low };
        }
        link
    }

    pub(crate) fn accepts(&self, word: &[Code]) -> bool {
        word.iter().fold(self.initial, |leaf, step| self.next(leaf, step)).accepts()
    }

    /// A shortest accepted trace, whose steps are made from `blank`. It leaves bits unset where it can.
    pub(crate) fn shortest_word(&self, blank: &Code) -> Option<Vec<Code>> {
        // The nodes and then the states, each with the one before it on a shortest way there.
        let place = |link: Link| if link.is_leaf() { self.nodes.len() + link.state() } else { link.index() };
        let mut before: Vec<Option<Link>> = vec![None; self.size()];
        before[place(self.initial)] = Some(self.initial);
        let mut queue: Vec<Link> = vec![self.initial];
        let mut pending: Vec<(Link, Link)> = Vec::new();
        let mut visited: usize = 0;
        let (mut from, mut to): (Link, Link) = loop {
            let Some((from, to)) = pending.pop() else {
                let leaf: Link = *queue.get(visited)?;
                visited += 1;
                pending.push((leaf, self.roots[leaf.state()]));
                continue;
            };
            if to.is_leaf() && to.accepts() {
                break (from, to);
            }
            if before[place(to)].is_none() {
                before[place(to)] = Some(from);
                if to.is_leaf() {
                    queue.push(to);
                } else {
                    pending.extend([(to, self.test(to).high), (to, self.test(to).low)]);
                }
            }
        };
        let mut word: Vec<Code> = Vec::new();
        let mut step: Code = blank.clone();
        loop {
            if from.is_leaf() {
                word.push(std::mem::replace(&mut step, blank.clone()));
            } else if self.test(from).high == to {
                step.set(self.test(from).level);
            }
            if from == self.initial {
                word.reverse();
                return Some(word);
            }
            (from, to) = (before[place(from)]?, from);
        }
    }
}
