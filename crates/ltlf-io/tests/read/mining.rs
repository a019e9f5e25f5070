//! The formats of sequence mining and automata learning.

use ltlf_io::ErrorKind::{Ambiguous, EmptyTrace, Malformed};
use ltlf_io::{Format, Reader};

use crate::outline::{read, read_with, refused};

#[test]
fn spmf_steps_hold_several_items() {
    let file =
        "@CONVERTED_FROM_TEXT\n@ITEM=1=red wine\n% note\n1 2 -1 3 -1 -2\n<0> 3 -1 <4> 2 1 -1 -2 #SUP: 2\n";
    assert_eq!(read(file), "?2&red·wine 3 / ?3 2&red·wine");
    assert_eq!(read_with(&Reader::new().with_label_event("3"), "1 -1 2 3 -1 4 -1 -2\n2 -1 -2\n"), "+1 / -2");
    refused("1 -1 -2\n2 -1 -2\n1 -1 2", Malformed, "line 3: the line does not end in -2");
    refused("1[5] -1 -2\n", Malformed, "found \"1[5]\"");
    refused("1 2 -1 3 -1\n2 -1\n", Ambiguous, "spmf");
    assert_eq!(read_with(&Reader::new().with_format(Format::Spmf), "1 2 -1 3 -1\n2 -1\n"), "?1&2 3 / ?2");
    assert_eq!(read("1 -1 1\n-1 -1\n"), "?1 -1 1 / ?-1 -1");
}

#[test]
fn abbadingo_gives_labels_and_lengths() {
    assert_eq!(read("3 2\n1 3 a b a\n0 1 b\n-1 2 0 1\n"), "+a b a / -b / ?0 1");
    assert_eq!(read("2 4\n3 0 1 0\n2 3 3\n"), "?0 1 0 / ?3 3");
    assert_eq!(read("1 2:d/time\n1 2 a:0.5 b:7/x\n"), "+a b");
    let file = "5 2\n1 1 a\n1 0\n0 1 b\n0 2 b b\n1 2 a a\n";
    refused(file, EmptyTrace, "line 3");
    assert_eq!(read_with(&Reader::new().with_drop_empty(true), file), "+a / -b / -b b / +a a");
    refused(file.replace("1 0\n", ""), Malformed, "announces 5 traces, but the file has 4");
    refused(file.replace("1 0\n", "1 3 a\n"), Malformed, "line 3: the line has 1 symbol");
    assert_eq!(read("1 2\n2 1 3\n"), "?1 2 / ?2 1 3");
    assert_eq!(read("2 5\n5 22 5\n22 5\n"), "?2 5 / ?5 22 5 / ?22 5");
}

#[test]
fn texada_has_one_event_a_line() {
    assert_eq!(read("open door\nenter, slowly\n--\nopen door\n"), "?open·door enter,·slowly / ?open·door");
    assert_eq!(read("--\r\na\r\n--\r\nb\r\n\r\n--\r\n"), "?a / ?b");
    assert_eq!(read("a\nb\n..\nc\n--\nc\n"), "?a&b c / ?c");
    assert_eq!(read_with(&Reader::new().with_format(Format::Texada), "a b\nc\n"), "?a·b c");
    refused("a\n--\n--\nb\n", EmptyTrace, "line 3");
}
