//! The traces that `bolt rules --max-errors` set aside, and what each of them breaks.

use bolt::Sample;
use bolt::rules::{Breach, SetAside, Verdict};
use serde::Serialize;

use crate::text::{counted, printable};

/// The traces that the summary lists. The JSON has them all.
const SHOWN: usize = 10;

/// Steps count from 1.
#[derive(Serialize)]
pub(crate) struct Damaged {
    id: String,
    broken: Vec<Broken>,
    unseen: Vec<Unseen>,
}

#[derive(Serialize)]
struct Broken {
    formula: String,
    text: String,
    step: Option<usize>,
}

#[derive(Serialize)]
struct Unseen {
    name: String,
    step: usize,
}

impl Damaged {
    pub(super) fn all_of(aside: &SetAside, sample: &Sample) -> Vec<Self> {
        let broken = |breach: &Breach| {
            let rule: &bolt::rules::Rule = &aside.rules().rules()[breach.rule()];
            let step: Option<usize> = breach.step().map(|step| step + 1);
            Broken { formula: rule.formula().to_string(), text: rule.text().to_owned(), step }
        };
        let unseen = |&(step, name): &(usize, usize)| Unseen {
            name: sample.propositions()[name].clone(),
            step: step + 1,
        };
        let damaged = |(&trace, verdict): (&usize, &Verdict)| Self {
            id: sample.trace_name(trace).into_owned(),
            broken: verdict.breaches().iter().map(broken).collect(),
            unseen: verdict.unseen().iter().map(unseen).collect(),
        };
        aside.traces().iter().zip(aside.verdicts()).map(damaged).collect()
    }

    /// Its first fault, and the number of the others.
    fn line(&self) -> String {
        let unseen =
            self.unseen.iter().map(|one| (Some(one.step), format!("has the unknown {:?}", one.name)));
        let broken = self.broken.iter().map(|one| (one.step, format!("breaks: {}", one.text)));
        let (step, fault): (Option<usize>, String) = unseen.chain(broken).next().unwrap_or_default();
        let step: String = step.map_or_else(String::new, |step| format!(", step {step},"));
        let more: String = match self.unseen.len() + self.broken.len() {
            0 | 1 => String::new(),
            faults => format!(" (and {} more)", faults - 1),
        };
        printable(&format!("  trace {}{step} {fault}{more}", self.id)) + "\n"
    }
}

/// How many were set aside, and a line for each of the first few. `rest` says where the others are.
pub(super) fn summary(damaged: &[Damaged], rest: &str) -> String {
    let mut text: String = format!("set aside {} as damaged\n", counted(damaged.len(), "trace"));
    text.extend(damaged.iter().take(SHOWN).map(Damaged::line));
    if damaged.len() > SHOWN {
        text += &format!("  and {} more, which {rest} lists\n", damaged.len() - SHOWN);
    }
    text
}
