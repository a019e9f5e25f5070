//! Minimisation, by splitting classes of states until none can be split.
//!
//! The *signature* of a diagram is the diagram with each next state replaced by its class. States stay in
//! one class while their signatures are equal. As in Hopcroft's algorithm, the largest part of a split class
//! keeps its number, and only the signatures above states that changed class are worked out again. So a
//! chain of many thousands of states takes as many rounds, but each of them is short.

use std::ops::Range;

use fxhash::FxHashMap;

use crate::Undecided;
use crate::bdd::Test;
use crate::budget::Budget;
use crate::machine::{Link, Machine};

impl Machine {
    /// The least machine for the same traces. Every state must be reachable.
    pub(crate) fn minimised(self, budget: &Budget) -> Result<Self, Undecided> {
        let users: Users = Users::of(&self);
        let mut signing: Signing = Signing {
            partition: Partition::new(self.states()),
            signatures: vec![Link::NONE; self.nodes.len()],
            table: FxHashMap::default(),
            earlier: 0,
        };
        // A bit for each node, and then for each state's root.
        let mut stale: Vec<u64> = vec![0; self.size().div_ceil(64)];
        let mark = |stale: &mut [u64], user: usize| stale[user / 64] |= 1 << (user % 64);
        (0..self.size()).for_each(|user| mark(&mut stale, user));
        let mut touched: Vec<(u32, Link, u32)> = Vec::new();
        loop {
            budget.spend(stale.len() / 64)?;
            for word in 0..stale.len() {
                while stale[word] != 0 {
                    budget.spend(1)?;
                    let user: usize = 64 * word + stale[word].trailing_zeros() as usize;
                    stale[word] &= stale[word] - 1;
                    if let Some(state) = user.checked_sub(self.nodes.len()) {
                        touched.push((
                            signing.partition.classes[state],
                            signing.of(self.roots[state]),
                            state as u32,
                        ));
                    } else {
                        signing.sign(user, self.nodes[user]);
                        users.get(user).for_each(|user| mark(&mut stale, user));
                    }
                }
            }
            let moved: Vec<u32> = signing.partition.split(&mut touched);
            if moved.is_empty() {
                break;
            }
            for state in moved {
                users.get(self.nodes.len() + state as usize).for_each(|user| mark(&mut stale, user));
            }
            signing.next_round(self.nodes.len())?;
        }
        drop(users);
        Ok(signing.quotient(&self))
    }
}

struct Signing {
    partition: Partition,
    signatures: Vec<Link>,
    /// The signatures of this round. Each leads to a class that is new, so none can equal an earlier one.
    table: FxHashMap<Test<Link>, Link>,
    /// How many signatures the earlier rounds made.
    earlier: usize,
}

impl Signing {
    #[inline]
    fn of(&self, link: Link) -> Link {
        if link.is_leaf() {
            Link::leaf(self.partition.classes[link.state()] as usize, link.accepts())
        } else {
            self.signatures[link.index()]
        }
    }

    /// Gives `node` its signature, and returns the test of one that is new.
    #[inline]
    fn sign(&mut self, node: usize, test: Test<Link>) -> Option<Test<Link>> {
        let test: Test<Link> = Test { level: test.level, low: self.of(test.low), high: self.of(test.high) };
        let fresh: Link = Link::node(self.earlier + self.table.len());
        self.signatures[node] =
            if test.low == test.high { test.low } else { *self.table.entry(test).or_insert(fresh) };
        (self.signatures[node] == fresh).then_some(test)
    }

    fn next_round(&mut self, nodes: usize) -> Result<(), Undecided> {
        let made: usize = self.table.len();
        self.earlier += made;
        self.table.clear();
        // Clearing takes as long as the table is large.
        self.table.shrink_to(2 * made);
        if self.earlier + nodes > i32::MAX as usize { Err(Undecided::MemoryLimit) } else { Ok(()) }
    }

    /// The machine whose states are the classes, and whose nodes are the signatures.
    fn quotient(mut self, machine: &Machine) -> Machine {
        self.table.clear();
        self.earlier = 0;
        let nodes: Vec<Test<Link>> =
            machine.nodes.iter().enumerate().filter_map(|(node, &test)| self.sign(node, test)).collect();
        let root =
            |span: &Range<u32>| self.of(machine.roots[self.partition.order[span.start as usize] as usize]);
        Machine {
            nodes,
            roots: self.partition.spans.iter().map(root).collect(),
            initial: self.of(machine.initial),
        }
    }
}

/// For each node and then each state, the nodes and then the roots that link to it.
struct Users {
    starts: Vec<u32>,
    users: Vec<u32>,
}

impl Users {
    fn of(machine: &Machine) -> Self {
        let nodes: usize = machine.nodes.len();
        let uses = || {
            let by_nodes =
                machine.nodes.iter().zip(0..).flat_map(|(test, user)| [(test.low, user), (test.high, user)]);
            (by_nodes.chain(machine.roots.iter().copied().zip(nodes as u32..)))
                .map(|(link, user)| (if link.is_leaf() { nodes + link.state() } else { link.index() }, user))
        };
        let mut starts: Vec<u32> = vec![0; machine.size() + 1];
        uses().for_each(|(used, _)| starts[used] += 1);
        (1..starts.len()).for_each(|used| starts[used] += starts[used - 1]);
        let mut users: Vec<u32> = vec![0; 2 * nodes + machine.states()];
        uses().for_each(|(used, user)| {
            starts[used] -= 1;
            users[starts[used] as usize] = user;
        });
        Self { starts, users }
    }

    #[inline]
    fn get(&self, used: usize) -> impl Iterator<Item = usize> {
        self.users[self.starts[used] as usize..self.starts[used + 1] as usize]
            .iter()
            .map(|&user| user as usize)
    }
}

struct Partition {
    /// The class of each state.
    classes: Vec<u32>,
    /// The states, with those of each class together.
    order: Vec<u32>,
    /// The place of each state in `order`.
    places: Vec<u32>,
    /// The places of each class.
    spans: Vec<Range<u32>>,
}

impl Partition {
    fn new(states: usize) -> Self {
        let all: Range<u32> = 0..states as u32;
        Self {
            classes: vec![0; states],
            order: all.clone().collect(),
            places: all.clone().collect(),
            spans: vec![all],
        }
    }

    /// Drains `touched`, the class, new signature and number of some states. Returns those that changed class.
    fn split(&mut self, touched: &mut Vec<(u32, Link, u32)>) -> Vec<u32> {
        let mut moved: Vec<u32> = Vec::new();
        let mut parts: Vec<Range<u32>> = Vec::new();
        touched.sort_unstable();
        for of_class in touched.chunk_by(|a, b| a.0 == b.0) {
            let class: usize = of_class[0].0 as usize;
            let mut rest: Range<u32> = self.spans[class].clone();
            for alike in of_class.chunk_by(|a, b| a.1 == b.1) {
                parts.push(rest.start..rest.start + alike.len() as u32);
                alike.iter().zip(&mut rest).for_each(|(&(.., state), place)| self.put(state, place));
            }
            parts.push(rest);
            let largest: usize = (0..parts.len()).max_by_key(|&part| parts[part].len()).unwrap_or(0);
            self.spans[class] = parts.swap_remove(largest);
            for part in parts.drain(..).filter(|part| !part.is_empty()) {
                let states: &[u32] = &self.order[part.start as usize..part.end as usize];
                states.iter().for_each(|&state| self.classes[state as usize] = self.spans.len() as u32);
                moved.extend(states);
                self.spans.push(part);
            }
        }
        touched.clear();
        moved
    }

    fn put(&mut self, state: u32, place: u32) {
        let (displaced, old): (u32, u32) = (self.order[place as usize], self.places[state as usize]);
        self.order.swap(place as usize, old as usize);
        self.places.swap(state as usize, displaced as usize);
    }
}
