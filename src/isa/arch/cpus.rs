//! One [`Arch`] for each CPU.

use super::byte_order::ByteOrder;
use super::facts::{Arch, Conventions, DummyReads, Elf, Indexing, Vectors};
use super::stack::Stack;
use crate::common::Cpu;
use crate::isa::notation::Notation;
use crate::isa::operand::Register;
use crate::isa::registers::CpuRegister::{self, A, B, Pc, Sp, Status, X, Y};
use crate::isa::registers::{RegisterInfo, RegisterPair};
use crate::isa::{relatives, tables};

impl Cpu {
    #[inline]
    pub(crate) fn arch(self) -> &'static Arch {
        match self {
            Cpu::M6800 => &M6800,
            Cpu::Hc11 => &HC11,
            Cpu::Hcs12 => &HCS12,
            Cpu::Spc700 => &SPC700,
        }
    }
}

const fn byte(name: &'static str, register: CpuRegister) -> RegisterInfo {
    RegisterInfo { name, register, bits: 8 }
}

const fn word(name: &'static str, register: CpuRegister) -> RegisterInfo {
    RegisterInfo { name, register, bits: 16 }
}

const EM_68HC11: u16 = 70;
const EM_68HC12: u16 = 53;
/// In `e_flags`, to tell the GNU tools an HCS12 from a 68HC12.
const GNU_HCS12_FLAGS: u32 = 0x20;

/// A program in an erased ROM, with its vectors at the top.
const IN_ROM: Conventions = Conventions {
    is_uploaded: false,
    cleared_bytes: 0,
    rom_is_mirrored: false,
    uses_software_interrupt: true,
    indexes_chip_registers: false,
    has_registers_at_zero: false,
    blank_byte: 0xFF,
    shortest_blank: 9,
    jump_table_reach: None,
};

/// From the MC6800 data sheet: the stack is in Figure 15, and the frame and the vectors in "Program Flow for
/// Interrupts". The dummy reads are in Table 6.
static M6800: Arch = Arch {
    byte_order: ByteOrder::Big,
    registers: &[word("pc", Pc), word("sp", Sp), byte("a", A), byte("b", B), word("x", X), byte("ccr", Status)],
    pair: None,
    flag_letters: "--HINZVC",
    carry_is_borrow: true,
    stack: Stack { gap: 1, page: None },
    interrupt_frame: &[Register::B, Register::A, Register::X],
    vectors: Vectors { software: 0xFFFA, undefined: None, lowest_common: 0xFFF8, lowest: 0xFFF8 },
    page_register: None,
    indexing: Indexing::ByteOffset,
    dummy_reads: DummyReads { after_opcode: true, below_stack: true, before_store: false },
    prefixes: &[],
    instructions: &tables::m6800::INSTRUCTIONS,
    notation: Notation::Motorola,
    directive_name: "6800",
    relative: None,
    // The GNU tools read a 6800's code as an HC11's.
    elf: Elf { machine: EM_68HC11, flags: 0, is_borrowed: true },
    conventions: Conventions { rom_is_mirrored: true, ..IN_ROM },
};

/// From the M68HC11 Reference Manual: the registers and the stack are in section 6.3, the frame in 5.5.1, the traps in
/// 5.6.2 and 5.6.3, and the dummy reads in appendix A.
static HC11: Arch = Arch {
    byte_order: ByteOrder::Big,
    registers: &[
        word("pc", Pc),
        word("sp", Sp),
        byte("a", A),
        byte("b", B),
        word("x", X),
        word("y", Y),
        byte("ccr", Status),
    ],
    pair: Some(RegisterPair { name: "d", high: A, low: B }),
    flag_letters: "SXHINZVC",
    carry_is_borrow: true,
    stack: Stack { gap: 1, page: None },
    interrupt_frame: &[Register::B, Register::A, Register::X, Register::Y],
    vectors: Vectors { software: 0xFFF6, undefined: Some(0xFFF8), lowest_common: 0xFFD6, lowest: 0xFFD6 },
    page_register: None,
    indexing: Indexing::ByteOffset,
    dummy_reads: DummyReads { after_opcode: true, below_stack: true, before_store: false },
    prefixes: &[0x18, 0x1A, 0xCD],
    instructions: &tables::hc11::INSTRUCTIONS,
    notation: Notation::Motorola,
    directive_name: "6811",
    relative: None,
    elf: Elf { machine: EM_68HC11, flags: 0, is_borrowed: false },
    conventions: Conventions { indexes_chip_registers: true, ..IN_ROM },
};

/// From the S12CPUV2 Reference Manual: the registers and the stack are in section 2.2, indexing in 3.9, pages in 3.11,
/// the frame in 7.5.3 and the vectors in 7.2.
static HCS12: Arch = Arch {
    byte_order: ByteOrder::Big,
    registers: HC11.registers,
    pair: HC11.pair,
    flag_letters: HC11.flag_letters,
    carry_is_borrow: true,
    stack: Stack { gap: 0, page: None },
    interrupt_frame: HC11.interrupt_frame,
    vectors: Vectors { software: 0xFFF6, undefined: Some(0xFFF8), lowest_common: 0xFFF0, lowest: 0xFF8C },
    // PPAGE (S12MMCV4, section 3.1.9).
    page_register: Some(0x0030),
    indexing: Indexing::Postbyte,
    dummy_reads: DummyReads { after_opcode: false, below_stack: false, before_store: false },
    prefixes: &[0x18],
    instructions: &tables::hcs12::INSTRUCTIONS,
    notation: Notation::Motorola,
    directive_name: "HCS12",
    relative: Some(&relatives::S12X),
    elf: Elf { machine: EM_68HC12, flags: GNU_HCS12_FLAGS, is_borrowed: false },
    conventions: Conventions { has_registers_at_zero: true, ..IN_ROM },
};

/// From fullsnes, "SNES APU SPC700 CPU Overview" and the three chapters of commands after it.
static SPC700: Arch = Arch {
    byte_order: ByteOrder::Little,
    registers: &[word("pc", Pc), byte("sp", Sp), byte("a", A), byte("x", X), byte("y", Y), byte("psw", Status)],
    pair: Some(RegisterPair { name: "ya", high: Y, low: A }),
    flag_letters: "NVPBHIZC",
    carry_is_borrow: false,
    stack: Stack { gap: 1, page: Some(1) },
    interrupt_frame: &[],
    // It has no interrupts, and the vectors of BRK and TCALL lie among the boot ROM's code.
    vectors: Vectors { software: 0xFFDE, undefined: None, lowest_common: 0xFFFE, lowest: 0xFFFE },
    page_register: None,
    indexing: Indexing::ByteIndex,
    dummy_reads: DummyReads { after_opcode: true, below_stack: false, before_store: true },
    prefixes: &[],
    instructions: &tables::spc700::INSTRUCTIONS,
    notation: Notation::Sony,
    directive_name: "SPC700",
    relative: Some(&relatives::W65816),
    elf: Elf { machine: 0, flags: 0, is_borrowed: true },
    conventions: Conventions {
        is_uploaded: true,
        // By the boot ROM (fullsnes, "Boot ROM Disassembly").
        cleared_bytes: 0xF0,
        rom_is_mirrored: false,
        uses_software_interrupt: false,
        indexes_chip_registers: false,
        has_registers_at_zero: false,
        // Cleared RAM reads as NOPs, which programs also use to pad and to wait.
        blank_byte: 0x00,
        shortest_blank: 64,
        jump_table_reach: Some(0x3000),
    },
};
