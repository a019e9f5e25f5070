//! Large input is read, and input past a limit is refused.

use ltlf_io::ErrorKind::Limit;
use ltlf_io::Reader;

use crate::inputs::gzip;
use crate::outline::{refused, refused_with};

fn events(steps: usize, types: usize) -> String {
    (0..steps).map(|step| format!("e{} ", step % types)).collect()
}

#[test]
fn a_long_trace_over_many_event_types_is_read() {
    let file = format!("{}\n{}\n", events(100_000, 350), events(3, 350));
    let sample = Reader::new().read_bytes(file).unwrap().into_sample();
    for trace in sample.traces() {
        assert!(
            (0..trace.len())
                .all(|step| trace.holds(step, step % 350) && !trace.holds(step, (step + 1) % 350))
        );
    }
}

#[test]
fn size_is_limited_before_and_after_decompression() {
    let reader = Reader::new().with_max_input(1000);
    assert_eq!(reader.read_stream(std::io::repeat(b'a')).unwrap_err().kind(), Limit);
    refused_with(&reader, gzip(&[b'a'; 1001]), Limit, "after decompression; `with_max_input`");
}

#[test]
fn counts_are_limited() {
    refused(events(100_001, usize::MAX), Limit, "100000 propositions");
    refused(events(400_000, 50_000), Limit, "400000 steps and 50000 event types");
    refused(format!("{{\"deep\":{}", "[".repeat(100_000)), Limit, "nesting");
    #[cfg(feature = "xes")]
    refused(format!("<log>{}", "<list>".repeat(100_000)), Limit, "nesting");
}

#[test]
fn a_first_row_of_megabytes_is_read_like_any_other() {
    let event = "e".repeat(5000);
    let text = format!("label,sequence\n1,{}\n0,a b\n1,b a\n", vec![event; 900].join(" "));
    let dataset = Reader::new().read_bytes(text).unwrap();
    let lengths: Vec<usize> = dataset.sample().traces().iter().map(|trace| trace.len()).collect();
    assert_eq!(lengths, [900, 2, 2]);
}
