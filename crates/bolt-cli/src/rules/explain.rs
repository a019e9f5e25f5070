//! `bolt explain --rules`: the rules that one trace breaks, and the timeline of each.

use std::borrow::Cow;

use bolt::rules::{Breach, RuleSet, Verdict};
use bolt::{Formula, Sample};
use serde::Serialize;

use crate::caller::Caller;
use crate::explain::{self, View};
use crate::failure::Result;
use crate::text::printable;

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    #[serde(flatten)]
    timeline: explain::Report,
    rules: Vec<Kept<'a>>,
    unseen: Vec<super::check::Unseen<'a>>,
}

/// Rules and steps count from 1.
#[derive(Serialize)]
struct Kept<'a> {
    rule: usize,
    formula: String,
    text: Cow<'a, str>,
    holds: bool,
    step: Option<usize>,
}

impl<'a> Report<'a> {
    /// The timeline has the subformulas of the broken rules or, if the trace conforms, each rule as a whole.
    pub(crate) fn new(view: &View, set: &'a RuleSet, sample: &'a Sample, caller: Caller) -> Result<Self> {
        let index: usize = view.find(sample, caller)?;
        let mut one: Sample = sample.select([index]);
        let verdict: Verdict = set.check(&one).swap_remove(0);
        set.formula().propositions().iter().for_each(|name| _ = one.add_proposition(name));
        let kept = |(rule, own): (usize, &'a bolt::rules::Rule)| {
            let place: Option<usize> = verdict.breaches().binary_search_by_key(&rule, Breach::rule).ok();
            let breach: Option<&Breach> = place.map(|place| &verdict.breaches()[place]);
            let step: Option<usize> = breach.and_then(Breach::step).map(|step| step + 1);
            Kept {
                rule: rule + 1,
                formula: own.formula().to_string(),
                text: super::check::sentence(own, set, sample),
                holds: breach.is_none(),
                step,
            }
        };
        let broken = verdict.breaches().iter().map(|breach| set.rules()[breach.rule()].formula());
        let mut timeline: explain::Report = if verdict.conforms() || verdict.breaches().is_empty() {
            let wholes: Vec<Formula> = set.rules().iter().map(|rule| rule.formula().clone()).collect();
            explain::Report::new(wholes.len(), wholes.into_iter(), &one, index)?
        } else {
            explain::Report::new(
                broken.clone().map(Formula::size).sum(),
                broken.flat_map(Formula::subformulas),
                &one,
                index,
            )?
        };
        timeline.holds = verdict.conforms();
        let unseen = |&(step, name): &(usize, usize)| super::check::Unseen {
            name: &sample.propositions()[name],
            step: step + 1,
        };
        Ok(Self {
            timeline,
            rules: set.rules().iter().enumerate().map(kept).collect(),
            unseen: verdict.unseen().iter().map(unseen).collect(),
        })
    }

    pub(crate) fn draw(&self, view: &View, sample: &Sample, caller: Caller) -> Result<String> {
        let mut verdict: String =
            if self.timeline.holds { "it conforms" } else { "it does not conform" }.to_owned();
        for Kept { rule, text, step, .. } in
            self.rules.iter().filter(|rule| !rule.holds && !self.timeline.holds)
        {
            let place: String = step.map_or_else(String::new, |step| format!(" at step {step}"));
            verdict += &format!("\n  rule {rule} is broken{place}: {}", printable(text));
        }
        verdict.extend(
            self.unseen
                .iter()
                .map(|unseen| format!("\n  the rules never saw {:?}, at step {}", unseen.name, unseen.step)),
        );
        view.draw_under(&verdict, &self.timeline, sample, caller)
    }
}
