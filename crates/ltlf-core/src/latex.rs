//! Formulas in LaTeX's math mode, written and read back.

use std::fmt::Write;

use crate::print::{is_invisible, sign};
use crate::token::{Leaf, Read, Token};
use crate::{Operator, Syntax};

const NAME_START: &str = r"\mbox{\ttfamily ";

pub(crate) fn name(name: &str) -> String {
    let mut text = String::from(NAME_START);
    for c in name.chars() {
        // Writing to a `String` cannot fail.
        let _ = match c {
            '\\' | '{' | '}' | '_' | '^' | '~' | '#' | '$' | '%' | '&' => {
                write!(text, r"\symbol{{{}}}", c as u32)
            }
            _ if is_invisible(c) => write!(text, "U+{:04X}", c as u32),
            _ => text.write_char(c),
        };
    }
    text + "}"
}

/// The operator or the name at the start of `text`, if one starts there.
pub(crate) fn token(text: &str) -> Option<Read> {
    if let Some(inside) = text.strip_prefix(NAME_START) {
        let token =
            |(name, rest): (String, &str)| (Token::Leaf(Leaf::Proposition(name)), text.len() - rest.len());
        return Some(
            read_name(inside).map(token).ok_or_else(|| "this name is not as Bolt writes them".to_owned()),
        );
    }
    Operator::ALL.into_iter().find_map(|operator| {
        let rest: &str = text.strip_prefix(sign(operator, Syntax::Latex))?;
        Some(Ok((Token::Operator(operator), text.len() - rest.len())))
    })
}

/// The name up to its closing brace, and what follows that.
fn read_name(mut text: &str) -> Option<(String, &str)> {
    let mut name: String = String::new();
    loop {
        let code: Option<u32> =
            text.strip_prefix("U+").and_then(|hex| u32::from_str_radix(hex.get(..4)?, 16).ok());
        let (next, rest): (char, &str) = match code.and_then(char::from_u32).filter(|&c| is_invisible(c)) {
            Some(invisible) => (invisible, &text["U+0000".len()..]),
            None => match text.chars().next()? {
                '}' => return Some((name, &text[1..])),
                '\\' => {
                    let (code, rest): (&str, &str) = text.strip_prefix(r"\symbol{")?.split_once('}')?;
                    (char::from_u32(code.parse().ok()?)?, rest)
                }
                plain => (plain, &text[plain.len_utf8()..]),
            },
        };
        name.push(next);
        text = rest;
    }
}
