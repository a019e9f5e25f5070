//! Compiles and runs the Rust code of the README and the guides, which lie outside every package.
#![cfg(doctest)]

#[doc = include_str!("../../../README.md")]
mod readme {}

#[doc = include_str!("../../../docs/attributes.md")]
mod attributes {}

#[doc = include_str!("../../../docs/boolset.md")]
mod boolset {}

#[doc = include_str!("../../../docs/families.md")]
mod families {}

#[doc = include_str!("../../../docs/formats.md")]
mod formats {}

#[doc = include_str!("../../../docs/library.md")]
mod library {}

#[doc = include_str!("../../../docs/logs.md")]
mod logs {}

#[doc = include_str!("../../../docs/reasoning.md")]
mod reasoning {}

#[doc = include_str!("../../../docs/rules.md")]
mod rules {}

#[doc = include_str!("../../../docs/sketches.md")]
mod sketches {}
