//! The crate as its callers see it.

mod attributes;
mod benchmark_json;
mod columns;
mod durations;
mod encodings;
mod fast_paths;
mod guesses;
mod inputs;
mod joins;
mod json_logs;
mod labels;
mod lassos;
mod limits;
mod log_lines;
mod mining;
mod model_checkers;
mod mutations;
mod nested_json;
mod outline;
mod remembered;
mod sections;
mod sequences;
mod strategies;
mod streams;
mod tables;
mod timestamps;
mod writing;
#[cfg(feature = "xes")]
mod xes;
