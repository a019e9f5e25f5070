//! Tables with one event or one step a row.

use ltlf_io::ErrorKind::{Ambiguous, Malformed, NoTraces, NotFound, Options};
use ltlf_io::{Format, Reader, Role};

use crate::outline::{read, read_with, refused, refused_with};

const LOG: &str = "case_id,activity,timestamp,label\nNA,pay,2,1\n7,order,1,0\nNA,order,1,1\nNA,ship it,2,1\n";
const TRACES: &str = "+NA: order pay ship·it / -7: order";

#[test]
fn a_log_reads_the_same_however_it_is_saved() {
    let quoted = LOG.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\", \""))).collect::<String>();
    let files = [
        LOG.to_owned(),
        LOG.replace(',', ";"),
        LOG.replace(',', "\t").replace('\n', "\r\n"),
        LOG.replace(',', " , ").replace('\n', "\r"),
        LOG.replace('\n', ",\n,,,,\n\n"),
        LOG.replace("case_id,activity", "Case ID ,ACTIVITY").replace("ship it", "ship\u{a0}it"),
        LOG.replace("case_id,activity,timestamp", "case:concept:name,concept:name,time:timestamp"),
        format!("Orders; by case\n---\n\n{LOG}"),
        format!("# Exported: today\nDetails,,Values,\n{LOG}"),
        format!("sep=|\n{}", LOG.replace(',', "|")),
        format!("{LOG}case_id,activity,timestamp,label\n"),
        LOG.replace("label\n", "label,pay\n"),
        quoted,
    ];
    for file in files {
        assert_eq!(read(&file), TRACES, "{file}");
    }
}

#[test]
fn the_description_names_the_columns() {
    let dataset = Reader::new().read_bytes(LOG).unwrap();
    let file = &dataset.description().files()[0];
    assert_eq!(
        (file.format(), file.column(Role::Case), file.column(Role::Sequence)),
        (Format::EventCsv, Some("case_id"), None)
    );
    assert!(dataset.description().to_string().contains("changed the order of 1 trace"));
}

#[test]
fn unknown_columns_are_asked_for() {
    let file = "patient,what,when\np1,b,2024-01-02\np1,a,2024-01-01\np2,a,2024-01-01\n";
    let expected = "?p1: a b / ?p2: a";
    refused(file, Ambiguous, "`with_case`");
    refused_with(&Reader::new().with_case("Patient"), file, Ambiguous, "`with_activity`");
    refused_with(
        &Reader::new().with_case("ward"),
        file,
        NotFound,
        r#"the columns are "patient", "what", "when""#,
    );
    assert_eq!(read_with(&Reader::new().with_case("patient").with_activity("what"), file), expected);
    let bare = file.split_once('\n').unwrap().1;
    refused(bare, Ambiguous, "`with_case`");
    refused("1,a\n1,b\n2,a\n", Ambiguous, "`with_case`");
    assert_eq!(read_with(&Reader::new().with_case("1").with_activity("2"), bare), expected);
    refused("case,event,action\n1,a,b\n1,b,c\n", Ambiguous, r#""event", "action"; give `with_activity`"#);
    refused("id,event\n1,a\n2,b\n3,a\n", Ambiguous, "`with_case`");
    refused_with(&Reader::new().with_case("x"), "1\n---\n0\n", Options, "`with_case` does not apply");
}

#[test]
fn damaged_rows_are_refused() {
    refused("case,activity\n1,\"a\n1,b\n", Malformed, "line 2, column 3: the quote");
    refused("case,activity\n1,\"a\n1,\"b\"\n", Malformed, "line 2, column 3: the quote");
    refused("case,activity\r\n\r\n1,a, b\r\n", Malformed, "line 3: the row has 3 cells");
    refused(format!("{LOG}7,pa"), Malformed, "line 6: the row has 2 cells");
    refused(format!("{LOG}Total,,,\n"), Malformed, "nothing under \"activity\"");
    refused("case,activity\n", NoTraces, "no trace");
    assert_eq!(read("case,activity\n1,5\" disk\n1,\"a,\"\"b\"\"\"\n"), "?1: 5\"·disk a,\"b\"");
}

#[test]
fn steps_have_a_column_for_each_proposition() {
    let file = "trace,step,b,t,event,note,label\nx,1,0,1,0,so,yes\ny,0,TRUE,0,0,,no\nx,0,1.0,0,1,ok,yes\n";
    assert_eq!(read(file), "+x: b&event t / -y: b");
    assert_eq!(read(",id,a\n0,x,1\n1,x,0\n"), "?x: a _");
    let file = "id,a,n\nx,1,0\nx,0,1\nx,0,2\n";
    refused(file, Malformed, "line 4: expected 0 or 1 under \"n\", found \"2\"; `with_ignored`");
    assert_eq!(read_with(&Reader::new().with_ignored("n"), file), "?x: a _ _");
    refused("id,a,a\nx,1,0\nx,0,1\n", Malformed, "two columns");
}
