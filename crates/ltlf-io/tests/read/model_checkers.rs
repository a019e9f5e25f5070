//! What model checkers and other tools for temporal logic write.

use ltlf_io::ErrorKind::{InfiniteTraces, Malformed, Unsupported};
use ltlf_io::Reader;

use crate::outline::{noted, outline, read_with, refused};

/// The outline of the traces, and where each loops back to.
#[track_caller]
fn lassos(reader: &Reader, file: &str) -> String {
    let sample = reader.read_bytes(file).unwrap().into_sample();
    let starts: Vec<usize> = sample.traces().iter().filter_map(|trace| trace.loop_start()).collect();
    format!("{} {starts:?}", outline(&sample).replace('·', ""))
}

const NUSMV: &str = "*** This is NuSMV 2.6.0
-- specification  F G req  is false
-- as demonstrated by the following execution sequence
Trace Description: LTL Counterexample
Trace Type: Counterexample
  -> State: 1.1 <-
    req = TRUE
    n = 0
    off = FALSE
  -> Input: 1.2 <-
    tick = TRUE
  -- Loop starts here
  -> State: 1.2 <-
    req = FALSE
    n = 5
  -> Input: 1.3 <-
    tick = FALSE
  -- Loop starts here
  -> State: 1.3 <-
  -> Input: 1.4 <-
  -> State: 1.4 <-
NuSMV > quit
";

#[test]
fn nusmv_lists_changes_and_repeats_the_start_of_the_loop() {
    assert_eq!(lassos(&Reader::new(), NUSMV), "?1: n=0&req&tick n=5 n=5 [1]");
    assert!(Reader::new().read_bytes(NUSMV).unwrap().sample().proposition_index("off").is_some());
    let reader = Reader::new().with_ignored("n").with_proposition("n > 3");
    assert_eq!(lassos(&reader, NUSMV), "?1: req&tick n>3 n>3 [1]");
    let second = "<!-- ########### Trace number: 2 ########### -->\n-- Loop starts here\n-> State: 2.1 <-\nup = TRUE\n-> State: 2.2 <-\n";
    assert_eq!(lassos(&Reader::new(), second), "?2: up [0]");
    assert!(lassos(&Reader::new(), &format!("{NUSMV}{second}")).ends_with("/ ?2: up [1, 0]"));
}

#[test]
fn a_damaged_or_mixed_nusmv_file_is_refused() {
    let finite = "-> State: 2.1 <-\n  up = TRUE\n-> State: 2.2 <-\n";
    assert_eq!(lassos(&Reader::new(), finite), "?2: up up []");
    refused(format!("{NUSMV}{finite}"), InfiniteTraces, "line 23: this trace is finite");
    assert!(lassos(&Reader::new().with_finite(true), &format!("{NUSMV}{finite}")).ends_with("up up []"));
    refused(
        NUSMV.replace("1.4 <-\nNu", "1.4 <-\nn = 6\nNu"),
        Malformed,
        "line 12: the last state does not repeat",
    );
    refused(NUSMV.replace("  -> State: 1.3 <-\n", ""), Malformed, "expected state 3");
    refused(NUSMV.replace("n = 5", "n 5"), Malformed, "line 15: expected a value");
}

#[test]
fn itf_has_values_of_many_types() {
    let itf = r##"{"#meta": {"format": "ITF"}, "params": ["big"], "vars": ["up", "n", "r", "pc", "s", "q"], "loop": 1, "states": [
        {"#meta": {"index": 0}, "big": true, "up": true, "n": {"#bigint": "7"}, "r": {"ok": true}, "pc": {"#map": [["p", "cs"]]}, "s": {"#set": [1]}, "q": [1]},
        {"up": false, "n": 8, "r": {"ok": false}, "pc": {"#map": []}, "s": {"#set": []}, "q": {"#tup": []}}]}"##;
    assert_eq!(lassos(&Reader::new(), itf), "?big&n=7&pc[p]=cs&r.ok&s[1]&up big&n=8 [1]");
    noted(&Reader::new(), itf, "give no propositions: \"q\"");
    assert!(lassos(&Reader::new(), &itf.replace("\"loop\": 1,", "")).ends_with("[]"));
    refused(itf.replace("\"loop\": 1", "\"loop\": 2"), Malformed, "a loop start from 0 to 1");
}

#[test]
fn apalache_marks_its_loop_with_variables() {
    let state = |req: bool, in_loop: bool| {
        format!(r#"{{"req": {req}, "__InLoop": {in_loop}, "__saved_req": false}}"#)
    };
    let itf = |states: [String; 4]| format!(r#"{{"vars": ["req"], "states": [{}]}}"#, states.join(","));
    let lasso = itf([state(true, false), state(false, false), state(true, true), state(false, true)]);
    assert_eq!(lassos(&Reader::new(), &lasso), "?req _ req [1]");
    refused(
        itf([state(true, false), state(false, false), state(true, true), state(true, true)]),
        Malformed,
        "Apalache",
    );
}

#[test]
fn a_trace_file_s_own_formula_shows_that_it_is_finite() {
    let file = |formula: &str| format!("1,0;0,1\n---\n0,1;1,0\n---\nG,F,!,->\n---\n3\n---\n{formula}\n");
    let finite = file("G(->(x1,G(!(x0))))");
    assert_eq!(lassos(&Reader::new(), &finite), "+x0 x1 / -x1 x0 []");
    noted(&Reader::new(), &finite.replace("0,1\n---", "0,1::0\n---"), "only if they are finite");
    assert!(lassos(&Reader::new(), &file("U(x0,&(x1,!(X(|(x0,x1)))))")).ends_with("[]"));
    for formula in ["x0", "none", "G(", "F(x7)"] {
        assert!(lassos(&Reader::new(), &file(formula)).ends_with("[0, 0]"), "{formula}");
    }
    assert_eq!(lassos(&Reader::new(), "1;0::1\n0::0\n"), "?x0 _ / ?_ [1, 0]");
}

#[test]
fn other_tools_files_are_named() {
    let files = [
        ("req & !ack; cycle{!req & ack}\n", "Spot"),
        ("Error: Invariant Inv is violated.\nState 1: <Initial predicate>\n/\\ req = FALSE\n", "TLC"),
        ("$date\n today\n$end\n$var wire 1 ! req $end\n#0\n1!\n", "VCD"),
        (r#"{"result": "SAT", "k": 1, "model": {"loop": 0, "states": [{"a": "true"}]}}"#, "BLACK"),
        (r#"{"literals": ["a"], "positive": ["a| null"], "negative": []}"#, "Flie"),
        ("INFO {\n TITLE: \"x\"\n}\nMAIN {\n}\n", "TLSF"),
    ];
    for (file, tool) in files {
        refused(file, Unsupported, tool);
    }
    assert_eq!(read_with(&Reader::new(), "cycle stop\n$end $var\n"), "?cycle stop / ?$end $var");
}
