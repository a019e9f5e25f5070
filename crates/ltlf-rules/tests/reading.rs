//! Rules that somebody wrote: Declare models, and a formula on each line.

use ltlf_core::{Formula, NamedTemplate, Sample, Syntax};
use ltlf_rules::{Error, Miner, RuleSet};

fn formulas(rules: &RuleSet) -> Vec<String> {
    rules.rules().iter().map(|rule| rule.formula().to_string()).collect()
}

/// Every trace of `a`, `b` and `c` with up to `longest` steps.
fn all_traces(longest: u32) -> Vec<Vec<&'static str>> {
    let trace = |length: u32, code: usize| {
        (0..length).map(|step| ["a", "b", "c"][code / 3_usize.pow(step) % 3]).collect()
    };
    (1..=longest).flat_map(|length| (0..3_usize.pow(length)).map(move |code| trace(length, code))).collect()
}

#[test]
fn each_template_means_the_same_when_read_written_and_read_again() {
    let sample = Sample::from_positive_events(all_traces(5)).unwrap();
    let is_written = |entry: &&NamedTemplate| entry.is_declare() && entry.name() != "weak-chain-precedence";
    for entry in NamedTemplate::all().iter().filter(is_written) {
        let events = &["a", "b"][..entry.template().holes().len()];
        let rules = RuleSet::from_decl(&format!("{}[{}]", entry.name(), events.join(","))).unwrap();
        let filled =
            entry.template().fill(&Vec::from_iter(events.iter().map(|&name| Formula::proposition(name))));
        assert_eq!(Ok(rules.formula()), filled);
        let again = RuleSet::from_decl(&rules.to_decl().unwrap()).unwrap();
        assert_eq!(again.formula().verdicts(&sample), rules.formula().verdicts(&sample), "{}", entry.name());
    }
}

#[test]
fn any_count_is_read() {
    let traces = all_traces(7);
    let sample = Sample::from_positive_events(&traces).unwrap();
    for count in 1..=6 {
        for title in ["Existence", "Absence", "Exactly"] {
            let keeps = |trace: &Vec<&str>| match (title, trace.iter().filter(|&&event| event == "a").count())
            {
                ("Existence", found) => found >= count,
                ("Absence", found) => found < count,
                (_, found) => found == count,
            };
            let rules = RuleSet::from_decl(&format!("{title}{count}[a] | |")).unwrap();
            assert_eq!(rules.formula().verdicts(&sample).unwrap(), Vec::from_iter(traces.iter().map(keeps)));
        }
    }
}

#[test]
fn a_model_may_declare_data_and_have_commas_in_names() {
    let model = "# Orders\r\nactivity pack, ship\r\nactivity ER Triage\rbind ER Triage: grade\n\
                 grade: integer between 1 and 5\n\nNot Chain Precedence[pack, ship, ER Triage] | |\nNotCoExistence[x,y]";
    let expected = [r#"G("pack, ship" -> X !"ER Triage")"#, "F x -> G !y"];
    assert_eq!(formulas(&RuleSet::from_decl(model).unwrap()), expected);
}

#[test]
fn what_cannot_be_honoured_is_refused_by_its_line() {
    for (line, cause) in [
        ("Response[a, b] |A.grade > 2 | |", "A.grade > 2"),
        ("Response[a, b] | | |0,5,d", "0,5,d"),
        ("Response[a, {b, c}] | | |", "set of activities"),
        ("Response[a] | |", "two activities"),
        ("Existence[a, 2] | |", "one activity"),
        ("Existence0[a] | |", "count"),
        ("Response2[a, b] | | |", "not a template"),
        ("Not Alternate Response[a, b] | | |", "not a template"),
        ("Not Response[a, a] | | |", "itself"),
        ("Response: a, b", "expected an activity"),
        ("Response(a, b)", "expected an activity"),
        ("Response[a: 1, b", "expected an activity"),
    ] {
        let error = RuleSet::from_decl(&format!("activity a\r\n\r\n{line}\n")).unwrap_err();
        assert!(error.line() == 3 && error.to_string().contains(cause), "{line}: {error}");
    }
}

#[test]
fn a_list_has_a_formula_on_each_line_and_a_limit() {
    let rules = RuleSet::from_lines("// Replies\rX a\r\n\n  # none\nWX b", Syntax::Ltlf2dfa).unwrap();
    assert_eq!(formulas(&rules), ["X[!] a", "X b"]);
    assert_eq!(RuleSet::from_lines("a\n\nb U", Syntax::Spot).unwrap_err().line(), 3);
    assert_eq!(RuleSet::from_lines(&"X[999999] a\n".repeat(10_000), Syntax::Spot).unwrap_err().line(), 17);
}

fn mined(sample: &Sample) -> RuleSet {
    let response = NamedTemplate::find("response").unwrap();
    Miner::new().with_named_template(response).with_every_instance(true).mine(sample).unwrap().into_rules()
}

fn sets(steps: &[&[&str]]) -> Sample {
    let mut sample = Sample::default();
    sample.push_sets(true.into(), steps.iter().copied()).unwrap();
    sample
}

#[test]
fn a_missing_event_is_excused_and_a_missing_column_is_not() {
    let paid = sets(&[&["pay"]]);
    assert!(mined(&sets(&[&["order"], &["pay"]])).absent(&paid).is_empty());
    assert_eq!(mined(&sets(&[&["order", "sum > 5"], &["pay"]])).absent(&paid), ["sum > 5"]);
    assert_eq!(mined(&sets(&[&["busy"], &[], &["pay"]])).absent(&paid), ["busy"]);
    assert_eq!(
        RuleSet::from_lines("F paye\npay U paye\nF x", Syntax::Spot).unwrap().absent(&paid),
        ["paye", "x"]
    );
}

#[test]
fn another_threshold_is_not_an_unseen_event() {
    let rules = mined(&sets(&[&["order", "sum > 5"], &["pay"]]));
    assert!(rules.check(&sets(&[&["order", "sum > 5", "sum > 7"], &["pay"]]))[0].conforms());
}

#[test]
fn no_model_is_written_that_would_mean_something_else() {
    let model = |steps: &[&[&str]]| mined(&sets(steps)).to_decl();
    assert_eq!(model(&[&["a", "who = web"], &["b"]]), Err(Error::DeclareAttribute("who = web".into())));
    assert_eq!(model(&[&["a", "b"], &["b"]]), Err(Error::NotEvents));
    assert_eq!(model(&[&["db:open"], &["b"]]), Err(Error::DeclareName("db:open".into())));
    assert_eq!(
        RuleSet::from_decl("End[a]\nInit[a]\nAbsence4[a]").unwrap().missing_in_rum(),
        ["Absence4", "End"]
    );
}
