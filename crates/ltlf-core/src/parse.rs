//! Reading formulas in Spot's syntax, by operator precedence and without recursion.

use std::str::FromStr;

use fxhash::FxHashMap;

use crate::bounded::Bounded;
use crate::term::{Symbol, Term};
use crate::{Formula, Operator};

/// Text that is not a formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at character {column}: {cause}")]
pub struct ParseError {
    column: usize,
    cause: String,
}

impl ParseError {
    /// Where the fault is, in characters from the start of the text, counting from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl Formula {
    /// The most operators and parentheses that may be open at one point of a formula's text.
    pub const MAX_NESTING: usize = 10_000_000;
}

/// Spellings that are not words. One that starts another comes after it.
const SIGNS: [(&str, Operator); 30] = [
    ("X[!]", Operator::StrongNext),
    ("<-->", Operator::Iff),
    ("<->", Operator::Iff),
    ("<=>", Operator::Iff),
    ("-->", Operator::Implies),
    ("->", Operator::Implies),
    ("=>", Operator::Implies),
    ("&&", Operator::And),
    ("&", Operator::And),
    ("/\\", Operator::And),
    ("||", Operator::Or),
    ("|", Operator::Or),
    ("\\/", Operator::Or),
    ("!", Operator::Not),
    ("~", Operator::Not),
    ("^", Operator::Xor),
    ("<>", Operator::Eventually),
    ("[]", Operator::Always),
    ("¬", Operator::Not),
    ("∧", Operator::And),
    ("∨", Operator::Or),
    ("→", Operator::Implies),
    ("↔", Operator::Iff),
    ("⊕", Operator::Xor),
    ("◇", Operator::Eventually),
    ("□", Operator::Always),
    ("○", Operator::WeakNext),
    ("Ⓧ", Operator::StrongNext),
    ("⊤", Operator::True),
    ("⊥", Operator::False),
];

/// What a [`Symbol::Proposition`] of a parsed term stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Proposition(String),
    Hole(String),
    OperatorHole(String),
}

/// What waits for an operand to end.
enum Pending {
    /// An operator of the right arity, and the index of the hole among the leaves.
    OperatorHole(Operator, u32),
    Operator(Operator),
    /// With its place in the text, and that of its operand in the term.
    Bounded(Box<(Bounded, usize, usize)>),
    /// An open parenthesis, with its place in the text.
    Open(usize),
}

enum Token {
    Leaf(Leaf),
    Operator(Operator),
    /// The name of a hole for an operator, and an operator of its arity.
    OperatorHole(String, Operator),
    Bounded(Bounded),
    Open,
    Close,
    End,
}

/// How tightly an operator binds, and whether a chain of it nests to the right.
fn binding(operator: Operator) -> (u8, bool) {
    match operator {
        Operator::Implies | Operator::Iff => (1, true),
        Operator::Or => (2, false),
        Operator::Xor => (3, false),
        Operator::And => (4, false),
        _ if operator.arity() == 2 => (5, true),
        _ => (6, true),
    }
}

/// The token at the start of `text`, and its length in bytes.
fn token(text: &str) -> Result<(Token, usize), String> {
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    if let Some(&(sign, operator)) = SIGNS.iter().find(|(sign, _)| text.starts_with(sign)) {
        return Ok((Token::Operator(operator), sign.len()));
    }
    if let Some(bounded) = Bounded::read(text) {
        return bounded.map(|(bounded, length)| (Token::Bounded(bounded), length));
    }
    match first {
        '?' => Ok(hole(text)),
        '(' => Ok((Token::Open, 1)),
        ')' => Ok((Token::Close, 1)),
        '"' => quoted(text),
        _ if is_word_character(first) => word(text),
        _ => Err(format!("unexpected {first:?}; put a name that has it in double quotes")),
    }
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

fn word(text: &str) -> Result<(Token, usize), String> {
    // Spot splits a leading F, G or X off a word, unless a digit follows it. Deciding this before
    // looking for the word's end keeps `FFF...` linear.
    let spells_false = text.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("false"))
        && !text[5..].starts_with(is_word_character);
    let splits = text.starts_with(['F', 'G', 'X']) && !text[1..].starts_with(|c: char| c.is_ascii_digit());
    let end =
        if splits && !spells_false { 1 } else { text.find(|c| !is_word_character(c)).unwrap_or(text.len()) };
    let operator = match &text[..end] {
        "1" => Operator::True,
        "0" => Operator::False,
        "V" => Operator::Release,
        word if word.eq_ignore_ascii_case("true") => Operator::True,
        word if word.eq_ignore_ascii_case("false") => Operator::False,
        word if word.starts_with(|c: char| c.is_ascii_digit()) => {
            return Err(format!("a name that starts with a digit needs double quotes: \"{word}\""));
        }
        word => match word.parse() {
            Ok(operator) => operator,
            Err(_) => return Ok((Token::Leaf(Leaf::Proposition(word.to_owned())), end)),
        },
    };
    Ok((Token::Operator(operator), end))
}

fn hole(text: &str) -> (Token, usize) {
    let name: &str = text[1..].split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
    let is_numbered = |letter: char| {
        name.strip_prefix(letter)
            .is_some_and(|number| !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let token = match (is_numbered('u'), is_numbered('b')) {
        (true, _) => Token::OperatorHole(name.to_owned(), Operator::Eventually),
        (_, true) => Token::OperatorHole(name.to_owned(), Operator::Until),
        _ => Token::Leaf(Leaf::Hole(name.to_owned())),
    };
    (token, 1 + name.len())
}

/// Whether `text` starts with LTLf2DFA's weak next. With no operand after it, `WX` is a name.
fn starts_with_wx(text: &str) -> bool {
    let operand = text.strip_prefix("WX").filter(|rest| !rest.starts_with(is_word_character));
    operand.is_some_and(|operand| match token(operand.trim_start()) {
        Ok((Token::Operator(operator), _)) => operator.arity() < 2,
        Ok((Token::Close | Token::End, _)) => false,
        _ => true,
    })
}

fn quoted(text: &str) -> Result<(Token, usize), String> {
    let mut name = String::new();
    let mut rest = text[1..].chars();
    loop {
        match rest.next() {
            Some('"') => return Ok((Token::Leaf(Leaf::Proposition(name)), text.len() - rest.as_str().len())),
            Some('\\') => match rest.as_str().strip_prefix("u{") {
                Some(code) => {
                    let (escaped, after) = code
                        .split_once('}')
                        .and_then(|(hex, after)| {
                            Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, after))
                        })
                        .ok_or("this name has a \\u{...} escape that is no character")?;
                    name.push(escaped);
                    rest = after.chars();
                }
                None => name.extend(rest.next()),
            },
            Some(c) => name.push(c),
            None => return Err("this double quote is never closed".to_owned()),
        }
    }
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (term, leaves) = parse(text, false)?;
        let names: Vec<&str> = leaves
            .iter()
            .map(|(Leaf::Proposition(name) | Leaf::Hole(name) | Leaf::OperatorHole(name))| name.as_str())
            .collect();
        Ok(Self::from_term(&term, &names))
    }
}

/// The term that `text` spells, and its distinct leaves.
///
/// A hole for an operator is written as some operator of its arity, then its own leaf, and then `&`. An
/// anonymous hole is named by a space and its place in the text.
pub(crate) fn parse(text: &str, has_holes: bool) -> Result<(Term, Vec<Leaf>), ParseError> {
    let fault = |at: usize, cause: &str| ParseError {
        column: text[..at].chars().count() + 1,
        cause: cause.to_owned(),
    };
    let mut term = Term::new();
    let mut leaves: Vec<Leaf> = Vec::new();
    let mut indices: FxHashMap<Leaf, u32> = FxHashMap::default();
    let mut pending: Vec<Pending> = Vec::new();
    let mut room: usize = Bounded::MAX_NODES;
    // Applies the waiting operators that bind at least as tightly as `power`, up to a parenthesis.
    let mut apply = |pending: &mut Vec<Pending>, term: &mut Term, power: u8| loop {
        match pending.last() {
            Some(&Pending::Operator(operator)) if binding(operator).0 >= power => term.push(operator.into()),
            Some(&Pending::OperatorHole(operator, leaf)) if binding(operator).0 >= power => {
                term.extend([operator.into(), Symbol::Proposition(leaf), Operator::And.into()]);
            }
            Some(Pending::Bounded(waiting)) => {
                let (bounded, at, operand) = &**waiting;
                bounded.expand(term, *operand, &mut room).map_err(|cause| fault(*at, &cause))?;
            }
            _ => return Ok(()),
        }
        pending.pop();
    };
    let mut wants_operand = true;
    let mut at = 0;
    loop {
        at = text.len() - text[at..].trim_start().len();
        let (token, length) = if wants_operand && starts_with_wx(&text[at..]) {
            (Token::Operator(Operator::WeakNext), "WX".len())
        } else {
            token(&text[at..]).map_err(|cause| fault(at, &cause))?
        };
        if !has_holes && matches!(token, Token::Leaf(Leaf::Hole(_)) | Token::OperatorHole(..)) {
            return Err(fault(at, "unexpected '?'; put a name that has it in double quotes"));
        }
        let mut index_of = |leaf: Leaf| {
            let leaf =
                if leaf == Leaf::Hole(String::new()) { Leaf::Hole(format!(" {at:020}")) } else { leaf };
            *indices.entry(leaf).or_insert_with_key(|leaf: &Leaf| {
                leaves.push(leaf.clone());
                leaves.len() as u32 - 1
            })
        };
        match (token, wants_operand) {
            (Token::Leaf(leaf), true) => {
                term.push(Symbol::Proposition(index_of(leaf)));
                wants_operand = false;
            }
            (Token::Operator(constant), true) if constant.arity() == 0 => {
                term.push(constant.into());
                wants_operand = false;
            }
            (Token::Operator(unary), true) if unary.arity() == 1 => pending.push(Pending::Operator(unary)),
            (Token::OperatorHole(name, operator), _) if wants_operand == (operator.arity() == 1) => {
                if !wants_operand {
                    apply(&mut pending, &mut term, binding(operator).0 + 1)?;
                }
                pending.push(Pending::OperatorHole(operator, index_of(Leaf::OperatorHole(name))));
                wants_operand = true;
            }
            (Token::Bounded(bounded), true) => {
                pending.push(Pending::Bounded(Box::new((bounded, at, term.len()))))
            }
            (Token::Open, true) => pending.push(Pending::Open(at)),
            (Token::End, true) => return Err(fault(at, "the text ends where a formula should start")),
            (_, true) => return Err(fault(at, "expected a proposition, a constant, a unary operator or (")),
            (Token::Operator(binary), false) if binary.arity() == 2 => {
                let (power, to_the_right) = binding(binary);
                apply(&mut pending, &mut term, power + u8::from(to_the_right))?;
                pending.push(Pending::Operator(binary));
                wants_operand = true;
            }
            (Token::Close, false) => {
                apply(&mut pending, &mut term, 0)?;
                if pending.pop().is_none() {
                    return Err(fault(at, "this ) closes nothing"));
                }
            }
            (Token::End, false) => {
                apply(&mut pending, &mut term, 0)?;
                return match pending.pop() {
                    Some(Pending::Open(open)) => Err(fault(open, "this ( is never closed")),
                    _ => Ok((term, leaves)),
                };
            }
            (_, false) => {
                return Err(fault(at, "expected a binary operator; a name with spaces needs double quotes"));
            }
        }
        if pending.len() > Formula::MAX_NESTING {
            return Err(fault(at, &format!("nested more than {} deep", Formula::MAX_NESTING)));
        }
        at += length;
    }
}

impl TryFrom<String> for Formula {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        text.parse()
    }
}
