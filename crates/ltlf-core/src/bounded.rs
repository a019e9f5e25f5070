//! Spot's bounded operators, `X[2]`, `F[1:2]` and `G[1:2!]`, which are short for chains of nexts.

use std::iter;

use crate::Operator;
use crate::term::{Symbol, Term};

/// The operand at some (`F`) or all (`G`) of the steps from `first` to `last` ahead.
pub(crate) struct Bounded {
    operator: Operator,
    next: Operator,
    first: usize,
    /// `None` runs to the end of the trace.
    last: Option<usize>,
}

impl Bounded {
    /// The most nodes that bounds may add to one formula. Nested bounds multiply.
    pub(crate) const MAX_NODES: usize = 1_000_000;

    /// The bounded operator at the start of `text`, if one starts there, and its length in bytes.
    pub(crate) fn read(text: &str) -> Option<Result<(Self, usize), String>> {
        let inside: &str = text.strip_prefix(['X', 'F', 'G'])?.trim_start().strip_prefix('[')?.trim_start();
        let (first, rest) = number(inside)?;
        let letter: &str = &text[..1];
        Some(match Self::finish(letter, first, rest) {
            Some((bounded, rest)) => Ok((bounded, text.len() - rest.len())),
            None if letter == "X" => Err("a repeated next is written X[2], or X[2!] if strong".to_owned()),
            None => Err(format!("bounds are written {letter}[1:2], or {letter}[1:2!] with strong nexts")),
        })
    }

    /// Reads from after the first number up to the closing bracket.
    fn finish<'a>(letter: &str, first: usize, mut rest: &'a str) -> Option<(Self, &'a str)> {
        let mut last: Option<usize> = Some(first);
        if letter != "X" {
            rest = [":", "..", ",", "to"].iter().find_map(|sign| rest.strip_prefix(sign))?.trim_start();
            (last, rest) = match number(rest) {
                Some((last, rest)) => (Some(last), rest),
                None => {
                    (None, rest.strip_prefix('$').or(rest.strip_prefix("inf")).unwrap_or(rest).trim_start())
                }
            };
        }
        let (next, rest) = match rest.strip_prefix('!') {
            Some(rest) => (Operator::StrongNext, rest.trim_start()),
            None => (Operator::WeakNext, rest),
        };
        let operator = if letter == "G" { Operator::Always } else { Operator::Eventually };
        // Spot takes the two bounds in either order.
        let (first, last) = (last.map_or(first, |last| last.min(first)), last.map(|last| last.max(first)));
        Some((Self { operator, next, first, last }, rest.strip_prefix(']')?))
    }

    /// Applies the operator to `term[operand..]`, and takes the nodes that this adds from `room`.
    pub(crate) fn expand(&self, term: &mut Term, operand: usize, room: &mut usize) -> Result<(), String> {
        let operand = operand..term.len();
        let copies: usize = self.last.map_or(0, |last| last - self.first);
        *room = room
            .checked_sub(copies.saturating_mul(operand.len() + 2).saturating_add(self.first))
            .ok_or_else(|| format!("written out, the bounds take more than {} nodes", Self::MAX_NODES))?;
        let link = if self.operator == Operator::Always { Operator::And } else { Operator::Or };
        (0..copies).for_each(|_| term.extend_from_within(operand.clone()));
        term.extend(iter::repeat_n([self.next, link], copies).flatten().map(Symbol::from));
        term.extend(self.last.is_none().then_some(Symbol::from(self.operator)));
        term.extend(iter::repeat_n(Symbol::from(self.next), self.first));
        Ok(())
    }
}

/// The number at the start of `text`, saturated, and what follows it and any spaces.
fn number(text: &str) -> Option<(usize, &str)> {
    let rest: &str = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits: &str = &text[..text.len() - rest.len()];
    (!digits.is_empty()).then(|| (digits.parse().unwrap_or(usize::MAX), rest.trim_start()))
}
