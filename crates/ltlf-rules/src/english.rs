//! Rules in English.

use ltlf_core::{Formula, NamedTemplate, Node, Operator};

/// The entry's sentence about `arguments`. One pass, so that a `?` in a name stays text.
pub(crate) fn sentence(entry: &NamedTemplate, arguments: &[Formula]) -> String {
    let mut pieces = entry.sentence().split('?');
    let mut text: String = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let mut holes = entry.template().holes().iter().zip(arguments);
        let found = holes.find_map(|(hole, argument)| Some((argument, piece.strip_prefix(hole.as_str())?)));
        let (argument, rest) = found.expect("a sentence has its template's holes");
        text += &paraphrase(argument);
        text += rest;
    }
    text
}

/// Any formula, word for word. Parentheses keep it exact.
pub(crate) fn paraphrase(formula: &Formula) -> String {
    // Each part comes with its binary operator, if it has one at the top.
    let enclosed =
        |(text, top): (String, Option<Operator>)| if top.is_some() { format!("({text})") } else { text };
    let (text, _) = formula.fold(|node: Node<(String, Option<Operator>)>| match node {
        Node::Unary(operator, a) => (format!("{}{}", words(operator)[0], enclosed(a)), None),
        Node::Binary(operator, a, b) => {
            let is_chain: bool = a.1 == Some(operator) && matches!(operator, Operator::And | Operator::Or);
            let [before, between] = words(operator);
            let (a, b) = (if is_chain { a.0 } else { enclosed(a) }, enclosed(b));
            // `a R b` speaks of `b` first.
            let is_reversed: bool = matches!(operator, Operator::Release | Operator::StrongRelease);
            let (first, second) = if is_reversed { (b, a) } else { (a, b) };
            (format!("{before}{first}{between}{second}"), Some(operator))
        }
        Node::Proposition(name) => (Formula::proposition(name).to_string(), None),
        node => ((node == Node::Constant(true)).to_string(), None),
    });
    text
}

/// The words before the first operand, and between the two.
fn words(operator: Operator) -> [&'static str; 2] {
    match operator {
        Operator::Not => ["not ", ""],
        Operator::Eventually => ["eventually ", ""],
        Operator::Always => ["always ", ""],
        Operator::StrongNext => ["at the next step ", ""],
        Operator::WeakNext => ["at the next step, if any, ", ""],
        Operator::And => ["", " and "],
        Operator::Or => ["", " or "],
        Operator::Implies => ["if ", " then "],
        Operator::Iff => ["", " exactly if "],
        Operator::Xor => ["just one of ", " and "],
        Operator::Until => ["", " until "],
        Operator::WeakUntil => ["", " to the end or until "],
        Operator::Release => ["", " to the end or through the first step with "],
        Operator::StrongRelease => ["", " through the first step with "],
        other => [other.symbol(); 2],
    }
}
