//! Lines of text, whether they end in LF, CRLF or CR.

pub(crate) use ltlf_core::unstable::trim;

/// A line that is not blank, without the white space around it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    pub(crate) text: &'a str,
    /// Where the line starts in the whole text.
    pub(crate) start: usize,
}

impl Line<'_> {
    /// `# like this`. Without the space, `#12` could be an id or an event.
    pub(crate) fn is_comment(self) -> bool {
        self.text == "#" || self.text.starts_with("# ")
    }
}

/// The lines of `text` that are not blank.
pub(crate) fn filled(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut next = 0;
    std::iter::from_fn(move || {
        while next < text.len() {
            let start = next;
            let rest = &text.as_bytes()[start..];
            let end = start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            next = end + 1;
            let text = trim(&text[start..end]);
            if !text.is_empty() {
                return Some(Line { text, start });
            }
        }
        None
    })
}

/// Where `part`, a slice of `text`, starts in it.
pub(crate) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// Where each line of `text` ends: at its line feed, or at a carriage return that has none after it.
#[inline]
pub(crate) fn ends(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
}

/// The line and the column of a byte offset, counting from 1.
pub(crate) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let ends = ends(text).take_while(|&at| at < before.len());
    let (line, start) = ends.fold((1, 0), |(line, _), at| (line + 1, at + 1));
    (line, before[start..].chars().count() + 1)
}
