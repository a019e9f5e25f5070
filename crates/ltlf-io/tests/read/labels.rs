//! The three sources of labels.

use ltlf_io::ErrorKind::{Ambiguous, EmptyTrace, Malformed, NotFound, Options};
use ltlf_io::{Input, Reader};

use crate::outline::{outline, read, read_with, refused, refused_with};

#[test]
fn a_column_gives_labels() {
    assert_eq!(read("case,activity,label\n1,a,\n1,b,1.0\n2,a,0\n3,b,NA\n"), "+1: a b / -2: a / ?3: b");
    let file = "case,activity,label\n1,a,Late\n2,a,fine\n3,a,lost\n3,b,lost\n";
    refused(file, Ambiguous, r#""late", "fine", "lost"; say which is positive with --positive-value"#);
    let reader = Reader::new().with_positive_value("late").with_positive_value("LOST");
    assert_eq!(read_with(&reader, file), "+1: a / -2: a / +3: a b");
    assert_eq!(read_with(&Reader::new().without_label(), file), "?1: a / ?2: a / ?3: a b");
    refused_with(&Reader::new().with_positive_value("lat"), file, NotFound, r#"the labels are "late""#);
    refused("case,activity,label\n1,a,1\n1,b,0\n", Malformed, "line 3: the label is \"0\" here but \"1\"");
}

#[test]
fn an_event_labels_and_cuts() {
    let reader = Reader::new().with_label_event("b");
    assert_eq!(read_with(&reader, "a c b a b\nc a\n"), "+a c / -c a");
    let steps = "0,0,1\n---\n1,0,0;0,0,1;1,1,1\n---\n---\na,b,c";
    assert_eq!(read_with(&reader, steps), "-c / +a c");
    assert_eq!(reader.read_bytes(steps).unwrap().sample().propositions(), ["a", "c"]);
    refused_with(&reader, "a B\n", NotFound, "did you mean \"B\"?");
    refused_with(&reader, "a b\nb a\n", EmptyTrace, "trace 2 starts with the label event \"b\"");
    let dataset = reader.with_drop_empty(true).read_bytes("a b\nb a\n").unwrap();
    assert_eq!(outline(dataset.sample()), "+a");
    assert!(dataset.description().to_string().contains("left out 1 empty trace"));
}

#[test]
fn files_give_labels() {
    let inputs = [
        Input::bytes("c b\n").positive(),
        Input::bytes("").positive(),
        Input::bytes("case,activity,label\n1,a,odd\n1,c,even\n").negative(),
    ];
    let sample = Reader::new().read(inputs).unwrap().into_sample();
    assert_eq!(outline(&sample), "+c b / -1: a c");
    assert_eq!(sample.propositions(), ["a", "b", "c"]);
    let inputs = [Input::bytes("id,a,b\nx,1,0\n").positive(), Input::bytes("id,b,a\ny,1,0\n").negative()];
    assert_eq!(outline(Reader::new().read(inputs).unwrap().sample()), "+x: a / -y: b");
}

#[test]
fn sources_of_labels_do_not_mix() {
    refused_with(&Reader::new().with_label("l").with_label_event("a"), "a b\n", Options, "one source");
    let error = Reader::new().read([Input::bytes("1\n---\n0\n").positive()]).unwrap_err();
    assert_eq!(error.kind(), Options);
}
