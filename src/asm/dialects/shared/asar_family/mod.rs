//! What asar and spcasm have in common. spcasm took asar's spelling, and gave it rules of its own.
//!
//! Where the two differ in a detail, the detail is a field of [`rules::Rules`] or [`math::MathRules`], which each sets
//! when it starts. What only one of them has is in its own folder.

pub(crate) mod characters;
pub(crate) mod data;
pub(crate) mod flow;
mod instruction;
pub(crate) mod labels;
pub(crate) mod location;
pub(crate) mod macros;
pub(crate) mod math;
pub(crate) mod rules;
pub(crate) mod statement;
pub(crate) mod syntax;
pub(crate) mod value;
