//! Damaged files of every format end in a sample or in a safe message.

use ltlf_io::{DateOrder, Format, Reader, Split};
use proptest::prelude::*;
use proptest::sample::select;

use crate::strategies::{edited, edits, seeded};

const FILES: &[&str] = &[
    r#"{"positive_traces":[{"a":[0,1,1,0,1,0,1,1,0],"b":[1,1,1,1,1,1,1,1,1]}],"negative_traces":[{"b":[0],"\u0061":[true]}],"positive_ids":["x"],"m":{"k":[1.5,null]},"atomic_propositions":["b","a"]}"#,
    "1,0;0,1\n1,1\n---\n0,0;1,0\n---\nF,G,X,!\n---\na,b\n",
    "1,0;0,1::1\n---\n0,0::0\n---\nG,prop\n---\n2\n---\nG(x0)\n",
    "abba\nab\n---\nbb\n---\nAll Operators\n---\na,b\n",
    "a b c\nb a\n# note\nc c a\n",
    "r1,a,b\nr2,'b',\"c\"\nr3,[c]\n",
    "+,s1,acgtacgt\n-,s2,ggcatcga\n+,s3,ttgacagt\n",
    "id;sequence;label\n1;\"b a\";yes\n2;b;no\n",
    "Title\n\ncase,activity,timestamp,label\n1,b,02/01/2024 10:00 PM,1\n2, \"a, b\",2 Jan 2024,0\n1,a,13/01/2024 01:02:03.5,1\n",
    "sep=;\ncase;activity;date;time\n1;b;2024-01-02;10:00+01:00\n1;a;2024-01-02;09:00Z\n",
    "trace\tstep\ta\tb\nx\t1.5e3\t0\t1\nx\t-2\t1\t0\ny\t0\t0\t0\n",
    r#"<?xml version="1.0" encoding="UTF-8"?><log><trace><string key="label" value="1"/><event><string key="concept:name" value="b&amp;"/><date key="time:timestamp" value="2024-01-02T10:00:00Z"/></event><event><string key="concept:name" value="a"/></event></trace></log>"#,
    r#"{"case":{"id":1},"label":1,"events":[{"activity":"a","n":1.5},{"activity":"b","n":null}]} {"case":{"id":2},"activity":"a"}"#,
    r#"[["a",["b","c"],7],["\u0061"]]"#,
    "@ITEM=1=a\n<0> 1 2 -1 3 -1 -2\n2 -1 -2\n",
    "3 2\n1 2 a b\n0 1 b\n-1 0\n",
    "a b\n..\nc\n--\na\n",
    "a,b\n---\n1,0;0,1\n---\n0,0\n",
    "sequence;n\narray(['a', 'b\\'c'], dtype=object);1,5\nc(\"a\", \"b\");2\na -> b;NA\n",
    "id,label,m1,m2,n\n1,1,a,b,1e3\n2,0,,a,x\n",
    "case,activity,Month,Date,Time,lifecycle,n\n1,a,Jun,3,10:00:00,start,7\n1,a,Jun,14,09:00:00,complete,-2\n",
    "-> State: 1.1 <-\n a = TRUE\n n = 1\n-> Input: 1.2 <-\n b = x\n-- Loop starts here\n-> State: 1.2 <-\n a = FALSE\n-> State: 1.3 <-\n",
    r##"{"vars":["a"],"loop":0,"states":[{"a":true,"n":{"#bigint":"1"},"m":{"#map":[[1,{"#set":["x"]}]]},"__InLoop":false},{"a":false}]}"##,
    r#"{"data":[{"traceID":"t","spans":[{"traceID":"t","spanID":"1","operationName":"a","startTime":1,"tags":[{"key":"n","value":{"v":1}}]}]}]}"#,
    "10:00:01 job 1 took 1h2.5s\n10:00:00 job 1 took 0 days 00:00:05\n",
    "variant,count,n\n\"a,b\",2,PT1M\nb,1,1.02:03:04\n",
];

const PIECES: &[&str] = &[
    "",
    "\n",
    "\r",
    ",",
    ";",
    "\t",
    " ",
    "\"",
    "'",
    "---",
    "\n---\n",
    "::",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "/",
    "&",
    "\\",
    "\\u",
    "\u{1b}[2J",
    "\u{202e}",
    "é",
    "\u{feff}",
    "\0",
    "0",
    "1",
    "99999999999999999999",
    "e99",
    ".",
    ":",
    "# ",
    "```\n",
    "label",
];

fn readers() -> Vec<Reader> {
    let lenient = || Reader::new().with_finite(true).with_drop_empty(true);
    let mut readers = vec![
        Reader::new(),
        lenient(),
        lenient().with_label_event("a"),
        lenient().with_ignore_event("a").with_prefix(2).with_origins(true),
        lenient().with_label("label").with_positive_value("1"),
        lenient().with_case("1").with_activity("2").with_header(false),
        lenient().with_timestamp("time:timestamp").with_date_order(DateOrder::MonthFirst),
        lenient().with_sequence("2").with_split(Split::At('é')),
        lenient().with_delimiter(' ').with_header(true),
        lenient().with_ids(true).with_split(Split::Characters),
        lenient().with_attribute("n").with_proposition("n > 1").with_label_event("b"),
        lenient().with_step_columns("3", "4").with_attribute("5"),
        lenient().with_case("1").with_case_pattern("\\d").with_label_any(true).with_lifecycle("complete"),
        lenient()
            .with_line_pattern(r"(?<time>\S+) \w+ (?<case>\d)(?<message> \w+ (?<n>.*))?")
            .with_mask(true)
            .with_attribute("n"),
        lenient().with_case("1+2").with_tie_break("3"),
    ];
    readers.extend(Format::ALL.iter().map(|&format| lenient().with_format(format)));
    readers
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_parser_panics_or_lets_control_characters_through(file in select(FILES), edits in edits(PIECES)) {
        let file = edited(file.into(), &edits);
        for reader in readers() {
            let message = match reader.read_bytes(&file) {
                Ok(dataset) => {
                    let count = dataset.sample().len();
                    let dataset = dataset.with_attribute_propositions(0..count);
                    let counted: usize = dataset.description().files().iter().map(|file| file.traces()).sum();
                    prop_assert!(counted > 0 && counted == dataset.sample().len());
                    dataset.description().to_string().replace('\n', "")
                }
                Err(error) => error.to_string(),
            };
            prop_assert!(!message.contains(|c: char| c.is_control() || c == '\u{202e}'), "{message:?}");
        }
    }
}
