//! Separates valid version numbers from invalid ones by a Boolean combination of regular
//! expressions, and folds the answer into a matcher for new strings.

use boolset::{Connective, Cover, Instance, Node};
use regex_lite::Regex;

const VALID: &[&str] = &["1.0", "2.13", "10.4.1", "0.9", "3.0.12", "latest"];
const INVALID: &[&str] = &["1", "12", "1..2", "1.", "4.2.", ".5", "v1.0", "1.x", "1.x.2", "late", ""];
const PATTERNS: &[&str] =
    &[r"^\d", r"\d$", r"\.", r"\.\.", r"\.\d", r"\d\.\d", "[a-z]", "^l", "st$", r"^.$", r"^\."];

/// The program's own syntax tree.
#[derive(Clone)]
enum Matcher {
    Always(bool),
    Finds(Regex),
    Lacks(Regex),
    Both(Connective, Box<Matcher>, Box<Matcher>),
}

impl Matcher {
    fn accepts(&self, text: &str) -> bool {
        match self {
            Self::Always(verdict) => *verdict,
            Self::Finds(regex) => regex.is_match(text),
            Self::Lacks(regex) => !regex.is_match(text),
            Self::Both(connective, left, right) => connective.apply(left.accepts(text), right.accepts(text)),
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let strings = [VALID, INVALID].concat();
    let mut instance = Instance::new((0..strings.len()).map(|index| index < VALID.len()));
    for pattern in PATTERNS {
        let regex = Regex::new(pattern)?;
        // Expressions have no complement, so each negated pattern is an item of its own.
        for (name, matcher) in [
            (format!("/{pattern}/"), Matcher::Finds(regex.clone())),
            (format!("!/{pattern}/"), Matcher::Lacks(regex)),
        ] {
            let members: Vec<usize> =
                (0..strings.len()).filter(|&index| matcher.accepts(strings[index])).collect();
            let weight = u32::try_from(name.len())?;
            instance.push((name, matcher), weight, members)?;
        }
    }

    let outcome = Cover::new().solve(&instance);
    let solution = outcome.solution().ok_or_else(|| outcome.stop_reason().to_string())?;
    println!("{}  (weight {})", solution.clone().map(|(name, _)| name), outcome.weight());

    let matcher = solution.fold(|node| match node {
        Node::Constant(verdict) => Matcher::Always(verdict),
        Node::Item((_, matcher)) => matcher.clone(),
        Node::Binary(connective, left, right) => Matcher::Both(connective, Box::new(left), Box::new(right)),
    });
    for text in ["7.21", "7.", "v7.21"] {
        println!("{text:>6}: {}", matcher.accepts(text));
    }
    Ok(())
}
