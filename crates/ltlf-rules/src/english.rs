//! Any formula in English.

use std::fmt;

use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, Operator};

use crate::instance::{conjuncts, recognise};
use crate::sentence::sentence;

/// The most conjuncts that a template of the catalogue has.
const WIDEST_TEMPLATE: usize = 3;
/// A larger formula is read word for word. Its conjuncts, taken apart, would need far more room than it does.
const MOST_RECOGNISED_NODES: usize = 100_000;
/// A proposition with one of these names is quoted, or it would read as a part of the sentence.
const CONNECTIVES: [&str; 8] = ["not", "and", "or", "if", "then", "until", "always", "eventually"];

/// A formula that displays in English.
///
/// A conjunct that is an instance of the [catalogue](ltlf_core::NamedTemplate) gets its sentence. Any other is read
/// word for word, with parentheses that keep it exact. Names are spelled as in formulas.
///
/// ```
/// use ltlf_rules::English;
///
/// let formula = "G(order -> F pay) & F(pay & X[!] X[!] ship)".parse()?;
/// assert_eq!(
///     English::new(&formula).to_string(),
///     "each order is eventually followed by pay; and eventually (pay and (2 steps later ship))"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct English<'a> {
    formula: &'a Formula,
    is_infinite: bool,
}

impl<'a> English<'a> {
    /// What `formula` says of a finite trace.
    pub fn new(formula: &'a Formula) -> Self {
        Self { formula, is_infinite: false }
    }

    /// Speaks of infinite traces, on which `G F a` is not about the end, and there is always a next step.
    pub fn with_infinite(self, is_infinite: bool) -> Self {
        Self { is_infinite, ..self }
    }

    /// The sentence for all of `conjuncts`, if together they are an instance.
    fn instance(self, conjuncts: &[Formula]) -> Option<String> {
        let (entry, arguments) = recognise(&conjuncts.iter().cloned().reduce(|a, b| a & b)?)?;
        Some(sentence(entry, &arguments, false, self.is_infinite))
    }
}

impl fmt::Display for English<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.formula.size() > MOST_RECOGNISED_NODES {
            return f.pad(&paraphrase(self.formula, self.is_infinite));
        }
        let conjuncts: Vec<Formula> = conjuncts(self.formula);
        let (mut rest, mut clauses): (&[Formula], Vec<String>) = (&conjuncts, Vec::new());
        while let Some(first) = rest.first() {
            let mut widths = (1..=rest.len().min(WIDEST_TEMPLATE)).rev();
            let (width, clause): (usize, String) = widths
                .find_map(|width| Some((width, self.instance(&rest[..width])?)))
                .unwrap_or_else(|| (1, paraphrase(first, self.is_infinite)));
            clauses.push(clause);
            rest = &rest[width..];
        }
        f.pad(&clauses.join("; and "))
    }
}

/// A proposition as a sentence spells it.
pub(crate) fn name(proposition: &str) -> String {
    match CONNECTIVES.contains(&proposition) {
        true => format!("\"{proposition}\""),
        false => Formula::proposition(proposition).to_string(),
    }
}

/// What is left to write. A stack of these takes the place of recursion, which a deep formula would overflow.
enum Piece {
    Words(&'static str),
    Bare(usize),
    Enclosed(usize),
}

/// Any formula, word for word.
fn paraphrase(formula: &Formula, is_infinite: bool) -> String {
    let whole: &[Symbol] = term::of(formula);
    let starts: Vec<usize> = term::starts(whole);
    let operand = |node: usize, is_bare: bool| match is_bare || whole[node].arity() == 0 {
        true => Piece::Bare(node),
        false => Piece::Enclosed(node),
    };
    let mut text: String = if speaks_of_now(whole) { "at the first step, " } else { "" }.to_owned();
    let mut pending: Vec<Piece> = vec![Piece::Bare(whole.len() - 1)];
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Words(words) => text += words,
            Piece::Enclosed(node) => {
                pending.extend([Piece::Words(")"), Piece::Bare(node), Piece::Words("(")])
            }
            Piece::Bare(node) => match whole[node] {
                Symbol::Proposition(leaf) => text += &name(&formula.propositions()[leaf as usize]),
                Symbol::Operator(operator @ (Operator::StrongNext | Operator::WeakNext)) => {
                    let run: usize =
                        whole[..=node].iter().rev().take_while(|&&own| own == whole[node]).count();
                    text += &match (run, is_infinite || operator == Operator::StrongNext) {
                        (1, true) => "at the next step ".to_owned(),
                        (1, false) => "at the next step, if any, ".to_owned(),
                        (_, true) => format!("{run} steps later "),
                        (_, false) => format!("{run} steps later, if the trace is that long, "),
                    };
                    pending.push(operand(node - run, whole[node - run].arity() == 1));
                }
                Symbol::Operator(operator) if operator.arity() == 2 => {
                    let (a, b): (usize, usize) = term::operands(&starts, node);
                    // "If" and "then" enclose what is between them, and a chain means the same in any order.
                    let is_bare = |part: usize| match operator {
                        Operator::And | Operator::Or => whole[part] == whole[node],
                        Operator::Implies => whole[part].arity() == 1,
                        _ => false,
                    };
                    // `a R b` speaks of `b` first.
                    let is_reversed: bool = matches!(operator, Operator::Release | Operator::StrongRelease);
                    let [first, second]: [Piece; 2] =
                        if is_reversed { [b, a] } else { [a, b] }.map(|part| operand(part, is_bare(part)));
                    let [before, between]: [&str; 2] = words(operator, is_infinite);
                    pending.extend([second, Piece::Words(between), first, Piece::Words(before)]);
                }
                Symbol::Operator(operator) => {
                    text += words(operator, is_infinite)[0];
                    if operator.arity() == 1 {
                        pending.push(operand(node - 1, whole[node - 1].arity() == 1));
                    }
                }
            },
        }
    }
    text
}

/// Whether some proposition is under no temporal operator, so that nothing else says when it holds.
fn speaks_of_now(whole: &[Symbol]) -> bool {
    use Operator::{And, Iff, Implies, Not, Or, Xor};
    term::fold(whole, |symbol: Symbol, operands: Vec<bool>| match symbol {
        Symbol::Proposition(_) => true,
        Symbol::Operator(operator) => {
            matches!(operator, Not | And | Or | Implies | Iff | Xor) && operands.contains(&true)
        }
    })
}

/// The words before the first operand, and between the two.
fn words(operator: Operator, is_infinite: bool) -> [&'static str; 2] {
    match operator {
        Operator::True => ["true", ""],
        Operator::False => ["false", ""],
        Operator::Not => ["not ", ""],
        Operator::Eventually => ["eventually ", ""],
        Operator::Always => ["always ", ""],
        Operator::And => ["", " and "],
        Operator::Or => ["", " or "],
        Operator::Implies => ["if ", " then "],
        Operator::Iff => ["", " exactly if "],
        Operator::Xor => ["just one of ", " and "],
        Operator::Until => ["", " until "],
        Operator::WeakUntil if is_infinite => ["", " forever or until "],
        Operator::WeakUntil => ["", " to the end or until "],
        Operator::Release if is_infinite => ["", " forever or through the first step with "],
        Operator::Release => ["", " to the end or through the first step with "],
        Operator::StrongRelease => ["", " through the first step with "],
        other => [other.symbol(); 2],
    }
}
