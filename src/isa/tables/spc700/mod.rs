//! The SPC700's instruction set.

mod help;
mod meanings;
mod rows;
mod spellings_6502;

use super::instruction_set::InstructionSet;

pub(in crate::isa) static INSTRUCTIONS: InstructionSet =
    InstructionSet::new(|| rows::ROWS, &[]).with_spellings_6502(spellings_6502::SPELLINGS_6502);
