//! `bolt compare` and `bolt automaton`.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn two_formulas_get_a_relation_and_a_status_as_from_diff() {
    let bolt = Sandbox::new();
    bolt.succeeds("compare 'F F a' 'F a'").prints("equivalent\n");
    bolt.run("compare 'F b' 'a U b'").exits(1).prints("weaker\nonly the first holds on [[[],\"b\"]]\n");
    let report = bolt.run("compare 'G a' 'F(a & b)' --json").exits(1).json();
    assert_has(&report, json!({"relation": "neither", "alphabet": "sets", "only_first": [["a"]]}));
    bolt.succeeds("compare 'F(a & b)' false --events");
    let report = bolt.run(r#"compare '"x > 5"' '"x > 3"' --json"#).exits(1).json();
    assert_has(&report, json!({"relation": "stronger", "only_first": null, "only_second": [["x > 3"]]}));
}

#[test]
fn check_reads_a_witness() {
    let bolt = Sandbox::new();
    let (first, second) = (r#"'F("a b" & c) & X[!] !d'"#, "'G d'");
    let run = bolt.run(&format!("compare {first} {second} --witness both.json")).exits(1);
    bolt.succeeds(&format!("check both.json {first}"));
    bolt.run(&format!("check both.json {second}")).exits(1).says("2 of 2 traces misclassified");
    bolt.write("first.json", run.stdout.lines().nth(1).unwrap().split_once(" on ").unwrap().1);
    bolt.succeeds(&format!("check first.json {first} --allow-unknown")).prints("1\tholds\n");
    bolt.succeeds("compare a a --witness none.json").says("there is no witness");
}

#[test]
fn a_search_that_gave_up_does_not_look_like_an_answer() {
    let run = Sandbox::new()
        .run("compare 'G(a -> X[30] b)' a --memory 1M --json")
        .exits(2)
        .says("--memory raises it");
    assert_has(
        &run.json(),
        json!({"relation": "undecided", "only_first": "undecided", "only_second": "undecided"}),
    );
}

#[test]
fn lists_are_compared_rule_by_rule() {
    let bolt = Sandbox::new();
    bolt.write("old.ltl", "# orders\nF a\nG(a -> F b)\n\nG !x\n");
    bolt.write("new.ltl", "G !x\n!G !a\nF b\nF c\n");
    let report = bolt
        .run("compare @old.ltl @new.ltl --json")
        .exits(1)
        .says("1 rule the same, 1 reworded, 1 lost, 1 new")
        .json();
    assert_has(&report["second"][0], json!({"change": "same", "implied": true, "by": [3], "witness": null}));
    assert_has(&report["second"][1], json!({"change": "reworded", "by": [1]}));
    assert_has(&report["second"][2], json!({"change": "implied", "by": [1, 2], "formula": "F b"}));
    assert_has(&report["second"][3], json!({"change": "new", "implied": false, "witness": [["a", "b"]]}));
    assert_has(&report["first"][1], json!({"change": "lost", "implied": false, "by": null}));
    assert_has(
        &bolt.run("compare @old.ltl 'F b' --json").exits(1).json(),
        json!({"relation": "stronger", "only_first": null}),
    );
}

#[test]
fn mined_rules_bring_their_alphabet() {
    let bolt = Sandbox::new();
    let alphabet =
        |flags: &str| bolt.run(&format!("compare @rules.json --json {flags}")).json()["alphabet"].clone();
    bolt.write("rules.json", bolt.succeeds("rules noisy.csv --json").stdout);
    assert_eq!([alphabet(""), alphabet("--sets")], ["events", "sets"]);
    bolt.write("rules.json", bolt.succeeds("rules noisy.csv --template 'F ?x' --no-label --json").stdout);
    assert_eq!(alphabet(""), "events");
    bolt.write("rules.json", bolt.succeeds("rules easy.trace --json").stdout);
    assert_eq!(alphabet(""), "sets");
    bolt.write("loops.trace", "1,0;0,1::0\n---\n0,0::0\n");
    bolt.write("rules.json", bolt.succeeds("rules loops.trace --json").stdout);
    bolt.refuses("compare @rules.json", "finite traces only");
    bolt.refuses("check loops.trace true --open", "finite traces only");
}

#[test]
fn one_argument_is_audited() {
    let bolt = Sandbox::new();
    bolt.succeeds("compare 'F a & F b'").prints("consistent\n");
    let report = bolt.run("compare 'F a & G(a -> F b) & F b & G !a' --json").exits(1).json();
    let expected =
        json!({"satisfiable": false, "contradictions": [[1, 4]], "redundant": [{"rule": 3, "by": [1, 2]}]});
    assert_has(&report, expected);
}

#[test]
fn bad_operands_are_refused() {
    let bolt = Sandbox::new();
    bolt.write("list.ltl", "F a\nG (b\n");
    bolt.write("other.json", "{\"rules\": 3}");
    bolt.refuses("compare old.json new.json", "write @old.json");
    bolt.refuses("compare @list.ltl", "list.ltl: in the formula on line 2");
    bolt.refuses("automaton @other.json", "other.json: not rules");
    bolt.refuses("compare a --witness w.json", "needs two");
}

#[test]
fn an_automaton_is_written_in_each_format() {
    let bolt = Sandbox::new();
    assert!(bolt.succeeds("automaton 'a U b'").stdout.contains("  0 -> 0 [label=\"a & !b\"]\n"));
    bolt.succeeds("automaton 'a U b' -o until.hoa").prints("");
    assert!(bolt.read("until.hoa").starts_with("HOA: v1\nStates: 3\n"));
    assert_has(&bolt.succeeds("automaton 'a U b' --json").json(), json!({"states": 3, "accepting": [2]}));
    assert_has(&bolt.succeeds("automaton 'F(a & b)' --events --stats --json").json(), json!({"states": 1}));
    let steering = bolt.succeeds("automaton '\"\u{9b}\u{202e}\"' --json");
    assert!(steering.stdout.is_ascii() && steering.json()["propositions"][0] == "\u{9b}\u{202e}");
    bolt.refuses("automaton 'G(a -> X[30] b)' --memory 1M", "memory limit");
}
