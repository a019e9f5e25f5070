//! `bolt check` and `bolt explain`.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has, rows};

#[test]
fn misclassified_traces_are_listed_by_id() {
    let bolt = Sandbox::new();
    bolt.succeeds("check easy.trace 'F b'").prints("");
    let run = bolt.run("check noisy.csv 'X[!] b'").exits(1).says("3 of 8 traces misclassified, 0 allowed");
    let table = rows(&run.prints("t2\tfalse negative\nt3\tfalse negative\nt5\tfalse positive\n").stderr);
    assert!(table.contains(&"positive 2 2".to_owned()) && table.contains(&"negative 1 3".to_owned()));
    bolt.succeeds("check noisy.csv 'X[!] b' --max-errors 3");
    bolt.succeeds("check noisy.csv 'X[!] b' --max-errors 37.5%");
    bolt.run("check noisy.csv 'X[!] b' --max-errors 37%").exits(1);
    assert_eq!(bolt.succeeds("check easy.trace 'F b' --all").stdout.matches("\ttrue ").count(), 6);
}

#[test]
fn the_json_has_counts_and_verdicts() {
    let report = Sandbox::new().run("check noisy.csv Fb --json").exits(1).json();
    let wrong = json!([{"id": "t5", "index": 5, "positive": false, "holds": true}]);
    assert_has(
        &report,
        json!({"formula": "F b", "size": 2, "passed": false, "errors": 1, "misclassified": wrong}),
    );
    assert_has(&report["confusion"], json!({"false_positives": 1, "true_negatives": 3, "precision": 0.8}));
    assert_eq!(report["verdicts"].as_array().unwrap().len(), 8);
}

#[test]
fn unlabelled_traces_each_get_a_verdict() {
    let bolt = Sandbox::new();
    bolt.write("new.csv", "case,activity\nx,open\nx,close\ny,open\n");
    bolt.succeeds("check new.csv 'F close'").prints("x\tholds\ny\tfails\n");
    assert_has(
        &bolt.succeeds("check new.csv 'F close' --json").json(),
        json!({"confusion": null, "passed": true}),
    );
    bolt.refuses(
        "check new.csv 'F close & F clos'",
        "character 13: the input has no proposition \"clos\"; near names: \"close\"",
    );
    bolt.refuses("check new.csv 'G !crash'", "--allow-unknown");
    bolt.succeeds("check new.csv 'G !crash' --allow-unknown")
        .prints("x\tholds\ny\tholds\n")
        .says("never holds");
}

#[test]
fn a_missing_or_malformed_formula_is_refused() {
    let bolt = Sandbox::new();
    bolt.refuses("check easy.trace", "and then the formula");
    bolt.refuses("check easy.trace 'a & & b'", "at character 5");
    bolt.refuses("check easy.trace @absent", "absent: cannot read");
}

#[test]
fn ids_cannot_steer_the_terminal() {
    let bolt = Sandbox::new();
    bolt.write("odd.csv", "case,activity\nx\u{1b}[2J\u{9b}\u{202e}y,open\n");
    bolt.succeeds("check odd.csv open").prints("x\\u{1b}[2J\\u{9b}\\u{202e}y\tholds\n");
    let run = bolt.succeeds("check odd.csv open --json");
    assert!(run.stdout.is_ascii());
    assert_eq!(run.json()["verdicts"][0]["id"], "x\u{1b}[2J\u{9b}\u{202e}y");
    bolt.succeeds("explain odd.csv open --trace x\\u{1b}[2J\\u{9b}\\u{202e}y");
    bolt.refuses("check gone\u{1b}[2J open", "gone\\u{1b}[2J");
}

#[test]
fn the_timeline_has_a_row_for_each_distinct_subformula() {
    let bolt = Sandbox::new();
    bolt.succeeds("explain noisy.csv 'b | F b' --trace t3").prints(
        "trace t3 (positive, 4 steps): the formula holds\n\n    1-2  a\n      3  b\n      4  a\n\n\
         1\n..#.  b\n###.  F b\n###.  b | F b\n\n# holds from that step, . does not\n",
    );
    assert_has(
        &bolt.succeeds("explain noisy.csv 'G a' --index 3 --json").json(),
        json!({"id": "t3", "holds": false, "subformulas": [
            {"formula": "a", "holds_at": [[1, 2], [4, 4]]}, {"formula": "G a", "holds_at": [[4, 4]]}]}),
    );
}

#[test]
fn a_long_trace_is_shown_whole_and_can_be_zoomed() {
    let bolt = Sandbox::new();
    bolt.write("long.txt", format!("{}b {}\n", "a ".repeat(549), "a ".repeat(450)));
    let overview = bolt.succeeds("explain long.txt 'F b' --width 10").stdout;
    assert!(overview.contains(".....+....  b\n#####+....  F b\n\na column is 100 steps"), "{overview}");
    let zoomed = bolt.succeeds("explain long.txt 'F b' --steps 548-552").stdout;
    assert!(zoomed.contains("548\n..#..  b\n###..  F b\n"), "{zoomed}");
    bolt.refuses("explain long.txt b --steps 1001-1002", "past the end");
    bolt.refuses("explain long.txt b --steps 0-3", "from 1");
}

#[test]
fn the_trace_to_explain_must_be_clear() {
    let bolt = Sandbox::new();
    bolt.refuses("explain noisy.csv a", "choose one with --trace");
    bolt.refuses("explain noisy.csv a --trace t99", "no trace has the id \"t99\"");
    bolt.refuses("explain noisy.csv a --index 9", "there is no trace 9");
}

#[test]
fn ids_are_text_in_a_spreadsheet() {
    let bolt = Sandbox::new();
    bolt.write("odd.csv", "case,activity\n=1+1,a\n-7,a\n@x,a\n\"\"\"+x\",a\nx;=y,a\nx-y,a\n");
    bolt.succeeds("check odd.csv a --case case")
        .prints("'=1+1\tholds\n-7\tholds\n'@x\tholds\n'\"+x\tholds\nx;'=y\tholds\nx-y\tholds\n");
    assert_eq!(bolt.succeeds("check odd.csv a --case case --json").json()["verdicts"][0]["id"], "=1+1");
    assert!(
        bolt.command("explain odd.csv a --case case --trace").arg("'=1+1").output().unwrap().status.success()
    );
}

#[test]
fn balanced_errors_weigh_by_class() {
    let bolt = Sandbox::new();
    bolt.write("rare.txt", format!("+ a b\n{}", "- b a\n".repeat(9)));
    bolt.succeeds("check rare.txt false --max-errors 10%");
    bolt.run("check rare.txt false --max-errors 49% --balanced").exits(1).says("50.00% of the weight");
    bolt.succeeds("check rare.txt false --max-errors 50% --balanced");
    bolt.run("check rare.txt false --max-errors 4 --balanced").exits(1);
    bolt.succeeds("check rare.txt true --max-errors 5 --balanced");
}
