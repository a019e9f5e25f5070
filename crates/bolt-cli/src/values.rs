//! Parsers for the values of flags.

use std::time::Duration;

use bolt::Share;
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

/// Accepts the name of one of `choices`, and lists the names in help and completions.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |name| {
        let chosen = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&name));
        chosen.map(|choice| choice.1).ok_or("not one of the possible values")
    })
}

/// As [`one_of`], for choices that know their names.
pub(crate) fn named<T: Copy + Send + Sync + 'static>(
    choices: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T> {
    one_of(choices.iter().map(|&choice| (name(choice), choice)).collect::<Vec<_>>())
}

/// Accepts a whole number from `least` to `most`.
pub(crate) fn between(least: u64, most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=most)
}

pub(crate) fn threads() -> RangedU64ValueParser<usize> {
    between(0, 1024)
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    /// About thirty years, which any clock can add to the present.
    const MOST: f64 = 1e9;
    let seconds = text.parse::<f64>().ok().filter(|seconds| (0.0..=MOST).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected seconds from 0 to 1e9, such as 60 or 0.5")
}

/// A number with a unit, or a bare number of seconds.
pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    const EXPECTED: &str = "expected a duration such as 500ms, 90s, 30min, 2h or 7d";
    let number: &str = text.trim_end_matches(char::is_alphabetic);
    let units: [(&str, f64); 6] =
        [("", 1.0), ("ms", 0.001), ("s", 1.0), ("min", 60.0), ("h", 3600.0), ("d", 86_400.0)];
    let (_, unit): (&str, f64) =
        units.into_iter().find(|(name, _)| *name == &text[number.len()..]).ok_or(EXPECTED)?;
    seconds(number.trim()).map(|count| count.mul_f64(unit)).map_err(|_| EXPECTED)
}

/// Other tools take shares as fractions, so both spellings work.
pub(crate) fn share(text: &str) -> Result<Share, &'static str> {
    let fraction = || Share::from_percent(100.0 * text.parse::<f64>().ok()?);
    text.parse().ok().or_else(fraction).ok_or("expected a share up to 100%, such as 30% or 0.3")
}

pub(crate) fn bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 512M or 2GiB";
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit: u64 = match text[number.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => 1,
        "k" | "kib" => 1 << 10,
        "m" | "mib" => 1 << 20,
        "g" | "gib" => 1 << 30,
        "t" | "tib" => 1 << 40,
        "kb" => 1_000,
        "mb" => 1_000_000,
        "gb" => 1_000_000_000,
        "tb" => 1_000_000_000_000,
        _ => return Err(EXPECTED),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| EXPECTED)? * unit as f64;
    if (1.0..u64::MAX as f64).contains(&bytes) { Ok(bytes as u64) } else { Err(EXPECTED) }
}

/// As [`bytes`], but a small bare number is far more likely to be meant as megabytes.
pub(crate) fn memory(text: &str) -> Result<u64, &'static str> {
    match bytes(text)? {
        bytes if bytes < 1 << 20 && !text.ends_with(char::is_alphabetic) => {
            Err("a bare number counts bytes, and this is under 1 MiB; add a unit, as in 512M or 2GiB")
        }
        bytes => Ok(bytes),
    }
}

/// Refuses now, and not after a long run, a path that is a slip.
#[cfg(feature = "plot")]
pub(crate) fn svg_path(text: &str) -> Result<std::path::PathBuf, &'static str> {
    let path = std::path::PathBuf::from(text);
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        return Err("plots are SVG, so the name must end in .svg");
    }
    Ok(path)
}

#[test]
fn sizes_have_binary_and_decimal_units() {
    let sizes = [("512M", 512 << 20), ("2GiB", 2 << 30), ("1.5 k", 1536), ("3MB", 3_000_000), ("77", 77)];
    for (text, expected) in sizes {
        assert_eq!(bytes(text), Ok(expected), "{text}");
    }
    for text in ["", "G", "-1G", "0", "nan", "1e30", "2 cows", "1é"] {
        assert!(bytes(text).is_err(), "{text}");
    }
}
