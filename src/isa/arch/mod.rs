//! What the rest of eclock needs to know about a CPU. Code asks `cpu.arch()` for the fact that it means, and never
//! which CPU it has, so a new CPU is a new table in `cpus.rs`.

mod byte_order;
mod cpus;
mod facts;
mod stack;

pub(crate) use byte_order::ByteOrder;
pub(crate) use facts::{Arch, Indexing};
pub(crate) use stack::Stack;
