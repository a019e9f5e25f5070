//! XES.

use ltlf_io::ErrorKind::{EmptyTrace, Malformed, NotFound, Unsupported};
use ltlf_io::Reader;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::outline::{described, read, read_with, refused, refused_with};
use crate::strategies::seeded;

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
    assert!(Reader::new().read_bytes(LOG).unwrap().description().to_string().contains("`with_timestamp`"));
    refused_with(&Reader::new().with_label("who"), LOG, NotFound, r#"traces have "concept:name", "end""#);
}

#[test]
fn faults_have_a_place_and_a_cause() {
    refused(LOG.replace("</log>", ""), Malformed, "cut short");
    refused(LOG.replace("</trace>", "</event>"), Malformed, "line 15, column 3: not well-formed XML");
    refused(LOG.replace("key='concept:name'", "key='x'"), Malformed, "line 10, column 5: the event has no");
    refused(format!("{LOG}<log/>"), Malformed, "after the end");
    refused("<log><trace/></log>", EmptyTrace, "`with_drop_empty`");
    refused(
        "<!DOCTYPE log [<!ENTITY e 'x'>]><log><trace><string key='&e;'/></trace></log>",
        Malformed,
        "XML",
    );
}

/// A trace for each of `traces`, which are its own attributes and then those of each event.
fn log(head: &str, traces: &[&[&str]]) -> String {
    let attributes = |pairs: &str| -> String {
        let pairs = pairs.split(',').filter_map(|pair| pair.split_once('='));
        pairs.map(|(key, value)| format!("<string key=\"{key}\" value=\"{value}\"/>")).collect()
    };
    let trace = |elements: &&[&str]| {
        let events = elements[1..]
            .iter()
            .map(|event| format!("<event>{}</event>", attributes(&format!("concept:name={event}"))));
        format!("<trace>{}{}</trace>", attributes(elements[0]), events.collect::<String>())
    };
    format!("<log>{head}{}</log>", traces.iter().map(trace).collect::<String>())
}

#[test]
fn lifecycles_and_classifiers_are_noted_and_applied() {
    let head = r#"<classifier name="Activity" keys="concept:name lifecycle:transition"/>
        <classifier name="By unit" keys="'org unit' concept:name"/>"#;
    let events = [
        "",
        "a,lifecycle:transition=start,org unit=x",
        "a,lifecycle:transition=COMPLETE,org unit=y",
        "b,org unit=x",
    ];
    let (file, new) = (log(head, &[&events]), Reader::new);
    assert_eq!(read(&file), "?a a b");
    let notes = described(&new(), &file);
    assert!(notes.contains("`with_classifier` \"Activity\"") && notes.contains("\"By unit\""), "{notes}");
    assert!(described(&new(), &log("", &[&events])).contains("`with_lifecycle` complete"));
    assert!(!described(&new(), &log(head, &[&events[..2]])).contains("note"));
    assert_eq!(read_with(&new().with_classifier("activity"), &file), "?a+start a+COMPLETE b+");
    assert_eq!(read_with(&new().with_classifier("By unit"), &file), "?x+a y+a x+b");
    assert_eq!(read_with(&new().with_classifier("concept:name+org unit"), &file), "?a+x a+y b+x");
    assert_eq!(read_with(&new().with_lifecycle("complete"), &file), "?a b");
    refused_with(&new().with_classifier("Actor"), &file, NotFound, r#"declares "Activity", "By unit""#);
    refused_with(&new().with_lifecycle("done"), &file, NotFound, r#"the transitions are "start""#);
}

#[test]
fn labels_are_found_or_suggested() {
    assert_eq!(read(log("", &[&["pdc:isPos=true", "a"], &["pdc:isPos=false", "b"]])), "+a / -b");
    assert!(described(&Reader::new(), LOG).contains("could name \"end\""));
    let file = log("", &[&["", "a,label=0", "b,label=1"], &["", "a,label=0"]]);
    assert_eq!(read_with(&Reader::new().with_label_any(true), file), "+a b / -a");
}

#[test]
fn attributes_of_events_and_of_traces_give_propositions() {
    let file = log("", &[&["age=70", "a,CRP=130.0", "b"], &["age=20", "a,CRP=9,who=R&amp;D"]]);
    let names = ["CRP > 120", "case:age > 65", "who = R&D", "absent = 1"];
    let reader = names.into_iter().fold(Reader::new(), Reader::with_proposition);
    assert_eq!(read_with(&reader, &file), "?a&CRP·>·120&case:age·>·65 b&case:age·>·65 / ?a&who·=·R&D");
    refused_with(&Reader::new().with_attribute("C R P"), &file, NotFound, "did you mean \"CRP\"?");
}

#[test]
fn other_spellings_are_read_and_other_logs_named() {
    let file = log(r#"<event><string key="concept:name" value="loose"/></event>"#, &[&["", "a"]]);
    assert_eq!(read(&file), "?a");
    assert!(described(&Reader::new(), &file).contains("left out 1 event of the log itself"));
    assert_eq!(read(file.replace('<', "<x:").replace("<x:/", "</x:")), "?a");
    refused("<WorkflowLog><Process/></WorkflowLog>", Unsupported, "MXML");
    refused("<?xml version=\"1.0\"?><log><events><event/></events></log>", Unsupported, "OCEL");
}

/// The ways to write an attribute, from its key and its value.
const SPELLINGS: [&str; 6] = [
    "<string key=\"K\" value=\"V\"/>",
    "\n\t<date key=\"K\" value=\"V\" />",
    "<int key=\"K\" value=\"V\"></int>",
    "<string value='V' key='K'/><!-- </event> -->",
    "<list key=\"K\" value=\"V\"><string key=\"K\" value=\"inner\"/></list>",
    "<string key=\"K\" value=\"V\"/>text",
];
const VALUES: [&str; 6] = ["a", "é >", "b&amp;c", "d\te", " 7 ", "it&apos;s"];
const TIMES: [&str; 5] = [
    "2024-01-02T10:00:00+01:00",
    "2024-01-02T09:30:00+00:00",
    "2024-01-02T09:10:00-00:30",
    "2024-01-02T09:30:00Z",
    "2024-01-02T09:00:01Z",
];
/// Seconds after 09:00 UTC.
const INSTANTS: [u32; 5] = [0, 1800, 2400, 1800, 1];

proptest! {
    #![proptest_config(seeded(200))]

    /// A space in its tag keeps an event from the fast path.
    #[test]
    fn usual_events_read_as_the_xml_parser_reads_them(
        traces in vec(vec((0..6usize, 0..6usize, 0..6usize, 0..5usize), 1..4), 1..3),
    ) {
        let attribute = |spelling: usize, key, value| SPELLINGS[spelling].replace('K', key).replace('V', value);
        let event = |&(first, second, name, time): &(usize, usize, usize, usize)| {
            let (name, time) = (attribute(first, "concept:name", VALUES[name]), attribute(second, "time:timestamp", TIMES[time]));
            format!("<event>{name}{time}</event>\n")
        };
        let body: String = traces.iter().map(|events| format!("<trace>{}</trace>", events.iter().map(event).collect::<String>())).collect();
        let file = format!("<log>{body}</log>");
        let fast = Reader::new().read_bytes(&file).unwrap();
        prop_assert_eq!(&fast, &Reader::new().read_bytes(file.replace("<event>", "<event >")).unwrap());
        let is_in_order = traces.iter().all(|events| events.is_sorted_by_key(|event| INSTANTS[event.3]));
        prop_assert_eq!(fast.description().to_string().contains("not that of time"), !is_in_order);
    }
}

#[test]
fn a_classifier_takes_the_global_default_and_equal_times_are_counted() {
    let event = r#"<event><string key="concept:name" value="a"/><date key="time:timestamp" value="2024-01-01T00:00:00Z"/></event>"#;
    let file = format!(
        r#"<log><global scope="event"><string key="lifecycle:transition" value="complete"/></global>
        <classifier name="Activity" keys="concept:name lifecycle:transition"/><trace>{event}{event}</trace></log>"#
    );
    assert_eq!(read_with(&Reader::new().with_classifier("Activity"), &file), "?a+complete a+complete");
    crate::outline::noted(&Reader::new(), &file, "equal to that of the step before at 1 of 2 steps");
}
