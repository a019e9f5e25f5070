//! A later log is read as the one that was learned from.

use ltlf_io::{Input, Reader};

use crate::outline::{noted, read_with};

const LOG: &str = "who,activity,lifecycle,n\n1,pay 5,start,1\n1,pay 5,complete,2\n1,ping,complete,3\n";

fn later(own: Reader) -> Reader {
    let first =
        Reader::new().with_case("who").with_lifecycle("complete").with_mask(true).with_ignore_event("ping");
    own.with_remembered(first.with_attribute("n").with_tie_break("n").with_timestamp("4").to_remember())
        .unwrap()
}

#[test]
fn remembered_settings_apply_unless_others_are_given() {
    assert_eq!(read_with(&later(Reader::new()), LOG), "?1: pay·<*>");
    noted(
        &later(Reader::new()),
        LOG,
        "read with the remembered `with_case` \"who\", `with_mask`, `with_lifecycle`",
    );
    let dataset = later(Reader::new()).read_bytes(LOG).unwrap().with_attribute_propositions([0]);
    assert_eq!(dataset.sample().propositions(), ["pay <*>"]);
    assert_eq!(
        read_with(&later(Reader::new().with_case("n").with_lifecycle("start").with_drop_empty(true)), LOG),
        "?1: pay·<*>"
    );
    assert!(
        Reader::new().with_remembered([("colour", "red")]).unwrap_err().to_string().contains("\"colour\"")
    );
}

#[test]
fn one_that_does_not_fit_is_left_out_with_a_note() {
    for (file, traces) in [("pay ship\n", "?pay ship"), ("case,activity\n7,pay\n", "?7: pay")] {
        assert_eq!(read_with(&later(Reader::new()), file), traces);
        noted(&later(Reader::new()), file, "unlike those learned from: `with_lifecycle`");
    }
}

#[test]
fn a_stream_has_them_too() {
    let reader = later(Reader::new());
    let (mut stream, mut seen) = (reader.open(Input::bytes(LOG)).unwrap(), Vec::new());
    while stream.read(|event| seen.push((event.line(), event.names().join(",")))).unwrap() {}
    assert_eq!(seen, [(3, "pay <*>".to_owned())]);
}
