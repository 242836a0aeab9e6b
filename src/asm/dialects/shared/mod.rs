//! The parts from which dialects are put together. Nothing here uses a dialect.

pub(crate) mod asar_family;
pub(crate) mod blocks;
pub(crate) mod data;
pub(crate) mod directives;
pub(crate) mod expressions;
pub(crate) mod head;
pub(crate) mod motorola;
pub(crate) mod parameters;
pub(crate) mod preprocessor;
pub(crate) mod scopes;
pub(crate) mod spc700;
pub(crate) mod text;
