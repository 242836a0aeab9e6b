//! Which of the loaded bytes are instructions, as far as their sources tell.

use std::sync::Arc;

use super::machine::Machine;
use crate::image::{Image, Line, LineKind};

impl Machine {
    pub(super) fn note_layout(&mut self, image: &Image) {
        let lines = image.lines.iter().filter(|line| line.kind != LineKind::Record && line.length > 0);
        Arc::make_mut(&mut self.layout).extend(lines.map(|&line| (line.address, line)));
    }

    /// The line for what is seen at `address` now. One with no page serves every page.
    pub(in crate::machine) fn line_at(&self, address: u16) -> Option<Line> {
        [self.far(address), address.into()].into_iter().find_map(|address| {
            let (start, &line) = self.layout.range(..=address).next_back()?;
            (address - start < line.length).then_some(line)
        })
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
