//! Benchmark JSON.

use ltlf_io::ErrorKind::{EmptyTrace, Malformed};
use ltlf_io::Reader;

use crate::outline::{read, read_with, refused};

fn task(positive: &str, rest: &str) -> String {
    format!(r#"{{"positive_traces":[{positive}],"negative_traces":[]{rest}}}"#)
}

#[test]
fn keys_come_in_any_order() {
    let file = r#"{"negative_traces":[{"a":[1,1],"b":[0,1]}],"atomic_propositions":["b","a"],
        "positive_traces":[{"b":[true],"a":[false]}]}"#;
    assert_eq!(read(file), "+b / -a b&a");
}

#[test]
fn metadata_never_blocks() {
    let rest =
        r#","generating_formula":"F(a))","noise":NaN,"name":"\ud800","positive_ids":7,"number_traces":9"#;
    assert_eq!(read(task(r#"{"a":[0,1]}"#, rest)), "+_ a");
    assert_eq!(read(format!("```json\n// exported\n{}\n```\n", task(r#"{"a":[1]}"#, ""))), "+a");
}

#[test]
fn faults_have_a_place_and_a_cause() {
    refused(
        task(r#"{"a":[0,2]}"#, ""),
        Malformed,
        r#"line 1, column 29: expected 0, 1, true or false in the JSON, found "2""#,
    );
    refused(
        task(r#"{"a":[0,1],"b":[0]}"#, ""),
        Malformed,
        r#""b" has 1 value, but "a" in the same trace has 2"#,
    );
    refused(task(r#"{"a":[0],"b":[0]},{"a":[1]}"#, ""), Malformed, r#"no values for "b""#);
    refused(task(r#"{"a":[0]},{"c":[1]}"#, ""), Malformed, r#""c", which the first trace lacks"#);
    refused(task(r#"{"a":[0],"a":[1]}"#, ""), Malformed, r#""a" twice"#);
    refused(task(r#"{"a":[0]}"#, r#","atomic_propositions":["b"]"#), Malformed, r#"proposition "a""#);
    refused(task(r#"{"a":[0]}"#, r#","negative_traces":[]"#), Malformed, "given twice");
    refused(r#"{"positive_traces":[{"a":[0]}]}"#, Malformed, "negative_traces");
    refused(task(r#"{"a":[0]}"#, "") + "{}", Malformed, "nothing after");
}

#[test]
fn empty_traces_are_dropped_only_on_request() {
    let file = task(r#"{"a":[]},{"a":[1]}"#, r#","positive_ids":["x","y"]"#);
    refused(&file, EmptyTrace, "`with_drop_empty`");
    assert_eq!(read_with(&Reader::new().with_drop_empty(true), &file), "+y: a");
}
