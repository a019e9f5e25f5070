//! Runs the `bolt` binary as a user would. One test binary links faster than many.

mod attributes;
mod bench;
mod check;
mod compare;
mod convert;
mod formulas;
mod generate;
mod guides;
mod lassos;
mod learn;
mod noise;
mod open;
mod outputs;
mod process;
mod reading;
mod rules;
mod sandbox;
mod trust;
