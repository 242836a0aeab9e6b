//! The table that describes a CPU.

use super::byte_order::ByteOrder;
use super::stack::Stack;
use crate::isa::notation::Notation;
use crate::isa::operand::Register;
use crate::isa::registers::{CpuRegister, Flag, RegisterInfo, RegisterPair};
use crate::isa::relatives::Relative;
use crate::isa::tables::InstructionSet;

pub(crate) struct Arch {
    pub byte_order: ByteOrder,
    /// In the order in which they are shown.
    pub registers: &'static [RegisterInfo],
    pub pair: Option<RegisterPair>,
    /// The status register from its highest bit, with `-` for a bit that is no flag.
    pub flag_letters: &'static str,
    /// Whether a subtraction sets C when it borrows. If not, it sets C when it does not.
    pub carry_is_borrow: bool,
    pub stack: Stack,
    /// What an interrupt or a trap stacks between the flags and the return address, in the order of pulling.
    pub interrupt_frame: &'static [Register],
    pub vectors: Vectors,
    /// After reset, the address of the register that far calls and returns write. `None` for a CPU without them.
    pub page_register: Option<u16>,
    pub indexing: Indexing,
    pub dummy_reads: DummyReads,

    /// The bytes that begin a further page of opcodes.
    pub prefixes: &'static [u8],
    pub(in crate::isa) instructions: &'static InstructionSet,
    /// How the maker's manual punctuates operands.
    pub notation: Notation,
    /// The operand of the `CPU` directive that a disassembly begins with.
    pub directive_name: &'static str,
    /// A processor that eclock lacks, and whose sources are mistaken for this one's.
    pub relative: Option<&'static Relative>,
    pub elf: Elf,
    pub conventions: Conventions,
}

/// The addresses of the vectors that are the CPU's own. Those of peripherals are in the chips' catalogue.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vectors {
    /// Of SWI or BRK.
    pub software: u16,
    /// Of an opcode that is no instruction, where the CPU traps those.
    pub undefined: Option<u16>,
    /// From here up, every chip with this CPU has the same vectors.
    pub lowest_common: u16,
    /// The lowest that the family's usual chip has.
    pub lowest: u16,
}

/// What an indexed operand is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Indexing {
    /// X or Y holds an address, and the instruction adds an unsigned byte.
    ByteOffset,
    /// X, Y, SP or PC holds an address, and a postbyte chooses among offsets, steps and pointers.
    Postbyte,
    /// The instruction holds an address, and X or Y adds a byte.
    ByteIndex,
}

/// Reads with which the CPU fills a cycle, and whose value it drops.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DummyReads {
    /// Of the byte after the opcode, where that is no part of the instruction.
    pub after_opcode: bool,
    /// Of the free byte that SP points at, when SP is moved or copied.
    pub below_stack: bool,
    /// Of the byte that a store is about to overwrite.
    pub before_store: bool,
}

/// How an ELF header names the CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Elf {
    /// `e_machine`, which is 0 for a CPU that has no number.
    pub machine: u16,
    /// `e_flags`
    pub flags: u32,
    /// Whether the number is another CPU's, so that a file with it is not taken to be for this one.
    pub is_borrowed: bool,
}

/// How programs for the CPU are usually laid out and written. The analyses guess by these, so they are not rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conventions {
    /// Programs are uploaded to RAM and started there, so a file with an entry point has no vectors.
    pub is_uploaded: bool,
    /// The bytes from address 0 up that have been cleared before a program starts.
    pub cleared_bytes: usize,
    /// A ROM is often seen again at the top of memory, where the CPU finds its vectors.
    pub rom_is_mirrored: bool,
    /// Programs use the software interrupt, to end or to call a monitor.
    pub uses_software_interrupt: bool,
    /// Programs keep the address of the chip's first register in an index register.
    pub indexes_chip_registers: bool,
    /// The chip's registers start at address 0, so a small number may well be the address of one.
    pub has_registers_at_zero: bool,
    /// What unused memory holds.
    pub blank_byte: u8,
    /// So many of those in a row are not code.
    pub shortest_blank: usize,
    /// Where a file holds all of memory, how near to its jump an entry of a jump table must lead.
    pub jump_table_reach: Option<usize>,
}

impl Arch {
    /// The flag's bit in the status register, or 0 if the CPU lacks it.
    pub fn flag(&self, flag: Flag) -> u8 {
        let position = self.flag_letters.bytes().position(|letter| letter == flag as u8);
        position.map_or(0, |position| 0x80 >> position)
    }

    pub fn has_flag(&self, flag: Flag) -> bool {
        self.flag(flag) != 0
    }

    /// A register by any of its names, in any letter case.
    pub fn register_named(&self, name: &str) -> Option<RegisterInfo> {
        let name = name.to_ascii_lowercase();
        let name = match name.as_str() {
            "s" => "sp",
            "cc" => "ccr",
            "ix" => "x",
            "iy" => "y",
            name => name,
        };
        match self.pair {
            Some(pair) if pair.name == name => {
                Some(RegisterInfo { name: pair.name, register: CpuRegister::D, bits: 16 })
            }
            _ => self.registers.iter().copied().find(|info| info.name == name),
        }
    }

    /// The width in bytes of a register that an operand names.
    pub fn size_of(&self, register: Register) -> usize {
        let kept = register.in_core();
        let info = self.registers.iter().find(|info| Some(info.register) == kept);
        // The pair and the HCS12's hidden registers are not listed, and are words.
        info.map_or(2, |info| info.bits as usize / 8)
    }

    /// The bytes that an interrupt stacks, with the flags and the return address.
    pub fn interrupt_frame_size(&self) -> usize {
        let registers: usize = self.interrupt_frame.iter().map(|&register| self.size_of(register)).sum();
        1 + registers + 2
    }

    /// The registers that an indexed operand can name as its base.
    pub fn index_registers(&self) -> &'static [Register] {
        match self.indexing {
            Indexing::Postbyte => &[Register::X, Register::Y, Register::Sp, Register::Pc, Register::Pcr],
            Indexing::ByteOffset | Indexing::ByteIndex => &[Register::X, Register::Y],
        }
    }

    /// Whether its instructions can also be written as the 6502's.
    pub fn has_6502_spellings(&self) -> bool {
        !self.instructions.spellings_6502.is_empty()
    }
}
