//! An instance of Boolean Set Cover: labelled elements and a family of weighted sets.

use crate::family::Family;
use crate::{Budget, Connectives, Domination, Error, InseparablePair, Problem};
use crate::{bits, domination, existence};

/// Elements labelled positive or negative, and weighted sets of them, each standing for an item.
///
/// Elements and sets are numbered from 0 in the order given. Sets may repeat and come in any
/// order; those given by increasing weight are searched in place, others through an index of four
/// bytes a set.
///
/// A *row* is a set as bits: element `i` is bit `i % 64` of word `i / 64`. A row has
/// `elements.div_ceil(64)` words, and bits beyond the last element are ignored.
#[derive(Clone, Debug)]
pub struct Instance<T> {
    elements: usize,
    positives: Vec<u64>,
    negatives: Vec<u64>,
    /// Absent when every element costs 1.
    costs: Option<Vec<u32>>,
    items: Vec<T>,
    family: Family,
}

impl<T> Instance<T> {
    /// An instance with no sets yet and one element per label, `true` for a positive one.
    pub fn new(labels: impl IntoIterator<Item = bool>) -> Self {
        let labels: Vec<bool> = labels.into_iter().collect();
        let words = labels.len().div_ceil(bits::WORD_BITS);
        let class = |label| bits::from_elements(words, (0..labels.len()).filter(|&e| labels[e] == label));
        Self {
            elements: labels.len(),
            positives: class(true),
            negatives: class(false),
            costs: None,
            items: Vec::new(),
            family: Family::new(words, Vec::new(), Vec::new()),
        }
    }

    /// Takes over a whole family without copying it: one weight per item, and their rows end to
    /// end.
    ///
    /// ```
    /// let labels = [true, true, false];
    /// let instance = boolset::Instance::from_rows(labels, vec!['a', 'b'], vec![1, 2], vec![0b001, 0b110])?;
    /// assert_eq!(instance.set_count(), 2);
    /// # Ok::<(), boolset::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the lengths disagree, a weight is 0, or there are more than `u32::MAX` sets.
    pub fn from_rows(
        labels: impl IntoIterator<Item = bool>,
        items: Vec<T>,
        weights: Vec<u32>,
        rows: Vec<u64>,
    ) -> Result<Self, Error> {
        let empty = Self::new(labels);
        let words = empty.family.words();
        u32::try_from(items.len()).map_err(|_| Error::TooManySets)?;
        Error::check_length("weights", items.len(), weights.len())?;
        Error::check_length("words", items.len().saturating_mul(words), rows.len())?;
        let family = Family::new(words, weights, rows);
        // This also orders the family now, which keeps that pass out of a run's budget.
        if let Some(set) = family.batches_up_to(0).next().map(|batch| batch.set(0)) {
            return Err(Error::ZeroWeight { set });
        }
        Ok(Self { items, family, ..empty })
    }

    /// Gives back the items, weights and rows, as [`from_rows`](Self::from_rows) takes them.
    pub fn into_rows(self) -> (Vec<T>, Vec<u32>, Vec<u64>) {
        let (weights, rows) = self.family.into_parts();
        (self.items, weights, rows)
    }

    /// Sets what misclassifying each element costs, 1 by default. An element of cost 0 is ignored.
    /// See [`Cover::with_allowance`](crate::Cover::with_allowance).
    ///
    /// # Errors
    ///
    /// If there is not exactly one cost per element.
    pub fn with_costs(mut self, costs: impl IntoIterator<Item = u32>) -> Result<Self, Error> {
        let costs: Vec<u32> = costs.into_iter().collect();
        Error::check_length("costs", self.elements, costs.len())?;
        self.costs = costs.iter().any(|&cost| cost != 1).then_some(costs);
        Ok(self)
    }

    /// Adds the set of the given elements and returns its index.
    ///
    /// # Errors
    ///
    /// If an element is outside the universe, the weight is 0, or the family is full.
    pub fn push(
        &mut self,
        item: T,
        weight: u32,
        members: impl IntoIterator<Item = usize>,
    ) -> Result<usize, Error> {
        let mut row = vec![0; self.family.words()];
        for element in members {
            if element >= self.elements {
                return Err(Error::UnknownElement { element, elements: self.elements });
            }
            bits::insert(&mut row, element);
        }
        self.push_row(item, weight, &row)
    }

    /// Adds a set given as a row and returns its index.
    ///
    /// # Errors
    ///
    /// If the row has the wrong length, the weight is 0, or the family is full.
    pub fn push_row(&mut self, item: T, weight: u32, row: &[u64]) -> Result<usize, Error> {
        let set = self.items.len();
        Error::check_length("words", self.family.words(), row.len())?;
        u32::try_from(set + 1).map_err(|_| Error::TooManySets)?;
        if weight == 0 {
            return Err(Error::ZeroWeight { set });
        }
        self.items.push(item);
        self.family.push(weight, row);
        Ok(set)
    }

    /// Adds the complement of each set so far, as a set that weighs `extra_weight` more. `negate` makes its item.
    /// If there were `n` sets, the complement of set `i` is set `n + i`.
    ///
    /// ```
    /// let mut instance = boolset::Instance::new([true, false, false]);
    /// instance.push("warm".to_owned(), 1, [0, 1])?;
    /// instance.push("wet".to_owned(), 1, [1])?;
    /// instance.push_complements(1, |item| format!("!{item}"))?;
    /// assert_eq!(boolset::Cover::new().solve(&instance).best().to_string(), "warm & !wet");
    /// # Ok::<(), boolset::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the family would have more than `u32::MAX` sets.
    pub fn push_complements(
        &mut self,
        extra_weight: u32,
        mut negate: impl FnMut(&T) -> T,
    ) -> Result<(), Error> {
        u32::try_from(self.set_count().saturating_mul(2)).map_err(|_| Error::TooManySets)?;
        for set in 0..self.set_count() {
            let row: Vec<u64> = self.family.row(set).iter().map(|word| !word).collect();
            self.push_row(
                negate(&self.items[set]),
                self.family.weight(set).saturating_add(extra_weight),
                &row,
            )?;
        }
        Ok(())
    }

    /// Adds an element of cost 1, `true` for a positive one, and returns its index. It is a member of each set
    /// for whose item `holds` is true. See [`Cover::solve_from`](crate::Cover::solve_from) for an example.
    pub fn push_element(&mut self, label: bool, mut holds: impl FnMut(&T) -> bool) -> usize {
        let element: usize = self.elements;
        let members: Vec<bool> = self.items.iter().map(&mut holds).collect();
        self.family.push_element(element, &members);
        self.positives.resize(self.family.words(), 0);
        self.negatives.resize(self.family.words(), 0);
        bits::insert(if label { &mut self.positives } else { &mut self.negatives }, element);
        self.costs.iter_mut().for_each(|costs| costs.push(1));
        self.elements += 1;
        element
    }

    /// The number of elements.
    pub fn element_count(&self) -> usize {
        self.elements
    }

    /// The number of sets.
    pub fn set_count(&self) -> usize {
        self.items.len()
    }

    /// The items, by the index of their set.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The whole instance as a [`Solver`](crate::Solver) takes it, with union and intersection,
    /// no bound on the weight and no allowance.
    pub fn problem(&self) -> Problem<'_> {
        let costs = self.costs.as_deref();
        let free = costs.iter().flat_map(|costs| (0..costs.len()).filter(|&e| costs[e] == 0));
        let free = bits::from_elements(self.family.words(), free);
        let positives = bits::difference(&self.positives, &free);
        let negatives = bits::difference(&self.negatives, &free);
        Problem::new(&self.family, costs, positives, negatives)
    }

    /// The existence test: a positive and a negative element that no expression over
    /// `connectives` classifies both correctly.
    ///
    /// If there is none, a solution exists, provided that `connectives` has intersection and any
    /// other connective, or equivalence and any other.
    pub fn inseparable_pair(&self, connectives: Connectives) -> Option<InseparablePair> {
        let problem = self.problem().with_connectives(connectives);
        existence::inseparable_pair(&problem, &mut Budget::unlimited()).unwrap_or_default()
    }

    /// Removes sets that another one dominates, and returns how many. The rest keep their order
    /// and are numbered afresh.
    ///
    /// With union and intersection alone, the least weight of a solution is unchanged.
    /// Implication and equivalence can make use of a dominated set, so solutions may be lost.
    pub fn remove_dominated(&mut self, domination: Domination) -> usize {
        self.remove_dominated_within(domination, &mut Budget::unlimited())
    }

    /// As [`Instance::remove_dominated`], but keeps the sets that are still untested when `budget` runs out.
    pub fn remove_dominated_within(&mut self, domination: Domination, budget: &mut Budget<'_>) -> usize {
        let keep: Vec<bool> = domination::undominated(&self.problem(), domination, budget);
        self.family.retain(&keep);
        let mut verdicts = keep.iter();
        self.items.retain(|_| verdicts.next() == Some(&true));
        keep.len() - self.items.len()
    }
}
