//! Short names for what an instruction reads and writes.

use crate::isa::operand::Register;
use crate::isa::registers::Flag;
use crate::isa::row::Term;

pub(super) const A: Term = Term::Register(Register::A);
pub(super) const B: Term = Term::Register(Register::B);
pub(super) const D: Term = Term::Register(Register::D);
pub(super) const X: Term = Term::Register(Register::X);
pub(super) const Y: Term = Term::Register(Register::Y);
pub(super) const YA: Term = Term::Register(Register::Ya);
pub(super) const SP: Term = Term::Register(Register::Sp);
pub(super) const CCR: Term = Term::Register(Register::Ccr);

pub(super) const C: Term = Term::Flag(Flag::Carry);
pub(super) const V: Term = Term::Flag(Flag::Overflow);
pub(super) const Z: Term = Term::Flag(Flag::Zero);
pub(super) const N: Term = Term::Flag(Flag::Negative);
pub(super) const H: Term = Term::Flag(Flag::HalfCarry);
pub(super) const S: Term = Term::Flag(Flag::StopDisable);

pub(super) const FIRST: Term = Term::Operand(0);
pub(super) const SECOND: Term = Term::Operand(1);
/// Motorola's name for the only operand.
pub(super) const M: Term = FIRST;
pub(super) const MASK: Term = SECOND;

pub(super) const ADDRESS: Term = Term::Address;
pub(super) const STACK: Term = Term::Stack;
pub(super) const FRAME: Term = Term::InterruptFrame;
pub(super) const PAGE: Term = Term::PageRegister;
pub(super) const TABLE: Term = Term::Table;
