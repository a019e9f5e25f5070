//! Logs that are read as they arrive, and where each step was written.

use std::io::{self, Read, Write};

use ltlf_io::{Dataset, ErrorKind, Input, ReadError, Reader};

/// Gives its bytes a few at a time, as a slow pipe does.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(self.1 as u64).read(buffer)
    }
}

/// The case, the names, the time and the line of a step.
type Step = (String, Vec<String>, Option<String>, usize);

fn streamed(reader: &Reader, log: &[u8], piece: usize) -> (Vec<Step>, Option<ReadError>) {
    let mut steps = Vec::new();
    let mut read = || {
        let mut stream = reader.open(Input::stream(Trickle(log, piece)).with_name("pipe"))?;
        while stream.read(|event| {
            let mut names: Vec<String> = event.names().iter().map(|&name| name.to_owned()).collect();
            names.sort();
            steps.push((event.case().to_owned(), names, event.time(), event.line()));
        })? {}
        Ok(())
    };
    let error = read().err();
    (steps, error)
}

fn steps_of(dataset: &Dataset) -> Vec<Step> {
    let sample = dataset.sample();
    let mut steps = Vec::new();
    for (index, trace) in sample.traces().iter().enumerate() {
        for step in 0..trace.len() {
            let mut names: Vec<String> =
                trace.step(step).map(|name| sample.propositions()[name].clone()).collect();
            names.sort();
            let origin = dataset.origin(index, step).unwrap();
            steps.push((
                sample.trace_name(index).into_owned(),
                names,
                origin.time().map(String::from),
                origin.line(),
            ));
        }
    }
    steps.sort_by_key(|step| step.3);
    steps
}

#[track_caller]
fn reads_as_a_file_does(reader: Reader, log: impl AsRef<[u8]>) {
    let expected = steps_of(&reader.clone().with_origins(true).read_bytes(&log).unwrap());
    for piece in [1, 2, 7, 1000] {
        let (steps, error) = streamed(&reader, log.as_ref(), piece);
        assert_eq!((&steps, error.map(|error| error.to_string())), (&expected, None), "pieces of {piece}");
    }
}

const LOG: &str = "case,activity,time\n1,order,2024-03-01 09:00\n\n2,\"say \"\"hi\"\",\nthen go\",2024-03-01 09:05\n1,café,2024-03-01 09:10";

#[test]
fn a_table_may_arrive_in_any_pieces() {
    reads_as_a_file_does(Reader::new(), LOG);
    reads_as_a_file_does(Reader::new(), LOG.replace('\n', "\r\n"));
    reads_as_a_file_does(Reader::new(), LOG.replace('\n', "\r"));
    reads_as_a_file_does(
        Reader::new(),
        "Export of orders\n\ncase;activity\n1; a\n# a comment\ncase;activity\n1;b\n",
    );
    reads_as_a_file_does(Reader::new(), "trace,a,b\nx,1,0\ny,1,1\nx,0,0\n");
    let (steps, _) = streamed(&Reader::new(), LOG.as_bytes(), 3);
    assert_eq!(steps.iter().map(|step| step.3).collect::<Vec<_>>(), [2, 4, 6]);
}

#[test]
fn encodings_and_gzip_are_read() {
    reads_as_a_file_does(
        Reader::new(),
        format!("\u{feff}{LOG}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
    );
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(LOG.as_bytes()).unwrap();
    reads_as_a_file_does(Reader::new(), gzip.finish().unwrap());
    let (steps, _) = streamed(&Reader::new(), b"case,activity\n1,caf\xe9\n", 1000);
    assert_eq!(steps[0].1, ["café"]);
}

#[test]
fn the_options_apply() {
    let log = "Content,step,lifecycle,cost\nk1 to k2,move,complete,5\nnone,idle,complete,\nk1,move,start,7\nk2,drop,complete,\"9,5\"\n";
    let reader = Reader::new()
        .with_case("Content")
        .with_case_pattern(r"k\d")
        .with_activity("step")
        .with_lifecycle("complete");
    reads_as_a_file_does(reader.with_proposition("cost > 9").with_proposition("Cost = 5.0"), log);
}

#[test]
fn records_may_bring_new_keys() {
    let lines =
        "{\"case\":1,\"activity\":\"a\"}\n{\"activity\":\"b\",\"case\":2,\"Amount\":7,\"x\":{\"y\":[]}}\n";
    reads_as_a_file_does(Reader::new().with_proposition("amount > 5"), lines);
    reads_as_a_file_does(
        Reader::new(),
        "[\n {\n  \"case\": 1,\n  \"activity\": \"a\"\n },\n {\"case\": 1,\n \"activity\": \"b\"}\n]\n",
    );
}

#[test]
fn the_rows_before_a_fault_are_read_and_the_fault_has_its_line() {
    let faults: [(&[u8], &str); 6] = [
        (b"case,activity\n1,a\n1,b,c\n1,d\n", "pipe: line 3: the row has 3 cells"),
        (b"case,activity\n1,a\n1,\"b\"c\n1,d\n", "pipe: line 3, column 3: the quote"),
        (
            b"case,activity\n1,a\n1,\"b\n",
            "pipe: line 3, column 3: the quote that opens this cell is never closed",
        ),
        (b"case,activity\n1,\xc3\xa9\n1,b\xff\n", "pipe: line 3, column 4: the text is not valid UTF-8"),
        (b"case,activity,time\n1,a,2024-01-01\n1,b,soon\n", "pipe: line 3: the timestamp \"soon\""),
        (b"{\"case\":1,\"activity\":\"a\"}\n{\"case\":1,\n{\"case\":1}\n", "pipe: line 3: expected a key"),
    ];
    for (log, message) in faults {
        let (steps, error) = streamed(&Reader::new(), log, 5);
        let error = error.unwrap().to_string();
        assert!(steps.len() == 1 && error.starts_with(message), "{steps:?}, {error}");
    }
}

#[test]
fn what_is_no_stream_is_refused() {
    let kind = |log: &[u8]| streamed(&Reader::new(), log, 1 << 16).1.map(|error| error.kind());
    assert_eq!(kind(b"open read close\nopen close\n"), Some(ErrorKind::Unsupported));
    assert_eq!(kind(b"id,sequence\n1,a b\n2,b c\n"), Some(ErrorKind::Unsupported));
    assert_eq!(
        kind(&[&b"case,activity\n1,a\n1,\"b\n"[..], &b"1,c\n".repeat(300_000)].concat()),
        Some(ErrorKind::Limit)
    );
    assert_eq!((kind(b""), kind(b"case,activity\n")), (None, None));
}

#[test]
fn a_date_has_seconds_once_its_order_is_clear() {
    let reader = Reader::new();
    let mut stream = reader
        .open(Input::bytes("case,activity,time\n1,a,01/02/2024\n1,a,13/02/2024\n1,a,01/03/2024\n"))
        .unwrap();
    let mut seconds = Vec::new();
    while stream.read(|event| seconds.push(event.seconds())).unwrap() {}
    assert_eq!((seconds[0], seconds[2].unwrap() - seconds[1].unwrap()), (None, 17.0 * 86_400.0));
    assert!(stream.description().notes().any(|note| note.contains("DateOrder::DayFirst")));
}

#[test]
fn other_formats_have_origins_too() {
    let reader = Reader::new().with_origins(true).with_label_event("x").with_drop_empty(true);
    let inputs = [
        Input::bytes("x a\n\na b\n").with_name("lines"),
        Input::bytes("a\nb\n--\nb\n--\n").with_name("texada"),
    ];
    let dataset = reader.read(inputs).unwrap();
    let place =
        |trace, step| dataset.origin(trace, step).map(|origin| (origin.file().unwrap(), origin.line()));
    assert_eq!(
        [place(0, 1), place(1, 1), place(2, 0), place(2, 1)],
        [Some(("lines", 3)), Some(("texada", 2)), Some(("texada", 4)), None]
    );
    assert_eq!(Reader::new().read_bytes("a b\n").unwrap().origin(0, 0), None);
}
