// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`read`]: read
//! [`Reader`]: Reader
//! [`Reader::with_setting_names`]: Reader::with_setting_names
//! [`Input`]: Input
//! [`Dataset`]: Dataset
//! [`Format`]: Format
//! [`Writer`]: Writer
//! [`Reader::open`]: Reader::open
//! [`Stream`]: Stream
//!
#![doc = include_str!("../README.md")]

mod assemble;
mod attributes;
mod dataset;
mod description;
mod detect;
mod encoding;
mod error;
mod escape;
mod format;
mod input;
mod limits;
mod lines;
mod names;
mod number;
mod options;
mod origin;
mod parse;
mod reader;
mod setting;
mod stream;
mod time;
pub mod unstable;
mod value;
mod write;

pub use dataset::Dataset;
pub use description::{Description, FileDescription, Role};
pub use encoding::Encoding;
pub use error::{ErrorKind, Place, ReadError, UnknownName};
pub use format::Format;
pub use input::Input;
pub use options::{DateOrder, Split};
pub use origin::Origin;
pub use reader::{Reader, read};
pub use stream::{Event, Stream};
pub use write::{Metadata, WriteError, Writer};

/// The formulas and samples that this crate works on.
pub use ltlf_core;
