//! A strategy of one's own: deadlines, `G(a -> X[!](b | X[!](b | ...)))`, which are large for what they say.

use bolt::{Formula, Job, Label, Learner, Round, Sample, Strategy};

/// The longest deadline tried, in steps.
const LONGEST: usize = 12;

#[derive(Debug)]
struct Deadlines;

impl Strategy for Deadlines {
    fn applies(&self, round: &Round<'_>) -> bool {
        round.number() == 0
    }

    /// One job for each trigger, so that they run in parallel.
    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        vec![10 * round.usual_work(); round.sample().propositions().len()]
    }

    fn run(&self, job: &mut Job<'_>) {
        let names = job.round().sample().propositions();
        let trigger = Formula::proposition(&names[job.index()]);
        for response in names.iter().map(Formula::proposition) {
            let mut within = response.clone().strong_next();
            for _ in 0..LONGEST {
                if job.offer(&trigger.clone().implies(within.clone()).always()) || job.should_stop() {
                    return;
                }
                within = (response.clone() | within).strong_next();
            }
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Each request is answered after `delay` steps, and 9 are allowed.
    let mut sample = Sample::default();
    for (wait, delay) in (0..4).flat_map(|wait| (1..=14).map(move |delay| (wait, delay))) {
        let events = [vec!["idle"; wait], vec!["request"], vec!["idle"; delay - 1], vec!["answer"]];
        sample.push_events(Label::from(delay <= 9), events.concat())?;
    }
    let outcome = Learner::new().with_strategy(Deadlines).learn(&sample)?;
    println!("{}\n{outcome}", outcome.formula().ok_or("no formula")?);
    for stage in outcome.stages() {
        println!("{:<10} improved the answer {} times", stage.stage(), stage.improvements());
    }
    Ok(())
}
