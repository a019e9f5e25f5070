//! What is written reads back, or is refused.

use ltlf_core::{Label, OperatorSet, Sample, Trace};
use ltlf_io::{Metadata, Reader, WriteError, Writer};
use proptest::prelude::*;
use serde_json::json;

use crate::outline::read;
use crate::strategies::{sample, seeded};

fn write(writer: &Writer, sample: &Sample) -> Result<Vec<u8>, WriteError> {
    let mut file = Vec::new();
    writer.write(sample, &mut file).map(|()| file)
}

fn odd_names() -> impl Strategy<Value = Vec<String>> {
    let name = prop_oneof!["[a-c5#(\\[\\] ,\"\\\\\né😀\u{a0}-]{0,4}", Just("---".to_owned()), "[a-z]{1,2}"];
    proptest::collection::btree_set(name, 1..3).prop_map(Vec::from_iter)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_names_read_back_or_are_refused(sample in sample(odd_names()), chosen in 1..=u16::MAX) {
        let json = write(&Writer::json(), &sample).unwrap();
        prop_assert_eq!(&Reader::new().read_bytes(json).unwrap().into_sample(), &sample);
        let operators = OperatorSet::ALL.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1);
        let operators: OperatorSet = operators.map(|(_, operator)| operator).collect();
        match write(&Writer::trace().with_operators(operators), &sample) {
            Ok(file) => {
                let dataset = Reader::new().read_bytes(file).unwrap();
                prop_assert_eq!((dataset.sample(), dataset.operators()), (&sample, Some(operators)));
            }
            Err(error) => prop_assert!(matches!(error, WriteError::Name { .. }), "{error}"),
        }
    }
}

#[test]
fn json_keeps_ids_and_metadata() {
    let mut sample = Sample::new(["a"]).unwrap();
    sample.push(Label::Negative, Trace::new(2).with_id("NA")).unwrap();
    sample.push(Label::Positive, Trace::from_events(&[0])).unwrap();
    let parameters = Metadata::object([("k", Metadata::list([1, 2])), ("p", 0.5.into())]);
    let writer = Writer::json().with_metadata("name", "old").with_metadata("name", "é\"");
    let file = write(&writer.with_metadata("parameters", parameters), &sample).unwrap();
    assert_eq!(read(&file), "+a / -NA: _ _");
    let expected = json!({
        "positive_traces": [{"a": [1]}], "negative_traces": [{"a": [0, 0]}],
        "positive_ids": [null], "negative_ids": ["NA"], "name": "é\"", "parameters": {"k": [1, 2], "p": 0.5},
        "atomic_propositions": ["a"], "number_atomic_propositions": 1, "number_traces": 2,
        "number_positive_traces": 1, "number_negative_traces": 1, "max_length_traces": 2, "trace_type": "finite",
    });
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&file).unwrap(), expected);
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    let of = |label, name: &str| {
        let mut sample = Sample::default();
        sample.push_events(label, [name]).unwrap();
        sample
    };
    let reason = |writer: Writer, sample: Sample| write(&writer, &sample).unwrap_err().to_string();
    assert!(reason(Writer::trace(), of(Label::Positive, "a,b")).contains("has a comma"));
    assert!(reason(Writer::trace(), of(Label::Positive, "5")).contains("depth"));
    assert!(reason(Writer::json(), of(Label::Unlabelled, "a")).contains("no label"));
    assert!(reason(Writer::json(), Sample::default()).contains("no trace"));
    assert!(
        reason(Writer::json().with_metadata("number_traces", 3), of(Label::Positive, "a"))
            .contains("number_traces")
    );
    assert!(
        reason(Writer::trace().with_operators(OperatorSet::EMPTY), of(Label::Positive, "a"))
            .contains("operators")
    );
    assert!(matches!(
        Writer::json().write(&of(Label::Positive, "a"), &mut [0; 4][..]),
        Err(WriteError::Io(_))
    ));
}
