//! Reading formulas in Spot's syntax, by operator precedence and without recursion.

use std::str::FromStr;

use fxhash::FxHashMap;

use crate::term::Symbol;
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

enum Token {
    Name(String),
    Operator(Operator),
    Open,
    Close,
    End,
}

/// How tightly an operator binds, and whether a chain of it nests to the right.
fn binding(operator: Operator) -> (u8, bool) {
    match operator {
        Operator::Implies | Operator::Iff => (1, true),
        Operator::Xor => (2, false),
        Operator::Or => (3, false),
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
    match first {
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
            Err(_) => return Ok((Token::Name(word.to_owned()), end)),
        },
    };
    Ok((Token::Operator(operator), end))
}

fn quoted(text: &str) -> Result<(Token, usize), String> {
    let mut name = String::new();
    let mut rest = text[1..].chars();
    loop {
        match rest.next() {
            Some('"') => return Ok((Token::Name(name), text.len() - rest.as_str().len())),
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
        let fault = |at: usize, cause: &str| ParseError {
            column: text[..at].chars().count() + 1,
            cause: cause.to_owned(),
        };
        let mut term = Vec::new();
        let mut names = Vec::new();
        let mut indices = FxHashMap::default();
        // Operators still waiting for an operand, and open parentheses as their place.
        let mut pending: Vec<Result<Operator, usize>> = Vec::new();
        let mut wants_operand = true;
        let mut at = 0;
        loop {
            at = text.len() - text[at..].trim_start().len();
            let (token, length) = token(&text[at..]).map_err(|cause| fault(at, &cause))?;
            match (token, wants_operand) {
                (Token::Name(name), true) => {
                    let index = *indices.entry(name).or_insert_with_key(|name: &String| {
                        names.push(name.clone());
                        names.len() as u32 - 1
                    });
                    term.push(Symbol::Proposition(index));
                    wants_operand = false;
                }
                (Token::Operator(constant), true) if constant.arity() == 0 => {
                    term.push(constant.into());
                    wants_operand = false;
                }
                (Token::Operator(unary), true) if unary.arity() == 1 => pending.push(Ok(unary)),
                (Token::Open, true) => pending.push(Err(at)),
                (Token::End, true) => return Err(fault(at, "the text ends where a formula should start")),
                (_, true) => {
                    return Err(fault(at, "expected a proposition, a constant, a unary operator or ("));
                }
                (Token::Operator(binary), false) if binary.arity() == 2 => {
                    let (power, to_the_right) = binding(binary);
                    apply_pending(&mut pending, &mut term, power + u8::from(to_the_right));
                    pending.push(Ok(binary));
                    wants_operand = true;
                }
                (Token::Close, false) => {
                    apply_pending(&mut pending, &mut term, 0);
                    if pending.pop().is_none() {
                        return Err(fault(at, "this ) closes nothing"));
                    }
                }
                (Token::End, false) => {
                    apply_pending(&mut pending, &mut term, 0);
                    return match pending.pop() {
                        Some(Err(open)) => Err(fault(open, "this ( is never closed")),
                        _ => Ok(Self::from_term(&term, &names)),
                    };
                }
                (_, false) => {
                    return Err(fault(
                        at,
                        "expected a binary operator; a name with spaces needs double quotes",
                    ));
                }
            }
            if pending.len() > Self::MAX_NESTING {
                return Err(fault(at, &format!("nested more than {} deep", Self::MAX_NESTING)));
            }
            at += length;
        }
    }
}

/// Applies the waiting operators that bind at least as tightly as `power`, up to a parenthesis.
fn apply_pending(pending: &mut Vec<Result<Operator, usize>>, term: &mut Vec<Symbol>, power: u8) {
    while let Some(&Ok(operator)) = pending.last()
        && binding(operator).0 >= power
    {
        term.push(operator.into());
        pending.pop();
    }
}

impl TryFrom<String> for Formula {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        text.parse()
    }
}
