//! Where a run begins: at the program's start, or in a routine that is called by itself.

use crate::common::{Cpu, Diagnostic, RESET_VECTOR};
use crate::cpu::Register;
use crate::image::{Image, LineKind};
use crate::isa::Flow;
use crate::machine::core::memory::{Cell, MemoryKind};
use crate::machine::systems::last_step::Arrival;
use crate::machine::systems::machine::Machine;
use crate::machine::systems::run::Call;

/// No routine's caller can be here, in the last byte of the reset vector.
const RETURN_ADDRESS: u16 = 0xFFFF;
/// Vectors lie above this, so a stack does not.
const HIGHEST_STACK: u16 = 0xFEFF;
const AMPLE_STACK: u16 = 256;
const LEAST_STACK: u16 = 4;
const RTC: u8 = 0x0A;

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
        (images.iter().rfind(|image| image.snapshot.is_some()).and_then(|image| image.entry))
            .or_else(|| self.has_handler(RESET_VECTOR).then(|| self.peek_word(RESET_VECTOR).into()))
            .or_else(|| images.iter().find_map(|image| image.entry))
            .or_else(|| images.iter().find_map(first_instruction))
    }

    /// For when PC is at [`Machine::start_address`]. Warns if that is from a file's reset vector and the same file names
    /// another entry point, which the run and a chip both pass over.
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
        self.trail.arrival = Arrival::Vector(vector);
        if let Some(entry) = image.entry.filter(|&entry| entry as u16 != start) {
            let message = format!(
                "the reset vector at ${vector:04X} starts the run at ${start:04X}, but the file's entry point is ${entry:04X}"
            );
            self.warn(entry, message);
        }
    }

    /// Points SP at the top of the highest ample stretch of RAM that the program does not use.
    pub fn find_stack(&mut self, images: &[Image]) -> Result<(), Diagnostic> {
        if self.cpu == Cpu::Spc700 {
            return Ok(());
        }
        let mut reserved = vec![false; 0x1_0000];
        for line in images.iter().flat_map(|image| &image.lines).filter(|line| line.kind == LineKind::Reserved) {
            reserved.iter_mut().skip(line.address as usize).take(line.length as usize).for_each(|it| *it = true);
        }
        let is_free = |&address: &u16| address <= HIGHEST_STACK && !reserved[usize::from(address)];
        let (mut stretch, mut above, mut longest, mut top) = (0, 0, 0, 0);
        for address in self.system.board.memory.unloaded_ram().rev().filter(is_free) {
            (stretch, above) = (if address + 1 == above { stretch + 1 } else { 1 }, address);
            if stretch > longest {
                (longest, top) = (stretch, address + (stretch - 1));
            }
            if longest == AMPLE_STACK {
                break;
            }
        }
        if longest < LEAST_STACK {
            return Err(Diagnostic::error("there is no free RAM for a stack").help("choose a place with --set sp=ADDR"));
        }
        // The HCS12's SP points at the last byte pushed, and the others' at the next one free.
        self.set(Register::Sp, top + u16::from(self.cpu == Cpu::Hcs12));
        Ok(())
    }

    /// The HCS12's SP is undefined after reset, and many programs leave it to the monitor that loads them.
    pub fn lend_stack(&mut self, images: &[Image]) {
        let top = self.system.board.memory.cell(self.get(Register::Sp).wrapping_sub(1));
        if self.cpu == Cpu::Hcs12 && !matches!(top, Cell::Store { kind: MemoryKind::Ram, .. }) {
            // With no room, the program must bring its own.
            self.find_stack(images).ok();
        }
    }

    /// Does what a call to PC would have done, in no time.
    pub fn enter_routine(&mut self) -> Result<Call, Diagnostic> {
        let [high, low] = RETURN_ADDRESS.to_be_bytes();
        let mut frame = if self.cpu == Cpu::Spc700 { vec![high, low] } else { vec![low, high] };
        if self.cpu == Cpu::Hcs12 && self.first_return(self.pc()) == Some(RTC) {
            frame.push(self.peek(self.system.board.page_register()));
        }
        let pushed = frame.len() as u16;
        for value in frame {
            let sp = self.get(Register::Sp);
            let address = match self.cpu {
                Cpu::M6800 | Cpu::Hc11 => sp,
                Cpu::Hcs12 => sp.wrapping_sub(1),
                Cpu::Spc700 => 0x100 | sp,
            };
            let Cell::Store { index, kind: MemoryKind::Ram } = self.system.board.memory.cell(address) else {
                return Err(Diagnostic::error(format!("the stack is at ${address:04X}, where there is no RAM")));
            };
            self.system.board.memory.set(index, value);
            self.set(Register::Sp, sp.wrapping_sub(1));
        }
        self.stack_is_set = true;
        Ok(Call { return_address: RETURN_ADDRESS, pushed, entry_sp: self.get(Register::Sp) })
    }

    /// The opcode of the first return instruction from `address` on.
    fn first_return(&self, mut address: u16) -> Option<u8> {
        for _ in 0..0x4000 {
            let instruction = self.instruction_at(address)?;
            if instruction.mnemonic.flow() == Flow::Return {
                return Some(self.peek(address));
            }
            address = address.wrapping_add(instruction.length as u16);
        }
        None
    }
}
