//! The best and worst time of a routine, without running it.
//!
//! This is abstract interpretation. The routine is carried out on values that are only partly known, and both paths are
//! taken at a branch that they do not decide. The instruction table says what each instruction reads and writes, and a
//! core works out the values. How a loop or a call ended is remembered by the values that it used, so nested loops cost
//! the sum of their counts and not the product.
//!
//! Before any routine is timed, a *survey* interprets the whole program, to find which code and vectors are ever written.

mod analyser;
mod control;
mod cost;
mod decoded;
mod effect;
mod entry;
mod execute;
mod executor;
mod graph;
mod interpreter;
mod loops;
mod paging;
mod pointers;
mod probe;
mod program;
mod record;
mod recording;
mod result;
mod routines;
mod state;
mod survey;
mod writes;

pub(crate) use analyser::Analyser;
pub(crate) use program::{Paging, Program, Storage};
pub(crate) use result::{Obstacle, Reason, Timing};
pub(crate) use routines::{Routine, find_routines};
