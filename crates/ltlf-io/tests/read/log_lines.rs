//! The lines of programs' logs.

use ltlf_io::ErrorKind::{Ambiguous, NotFound, Options};
use ltlf_io::{Format, Input, Reader};

use crate::outline::{noted, read, read_with, refused, refused_with};

const LOG: &str = "May  1 10:00:02 box sshd[7]: WARN closed after 12s\n  at Main.run\nMay  1 10:00:00 box sshd[7]: INFO opened\n";
const PATTERN: &str = r"^(?<time>\w+ +\d+ \S+) \S+ sshd\[(?P<case>\d+)\]: (?<level>\w+) (?<message>.*)";

#[test]
fn raw_lines_are_not_taken_for_traces_of_words() {
    let lines = [
        "May  1 10:00:00 box sshd[101]: session opened",
        "2024-05-01 10:00:00,123 - app - started job, again",
        "2024-05-01T10:00:00Z worker started",
        "081109 203615 148 INFO dfs.DataNode: terminating",
        "10.0.0.1 - - [10/Oct/2000:13:55:36 -0700] \"GET / HTTP/1.0\" 200",
        "[    0.004] usb 1-1: new device",
        "- 1117838570 2005.06.03 R02 2005-06-03-15.42.50.675872 R02 RAS KERNEL INFO parity error",
        "1709370300 job started",
        "INFO starting job one",
        "10:05 alice logs out",
        "[ERROR] could not connect",
        "time=10:00:00 level=info msg=up",
        "[Sun Dec 04 04:47:44 2005] [notice] child up",
    ];
    for line in lines {
        refused(format!("{line}\n{line}\n"), Ambiguous, "`with_line_pattern`");
    }
    assert_eq!(read_with(&Reader::new().with_format(Format::Sequences), "10:00:00 a b\n"), "?10:00:00 a b");
    assert_eq!(read("ERROR INFO WARN\n1 2 3 4\n"), "?ERROR INFO WARN / ?1 2 3 4");
    assert_eq!(read("case,message,event\n1,at 10:00:00 it was up,a\n"), "?1: a");
}

#[test]
fn named_groups_are_columns() {
    let reader = Reader::new().with_line_pattern(PATTERN);
    assert_eq!(read_with(&reader, LOG), "?7: opened closed·after·12s");
    let coloured = LOG.replace("WARN ", "\u{1b}[1;33mWARN\u{1b}[0m\u{a0}");
    assert_eq!(read_with(&reader, coloured), read_with(&reader, LOG));
    noted(&reader, LOG, "left out 1 line that `with_line_pattern` does not match, such as \"at Main.run\"");
    let reader = reader.with_mask(true).with_proposition("level = WARN").with_origins(true);
    assert_eq!(read_with(&reader, LOG), "?7: opened closed·after·<*>&level·=·WARN");
    assert_eq!(reader.read_bytes(LOG).unwrap().origin(0, 0).unwrap().line(), 3);
    refused_with(&reader, "a b\n", NotFound, "matches no line; the first is \"a b\"");
    refused_with(&Reader::new().with_line_pattern("(a"), LOG, Options, "`with_line_pattern`: ");
    refused_with(&Reader::new().with_line_pattern("(a)"), LOG, Options, "named groups");
}

#[test]
fn a_message_may_hold_the_ids_and_be_the_event() {
    let reader = Reader::new().with_case_pattern(r"job=(\d+)");
    let table = "time,message\n1,start job=7\n2,merge job=7 job=8\n";
    assert_eq!(read_with(&reader.clone().with_activity("message"), "message,x\nup job=7,\n"), "?7: up·job=7");
    assert_eq!(
        read_with(&reader.clone().with_mask(true), table).replace("·job=<*>", ""),
        "?7: start merge / ?8: merge"
    );
    assert_eq!(read_with(&reader.with_mask(true), "10:00:00 start job=7\n"), "?7: <*>·start·job=<*>");
}

#[test]
fn a_template_keeps_the_words_without_digits() {
    let templates = [
        ("ask 10.0.0.1:50 to delete  blk_1 blk_-2, blk_3", "ask <*> to delete <*>"),
        ("10.0.0.1:50:Got exception (code=0x1f)", "<*>:Got exception (code=<*>)"),
        ("mail to a@b.example of /tmp/x7/y deadbeef", "mail to <*> of <*>"),
        ("état....0 GET /login", "état....<*> GET /login"),
    ];
    for (message, template) in templates {
        let dataset =
            Reader::new().with_mask(true).read_bytes(format!("case;message\n1;{message}\n")).unwrap();
        assert_eq!(dataset.sample().propositions(), [template]);
    }
}

#[test]
fn lines_are_read_as_they_arrive() {
    let reader = Reader::new().with_line_pattern(PATTERN).with_mask(true);
    let (mut stream, mut seen) = (reader.open(Input::bytes(LOG)).unwrap(), Vec::new());
    while stream
        .read(|event| seen.push(format!("{} {} {}", event.line(), event.case(), event.names()[0])))
        .unwrap()
    {}
    assert_eq!(seen, ["1 7 closed after <*>", "3 7 opened"]);
    assert_eq!(stream.description().notes().filter(|note| note.contains("at Main.run")).count(), 1);
    assert_eq!(reader.open(Input::bytes("a b\n")).unwrap_err().kind(), NotFound);
}
