//! Files that people bring and that are not read, each with the way out.

use crate::error::{ErrorKind, ReadError, Result};

#[cfg(feature = "xes")]
pub(crate) const MXML: &str = "an MXML log; convert it to XES, as ProM and Disco do";
pub(crate) const OCEL: &str =
    "an object-centric log (OCEL); flatten it on one object type, as pm4py does, and save that as CSV or XES";

/// By their first bytes.
const SIGNATURES: [(&[u8], &str); 21] = [
    (b"PK\x03\x04", "a ZIP archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save the sheet as CSV"),
    (b"PAR1\x15", "a Parquet file; export it as CSV"),
    (b"ARROW1\0", "an Arrow or Feather file; export it as CSV"),
    (b"SQLite format 3\0", "an SQLite database; export the table of events as CSV, after flattening an OCEL"),
    (b"\x89HDF", "an HDF5 file; export it as CSV"),
    (b"\x93NUMPY", "a NumPy array; export it as CSV"),
    (b"\x80\x04\x95", "a Python pickle; export it as CSV or JSON"),
    (b"\x80\x05\x95", "a Python pickle; export it as CSV or JSON"),
    (b"X\n\0\0\0", "R data; export it with write.csv"),
    (b"RDX3\nX", "R data; export it with write.csv"),
    (b"%PDF-", "a PDF document; export the data as CSV"),
    (b"7z\xbc\xaf", "a 7z archive; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; decompress it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; decompress it first"),
    (b"BZh91AY", "compressed with bzip2; decompress it first"),
    (b"\x1f\x8b", "gzipped twice; decompress it first"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
    (b"/annex/objects/", "a git-annex pointer, not the data; fetch that with `git annex get`"),
    (b"{\\rtf", "rich text; save it as plain text"),
];

pub(crate) fn refusal(what: &str) -> ReadError {
    ReadError::new(ErrorKind::Unsupported, format!("the file is {what}"))
}

pub(crate) fn check_bytes(bytes: &[u8]) -> Result<()> {
    let is_tar = bytes.get(257..263).is_some_and(|magic| magic == b"ustar\0" || magic == b"ustar ");
    let signed = SIGNATURES.iter().find(|(magic, _)| bytes.starts_with(magic)).map(|(_, what)| *what);
    let is_parquet = bytes.starts_with(b"PAR1") && bytes.ends_with(b"PAR1") && bytes.contains(&0);
    let what = signed
        .or(is_tar.then_some("a tar archive; unpack it first"))
        .or(is_parquet.then_some("a Parquet file; export it as CSV"));
    what.map_or(Ok(()), |what| Err(refusal(what)))
}

/// Text that would otherwise pass for sequences of events.
pub(crate) fn check_text(text: &str) -> Result<()> {
    let mut lines = crate::lines::filled(text).map(|line| line.text).filter(|line| !line.starts_with('%'));
    let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let is_residues = |line: &str| line.len() >= 4 && line.bytes().all(|byte| byte.is_ascii_alphabetic());
    let what = if first.starts_with("version https://") && second.starts_with("oid sha256:") {
        "a Git LFS pointer, not the data; fetch that with `git lfs pull`"
    } else if first.get(..10).is_some_and(|start| start.eq_ignore_ascii_case("@relation ")) {
        "an ARFF table; export it as CSV"
    } else if first.len() > 1 && first.starts_with('>') && is_residues(second) {
        "in FASTA; write each sequence on one line, without the lines that start with >"
    } else {
        return Ok(());
    };
    Err(refusal(what))
}
