//! The architectures: one [`Arch`] and one instruction table per CPU, and everything that is read from them.
//!
//! [`Mnemonic::find`] names an instruction, [`encode`] turns it and its [`Operand`]s into bytes, [`decode`] turns
//! bytes back into the same values, and [`Instruction::text`] writes them out. Nothing here parses operands.
//!
//! To learn what an instruction does, ask for its [`Operation`] and for the [`Location`]s that it reads and writes.
//! Its name and its help text are only for people.

mod arch;
mod decode;
mod describe;
mod effects;
mod encode;
mod fast;
mod form;
mod format;
mod mnemonic;
mod notation;
mod operand;
mod operation;
mod page;
mod postbyte;
#[cfg(test)]
mod reference_tests;
mod registers;
mod relatives;
mod row;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use arch::{Arch, ByteOrder, Indexing, Stack};
pub(crate) use decode::{Instruction, decode};
pub(crate) use effects::{FlagEffects, Location, StackChange};
pub(crate) use encode::{EncodeError, Encoded, encode};
pub(crate) use fast::{FastForm, FastOperand};
pub(crate) use form::{Cycles, MAX_LENGTH, MAX_OPERANDS};
pub(crate) use format::{Role, Syntax};
pub(crate) use mnemonic::Mnemonic;
pub(crate) use notation::Notation;
pub(crate) use operand::{Operand, Register, Size, Step, Value};
pub(crate) use operation::{Condition, Flow, Operation};
pub(crate) use registers::{CpuRegister, Flag, RegisterInfo};
