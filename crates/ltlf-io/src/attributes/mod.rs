//! Attributes of events and cases, as propositions whose names are their definitions.

mod collect;
mod marks;
mod thresholds;

use foldhash::{HashMap, HashSet};
use ltlf_core::unstable::{Condition, Relation, canonical};
use ltlf_core::{Label, Sample, Trace};

pub(crate) use self::collect::Collector;
pub(crate) use self::marks::Marks;
use crate::assemble::{counts, repack};
use crate::escape::{Quoted, counted, listed};
use crate::options::Options;

/// The values of a category that become propositions, the commonest first. Rarer ones slow the search
/// down, and explain few traces.
const MOST_CATEGORIES: usize = 256;
/// In place of an index into the values.
const MISSING: u32 = u32::MAX;

/// A column or XES attribute whose values are to be read.
pub(crate) struct Request<'a> {
    pub(crate) name: &'a str,
    /// Named by the caller, and not merely a possible part of a proposition's name.
    pub(crate) is_required: bool,
}

/// The same list for every input.
pub(crate) fn requests(options: &Options) -> Vec<Request<'_>> {
    let required = options.attributes.iter().map(|name| Request { name, is_required: true });
    let compared = options.propositions.iter().flat_map(|name| Condition::readings(name));
    let optional =
        options.remembered_attributes.iter().map(String::as_str).chain(compared.map(|(name, _)| name));
    let mut seen = HashSet::default();
    let all = required.chain(optional.map(|name| Request { name, is_required: false }));
    all.filter(|request| seen.insert(request.name)).collect()
}

#[derive(Clone, Debug, PartialEq)]
struct Value {
    text: String,
    /// Finite.
    number: Option<f64>,
}

impl Eq for Value {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Attribute {
    /// Its place among the [`requests`].
    request: usize,
    name: String,
    values: Vec<Value>,
    /// For each trace, the index of each step's value. It is empty for a file that lacks the attribute.
    traces: Vec<Vec<u32>>,
    /// The propositions over it that the caller named, each with the place of its meaning among its readings.
    named: Vec<(String, usize)>,
}

impl Attribute {
    /// Shortens each trace to its length in `lengths`, and drops those that are left with no step.
    pub(crate) fn cut(&mut self, lengths: &[usize]) {
        self.traces.iter_mut().zip(lengths).for_each(|(steps, &length)| steps.truncate(length));
        self.traces.retain(|steps| !steps.is_empty());
    }

    /// Keeps the steps of each trace that `stays` marks, and drops the traces that are left with none.
    pub(crate) fn keep_steps(&mut self, stays: &[Vec<bool>]) {
        self.traces.iter_mut().zip(stays).for_each(|(steps, stays)| repack::keep(steps, stays));
        self.traces.retain(|steps| !steps.is_empty());
    }

    /// Repeats each trace as often as `counts` says.
    pub(crate) fn repeat(&mut self, counts: &[usize]) {
        counts::repeat(&mut self.traces, counts);
    }

    fn named_propositions(&self) -> impl Iterator<Item = Proposition<'_>> {
        self.named.iter().filter_map(|(name, reading)| {
            let (_, condition) = Condition::readings(name).nth(*reading)?;
            Some(Proposition { name: name.clone(), attribute: self, condition })
        })
    }

    /// The value at each step of the trace at `index`.
    fn along(&self, index: usize) -> impl Iterator<Item = Option<&Value>> + Clone {
        let steps: &[u32] = self.traces.get(index).map_or(&[], Vec::as_slice);
        steps.iter().map(|&value| self.values.get(value as usize))
    }
}

/// Adds to `all` the attributes of a file whose first trace is the sample's at `first`.
pub(crate) fn merge(all: &mut Vec<Attribute>, of_file: Vec<Attribute>, first: usize) {
    for Attribute { request, name, values, mut traces, named } in of_file {
        let place = all.iter().position(|known| known.request == request).unwrap_or_else(|| {
            all.push(Attribute { request, name, values: Vec::new(), traces: Vec::new(), named });
            all.len() - 1
        });
        let known = &mut all[place];
        let shift = known.values.len() as u32;
        traces.iter_mut().flatten().filter(|value| **value != MISSING).for_each(|value| *value += shift);
        known.values.extend(values);
        known.traces.resize(first, Vec::new());
        known.traces.extend(traces);
    }
}

struct Proposition<'a> {
    name: String,
    attribute: &'a Attribute,
    condition: Condition<'a>,
}

/// The propositions of `options` that compare one of `attributes`, which are given by request and name. Each
/// comes with the place of its attribute, and that of its meaning among its readings.
pub(crate) fn meanings<'a>(
    attributes: Vec<(usize, &str)>,
    options: &'a Options,
) -> Vec<(&'a String, usize, usize)> {
    let requests = requests(options);
    let places: HashMap<&str, usize> =
        attributes.iter().enumerate().map(|(place, &(request, _))| (requests[request].name, place)).collect();
    let meaning = |name: &'a String| {
        let readings = Condition::readings(name).enumerate();
        let known =
            readings.filter_map(|(reading, (column, _))| Some((*places.get(column)?, reading, column)));
        // Names of columns match without their punctuation, so a part of `a=` may pass for all of it.
        let (place, reading, _) = known.min_by_key(|&(place, _, column)| attributes[place].1 != column)?;
        Some((name, place, reading))
    };
    options.propositions.iter().filter_map(meaning).collect()
}

/// Adds the propositions that `options` name, and returns the attributes to choose others from. The named
/// ones over those wait for the chosen ones, so that they do not change how the traces are split.
pub(crate) fn add_named(
    sample: &mut Sample,
    mut attributes: Vec<Attribute>,
    options: &Options,
    notes: &mut Vec<String>,
) -> Vec<Attribute> {
    let requests = requests(options);
    let named = attributes.iter().map(|attribute| (attribute.request, attribute.name.as_str()));
    for (name, place, reading) in meanings(named.collect(), options) {
        attributes[place].named.push((name.clone(), reading));
    }
    let (waiting, others): (Vec<Attribute>, Vec<Attribute>) =
        attributes.into_iter().partition(|attribute| requests[attribute.request].is_required);
    let known = sample.propositions().len();
    add(sample, others.iter().flat_map(Attribute::named_propositions).collect());
    let mut holds = vec![false; sample.propositions().len() - known];
    if !holds.is_empty() {
        let columns = sample.traces().iter().flat_map(Trace::columns);
        columns.filter(|&(index, _)| index >= known).for_each(|(index, _)| holds[index - known] = true);
    }
    if holds.contains(&false) {
        let idle = sample.propositions()[known..].iter().zip(holds).filter(|(_, holds)| !holds);
        notes.push(format!("true at no step: {}", listed(idle.map(|(name, _)| name))));
    }
    waiting
}

/// Adds propositions for each of `attributes`, looking at the values of `traces` alone.
pub(crate) fn add_chosen(
    sample: &mut Sample,
    attributes: &[Attribute],
    mut traces: Vec<usize>,
    notes: &mut Vec<String>,
) {
    let is_labelled = |trace: &usize| sample.labels()[*trace] != Label::Unlabelled;
    if traces.iter().any(is_labelled) {
        traces.retain(is_labelled);
    }
    let mut propositions = Vec::new();
    for attribute in attributes {
        let values = traces.iter().flat_map(|&trace| attribute.along(trace)).flatten();
        // A few texts among numbers, such as `<5`, are categories beside the thresholds.
        let is_numeric =
            2 * values.clone().filter(|value| value.number.is_some()).count() > values.clone().count();
        let texts = values.filter(|value| !is_numeric || value.number.is_none());
        let (categories, rare) = commonest(texts.map(|value| value.text.as_str()));
        let thresholds = if is_numeric { thresholds::choose(attribute, sample, &traces) } else { Vec::new() };
        let mut note = format!("{} gives ", Quoted(&attribute.name));
        note += &match (thresholds.len(), counted(categories.len(), "value")) {
            (0, values) => format!("propositions for {values}"),
            (count, _) if categories.is_empty() => counted(count, "threshold"),
            (count, _) => {
                format!("{}, and propositions for {}", counted(count, "threshold"), listed(&categories))
            }
        };
        if !traces.is_empty() {
            notes.push(if rare > 0 { format!("{note}, and none for {rare} rarer ones") } else { note });
        }
        if let Some((first, second)) = crate::names::twins(categories.iter().copied()) {
            notes.push(format!("{} and {} are read as different values", Quoted(first), Quoted(second)));
        }
        let conditions = (thresholds.into_iter().map(|bound| Condition::Compares(Relation::Above, bound)))
            .chain(categories.into_iter().map(Condition::Is));
        propositions.extend(attribute.named_propositions());
        propositions.extend(conditions.map(|condition| Proposition {
            name: format!("{} {condition}", attribute.name),
            attribute,
            condition,
        }));
    }
    add(sample, propositions);
}

/// The commonest of `texts` in natural order, and the number of the others.
fn commonest<'a>(texts: impl Iterator<Item = &'a str>) -> (Vec<&'a str>, usize) {
    let mut counts: HashMap<&str, usize> = HashMap::default();
    texts.for_each(|text| *counts.entry(text).or_default() += 1);
    let mut texts: Vec<&str> = counts.keys().copied().collect();
    texts.sort_by_cached_key(|text| (std::cmp::Reverse(counts[text]), *text));
    texts.truncate(MOST_CATEGORIES);
    texts.sort_unstable_by(|a, b| crate::names::natural_order(a, b));
    let rare = counts.len() - texts.len();
    (texts, rare)
}

/// Evaluates `propositions` on every trace. A name that the sample has already keeps its meaning.
fn add(sample: &mut Sample, mut propositions: Vec<Proposition>) {
    let known = sample.propositions().len();
    propositions.retain(|new| {
        sample.proposition_index(&new.name).is_none() && sample.add_proposition(&new.name) >= known
    });
    if propositions.is_empty() {
        return;
    }
    let mut comparisons = Vec::new();
    let mut categories: HashMap<usize, (&Attribute, HashMap<String, Vec<usize>>)> = HashMap::default();
    for (index, Proposition { attribute, condition, .. }) in (known..).zip(propositions) {
        match condition {
            Condition::Compares(relation, bound) => comparisons.push((index, attribute, relation, bound)),
            Condition::Is(text) => {
                let (_, by_text) =
                    categories.entry(attribute.request).or_insert((attribute, HashMap::default()));
                by_text.entry(canonical(&crate::names::tidy(text)).to_owned()).or_default().push(index);
            }
        }
    }
    let mut extended = sample.select([]);
    for (place, (label, trace)) in sample.iter().enumerate() {
        let mut occurrences: Vec<(usize, usize)> = repack::occurrences(trace).collect();
        for &(index, attribute, relation, bound) in &comparisons {
            let numbers =
                attribute.along(place).enumerate().filter_map(|(step, value)| Some((step, value?.number?)));
            occurrences.extend(
                numbers.filter(|&(_, number)| relation.holds(number, bound)).map(|(step, _)| (step, index)),
            );
        }
        for (attribute, by_text) in categories.values() {
            for (step, value) in attribute.along(place).enumerate() {
                let equal = value.and_then(|value| by_text.get(&value.text)).into_iter().flatten();
                occurrences.extend(equal.map(|&index| (step, index)));
            }
        }
        let longer: Trace = repack::named(Trace::from_occurrences(trace.len(), occurrences), trace.id());
        let pushed = extended.push(label, trace.loop_start().into_iter().fold(longer, Trace::with_loop));
        debug_assert!(pushed.is_ok(), "the trace has steps, and the sample has named each index");
    }
    *sample = extended;
}
