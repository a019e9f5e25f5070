//! The sources of labels.

use ltlf_io::ErrorKind::{Ambiguous, EmptyTrace, Malformed, NotFound, Options};
use ltlf_io::{Input, Reader};

use crate::outline::{described, outline, read, read_with, refused, refused_with};

#[test]
fn a_column_gives_labels() {
    assert_eq!(read("case,activity,label\n1,a,\n1,b,1.0\n2,a,0\n3,b,NA\n"), "+1: a b / -2: a / ?3: b");
    let file = "case,activity,label\n1,a,Late\n2,a,fine\n3,a,lost\n3,b,lost\n";
    refused(file, Ambiguous, r#""late", "fine", "lost"; say which is positive with `with_positive_value`"#);
    let reader = Reader::new().with_positive_value("late").with_positive_value("LOST");
    assert_eq!(read_with(&reader, file), "+1: a / -2: a / +3: a b");
    assert_eq!(read_with(&Reader::new().without_label(), file), "?1: a / ?2: a / ?3: a b");
    refused_with(&Reader::new().with_positive_value("lat"), file, NotFound, r#"the labels are "late""#);
    refused("case,activity,label\n1,a,1\n1,b,0\n", Malformed, "line 3: the label is \"0\" here but \"1\"");
}

#[test]
fn an_event_labels_and_cuts() {
    let reader = Reader::new().with_label_event("replaced").with_label_event("b");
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
fn a_prefix_cuts_every_trace_alike() {
    let log = "a b x c\na x b\nx a\na\na c d\nb a c y\n";
    let reader = Reader::new().with_label_events(["x", "y"]).with_drop_empty(true);
    assert_eq!(read_with(&reader, log), "+a b / +a / -a / -a c d / +b a c");
    assert_eq!(reader.read_bytes(log).unwrap().suggested_prefix(), Some(1));
    let dataset = reader.with_prefix(2).read_bytes(log).unwrap();
    assert_eq!(
        (outline(dataset.sample()).as_str(), dataset.suggested_prefix()),
        ("+a b / -a c / +b a", None)
    );
    assert!(dataset.description().to_string().contains("left out 1 shorter trace, and 2 with"));
    let steps = "1,0;0,1;1,0\n1,0\n---\n0,1;0,1\n---\n---\na,b";
    assert_eq!(read_with(&Reader::new().with_prefix(2), steps), "+a b / -b b");
    refused_with(&Reader::new().with_prefix(9), log, ltlf_io::ErrorKind::NoTraces, "lower `with_prefix`");
    refused_with(&Reader::new().with_prefix(0), log, Options, "at least one step");
}

#[test]
fn an_ignored_event_takes_its_step_its_values_and_its_origin() {
    let reader = Reader::new().with_ignore_event("x");
    assert_eq!(read_with(&reader.clone().with_prefix(2), "x a x b c\nx x a\n"), "?a b");
    let sets = Reader::new().with_ignore_event("9");
    assert_eq!(read_with(&sets, "9 1 -1 9 -1 2 9 -1 -2\n"), "?1 2");
    let rows = reader.read_bytes("1,0;0,1\n---\n---\n---\nx,b").unwrap().into_sample();
    assert_eq!((rows.propositions(), rows.traces()[0].len()), (&["b".to_owned()][..], 2));
    assert!(reader.read_bytes("a X\n").unwrap().description().to_string().contains("did you mean"));
    refused_with(&reader.clone().with_label_event("x"), "a x\n", Options, "both");
    let log = "case,activity,n\n1,x,9\n2,x,9\n2,a,1\n2,x,1\n2,b,9\n";
    refused_with(&reader, log, EmptyTrace, "has no event but");
    let reader = reader.with_drop_empty(true).with_origins(true).with_proposition("n > 5");
    let dataset = reader.read_bytes(log).unwrap();
    let step = |step| (dataset.origin(0, step).unwrap().line(), dataset.sample().traces()[0].holds(step, 2));
    assert_eq!((dataset.sample().len(), step(0), step(1)), (1, (4, false), (6, true)));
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

#[test]
fn a_missing_label_is_no_class() {
    for missing in ["<NA>", "None", "NULL", "\\N", "nan", "NaT", "."] {
        let file = format!("case,activity,label\n1,a,1\n2,a,{missing}\n3,b,0\n3,b,0\n");
        assert_eq!(read(&file), "+1: a / ?2: a / -3: b b");
        assert_eq!(read_with(&Reader::new().with_positive_value("1"), &file), "+1: a / ?2: a / -3: b b");
    }
    assert_eq!(
        read_with(&Reader::new().with_negative_value("none"), "id,events,label\n1,a,None\n2,b,mild\n"),
        "-1: a / +2: b"
    );
}

#[test]
fn any_positive_row_may_make_a_trace_positive() {
    let file = "Node,Label,EventId\nn1,-,E1\nn2,DISK,E3\nn1,-,E2\nn2,-,E1\nn3,-,E1\nn3,NET,E2\n";
    let reader = Reader::new().with_case("Node");
    refused_with(&reader, file, Malformed, "`with_label_any`");
    let reader = reader.with_label_any(true);
    assert_eq!(
        read_with(&reader.clone().with_positive_value("DISK"), file),
        "-n1: E1 E2 / +n2: E3 E1 / -n3: E1 E2"
    );
    assert_eq!(read_with(&reader.with_negative_value("-"), file), "-n1: E1 E2 / +n2: E3 E1 / +n3: E1 E2");
    assert_eq!(
        read_with(&Reader::new().with_label_any(true), "case,activity,label\n1,a,1\n1,b,0\n"),
        "+1: a b"
    );
}

#[test]
fn a_second_file_gives_labels_by_id() {
    let join = |reader: Reader, labels: &str| {
        let log = Input::bytes("case,activity,label\nk1,a,x\nk2,b,y\nk3,c,z\n");
        let reader = reader.with_case("case");
        reader.read([Input::bytes(labels).labels(), log]).map(|dataset| outline(dataset.sample()))
    };
    let files = [
        "case,label\nk2,0\nk1,1\nk9,1\n",
        "Label;BlockId\r\nyes;k1\r\nno;k2\r\nNA;k3\r\n",
        ",who,outcome\n0,k1,true\n1,k2,false\n",
        "k1\t1\nk2\t0\nk1\t1\n",
        "k1 +\nk2 -\n",
    ];
    for labels in files {
        assert_eq!(join(Reader::new(), labels).unwrap(), "+k1: a / -k2: b / ?k3: c", "{labels}");
    }
    let wide = "case,age,end\nk1,30,late\nk2,41,fine\nk3,7,fine\n";
    assert_eq!(
        join(Reader::new().with_label("end").with_positive_value("late"), wide).unwrap(),
        "+k1: a / -k2: b / -k3: c"
    );
    let faults =
        [(wide, Ambiguous), ("case,label\nK1,1\n", NotFound), ("case,label\nk1,1\nk1,0\n", Malformed)];
    for (labels, kind) in faults {
        assert_eq!(join(Reader::new(), labels).unwrap_err().kind(), kind, "{labels}");
    }
    let unnamed = Reader::new().read([Input::bytes("a b\n"), Input::bytes("1,1\n").labels()]);
    assert!(unnamed.unwrap_err().reason().contains("no ids"));
}

#[test]
fn candidates_are_listed_when_no_label_is_found() {
    let file = "case,activity,who,outcome\n1,a,u,won\n1,b,v,won\n2,a,u,lost\n";
    assert!(described(&Reader::new(), file).contains("`with_label` could name \"outcome\"\n"));
}
