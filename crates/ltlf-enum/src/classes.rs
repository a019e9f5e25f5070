//! Siblings that leave the hole the same goal.
//!
//! A goal reads few steps, so most siblings share theirs with another. The search below them is done once,
//! and only the formulas that meet the goal are tried beside each.

use hashbrown::HashTable;
use ltlf_core::unstable::{Goal, TableId};

/// The most classes at a time. Their goals should stay in the second-level cache.
const MOST: usize = 512;

/// Some siblings, by their goals. The classes are in the order of their first members.
#[derive(Default)]
pub(crate) struct Classes {
    /// The goal of each class, and then stale ones.
    goals: Vec<Goal>,
    /// The hash of each class's goal, and the place of its last member.
    ends: Vec<(u64, usize)>,
    by_goal: HashTable<usize>,
    /// Each sibling, with the place of the one before it in its class.
    members: Vec<(TableId, Option<usize>)>,
}

impl Classes {
    pub(crate) fn clear(&mut self) {
        self.ends.clear();
        self.by_goal.clear();
        self.members.clear();
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.len() == MOST
    }

    /// Adds `sibling`, unless `narrow`, which writes its goal, says that it has none.
    pub(crate) fn insert(&mut self, sibling: TableId, narrow: impl FnOnce(&mut Goal) -> bool) {
        let Self { goals, ends, by_goal, members } = self;
        let new = ends.len();
        goals.resize_with(goals.len().max(new + 1), Goal::default);
        if !narrow(&mut goals[new]) {
            return;
        }
        let (hash, place) = (goals[new].fingerprint(), members.len());
        if let Some(&class) = by_goal.find(hash, |&class| goals[class] == goals[new]) {
            members.push((sibling, Some(std::mem::replace(&mut ends[class].1, place))));
        } else {
            members.push((sibling, None));
            ends.push((hash, place));
            by_goal.insert_unique(hash, new, |&class| ends[class].0);
        }
    }

    /// The goal of `class`. Writes its members, in the order in which they came.
    pub(crate) fn get(&self, class: usize, members: &mut Vec<TableId>) -> &Goal {
        let places = std::iter::successors(Some(self.ends[class].1), |&place| self.members[place].1);
        members.clear();
        members.extend(places.map(|place| self.members[place].0));
        members.reverse();
        &self.goals[class]
    }
}
