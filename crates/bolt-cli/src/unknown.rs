//! Names in a formula that the input lacks: what they may stand for, and what to do.

use std::collections::HashMap;

use bolt::io::ltlf_core::unstable::Condition;
use bolt::rules::RuleSet;
use bolt::{Formula, Rendering, Sample, Syntax};

use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::text::{counted, suggestions};

/// What was probably meant by `name`, as a clause to append, if it is more than a misspelling.
pub(crate) fn meaning(name: &str) -> Option<String> {
    let equality = |sign: &str| {
        let (attribute, value): (&str, &str) = name.split_once(sign)?;
        Some(Formula::proposition(format!("{} = {}", attribute.trim(), value.trim())))
    };
    if let Some(equality) = ["!=", "<>", "≠"].into_iter().find_map(equality) {
        Some(format!("; to deny a value, write {}", !equality))
    } else if let Some(equality) = equality("==") {
        Some(format!("; to ask for a value, write {equality}"))
    } else {
        name.eq_ignore_ascii_case("last").then(|| "; the last step is where X false holds".to_owned())
    }
}

/// The names of `sample` that are like `name` or, if it compares an attribute, the column that is missing.
pub(crate) fn likeness(name: &str, sample: &Sample) -> String {
    let near: String = suggestions(name, sample.propositions().iter());
    match Condition::readings(name).next() {
        Some((attribute, _)) => format!(", and no column {attribute:?} to compare{near}"),
        None => near,
    }
}

/// Warnings that rules have `names`, which `sample` lacks.
pub(crate) fn warnings(names: &[&str], sample: &Sample) -> Vec<Note> {
    /// More would bury the verdicts.
    const SHOWN: usize = 10;
    let warning = |name: &&str| {
        let hint: String = meaning(name).unwrap_or_else(|| likeness(name, sample));
        Note::warning(format!("the input has no proposition {name:?}{hint}"))
    };
    let more: usize = names.len().saturating_sub(SHOWN);
    let rest = (more > 0)
        .then(|| Note::warning(format!("the input lacks {} of the rules", counted(more, "more name"))));
    names.iter().take(SHOWN).map(warning).chain(rest).collect()
}

/// Warnings about the plain `names` of mined `rules` that a stream will never have: those that are not among its
/// `columns` or, if it is of events, that the mined traces did not have either.
pub(crate) fn in_stream<'a>(
    names: impl Iterator<Item = &'a String>,
    rules: &RuleSet,
    columns: Option<&[&str]>,
) -> Vec<Note> {
    let mined: Vec<&str> = rules.propositions().iter().map(String::as_str).collect();
    let (known, lack): (&[&str], &str) = columns
        .map_or((&mined, "the mined traces had no event"), |columns| (columns, "the input has no column"));
    let warning =
        |name: &String| Note::warning(format!("{lack} {name:?}{}", suggestions(name, known.iter())));
    names.filter(|name| rules.positives() > 0 && !known.contains(&name.as_str())).map(warning).collect()
}

/// The proposition of `sample` that LTLf2DFA's syntax writes as each of `names`, where that is another.
pub(crate) fn originals(names: &[String], sample: &Sample) -> Result<HashMap<String, String>> {
    let mut spelled: HashMap<String, Vec<&String>> = HashMap::new();
    for original in sample.propositions() {
        let rendering: Rendering = Formula::proposition(original).render(Syntax::Ltlf2dfa);
        spelled.entry(rendering.text().to_owned()).or_default().push(original);
    }
    let original = |name: &String| match spelled.get(name)?[..] {
        [one, other, ..] => Some(Err(Failure::refused(format!(
            "in the formula, {name} may stand for {one:?} or for {other:?}; use Spot's syntax, which spells both"
        )))),
        [only] if only != name => Some(Ok((name.clone(), only.clone()))),
        _ => None,
    };
    names.iter().filter_map(original).collect()
}
