//! The crate as a caller sees it, checked against a plain model.

mod input;
mod lemmas;
mod limits;
mod local;
mod mdl;
mod model;
mod planted;
mod solvers;
