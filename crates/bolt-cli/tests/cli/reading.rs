//! Each input flag reaches the reader.

use crate::sandbox::Sandbox;

#[test]
fn each_flag_changes_how_a_file_is_read() {
    let dated = "case,activity,time\nx,a,01/02/2024\nx,b,02/01/2024\n";
    let labelled = "case,activity,label\nx,a,1\ny,b,0\n";
    let cases = [
        (dated, "--day-first", "x\tfails\n"),
        (dated, "--month-first", "x\tholds\n"),
        (dated, "--no-timestamp", "x\tholds\n"),
        ("p,q,r\nx,a,2\nx,b,1\n", "--case p --activity q --timestamp r --header", "x\tfails\n"),
        ("x,a\ny,b\n", "--no-header --case 1 --activity 2", "x\tholds\ny\tfails\n"),
        ("case:activity\nx:a\n", "--delimiter :", "x\tholds\n"),
        ("id,p,q\nx,a/b,b/a\n", "--sequence q --split /", "x\tfails\n"),
        (labelled, "", "x\ttrue positive\ny\ttrue negative\n"),
        (labelled, "--no-label", "x\tholds\ny\tfails\n"),
        (labelled, "--ignore label", "x\tholds\ny\tfails\n"),
        (
            "case,activity,k\nx,a,up\ny,b,down\n",
            "--label k --positive-value up",
            "x\ttrue positive\ny\ttrue negative\n",
        ),
        ("case,activity\nx,a\nx,end\ny,end\n", "--label-event end --drop-empty", "x\ttrue positive\n"),
        ("case,activity,time\nx,a,24/01/31\nx,b,24/02/01\n", "--year-first", "x\tholds\n"),
        ("case;activity;step\nx;a;999\nx;b;1,000\n", "--decimal-point", "x\tholds\n"),
        ("case;activity;step\nx;a;999\nx;b;1,000\n", "--decimal-comma", "x\tfails\n"),
        ("case,activity,label\nx,a,-\nx,b,DISK\n", "--label-any --negative-value -", "x\ttrue positive\n"),
        ("text,activity\nin x7,a\n", "--case text --case-pattern x\\d", "x7\tholds\n"),
        ("case,activity,lifecycle\nx,b,start\nx,a,complete\n", "--lifecycle complete", "x\tholds\n"),
        ("case,activity,who\nx,b,a\n", "--classifier who", "x\tholds\n"),
        ("id,m1,m2,m3\nx,b,a,b\n", "--step-columns m2..m3", "x\tholds\n"),
        ("case,activity\nx,a\n", "--labels labels.csv", "x\ttrue positive\n"),
        ("case,activity,time,k\nx,b,1,2\nx,a,1,1\n", "--tie-break k", "x\tholds\n"),
        ("id,sequence,k\nx,a b,2\n", "--count k", "x\tholds\nx\tholds\n"),
        ("p,q,activity\nx,1,a\ny,1,b\n", "--case p+q", "x+1\tholds\ny+1\tfails\n"),
        ("x: a\n", "--line-pattern '(?<case>.): (?<activity>.)'", "x\tholds\n"),
        ("x a b\n", "--format sequences --ids", "x\tholds\n"),
        ("x a b\n", "--format sequences --no-ids", "1\tfails\n"),
    ];
    let bolt = Sandbox::new();
    bolt.write("labels.csv", "case,label\nx,yes\n");
    for (content, flags, verdicts) in cases {
        bolt.write("log", content);
        bolt.succeeds(&format!("check log a --all {flags}")).prints(verdicts);
    }
    bolt.write("log", b"case,activity\n\xe9,a\n");
    bolt.succeeds("check log a --encoding windows-1251").prints("й\tholds\n");
}

#[test]
fn bad_input_is_refused_with_place_and_cause() {
    let bolt = Sandbox::new();
    bolt.write("ragged.trace", "1,0;0,1\n1,0;1\n---\n0,0\n");
    bolt.write("lasso.trace", "1;1::0\n---\n0;0::1\n");
    bolt.write("new.txt", "a b\nb a\n");
    bolt.refuses("learn ragged.trace", "ragged.trace: line 2");
    bolt.refuses("learn lasso.trace easy.trace", "--finite");
    bolt.succeeds("learn lasso.trace --finite").prints("x0\n");
    bolt.refuses("learn new.txt", "labels come from --label");
    bolt.refuses("learn absent.json", "absent.json: cannot open");
    bolt.refuses("learn easy.trace --max-input 10", "--max-input");
    bolt.refuses("learn", "no input");
    bolt.refuses("learn - --positive -", "only once");
}

#[test]
fn the_reader_s_messages_name_flags() {
    let bolt = Sandbox::new();
    bolt.write("log", "case,activity,time\nx,a,24/01/31\nx,b,24/02/01\n");
    bolt.refuses("convert log", "use --day-first or --year-first");
    bolt.write("log", "case,activity,lifecycle\nx,a,start\nx,a,complete\n");
    bolt.succeeds("check log a").says("--classifier \"activity+lifecycle\"");
    bolt.refuses("convert log", "labels come from --label");
}

#[test]
fn a_name_that_starts_with_an_operator_is_pointed_out() {
    let bolt = Sandbox::new();
    bolt.write("log", "+ Get Put\n- Put Put\n");
    let cause = "Get is read as G et; the input's \"Get\" needs its double quotes";
    bolt.refuses("check log 'F Get'", cause);
    bolt.refuses("explain log FGet --index 1", cause);
    bolt.refuses("learn log --start-from Get", cause);
    bolt.run("check log Get --allow-unknown -q").says(cause);
    bolt.write("log", "+ Get et\n- et et\n");
    bolt.run("check log Get -q").says(cause);
    assert_eq!(bolt.succeeds("check log '\"Get\"' -q").stderr, "");
}

const JOBS: &str =
    "10:00:01 job 7 took 5ms\n10:00:02 job 8 took 9ms\n10:00:03 job 7 ended\n10:00:04 job 8 ended\n";
const JOB_FLAGS: &str = r"--mask --line-pattern '(?<time>\S+) job (?<case>\d+) (?<message>.*)'";

#[test]
fn raw_lines_are_monitored_by_their_templates() {
    let bolt = Sandbox::new();
    bolt.write("log", JOBS);
    bolt.refuses("rules log", "--line-pattern");
    let run = bolt.run(&format!("monitor log 'G !\"took <*>\"' {JOB_FLAGS}")).exits(1);
    assert_eq!(run.stdout.lines().map(|line| &line[..2]).collect::<Vec<_>>(), ["7\t", "8\t"]);
}

#[test]
fn stored_rules_remember_how_their_log_was_read() {
    let bolt = Sandbox::new();
    let rows = (0..6).map(|case| format!("{case},pay,start\n{case},pay,complete\n{case},ship,complete\n"));
    bolt.write("steps.csv", format!("case,activity,lifecycle\n{}", rows.collect::<String>()));
    bolt.write("jobs.log", JOBS);
    let logs = [
        ("steps.csv", "--lifecycle complete"),
        ("steps.csv", "--classifier activity+lifecycle"),
        ("jobs.log", JOB_FLAGS),
    ];
    for (log, flags) in logs {
        let mined = bolt.succeeds(&format!("rules {log} --json --no-learned {flags}"));
        bolt.write("rules.json", mined.stdout);
        for command in ["check", "check --open", "explain --index 1", "monitor"] {
            bolt.succeeds(&format!("{command} {log} --rules rules.json")).says("read with the remembered --");
        }
    }
    let mined = bolt.succeeds("rules steps.csv --json --no-learned --lifecycle complete");
    assert_eq!(mined.json()["reading"], serde_json::json!({"lifecycle": ["complete"]}));
    bolt.write("rules.json", &mined.stdout);
    bolt.run("check steps.csv --rules rules.json --lifecycle start").exits(1);
    bolt.write("plain.txt", "pay ship\n");
    bolt.succeeds("check plain.txt --rules rules.json").says("--lifecycle does not apply");
    bolt.write("rules.json", mined.stdout.replace("\"lifecycle\"", "\"cycle\""));
    bolt.refuses("check steps.csv --rules rules.json", "unknown setting \"cycle\"");
    assert!(bolt.succeeds("rules steps.csv --json --no-learned").json().get("reading").is_none());
}
