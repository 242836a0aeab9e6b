//! What the 6800, HC11 and HCS12 have in common.

mod alu;
mod ccr;
mod datapath;
mod family;
mod family_opcodes;

pub(super) use crate::isa::Condition;
pub(super) use alu::{Binary, Unary, Wide};
pub(super) use ccr::Ccr;
pub(super) use datapath::{Datapath, assert_fast_layout, register_access};
pub(super) use family::{FamilyPatterns, Mode};
pub(super) use family_opcodes::FamilyOpcodes;
