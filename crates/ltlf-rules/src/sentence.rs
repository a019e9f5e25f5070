//! The sentence of an instance of the catalogue, and of its negation.

use ltlf_core::unstable::term;
use ltlf_core::{Formula, NamedTemplate, Operator};

use crate::english::name;

/// What the negation of each of Declare's templates says, and of the one pattern that has no scope.
const DENIALS: [(&str, &str); 30] = [
    ("existence", "?a never occurs"),
    ("existence2", "?a occurs at most once"),
    ("existence3", "?a occurs at most twice"),
    ("absence", "?a occurs"),
    ("absence2", "?a occurs at least twice"),
    ("absence3", "?a occurs at least three times"),
    ("absence4", "?a occurs at least four times"),
    ("exactly1", "?a occurs never, or more than once"),
    ("exactly2", "?a does not occur exactly twice"),
    ("exactly3", "?a does not occur exactly three times"),
    ("init", "the trace does not start with ?a"),
    ("end", "the trace does not end with ?a"),
    ("choice", "neither ?a nor ?b occurs"),
    ("exclusive-choice", "?a and ?b both occur, or neither does"),
    ("responded-existence", "?a occurs, but ?b does not"),
    ("co-existence", "?a or ?b occurs, but not both"),
    ("response", "some ?a is never followed by ?b"),
    ("precedence", "?b occurs with no ?a before it"),
    ("succession", "some ?a is never followed by ?b, or ?b occurs with no ?a before it"),
    ("alternate-response", "some ?a is not followed by ?b before the next ?a or the end"),
    ("alternate-precedence", "some ?b has no ?a since the previous ?b or the start"),
    ("alternate-succession", "?a and ?b fail to come in pairs, one pair after another, ?a first"),
    ("chain-response", "some ?a is not directly followed by ?b"),
    ("chain-precedence", "some ?b is not directly preceded by ?a"),
    ("weak-chain-precedence", "some ?b after the first step is not directly preceded by ?a"),
    ("chain-succession", "some ?a is not directly followed by ?b, or some ?b is not directly preceded by ?a"),
    ("not-co-existence", "?a and ?b both occur"),
    ("not-succession", "some ?b occurs after ?a"),
    ("not-chain-succession", "some ?a is directly followed by ?b"),
    ("invariant", "at some step ?p holds and ?s fails"),
];

/// The negation of a pattern says that there is a scope in which its body fails.
const DENIED_SCOPES: [(&str, &str); 5] = [
    ("globally", ""),
    ("before", "there is a first ?r, and before it "),
    ("after", "there is a first ?q, and from it on "),
    ("between", "between some ?q and the next ?r, "),
    ("after-until", "from some ?q until ?r or the end, "),
];
const DENIED_BODIES: [(&str, &str); 5] = [
    ("absence", "?p holds at some step"),
    ("existence", "?p never holds"),
    ("universality", "?p fails at some step"),
    ("precedence", "?p holds before ?s has"),
    ("response", "some ?p is not answered by ?s"),
];

/// The verbs that follow a hole, and what each becomes if the hole has a negated proposition.
const OPPOSITES: [(&str, &str); 5] = [
    (" never holds", " always holds"),
    (" always holds", " never holds"),
    (" holds", " is false"),
    (" fails", " holds"),
    (" has", " has been false"),
];

/// What `entry` says of `arguments`, or what its negation says.
pub(crate) fn sentence(
    entry: &NamedTemplate,
    arguments: &[Formula],
    negated: bool,
    is_infinite: bool,
) -> String {
    let wording: String = match (entry.name(), negated) {
        ("end", false) if is_infinite => "?a occurs infinitely often".to_owned(),
        ("end", true) if is_infinite => "?a occurs only finitely often".to_owned(),
        (_, false) => entry.sentence().to_owned(),
        (name, true) => denial(name).unwrap_or_else(|| format!("it is false that {}", entry.sentence())),
    };
    let is_negation = |argument: &Formula| term::of(argument).last() == Some(&Operator::Not.into());
    let wording: &str =
        if arguments.iter().any(is_negation) { wording.trim_end_matches(" too") } else { &wording };
    // One pass, so that a `?` in a name stays text.
    let mut pieces = wording.split('?');
    let mut text: String = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let mut holes = entry.template().holes().iter().zip(arguments);
        let found = holes.find_map(|(hole, argument)| Some((argument, piece.strip_prefix(hole.as_str())?)));
        let (argument, rest): (&Formula, &str) = found.expect("a sentence has its template's holes");
        let names: String =
            argument.propositions().iter().map(|own| name(own)).collect::<Vec<_>>().join(" or ");
        let opposite =
            OPPOSITES.iter().find_map(|(verb, opposite)| Some((opposite, rest.strip_prefix(verb)?)));
        let is_determined: bool =
            ["first ", "next ", "each ", "some "].iter().any(|word| text.ends_with(word));
        text += &match opposite {
            _ if !is_negation(argument) => format!("{names}{rest}"),
            Some((verb, rest)) => format!("{names}{verb}{rest}"),
            None => format!("{}step without {names}{rest}", if is_determined { "" } else { "a " }),
        };
    }
    text
}

fn denial(name: &str) -> Option<String> {
    let find = |table: &[(&str, &'static str)], key: &str| Some(table.iter().find(|row| row.0 == key)?.1);
    find(&DENIALS, name).map(str::to_owned).or_else(|| {
        let (body, scope): (&str, &str) = name.split_once('-')?;
        Some(format!("{}{}", find(&DENIED_SCOPES, scope)?, find(&DENIED_BODIES, body)?))
    })
}

#[test]
fn every_negation_has_a_sentence_of_its_own_that_names_each_argument() {
    for entry in NamedTemplate::all() {
        let names: Vec<String> = entry.template().holes().iter().map(|hole| format!("x_{hole}")).collect();
        let arguments: Vec<Formula> = names.iter().map(Formula::proposition).collect();
        let text: String = sentence(entry, &arguments, true, false);
        assert!(!text.contains("false that") && names.iter().all(|name| text.contains(name)), "{text}");
    }
}
