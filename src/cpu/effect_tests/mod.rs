//! Holds the operations and effects in the instruction tables against the cores.
//!
//! Each instruction is run from many states. It must change nothing that its row does not write, and its results must
//! not depend on anything that its row does not read. All that the row does name must matter in some run.

mod dependence;
mod operations;
mod rig;
