//! JSON lines, records and lists of events.

use ltlf_io::ErrorKind::{EmptyTrace, Malformed};
use ltlf_io::{Format, Reader};

use crate::outline::{read, read_with, refused};

#[test]
fn records_are_the_rows_of_a_table() {
    let records = [
        r#"{"case": "k1", "activity": "pay, \"now\"", "time": 2, "label": true}"#,
        r#"{"activity": "caf\u00e9", "case": "k2", "time": 1, "label": false, "tags": ["x"]}"#,
        r#"{"case": "k1", "activity": "order", "time": 1, "label": null, "who": {"name": "u"}}"#,
    ];
    let (lines, list) = (records.join("\n"), format!("[\n{}\n]", records.join(",\n")));
    let nested = r#"[{"id": "k1", "label": 1, "events": [{"id": 1, "activity": "order"}, {"id": 2, "activity": "pay, \"now\""}]},
        {"events": [{"id": 3, "activity": "café"}], "id": "k2", "label": 0}]"#;
    let whole = r#"{"id": "k1", "label": 1, "events": ["order", "pay, \"now\""]} {"id": "k2", "label": 0, "events": ["caf\u00e9"]}"#;
    for file in [&lines, &list, &format!("{{\"version\": 2, \"data\": {list}}}"), nested, whole] {
        assert_eq!(read(file), "+k1: order pay,·\"now\" / -k2: café", "{file}");
    }
    assert_eq!(read(r#"[{"trace": 1, "a": true, "b": 0}, {"trace": 1, "a": false, "b": 1}]"#), "?1: a b");
    let reader = Reader::new().with_format(Format::Json).with_activity("who.name");
    assert_eq!(read_with(&reader, records[2]), "?k1: u");
}

#[test]
fn a_fault_in_a_record_has_its_line() {
    let first = "{\"case\": 1, \"activity\": \"a\\nb\"}\n\n";
    refused(format!("{first}{{\"case\": 1}}\n"), Malformed, "line 3: the row has nothing under \"activity\"");
    refused(
        format!("{first}{{\"case\": 1, \"case\": 2}}"),
        Malformed,
        "line 3: the record has \"case\" twice",
    );
    refused(format!("{first}{{\"case\": 1, \"acti"), Malformed, "line 3, column 13");
}

#[test]
fn lists_of_events_are_traces() {
    assert_eq!(
        read("[\n [\"open\", \"read file\"],\n [7, [\"a\", \"b\"], []]\n]"),
        "?open read·file / ?7 a&b _"
    );
    assert_eq!(read("[\"a\", \"b\"]\n[\"b\"]\n"), "?a b / ?b");
    refused("[[\"a\"], []]", EmptyTrace, "column 9");
    refused("[[[0, 1], [1, 0]]]", Malformed, "an event's name");
    refused("[[\"a\", null]]", Malformed, "found \"null\"");
    refused("[\n\"a\",\n\"b\"\n]", Malformed, "expected a trace");
}
