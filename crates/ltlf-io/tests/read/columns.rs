//! What the columns of a table are taken for.

use ltlf_io::ErrorKind::{Ambiguous, EmptyTrace, Malformed, NotFound, Options};
use ltlf_io::{Format, Reader};

use crate::outline::{described, read, read_with, refused, refused_with};

#[test]
fn a_short_row_is_not_read_shifted() {
    let file = "case,resource,activity,cost\n1,desk,order,10\n1,pay,20\n";
    refused(file, Malformed, "line 3: the row has 3 cells");
    let file = "case,activity,remark\n1,order,urgent\n1,pay\n";
    refused(file, Malformed, "`with_ignored`");
    assert_eq!(read_with(&Reader::new().with_ignored("remark"), file), "?1: order pay");
    assert_eq!(read("case,activity,date,remark\n1,a,2024-01-02,late\n1,b,2024-01-01\n"), "?1: b a");
}

#[test]
fn a_proposition_gets_no_role_by_its_name() {
    assert_eq!(read("id,run,stop\np,1,0\np,0,1\nq,1,1\n"), "?p: run stop / ?q: run&stop");
    for name in ["step", "position", "time", "date", "session", "trace", "class"] {
        let file = format!("id,{name},alarm\na,1,0\na,0,1\na,1,1\n");
        assert_eq!(read(file), format!("?a: {name} alarm {name}&alarm"));
    }
    assert_eq!(read("case,activity,position\n1,a,7\n1,b,2\n1,c,7\n"), "?1: a b c");
    refused("who,run,stop\np,1,0\np,0,1\np,1,1\n", Ambiguous, "is the case");
    assert_eq!(read("run,a\n0,1\n0,0\n1,1\n"), "?0: a _ / ?1: a");
    // Only the end of the file shows that the column counts.
    let long = format!("run,id,a\n{}2,x,1\n", "0,x,1\n".repeat(300));
    assert_eq!(Reader::new().read_bytes(long).unwrap().sample().len(), 2);
}

#[test]
fn r_gives_row_names_no_header() {
    let file = "\"case\" \"activity\" \"label\"\n\"1\" 7 \"ER Triage\" TRUE\n\"2\" 7 \"pay\" TRUE\n";
    let tabbed = "case\tactivity\tlabel\n1\t7\tER Triage\tTRUE\n2\t7\tpay\tTRUE\n";
    let quoted = "\"case\",\"activity\",\"label\"\n\"a\",7,\"ER Triage\",TRUE\n\"b\",7,\"pay\",TRUE\n";
    for file in [file, tabbed, &tabbed.replace('\t', ","), quoted, &format!("\"\",{quoted}")] {
        assert_eq!(read(file), "+7: ER·Triage pay", "{file}");
    }
    assert_eq!(read(tabbed.replace('\n', "\t\n")), "+7: ER·Triage pay");
    assert_eq!(read("\tcase\tactivity\n0\t7\ta\t\n1\t7\tb\t\n"), "?7: a b");
    refused("id,sequence\n1,a,b\n2,a,c\n", Malformed, "3 cells");
}

#[test]
fn a_wide_table_has_a_column_for_each_step() {
    let file = "id,smoker,label,m1,m2,m3\n1,yes,yes,at school,NA,job\n2,no,no,job,None,%\n3,no,no,job\n";
    let reader = |first, last| Reader::new().with_step_columns(first, last);
    let expected = "+1: at·school _ job / -2: job None / -3: job";
    assert_eq!(read_with(&reader("m1", "m3"), file), expected);
    assert_eq!(read_with(&reader("4", "6"), file), expected);
    refused_with(&reader("m3", "m1"), file, Options, "comes after");
    refused_with(&reader("m1", "m3"), format!("{file}4,no,no,,,\n"), EmptyTrace, "line 5");
    let unnamed = [
        "id,smoker,label,m1,m2\n1,yes,yes,a,b\n2,no,no,b,b\n",
        "id,label,m1,m2\n1,yes,at school,at home\n2,no,at home,at work\n",
        "id,m1,m2\n1,0,1\n2,1,1\n",
        "label,m1,m2\n1,a,b\n0,b,b\n",
        "m1,m2\nmarried,single\nsingle,single\n",
    ];
    for file in unnamed {
        refused(file, Ambiguous, "`with_step_columns` \"m1..m2\"");
    }
    refused(
        "id,label,jan,feb\n1,yes,at school,at home\n2,no,at home,at work\n",
        Ambiguous,
        "`with_step_columns`",
    );
    assert_eq!(read_with(&Reader::new().with_format(Format::StepCsv), unnamed[2]), "?1: m2 / ?2: m1&m2");
}

#[test]
fn a_pattern_finds_the_cases_in_a_message() {
    let file =
        "LineId,Content,EventId\n1,opened job_7,E1\n2,idle,E0\n3,\"job_8 waits for job_7, job_7\",E2\n";
    let reader = |pattern| Reader::new().with_case_pattern(pattern);
    assert_eq!(read_with(&reader(r"job_\d+"), file), "?job_7: E1 E2 / ?job_8: E2");
    assert_eq!(read_with(&reader(r"opened job_(\d+)|(\d+) waits").with_case("2"), file), "?7: E1 / ?8: E2");
    assert!(described(&reader(r"job_\d+"), file).contains("left out 1 row with no id"));
    refused_with(&reader("task"), file, NotFound, "finds no id");
    refused_with(&reader("("), file, Options, "`with_case_pattern`");
}

#[test]
fn a_table_has_lifecycles_and_classifiers_too() {
    let file =
        "case,activity,lifecycle:transition,label\n1,a,start,1\n1,a,complete,\n1,b,COMPLETE,\n2,a,start,0\n";
    assert!(described(&Reader::new(), file).contains("`with_classifier` \"activity+lifecycle:transition\""));
    let classified = Reader::new().with_classifier("activity+lifecycle:transition");
    assert_eq!(read_with(&classified, file), "+1: a+start a+complete b+COMPLETE / -2: a+start");
    let complete = Reader::new().with_lifecycle("complete");
    refused_with(&complete, file, EmptyTrace, "line 5: trace \"2\" has no event");
    assert_eq!(read_with(&complete.clone().with_drop_empty(true), file), "+1: a b");
    refused_with(&complete, "case,activity\n1,a\n", NotFound, "no column \"lifecycle\"");
}
