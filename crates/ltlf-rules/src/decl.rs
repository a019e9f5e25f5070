//! Writing rules as a `.decl` model.

use ltlf_core::{Formula, NamedTemplate};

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
    if name.is_empty()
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
    /// ensures of the catalogue's, or if the format cannot spell an event's name.
    pub fn to_decl(&self) -> Result<String, Error> {
        if self.join == Join::Any && self.rules.len() != 1 {
            return Err(Error::NotDeclare(self.formula().to_string()));
        }
        let mut text = String::new();
        for name in &self.propositions {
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
}
