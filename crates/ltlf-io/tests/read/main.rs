//! The crate as its callers see it.

mod attributes;
mod benchmark_json;
mod columns;
mod encodings;
mod fast_paths;
mod inputs;
mod json_logs;
mod labels;
mod lassos;
mod limits;
mod mining;
mod mutations;
mod outline;
mod sections;
mod sequences;
mod strategies;
mod streams;
mod tables;
mod timestamps;
mod writing;
#[cfg(feature = "xes")]
mod xes;
