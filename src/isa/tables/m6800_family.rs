//! The 197 opcodes of the 6800, which the CPUs that extend it have kept. Each of those gives its own cycles for them,
//! and its own further opcodes.

use super::motorola::meanings::*;
use crate::isa::form::{Cycles, Form, Shape, Timing};
use crate::isa::operand::Register;
use crate::isa::row::{Meaning, Row};

/// How one CPU of the family differs from the next.
pub(super) struct Member {
    /// Of each shared opcode, by its high digit and then its low one.
    pub cycles: [[u8; 16]; 16],
    /// Addressing modes that it adds to shared mnemonics.
    pub more_forms: &'static [(Meaning, &'static [Form])],
    /// Shared mnemonics that change other flags on this CPU.
    pub other_flags: &'static [(Meaning, &'static str)],
    pub notes: &'static [(Meaning, &'static str)],
    /// The mnemonics that are not shared.
    pub own_rows: &'static [Row],
}

/// In place of the cycles of an opcode that is not shared.
pub(super) const NO: u8 = 0;
/// In place of cycles that are not fixed.
pub(super) const VAR: u8 = u8::MAX;

impl Member {
    /// All its rows, in alphabetical order. They are made once and kept for good, as a table that is written out is.
    pub fn rows(&self) -> &'static [Row] {
        let mut rows: Vec<Row> = SHARED.iter().map(|shared| self.complete(shared)).collect();
        rows.extend_from_slice(self.own_rows);
        rows.sort_by_key(|row| row.meaning.name);
        rows.leak()
    }

    fn complete(&self, shared: &SharedRow) -> Row {
        let meaning = shared.meaning;
        let mut forms: Vec<Form> = shared.opcodes.iter().map(|&(shapes, opcode)| self.timed(shapes, opcode)).collect();
        forms.extend_from_slice(entry_for(meaning, self.more_forms).unwrap_or_default());
        forms.sort_by_key(order_in_manual);
        Row {
            meaning,
            flags: entry_for(meaning, self.other_flags).unwrap_or(shared.flags),
            forms: forms.leak(),
            note: entry_for(meaning, self.notes).unwrap_or_default(),
        }
    }

    fn timed(&self, shapes: &'static [Shape], opcode: u8) -> Form {
        let cycles = match self.cycles[usize::from(opcode >> 4)][usize::from(opcode & 0x0F)] {
            VAR => Cycles::Variable,
            cycles => Cycles::Fixed(cycles),
        };
        Form::new(shapes, opcode.into(), Timing::Single(cycles))
    }
}

fn entry_for<T: Copy>(meaning: Meaning, entries: &[(Meaning, T)]) -> Option<T> {
    entries.iter().find(|(listed, _)| listed.name == meaning.name).map(|&(_, entry)| entry)
}

fn order_in_manual(form: &Form) -> Option<usize> {
    [IMM, IMM16, DIR, EXT, IND_X, IND_Y].iter().position(|&shapes| shapes == form.shapes)
}

/// A row without its cycles.
struct SharedRow {
    meaning: Meaning,
    flags: &'static str,
    opcodes: &'static [(&'static [Shape], u8)],
}

const fn shared(meaning: Meaning, flags: &'static str, opcodes: &'static [(&'static [Shape], u8)]) -> SharedRow {
    SharedRow { meaning, flags, opcodes }
}

const INH: &[Shape] = &[];
const IMM: &[Shape] = &[Shape::Immediate8];
const IMM16: &[Shape] = &[Shape::Immediate16];
const DIR: &[Shape] = &[Shape::Direct];
const EXT: &[Shape] = &[Shape::Extended];
const IND_X: &[Shape] = &[Shape::Offset(Register::X)];
const IND_Y: &[Shape] = &[Shape::Offset(Register::Y)];
const REL: &[Shape] = &[Shape::Relative8];

/// The flags are S X H I N Z V C. The first two mean nothing on a CPU that lacks them.
#[rustfmt::skip]
static SHARED: &[SharedRow] = &[
    shared(ABA,   "--*-****", &[(INH, 0x1B)]),
    shared(ADCA,  "--*-****", &[(IMM, 0x89), (DIR, 0x99), (EXT, 0xB9), (IND_X, 0xA9)]),
    shared(ADCB,  "--*-****", &[(IMM, 0xC9), (DIR, 0xD9), (EXT, 0xF9), (IND_X, 0xE9)]),
    shared(ADDA,  "--*-****", &[(IMM, 0x8B), (DIR, 0x9B), (EXT, 0xBB), (IND_X, 0xAB)]),
    shared(ADDB,  "--*-****", &[(IMM, 0xCB), (DIR, 0xDB), (EXT, 0xFB), (IND_X, 0xEB)]),
    shared(ANDA,  "----**0-", &[(IMM, 0x84), (DIR, 0x94), (EXT, 0xB4), (IND_X, 0xA4)]),
    shared(ANDB,  "----**0-", &[(IMM, 0xC4), (DIR, 0xD4), (EXT, 0xF4), (IND_X, 0xE4)]),
    shared(ASL,   "----****", &[(EXT, 0x78), (IND_X, 0x68)]),
    shared(ASLA,  "----****", &[(INH, 0x48)]),
    shared(ASLB,  "----****", &[(INH, 0x58)]),
    shared(ASR,   "----****", &[(EXT, 0x77), (IND_X, 0x67)]),
    shared(ASRA,  "----****", &[(INH, 0x47)]),
    shared(ASRB,  "----****", &[(INH, 0x57)]),
    shared(BCC,   "--------", &[(REL, 0x24)]),
    shared(BCS,   "--------", &[(REL, 0x25)]),
    shared(BEQ,   "--------", &[(REL, 0x27)]),
    shared(BGE,   "--------", &[(REL, 0x2C)]),
    shared(BGT,   "--------", &[(REL, 0x2E)]),
    shared(BHI,   "--------", &[(REL, 0x22)]),
    shared(BITA,  "----**0-", &[(IMM, 0x85), (DIR, 0x95), (EXT, 0xB5), (IND_X, 0xA5)]),
    shared(BITB,  "----**0-", &[(IMM, 0xC5), (DIR, 0xD5), (EXT, 0xF5), (IND_X, 0xE5)]),
    shared(BLE,   "--------", &[(REL, 0x2F)]),
    shared(BLS,   "--------", &[(REL, 0x23)]),
    shared(BLT,   "--------", &[(REL, 0x2D)]),
    shared(BMI,   "--------", &[(REL, 0x2B)]),
    shared(BNE,   "--------", &[(REL, 0x26)]),
    shared(BPL,   "--------", &[(REL, 0x2A)]),
    shared(BRA,   "--------", &[(REL, 0x20)]),
    shared(BSR,   "--------", &[(REL, 0x8D)]),
    shared(BVC,   "--------", &[(REL, 0x28)]),
    shared(BVS,   "--------", &[(REL, 0x29)]),
    shared(CBA,   "----****", &[(INH, 0x11)]),
    shared(CLC,   "-------0", &[(INH, 0x0C)]),
    shared(CLI,   "---0----", &[(INH, 0x0E)]),
    shared(CLR,   "----0100", &[(EXT, 0x7F), (IND_X, 0x6F)]),
    shared(CLRA,  "----0100", &[(INH, 0x4F)]),
    shared(CLRB,  "----0100", &[(INH, 0x5F)]),
    shared(CLV,   "------0-", &[(INH, 0x0A)]),
    shared(CMPA,  "----****", &[(IMM, 0x81), (DIR, 0x91), (EXT, 0xB1), (IND_X, 0xA1)]),
    shared(CMPB,  "----****", &[(IMM, 0xC1), (DIR, 0xD1), (EXT, 0xF1), (IND_X, 0xE1)]),
    shared(COM,   "----**01", &[(EXT, 0x73), (IND_X, 0x63)]),
    shared(COMA,  "----**01", &[(INH, 0x43)]),
    shared(COMB,  "----**01", &[(INH, 0x53)]),
    shared(CPX,   "----****", &[(IMM16, 0x8C), (DIR, 0x9C), (EXT, 0xBC), (IND_X, 0xAC)]),
    shared(DAA,   "----**?*", &[(INH, 0x19)]),
    shared(DEC,   "----***-", &[(EXT, 0x7A), (IND_X, 0x6A)]),
    shared(DECA,  "----***-", &[(INH, 0x4A)]),
    shared(DECB,  "----***-", &[(INH, 0x5A)]),
    shared(DES,   "--------", &[(INH, 0x34)]),
    shared(DEX,   "-----*--", &[(INH, 0x09)]),
    shared(EORA,  "----**0-", &[(IMM, 0x88), (DIR, 0x98), (EXT, 0xB8), (IND_X, 0xA8)]),
    shared(EORB,  "----**0-", &[(IMM, 0xC8), (DIR, 0xD8), (EXT, 0xF8), (IND_X, 0xE8)]),
    shared(INC,   "----***-", &[(EXT, 0x7C), (IND_X, 0x6C)]),
    shared(INCA,  "----***-", &[(INH, 0x4C)]),
    shared(INCB,  "----***-", &[(INH, 0x5C)]),
    shared(INS,   "--------", &[(INH, 0x31)]),
    shared(INX,   "-----*--", &[(INH, 0x08)]),
    shared(JMP,   "--------", &[(EXT, 0x7E), (IND_X, 0x6E)]),
    shared(JSR,   "--------", &[(EXT, 0xBD), (IND_X, 0xAD)]),
    shared(LDAA,  "----**0-", &[(IMM, 0x86), (DIR, 0x96), (EXT, 0xB6), (IND_X, 0xA6)]),
    shared(LDAB,  "----**0-", &[(IMM, 0xC6), (DIR, 0xD6), (EXT, 0xF6), (IND_X, 0xE6)]),
    shared(LDS,   "----**0-", &[(IMM16, 0x8E), (DIR, 0x9E), (EXT, 0xBE), (IND_X, 0xAE)]),
    shared(LDX,   "----**0-", &[(IMM16, 0xCE), (DIR, 0xDE), (EXT, 0xFE), (IND_X, 0xEE)]),
    shared(LSR,   "----0***", &[(EXT, 0x74), (IND_X, 0x64)]),
    shared(LSRA,  "----0***", &[(INH, 0x44)]),
    shared(LSRB,  "----0***", &[(INH, 0x54)]),
    shared(NEG,   "----****", &[(EXT, 0x70), (IND_X, 0x60)]),
    shared(NEGA,  "----****", &[(INH, 0x40)]),
    shared(NEGB,  "----****", &[(INH, 0x50)]),
    shared(NOP,   "--------", &[(INH, 0x01)]),
    shared(ORAA,  "----**0-", &[(IMM, 0x8A), (DIR, 0x9A), (EXT, 0xBA), (IND_X, 0xAA)]),
    shared(ORAB,  "----**0-", &[(IMM, 0xCA), (DIR, 0xDA), (EXT, 0xFA), (IND_X, 0xEA)]),
    shared(PSHA,  "--------", &[(INH, 0x36)]),
    shared(PSHB,  "--------", &[(INH, 0x37)]),
    shared(PULA,  "--------", &[(INH, 0x32)]),
    shared(PULB,  "--------", &[(INH, 0x33)]),
    shared(ROL,   "----****", &[(EXT, 0x79), (IND_X, 0x69)]),
    shared(ROLA,  "----****", &[(INH, 0x49)]),
    shared(ROLB,  "----****", &[(INH, 0x59)]),
    shared(ROR,   "----****", &[(EXT, 0x76), (IND_X, 0x66)]),
    shared(RORA,  "----****", &[(INH, 0x46)]),
    shared(RORB,  "----****", &[(INH, 0x56)]),
    shared(RTI,   "*v******", &[(INH, 0x3B)]),
    shared(RTS,   "--------", &[(INH, 0x39)]),
    shared(SBA,   "----****", &[(INH, 0x10)]),
    shared(SBCA,  "----****", &[(IMM, 0x82), (DIR, 0x92), (EXT, 0xB2), (IND_X, 0xA2)]),
    shared(SBCB,  "----****", &[(IMM, 0xC2), (DIR, 0xD2), (EXT, 0xF2), (IND_X, 0xE2)]),
    shared(SEC,   "-------1", &[(INH, 0x0D)]),
    shared(SEI,   "---1----", &[(INH, 0x0F)]),
    shared(SEV,   "------1-", &[(INH, 0x0B)]),
    shared(STAA,  "----**0-", &[(DIR, 0x97), (EXT, 0xB7), (IND_X, 0xA7)]),
    shared(STAB,  "----**0-", &[(DIR, 0xD7), (EXT, 0xF7), (IND_X, 0xE7)]),
    shared(STS,   "----**0-", &[(DIR, 0x9F), (EXT, 0xBF), (IND_X, 0xAF)]),
    shared(STX,   "----**0-", &[(DIR, 0xDF), (EXT, 0xFF), (IND_X, 0xEF)]),
    shared(SUBA,  "----****", &[(IMM, 0x80), (DIR, 0x90), (EXT, 0xB0), (IND_X, 0xA0)]),
    shared(SUBB,  "----****", &[(IMM, 0xC0), (DIR, 0xD0), (EXT, 0xF0), (IND_X, 0xE0)]),
    shared(SWI,   "---1----", &[(INH, 0x3F)]),
    shared(TAB,   "----**0-", &[(INH, 0x16)]),
    shared(TAP,   "*v******", &[(INH, 0x06)]),
    shared(TBA,   "----**0-", &[(INH, 0x17)]),
    shared(TPA,   "--------", &[(INH, 0x07)]),
    shared(TST,   "----**00", &[(EXT, 0x7D), (IND_X, 0x6D)]),
    shared(TSTA,  "----**00", &[(INH, 0x4D)]),
    shared(TSTB,  "----**00", &[(INH, 0x5D)]),
    shared(TSX,   "--------", &[(INH, 0x30)]),
    shared(TXS,   "--------", &[(INH, 0x35)]),
    shared(WAI,   "--------", &[(INH, 0x3E)]),
];
