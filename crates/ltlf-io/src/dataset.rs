//! The result of reading.

use ltlf_core::{Label, OperatorSet, Sample};

use crate::attributes::{self, Attribute};
use crate::origin::{Spot, Spots};
use crate::{Description, FileDescription, Origin};

/// A sample, with what its files said besides the traces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dataset {
    pub(crate) sample: Sample,
    pub(crate) operators: Option<OperatorSet>,
    pub(crate) files: Vec<FileDescription>,
    /// The attributes whose propositions are yet to be chosen.
    pub(crate) attributes: Vec<Attribute>,
    /// What was done with the attributes.
    pub(crate) notes: Vec<String>,
    /// For each file of traces.
    pub(crate) spots: Vec<Spots>,
    /// Whether a label event cut the positive traces, and nothing cut the others.
    pub(crate) cuts_one_class: bool,
}

impl Dataset {
    /// The traces: at least one, in the order of their first appearance, with their ids.
    ///
    /// Event names are propositions in natural order (`e2` before `e10`), whatever the format.
    /// Formats that give values to propositions keep the order in which they name them.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// This dataset, with propositions for each [attribute](crate::Reader::with_attribute) on all its
    /// traces. They are chosen from the values and labels of the traces at `learned_from` alone, so that
    /// the others stay a fair test. Unlabelled traces count only if none of those has a label.
    ///
    /// A category gives propositions such as `resource = desk`, and a number thresholds such as
    /// `CRP > 120`. [`Reader::with_proposition`](crate::Reader::with_proposition) reads them from another
    /// log. Calling this again changes nothing.
    ///
    /// ```
    /// let log = "case,activity,CRP,label\n1,test,180,1\n2,test,95,0\n3,test,130,1\n";
    /// let dataset = ltlf_io::Reader::new().with_case("case").with_attribute("CRP").read_bytes(log)?;
    /// let sample = dataset.with_attribute_propositions([0, 1]).into_sample();
    /// assert_eq!(sample.propositions(), ["test", "CRP > 100"]);
    /// assert!(sample.traces()[2].holds(0, 1));
    /// # Ok::<(), ltlf_io::ReadError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If there are attributes, and an index is not that of a trace.
    #[must_use]
    pub fn with_attribute_propositions(mut self, learned_from: impl IntoIterator<Item = usize>) -> Self {
        let attributes = std::mem::take(&mut self.attributes);
        if !attributes.is_empty() {
            let traces: Vec<usize> = learned_from.into_iter().collect();
            attributes::add_chosen(&mut self.sample, &attributes, traces, &mut self.notes);
        }
        self
    }

    /// Where the step at index `step` of the trace at index `trace` was written, if the reader
    /// [kept that](crate::Reader::with_origins). Where a trace is one line or one list, all its steps have the
    /// line on which it starts. Benchmark JSON, `.trace` and `.words` files give none.
    ///
    /// ```
    /// let log = "case,activity,time\n7,pay,2024-03-02\n7,order,2024-03-01\n";
    /// let dataset = ltlf_io::Reader::new().with_origins(true).read_bytes(log)?;
    /// let first = dataset.origin(0, 0).ok_or("no origin")?;
    /// assert_eq!((first.line(), first.time()), (3, Some("2024-03-01")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn origin(&self, trace: usize, step: usize) -> Option<Origin<'_>> {
        self.sample.traces().get(trace).filter(|trace| step < trace.len())?;
        let mut place: usize = trace;
        for (file, spots) in self.files.iter().zip(&self.spots) {
            if place < file.traces {
                let steps: &[Spot] = spots.get(place)?;
                let spot: &Spot = steps.get(step).or(steps.first())?;
                return Some(Origin { file: file.name(), line: spot.at, time: &spot.time });
            }
            place -= file.traces;
        }
        None
    }

    /// A length for [`Reader::with_prefix`](crate::Reader::with_prefix), if a label event has cut the positive
    /// traces alone and so gives their label away. It is the longest that keeps three quarters of each class.
    pub fn suggested_prefix(&self) -> Option<usize> {
        /// One trace in this many may be too short. A longer prefix shows more steps, of fewer traces.
        const LOST_ONE_IN: usize = 4;
        let longest = |class: Label| {
            let members = self.sample.iter().filter(|&(label, _)| label == class);
            let mut lengths: Vec<usize> = members.map(|(_, trace)| trace.len()).collect();
            lengths.sort_unstable();
            lengths.get(lengths.len() / LOST_ONE_IN).copied()
        };
        [Label::Positive, Label::Negative]
            .into_iter()
            .filter(|_| self.cuts_one_class)
            .filter_map(longest)
            .min()
    }

    /// The sample alone.
    pub fn into_sample(self) -> Sample {
        self.sample
    }

    /// The operators that a `.trace` or `.words` file allows, or `None` for no restriction.
    ///
    /// `X` in such a file is strong next. The constants are in the set only if the file lists them.
    pub fn operators(&self) -> Option<OperatorSet> {
        self.operators
    }

    /// An account of what was read and what was assumed, to show to the user.
    pub fn description(&self) -> Description<'_> {
        Description {
            sample: &self.sample,
            operators: self.operators,
            files: &self.files,
            notes: &self.notes,
        }
    }
}

impl From<Dataset> for Sample {
    fn from(dataset: Dataset) -> Self {
        dataset.sample
    }
}
