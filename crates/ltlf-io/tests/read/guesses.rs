//! Columns that change the traces are taken where that is plain, and else pointed out.

use ltlf_io::ErrorKind::{Ambiguous, Limit, Malformed};
use ltlf_io::{Input, Reader};

use crate::outline::{described, noted, outline, read, read_with, refused, refused_with};

#[test]
fn a_time_under_another_name_is_taken_or_named() {
    let log =
        |name: &str, late: &str, early: &str| format!("case,activity,{name}\n1,b,{late}\n1,a,{early}\n");
    for name in ["created_at", "properties.time", "clientEventTimeMs", "log_ts"] {
        assert_eq!(read(log(name, "1709370300000", "1709370000000")), "?1: a b", "{name}");
    }
    for (name, late, early) in [
        ("response_time", "70", "12"),
        ("when", "10:00", "09:00"),
        ("x", "1709370300", "1709370000"),
        ("seq_no", "3", "2"),
        ("order", "3", "2"),
        ("elapsed", "2s", "70ms"),
    ] {
        assert_eq!(read(log(name, late, early)), "?1: b a", "{name}");
        noted(&Reader::new(), &log(name, late, early), &format!("`with_timestamp` could name \"{name}\""));
    }
    assert!(
        !described(&Reader::new().without_timestamp(), &log("response_time", "7", "1"))
            .contains("could name")
    );
}

#[test]
fn equal_times_are_counted_and_a_second_key_orders_them() {
    let log = |name: &str| format!("case,activity,time,{name}\n1,b,5,20\n1,c,9,5\n1,a,5,10\n");
    for name in ["SORTING", "event_index", "seq"] {
        assert_eq!(read(log(name)), "?1: a b c", "{name}");
        assert!(!described(&Reader::new(), &log(name)).contains("is equal"));
    }
    assert_eq!(read(log("line_id")), "?1: b a c");
    noted(&Reader::new(), &log("line_id"), "equal to that of the step before at 1 of 3 steps");
    noted(&Reader::new(), &log("line_id"), "`with_tie_break` could name \"line_id\"");
    let reader = Reader::new().with_tie_break("k");
    assert_eq!(read_with(&reader, log("k")), "?1: a b c");
    assert_eq!(read_with(&reader.clone().without_timestamp(), log("k")), "?1: c a b");
    refused_with(&reader, log("k") + "1,d,9,x\n", Malformed, "line 5: `with_tie_break`: \"x\" under \"k\"");
}

#[test]
fn a_guessed_second_key_is_given_up_at_a_gap() {
    let rows: String = (0..300).map(|row| format!("{},a,{row},{row}\n", row / 2)).collect();
    let log = format!("case,activity,time,seq\n{rows}x,c,1,2\nx,b,1,\n");
    assert!(read(&log).ends_with("?x: c b"));
    noted(&Reader::new(), &log, "could name \"seq\"");
}

#[test]
fn ties_are_reversed_with_a_file_that_has_the_newest_first() {
    let log = "case,activity,time\n1,c,9\n1,b,5\n1,a,5\n2,c,3\n2,b,2\n2,a,1\n";
    assert_eq!(read(log), "?1: a b c / ?2: a b c");
    noted(&Reader::new(), log, "newest first");
    assert_eq!(read_with(&Reader::new().with_timestamp("time"), log), "?1: b a c / ?2: a b c");
}

#[test]
fn a_count_repeats_its_row() {
    let variants = "variant,count\n\"a,b\",2\n\"b,a\",1\n\"a,a\",0\n";
    assert_eq!(read(variants), "?a b / ?a b / ?b a");
    assert_eq!(read(format!("Details,Details\n{variants}Total,3\n")), read(variants));
    assert_eq!(read_with(&Reader::new().with_ignored("count"), variants).matches('?').count(), 3);
    assert_eq!(read("variant,sequence,count\nA,a b,2\nA,b a,2\n"), "?a b / ?b a");
    let table = "id,sequence,label,n\nx,a b,1,2\ny,b a,0,1.0\n";
    assert_eq!(read(table), "+x: a b / -y: b a");
    noted(&Reader::new(), table, "`with_count` could name \"n\"");
    let reader = Reader::new().with_count("n");
    assert_eq!(read_with(&reader, table), "+x: a b / +x: a b / -y: b a");
    assert_eq!(read_with(&reader.clone().with_step_columns("p", "q"), "p,q,n\na,b,2\n"), "?a b / ?a b");
    refused_with(&reader, "sequence,n\na b,0.5\n", Malformed, "line 2: expected a number of traces");
    refused_with(&reader, "sequence,n\na b,99999999999\n", Limit, "line 2");
    refused_with(&reader, "sequence,n\na b c d,40000000\n", Limit, "steps in traces that have a count");
    assert_eq!(read("path,n\na > b,3\nb > a,1\na > a,2\n"), "?a b / ?b a / ?a a");
}

#[test]
fn a_count_repeats_its_case() {
    let log = "variant,activity,count,x\nv,a,2,1\nw,b,1,5\nv,b,2,5\n";
    let reader = Reader::new().with_case("variant").with_proposition("x > 2").with_ignore_event("a");
    assert_eq!(read_with(&reader, log), "?v: b&x·>·2 / ?v: b&x·>·2 / ?w: b&x·>·2");
    noted(&Reader::new(), &log.replace("variant", "case"), "`with_count` could name \"count\"");
    let reader = Reader::new().with_count("n");
    assert_eq!(read_with(&reader, "case,a,n\nv,1,2\nv,0,2\n"), "?v: a _ / ?v: a _");
    refused_with(&reader, "case,activity,n\nv,a,2\nv,b,3\n", Malformed, "line 3: expected 2, as earlier");
}

#[test]
fn a_case_may_have_several_columns() {
    let log = "user_id,session_id,event\nu1,1,home\nu2,1,search\nu1,1,buy\n";
    assert_eq!(read(log), "?1: home search buy");
    noted(&Reader::new(), log, "`with_case` \"user_id+session_id\"");
    assert_eq!(
        read_with(&Reader::new().with_case("user_id+session_id"), log),
        "?u1+1: home buy / ?u2+1: search"
    );
    assert!(
        !described(&Reader::new(), "user_id,session_id,event\nu1,1,a\n,1,b\nu2,2,a\n").contains("several")
    );
    let reader = Reader::new().with_case("p+q");
    assert_eq!(read_with(&reader, "p,q,event\na+b,c,x\na,b+c,y\n"), r"?a\+b+c: x / ?a+b\+c: y");
    assert_eq!(read_with(&reader, "p+q,event\n1,x\n"), "?1: x");
}

#[test]
fn a_table_of_signals_without_a_case_is_one_run() {
    assert_eq!(read("time,req,ack\n1,0,1\n0,1,0\n"), "?req ack");
    assert_eq!(read("time,req,ack\n0.0,1.0,0.0\n0.1,0.0,1.0\n0.2,0.0,0.0\n"), "?req ack _");
    let dataset = Reader::new().read([Input::bytes("req,ack\n1,0\n0,1\n0,0\n").positive()]).unwrap();
    assert_eq!(outline(dataset.sample()), "+req ack _");
    refused("time,req,ack\n0,1,0\n1,0,1\n0,1,1\n", Ambiguous, "is the case");
    refused("time,patient,req\n0,p7,0\n1,p8,1\n", Ambiguous, "is the case");
}

#[test]
fn lists_under_the_name_of_an_activity_are_sequences() {
    assert_eq!(read("case,activity,label\n1,\"['a', 'b']\",1\n2,['b'],0\n"), "+1: a b / -2: b");
    assert_eq!(read("case,activity\n1,[a]\n1,[b]\n"), "?1: [a] [b]");
}

#[test]
fn what_other_formats_leave_open_is_said() {
    assert_eq!(read("a\n..\n..\nb\n..\n--\n..\na\n"), "?a _ b / ?_ a");
    let data = "2 2\n1 2 a/x b/y\n0 1 b/x\n";
    assert_eq!(read(data), "+a b / -b");
    assert_eq!(read_with(&Reader::new().with_split("whitespace".parse().unwrap()), data), "+a/x b/y / -b/x");
    noted(
        &Reader::new().with_split("-".parse().unwrap()),
        "id,sequence\n1,\"(school,2)-(job,1)\"\n",
        "duration",
    );
    refused("lock\nread\nunlock\nEND\n", Ambiguous, "texada");
    noted(
        &Reader::new().with_lifecycle("complete"),
        "case,activity,lifecycle\n1,a,\n",
        "1 event with no transition",
    );
}
