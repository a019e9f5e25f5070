//! Boolean Set Cover: combine weighted sets into a light expression that contains every positive
//! element and no negative one.
//!
//! The sets stand for items of your own, such as formulas, patterns or rules. The answer is an
//! [`Expr`] over those items, which [`Expr::fold`] turns into your own syntax tree.
//!
//! ```
//! use boolset::{Cover, Instance};
//!
//! // Elements 0, 1 and 2 are positive; 3, 4 and 5 are negative.
//! let mut instance = Instance::new([true, true, true, false, false, false]);
//! instance.push("a", 1, [0])?;
//! instance.push("b", 1, [1, 2, 3])?;
//! instance.push("c", 1, [1, 2, 4])?;
//!
//! let outcome = Cover::new().solve(&instance);
//! assert_eq!(outcome.solution().unwrap().to_string(), "(b & c) | a");
//! assert_eq!(outcome.weight(), 5); // three sets and two connectives
//! # Ok::<(), boolset::Error>(())
//! ```
//!
//! This is the last stage of the LTLf learner `bolt`, where the items are the formulas that
//! `ltlf-enum` enumerates and the elements are traces. It depends on none of those crates. The
//! problem and its main algorithms are from Bathie, Fijalkow, Matricon, Mouillon and Vandenhove,
//! *LTLf Learning Meets Boolean Set Cover* (TACAS 2026), called "the paper" here.
//!
//! | To | Use |
//! |---|---|
//! | state the problem | [`Instance`] |
//! | run the whole pipeline | [`Cover`], which gives an [`Outcome`] |
//! | trade weight against mistakes, when labels may be wrong | [`MdlCover`], [`DescriptionLength`] |
//! | limit or cancel a run | [`Budget`] |
//! | test whether a solution exists | [`Instance::inseparable_pair`] |
//! | shrink the family | [`Instance::remove_dominated`] |
//! | choose a solver | [`Portfolio`], [`BeamSearch`], [`Greedy`], [`Exhaustive`] |
//! | make a solver complete, or its answers lighter | [`DivConq`], [`Polish`] |
//! | write a solver | [`Solver`], [`Problem`] |
//!
//! Everything runs on the calling thread. Unless a deadline or a cancellation ends the run, the
//! answer and the work spent depend only on the input and the settings.
//!
//! The `serde` feature makes expressions, outcomes and solver settings serialisable.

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

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
