//! Turns the message of a log into its template. It looks at one message alone, so that a later log, or a stream,
//! gets the same names.

use crate::Reader;

const BLANK: &str = "<*>";
/// So many hexadecimal letters are hardly a word.
const SHORTEST_HASH: usize = 8;

impl Reader {
    /// Calls each event of a table, of JSON records or of [log lines](Reader::with_line_pattern) by the template of
    /// its message. Every word that has a digit or an `@` becomes `<*>`, and so does a run of such words.
    ///
    /// ```
    /// let log = "case,message\n1,sent 12 bytes to 10.0.0.7:80\n1,sent 7 bytes to 10.0.0.9:443\n";
    /// let sample = ltlf_io::Reader::new().with_mask(true).read_bytes(log)?.into_sample();
    /// assert_eq!(sample.propositions(), ["sent <*> bytes to <*>"]);
    /// # Ok::<(), ltlf_io::ReadError>(())
    /// ```
    pub fn with_mask(mut self, mask: bool) -> Self {
        self.options.mask = mask;
        self
    }
}

/// Whether the byte at `at` stands between words. One dot is part of a number or a path, and several are a leader.
fn is_separator(bytes: &[u8], at: usize) -> bool {
    match bytes[at] {
        b'.' => bytes.get(at + 1) == Some(&b'.') || at > 0 && bytes[at - 1] == b'.',
        b'=' | b':' | b',' | b';' | b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'<' | b'>' | b'"' | b'\''
        | b'|' => true,
        byte => byte.is_ascii_whitespace(),
    }
}

fn is_variable(word: &[u8]) -> bool {
    word.iter().any(|byte| byte.is_ascii_digit() || *byte == b'@')
        || word.len() >= SHORTEST_HASH && word.iter().all(u8::is_ascii_hexdigit)
}

pub(crate) fn template(message: &str) -> String {
    let (bytes, mut template): (&[u8], String) = (message.as_bytes(), String::with_capacity(message.len()));
    // Where the last blank ends, as long as only what parts the items of a list has followed it.
    let (mut at, mut run): (usize, Option<usize>) = (0, None);
    while at < bytes.len() {
        let end: usize = (at..bytes.len()).find(|&end| is_separator(bytes, end)).unwrap_or(bytes.len());
        if end == at {
            let sign: char = if bytes[at].is_ascii_whitespace() { ' ' } else { char::from(bytes[at]) };
            template.extend((sign != ' ' || !template.ends_with(' ')).then_some(sign));
            run = run.filter(|_| matches!(sign, ' ' | ',' | ':'));
        } else if !is_variable(&bytes[at..end]) {
            template.push_str(&message[at..end]);
            run = None;
        } else if let Some(run) = run {
            template.truncate(run);
        } else {
            template.push_str(BLANK);
            run = Some(template.len());
        }
        at = end.max(at + 1);
    }
    template
}
