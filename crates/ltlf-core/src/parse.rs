//! Reading formulas, by operator precedence and without recursion.

use std::str::FromStr;

use fxhash::FxHashMap;

use crate::bounded::Bounded;
use crate::room::has_room;
use crate::term::{Symbol, Term};
use crate::token::{self, Leaf, Token};
use crate::{Formula, Operator, Syntax};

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
    /// The most nodes that a formula's text may spell. Using a formula takes some tens of bytes for each.
    pub const MAX_SIZE: usize = 1 << 24;

    /// Reads what [`Formula::render`] writes in `syntax`, and what the tool of that name reads.
    /// [`str::parse`] does this for [`Syntax::Spot`].
    ///
    /// ```
    /// use ltlf_core::{Formula, Syntax};
    ///
    /// let formula = Formula::parse("X(reply & last)", Syntax::Ltlf2dfa)?;
    /// assert_eq!(formula.to_string(), "X[!](reply & X false)");
    /// # Ok::<(), ltlf_core::ParseError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not a formula, if it passes [`Formula::MAX_NESTING`] or [`Formula::MAX_SIZE`], or if the system
    /// would not grant the memory to use it.
    pub fn parse(text: &str, syntax: Syntax) -> Result<Self, ParseError> {
        let (term, leaves): (Term, Vec<Leaf>) = parse(text, syntax, false)?;
        let name = |(Leaf::Proposition(name) | Leaf::Hole(name) | Leaf::OperatorHole(name)): Leaf| name;
        Ok(Self::from_parts(term, leaves.into_iter().map(name).collect()))
    }
}

/// What printing and evaluating a formula take for each of its nodes, and for each of its names.
const NODE_BYTES: usize = 160;
const NAME_BYTES: usize = 400;
/// The system is asked for room each time that the need has grown by this much.
const BYTES_BETWEEN_PROBES: usize = 4 << 20;

/// What waits for an operand to end.
enum Pending {
    /// An operator of the right arity, and the index of the hole among the leaves.
    OperatorHole(Operator, u32),
    Operator(Operator),
    /// With its place in the text, and that of its operand in the term.
    Bounded(Box<(Bounded, usize, usize)>),
    /// An open parenthesis, with its place in the text.
    Open(usize),
    /// The same after a binary operator, as in Flie's `U(a,b)`, and whether the comma has come.
    Arguments(usize, Operator, bool),
}

/// How tightly an operator binds, and whether a chain of it nests to the right.
fn binding(operator: Operator, syntax: Syntax) -> (u8, bool) {
    match operator {
        Operator::Iff if syntax == Syntax::Ltlf2dfa => (0, true),
        Operator::Release if syntax == Syntax::Ltlf2dfa => (6, true),
        Operator::Implies | Operator::Iff => (1, true),
        Operator::Or => (2, false),
        Operator::Xor => (3, false),
        Operator::And => (4, false),
        _ if operator.arity() == 2 => (5, true),
        _ => (7, true),
    }
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text, Syntax::Spot)
    }
}

/// The term that `text` spells, and its distinct leaves in the order of their first use.
///
/// A hole for an operator is written as some operator of its arity, then its own leaf, and then `&`. An
/// anonymous hole is named by a space and its place in the text.
pub(crate) fn parse(text: &str, syntax: Syntax, has_holes: bool) -> Result<(Term, Vec<Leaf>), ParseError> {
    let fault = |at: usize, cause: &str| ParseError {
        column: text[..at].chars().count() + 1,
        cause: cause.to_owned(),
    };
    let binding = |operator: Operator| binding(operator, syntax);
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
    let (mut at, mut previous, mut granted): (usize, usize, usize) = (0, 0, 0);
    loop {
        at = text.len() - token::skip_blanks(&text[at..]).len();
        let read: token::Read = match wants_operand {
            true => token::operand(&text[at..], syntax),
            false => token::operator(&text[at..], &text[previous..at], syntax),
        };
        let (token, mut length): (Token, usize) = read.map_err(|cause| fault(at, &cause))?;
        if !has_holes && matches!(token, Token::Leaf(Leaf::Hole(_)) | Token::OperatorHole(..)) {
            return Err(fault(at, &token::unexpected('?')));
        }
        let is_end: bool = matches!(token, Token::End);
        let after: &str = token::skip_blanks(&text[at + length..]);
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
                if let Some((negates, suffix)) = token::suffix(after) {
                    term.extend(negates.then_some(Symbol::from(Operator::Not)));
                    length = text.len() - after.len() + suffix - at;
                }
                wants_operand = false;
            }
            (Token::Last, true) => {
                term.extend([Operator::False, Operator::WeakNext].map(Symbol::from));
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
            (Token::Operator(binary), true)
                if after.starts_with('(') && !text[at..].starts_with(['+', '*']) =>
            {
                pending.push(Pending::Arguments(at, binary, false));
                length = text.len() - after.len() + 1 - at;
            }
            (Token::End, true) => return Err(fault(at, "the text ends where a formula should start")),
            (_, true) => return Err(fault(at, "expected a proposition, a constant, a unary operator or (")),
            (Token::Operator(binary), false) if binary.arity() == 2 => {
                let (power, to_the_right) = binding(binary);
                apply(&mut pending, &mut term, power + u8::from(to_the_right))?;
                let is_chain: bool =
                    matches!(pending.last(), Some(&Pending::Operator(last)) if last == binary);
                if syntax == Syntax::Ltlf2dfa
                    && is_chain
                    && matches!(binary, Operator::Implies | Operator::Iff)
                {
                    return Err(fault(at, &format!("tools differ on a chain of {binary}; add parentheses")));
                }
                pending.push(Pending::Operator(binary));
                wants_operand = true;
            }
            (closing, false) => {
                apply(&mut pending, &mut term, 0)?;
                match (closing, pending.pop()) {
                    (Token::Close, Some(Pending::Open(_))) => {}
                    (Token::Close, Some(Pending::Arguments(_, binary, true))) => term.push(binary.into()),
                    (Token::Comma, Some(Pending::Arguments(open, binary, false))) => {
                        pending.push(Pending::Arguments(open, binary, true));
                        wants_operand = true;
                    }
                    (Token::Close | Token::Comma, Some(Pending::Arguments(open, binary, _))) => {
                        let cause: String =
                            format!("{binary} stands between two formulas, or as {binary}(a,b)");
                        return Err(fault(open, &cause));
                    }
                    (Token::Close, _) => return Err(fault(at, "this ) closes nothing")),
                    (Token::Comma, _) => return Err(fault(at, &token::unexpected(','))),
                    (Token::End, Some(Pending::Open(open) | Pending::Arguments(open, ..))) => {
                        return Err(fault(open, "this ( is never closed"));
                    }
                    (Token::End, _) => {}
                    _ => return Err(fault(at, "expected a binary operator")),
                }
            }
        }
        if pending.len() > Formula::MAX_NESTING {
            return Err(fault(at, &format!("nested more than {} deep", Formula::MAX_NESTING)));
        } else if term.len() > Formula::MAX_SIZE {
            return Err(fault(at, &format!("a formula may have at most {} nodes", Formula::MAX_SIZE)));
        }
        let need: usize = (term.len() + pending.len()) * NODE_BYTES + leaves.len() * NAME_BYTES + 2 * at;
        if need > granted + BYTES_BETWEEN_PROBES {
            granted = Some(need)
                .filter(|&need| has_room(need))
                .ok_or_else(|| fault(at, "there is not enough memory for a formula this large"))?;
        }
        if is_end {
            return Ok((term, leaves));
        }
        previous = at;
        at += length;
    }
}

impl TryFrom<String> for Formula {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        text.parse()
    }
}
