//! Reading a text with a rule on each line.

use ltlf_core::unstable::has_room;
use ltlf_core::{Formula, Syntax};

use crate::{LineError, RuleSet};

/// What a rule takes beside its nodes, as so many of those: it has a sentence, and a row in each report.
const NODES_OF_A_RULE: usize = 16;
/// What checking a list takes for each node.
const NODE_BYTES: usize = 160;
/// The system is asked for room each time that the list has grown by so many nodes.
const NODES_BETWEEN_PROBES: usize = 1 << 14;

/// What `read` makes of each line of `text` that is neither blank nor a comment. `size` counts an item's nodes.
pub(crate) fn read_lines<'a, T>(
    text: &'a str,
    mut read: impl FnMut(&'a str) -> Result<Option<T>, String>,
    size: impl Fn(&T) -> usize,
) -> Result<Vec<T>, LineError> {
    let (mut items, mut nodes, mut granted): (Vec<T>, usize, usize) = (Vec::new(), 0, 0);
    // A carriage return alone ends a line too.
    let lines = text.lines().flat_map(|line| line.split('\r'));
    for (content, line) in lines.zip(1..) {
        // Files that were joined have a byte order mark each.
        let content: &str = content.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
        if content.trim().is_empty() || ["#", "//"].iter().any(|sign| content.trim_start().starts_with(sign))
        {
            continue;
        }
        let Some(item) = read(content).map_err(|cause| LineError { line, cause })? else { continue };
        nodes += size(&item) + NODES_OF_A_RULE;
        if nodes > granted + NODES_BETWEEN_PROBES {
            if nodes > Formula::MAX_SIZE {
                return Err(LineError { line, cause: "the rules grow too large for one list".to_owned() });
            } else if !has_room(nodes * NODE_BYTES) {
                return Err(LineError {
                    line,
                    cause: "there is not enough memory for more rules".to_owned(),
                });
            }
            granted = nodes;
        }
        items.push(item);
    }
    Ok(items)
}

impl RuleSet {
    /// As [`RuleSet::of_formulas`], of a text with a formula on each line. Blank lines, and lines that start with
    /// `#` or `//`, are skipped.
    ///
    /// ```
    /// use ltlf_rules::{RuleSet, ltlf_core::Syntax};
    ///
    /// let rules = RuleSet::from_lines("# Orders\nG(order -> F pay)\npay R !ship\n", Syntax::Spot)?;
    /// assert_eq!(rules.rules()[1].text(), "ship occurs only after pay");
    /// # Ok::<(), ltlf_rules::LineError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a line is not a formula, or the list grows too large.
    pub fn from_lines(text: &str, syntax: Syntax) -> Result<Self, LineError> {
        let parse = |line: &str| Formula::parse(line, syntax).map(Some).map_err(|error| error.to_string());
        read_lines(text, parse, Formula::size).map(Self::of_formulas)
    }
}
