//! **Unstable.** The raw form of tables and formulas, for the inner loops of the sibling crates.
//!
//! Those crates require this one's exact version. Anything here may change in any release; the
//! stable way to compute with tables is [`PackedSample`](crate::PackedSample).

pub use crate::characteristic_table::table_of_blocks;
pub use crate::condition::{Condition, Relation, canonical, trim};
pub use crate::error_costs::ErrorCosts;
pub use crate::examples::{Example, Examples};
pub use crate::halt::Halt;
pub use crate::hash::hash_words;
pub use crate::kernel::{
    BitIndex, Block, Candidate, Costs, Goal, Layout, Sieve, Step, TableId, TableIds, Tables, Visit,
};
pub use crate::price::Price;
pub use crate::room::has_room;
pub use crate::sketch::{Completion, Filling, Part, Sketch};
pub use crate::subset::Subset;
pub use crate::term::{Symbol, Term};
pub use crate::trace::reversed;

/// Formulas without names: symbols in postfix order.
pub mod term {
    pub use crate::template::of_template;
    pub use crate::term::{
        awkwardness, bind, chain, fold, fold_frugally, nest_left, of, operands, starts, to_answer,
        to_formula, with_next,
    };
}
