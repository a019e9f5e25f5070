//! What can go wrong.

use ltlf_core::Formula;

/// Why rules could not be mined or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is nothing for the rules to hold on.
    #[error("rules need at least one positive or unlabelled trace")]
    NoPositives,
    /// A number or a share of errors was allowed, and the sample has negative traces.
    #[error("with negative traces the list of rules chooses its own errors, so the only allowance is auto")]
    AllowanceWithNegatives,
    /// A template names a proposition that the sample lacks.
    #[error("the template {template} names {name:?}, which is not a proposition of the traces")]
    #[non_exhaustive]
    UnknownProposition {
        /// The template's text.
        template: String,
        /// The proposition's name.
        name: String,
    },
    /// A template, given by its text, has a hole for an operator.
    #[error("the template {0} has a hole for an operator, and the holes of a rule take only propositions")]
    OperatorHole(String),
    /// A rule, given by its formula, is not a constraint of plain Declare.
    #[error("the rule {0} is not a constraint of plain Declare")]
    NotDeclare(String),
    /// An event's name would be read as syntax in a `.decl` file, which has no quotes.
    #[error("a .decl file cannot spell the event {0:?}; rename it without [ ] | : \", \" or outer spaces")]
    DeclareName(String),
    /// The rules were mined with this proposition, which Declare's tools would take for an event.
    #[error("{0:?} compares an attribute, and Declare's tools would take it for an event")]
    DeclareAttribute(String),
    /// The rules were mined from traces that no event log can hold.
    #[error("Declare is about finite traces with one event a step, not about infinite ones or sets of names")]
    NotEvents,
    /// The learner that was asked for a formula refused, for this reason.
    #[error("the search for a learned formula failed: {0}")]
    Learner(String),
    /// The reference semantics disagrees with the learner about this formula. That is a bug in Bolt.
    #[error("internal error: the reference semantics disagrees with the search about {0}")]
    CheckFailed(Formula),
}

/// A line of a text of rules that cannot be read, or cannot be honoured.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("on line {line}, {cause}")]
pub struct LineError {
    pub(crate) line: usize,
    pub(crate) cause: String,
}

impl LineError {
    /// The line, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}
