//! Boolean Set Cover: find a short rule, made of your own building blocks, that tells two kinds of example apart.
//!
//! You have examples, the *elements*, and each is positive or negative. You also have *items* that are true of some
//! elements and false of the others, such as small formulas, regular expressions or thresholds. So each item is a
//! *set* of elements, and it has a *weight* that says how much it adds to a rule. This crate looks for a light
//! expression of unions and intersections that holds every positive element and no negative one.
//!
//! ```
//! use boolset::{Cover, Instance};
//!
//! // The first three numbers are positive. Each item is a divisor, and its set has the multiples.
//! let numbers = [6, 12, 35, 2, 3, 5, 7];
//! let mut instance = Instance::new([true, true, true, false, false, false, false]);
//! for divisor in [2, 3, 5, 7] {
//!     instance.push(divisor, 1, (0..numbers.len()).filter(|&index| numbers[index] % divisor == 0))?;
//! }
//!
//! let outcome = Cover::new().solve(&instance);
//! let rule = outcome.solution().unwrap();
//! assert_eq!(rule.to_string(), "(2 & 3) | (5 & 7)");
//! assert_eq!((outcome.weight(), outcome.is_lightest()), (7, true)); // four sets and three connectives
//! assert!(rule.holds(|&divisor| 70 % divisor == 0));
//! # Ok::<(), boolset::Error>(())
//! ```
//!
//! The answer is an [`Expr`] over your items, and [`Expr::fold`] turns it into your own syntax tree. The [`tutorial`]
//! does all of this for modal logic, at real size.
//!
//! | To | Use |
//! |---|---|
//! | state the problem | [`Instance`] |
//! | get a rule that makes no mistake | [`Cover`], which gives an [`Outcome`] |
//! | trade weight against mistakes, when labels may be wrong | [`MdlCover`], [`DescriptionLength`] |
//! | learn from counterexamples, one at a time | [`Instance::push_element`], [`Cover::solve_from`] |
//! | allow negated items | [`Instance::push_complements`] |
//! | limit or cancel a run | [`Budget`] |
//! | test whether a solution exists | [`Instance::inseparable_pair`] |
//! | shrink the family of sets | [`Instance::remove_dominated`] |
//! | choose a solver | [`Portfolio`], [`LocalSearch`], [`BeamSearch`], [`Greedy`], [`Exhaustive`] |
//! | make a solver complete, or its answers lighter | [`DivConq`], [`Polish`] |
//! | write a solver | [`Solver`], [`Problem`] |
//!
//! A run uses one thread, unless you turn on the `rayon` feature and call `Budget::with_parallelism`. Either way,
//! and on every platform, the answer and the work spent depend only on the input and the settings, as long as no
//! deadline or cancellation ends the run. The `serde` feature makes expressions, outcomes and settings serialisable.
//!
//! The problem, the beam search, and divide and conquer are from Bathie, Fijalkow, Matricon, Mouillon and Vandenhove,
//! *LTLf Learning Meets Boolean Set Cover* (TACAS 2026), called "the paper" here. The crate is a stage of `bolt`, a
//! learner of temporal logic, and depends on nothing else of it.

mod beam;
mod bits;
mod budget;
mod columns;
mod connective;
mod cover;
mod divide;
mod domination;
mod error;
mod exhaustive;
mod existence;
mod expr;
mod family;
mod greedy;
mod instance;
mod local;
mod logarithm;
mod mdl;
mod outcome;
mod polish;
mod portfolio;
mod preview;
mod problem;
mod restriction;
mod rewrite;
mod sampling;
mod score;
mod solver;

pub use beam::BeamSearch;
pub use budget::{Budget, Interrupted};
pub use connective::{Connective, Connectives};
pub use cover::Cover;
pub use divide::{DivConq, Split};
pub use domination::Domination;
pub use error::Error;
pub use exhaustive::Exhaustive;
pub use existence::InseparablePair;
pub use expr::{Expr, Node};
pub use greedy::Greedy;
pub use instance::Instance;
pub use local::LocalSearch;
pub use mdl::{Confusion, DescriptionLength, Fit, MdlCover};
pub use outcome::{Outcome, StopReason};
pub use polish::Polish;
pub use portfolio::Portfolio;
pub use problem::{Assessment, Problem};
pub use solver::Solver;

/// A learner for another logic, from start to end.
///
/// The usual way to learn a formula is to enumerate formulas by size until one fits. That ends at about size 10,
/// since each size has several times as many as the last. But a large formula is often a Boolean combination of
/// small ones, and so there is a better way:
///
/// 1. Enumerate only the small formulas, and note the examples on which each holds.
/// 2. Push each into an [`Instance`], as a set that weighs its size.
/// 3. Call [`Cover::solve`], and [`fold`](Expr::fold) the answer into a formula.
///
/// This program does both for modal logic. The examples are the 1,024 states of a graph, labelled by a hidden
/// formula of size 27. Enumeration tries every formula up to size 9, and the best of them is wrong on 206 states. The
/// cover takes only those up to size 6, and in a fraction of that time finds a formula of that size that means the same
/// as the hidden one. Run it with `cargo run --release -p boolset --example modal`.
///
/// ```no_run
#[doc = include_str!("../examples/modal.rs")]
/// ```
pub mod tutorial {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
