//! The stream of lines, through includes, macro calls and repetitions.
//!
//! It runs in step with the parser, which tells it what to enter, because a condition may test any symbol so far.

mod buffer;
mod expander;
mod files;
mod macros;
mod statements;

pub(crate) use buffer::{Buffer, Line, LineStart};
pub(crate) use expander::{Expander, Separator};
pub(crate) use macros::{Call, Macro, Substitute};
