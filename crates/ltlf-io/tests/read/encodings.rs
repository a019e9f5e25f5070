//! Text encodings.

use ltlf_io::ErrorKind::{Encoding, Unsupported};
use ltlf_io::Reader;

use crate::outline::{read, read_with, refused};

#[test]
fn marked_and_western_encodings_are_detected() {
    let text = "case\tactivity\r\n1\tCafé\r\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{text}");
    let files = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace('é', "e\u{301}").into_bytes(),
        marked.into_bytes(),
    ];
    for file in files {
        assert_eq!(read(file), "?1: Café");
    }
    let description = Reader::new().read_bytes(b"a Caf\xe9\n").unwrap().description().to_string();
    assert!(description.contains("windows-1252, as in \"Café\""), "{description}");
}

#[test]
fn other_encodings_are_asked_for() {
    let cyrillic = b"a b\nb \xe2\xf5\xee\xe4\n";
    refused(
        cyrillic,
        Encoding,
        "line 2, column 3: the text is not valid UTF-8; name its encoding with `with_encoding`",
    );
    assert_eq!(
        read_with(&Reader::new().with_encoding("cp1251".parse().unwrap()), cyrillic),
        "?a b / ?b вход"
    );
    refused(b"\xc3\xa9 \xe9\n", Encoding, "column 3");
    refused([0; 100], Encoding, "binary");
    refused(b"PK\x03\x04", Unsupported, "CSV");
}
