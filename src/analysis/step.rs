//! An instruction at its place in an image, and where control can go from it.

use super::space::Space;
use crate::common::Banked;
use crate::isa::{self, Flow, Instruction, Operand, Operation, Register};

/// Where control goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    /// To the next instruction, perhaps after a wait.
    Next,
    /// There, or to the next instruction.
    Branch(Banked),
    /// `None` where the place is worked out as the program runs, or is kept outside the image.
    Jump(Option<Banked>),
    Call(Option<Banked>),
    /// To the handler that the image's vector names, which may return to the next instruction.
    Trap(Option<Banked>),
    Return,
    Stop,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub address: Banked,
    pub instruction: Instruction,
    /// Where the CPU goes on, which differs from [`Step::end`] at the end of a page or of memory.
    pub next: Banked,
    pub exit: Exit,
    /// The address of the word that the destination is read from, as for `TCALL`, `SWI` and `JMP [2,PC]`. The
    /// destination in `exit` holds only for as long as nothing writes there.
    pub pointer: Option<Banked>,
}

impl Step {
    pub fn operation(&self) -> Operation {
        self.instruction.operation()
    }

    /// The operation and the register that it works on, by which idioms are known: `LDX` is a load of X.
    pub fn action(&self) -> (Operation, Option<Register>) {
        (self.instruction.operation(), self.instruction.register())
    }

    pub fn operands(&self) -> &[Operand] {
        self.instruction.operands()
    }

    /// Just past its last byte.
    pub fn end(&self) -> Banked {
        self.address + self.instruction.length
    }

    pub fn byte_addresses(&self) -> impl Iterator<Item = Banked> + use<> {
        self.address.span(self.instruction.length)
    }

    /// The place that an offset from the PC names, in any instruction but a move.
    pub fn pc_relative(&self, offset: i64) -> u16 {
        pc_relative(self.address, &self.instruction, offset)
    }
}

fn pc_relative(address: Banked, instruction: &Instruction, offset: i64) -> u16 {
    (i64::from(address.near()) + instruction.length as i64 + offset) as u16
}

impl Space {
    /// `None` unless the image has the whole of a defined instruction there.
    pub fn step(&self, address: Banked) -> Option<Step> {
        let instruction = isa::decode(self.cpu, self.bytes_from(address), address.number())?;
        let next = self.seen_from(address, address.near().wrapping_add(instruction.length as u16));
        let pointer = self.pointer(address, &instruction);
        let destination = self.destination(address, &instruction, pointer);
        let exit = match (instruction.mnemonic.flow(), destination) {
            (Flow::Branch, Some(target)) => Exit::Branch(target),
            (Flow::Next | Flow::Wait | Flow::Branch, _) => Exit::Next,
            (Flow::Jump, _) => Exit::Jump(destination),
            (Flow::Call, _) => Exit::Call(destination),
            (Flow::Trap, _) => Exit::Trap(destination),
            (Flow::Return, _) => Exit::Return,
            (Flow::Stop, _) => Exit::Stop,
        };
        Some(Step { address, instruction, next, exit, pointer })
    }

    fn pointer(&self, address: Banked, instruction: &Instruction) -> Option<Banked> {
        let pointer = match (instruction.mnemonic.flow(), instruction.operands()) {
            (Flow::Jump | Flow::Call, [Operand::IndexedIndirect(offset, Register::Pc)]) => {
                pc_relative(address, instruction, offset.number)
            }
            (Flow::Call | Flow::Trap, _) => instruction.vector()?,
            _ => return None,
        };
        Some(self.seen_from(address, pointer))
    }

    fn destination(&self, address: Banked, instruction: &Instruction, pointer: Option<Banked>) -> Option<Banked> {
        let (target, page) = match (pointer, instruction.operands()) {
            // A far pointer has its page after the address.
            (Some(pointer), _) if instruction.operation() == Operation::CallFar => {
                (self.word(pointer)?, Some(*self.bytes_from(pointer).get(2)?))
            }
            (Some(pointer), _) => (self.word(pointer)?, None),
            (_, [Operand::Indexed(offset, Register::Pc), ..]) if instruction.target.is_none() => {
                (pc_relative(address, instruction, offset.number), instruction.page())
            }
            _ => (instruction.target?, instruction.page()),
        };
        Some(match page {
            Some(page) => self.far_callee(page, target),
            None => self.seen_from(address, target),
        })
    }

    /// An image with no pages may still make a far call, to whatever it has in the window.
    fn far_callee(&self, page: u8, near: u16) -> Banked {
        let in_page = self.in_page(page, near);
        let has_pages = self.runs().last().is_some_and(|run| run.address.has_page());
        if !has_pages && !self.has(in_page) && self.has(near.into()) { near.into() } else { in_page }
    }
}
