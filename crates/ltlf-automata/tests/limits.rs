//! Large and deep formulas, the limits, and input that cannot be read.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_automata::ltlf_core::Label;
use ltlf_automata::{
    Alphabet, Entailment, Formula, Reasoner, Relation, Sample, TraceError, Undecided, Verdict,
};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> Formula {
    parse(&(0..count).map(part).collect::<Vec<_>>().join(separator))
}

/// Enough for what grows politely, and far too little for 2^20 states.
fn frugal() -> Reasoner {
    Reasoner::new().with_work_limit(2_000_000)
}

fn states(reasoner: &Reasoner, formula: &Formula) -> usize {
    reasoner.automaton(formula).unwrap().states().len()
}

#[test]
fn subformulas_that_imply_each_other_make_few_states() {
    assert_eq!(states(&frugal(), &joined(40, " U ", |index| format!("p{index}"))), 41);
    assert_eq!(states(&frugal(), &joined(40, " R ", |index| format!("p{index}"))), 42);
    assert_eq!(states(&frugal(), &parse("G(request -> F[0:50!] grant)")), 53);
    assert_eq!(states(&frugal(), &parse("G(alarm -> G[0:50] siren)")), 53);
}

#[test]
fn hundreds_of_names_are_fine() {
    let any = joined(500, " | ", |index| format!("p{index}"));
    let answered = any.implies(Formula::proposition("done").eventually()).always();
    for alphabet in [Alphabet::sets(), Alphabet::events()] {
        let automaton = frugal().with_alphabet(alphabet).automaton(&answered).unwrap();
        assert_eq!(automaton.states().len(), 3);
        assert_eq!(
            automaton.verdict(automaton.step(automaton.initial(), ["p321"]).unwrap()),
            Verdict::Pending
        );
    }
}

#[test]
fn a_conjunction_is_not_multiplied_out() {
    let goals = joined(40, " & ", |index| format!("F p{index}"));
    assert_eq!(frugal().satisfy(&goals).unwrap().unwrap().steps().len(), 1);
    let reordered = joined(40, " & ", |index| format!("!G !p{}", 39 - index));
    assert_eq!(frugal().compare(&goals, &reordered).unwrap().relation(), Relation::Equivalent);
}

#[test]
fn a_witness_for_a_list_may_be_long() {
    // Forty events must each occur once, in pairs whose order is fixed.
    let once = (0..40).map(|event| format!("!e{event} U (e{event} & X G !e{event})"));
    let ordered = (0..20).map(|event| format!("e{} R !e{event}", event + 20));
    let premises: Vec<Formula> = once.chain(ordered).map(|text| parse(&text)).collect();
    let goals = [parse("e0 R !e1"), parse("G(e25 -> F e5)")];
    let answers = Reasoner::new().with_alphabet(Alphabet::events()).entail(&premises, &goals);
    let Entailment::Refuted(witness) = &answers[0] else { panic!("{answers:?}") };
    assert_eq!(witness.steps().len(), 40);
    assert!(premises.iter().all(|premise| premise.holds_on_steps(witness.steps()) == Some(true)));
    assert_eq!(goals[0].holds_on_steps(witness.steps()), Some(false));
    assert_eq!(answers[1], Entailment::Implied(vec![5, 25, 45]));
}

#[test]
fn deep_formulas_overflow_no_stack() {
    let far = parse(&("X[!] ".repeat(10_000) + "a"));
    assert_eq!(states(&Reasoner::new(), &far), 10_003);
    assert_eq!(Reasoner::new().satisfy(&far).unwrap().unwrap().steps().len(), 10_001);
    assert_eq!(states(&Reasoner::new(), &parse(&("G F ".repeat(10_000) + "a"))), 2);
    assert_eq!(states(&Reasoner::new(), &parse(&("!(a & ".repeat(10_000) + "b" + &")".repeat(10_000)))), 3);
}

#[test]
fn each_limit_has_its_answer() {
    let large = parse(&format!("G(a -> {} b)", "X ".repeat(30)));
    let limited = [
        (Reasoner::new().with_memory_limit(1 << 20), Undecided::MemoryLimit),
        (Reasoner::new().with_work_limit(50_000), Undecided::WorkLimit),
        (Reasoner::new().with_timeout(Duration::ZERO), Undecided::Timeout),
        (Reasoner::new().with_cancel_flag(Arc::new(AtomicBool::new(true))), Undecided::Cancelled),
    ];
    for (reasoner, limit) in limited {
        assert_eq!(reasoner.automaton(&large).err(), Some(limit));
        assert_eq!(reasoner.compare(&large, &parse("a")).err(), Some(limit));
        assert_eq!(reasoner.monitor([&large]).err(), Some(limit));
        assert_eq!(reasoner.entail(&[], std::slice::from_ref(&large)), [Entailment::Undecided(limit)]);
    }
}

#[test]
fn a_premise_that_is_too_large_spoils_witnesses_and_no_proof() {
    let premises = [parse(&format!("G(a -> {} b)", "X ".repeat(30))), parse("G c")];
    let answers = Reasoner::new().with_memory_limit(1 << 20).entail(&premises, &[parse("F c"), parse("F d")]);
    assert_eq!(answers, [Entailment::Implied(vec![1]), Entailment::Undecided(Undecided::MemoryLimit)]);
}

#[test]
fn a_step_outside_the_alphabet_is_refused() {
    let formula = parse(r#"a U (b & "x > 5" & "x > 3")"#);
    let monitor = Reasoner::new().with_alphabet(Alphabet::events()).monitor([&formula]).unwrap();
    let mut run = monitor.start();
    let mut error = |names: &[&str]| monitor.step(&mut run, names).unwrap_err().to_string();
    assert_eq!(error(&["a", "b"]), r#"no step of the alphabet has ["a", "b"]"#);
    assert_eq!(error(&["x > 5"]), r#"no step of the alphabet has ["x > 5"] without ["x > 3"]"#);
    assert_eq!(monitor.step(&mut run, ["a", "a", "x > 3", "other"]), Ok(Verdict::Pending));
    assert_eq!(run.steps(), 1);
}

#[test]
fn a_sample_shows_its_alphabet() {
    let of = |steps: &[&[&str]]| {
        let mut sample = Sample::default();
        sample.push_sets(Label::Positive, steps.iter().copied()).unwrap();
        Alphabet::of(&sample).unwrap()
    };
    assert_eq!(of(&[&["a", "x > 1"], &["b"]]), Alphabet::events());
    assert_eq!(of(&[&["a"], &[], &["b"]]), Alphabet::sets());
    assert_eq!(of(&[&["a", "b"], &[]]), Alphabet::sets());
    assert_eq!(of(&[&["x>1"], &["x>2"]]), Alphabet::events().with_plain_names(["x>1", "x>2"]));
}

#[test]
fn a_sample_is_replayed_unless_it_has_lassos() {
    let sample = Sample::from_events([["a", "c", "b", "a"]], [["b"; 4]]).unwrap();
    let monitor = Reasoner::new().monitor(&[parse("G !b"), parse("F c"), parse("F absent")]).unwrap();
    let mut settled = Vec::new();
    let run =
        monitor.replay(&sample, 0, |step, member, verdict| settled.push((step, member, verdict))).unwrap();
    assert_eq!(settled, [(1, 1, Verdict::Satisfied), (2, 0, Verdict::Violated)]);
    assert_eq!(run.verdicts().last(), Some(Verdict::Pending));

    let lassos = ltlf_testkit::with_loops(&sample);
    assert_eq!(monitor.replay(&lassos, 0, |_, _, _| {}), Err(TraceError::Infinite));
    assert_eq!(Alphabet::of(&lassos), Err(TraceError::Infinite));
}

#[test]
fn a_slow_proof_does_not_rest_on_a_member_that_has_gone() {
    // The last member's first part is proved at once, by the member that the last one then makes redundant.
    let members = ["G(a -> X[12] b)", "F m", "F m & G(a -> X[12] b)"].map(parse);
    let audit = Reasoner::new().audit(&members);
    let is_kept = |member: &usize| audit.redundant().iter().all(|(redundant, _)| redundant != member);
    let kept: Vec<usize> = (0..3).filter(is_kept).collect();
    assert!(kept == [0, 1] || kept == [0, 2] || kept == [2], "{audit:?}");
}
