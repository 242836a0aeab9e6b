//! Lines to statements, by the tables and hooks of a dialect's [`Syntax`].
//!
//! `parser.rs` has the types. The other files each add one group of methods to the [`Parser`]. Those that are `pub` are
//! what a dialect may call.

mod assumptions;
mod blocks;
mod built_in;
mod definitions;
mod dialect_state;
mod expression;
mod fast_lines;
mod input;
mod lexical;
mod macros;
mod operations;
mod parser;
pub(crate) mod quotes;
mod read;
mod registers;
mod statement;
pub(crate) mod terms;
mod units;

pub(crate) use assumptions::Assumptions;
pub(crate) use lexical::{Columns, Operator};
pub(crate) use parser::{Body, Directive, ExpressionSyntax, Head, Operation, Parser, Syntax};
pub(crate) use read::ParserOptions;
