//! The only way in which a dialect changes the program.
//!
//! Each statement is laid out as it is appended, so that the lines below it can use the addresses of its labels.

mod sections;
mod statements;

pub(crate) use statements::Builder;
