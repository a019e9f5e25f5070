//! `bolt rules` and `bolt check --rules`, and the commands of their guide.

use bolt::NamedTemplate;
use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

const GUIDE: &str = include_str!("../../../../docs/rules.md");

/// A sandbox with `log.txt`, and its one rule in `rules.json`.
fn with_rules() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("log.txt", "a b\nb\nb a a b\n");
    sandbox.write("rules.json", sandbox.succeeds("rules log.txt --template Response --json").stdout);
    sandbox
}

#[test]
fn the_guide_lists_declares_templates() {
    for entry in NamedTemplate::all().iter().filter(|entry| entry.is_declare()) {
        let start = format!("| `{}` |", entry.name());
        let row = GUIDE.lines().find(|line| line.starts_with(&start)).unwrap().replace("\\|", "|");
        let shown = row.rsplit('`').nth(1).unwrap().replace('a', "?a").replace('b', "?b");
        assert_eq!(&shown.parse::<bolt::Template>().unwrap(), entry.template());
    }
}

#[test]
fn json_has_the_rules_and_their_counts() {
    let report = with_rules().succeeds("rules log.txt --template 'G(? -> F ?)' --json").json();
    assert_has(&report, json!({"version": 1, "formula": "G(a -> F b)", "size": 5, "holdout": null}));
    let rule = json!({"template": "G(? -> F ?)", "text": "each a is eventually followed by b", "kept": 3, "triggered": 2});
    assert_has(&report["rules"][0], rule);
}

#[test]
fn check_gives_rules_steps_and_unseen_events() {
    let sandbox = with_rules();
    sandbox.succeeds("check log.txt --rules rules.json").prints("").says("3 of 3 traces conform");
    sandbox.write("new.txt", "b a\nb c\nb\n");
    let lines =
        "1\tstep 2\trule 1\teach a is eventually followed by b\n2\tstep 2\t-\tthe rules never saw \"c\"\n";
    sandbox.run("check new.txt --rules rules.json").exits(1).prints(lines);
    sandbox
        .succeeds("check new.txt --rules rules.json --max-errors 2 --all")
        .prints(&format!("{lines}3\t-\t-\tconforms\n"));

    let run = sandbox.run("check --positive log.txt --negative new.txt --rules rules.json --json").exits(1);
    let report = run.says("negative traces: precision 100.00%, recall 66.67%").json();
    assert_has(&report, json!({"passed": false, "errors": 1, "unseen": {"c": 1}}));
    assert_eq!(report["rules"][0]["broken"], 1);
    assert_has(&report["verdicts"][3], json!({"holds": false, "broken": [{"rule": 1, "step": 2}]}));
}

#[test]
fn rules_on_attributes_check_a_new_log() {
    let sandbox = Sandbox::new();
    sandbox.write("old.csv", "case,activity,cost\n1,buy,900\n1,sign,0\n2,buy,5\n");
    let mined = sandbox.succeeds(r#"rules old.csv --template 'G("cost > 100" -> X[!] ?x)' --json"#);
    sandbox.write("rules.json", mined.stdout);
    sandbox.write("new.csv", "case,activity,cost\n7,buy,50\n8,buy,500\n");
    let report = sandbox.run("check new.csv --rules rules.json --json").exits(1).json();
    assert_eq!([&report["verdicts"][0]["holds"], &report["verdicts"][1]["holds"]], [true, false]);
}

#[test]
fn a_holdout_works_without_labels() {
    let sandbox = Sandbox::new();
    sandbox.write("log.txt", "a b\n".repeat(8));
    sandbox
        .succeeds("rules log.txt --holdout 0.25")
        .says("6 of 6 traces")
        .says("held out: kept by 2 of 2 traces");
}

#[test]
fn a_timeout_is_told_from_a_log_without_rules() {
    let sandbox = with_rules();
    let whole = sandbox.succeeds("rules log.txt --timeout 3600 --threads 1 --json").json();
    assert_eq!(whole["stop_reason"], "finished");
    let run = sandbox.succeeds("rules log.txt --timeout 0 --json --quiet");
    assert_has(&run.json(), json!({"stop_reason": "timeout", "rules": []}));
    assert_eq!(run.stderr, "warning: the --timeout ran out before any rule was found\n");
}

#[test]
fn balance_lets_a_rare_class_count() {
    let sandbox = Sandbox::new();
    let rows = ["1,a\n".repeat(800), "1,a x\n".repeat(150), "0,a x\n".repeat(50)].concat();
    sandbox.write("rare.csv", format!("label,events\n{rows}"));
    let errors =
        |flag: &str| sandbox.succeeds(&format!("rules rare.csv --json {flag}")).json()["errors"].take();
    assert_eq!([errors(""), errors("--balanced")], [50, 150]);
}

#[test]
fn a_learned_formula_is_marked() {
    let sandbox = Sandbox::new();
    let row = |n: usize| {
        format!("{},{}\n", n >> 2 & 1, (0..7).map(|step| ["a ", "b "][n >> step & 1]).collect::<String>())
    };
    sandbox.write("third.csv", format!("label,events\n{}", (0..128).map(row).collect::<String>()));
    let report = sandbox.succeeds("rules third.csv --json").json();
    assert_has(&report, json!({"errors": 0, "size": 3}));
    assert_eq!(report["rules"][0]["template"], "learned");
    assert!(!sandbox.succeeds("rules third.csv --no-learned").stdout.contains("(learned)"));
}

#[test]
fn names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.csv", "case,activity\n=1+1,\u{1b}[2J\n=1+1,b\n");
    let run = sandbox.succeeds("rules odd.csv --dot odd.dot");
    assert!(run.stdout.contains("\\u{1b}[2J") && !(run.stdout + &sandbox.read("odd.dot")).contains('\u{1b}'));
    sandbox.refuses("rules odd.csv --decl -", "cannot spell the event");
    sandbox.write("rules.json", with_rules().read("rules.json"));
    sandbox
        .run("check odd.csv --rules rules.json")
        .prints("'=1+1\tstep 1\t-\tthe rules never saw \"\\u{1b}[2J\"\n");
}

#[test]
fn faults_are_refused() {
    let sandbox = with_rules();
    sandbox.write("later.json", sandbox.read("rules.json").replace("\"version\":1", "\"version\":2"));
    sandbox.write("garbled.json", sandbox.read("rules.json").replace("F b", "F"));
    for (line, cause) in [
        ("rules log.txt --template responce", "near names: \"response\""),
        ("rules log.txt --template 'G(?x ->'", "at character 8"),
        ("rules log.txt --template '?x U bb'", "\"bb\", which is not a proposition"),
        ("rules log.txt --template '?u1 ?x'", "hole for an operator"),
        ("rules log.txt --template 'F[0:999] ?x'", "at most 1000 nodes"),
        ("rules log.txt --template '?x U ?y' --all --decl -", "plain Declare"),
        ("rules log.txt --min-support 5", "30% or 0.3"),
        ("rules log.txt --holdout 1%", "both sides"),
        ("rules log.txt --json --dot -", "only one"),
        ("rules --negative log.txt", "at least one positive"),
        ("check log.txt --rules none.json", "none.json: cannot read"),
        ("check log.txt --rules log.txt", "on line 1, at character 3"),
        ("check log.txt --rules later.json", "version 2"),
        ("check log.txt --rules garbled.json", "at character"),
        ("check --rules rules.json", "no input"),
    ] {
        sandbox.refuses(line, cause);
    }
}

#[test]
fn damaged_traces_are_set_aside_on_request_and_otherwise_get_advice() {
    let sandbox = Sandbox::new();
    sandbox
        .write("log.txt", "a b c d\n".repeat(90) + &"a c d\nb c d\na b d\na b c\n".repeat(3) + "a b c x d\n");
    let plain = sandbox.succeeds("rules log.txt --json").says("--max-errors auto sets them aside").json();
    assert_has(&plain, json!({"positives": 103, "set_aside": null}));
    let run = sandbox.succeeds("rules log.txt --max-errors auto --json");
    let report = run.says("set aside 13 traces as damaged").says("and 3 more, which --json lists").json();
    assert_has(&report, json!({"positives": 90}));
    assert_has(&report["set_aside"][12], json!({"id": "103", "unseen": [{"name": "x", "step": 4}]}));
    assert!(report["set_aside"][0]["broken"][0]["text"].is_string());
    sandbox.write("bad.txt", "d a\n");
    sandbox
        .run("rules --positive log.txt --negative bad.txt --max-errors 3")
        .exits(2)
        .says("only allowance is auto");
}

#[test]
fn rules_that_hold_and_say_little_are_not_denied() {
    let sandbox = Sandbox::new();
    sandbox.write("log.txt", "poll read poll\npoll poll\nwrite poll poll\n");
    sandbox.succeeds("rules log.txt --template existence").prints("").says("--all lists all that hold");
    with_rules().succeeds("rules log.txt --template 'G(?x -> X F ?y)'").says("X[!] asks for a next step");
}

#[test]
fn formulas_of_ones_own_get_sentences_and_triggers() {
    let sandbox = with_rules();
    let sentence = "each a is eventually followed by b";
    let run = sandbox.succeeds("check log.txt 'G(a -> F b) & F b' --json");
    let report = run.says(&format!("{sentence} (triggered by 2)\nb occurs (triggered by 3)")).json();
    assert_has(&report["conjuncts"][0], json!({"formula": "G(a -> F b)", "text": sentence, "triggered": 2}));
    sandbox.write("own.ltl", "G(a -> F b)\nF b\n");
    let report = sandbox.succeeds("check log.txt @own.ltl --json").says("by b (triggered by 2)").json();
    assert_has(&report["rules"][0], json!({"text": sentence, "triggered": 2}));
}
