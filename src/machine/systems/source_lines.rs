//! Which of the loaded bytes are instructions, as far as their sources tell.

use super::machine::Machine;
use crate::image::{Line, LineKind};

impl Machine {
    /// The line for what is seen at `address` now.
    pub(in crate::machine) fn line_at(&self, address: u16) -> Option<Line> {
        self.source_map.line_at(self.banked(address).number()).map(|(_, line)| line)
    }

    /// The start of the instruction that has the byte at `address`, if a source line says that one does.
    pub(in crate::machine) fn start_of_instruction(&self, address: u16) -> Option<u16> {
        let mut start = self.line_at(address).filter(|line| line.kind == LineKind::Instruction)?.address as u16;
        loop {
            let next = start.checked_add(self.instruction_at(start)?.length as u16)?;
            if next > address {
                return Some(start);
            }
            start = next;
        }
    }

    /// Whether a source says that the byte at `address` is data, or an instruction's operand.
    pub(in crate::machine) fn is_data(&self, address: u16) -> bool {
        self.line_at(address).is_some() && self.start_of_instruction(address) != Some(address)
    }
}
