//! A counterexample loop: Bolt learns a hidden formula from a teacher who answers two kinds of question.
//!
//! The teacher labels any trace, and says of a formula whether it is equivalent to the hidden one, or else on
//! which trace they differ. In practice that may be a person, a simulator or a model checker. Give another
//! hidden formula as the argument.

use bolt::automata::{Comparison, Reasoner, Witness};
use bolt::{Formula, Label, Learner, Outcome, Sample};

/// The labels that Bolt may ask for before each guess. They are cheaper than a counterexample.
const QUESTIONS: usize = 3;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text: String = std::env::args().nth(1).unwrap_or("G(request -> F grant) & !grant U request".into());
    let hidden: Formula = text.parse()?;
    let mut sample: Sample = Sample::new(hidden.propositions())?;
    let mut guess: Formula = Formula::constant(true);
    loop {
        let comparison: Comparison = Reasoner::new().compare(&guess, &hidden)?;
        let Some(counterexample) = comparison.witness() else { break };
        println!("guess {guess}; wrong on {counterexample}");
        label(&mut sample, counterexample, &hidden)?;
        for asked in 0..=QUESTIONS {
            let outcome: Outcome = Learner::new().with_question(asked < QUESTIONS).learn(&sample)?;
            guess = outcome.formula().ok_or("no formula fits")?.clone();
            let Some(question) = outcome.question() else { break };
            println!("  {question}");
            label(&mut sample, question.trace(), &hidden)?;
        }
    }
    println!("{guess} is equivalent to {hidden}, after {} traces", sample.len());
    Ok(())
}

/// Adds `trace` to `sample`, with the teacher's label.
fn label(sample: &mut Sample, trace: &Witness, hidden: &Formula) -> Result<(), Box<dyn std::error::Error>> {
    let holds: bool = hidden.holds_on_steps(trace.steps()).ok_or("a trace has a step")?;
    Ok(sample.push_sets(Label::from(holds), trace.steps())?)
}
