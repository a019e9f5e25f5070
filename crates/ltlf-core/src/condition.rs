//! What a name such as `CRP > 120` or `resource = desk` says of an attribute.

use std::fmt;

/// How a number must stand to a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `>=`.
    AtLeast,
    /// `<=`.
    AtMost,
    /// `>`.
    Above,
    /// `<`.
    Below,
}

impl Relation {
    /// One whose sign starts another's comes after it.
    const ALL: [Self; 4] = [Self::AtLeast, Self::AtMost, Self::Above, Self::Below];

    fn sign(self) -> &'static str {
        [">=", "<=", ">", "<"][self as usize]
    }

    /// Whether `number` stands so to `bound`.
    #[inline]
    pub fn holds(self, number: f64, bound: f64) -> bool {
        match self {
            Self::AtLeast => number >= bound,
            Self::AtMost => number <= bound,
            Self::Above => number > bound,
            Self::Below => number < bound,
        }
    }
}

/// A missing value meets none, and a text meets no comparison.
#[derive(Clone, Copy, Debug)]
pub enum Condition<'a> {
    /// The value is this text, in its [`canonical`] spelling.
    Is(&'a str),
    /// The value is a number that stands so to this bound.
    Compares(Relation, f64),
}

impl<'a> Condition<'a> {
    /// Each way to split `name` into an attribute and a condition, since both may hold signs too.
    pub fn readings(name: &'a str) -> impl Iterator<Item = (&'a str, Self)> {
        name.match_indices(['=', '<', '>']).filter_map(|(at, _)| {
            let (attribute, rest) = (trim(&name[..at]), &name[at..]);
            // Punctuation in the name of a column is ignored, and must not swallow half of `!=` or `->`.
            let is_whole = !name[..at].ends_with(['!', '<', '>', '=', '-']) && !rest.starts_with("==");
            let condition = match rest.strip_prefix('=') {
                Some(text) => Some(Self::Is(trim(text))),
                None => Relation::ALL.into_iter().find_map(|relation| {
                    let bound: f64 = trim(rest.strip_prefix(relation.sign())?).parse().ok()?;
                    bound.is_finite().then_some(Self::Compares(relation, bound))
                }),
            };
            Some((attribute, condition.filter(|_| is_whole && !attribute.is_empty())?))
        })
    }
}

impl fmt::Display for Condition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Is(text) => write!(f, "= {text}"),
            Self::Compares(relation, bound) if bound == 0.0 || (1e-6..1e15).contains(&bound.abs()) => {
                write!(f, "{} {bound}", relation.sign())
            }
            Self::Compares(relation, bound) => write!(f, "{} {bound:e}", relation.sign()),
        }
    }
}

/// One spelling for `TRUE` and `true`, and for `112.0` and `112`, which depend on the exporting tool.
pub fn canonical(text: &str) -> &str {
    let word = ["true", "false"].into_iter().find(|word| word.eq_ignore_ascii_case(text));
    word.or_else(|| text.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok())).unwrap_or(text)
}

/// Removes white space, and the invisible padding that exports and joined files leave behind.
#[inline]
pub fn trim(text: &str) -> &str {
    if let [first, .., last] | [first @ last] = text.as_bytes()
        && first.is_ascii_graphic()
        && last.is_ascii_graphic()
    {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\x1a' | '\u{200b}' | '\u{feff}'))
}
