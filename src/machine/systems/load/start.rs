//! Where a run begins: at the program's start, or in a routine that is called by itself.

use crate::chips;
use crate::common::{Banked, Diagnostic, RESET_VECTOR};
use crate::cpu::Register;
use crate::image::{Image, LineKind};
use crate::isa::{Flow, Operation};
use crate::machine::core::memory::{Cell, MemoryKind};
use crate::machine::systems::last_step::PcSource;
use crate::machine::systems::machine::Machine;
use crate::machine::systems::run::Call;

/// No routine's caller can be here, in the last byte of the reset vector.
const RETURN_ADDRESS: u16 = 0xFFFF;
/// Vectors lie above this, so a stack does not.
const HIGHEST_STACK: u16 = 0xFEFF;
const AMPLE_STACK: u16 = 256;
const LEAST_STACK: u16 = 4;
/// How many instructions are searched for a routine's return.
const LONGEST_ROUTINE: usize = 0x4000;

impl Machine {
    /// Where a snapshot was, else the reset vector if one was loaded, else an entry point, else the first instruction.
    pub fn start_address(&self, images: &[Image]) -> Option<u32> {
        // Sources often begin with the jumps that they put into a monitor's vectors.
        let is_program = |address: &u32| !self.firmware.as_ref().is_some_and(|it| it.ram_vectors.contains(address));
        let first_instruction = |image: &Image| {
            let lines = image.lines.iter().filter(|line| line.kind == LineKind::Instruction);
            // A hex file does not tell its code from its data.
            let usual = self.usual_start.map(u32::from).filter(|&start| image.byte_at(start).is_some());
            lines
                .map(|line| line.address)
                .chain(usual)
                .chain(image.segments.iter().map(|segment| segment.address))
                .find(is_program)
        };
        let snapshot = images.iter().rfind(|image| image.snapshot.is_some());
        snapshot
            .and_then(|image| image.entry)
            .or_else(|| self.has_handler(RESET_VECTOR).then(|| self.peek_word(RESET_VECTOR).into()))
            .or_else(|| images.iter().find_map(|image| image.entry))
            .or_else(|| images.iter().find_map(first_instruction))
    }

    /// For when PC is at [`Machine::start_address`]. Warns if that is from a file's reset vector and the same file
    /// names another entry point, which the run and a chip both pass over.
    pub fn note_start(&mut self, images: &[Image]) {
        let given = images.iter().rev().find_map(|image| {
            let mut vectors = [RESET_VECTOR].into_iter().chain(self.secondary_reset_vector());
            Some((image, vectors.find(|&vector| image.byte_at(vector.into()).is_some())?))
        });
        let Some((image, vector)) = given else { return };
        let start = self.pc();
        // A snapshot's entry is where it was taken.
        if image.snapshot.is_some() || !self.has_handler(RESET_VECTOR) || self.peek_word(vector) != start {
            return;
        }
        self.last_step.pc_source = PcSource::Vector(vector);
        if let Some(entry) = image.entry.filter(|&entry| entry as u16 != start) {
            let message = format!(
                "the reset vector at ${vector:04X} starts the run at ${start:04X}, but the file's entry point is ${entry:04X}"
            );
            self.warn(Banked::from_number(entry).unwrap_or(Banked::LAST), message);
        }
    }

    /// Points SP at the top of the highest ample stretch of RAM that the program does not use.
    pub fn find_stack(&mut self, images: &[Image]) -> Result<(), Diagnostic> {
        let stack = self.arch().stack;
        if stack.page.is_some() {
            return Ok(());
        }
        let Some(top) = self.top_of_free_ram(images) else {
            return Err(Diagnostic::error("there is no free RAM for a stack").help("choose a place with --set sp=ADDR"));
        };
        // So that the first push writes `top`.
        self.set(Register::Sp, top + 1 - stack.gap);
        Ok(())
    }

    /// The last address of the highest stretch that is ample, or else of the longest that will do.
    fn top_of_free_ram(&self, images: &[Image]) -> Option<u16> {
        let mut reserved = vec![false; 0x1_0000];
        for line in images.iter().flat_map(|image| &image.lines).filter(|line| line.kind == LineKind::Reserved) {
            for is_reserved in reserved.iter_mut().skip(line.address as usize).take(line.length as usize) {
                *is_reserved = true;
            }
        }
        let is_free = |&address: &u16| address <= HIGHEST_STACK && !reserved[usize::from(address)];
        let mut previous = 0;
        let mut length = 0;
        let mut longest = 0;
        let mut top = 0;
        for address in self.system.board.memory.unloaded_ram().rev().filter(is_free) {
            length = if address + 1 == previous { length + 1 } else { 1 };
            previous = address;
            if length > longest {
                longest = length;
                top = address + (length - 1);
            }
            if longest == AMPLE_STACK {
                break;
            }
        }
        (longest >= LEAST_STACK).then_some(top)
    }

    /// Finds a stack for a program that may leave SP to the monitor that loads it, unless SP points into RAM already.
    pub fn lend_stack(&mut self, images: &[Image]) {
        let next_push = self.arch().stack.next_free(self.get(Register::Sp));
        if chips::defaults(self.cpu).monitor_sets_stack && self.ram_index(next_push).is_none() {
            // With no room, the program must bring its own.
            self.find_stack(images).ok();
        }
    }

    fn ram_index(&self, address: u16) -> Option<usize> {
        match self.system.board.memory.cell(address) {
            Cell::Store { index, kind: MemoryKind::Ram } => Some(index),
            _ => None,
        }
    }

    /// Does what a call to PC would have done, in no time.
    pub fn enter_routine(&mut self) -> Result<Call, Diagnostic> {
        let arch = self.arch();
        // In the order of pushing, which is from the higher address down.
        let [first, second] = arch.byte_order.bytes(RETURN_ADDRESS);
        let mut frame = vec![second, first];
        if arch.page_register.is_some() && self.first_return(self.pc()) == Some(Operation::ReturnFar) {
            frame.push(self.peek(self.system.board.page_register()));
        }
        let pushed = frame.len() as u16;
        for value in frame {
            let sp = self.get(Register::Sp);
            let address = arch.stack.next_free(sp);
            let Some(index) = self.ram_index(address) else {
                return Err(Diagnostic::error(format!("the stack is at ${address:04X}, where there is no RAM")));
            };
            self.system.board.memory.set(index, value);
            self.set(Register::Sp, sp.wrapping_sub(1));
        }
        self.stack_is_set = true;
        Ok(Call { return_address: RETURN_ADDRESS, pushed, entry_sp: self.get(Register::Sp) })
    }

    /// The first return instruction from `address` on.
    fn first_return(&self, mut address: u16) -> Option<Operation> {
        for _ in 0..LONGEST_ROUTINE {
            let instruction = self.instruction_at(address)?;
            if instruction.mnemonic.flow() == Flow::Return {
                return Some(instruction.operation());
            }
            address = address.wrapping_add(instruction.length as u16);
        }
        None
    }
}
