//! `bolt_ltlf._native`, the private native half of the Python package `bolt-ltlf`.
//!
//! It turns Python's lists and frames into samples, and runs the functions of `bolt_cli::unstable` on them
//! without the GIL. Options, reports and messages are thus the command's own. Formulas and rules cross the
//! boundary as their text. `README.md` describes the package.

mod background;
mod commands;
mod exception;
mod frame;
mod keywords;
mod lists;
mod packed;
mod reading;
mod reasoning;
mod sample;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::commands::{
        check, explain, learn, load_rules, parse, printable, read_rules, render, rules, to_decl, to_dot,
        verdicts,
    };
    #[pymodule_export]
    use crate::reasoning::{Automaton, Monitor, compare, explain_rules};
    #[pymodule_export]
    use crate::sample::Sample;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
