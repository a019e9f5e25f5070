//! Infinite traces, in each format that has them.

use ltlf_core::{Sample, Trace};
use ltlf_io::ErrorKind::{InfiniteTraces, Malformed};
use ltlf_io::{Input, Reader, Writer};

use crate::outline::{read_with, refused};

fn loop_starts(sample: &Sample) -> Vec<Option<usize>> {
    sample.traces().iter().map(Trace::loop_start).collect()
}

fn json(loops: &str) -> String {
    format!(r#"{{"negative_traces": [{{"a": [0, 1, 0]}}], {loops}, "positive_traces": [{{"a": [1, 0]}}]}}"#)
}

#[test]
fn each_sign_makes_every_trace_a_lasso_unless_finite_ones_are_asked_for() {
    let finite = Reader::new().with_finite(true);
    let files = [
        ("1,0;0,1::1\n---\n0,0\n", 1),
        ("1,0;0,1\n---\n0,0 :: 0\n", 0),
        ("1,0;0,1\n---\n0,0\n---\nG,F\n---\n[5]\n---\nnone", 0),
        ("1,0;0,1\n---\n0,0\n---\nG, F, prop", 0),
        ("1,0;0,1\n---\n0,0\n---\nG(x0)", 0),
    ];
    for (file, start) in files {
        let dataset = Reader::new().read_bytes(file).unwrap();
        assert_eq!(loop_starts(dataset.sample()), [Some(start), Some(0)], "{file}");
        assert_eq!(dataset.description().to_string().contains("`with_finite`"), !file.contains("::"));
        assert_eq!(read_with(&finite, file), "+x0 x1 / -_");
        assert!(!finite.read_bytes(file).unwrap().sample().is_infinite());
    }
}

#[test]
fn operators_and_names_are_read_and_constraints_are_pointed_out() {
    let atlas = "1::0\n---\n0::0\n---\nG, F, X, prop\n---\n3\n---\nG(x0)\n---\nfact { root in G }\n";
    let dataset = Reader::new().read_bytes(atlas).unwrap();
    assert_eq!(dataset.operators(), Some("G F X[!]".parse().unwrap()));
    assert!(dataset.description().to_string().contains("ignored the constraints"));
    let sketcher = Reader::new().read_bytes("1,0::0\n---\n0,0::0\n---\nG(p)\n---\np,q\n").unwrap();
    assert_eq!(sketcher.operators(), None);
    assert_eq!(sketcher.sample().propositions(), ["p", "q"]);
    assert!(!sketcher.description().to_string().contains("constraints"));
}

#[test]
fn words_and_json_have_loops_too() {
    let words = Reader::new().read_bytes("bab::2\n---\nab\n").unwrap();
    assert_eq!(loop_starts(words.sample()), [Some(2), Some(0)]);
    let file = json(r#""positive_loop_starts": [1], "negative_loop_starts": [2]"#);
    assert_eq!(loop_starts(Reader::new().read_bytes(&file).unwrap().sample()), [Some(1), Some(2)]);
    assert!(!Reader::new().with_finite(true).read_bytes(&file).unwrap().sample().is_infinite());
}

#[test]
fn lassos_are_written_and_read_back() {
    let sample = Reader::new().read_bytes("1,0;0,1;1,1::1\n---\n0,0\n0,1;0,0::1\n").unwrap().into_sample();
    for writer in [Writer::json(), Writer::trace()] {
        let mut file = Vec::new();
        writer.write(&sample, &mut file).unwrap();
        let again = Reader::new().read_bytes(file).unwrap().into_sample();
        assert_eq!(loop_starts(&again), [Some(1), Some(0), Some(1)]);
        assert_eq!(again, sample);
    }
}

#[test]
fn a_loop_starts_at_a_step_of_its_trace() {
    refused("1;0::2\n---\n0\n", Malformed, "line 1, column 6: expected a loop start from 0 to 1");
    refused("1;0::\n---\n0\n", Malformed, "expected a loop start");
    refused("1;0::99999999999999999999\n---\n0\n", Malformed, "expected a loop start");
    refused("ab::2\n---\na\n", Malformed, "from 0 to 1");
    let negative =
        |list: &str| json(&format!(r#""positive_loop_starts": [1], "negative_loop_starts": {list}"#));
    refused(negative("[3]"), Malformed, "from 0 to 2");
    refused(negative("[-1]"), Malformed, "from 0 to 2");
    refused(negative("[0, 0]"), Malformed, "2 loop starts for 1 trace");
    refused(negative("[null]"), InfiniteTraces, "cannot mix");
}

#[test]
fn finite_and_infinite_traces_do_not_mix() {
    refused(json(r#""positive_loop_starts": [1]"#), InfiniteTraces, "no \"negative_loop_starts\"");
    let files = || [Input::bytes(&"1;0::1\n---\n"), Input::bytes(&"---\n0;0\n")];
    assert_eq!(Reader::new().read(files()).unwrap_err().kind(), InfiniteTraces);
    assert_eq!(Reader::new().with_finite(true).read(files()).unwrap().sample().len(), 2);
    let cut = Reader::new().with_label_event("x0").read_bytes("0;1::1\n---\n0;0::0\n");
    assert_eq!(cut.unwrap_err().kind(), InfiniteTraces);
}
