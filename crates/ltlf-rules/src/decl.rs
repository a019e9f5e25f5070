//! Writing rules as a `.decl` model.

use ltlf_core::{Formula, NamedTemplate};

use crate::absence::comparison;
use crate::rule::Kind;
use crate::{Error, Join, Rule, RuleSet};

impl Rule {
    /// The entry of Declare that the rule's formula is an instance of, whatever its template is called.
    pub(crate) fn declare_entry(&self) -> Option<&'static NamedTemplate> {
        let is_instance =
            |entry: &&NamedTemplate| entry.template().fill(&self.arguments).as_ref() == Ok(&self.formula);
        NamedTemplate::all().iter().filter(|entry| entry.is_declare()).find(is_instance)
    }
}

/// The constraints that an entry comes to, each with whether it takes the arguments in reverse.
/// Declare4Py loads the successions, co-existence and their negations but cannot check them, so
/// they are written as what they stand for.
fn constraints(entry: &NamedTemplate) -> Vec<(String, bool)> {
    let plain = |name: &str| (title(name), false);
    match entry.name() {
        _ if !entry.is_declare() => Vec::new(),
        "weak-chain-precedence" => Vec::new(),
        "co-existence" => [false, true].map(|reversed| (title("responded-existence"), reversed)).into(),
        "not-co-existence" => vec![plain("not-responded-existence")],
        name => match name.strip_suffix("succession") {
            Some(kind) if kind.starts_with("not") => vec![plain(&format!("{kind}response"))],
            Some(kind) => vec![plain(&format!("{kind}response")), plain(&format!("{kind}precedence"))],
            None => vec![plain(name)],
        },
    }
}

pub(crate) fn has_constraints(entry: &NamedTemplate) -> bool {
    !constraints(entry).is_empty()
}

/// `Chain Response` for `chain-response`.
fn title(name: &str) -> String {
    name.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect::<Vec<_>>().join(" ")
}

fn spelled(name: &str) -> Result<&str, Error> {
    let is_syntax = |c: char| matches!(c, '[' | ']' | '|' | '\u{2028}' | '\u{2029}') || c.is_control();
    // Declare4Py takes such a line for the values of an attribute, and fails.
    let is_word = |c: char| c.is_alphanumeric() || "_,.?:- ".contains(c);
    let is_domain =
        |(head, tail): (&str, &str)| head.is_ascii() && !tail.is_empty() && name.chars().all(is_word);
    if name.is_empty()
        || name.rsplit_once(':').is_some_and(is_domain)
        || name.trim() != name
        || name.contains(is_syntax)
        || name.contains(", ")
        || name.contains(": ")
    {
        return Err(Error::DeclareName(name.to_owned()));
    }
    Ok(name)
}

impl RuleSet {
    /// The rules as a `.decl` model, the format of Declare4Py and RuM.
    ///
    /// # Errors
    ///
    /// If a rule is not plain Declare, which [`Miner::with_plain_declare`](crate::Miner::with_plain_declare)
    /// ensures of the catalogue's, if the format cannot spell an event's name, or if the model would mean something
    /// else, because the rules were mined with attributes or from other traces than those of an event log.
    pub fn to_decl(&self) -> Result<String, Error> {
        if let Some(name) = self.propositions.iter().find(|name| comparison(name).is_some()) {
            return Err(Error::DeclareAttribute(name.clone()));
        } else if matches!(self.kind, Some(Kind::Sets | Kind::Lassos)) {
            return Err(Error::NotEvents);
        }
        if self.join == Join::Any && self.rules.len() != 1 {
            return Err(Error::NotDeclare(self.formula().to_string()));
        }
        let mut text = String::new();
        // Rules of your own know no events but those that they name.
        let whole: Formula = self.formula();
        for name in if self.is_mined() { &self.propositions } else { whole.propositions() } {
            text += &format!("activity {}\n", spelled(name)?);
        }
        for rule in &self.rules {
            let is_plain = |argument: &Formula| argument.size() == 1 && argument.propositions().len() == 1;
            let entry = rule
                .declare_entry()
                .filter(|entry| has_constraints(entry) && rule.arguments.iter().all(is_plain));
            for (constraint, reversed) in
                constraints(entry.ok_or_else(|| Error::NotDeclare(rule.formula.to_string()))?)
            {
                let events = rule.arguments.iter().map(|argument| spelled(&argument.propositions()[0]));
                let mut events: Vec<&str> = events.collect::<Result<_, _>>()?;
                if reversed {
                    events.reverse();
                }
                // An empty condition on each event, and one on time.
                text += &format!("{constraint}[{}]{}\n", events.join(", "), " |".repeat(events.len() + 1));
            }
        }
        Ok(text)
    }

    /// The templates in [the model](RuleSet::to_decl) that Declare4Py checks and RuM does not, such as `Exactly3`.
    pub fn missing_in_rum(&self) -> Vec<String> {
        let used: Vec<&str> =
            self.rules.iter().filter_map(Rule::declare_entry).map(NamedTemplate::name).collect();
        ["absence4", "exactly3", "end"].into_iter().filter(|name| used.contains(name)).map(title).collect()
    }
}
