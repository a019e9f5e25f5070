//! The words and signs of a formula's text.

use crate::bounded::Bounded;
use crate::{Operator, Syntax, latex};

/// Spellings that are not words. One that starts another comes after it.
const SIGNS: &[(&str, Operator)] = &[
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
    ("()", Operator::WeakNext),
    ("*", Operator::And),
    ("+", Operator::Or),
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
    ("∩", Operator::And),
    ("∪", Operator::Or),
    ("⟶", Operator::Implies),
    ("⇒", Operator::Implies),
    ("⟹", Operator::Implies),
    ("⇔", Operator::Iff),
    ("⋄", Operator::Eventually),
    ("♢", Operator::Eventually),
    ("⬜", Operator::Always),
    ("◻", Operator::Always),
    ("◯", Operator::WeakNext),
    ("⊤", Operator::True),
    ("⊥", Operator::False),
];

/// The letters of the operators that look back: yesterday, weak yesterday, once, historically, since and triggered.
const PAST: [&str; 6] = ["Y", "Z", "O", "H", "S", "T"];

/// What a proposition of a parsed term stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Proposition(String),
    Hole(String),
    OperatorHole(String),
}

pub(crate) enum Token {
    Leaf(Leaf),
    Operator(Operator),
    /// The name of a hole for an operator, and an operator of its arity.
    OperatorHole(String, Operator),
    Bounded(Bounded),
    /// LTLf2DFA's constant for the last step.
    Last,
    Open,
    Comma,
    Close,
    End,
}

/// A token and its length in bytes, or what is wrong.
pub(crate) type Read = Result<(Token, usize), String>;

/// `text` without the white space and the `/* comments */` at its start.
pub(crate) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match text.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
            Some((_, rest)) => text = rest,
            None => return text,
        }
    }
}

/// The token at the start of `text`, where an operand must start.
pub(crate) fn operand(text: &str, syntax: Syntax) -> Read {
    // This is the weak next of LTLf2DFA and of BLACK. With no operand after it, it is a name.
    let after_wx: Option<&str> = text.strip_prefix("WX").or(text.strip_prefix("wX"));
    let is_apart = |rest: &str| syntax == Syntax::Ltlf2dfa || !rest.starts_with(is_word_character);
    if after_wx.is_some_and(|rest| is_apart(rest) && starts_operand(rest, syntax)) {
        return Ok((Token::Operator(Operator::WeakNext), "WX".len()));
    }
    token(text, syntax)
}

fn starts_operand(text: &str, syntax: Syntax) -> bool {
    match token(skip_blanks(text), syntax) {
        Ok((Token::Operator(operator), _)) => operator.arity() < 2,
        Ok((Token::Comma | Token::Close | Token::End, _)) => false,
        _ => true,
    }
}

/// The token at the start of `text`, where an operand has ended. `before` is that operand's last token, and the
/// blanks after it.
pub(crate) fn operator(text: &str, before: &str, syntax: Syntax) -> Read {
    let (token, length): (Token, usize) = token(text, syntax)?;
    if matches!(token, Token::Comma | Token::Close | Token::End | Token::OperatorHole(..))
        || matches!(token, Token::Operator(operator) if operator.arity() == 2)
    {
        return Ok((token, length));
    }
    let word: &str = &text[..length];
    if PAST[..4].contains(&before.trim_end()) || PAST[4..].contains(&word) {
        return Err("past operators (Y, Z, O, H, S and T) are not supported; say it forwards, so that \
                    G(b -> O a) becomes a R (b -> a)"
            .to_owned());
    }
    // Spot reads `a Ub` as `a U b`. Two lines, or `ER Registration`, were not meant so.
    let is_glued: bool = syntax != Syntax::Ltlf2dfa && word.starts_with(['U', 'W', 'R', 'M', 'V']);
    if is_glued && !before.starts_with(char::is_uppercase) && !before.contains(['\n', '\r']) {
        return self::token(&word[..1], syntax);
    }
    Err("expected a binary operator; a name with spaces needs double quotes".to_owned())
}

/// Whether `text` starts with a sign that negates the name before it, and the length of that sign. Spot has an
/// overbar, and `=0` and `=1`.
pub(crate) fn suffix(text: &str) -> Option<(bool, usize)> {
    let (negates, rest): (bool, &str) = match text.strip_prefix('=').map(str::trim_start) {
        Some(value) => (value.starts_with('0'), value.strip_prefix(['0', '1'])?),
        None => (true, text.strip_prefix(['\u{304}', '\u{305}'])?),
    };
    (!text.starts_with('=') || !rest.starts_with(is_word_character))
        .then_some((negates, text.len() - rest.len()))
}

fn token(text: &str, syntax: Syntax) -> Read {
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    if let Some(read) = (syntax == Syntax::Latex).then(|| latex::token(text)).flatten() {
        return read;
    }
    if let Some(rest) = text.strip_prefix('X').and_then(|rest| rest.trim_start().strip_prefix("[!]")) {
        return Ok((Token::Operator(Operator::StrongNext), text.len() - rest.len()));
    }
    if let Some(bounded) = Bounded::read(text) {
        return match syntax {
            Syntax::Ltlf2dfa => Err("LTLf2DFA's syntax has no bounds".to_owned()),
            _ => bounded.map(|(bounded, length)| (Token::Bounded(bounded), length)),
        };
    }
    if is_word_character(first) {
        return word(text, syntax);
    }
    let is_here =
        |(sign, _): &&(&str, Operator)| sign.as_bytes()[0] == text.as_bytes()[0] && text.starts_with(sign);
    if let Some(&(sign, operator)) = SIGNS.iter().find(is_here) {
        return Ok((Token::Operator(operator), sign.len()));
    }
    match first {
        '?' => Ok(hole(text)),
        '(' => Ok((Token::Open, 1)),
        ',' => Ok((Token::Comma, 1)),
        ')' => Ok((Token::Close, 1)),
        '"' => quoted(text),
        '{' => Err("Spot's regular expressions in braces are not supported".to_owned()),
        '\\' if latex::token(text).is_some() => Err("this is LaTeX, which needs the syntax latex".to_owned()),
        _ => Err(unexpected(first)),
    }
}

pub(crate) fn unexpected(character: char) -> String {
    format!("unexpected {character:?}; put a name that has it in double quotes")
}

fn is_word_character(c: char) -> bool {
    // Unicode counts the circled X as a letter.
    (c.is_alphanumeric() && c != 'Ⓧ') || c == '_' || c == '.'
}

fn word(text: &str, syntax: Syntax) -> Read {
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
        "X" if syntax == Syntax::Ltlf2dfa => Operator::StrongNext,
        word if syntax == Syntax::Ltlf2dfa && word.eq_ignore_ascii_case("last") => {
            return Ok((Token::Last, end));
        }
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

fn quoted(text: &str) -> Read {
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
