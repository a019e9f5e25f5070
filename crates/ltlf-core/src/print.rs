//! Writing formulas, in Spot's syntax and three others.

use std::fmt;

use fxhash::FxHashSet;

use crate::bounded::Bounded;
use crate::term::{self, Symbol};
use crate::{Formula, Operator, latex};

/// The shortest run of nexts that is abbreviated. Two are read faster than a count is.
const SHORTEST_RUN: usize = 3;
/// The greatest count that Spot reads.
const LONGEST_RUN: usize = 65_534;

/// A way to write formulas. [`Formula::parse`] reads each of them back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Syntax {
    /// Spot's: `X[!]` is the strong next and `X` the weak one.
    #[default]
    Spot,
    /// LTLf2DFA's: `X` is the strong next and `WX` the weak one. It has no quoted names, so some
    /// propositions are renamed, and no `W`, `M` or `xor`, so those are spelled out.
    Ltlf2dfa,
    /// Spot's with the usual logical signs.
    Unicode,
    /// LaTeX math mode, with no package needed.
    Latex,
}

/// A formula written in some [`Syntax`]. It displays as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rendering {
    text: String,
    renamed: Vec<(String, String)>,
}

impl Rendering {
    /// The formula's text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each proposition that the syntax could not spell, with the name that stands for it. In Spot's syntax those
    /// are the names with a control character: Bolt reads its escape `\u{9}` back, and Spot takes it for `u{9}`.
    pub fn renamed(&self) -> &[(String, String)] {
        &self.renamed
    }
}

impl fmt::Display for Rendering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.render(Syntax::Spot).fmt(f)
    }
}

impl Formula {
    /// Writes the formula in `syntax`, with parentheses wherever tools disagree on precedence.
    ///
    /// ```
    /// use ltlf_core::{Formula, Syntax};
    ///
    /// let formula: Formula = r#"G("ER Triage" -> X[!] crp)"#.parse()?;
    /// let rendering = formula.render(Syntax::Ltlf2dfa);
    /// assert_eq!(rendering.text(), "G(er_triage -> X(crp))");
    /// assert_eq!(rendering.renamed(), [("ER Triage".into(), "er_triage".into())]);
    /// # Ok::<(), ltlf_core::ParseError>(())
    /// ```
    pub fn render(&self, syntax: Syntax) -> Rendering {
        let spelled_out;
        let formula = if syntax == Syntax::Ltlf2dfa {
            spelled_out = self.without_rare_operators();
            &spelled_out
        } else {
            self
        };
        let names = formula.propositions();
        let spellings: Vec<String> = match syntax {
            Syntax::Spot | Syntax::Unicode => names.iter().map(|name| spot_name(name)).collect(),
            Syntax::Latex => names.iter().map(|name| latex::name(name)).collect(),
            Syntax::Ltlf2dfa => ltlf2dfa_names(names),
        };
        let text = write_term(formula.term(), &spellings, syntax, false, |_| None);
        let as_read = |(name, spelling): (&String, String)| {
            let read: String = match syntax {
                Syntax::Ltlf2dfa => spelling,
                Syntax::Spot | Syntax::Unicode if name.contains(is_invisible) => {
                    let unescaped = |c: char| c.escape_unicode().skip(1).collect::<String>();
                    name.chars().map(|c| if is_invisible(c) { unescaped(c) } else { c.into() }).collect()
                }
                _ => return None,
            };
            (read != *name).then(|| (name.clone(), read))
        };
        Rendering { text, renamed: names.iter().zip(spellings).filter_map(as_read).collect() }
    }

    /// The formula in Spot's syntax, with each run of three or more equal nexts in its short form. It parses
    /// back to the same formula.
    ///
    /// ```
    /// let formula: ltlf_core::Formula = "X[!] X[!] X[!] X a".parse()?;
    /// assert_eq!(formula.abbreviated(), "X[3!] X a");
    /// # Ok::<(), ltlf_core::ParseError>(())
    /// ```
    pub fn abbreviated(&self) -> String {
        let spellings: Vec<String> = self.propositions().iter().map(|name| spot_name(name)).collect();
        // The parser writes out only so many nodes.
        write_term(self.term(), &spellings, Syntax::Spot, self.size() <= Bounded::MAX_NODES, |_| None)
    }

    /// The formula with `xor`, `W` and `M` spelled out, in time linear in the result.
    fn without_rare_operators(&self) -> Self {
        use Operator::{
            Always, And, Eventually, Iff, Not, Or, Release, StrongRelease, Until, WeakUntil, Xor,
        };
        enum Piece {
            Subterm(usize),
            Symbol(Symbol),
        }
        let (term, starts) = (self.term(), term::starts(self.term()));
        let sign = |operator: Operator| Piece::Symbol(operator.into());
        let mut spelled = Vec::with_capacity(term.len());
        let mut todo = vec![Piece::Subterm(term.len() - 1)];
        while let Some(piece) = todo.pop() {
            match piece {
                Piece::Symbol(symbol) => spelled.push(symbol),
                Piece::Subterm(node) => match term[node] {
                    Symbol::Operator(operator) if operator.arity() == 2 => {
                        let (left, right) = term::operands(&starts, node);
                        let (a, b) = (|| Piece::Subterm(left), || Piece::Subterm(right));
                        // Either operand of `W` and `M` must be written twice: take the smaller.
                        let left_is_smaller = left - starts[left] < right - starts[right];
                        let pieces = match (operator, left_is_smaller) {
                            (Xor, _) => vec![a(), b(), sign(Iff), sign(Not)],
                            (WeakUntil, true) => vec![a(), b(), sign(Until), a(), sign(Always), sign(Or)],
                            (StrongRelease, true) => {
                                vec![a(), b(), sign(Release), a(), sign(Eventually), sign(And)]
                            }
                            (WeakUntil, false) => vec![b(), a(), b(), sign(Or), sign(Release)],
                            (StrongRelease, false) => vec![b(), a(), b(), sign(And), sign(Until)],
                            _ => vec![a(), b(), sign(operator)],
                        };
                        todo.extend(pieces.into_iter().rev());
                    }
                    symbol if symbol.arity() == 1 => {
                        todo.extend([Piece::Symbol(symbol), Piece::Subterm(node - 1)])
                    }
                    leaf => spelled.push(leaf),
                },
            }
        }
        Self::from_term(&spelled, self.propositions())
    }
}

/// `hole_at` gives the text for an operator node that is a hole.
pub(crate) fn write_term<'h>(
    term: &[Symbol],
    spellings: &[String],
    syntax: Syntax,
    abbreviates: bool,
    hole_at: impl Fn(usize) -> Option<&'h str>,
) -> String {
    enum Piece<'h> {
        Text(&'h str),
        Node { node: usize, enclosed: bool },
    }
    let starts = term::starts(term);
    let mut text = String::new();
    let mut todo = vec![Piece::Node { node: term.len() - 1, enclosed: false }];
    while let Some(piece) = todo.pop() {
        let node = match piece {
            Piece::Text(piece) => {
                text.push_str(piece);
                continue;
            }
            Piece::Node { node, enclosed: false } => node,
            Piece::Node { node, enclosed: true } => {
                text.push('(');
                todo.push(Piece::Text(")"));
                node
            }
        };
        match term[node] {
            Symbol::Proposition(index) => text.push_str(&spellings[index as usize]),
            Symbol::Operator(operator) if operator.arity() == 0 => text.push_str(sign(operator, syntax)),
            Symbol::Operator(operator) if operator.arity() == 1 => {
                let is_next: bool = matches!(operator, Operator::StrongNext | Operator::WeakNext);
                let repeats = |symbol: &&Symbol| abbreviates && is_next && **symbol == term[node];
                let run: usize = term[..=node].iter().rev().take(LONGEST_RUN).take_while(repeats).count();
                let operand: usize = if run >= SHORTEST_RUN {
                    text += &format!("X[{run}{}]", if operator == Operator::StrongNext { "!" } else { "" });
                    node - run
                } else {
                    text.push_str(hole_at(node).unwrap_or(sign(operator, syntax)));
                    node - 1
                };
                let enclosed =
                    term[operand].arity() == 2 || (syntax == Syntax::Ltlf2dfa && operator.is_temporal());
                if !enclosed && (operator.is_temporal() || syntax == Syntax::Latex) {
                    text.push(' ');
                }
                todo.push(Piece::Node { node: operand, enclosed });
            }
            Symbol::Operator(operator) => {
                let (left, right) = term::operands(&starts, node);
                let left_enclosed = match term[left] {
                    Symbol::Operator(inner @ (Operator::And | Operator::Or)) => inner != operator,
                    // `F a U b` is unambiguous, but people misread it.
                    Symbol::Operator(inner) => {
                        inner.arity() == 2 || (inner.is_temporal() && operator.is_temporal())
                    }
                    Symbol::Proposition(_) => false,
                };
                todo.push(Piece::Node { node: right, enclosed: term[right].arity() == 2 });
                todo.extend([" ", hole_at(node).unwrap_or(sign(operator, syntax)), " "].map(Piece::Text));
                todo.push(Piece::Node { node: left, enclosed: left_enclosed });
            }
        }
    }
    text
}

pub(crate) fn sign(operator: Operator, syntax: Syntax) -> &'static str {
    let (unicode, latex) = match operator {
        Operator::True => ("true", r"\top"),
        Operator::False => ("false", r"\bot"),
        Operator::Not => ("¬", r"\lnot"),
        Operator::Eventually => ("◇", r"\mathop{\mathbf{F}}"),
        Operator::Always => ("□", r"\mathop{\mathbf{G}}"),
        Operator::StrongNext => ("Ⓧ", r"\mathop{\mathbf{X!}}"),
        Operator::WeakNext => ("○", r"\mathop{\mathbf{X}}"),
        Operator::And => ("∧", r"\land"),
        Operator::Or => ("∨", r"\lor"),
        Operator::Implies => ("→", r"\rightarrow"),
        Operator::Until => ("U", r"\mathbin{\mathbf{U}}"),
        Operator::Release => ("R", r"\mathbin{\mathbf{R}}"),
        Operator::Iff => ("↔", r"\leftrightarrow"),
        Operator::Xor => ("⊕", r"\oplus"),
        Operator::WeakUntil => ("W", r"\mathbin{\mathbf{W}}"),
        Operator::StrongRelease => ("M", r"\mathbin{\mathbf{M}}"),
    };
    match (syntax, operator) {
        (Syntax::Unicode, _) => unicode,
        (Syntax::Latex, _) => latex,
        (Syntax::Ltlf2dfa, Operator::StrongNext) => "X",
        (Syntax::Ltlf2dfa, Operator::WeakNext) => "WX",
        _ => operator.symbol(),
    }
}

fn is_lower_case_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
}

/// Whether printing `c` would steer a terminal or reorder the line, not show a character.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(crate) fn spot_name(name: &str) -> String {
    if is_lower_case_identifier(name) && !matches!(name, "true" | "false" | "xor" | "first_match") {
        return name.to_owned();
    }
    let mut text = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            _ if is_invisible(c) => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    text + "\""
}

fn ltlf2dfa_names(names: &[String]) -> Vec<String> {
    // Its lexer takes these for keywords even at the start of a longer name.
    let is_legal = |name: &str| {
        is_lower_case_identifier(name)
            && !["true", "false", "last"].iter().any(|keyword| name.starts_with(keyword))
    };
    let mut taken: FxHashSet<String> = names.iter().filter(|name| is_legal(name)).cloned().collect();
    let rename = |name: &String| {
        if is_legal(name) {
            return name.clone();
        }
        let tame = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' };
        let mut stem: String = name.chars().map(tame).collect();
        if !is_legal(&stem) {
            stem.insert_str(0, "p_");
        }
        let mut spelling = stem.clone();
        let mut number = 1;
        while !taken.insert(spelling.clone()) {
            number += 1;
            spelling = format!("{stem}_{number}");
        }
        spelling
    };
    names.iter().map(rename).collect()
}
