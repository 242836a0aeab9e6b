//! The linker: a stage between parsing and emission, for programs whose sources have sections and symbols of their own.
//!
//! It works as CodeWarrior's does, from a `.prm` file. There are no object files. All sources are in one program, in
//! which each section starts with an origin whose number is changed once its place is known, and each use of an
//! imported name is pointed at the symbol that exports it. `linker.rs` has the steps in their order.

mod dead_strip;
mod linker;
mod names;
mod place;
mod prm;
mod prm_file;
mod project;
mod tokens;

pub(crate) use linker::link;
pub(crate) use prm_file::PrmFile;
pub(crate) use project::{is_part_of_project, sources_in};
