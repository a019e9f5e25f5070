//! What can be wrong with an instance.

/// Why a set or an instance was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A set has weight 0.
    #[error("set {set} has weight 0, but weights start at 1")]
    ZeroWeight {
        /// The index of the set.
        set: usize,
    },
    /// A set names an element outside the universe.
    #[error("element {element} is outside the universe of {elements} elements")]
    UnknownElement {
        /// The element named.
        element: usize,
        /// The size of the universe.
        elements: usize,
    },
    /// A list is longer or shorter than the instance requires.
    #[error("expected {expected} {what}, found {found}")]
    WrongLength {
        /// What the list holds, for the message.
        what: &'static str,
        /// The length required.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// The family would exceed `u32::MAX` sets.
    #[error("an instance holds at most {} sets", u32::MAX)]
    TooManySets,
}

impl Error {
    pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::WrongLength { what, expected, found }) }
    }
}
