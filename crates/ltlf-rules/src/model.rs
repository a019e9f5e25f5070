//! Reading a `.decl` model.

use fxhash::FxHashSet;
use ltlf_core::{Formula, NamedTemplate};

use crate::english::name;
use crate::lines::read_lines;
use crate::rule::Kind;
use crate::sentence::sentence;
use crate::shape::fill;
use crate::{LineError, Rule, RuleSet};

/// The greatest count, as in `Existence3`. Each occurrence is a few more nodes.
const MOST_OCCURRENCES: usize = 1000;

impl RuleSet {
    /// The constraints of a `.decl` model, the format of Declare4Py and RuM, as rules that a trace must all keep.
    /// A constraint that a trace never activates is kept, and events that the model does not name are allowed.
    ///
    /// ```
    /// let rules = ltlf_rules::RuleSet::from_decl("activity order\nactivity pay\nResponse[order, pay] | | |")?;
    /// assert_eq!(rules.formula().to_string(), "G(order -> F pay)");
    /// # Ok::<(), ltlf_rules::LineError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first line that is malformed, has an unknown template, or has a condition on data or time.
    pub fn from_decl(text: &str) -> Result<Self, LineError> {
        let (mut activities, mut attributes): (FxHashSet<&str>, FxHashSet<&str>) = Default::default();
        let read = |line| {
            let line: &str = str::trim(line);
            let (word, rest): (&str, &str) = line.split_once(char::is_whitespace).unwrap_or_default();
            let lists =
                line.split_once(": ").map(|lists| <[&str; 2]>::from(lists).map(|list| list.split(',')));
            match (word.to_lowercase().as_str(), lists) {
                ("activity", _) => _ = activities.insert(rest.trim()),
                // Attributes and their domains say nothing until a condition uses them.
                ("bind", Some([_, bound])) => attributes.extend(bound.map(str::trim)),
                (_, Some([named, _])) if named.clone().all(|name| attributes.contains(name.trim())) => {}
                _ => return constraint(line, &activities).map(Some),
            }
            Ok(None)
        };
        let rules: Vec<Rule> = read_lines(text, read, |rule: &Rule| rule.formula.size())?;
        Ok(Self { rules, kind: Some(Kind::Events), ..Self::of_formulas([]) })
    }
}

fn constraint(line: &str, activities: &FxHashSet<&str>) -> Result<Rule, String> {
    let (title, (events, conditions)): (&str, (&str, &str)) =
        line.split_once('[').and_then(|(title, rest)| Some((title.trim(), rest.split_once(']')?))).ok_or(
            "expected an activity, an attribute that was bound, or a constraint such as Response[a, b] | | |",
        )?;
    if let Some(condition) = conditions.split('|').map(str::trim).find(|condition| !condition.is_empty()) {
        return Err(format!("Bolt cannot honour a condition on data or time, such as {condition:?}"));
    }
    // Tools differ in case, spaces and hyphens.
    let squeezed = |text: &str| text.replace([' ', '-', '_'], "").to_lowercase();
    let word: String = squeezed(title);
    let stem: &str = word.trim_end_matches(|c: char| c.is_ascii_digit());
    if matches!(stem, "existence" | "absence" | "exactly") {
        let count: Option<usize> = if stem == word { Some(1) } else { word[stem.len()..].parse().ok() };
        let count: usize = count
            .filter(|count| (1..=MOST_OCCURRENCES).contains(count))
            .ok_or_else(|| format!("the count of {title:?} must be from 1 to {MOST_OCCURRENCES}"))?;
        return Ok(counting(stem, count, arguments(events, 1, activities)?));
    }
    let names = NamedTemplate::all().iter().filter(|entry| entry.is_declare()).map(NamedTemplate::name);
    let entry: &NamedTemplate = names
        .filter_map(|name| match word.strip_prefix("not") {
            // Most negative templates are in the catalogue under the name of one that means the same.
            Some(rest) => NamedTemplate::find(&format!("not-{name}")).filter(|_| squeezed(name) == rest),
            None => NamedTemplate::find(name).filter(|_| squeezed(name) == word),
        })
        .next()
        .ok_or_else(|| format!("{title:?} is not a template of Declare"))?;
    let arguments: Vec<Formula> = arguments(events, entry.template().holes().len(), activities)?;
    if matches!(&arguments[..], [a, b] if a == b) && entry.name() != "not-chain-succession" {
        return Err(format!("tools differ on what {title} means of an activity and itself"));
    }
    Ok(instance(entry, arguments))
}

/// The `count` activities between the brackets. A name may have a comma too, if it was declared.
fn arguments(events: &str, count: usize, activities: &FxHashSet<&str>) -> Result<Vec<Formula>, String> {
    let is_plain = |name: &&str| !name.is_empty() && !name.contains([',', '[']) && !name.starts_with('{');
    let is_name = |name: &&str| activities.contains(name) || is_plain(name);
    let splits = events.match_indices(',').map(|(at, _)| vec![events[..at].trim(), events[at + 1..].trim()]);
    let mut readings = (std::iter::once(vec![events.trim()]).chain(splits))
        .filter(|names| names.len() == count && names.iter().all(is_name));
    match (readings.next(), readings.next()) {
        (Some(names), None) => Ok(names.into_iter().map(Formula::proposition).collect()),
        (Some(_), Some(_)) => Err("it is not clear which comma parts the two activities".to_owned()),
        (None, _) if events.contains('{') => Err("Bolt cannot honour a set of activities".to_owned()),
        (None, _) => Err(format!("expected {}", if count == 1 { "one activity" } else { "two activities" })),
    }
}

fn instance(entry: &NamedTemplate, arguments: Vec<Formula>) -> Rule {
    let text: String = sentence(entry, &arguments, false, false);
    Rule::own(entry.name().to_owned(), fill(entry.template(), &arguments), text, arguments)
}

/// `existence`, `absence` or `exactly` with any count. The catalogue has only the first few.
fn counting(stem: &str, count: usize, arguments: Vec<Formula>) -> Rule {
    let numbered: Option<&NamedTemplate> = NamedTemplate::find(&format!("{stem}{count}"));
    if let Some(entry) = numbered.or(NamedTemplate::find(stem).filter(|_| count == 1)) {
        return instance(entry, arguments);
    }
    let event = || arguments[0].clone();
    let at_least = |count: usize| {
        (1..count).fold(event().eventually(), |rest, _| (event() & rest.strong_next()).eventually())
    };
    let (formula, times): (Formula, String) = match stem {
        "existence" => (at_least(count), format!("at least {count}")),
        "absence" => (!at_least(count), format!("at most {}", count - 1)),
        _ => (at_least(count) & !at_least(count + 1), format!("exactly {count}")),
    };
    let text: String = format!("{} occurs {times} times", name(&arguments[0].propositions()[0]));
    Rule::own(formula.to_string(), formula, text, Vec::new())
}
