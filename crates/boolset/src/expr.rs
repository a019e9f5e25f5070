//! Boolean expressions, kept flat so that no operation on them recurses.

use std::fmt;

use crate::Connective;

/// One node of an [`Expr`], with its item of type `T` or its two operands of type `R`.
///
/// The list is closed, so a `match` on it needs no wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Node<T, R> {
    /// Every element (`true`) or none (`false`), of weight 0. The solvers of this crate use it
    /// only as a whole expression.
    Constant(bool),
    /// One set of the family.
    Item(T),
    /// A connective with its left and right operands.
    Binary(Connective, R, R),
}

/// A node in a table of nodes: its item is the index of a set, its operands are table indices.
pub(crate) type LinkedNode = Node<usize, usize>;

/// A Boolean combination of items.
///
/// ```
/// use boolset::{Connective, Expr, Node};
///
/// let expr = Expr::item(2).combine(Connective::Union, Expr::item(3));
/// let divides_nine = expr.fold(|node| match node {
///     Node::Constant(value) => value,
///     Node::Item(divisor) => 9 % divisor == 0,
///     Node::Binary(connective, left, right) => connective.apply(left, right),
/// });
/// assert!(divides_nine);
/// assert_eq!(expr.to_string(), "2 | 3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
pub struct Expr<T> {
    /// Exactly one tree, operands before their connective.
    postfix: Vec<Node<T, ()>>,
}

impl<T> Expr<T> {
    /// The expression that holds every element (`true`) or none (`false`).
    pub fn constant(value: bool) -> Self {
        Self { postfix: vec![Node::Constant(value)] }
    }

    /// The expression made of one item.
    pub fn item(item: T) -> Self {
        Self { postfix: vec![Node::Item(item)] }
    }

    /// `self connective right`. A constant operand is simplified away, unless that would take a
    /// negation, as in `a -> false`.
    #[must_use]
    pub fn combine(mut self, connective: Connective, mut right: Self) -> Self {
        if let Some(value) = self.as_constant() {
            match [false, true].map(|other| connective.apply(value, other)) {
                [false, true] => return right,
                [low, high] if low == high => return Self::constant(low),
                _ => {}
            }
        }
        if let Some(value) = right.as_constant() {
            match [false, true].map(|other| connective.apply(other, value)) {
                [false, true] => return self,
                [low, high] if low == high => return Self::constant(low),
                _ => {}
            }
        }
        self.postfix.append(&mut right.postfix);
        self.postfix.push(Node::Binary(connective, (), ()));
        self
    }

    /// The value of the expression, if it is just a constant.
    pub fn as_constant(&self) -> Option<bool> {
        match self.postfix[..] {
            [Node::Constant(value)] => Some(value),
            _ => None,
        }
    }

    /// The items from left to right, each as often as it occurs.
    pub fn items(&self) -> impl Iterator<Item = &T> {
        self.postfix.iter().filter_map(|node| match node {
            Node::Item(item) => Some(item),
            _ => None,
        })
    }

    /// The outermost connective, unless the expression is a constant or an item.
    pub fn connective(&self) -> Option<Connective> {
        match self.postfix.last() {
            Some(&Node::Binary(connective, (), ())) => Some(connective),
            _ => None,
        }
    }

    /// The operands of the outermost connective from left to right, or else the expression itself.
    /// A run of unions, or of intersections, counts as one connective.
    ///
    /// ```
    /// use boolset::Connective::{Intersection, Union};
    /// use boolset::Expr;
    ///
    /// let [a, b, c, d] = ['a', 'b', 'c', 'd'].map(Expr::item);
    /// let expr = a.combine(Intersection, b.combine(Union, c)).combine(Intersection, d);
    /// let rules: Vec<String> = expr.operands().iter().map(Expr::to_string).collect();
    /// assert_eq!(rules, ["a", "b | c", "d"]);
    /// ```
    pub fn operands(&self) -> Vec<Self>
    where
        T: Clone,
    {
        // The subtree that ends at a node is the range from `starts[node]` to that node.
        let mut starts: Vec<usize> = Vec::with_capacity(self.postfix.len());
        self.fold(|node: Node<&T, usize>| {
            let start: usize = if let Node::Binary(_, left, _) = node { left } else { starts.len() };
            starts.push(start);
            start
        });
        let (root, outermost) = (self.postfix.len() - 1, self.connective());
        let mut operands: Vec<Self> = Vec::new();
        let mut pending: Vec<usize> = vec![root];
        while let Some(end) = pending.pop() {
            match self.postfix[end] {
                Node::Binary(own, (), ()) if end == root || Some(own) == outermost && own.is_monotone() => {
                    pending.extend([end - 1, starts[end - 1] - 1]);
                }
                _ => operands.push(Self { postfix: self.postfix[starts[end]..=end].to_vec() }),
            }
        }
        operands
    }

    /// The same expression over other items.
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Expr<U> {
        let nodes = self.postfix.into_iter().map(|node| match node {
            Node::Constant(value) => Node::Constant(value),
            Node::Item(item) => Node::Item(convert(item)),
            Node::Binary(connective, (), ()) => Node::Binary(connective, (), ()),
        });
        Expr { postfix: nodes.collect() }
    }

    /// Computes a value bottom-up and left to right: `visit` gets each node with the values of
    /// its operands. It does not recurse, so any depth is safe.
    #[expect(clippy::missing_panics_doc, reason = "an expression is always one whole tree")]
    pub fn fold<'a, R>(&'a self, mut visit: impl FnMut(Node<&'a T, R>) -> R) -> R {
        let mut values = Vec::new();
        for node in &self.postfix {
            let value = visit(match node {
                Node::Constant(value) => Node::Constant(*value),
                Node::Item(item) => Node::Item(item),
                Node::Binary(connective, (), ()) => {
                    let right = values.pop().expect("operands come first");
                    let left = values.pop().expect("operands come first");
                    Node::Binary(*connective, left, right)
                }
            });
            values.push(value);
        }
        values.pop().expect("an expression has a root")
    }

    /// Whether the expression holds an element, given whether each item does.
    pub fn holds(&self, mut item_holds: impl FnMut(&T) -> bool) -> bool {
        self.fold(|node| match node {
            Node::Constant(value) => value,
            Node::Item(item) => item_holds(item),
            Node::Binary(connective, left, right) => connective.apply(left, right),
        })
    }

    pub(crate) fn nodes(&self) -> &[Node<T, ()>] {
        &self.postfix
    }
}

impl Expr<usize> {
    /// Unfolds the tree under `root`, whose operands are in `table`.
    pub(crate) fn from_linked(table: &[LinkedNode], root: LinkedNode) -> Self {
        let mut postfix = Vec::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            postfix.push(match node {
                Node::Constant(value) => Node::Constant(value),
                Node::Item(set) => Node::Item(set),
                Node::Binary(connective, left, right) => {
                    pending.extend([table[left], table[right]]);
                    Node::Binary(connective, (), ())
                }
            });
        }
        postfix.reverse();
        Self { postfix }
    }
}

/// Infix notation, with parentheses around every compound operand except within a run of unions
/// or of intersections. An item counts as compound if, outside brackets, its text has the symbol of a
/// connective or a word between two operands, as in `a | b` and `a U b`.
impl<T: fmt::Display> fmt::Display for Expr<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        enum Piece {
            Operand(usize, Option<Connective>),
            Infix(Connective),
            Close,
        }
        let mut table = Vec::with_capacity(self.postfix.len());
        let root = self.fold(|node| {
            table.push(node);
            table.len() - 1
        });
        let mut pending = vec![Piece::Operand(root, None)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Infix(connective) => write!(f, " {connective} ")?,
                Piece::Close => f.write_str(")")?,
                Piece::Operand(index, parent) => match table[index] {
                    Node::Constant(value) => write!(f, "{value}")?,
                    Node::Item(item) => match item.to_string() {
                        text if parent.is_some() && is_compound(&text) => write!(f, "({text})")?,
                        text => f.write_str(&text)?,
                    },
                    Node::Binary(connective, left, right) => {
                        if parent.is_some_and(|parent| parent != connective || !connective.is_monotone()) {
                            f.write_str("(")?;
                            pending.push(Piece::Close);
                        }
                        pending.extend([
                            Piece::Operand(right, Some(connective)),
                            Piece::Infix(connective),
                            Piece::Operand(left, Some(connective)),
                        ]);
                    }
                },
            }
        }
        Ok(())
    }
}

/// Whether `text` may have an operator that binds no tighter than a connective. The items' syntax
/// is unknown, so doubt means yes. Comparisons and arithmetic bind tighter in any.
fn is_compound(text: &str) -> bool {
    // A bracket may be quoted or escaped, and then hides nothing.
    let brackets_nest: bool = !text.contains(['"', '\'', '\\']);
    let mut open: Vec<char> = Vec::new();
    let mut outside = String::new();
    for c in text.chars() {
        if open.is_empty() {
            outside.push(c);
        }
        match c {
            '(' if brackets_nest => open.push(')'),
            '[' if brackets_nest => open.push(']'),
            ')' | ']' if open.last() == Some(&c) => drop(open.pop()),
            _ => {}
        }
    }
    // A bracket that opens is an operand, even with no space before it.
    let spaced: String = outside.replace('(', " ( ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let is_operand = |word: &str| word.contains(|c: char| c.is_alphanumeric() || c == '(');
    let is_infix = |words: &[&str]| is_operand(words[0]) && words[1].chars().all(char::is_alphabetic);
    let symbols = ["&", "|", "^", "->", "=>", "\\/", "/\\", "∧", "∨", "→", "↔", "⇒", "⇔", "⊕"];
    !open.is_empty()
        || symbols.iter().any(|symbol| outside.contains(symbol))
        || words.windows(3).any(is_infix)
}

#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Expr<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let postfix = Vec::<Node<T, ()>>::deserialize(deserializer)?;
        let trees = postfix.iter().try_fold(0_usize, |trees, node| match node {
            Node::Binary(..) => (trees >= 2).then(|| trees - 1),
            _ => Some(trees + 1),
        });
        match trees {
            Some(1) => Ok(Self { postfix }),
            _ => Err(serde::de::Error::custom("the nodes are not one tree in postfix order")),
        }
    }
}
