//! How messages spell options and commands, for whoever called.

use std::fmt::Display;

/// Options are given to its methods by their keywords, such as `max_errors`.
#[derive(Clone, Copy)]
pub(crate) enum Caller {
    Shell,
    Python,
}

impl Caller {
    pub(crate) fn option(self, name: &str) -> String {
        match self {
            Self::Shell => format!("--{}", name.replace('_', "-")),
            Self::Python => format!("`{name}`"),
        }
    }

    /// An option that takes no value, turned on.
    pub(crate) fn switch(self, name: &str) -> String {
        match self {
            Self::Shell => self.option(name),
            Self::Python => format!("{name}=True"),
        }
    }

    /// An option with its value.
    pub(crate) fn setting(self, name: &str, value: impl Display) -> String {
        let value = value.to_string();
        match self {
            Self::Shell => format!("{} {value}", self.option(name)),
            Self::Python if value.parse::<u64>().is_ok() => format!("{name}={value}"),
            Self::Python => format!("{name}={value:?}"),
        }
    }

    pub(crate) fn command(self, name: &str) -> String {
        match self {
            Self::Shell => format!("bolt {name}"),
            Self::Python => format!("{name}()"),
        }
    }
}
