//! The catalogue: Declare's templates, and the specification patterns of Dwyer, Avrunin and Corbett.

use std::sync::LazyLock;

use crate::Template;

/// A template of the catalogue, spelled with the default operators.
///
/// Declare's templates have the holes `?a` and `?b`, in the order of Declare's parameters, and are
/// meant for traces with one event a step. The specification patterns speak of `?p`, of its cause
/// or response `?s`, and of a scope that `?q` opens and `?r` closes. A scope includes the step that
/// opens it, and not the one that closes it.
///
/// ```
/// use ltlf_core::NamedTemplate;
///
/// let precedence = NamedTemplate::find("precedence").unwrap();
/// assert_eq!(precedence.template().to_string(), "?a R !?b");
/// assert_eq!(precedence.sentence(), "?b occurs only after ?a");
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct NamedTemplate {
    name: &'static str,
    template: Template,
    trigger: Template,
    sentence: &'static str,
    holes: Holes,
    is_declare: bool,
}

impl NamedTemplate {
    /// The whole catalogue: Declare's templates, and then the patterns. Later versions may add to it.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<NamedTemplate>> = LazyLock::new(|| {
            let declare = DECLARE.iter().map(|row| NamedTemplate::new(row, true));
            declare.chain(PATTERNS.iter().map(|row| NamedTemplate::new(row, false))).collect()
        });
        &ALL
    }

    /// The entry called `name`. Each of Declare's other negative templates, such as `not-response`, finds the
    /// entry that means the same.
    pub fn find(name: &str) -> Option<&'static Self> {
        let name: &str = match name {
            "not-responded-existence" => "not-co-existence",
            "not-response" | "not-precedence" => "not-succession",
            "not-chain-response" | "not-chain-precedence" => "not-chain-succession",
            _ => name,
        };
        Self::all().iter().find(|entry| entry.name == name)
    }

    fn new(&(name, template, trigger, holes, sentence): &Row, is_declare: bool) -> Self {
        let template: Template = template.parse().expect("the catalogue parses");
        let trigger = Template::parse_with_holes(trigger, template.holes()).expect("the catalogue parses");
        Self { name, template, trigger, sentence, holes, is_declare }
    }

    /// Its name, such as `alternate-response` or `absence-between`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its formula, with holes.
    pub fn template(&self) -> &Template {
        &self.template
    }

    /// Whether it is one of Declare's templates, and not a specification pattern.
    pub fn is_declare(&self) -> bool {
        self.is_declare
    }

    /// What it says, in English, with the template's holes.
    pub fn sentence(&self) -> &'static str {
        self.sentence
    }

    /// Holds on the traces that put the rule to the test; the others keep it vacuously. It is
    /// filled with the same formulas as the template.
    pub fn trigger(&self) -> &Template {
        &self.trigger
    }

    /// The index of the hole that takes a choice of events, `b | c`, in Declare with branches.
    /// A wider choice makes a weaker rule.
    pub fn branching_hole(&self) -> Option<usize> {
        if let Branch(hole) = self.holes { Some(hole) } else { None }
    }

    /// Whether swapping the fillings of its two holes keeps the meaning.
    pub fn is_symmetric(&self) -> bool {
        self.holes == Symmetric
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Holes {
    Plain,
    Symmetric,
    Branch(usize),
}
use Holes::{Branch, Plain, Symmetric};

/// The name, the template, its trigger, what its holes allow, and the sentence.
type Row = (&'static str, &'static str, &'static str, Holes, &'static str);

/// Declare's other negative templates mean the same as the last three.
#[rustfmt::skip]
const DECLARE: [Row; 29] = [
    ("existence", "F ?a", "true", Branch(0), "?a occurs"),
    ("existence2", "F(?a & X[!] F ?a)", "true", Plain, "?a occurs at least twice"),
    ("existence3", "F(?a & X[!] F(?a & X[!] F ?a))", "true", Plain, "?a occurs at least three times"),
    ("absence", "G !?a", "true", Plain, "?a never occurs"),
    ("absence2", "G(?a -> X G !?a)", "F ?a", Plain, "?a occurs at most once"),
    ("absence3", "G(?a -> X G(?a -> X G !?a))", "F ?a", Plain, "?a occurs at most twice"),
    ("absence4", "G(?a -> X G(?a -> X G(?a -> X G !?a)))", "F ?a", Plain, "?a occurs at most three times"),
    ("exactly1", "!?a U (?a & X G !?a)", "true", Plain, "?a occurs exactly once"),
    ("exactly2", "!?a U (?a & X[!](!?a U (?a & X G !?a)))", "true", Plain, "?a occurs exactly twice"),
    ("exactly3", "!?a U (?a & X[!](!?a U (?a & X[!](!?a U (?a & X G !?a)))))", "true", Plain,
        "?a occurs exactly three times"),
    ("init", "?a", "true", Branch(0), "the trace starts with ?a"),
    ("end", "G F ?a", "true", Branch(0), "the trace ends with ?a"),
    ("choice", "F(?a | ?b)", "true", Symmetric, "?a or ?b occurs"),
    ("exclusive-choice", "F ?a <-> G !?b", "true", Symmetric, "?a or ?b occurs, but not both"),
    ("responded-existence", "F ?a -> F ?b", "F ?a", Branch(1), "if ?a occurs, so does ?b"),
    ("co-existence", "F ?a <-> F ?b", "F(?a | ?b)", Symmetric, "?a and ?b both occur, or neither does"),
    ("response", "G(?a -> F ?b)", "F ?a", Branch(1), "each ?a is eventually followed by ?b"),
    ("precedence", "?a R !?b", "F ?b", Branch(0), "?b occurs only after ?a"),
    ("succession", "G(?a -> F ?b) & (?a R !?b)", "F(?a | ?b)", Plain,
        "each ?a is eventually followed by ?b, which occurs only after ?a"),
    ("alternate-response", "G(?a -> X[!](!?a U ?b))", "F ?a", Branch(1),
        "each ?a is followed by ?b, with no other ?a in between"),
    ("alternate-precedence", "(?a R !?b) & G(?b -> X(?a R !?b))", "F ?b", Branch(0),
        "each ?b is preceded by ?a, with no other ?b in between"),
    ("alternate-succession", "(?a R !?b) & G(?a -> X[!](!?a U ?b)) & G(?b -> X(?a R !?b))", "F(?a | ?b)", Plain,
        "?a and ?b come in pairs, one pair after another, ?a first"),
    ("chain-response", "G(?a -> X[!] ?b)", "F ?a", Branch(1), "each ?a is directly followed by ?b"),
    ("chain-precedence", "!?b & G(X[!] ?b -> ?a)", "F ?b", Branch(0), "each ?b is directly preceded by ?a"),
    // Some authors define chain precedence so.
    ("weak-chain-precedence", "G(X[!] ?b -> ?a)", "X[!] F ?b", Branch(0),
        "each ?b is directly preceded by ?a, unless it starts the trace"),
    ("chain-succession", "!?b & G(?a <-> X[!] ?b)", "F(?a | ?b)", Plain,
        "?a and ?b occur only together, ?b directly after ?a"),
    ("not-co-existence", "F ?a -> G !?b", "F(?a | ?b)", Symmetric, "?a and ?b never both occur"),
    ("not-succession", "G(?a -> G !?b)", "F ?a", Plain, "?b never occurs after ?a"),
    ("not-chain-succession", "G(?a -> X !?b)", "F ?a", Plain, "?a is never directly followed by ?b"),
];

#[rustfmt::skip]
const PATTERNS: [Row; 26] = [
    ("absence-globally", "G !?p", "true", Plain, "?p never holds"),
    ("absence-before", "F ?r -> (!?p U ?r)", "!?r & F ?r", Plain, "before the first ?r, ?p never holds"),
    ("absence-after", "G(?q -> G !?p)", "F ?q", Plain, "from the first ?q on, ?p never holds"),
    ("absence-between", "G((?q & F ?r) -> (!?p U ?r))", "F(?q & !?r & F ?r)", Plain,
        "between ?q and the next ?r, ?p never holds"),
    ("absence-after-until", "G(?q -> (?r R (?p -> ?r)))", "F(?q & !?r)", Plain,
        "from ?q until ?r or the end, ?p never holds"),
    ("existence-globally", "F ?p", "true", Plain, "?p holds at some step"),
    ("existence-before", "?p R !?r", "F ?r", Plain, "before the first ?r, ?p holds at some step"),
    ("existence-after", "F ?q -> F(?q & F ?p)", "F ?q", Plain, "from the first ?q on, ?p holds at some step"),
    ("existence-between", "G(?q -> (?r | (?p R !?r)))", "F(?q & !?r & F ?r)", Plain,
        "between ?q and the next ?r, ?p holds at some step"),
    ("existence-after-until", "G(?q -> (?r | (!?r U (?p & !?r))))", "F(?q & !?r)", Plain,
        "from ?q until ?r or the end, ?p holds at some step"),
    ("universality-globally", "G ?p", "true", Plain, "?p always holds"),
    ("universality-before", "F ?r -> (?p U ?r)", "!?r & F ?r", Plain, "before the first ?r, ?p always holds"),
    ("universality-after", "G(?q -> G ?p)", "F ?q", Plain, "from the first ?q on, ?p always holds"),
    ("universality-between", "G((?q & F ?r) -> (?p U ?r))", "F(?q & !?r & F ?r)", Plain,
        "between ?q and the next ?r, ?p always holds"),
    ("universality-after-until", "G(?q -> (?r R (?p | ?r)))", "F(?q & !?r)", Plain,
        "from ?q until ?r or the end, ?p always holds"),
    ("precedence-globally", "?s R (?p -> ?s)", "F ?p", Plain, "?p holds only once ?s has"),
    ("precedence-before", "F ?r -> (!?p U (?s | ?r))", "!?r U (?p & !?r & F ?r)", Plain,
        "before the first ?r, ?p holds only once ?s has"),
    ("precedence-after", "?q R (?q -> (?s R (?p -> ?s)))", "F(?q & F ?p)", Plain,
        "from the first ?q on, ?p holds only once ?s has"),
    ("precedence-between", "G((?q & F ?r) -> (!?p U (?s | ?r)))", "F(?q & (!?r U (?p & !?r & F ?r)))", Plain,
        "between ?q and the next ?r, ?p holds only once ?s has"),
    ("precedence-after-until", "G((?q & F ?p) -> (!?p U (?s | ?r)))", "F(?q & (!?r U (?p & !?r)))", Plain,
        "from ?q until ?r or the end, ?p holds only once ?s has"),
    ("response-globally", "G(?p -> F ?s)", "F ?p", Plain, "whenever ?p holds, ?s holds then or later"),
    ("response-before", "F ?r -> ((?p -> (?s R !?r)) U ?r)", "!?r U (?p & !?r & F ?r)", Plain,
        "before the first ?r, each ?p is answered by ?s"),
    ("response-after", "G(?q -> G(?p -> F ?s))", "F(?q & F ?p)", Plain,
        "from the first ?q on, each ?p is answered by ?s"),
    ("response-between", "G((?q & F ?r) -> ((?p -> (?s R !?r)) U ?r))", "F(?q & (!?r U (?p & !?r & F ?r)))", Plain,
        "between ?q and the next ?r, each ?p is answered by ?s"),
    ("response-after-until", "G(?q -> (?r R (?p -> (?r | (!?r U (?s & !?r))))))", "F(?q & (!?r U (?p & !?r)))", Plain,
        "from ?q until ?r or the end, each ?p is answered by ?s"),
    // Universality of an implication, which no filling by a proposition gives.
    ("invariant", "G(?p -> ?s)", "F ?p", Plain, "whenever ?p holds, ?s holds too"),
];
