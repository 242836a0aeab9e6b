//! How a run ends when the program leaves its code: with a crash, or in a way that courses use to end a program.

use crate::chips;
use crate::common::Banked;
use crate::isa::{self, Flow};
use crate::machine::core::platform::Platform;
use crate::machine::systems::last_step::{LastStep, PcSource};
use crate::machine::systems::machine::Machine;
use crate::machine::systems::stop::{Fault, Halt, NonCode, Stop};

/// How far past its last instruction a program may have run through its own tables and variables.
const LONGEST_OVERRUN: u16 = 256;

impl Machine {
    /// Why the run must end here, if there is no instruction at PC.
    #[inline]
    pub(super) fn stop_outside_code(&mut self) -> Option<Stop> {
        if self.ends_with_disabled_stop() {
            return Some(Stop::Halt(Halt::DisabledStop));
        }
        let pc = self.pc();
        let found = if self.system.is_in_empty_memory() {
            if self.system.board.memory.holds_pointers(pc) { NonCode::Pointers } else { NonCode::Empty }
        } else if chips::defaults(self.cpu).ends_in_blank_ram
            && Platform::peek(&self.system.board, pc) == 0
            && self.is_data(pc)
        {
            // It would pass for a BGND, which ends a program cleanly.
            NonCode::Data
        } else {
            return None;
        };
        Some(self.stop_in_non_code(found))
    }

    /// What follows such a STOP is often a variable, so it need not be blank.
    #[inline]
    pub fn ends_with_disabled_stop(&self) -> bool {
        let LastStep { instruction, pc_source, .. } = self.last_step;
        pc_source == PcSource::DisabledStop && self.is_loaded(instruction) && !self.is_loaded(self.pc())
    }

    /// Finds the instruction or the vector to blame.
    #[cold]
    fn stop_in_non_code(&mut self, found: NonCode) -> Stop {
        let from = self.last_step.instruction;
        let pc = self.pc();
        let instruction = match self.last_step.pc_source {
            PcSource::Vector(vector) => return Stop::Fault(Fault::EmptyHandler { vector, found }),
            PcSource::Set => None,
            PcSource::Instruction | PcSource::DisabledStop => self.instruction_at(from),
        };
        let Some(instruction) = instruction else { return Stop::Fault(Fault::EmptyMemory) };
        let is_next = from.wrapping_add(instruction.length as u16) == pc;
        let (verb, end_of_code) = match instruction.mnemonic.flow() {
            // A call or a WAI may be the program's last instruction.
            Flow::Return => ("returned", self.resumed_instruction(pc)),
            Flow::Call => ("made a call", None),
            Flow::Jump => ("jumped", None),
            Flow::Branch if !is_next => ("branched", None),
            _ if is_next => ("ran on", self.last_instruction_up_to(from)),
            // The instruction was in a page that has been turned since.
            _ => return Stop::Fault(Fault::EmptyMemory),
        };
        // Courses end a program so in CodeWarrior's simulator, where blank RAM is BGND.
        if let Some(last) = end_of_code.filter(|_| chips::defaults(self.cpu).ends_in_blank_ram) {
            let site = if self.is_code(from) { from } else { last };
            self.overrun = Some((self.banked(last), self.banked(site)));
            return Stop::Halt(Halt::EndOfCode);
        }
        if !self.is_loaded(from) {
            return Stop::Fault(Fault::EmptyMemory);
        }
        Stop::Fault(Fault::Runaway { verb, to: self.banked_pc(), found })
    }

    fn is_code(&self, address: u16) -> bool {
        self.is_loaded(address) && !self.is_data(address)
    }

    /// `address` if it is code. If it is among tables and variables, the instruction before them, if that runs on.
    fn last_instruction_up_to(&self, address: u16) -> Option<u16> {
        if self.is_code(address) {
            return Some(address);
        }
        let before = (1..LONGEST_OVERRUN).map(|distance| address.wrapping_sub(distance));
        let last =
            before.take_while(|&byte| self.is_programmed(byte)).find_map(|byte| self.start_of_instruction(byte))?;
        let runs_on = !matches!(self.instruction_at(last)?.mnemonic.flow(), Flow::Jump | Flow::Return | Flow::Trap);
        runs_on.then_some(last)
    }

    /// The loaded call, SWI or WAI that ends at `address`, which makes that a place to return to.
    pub fn resumed_instruction(&self, address: u16) -> Option<u16> {
        (1..=isa::MAX_LENGTH).find_map(|length| {
            let start = address.wrapping_sub(length as u16);
            let instruction = self.instruction_at(start).filter(|it| it.length == length && self.is_code(start))?;
            // A zero is far more often an operand's end than a BGND.
            let is_resumed = matches!(instruction.mnemonic.flow(), Flow::Call | Flow::Trap | Flow::Wait);
            (is_resumed && self.peek(start) != 0).then_some(start)
        })
    }

    /// The last instruction of a program that has run off its end, and the one that took it there.
    pub fn take_overrun(&mut self) -> Option<(Banked, Banked)> {
        self.overrun.take()
    }
}
