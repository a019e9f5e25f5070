//! Files that people bring and that are not read, each with the way out.

use crate::error::{ErrorKind, ReadError, Result};

#[cfg(feature = "xes")]
pub(crate) const MXML: &str = "an MXML log; convert it to XES, as ProM and Disco do";
pub(crate) const OCEL: &str =
    "an object-centric log (OCEL); flatten it on one object type, as pm4py does, and save that as CSV or XES";

#[cfg(feature = "xes")]
pub(crate) const NUSMV_XML: &str = "a trace of NuSMV in XML; print it as text, with `show_traces -p 0`";
pub(crate) const BLACK: &str =
    "a model of BLACK; write its states as a line of a .trace file, as in 1,0;0,1::1";
pub(crate) const FLIE: &str =
    "a task of Flie in JSON; write it in Flie's other format, .trace, as in 1,0;0,1::1";
pub(crate) const TLC: &str =
    "a counterexample of TLC; check the model with Apalache, and read the .itf.json that it writes";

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

/// What another tool for temporal logic or for hardware wrote, unless the caller names a format.
pub(crate) fn other_tool(text: &str) -> Option<&'static str> {
    let head: &str = super::head(text).trim_start();
    let has = |part: &str| memchr::memmem::find(head.as_bytes(), part.as_bytes()).is_some();
    let lines = || crate::lines::filled(head).map(|line| line.text);
    let is_state = |line: &str| line.strip_prefix("State ").unwrap_or(line).starts_with("1: <");
    let is_word = |line: &str| {
        line.ends_with('}') && line.split(';').any(|step| step.trim_start().starts_with("cycle{"))
    };
    if ["$date", "$version", "$timescale", "$comment", "$scope", "$var"]
        .iter()
        .any(|start| head.starts_with(start))
        && has("$end")
    {
        Some(
            "a waveform (VCD); sample its signals at each tick of the clock, and export them as CSV with a row for each",
        )
    } else if head.starts_with("@!@!@")
        || head.starts_with("TLC2 Version")
        || has("1: <") && lines().any(is_state)
    {
        Some(TLC)
    } else if has("cycle{") && lines().any(is_word) {
        Some(
            "a list of Spot's words, which may leave values open; write each as a line of a .trace file, as in 1,0;0,1::1",
        )
    } else if head.strip_prefix("INFO").is_some_and(|rest| rest.trim_start().starts_with('{')) && has("MAIN")
    {
        Some("a specification in TLSF, which has no traces; `syfco -f ltlxba` prints its formula")
    } else if head.starts_with("HOA:") {
        Some("an automaton in HOA, which has no traces; write runs of it as the lines of a .trace file")
    } else {
        None
    }
}
