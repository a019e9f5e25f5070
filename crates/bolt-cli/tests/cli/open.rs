//! `bolt check --open`, `bolt explain --rules` and `bolt monitor`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::sandbox::{Run, Sandbox, assert_has};

const LOG: &str = "case,activity,time\n\
    1,order,2024-03-01 09:00\n2,order,2024-03-01 09:01\n3,ship,2024-03-01 09:02\n\
    1,close,2024-03-01 09:03\n4,order,2024-03-01 09:04\n4,pay,2024-03-01 12:00\n";

fn sandbox() -> Sandbox {
    let bolt = Sandbox::new();
    bolt.write("log.csv", LOG);
    bolt.write("rules.ltl", "G(order -> F pay)\npay R !ship\n");
    bolt
}

fn states(report: &Value) -> Vec<&str> {
    report["verdicts"].as_array().unwrap().iter().map(|trace| trace["state"].as_str().unwrap()).collect()
}

#[test]
fn only_a_violated_trace_fails() {
    let bolt = sandbox();
    bolt.succeeds("check log.csv 'G(order -> F pay)' --open")
        .prints("1\tpending\n2\tpending\n3\tholds\n4\tholds\n");
    let report = bolt.run("check log.csv 'G(order -> F pay)' --end-event close --json").exits(1).json();
    assert_eq!(states(&report), ["violated", "pending", "holds", "holds"]);
    let expected = json!({"step": 2, "at_end": true, "event": "close", "time": "2024-03-01 09:03", "file": "log.csv", "line": 5});
    assert_has(&report["misclassified"][0]["broken"][0], expected);
    bolt.succeeds("check log.csv 'G(order -> F pay)' --end-event close --max-errors 1");
    bolt.succeeds("check log.csv 'F pay' --end-event clsoe")
        .says("no trace has the end event \"clsoe\"; near names: \"close\"");
    bolt.run("check log.csv 'F pay' --end-event order")
        .exits(1)
        .says("in 2 traces, the steps after the end event are not judged");
}

#[test]
fn the_input_shows_what_may_still_come() {
    let bolt = sandbox();
    bolt.refuses("check log.csv 'F refund' --open", "--allow-unknown takes it as yet to come");
    assert_eq!(
        states(&bolt.succeeds("check log.csv 'F refund' --open --allow-unknown --json").json()),
        ["pending"; 4]
    );
    assert_eq!(states(&bolt.run("check log.csv 'F(pay & ship)' --open --json").json()), ["violated"; 4]);
    bolt.write("slip.ltl", "G !pya\ntrue\n");
    bolt.succeeds("check log.csv @slip.ltl").says("no proposition \"pya\"");
    bolt.write("signals.csv", "trace,a,b\nx,1,0\nx,0,1\n");
    assert_eq!(states(&bolt.succeeds("check signals.csv 'F(a & b)' --open --json").json()), ["pending"]);
    bolt.succeeds("monitor signals.csv 'F(a & b)'").prints("");
    bolt.refuses("monitor signals.csv 'F c'", "no column \"c\"");
}

#[test]
fn monitor_and_check_print_the_same_breaches() {
    let bolt = sandbox();
    let closed = "1\tstep 2\trule 1\tat the end: each order is eventually followed by pay\
                  \tclose\t2024-03-01 09:03\tline 5\n";
    let early = "3\tstep 1\trule 2\tship occurs only after pay\tship\t2024-03-01 09:02\tline 4\n";
    bolt.run("check log.csv @rules.ltl --end-event close").exits(1).prints(&[closed, early].concat());
    let run =
        bolt.run("monitor log.csv @rules.ltl --end-event close").exits(1).prints(&[early, closed].concat());
    run.says("6 events; 3 cases still open").says("2 alarms");
}

#[test]
fn mined_rules_are_monitored_and_explained() {
    let bolt = sandbox();
    bolt.write("good.txt", "order pay\norder pay\n");
    bolt.write("rules.json", bolt.succeeds("rules good.txt --template 'G(?x -> F ?y)' --all --json").stdout);
    let run = bolt.run("monitor log.csv --rules rules.json --json").exits(1);
    let first: Value = serde_json::from_str(run.stdout.lines().next().unwrap()).unwrap();
    assert_has(&first, json!({"id": "3", "state": "violated", "rule": null, "name": "ship", "line": 4}));

    let report = bolt.succeeds("explain log.csv --rules rules.json --trace 1 --json").json();
    assert_has(&report, json!({"holds": false, "unseen": [{"name": "close", "step": 2}]}));
    assert_has(&report["rules"][0], json!({"formula": "G(order -> F pay)", "holds": false, "step": 1}));
    assert_eq!(report["subformulas"].as_array().unwrap().len(), 5);
    assert!(bolt.succeeds("explain log.csv --rules rules.json --trace 4").stdout.contains("it conforms"));
}

#[test]
fn a_list_of_alternatives_raises_one_alarm() {
    let bolt = sandbox();
    bolt.write("good.txt", "order pay\n");
    let mut stored = bolt.succeeds("rules good.txt --template 'F ?x' --all --json").json();
    (stored["join"], stored["negatives"]) = (json!("any"), json!(1));
    bolt.write("any.json", stored.to_string());
    let run = bolt.run("monitor log.csv --rules any.json --end-event ship").exits(1);
    assert!(
        run.stdout.starts_with("3\tstep 1\t-\tat the end: every rule is broken\t")
            && run.stdout.lines().count() == 1
    );
    assert_eq!(
        bolt.run("monitor log.csv --rules any.json --alarm satisfied").exits(1).stdout.lines().count(),
        4
    );
    bolt.run("compare @any.json 'F(order | pay)'").exits(0).says("counts as one rule");
}

#[test]
fn cases_are_forgotten_and_disorder_is_told() {
    let bolt = sandbox();
    bolt.succeeds("monitor log.csv 'order R !pay'");
    bolt.run("monitor log.csv 'order R !pay' --idle 2h").exits(1).says("forgotten");
    bolt.succeeds("monitor log.csv true --max-open 2").says("too many cases are open");
    bolt.write("late.csv", format!("{LOG}4,ship,2024-03-01 11:00\n"));
    bolt.succeeds("monitor late.csv true -q").says("the event on line 8 is earlier");
    bolt.succeeds(r#"monitor log.csv 'F "cost > 5"' -q"#).says("there is no column for \"cost > 5\"");
    bolt.refuses("monitor log.csv true --idle 2m", "30min");
}

fn piped(bolt: &Sandbox, line: &str) -> Child {
    bolt.command(line).stdin(Stdio::piped()).spawn().unwrap()
}

#[test]
fn an_alarm_comes_at_once_and_a_half_written_row_waits() {
    let mut child = piped(&sandbox(), "monitor 'G !x'");
    let (mut input, mut alarms) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    input.write_all(b"case,activity\n1,x\n2,x").unwrap();
    assert!(alarms.next().unwrap().unwrap().starts_with("1\tstep 1\t"));
    input.write_all(b"yz\n2,x\n3,a,b\n").unwrap();
    assert!(alarms.next().unwrap().unwrap().starts_with("2\tstep 2\t"));
    Run::from(child.wait_with_output().unwrap()).exits(2).says("standard input: line 5: the row has 3 cells");
}

#[test]
fn the_monitor_ends_when_nobody_reads_it() {
    let mut child = piped(&sandbox(), "monitor 'G !x'");
    let mut input = child.stdin.take().unwrap();
    drop(child.stdout.take());
    input.write_all(b"case,activity\n1,x\n").unwrap();
    // A process that another test starts may hold the pipe for a moment, and let a first alarm through.
    (2..).take_while(|case| writeln!(input, "{case},x").is_ok()).for_each(drop);
    Run::from(child.wait_with_output().unwrap()).exits(1);
}
