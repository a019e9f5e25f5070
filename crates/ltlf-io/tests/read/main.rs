//! The crate as its callers see it.

mod benchmark_json;
mod encodings;
mod fast_paths;
mod inputs;
mod labels;
mod limits;
mod mutations;
mod outline;
mod sections;
mod sequences;
mod strategies;
mod tables;
mod timestamps;
mod writing;
#[cfg(feature = "xes")]
mod xes;
