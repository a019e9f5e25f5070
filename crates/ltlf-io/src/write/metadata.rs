//! JSON values for the optional keys of a benchmark file.

use std::fmt::{self, Write};

/// A JSON value for [`Writer::with_metadata`](crate::Writer::with_metadata), which it displays as.
///
/// Strings, numbers and `bool`s convert into it. A number that is not finite becomes `null`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Metadata(String);

impl Metadata {
    /// A list of `items`.
    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let items: Vec<_> = items.into_iter().map(|item| item.into().0).collect();
        Self(format!("[{}]", items.join(",")))
    }

    /// An object of `entries`, in their order.
    pub fn object(entries: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Self>)>) -> Self {
        let entries = entries.into_iter();
        let entries: Vec<_> =
            entries.map(|(key, value)| format!("{}:{}", Self::from(key.as_ref()), value.into())).collect();
        Self(format!("{{{}}}", entries.join(",")))
    }
}

impl fmt::Display for Metadata {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<&str> for Metadata {
    fn from(text: &str) -> Self {
        // Pure ASCII reads the same in every locale, and cannot steer a terminal.
        let mut json = String::from('"');
        for unit in text.encode_utf16() {
            match u8::try_from(unit).map(char::from) {
                Ok(c @ ('"' | '\\')) => json.extend(['\\', c]),
                Ok(c @ ' '..='~') => json.push(c),
                _ => _ = write!(json, "\\u{unit:04x}"),
            }
        }
        Self(json + "\"")
    }
}

impl From<String> for Metadata {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<&String> for Metadata {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<f64> for Metadata {
    fn from(number: f64) -> Self {
        Self(if number.is_finite() { format!("{number:?}") } else { "null".into() })
    }
}

/// `None` is `null`.
impl<T: Into<Metadata>> From<Option<T>> for Metadata {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(|| Self("null".into()), Into::into)
    }
}

macro_rules! from_display {
    ($($type:ty)*) => {$(
        impl From<$type> for Metadata {
            fn from(value: $type) -> Self {
                Self(value.to_string())
            }
        }
    )*};
}

from_display!(bool i32 i64 u32 u64 usize);
