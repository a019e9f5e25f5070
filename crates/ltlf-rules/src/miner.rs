//! The settings of mining, and its entry points.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_core::{Allowance, Confusion, Formula, Label, NamedTemplate, Sample, Share, Template};

use crate::evaluator::{Evaluator, Row, contains};
use crate::evidence::Thresholds;
use crate::limit::Limit;
use crate::rule::Kind;
use crate::rule::joined;
use crate::shape::Shape;
use crate::space::Space;
use crate::unstable::Request;
use crate::{
    Error, Findings, Join, Rule, RuleSet, SetAside, cut_short, damage, decl, log, separation, specification,
};

/// Mines rules from samples.
///
/// Without negative traces it gives the rules that hold, less the implied and the vacuous, and
/// unlabelled traces count as positive. With both classes it gives a short list that tells them
/// apart, and leaves wrong what only flipped labels would explain.
///
/// ```
/// use ltlf_core::Sample;
/// use ltlf_rules::Miner;
///
/// let sample = Sample::from_events([["ask", "tell", "log"], ["log", "ask", "tell"]], [["tell", "ask", "log"]])?;
/// let miner = Miner::new().with_template("G(?x -> F ?y)".parse()?);
/// let rules = miner.mine(&sample)?.into_rules();
/// assert_eq!(rules.rules()[0].text(), "each ask is eventually followed by tell");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Miner {
    /// Empty for the catalogue.
    pub(crate) shapes: Vec<Shape>,
    pub(crate) thresholds: Thresholds,
    pub(crate) plain_declare: bool,
    pub(crate) every_instance: bool,
    all_complete: bool,
    max_rules: Option<usize>,
    max_errors: Option<Allowance>,
    pub(crate) balanced: bool,
    timeout: Option<Duration>,
    cancel_flag: Option<Arc<AtomicBool>>,
}

impl Miner {
    /// A miner with Declare's templates. Unless exactly one proposition holds at each step, it also
    /// has the specification patterns, over propositions and their negations.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a template to those that take the catalogue's place. Its holes range over different
    /// propositions, other than its own. One of the form `a -> b` or `G(a -> b)` is triggered by `a`.
    pub fn with_template(mut self, template: Template) -> Self {
        self.shapes.push(Shape::own(template));
        self
    }

    /// As [`Miner::with_template`], for an entry of the catalogue, with its branches or negations.
    pub fn with_named_template(mut self, entry: &'static NamedTemplate) -> Self {
        self.shapes.push(Shape::named(entry));
        self
    }

    /// Takes a rule to hold if this share of the positive traces keep it. Unless a confidence is
    /// set too, so must more than half of those that trigger it.
    pub fn with_min_support(mut self, share: Share) -> Self {
        self.thresholds.support = Some(share);
        self
    }

    /// Takes a rule to hold if this share of the positive traces that trigger it keep it.
    pub fn with_min_confidence(mut self, share: Share) -> Self {
        self.thresholds.confidence = Some(share);
        self
    }

    /// Sets aside the traces that seem damaged, and mines the rules of the rest: see [`Findings::set_aside`].
    /// [`Allowance::Auto`] estimates how many are damaged. A number or a share says how many you expect, and no
    /// more are set aside.
    ///
    /// With negative traces nothing is set aside. The list then always leaves wrong what only flipped labels would
    /// explain, so `Auto` changes nothing, and any other allowance is an error.
    ///
    /// ```
    /// use ltlf_core::{Allowance, Sample};
    /// use ltlf_rules::Miner;
    ///
    /// let mut log = vec![vec!["order", "pay", "ship"]; 99];
    /// log.push(vec!["order", "ship"]);
    /// let findings = Miner::new().with_max_errors(Allowance::Auto).mine(&Sample::from_positive_events(log)?)?;
    /// assert_eq!(findings.set_aside().unwrap().traces(), [99]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_max_errors(self, allowance: Allowance) -> Self {
        Self { max_errors: Some(allowance), ..self }
    }

    /// Gives only the first `count` rules.
    pub fn with_max_rules(self, count: usize) -> Self {
        Self { max_rules: Some(count), ..self }
    }

    /// Lists every instance that holds on the positive traces, implied and vacuous ones too, but none that only
    /// restates what its names mean, as `G("x > 5" -> "x > 3")` does.
    /// No trace is then taken to be cut short.
    pub fn with_every_instance(self, every_instance: bool) -> Self {
        Self { every_instance, ..self }
    }

    /// Takes every trace to be complete. By default, if an event log without negative traces
    /// shows that some of its traces were cut short, those are left out: see [`Findings::cut_short`].
    pub fn with_all_complete(self, all_complete: bool) -> Self {
        Self { all_complete, ..self }
    }

    /// Keeps to what [`RuleSet::to_decl`] can write: "all of" Declare's templates, with no branch.
    pub fn with_plain_declare(self, plain_declare: bool) -> Self {
        Self { plain_declare, ..self }
    }

    /// Gives the two classes the same total weight, so that an error on the rarer one counts for
    /// more. Without negative traces it changes nothing.
    pub fn with_balanced(self, balanced: bool) -> Self {
        Self { balanced, ..self }
    }

    /// Gives the best rules so far after this long, if mining has not ended by then: see
    /// [`Findings::interrupted`]. Choosing among them takes a fraction of a second more.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops as at a timeout once `flag` is set. The other stages of `bolt` take the same flag.
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel_flag: Some(flag), ..self }
    }

    pub(crate) fn shapes_for(&self, is_event_log: bool) -> Vec<Shape> {
        if !self.shapes.is_empty() {
            return self.shapes.clone();
        }
        let suits = |entry: &&NamedTemplate| match self.plain_declare {
            true => decl::has_constraints(entry),
            false => entry.is_declare() || !is_event_log,
        };
        NamedTemplate::all().iter().filter(suits).map(Shape::named).collect()
    }

    /// Mines rules from `sample`.
    ///
    /// # Errors
    ///
    /// If it has no positive trace or lacks a proposition of a template, if a template has a
    /// hole for an operator, or if it has negative traces and a number or a share of errors is allowed.
    pub fn mine(&self, sample: &Sample) -> Result<Findings, Error> {
        self.mine_with(sample, |_| Vec::new())
    }

    /// As [`Miner::mine`]. If the catalogue leaves errors between two classes, `learn` is given
    /// traces that are not yet told apart, a few times at most. Its formulas and their parts join
    /// the list where they shorten its description. The miner's limits cannot stop a call of `learn`
    /// that has begun.
    ///
    /// # Errors
    ///
    /// As [`Miner::mine`].
    pub fn mine_with(
        &self,
        sample: &Sample,
        mut learn: impl FnMut(&Sample) -> Vec<Formula>,
    ) -> Result<Findings, Error> {
        self.run(sample, &mut |request| Ok(learn(request.sample)))
    }

    pub(crate) fn run(
        &self,
        sample: &Sample,
        learn: &mut dyn FnMut(Request<'_>) -> Result<Vec<Formula>, Error>,
    ) -> Result<Findings, Error> {
        let limit = Limit::new(self.cancel_flag.clone(), self.timeout);
        let mut ask = |sample: &Sample| {
            let timeout: Option<Duration> = self.timeout.map(|whole| whole.saturating_sub(limit.elapsed()));
            learn(Request { sample, timeout, cancel_flag: self.cancel_flag.clone(), balanced: self.balanced })
        };
        self.check_templates(sample)?;
        let has_negatives: bool = sample.count(Label::Negative) > 0;
        // A large log is copied only if some traces must go.
        let mut traces: Cow<'_, Sample> = Cow::Borrowed(sample);
        if has_negatives && sample.count(Label::Unlabelled) > 0 {
            traces = Cow::Owned(
                sample.select((0..sample.len()).filter(|&index| sample.labels()[index] != Label::Unlabelled)),
            );
        }
        if traces.len() == traces.count(Label::Negative) {
            return Err(Error::NoPositives);
        }
        if has_negatives && self.max_errors.is_some_and(|allowance| allowance != Allowance::Auto) {
            return Err(Error::AllowanceWithNegatives);
        }
        let mut propositions: Vec<String> = log::names_seen(&traces);
        let space = Space::new(self, &traces, &limit);

        let may_be_cut: bool = space.is_event_log
            && !(has_negatives || sample.is_infinite() || self.all_complete || self.every_instance);
        let cut: Vec<usize> = if may_be_cut { cut_short::find(&traces, &limit) } else { Vec::new() };
        let complete: Vec<usize> = log::others(sample, &cut).collect();
        if !cut.is_empty() {
            traces = Cow::Owned(sample.select(complete.iter().copied()));
        }
        let is_strict: bool =
            !(has_negatives || self.every_instance || self.thresholds.are_set() || self.max_errors.is_some());
        let may_advise: bool = is_strict && space.is_event_log && self.shapes.is_empty();
        let seems_damaged: Option<Share> = may_advise.then(|| damage::notable(&traces, &space)).flatten();
        let suspects: Option<Vec<usize>> = self.max_errors.filter(|_| !has_negatives).map(|allowance| {
            damage::find(&traces, &space, allowance).into_iter().map(|trace| complete[trace]).collect()
        });
        if let Some(suspects @ [_, ..]) = suspects.as_deref() {
            let is_good = |trace: &usize| suspects.binary_search(trace).is_err();
            traces = Cow::Owned(sample.select(complete.iter().copied().filter(is_good)));
            propositions = log::names_seen(&sample.select(log::others(sample, suspects)));
        }

        let whole = Evaluator::new(&traces);
        let (join, rules) = match (self.every_instance, has_negatives) {
            (true, _) => (Join::All, specification::every_rule(&space, &whole, self.thresholds)),
            (false, false) => (Join::All, specification::specify(&space, &whole, self.thresholds)),
            (false, true) => separation::separate(self, &space, &whole, &mut ask)?,
        };
        let (positives, negatives) = (whole.positive_count(), traces.count(Label::Negative));
        let mut rules =
            RuleSet { join, rules, positives, negatives, propositions, kind: None, reading: Vec::new() };
        let kind: Kind =
            if space.is_event_log && !sample.is_infinite() { Kind::Events } else { Kind::of(&traces) };
        let (set_aside, cleared): (Option<SetAside>, usize) = match suspects {
            Some(suspects) => {
                let (aside, cleared) = SetAside::among(&suspects, sample, &mut rules);
                (Some(SetAside { rules: aside.rules.of_kind(kind), ..aside }), cleared)
            }
            None => (None, 0),
        };
        rules.rules.truncate(self.max_rules.unwrap_or(usize::MAX));
        Ok(Findings {
            confusion: confusion(&rules, &whole, cleared),
            interrupted: limit.interrupted(),
            cut_short: cut,
            set_aside,
            seems_damaged,
            narrowed_to: space.narrowed_to(),
            rules: rules.of_kind(kind),
        })
    }

    fn check_templates(&self, sample: &Sample) -> Result<(), Error> {
        for shape in &self.shapes {
            if shape.template.has_operator_holes() {
                return Err(Error::OperatorHole(shape.name.clone()));
            }
            if let Some(name) =
                shape.template.propositions().iter().find(|name| sample.proposition_index(name).is_none())
            {
                return Err(Error::UnknownProposition { template: shape.name.clone(), name: name.clone() });
            }
        }
        Ok(())
    }
}

/// The verdicts of `rules` on the traces of `evaluator`, and on the `cleared` ones, which keep them all.
fn confusion(rules: &RuleSet, evaluator: &Evaluator<'_>, cleared: usize) -> Confusion {
    // Thousands of rules may hold on every trace, and their evidence already says so.
    let is_broken =
        |rule: &&Rule| rules.join == Join::Any || rule.kept < rules.positives || rule.rejected > 0;
    let deciding: Vec<Rule> = rules.rules.iter().filter(is_broken).cloned().collect();
    let verdicts: Row = evaluator.satisfying(&joined(rules.join, &deciding));
    evaluator
        .sample
        .labels()
        .iter()
        .enumerate()
        .map(|(trace, &label)| (log::class(label), contains(&verdicts, trace)))
        .chain(std::iter::repeat_n((Label::Positive, true), cleared))
        .collect()
}
