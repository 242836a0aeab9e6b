//! Checks on a running program. Each warns once for a place, and none changes what the program does.

mod checker;
mod echo;
mod finding;
mod marks;
mod reads;
mod returns;

pub(crate) use checker::{Checking, Checks};
