//! The candidates: each shape, with each way to fill its holes.

use ltlf_core::{Label, Sample};

use crate::candidate::{Candidate, Filler};
use crate::limit::{Limit, Phase};
use crate::shape::Shape;
use crate::{Miner, log};

/// The instances of one template that are tried: all pairs of 200 events. More takes longer.
const MOST_INSTANCES: usize = 40_000;
/// The same with two classes, where no instance can be given up at its first exception.
const MOST_INSTANCES_BETWEEN_CLASSES: usize = 14_000;
/// The same for the caller's own templates, which are few, and asked for in full.
const MOST_OWN_INSTANCES: usize = 2_000_000;
/// Traces longer than this on average leave time for fewer instances.
const LONG_TRACE: usize = 10_000;
/// Each proposition in use takes a table.
const MOST_PROPOSITIONS: usize = 5_000;

pub(crate) struct Space<'l> {
    pub(crate) shapes: Vec<Shape>,
    /// The propositions that may fill a hole, the most promising first.
    ranked: Vec<usize>,
    names: Vec<String>,
    most_instances: usize,
    pub(crate) may_branch: bool,
    pub(crate) is_event_log: bool,
    /// For positive traces of events with attributes, whether each proposition is an event.
    pub(crate) is_event: Option<Vec<bool>>,
    /// How long the candidates may be looked through.
    pub(crate) limit: &'l Limit,
}

impl<'l> Space<'l> {
    pub(crate) fn new(miner: &Miner, sample: &Sample, limit: &'l Limit) -> Self {
        let is_event_log: bool = log::is_event_log(sample, limit);
        let most: usize = match (miner.shapes.is_empty(), sample.count(Label::Negative)) {
            (true, 0) => MOST_INSTANCES,
            (true, _) => MOST_INSTANCES_BETWEEN_CLASSES,
            (false, _) => MOST_OWN_INSTANCES,
        };
        let [positive, negative] =
            [Label::Positive, Label::Negative].map(|label| log::frequencies(sample, label));
        let classes: [usize; 2] = [Label::Positive, Label::Negative].map(|label| sample.count(label));
        // An event that the log only names says nothing. A signal that is never on does.
        let occurs =
            |&index: &usize| miner.every_instance || !is_event_log || positive[index] + negative[index] > 0;
        let mut ranked: Vec<usize> = (0..positive.len()).filter(occurs).collect();
        ranked.sort_by_key(|&index| {
            let counts: [usize; 2] = [positive[index], negative[index]];
            std::cmp::Reverse((association(counts, classes).to_bits(), counts[0] + counts[1]))
        });
        let is_event: Option<Vec<bool>> =
            (!is_event_log && classes[1] == 0).then(|| log::events_among_attributes(sample)).flatten();
        let mut shapes: Vec<Shape> = miner.shapes_for(is_event_log);
        // The wider patterns are made for signals. Over events and thresholds they take nearly all the time.
        if is_event.is_some() && miner.shapes.is_empty() && !miner.every_instance {
            shapes.retain(|shape| shape.holes() <= 2);
        }
        Self {
            shapes,
            is_event,
            ranked,
            names: sample.propositions().to_vec(),
            most_instances: most / log::mean_length(sample).div_ceil(LONG_TRACE),
            may_branch: !miner.plain_declare,
            is_event_log,
            limit,
        }
    }

    /// The instances of `shapes` over the `count` most promising propositions, with no branch.
    pub(crate) fn narrowed(&self, shapes: Vec<Shape>, count: usize) -> Self {
        let ranked: Vec<usize> = self.ranked.iter().copied().take(count).collect();
        Self {
            shapes,
            ranked,
            names: self.names.clone(),
            is_event: self.is_event.clone(),
            may_branch: false,
            ..*self
        }
    }

    /// The propositions that the holes of `shape` range over, in the sample's order.
    pub(crate) fn range(&self, shape: &Shape) -> Vec<usize> {
        let signs: usize = 1 + usize::from(shape.takes_literals());
        let instances = |count: usize| {
            (0..shape.holes())
                .fold(1_usize, |product, hole| product.saturating_mul(signs * count.saturating_sub(hole)))
        };
        let open: Vec<usize> = self.open_to(shape).take(MOST_PROPOSITIONS).collect();
        let counts = 1..=open.len();
        let mut range: Vec<usize> = counts
            .take_while(|&count| instances(count) <= self.most_instances)
            .map(|count| open[count - 1])
            .collect();
        range.sort_unstable();
        range
    }

    /// The size of the smallest range, if it lacks some proposition.
    pub(crate) fn narrowed_to(&self) -> Option<usize> {
        self.shapes
            .iter()
            .filter_map(|shape| {
                Some(self.range(shape).len()).filter(|&count| count < self.open_to(shape).count())
            })
            .min()
    }

    /// The ranked propositions, less those that the template of `shape` names itself.
    fn open_to(&self, shape: &Shape) -> impl Iterator<Item = usize> {
        let is_open = |&index: &usize| !shape.template.propositions().contains(&self.names[index]);
        self.ranked.iter().copied().filter(is_open)
    }

    /// Visits each instance of `shape` whose holes have different propositions, and no branch.
    pub(crate) fn for_each<'a>(&self, shape: &'a Shape, visit: &mut dyn FnMut(&Candidate<'a>)) {
        let range: Vec<usize> = self.range(shape);
        // With too few propositions, every order of them would be tried in vain.
        if range.len() >= shape.holes() {
            self.extend(&mut Candidate { shape, fillers: Vec::new() }, &range, visit);
        }
    }

    fn extend<'a>(
        &self,
        partial: &mut Candidate<'a>,
        range: &[usize],
        visit: &mut dyn FnMut(&Candidate<'a>),
    ) {
        let shape: &Shape = partial.shape;
        if partial.fillers.len() == shape.holes() {
            return visit(partial);
        }
        for &proposition in self.limit.cut(Phase::Proposing, range) {
            let mut taken = partial.fillers.iter().flat_map(Filler::propositions);
            if taken.any(|&other| other == proposition || (shape.is_symmetric() && other > proposition)) {
                continue;
            }
            let negated: Option<Filler> = shape.takes_literals().then_some(Filler::Negated(proposition));
            for filler in [Filler::Proposition(proposition)].into_iter().chain(negated) {
                partial.fillers.push(filler);
                self.extend(partial, range, visit);
                partial.fillers.pop();
            }
        }
    }
}

/// Pearson's chi-squared for a set with `members` of each of two `classes`. It is never negative,
/// so its bits sort as it does, and it is 0 if the set or a class is trivial.
pub(crate) fn association(members: [usize; 2], classes: [usize; 2]) -> f64 {
    let ([a, b], [positives, negatives]) =
        (members.map(|count| count as f64), classes.map(|count| count as f64));
    let margins: f64 = positives * negatives * (a + b) * (positives + negatives - a - b);
    let gap: f64 = a * negatives - b * positives;
    if margins == 0.0 { 0.0 } else { (positives + negatives) * gap * gap / margins }
}
