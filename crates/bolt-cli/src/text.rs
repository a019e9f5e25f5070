//! Text for people: names made harmless, counts and percentages.

/// The characters of a formula shown in a table. The JSON has all of it.
pub(crate) const SHOWN_CHARACTERS: usize = 200;

/// Whether printing `c` would steer a terminal, reorder the line or be illegal in XML.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with each unprintable character replaced by its `escape`.
pub(crate) fn escape_with(text: &str, escape: fn(char) -> String) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { escaped.push_str(&escape(c)) } else { escaped.push(c) }
    }
    escaped
}

/// `text` on one line, with escapes such as `\t` and `\u{1b}`.
pub fn printable(text: &str) -> String {
    escape_with(text, |c| c.escape_default().to_string())
}

/// `text` made [`printable`], with a `'` before whatever a spreadsheet would run as a formula.
///
/// A spreadsheet may start a new cell after a comma or a semicolon, and strips quotes and spaces.
pub(crate) fn spreadsheet_safe(text: &str) -> String {
    let guarded = |cell: &str| {
        let bare = cell.trim_start_matches(|c: char| c == '"' || c.is_whitespace());
        let is_formula = bare.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !bare.parse::<f64>().is_ok_and(f64::is_finite);
        format!("{}{cell}", if is_formula { "'" } else { "" })
    };
    printable(text).split_inclusive([',', ';']).map(guarded).collect()
}

/// `text`, cut to at most `most` characters and three dots.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{}...", &text[..end]))
}

/// `1 trace` or `2 traces`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A rate from 0 to 1 as a percentage, or a dash. Only a perfect rate shows as 100%.
pub(crate) fn percent(rate: Option<f64>) -> String {
    match rate {
        Some(rate) if rate < 1.0 => format!("{:.2}%", (100.0 * rate).min(99.99)),
        Some(_) => "100.00%".to_owned(),
        None => "-".to_owned(),
    }
}

/// Up to three of `names` that `wanted` may be a misspelling or a part of, as a clause to append.
pub(crate) fn suggestions(wanted: &str, names: impl Iterator<Item = impl AsRef<str>>) -> String {
    /// Lower offers more names, and more unrelated ones.
    const LEAST_SIMILARITY: f64 = 0.75;
    let comparable = |name: &str| shortened(name, 100).to_lowercase();
    let wanted = comparable(wanted);
    let mut near: Vec<_> = names
        .map(|name| (strsim::jaro_winkler(&wanted, &comparable(name.as_ref())), name))
        .filter(|(similarity, _)| *similarity >= LEAST_SIMILARITY)
        .collect();
    near.sort_by(|a, b| b.0.total_cmp(&a.0));
    let near: Vec<_> = near.iter().take(3).map(|(_, name)| format!("{:?}", name.as_ref())).collect();
    if near.is_empty() { String::new() } else { format!("; near names: {}", near.join(", ")) }
}
