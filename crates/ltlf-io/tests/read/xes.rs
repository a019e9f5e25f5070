//! XES.

use ltlf_io::ErrorKind::{EmptyTrace, Malformed, NotFound};
use ltlf_io::Reader;

use crate::outline::{read, read_with, refused, refused_with};

const LOG: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<log xmlns="http://www.xes-standard.org/">
  <global scope="event"><string key="concept:name" value="DEFAULT"/></global>
  <string key="concept:name" value="the log"/>
  <trace>
    <event>
      <string key="concept:name" value="R&amp;D"><string key="concept:name" value="nested"/></string>
      <string key="who" value="u"/><date key="time:timestamp" value="2024-01-02T10:00:00Z"/>
    </event>
    <event>
      <date key="time:timestamp" value="2024-01-02T10:00:00+01:00"/><string key="who" value="v"/>
      <string value='Café' key='concept:name'/>
    </event>
    <string key="concept:name" value="c1"/><string key="end" value="late"/>
  </trace>
</log>"#;

#[test]
fn only_the_event_s_own_name_counts() {
    assert_eq!(read(LOG), "?c1: R&D Café");
    assert_eq!(
        read(LOG.replace("UTF-8", "ISO-8859-1").chars().map(|c| c as u8).collect::<Vec<_>>()),
        "?c1: R&D Café"
    );
    let csv = Reader::new().read_bytes("case,activity\nc1,R&D\nc1,Café\n").unwrap();
    assert_eq!(Reader::new().read_bytes(LOG).unwrap().sample(), csv.sample());
}

#[test]
fn flags_name_attributes() {
    assert_eq!(read_with(&Reader::new().with_label("end").with_positive_value("late"), LOG), "+c1: R&D Café");
    assert_eq!(read_with(&Reader::new().with_activity("who").with_case("end"), LOG), "?late: u v");
    assert_eq!(read_with(&Reader::new().with_timestamp("time:timestamp"), LOG), "?c1: Café R&D");
    assert!(Reader::new().read_bytes(LOG).unwrap().description().to_string().contains("--timestamp"));
    refused_with(&Reader::new().with_label("who"), LOG, NotFound, r#"traces have "concept:name", "end""#);
}

#[test]
fn faults_have_a_place_and_a_cause() {
    refused(LOG.replace("</log>", ""), Malformed, "cut short");
    refused(LOG.replace("</trace>", "</event>"), Malformed, "line 15, column 3: not well-formed XML");
    refused(LOG.replace("key='concept:name'", "key='x'"), Malformed, "line 10, column 5: the event has no");
    refused(format!("{LOG}<log/>"), Malformed, "after the end");
    refused("<log><trace/></log>", EmptyTrace, "--drop-empty");
    refused(
        "<!DOCTYPE log [<!ENTITY e 'x'>]><log><trace><string key='&e;'/></trace></log>",
        Malformed,
        "XML",
    );
}
