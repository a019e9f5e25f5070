//! What a name such as `CRP > 120` or `resource = desk` says of an attribute.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    AtLeast,
    AtMost,
    Above,
    Below,
}

impl Relation {
    /// One whose sign starts another's comes after it.
    const ALL: [Self; 4] = [Self::AtLeast, Self::AtMost, Self::Above, Self::Below];

    fn sign(self) -> &'static str {
        [">=", "<=", ">", "<"][self as usize]
    }
}

/// A missing value meets none, and a text meets no comparison.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition<'a> {
    Is(&'a str),
    Compares(Relation, f64),
}

impl<'a> Condition<'a> {
    /// Each way to split `name` into an attribute and a condition, since both may hold signs too.
    pub(crate) fn readings(name: &'a str) -> impl Iterator<Item = (&'a str, Self)> {
        name.match_indices(['=', '<', '>']).filter_map(|(at, _)| {
            let (attribute, rest) = (str::trim(&name[..at]), &name[at..]);
            // Punctuation in the name of a column is ignored, and must not swallow half of `!=` or `->`.
            let is_whole = !name[..at].ends_with(['!', '<', '>', '=', '-']) && !rest.starts_with("==");
            let condition = match rest.strip_prefix('=') {
                Some(text) => Some(Self::Is(str::trim(text))),
                None => Relation::ALL.into_iter().find_map(|relation| {
                    let bound: f64 = str::trim(rest.strip_prefix(relation.sign())?).parse().ok()?;
                    bound.is_finite().then_some(Self::Compares(relation, bound))
                }),
            };
            Some((attribute, condition.filter(|_| is_whole && !attribute.is_empty())?))
        })
    }
}

/// One spelling for `TRUE` and `true`, and for `112.0` and `112`, which depend on the exporting tool.
pub(crate) fn canonical(text: &str) -> &str {
    let word = ["true", "false"].into_iter().find(|word| word.eq_ignore_ascii_case(text));
    word.or_else(|| text.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok())).unwrap_or(text)
}
