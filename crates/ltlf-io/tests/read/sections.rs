//! `.trace` in its dialects, and `.words`.

use ltlf_io::ErrorKind::Malformed;
use ltlf_io::Reader;

use crate::outline::{read, refused};

#[test]
fn sections_are_optional() {
    assert_eq!(read("1,0;0,1\n---\n0,0"), "+p q / -_");
    assert_eq!(read("\n---\n 1 ; 0 ;\n\n---\n\n---\nreq\n"), "-req _");
    assert_eq!(read("1\r---\r0\r"), "+p / -_");
    assert_eq!(read("1,0;0,1\n1,1;0,0\n"), "?p q / ?p&q _");
}

#[test]
fn the_names_may_come_first() {
    assert_eq!(read("req,ack\n---\n1,0;0,1\n---\n1,0;0,0\n"), "+req ack / -req _");
    assert_eq!(read("run, event\r\n---\r\n---\r\n1,1\r\n---\r\nS,O,H\r\n---\r\n3"), "-run&event");
    assert_eq!(read("alarm\n---\n1;0\n---\n0\n"), "+alarm _ / -_");
    refused("a,b,c\n---\n1,0\n---\n0,0\n", Malformed, "line 1: the file names 3 propositions");
}

#[test]
fn x_is_strong_next_and_constants_must_be_listed() {
    let operators =
        |section: &str| Reader::new().read_bytes(format!("1\n---\n0\n---\n{section}")).unwrap().operators();
    assert_eq!(operators("F,G,X,!,&,|"), Some("F G X[!] ! & |".parse().unwrap()));
    assert_eq!(operators("WX, ->, true"), Some("X -> true".parse().unwrap()));
    assert_eq!(operators("All Operators"), None);
    assert_eq!(operators(""), None);
}

#[test]
fn faults_have_a_place_and_a_cause() {
    refused("1,0\r\n---\r\n1,0;1,0,1\r\n", Malformed, "line 3, column 5: step 2 has 3 values");
    refused("1,0;2,0\n---\n", Malformed, "line 1, column 5: expected 0 or 1 in step 2");
    refused("1,0\n---\n---\nF,Y", Malformed, "line 4: unknown operator \"Y\"");
    refused("1,0\n---\n---\n---\na,b,c", Malformed, "names 3 propositions, but each step has 2");
    refused("1,0\n---\n---\n---\na,a", Malformed, "named twice");
}

#[test]
fn words_have_one_event_a_character() {
    assert_eq!(read("ba\n---\n01\n"), "+b a / -0 1");
    assert_eq!(read("open close\n---\nopen\n"), "+open close / -open");
    let dataset = Reader::new().read_bytes("ba\n---\nb\n---\nF\n---\nc,b,a").unwrap();
    assert_eq!(dataset.sample().propositions(), ["a", "b", "c"]);
    refused("ba\n---\nbx\n---\nF\n---\na,b", Malformed, "line 3: the event \"x\"");
}
