//! The ways to write a formula that `--syntax` offers.

use bolt::rules::English;
use bolt::{Formula, Rendering, Syntax};

/// English needs the catalogue's sentences, so it is not one of the core's syntaxes.
#[derive(Clone, Copy)]
pub(crate) enum Notation {
    Symbols(Syntax),
    English,
}

impl Notation {
    pub(crate) const SPOT: Self = Self::Symbols(Syntax::Spot);
    pub(crate) const ALL: [(&str, Self); 5] = [
        ("spot", Self::SPOT),
        ("ltlf2dfa", Self::Symbols(Syntax::Ltlf2dfa)),
        ("unicode", Self::Symbols(Syntax::Unicode)),
        ("latex", Self::Symbols(Syntax::Latex)),
        ("english", Self::English),
    ];

    /// Those that are read back. English is for people alone.
    pub(crate) fn readable() -> impl Iterator<Item = (&'static str, Syntax)> {
        Self::ALL.into_iter().filter_map(|(name, notation)| match notation {
            Self::Symbols(syntax) => Some((name, syntax)),
            Self::English => None,
        })
    }

    /// The text of `formula`, and each name that could not be spelled with the one that stands for it.
    pub(crate) fn write(self, formula: &Formula, is_infinite: bool) -> (String, Vec<(String, String)>) {
        match self {
            Self::Symbols(syntax) => {
                let rendering: Rendering = formula.render(syntax);
                (rendering.text().to_owned(), rendering.renamed().to_vec())
            }
            Self::English => (English::new(formula).with_infinite(is_infinite).to_string(), Vec::new()),
        }
    }
}
