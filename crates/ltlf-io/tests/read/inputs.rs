//! Paths, streams and gzip.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use ltlf_io::{ErrorKind, Format, Input, Reader, Split};

use crate::outline::{outline, read, refused};

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_content_decides_and_not_the_name() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("ltlf-io-misnamed.json");
    std::fs::write(&path, gzip(b"1;0\n---\n0\n")).unwrap();
    let dataset = ltlf_io::read(&path).unwrap();
    let file = &dataset.description().files()[0];
    assert_eq!(
        (outline(dataset.sample()).as_str(), file.format(), file.is_gzipped()),
        ("+p _ / -_", Format::Trace, true)
    );
}

#[test]
fn gzip_is_read_whole_or_refused() {
    let members = [gzip(b"a b\n"), gzip(b"b a\n")].concat();
    assert_eq!(read(&members), "?a b / ?b a");
    assert_eq!(
        read([&gzip(b"a b\n")[..], &[0; 9], &gzip(b"b a\n"), &[0; 500], b"\n"].concat()),
        "?a b / ?b a"
    );
    refused([&members[..], b"\0\0and more text"].concat(), ErrorKind::Io, "cannot decompress");
    refused(&members[..members.len() - 5], ErrorKind::Io, "cannot decompress");
}

#[test]
fn errors_carry_the_file_and_escape_it() {
    let error =
        Reader::new().read([Input::stream(&b"1;\x1b[2J\n---\n"[..]).with_name("a\x1bb")]).unwrap_err();
    assert_eq!(
        (error.file(), error.place().map(|place| (place.line(), place.column()))),
        (Some("a\x1bb"), Some((1, 3)))
    );
    assert_eq!(
        error.to_string(),
        r#"a\u{1b}b: line 1, column 3: expected 0 or 1 in step 2, found "\u{1b}[2J""#
    );
    let missing = ltlf_io::read("no such file").unwrap_err();
    assert_eq!(missing.io_error().map(std::io::Error::kind), Some(std::io::ErrorKind::NotFound));
}

#[test]
fn option_values_parse_as_they_print() {
    for format in Format::ALL {
        assert_eq!(format.to_string().parse(), Ok(*format));
    }
    for split in [Split::Whitespace, Split::Characters, Split::Arrows, Split::At('\t'), Split::At('>')] {
        assert_eq!(split.to_string().parse(), Ok(split));
    }
    assert_eq!("yaml".parse::<Format>().unwrap_err().word(), "yaml");
}

#[cfg(not(feature = "xes"))]
#[test]
fn xes_names_its_feature() {
    refused("<log></log>", ErrorKind::Unsupported, "\"xes\" feature");
}

#[test]
fn other_kinds_of_file_are_named() {
    let pointer = "version https://git-lfs.github.com/spec/v1\r\noid sha256:01\r\nsize 1000\r\n";
    let files: [(&[u8], &str); 7] = [
        (pointer.as_bytes(), "Git LFS"),
        (b"PAR1\x15\x04", "Parquet file; export it as CSV"),
        (b"SQLite format 3\0", "SQLite"),
        (br#"{"ocel:global-log": {}, "ocel:events": {}}"#, "OCEL"),
        (br#"{"eventTypes": [], "objectTypes": [], "events": []}"#, "OCEL"),
        (b"% iris\n@RELATION iris\n", "ARFF"),
        (b">gene 1\nACGTACGT\n", "FASTA"),
    ];
    for (file, name) in files {
        refused(file, ErrorKind::Unsupported, name);
    }
}

#[test]
fn messages_call_settings_as_the_front_end_does() {
    let (unclear, noted) = ("login\nlogout\nerror\n", "a;b\nb;a\n");
    refused(unclear, ErrorKind::Ambiguous, "(`with_split` whitespace)");
    let reader = Reader::new().with_setting_names(str::to_uppercase);
    assert!(reader.read_bytes(unclear).unwrap_err().reason().contains("(SPLIT whitespace)"));
    assert!(crate::outline::described(&reader, noted).contains("(SPLIT overrides)"));
}
