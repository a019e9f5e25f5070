//! Samples and refusals as short text, for tests to compare.

use ltlf_core::{Label, Sample};
use ltlf_io::{ErrorKind, Reader};

/// As in `+id: a a&b _ / -b`: class, id, and the propositions at each step.
pub(crate) fn outline(sample: &Sample) -> String {
    let traces = sample.iter().map(|(label, trace)| {
        let class = match label {
            Label::Positive => '+',
            Label::Negative => '-',
            Label::Unlabelled => '?',
        };
        let step = |step| {
            let names: Vec<_> =
                trace.step(step).map(|index| sample.propositions()[index].replace(' ', "·")).collect();
            if names.is_empty() { "_".to_owned() } else { names.join("&") }
        };
        let steps: Vec<_> = (0..trace.len()).map(step).collect();
        format!("{class}{}{}", trace.id().map_or(String::new(), |id| format!("{id}: ")), steps.join(" "))
    });
    traces.collect::<Vec<_>>().join(" / ")
}

#[track_caller]
pub(crate) fn read_with(reader: &Reader, file: impl AsRef<[u8]>) -> String {
    let file = file.as_ref();
    match reader.read_bytes(file) {
        Ok(dataset) => outline(dataset.sample()),
        Err(error) => panic!("{error}, in {:?}", String::from_utf8_lossy(file)),
    }
}

#[track_caller]
pub(crate) fn read(file: impl AsRef<[u8]>) -> String {
    read_with(&Reader::new(), file)
}

/// What the reader says of `file`.
#[track_caller]
pub(crate) fn described(reader: &Reader, file: &str) -> String {
    reader.read_bytes(file).unwrap().description().to_string()
}

#[track_caller]
pub(crate) fn refused_with(reader: &Reader, file: impl AsRef<[u8]>, kind: ErrorKind, words: &str) {
    match reader.read_bytes(file) {
        Ok(dataset) => panic!("read as {}", outline(dataset.sample())),
        Err(error) => {
            assert!(error.kind() == kind && error.to_string().contains(words), "{:?}: {error}", error.kind())
        }
    }
}

#[track_caller]
pub(crate) fn refused(file: impl AsRef<[u8]>, kind: ErrorKind, words: &str) {
    refused_with(&Reader::new(), file, kind, words);
}

/// Asserts that a note on `file` has `words`.
#[track_caller]
pub(crate) fn noted(reader: &Reader, file: &str, words: &str) {
    let notes: Vec<String> = reader.read_bytes(file).unwrap().description().notes().collect();
    assert!(notes.iter().any(|note| note.contains(words)), "no {words:?} in {notes:?}");
}
