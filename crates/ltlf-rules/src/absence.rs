//! Names that only the rules have, or only the traces.

use fxhash::FxHashSet;
use ltlf_core::Sample;
use ltlf_core::unstable::Condition;

use crate::RuleSet;
use crate::rule::Kind;

/// The attribute that `name` compares and how, if it is spelled as a reader spells such propositions.
pub(crate) fn comparison(name: &str) -> Option<(&str, Condition<'_>)> {
    Condition::readings(name).find(|(attribute, condition)| name == format!("{attribute} {condition}"))
}

/// What the mined traces had.
#[derive(Clone, Debug)]
pub(crate) struct Seen {
    names: FxHashSet<String>,
    /// The attributes that were compared with numbers.
    numbers: FxHashSet<String>,
}

impl Seen {
    /// Another threshold of a known attribute is nothing new: each log gets its own.
    pub(crate) fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
            || threshold_of(name).is_some_and(|attribute| self.numbers.contains(attribute))
    }
}

fn threshold_of(name: &str) -> Option<&str> {
    comparison(name).filter(|(_, condition)| matches!(condition, Condition::Compares(..))).map(|(of, _)| of)
}

impl RuleSet {
    pub(crate) fn seen(&self) -> Seen {
        let numbers = self.propositions.iter().filter_map(|name| threshold_of(name)).map(str::to_owned);
        Seen { names: self.propositions.iter().cloned().collect(), numbers: numbers.collect() }
    }

    /// The names in the rules that `sample` lacks and should have, each once. [`RuleSet::check`] reads them as never
    /// holding, so a rule about one may be kept only because of a misspelling or a missing column.
    ///
    /// An event of the mined traces is not among them, since it may just not have occurred this time.
    pub fn absent(&self, sample: &Sample) -> Vec<&str> {
        let mut listed: FxHashSet<&String> = FxHashSet::default();
        let names = self.rules.iter().flat_map(|rule| rule.formula.propositions());
        let mut absent: Vec<&String> =
            names.filter(|&name| sample.proposition_index(name).is_none() && listed.insert(name)).collect();
        let is_of_events: bool = matches!(self.kind, None | Some(Kind::Events));
        if !absent.is_empty() && is_of_events && Kind::of(sample) == Kind::Events {
            let mined: FxHashSet<&String> = self.propositions.iter().collect();
            absent.retain(|name| !mined.contains(name) || comparison(name).is_some());
        }
        absent.into_iter().map(String::as_str).collect()
    }
}
