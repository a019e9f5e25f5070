//! Numbers as people write them: with a decimal point or comma, and with groups of thousands.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// How well one reading suits the spelling of a value. A column is as its worst value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// It is taken only if no other reading is left.
    LastResort,
    /// Few mean it, but other signs may speak for it.
    Rare,
    Usual,
}

/// The number with a decimal point and with a decimal comma, each in the form that Rust parses.
pub(crate) fn readings(text: &str) -> Option<[(Cow<'_, str>, Fit); 2]> {
    if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some([(text.into(), Fit::Usual), (text.into(), Fit::Usual)]);
    }
    // Full-width digits are digits.
    let text: Cow<str> =
        if text.contains(|c| ('０'..='９').contains(&c)) { text.nfkc().collect() } else { text.into() };
    let text = &*text;
    Some(match (plain(text, '.', ','), plain(text, ',', '.')) {
        (Some(point), Some(comma)) => {
            // `1,000` is a thousand to as many as it is one to. `1.000` is one to most programs.
            let fit = if text.contains('.') { Fit::Rare } else { Fit::Usual };
            [(point.into(), Fit::Usual), (comma.into(), fit)]
        }
        (Some(point), None) => [(point.clone().into(), Fit::Usual), (point.into(), Fit::LastResort)],
        (None, Some(comma)) => [(comma.clone().into(), Fit::LastResort), (comma.into(), Fit::Usual)],
        (None, None) => return None,
    })
}

/// The whole number that `text` is. Since it counts something, `1,000` and `1.000` are a thousand.
pub(crate) fn count(text: &str) -> Option<u64> {
    /// Above this, a float no longer tells whole numbers apart.
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let whole = |(plain, _): (Cow<str>, Fit)| {
        plain.parse().ok().filter(|number: &f64| number.fract() == 0.0 && (0.0..EXACT).contains(number))
    };
    text.parse()
        .ok()
        .or_else(|| readings(text)?.into_iter().filter_map(whole).map(|number| number as u64).max())
}

/// `text` without its groups and with a decimal point, if it is a number with this decimal `mark`.
fn plain(text: &str, mark: char, group: char) -> Option<String> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (sign, text) = match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i16 = exponent.parse().ok()?;
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let groups: Vec<&str> = whole.split([group, ' ', '\'', '’', '\u{a0}', '\u{202f}']).collect();
    let is_grouped = match groups[..] {
        // In India, all groups but the last have two digits.
        [first, ref inner @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && inner.iter().all(|digits| matches!(digits.len(), 2 | 3))
                && last.len() == 3
        }
        _ => !whole.is_empty() || !fraction.is_empty(),
    };
    (is_grouped && is_digits(fraction) && groups.iter().all(|digits| is_digits(digits)))
        .then(|| format!("{sign}0{}.{fraction}0e{exponent}", groups.concat()))
}
