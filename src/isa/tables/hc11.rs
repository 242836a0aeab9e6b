//! The 68HC11's instruction set (M68HC11 Reference Manual, section A.4), as what it adds to the 6800's. The flags are
//! S X H I N Z V C, and each form is `mode(opcode, cycles)`.

use super::instruction_set::InstructionSet;
use super::m6800_family::{Member, NO, VAR};
use super::motorola::aliases::{ALIASES, AS11_ALIASES};
use super::motorola::meanings::*;
use super::shorthand::{dir, ext, form, imm16, ind_x, ind_y, inh, rel, row, variable};
use crate::isa::form::Form;
use crate::isa::form::Shape::{Direct, Mask, Offset, Relative8};
use crate::isa::operand::Register::{X, Y};
use crate::isa::row::{Meaning, Row};

pub(in crate::isa) static INSTRUCTIONS: InstructionSet = InstructionSet::new(|| HC11.rows(), &[ALIASES, AS11_ALIASES]);

static HC11: Member = Member {
    cycles: CYCLES,
    more_forms: MORE_FORMS,
    other_flags: &[],
    notes: &[(WAI, "It takes 14 cycles, and those spent waiting.")],
    own_rows: OWN_ROWS,
};

#[rustfmt::skip]
const CYCLES: [[u8; 16]; 16] = [
    //x0   x1   x2   x3   x4   x5   x6   x7   x8   x9   xA   xB   xC   xD   xE   xF
    [ NO,   2,  NO,  NO,  NO,  NO,   2,   2,   3,   3,   2,   2,   2,   2,   2,   2], // 0x
    [  2,   2,  NO,  NO,  NO,  NO,   2,   2,  NO,   2,  NO,   2,  NO,  NO,  NO,  NO], // 1x
    [  3,  NO,   3,   3,   3,   3,   3,   3,   3,   3,   3,   3,   3,   3,   3,   3], // 2x
    [  3,   3,   4,   4,   3,   3,   3,   3,  NO,   5,  NO,  12,  NO,  NO, VAR,  14], // 3x
    [  2,  NO,  NO,   2,   2,  NO,   2,   2,   2,   2,   2,  NO,   2,   2,  NO,   2], // 4x
    [  2,  NO,  NO,   2,   2,  NO,   2,   2,   2,   2,   2,  NO,   2,   2,  NO,   2], // 5x
    [  6,  NO,  NO,   6,   6,  NO,   6,   6,   6,   6,   6,  NO,   6,   6,   3,   6], // 6x
    [  6,  NO,  NO,   6,   6,  NO,   6,   6,   6,   6,   6,  NO,   6,   6,   3,   6], // 7x
    [  2,   2,   2,  NO,   2,   2,   2,  NO,   2,   2,   2,   2,   4,   6,   3,  NO], // 8x
    [  3,   3,   3,  NO,   3,   3,   3,   3,   3,   3,   3,   3,   5,  NO,   4,   4], // 9x
    [  4,   4,   4,  NO,   4,   4,   4,   4,   4,   4,   4,   4,   6,   6,   5,   5], // Ax
    [  4,   4,   4,  NO,   4,   4,   4,   4,   4,   4,   4,   4,   6,   6,   5,   5], // Bx
    [  2,   2,   2,  NO,   2,   2,   2,  NO,   2,   2,   2,   2,  NO,  NO,   3,  NO], // Cx
    [  3,   3,   3,  NO,   3,   3,   3,   3,   3,   3,   3,   3,  NO,  NO,   4,   4], // Dx
    [  4,   4,   4,  NO,   4,   4,   4,   4,   4,   4,   4,   4,  NO,  NO,   5,   5], // Ex
    [  4,   4,   4,  NO,   4,   4,   4,   4,   4,   4,   4,   4,  NO,  NO,   5,   5], // Fx
];

#[rustfmt::skip]
static MORE_FORMS: &[(Meaning, &[Form])] = &[
    (ADCA,  &[ind_y(0x18A9, 5)]),
    (ADCB,  &[ind_y(0x18E9, 5)]),
    (ADDA,  &[ind_y(0x18AB, 5)]),
    (ADDB,  &[ind_y(0x18EB, 5)]),
    (ANDA,  &[ind_y(0x18A4, 5)]),
    (ANDB,  &[ind_y(0x18E4, 5)]),
    (ASL,   &[ind_y(0x1868, 7)]),
    (ASR,   &[ind_y(0x1867, 7)]),
    (BITA,  &[ind_y(0x18A5, 5)]),
    (BITB,  &[ind_y(0x18E5, 5)]),
    (CLR,   &[ind_y(0x186F, 7)]),
    (CMPA,  &[ind_y(0x18A1, 5)]),
    (CMPB,  &[ind_y(0x18E1, 5)]),
    (COM,   &[ind_y(0x1863, 7)]),
    (CPX,   &[ind_y(0xCDAC, 7)]),
    (DEC,   &[ind_y(0x186A, 7)]),
    (EORA,  &[ind_y(0x18A8, 5)]),
    (EORB,  &[ind_y(0x18E8, 5)]),
    (INC,   &[ind_y(0x186C, 7)]),
    (JMP,   &[ind_y(0x186E, 4)]),
    (JSR,   &[dir(0x9D, 5), ind_y(0x18AD, 7)]),
    (LDAA,  &[ind_y(0x18A6, 5)]),
    (LDAB,  &[ind_y(0x18E6, 5)]),
    (LDS,   &[ind_y(0x18AE, 6)]),
    (LDX,   &[ind_y(0xCDEE, 6)]),
    (LSR,   &[ind_y(0x1864, 7)]),
    (NEG,   &[ind_y(0x1860, 7)]),
    (ORAA,  &[ind_y(0x18AA, 5)]),
    (ORAB,  &[ind_y(0x18EA, 5)]),
    (ROL,   &[ind_y(0x1869, 7)]),
    (ROR,   &[ind_y(0x1866, 7)]),
    (SBCA,  &[ind_y(0x18A2, 5)]),
    (SBCB,  &[ind_y(0x18E2, 5)]),
    (STAA,  &[ind_y(0x18A7, 5)]),
    (STAB,  &[ind_y(0x18E7, 5)]),
    (STS,   &[ind_y(0x18AF, 6)]),
    (STX,   &[ind_y(0xCDEF, 6)]),
    (SUBA,  &[ind_y(0x18A0, 5)]),
    (SUBB,  &[ind_y(0x18E0, 5)]),
    (TST,   &[ind_y(0x186D, 7)]),
];

#[rustfmt::skip]
static OWN_ROWS: &[Row] = &[
    row(ABX,   "--------", &[inh(0x3A, 3)]),
    row(ABY,   "--------", &[inh(0x183A, 4)]),
    row(ADDD,  "----****", &[imm16(0xC3, 4), dir(0xD3, 5), ext(0xF3, 6), ind_x(0xE3, 6), ind_y(0x18E3, 7)]),
    row(ASLD,  "----****", &[inh(0x05, 3)]),
    row(BCLR,  "----**0-", &[
        form(&[Direct, Mask], 0x15, 6),
        form(&[Offset(X), Mask], 0x1D, 7),
        form(&[Offset(Y), Mask], 0x181D, 8),
    ]),
    row(BRCLR, "--------", &[
        form(&[Direct, Mask, Relative8], 0x13, 6),
        form(&[Offset(X), Mask, Relative8], 0x1F, 7),
        form(&[Offset(Y), Mask, Relative8], 0x181F, 8),
    ]),
    row(BRN,   "--------", &[rel(0x21, 3)]),
    row(BRSET, "--------", &[
        form(&[Direct, Mask, Relative8], 0x12, 6),
        form(&[Offset(X), Mask, Relative8], 0x1E, 7),
        form(&[Offset(Y), Mask, Relative8], 0x181E, 8),
    ]),
    row(BSET,  "----**0-", &[
        form(&[Direct, Mask], 0x14, 6),
        form(&[Offset(X), Mask], 0x1C, 7),
        form(&[Offset(Y), Mask], 0x181C, 8),
    ]),
    row(CPD,   "----****", &[imm16(0x1A83, 5), dir(0x1A93, 6), ext(0x1AB3, 7), ind_x(0x1AA3, 7), ind_y(0xCDA3, 7)]),
    row(CPY,   "----****", &[imm16(0x188C, 5), dir(0x189C, 6), ext(0x18BC, 7), ind_x(0x1AAC, 7), ind_y(0x18AC, 7)]),
    row(DEY,   "-----*--", &[inh(0x1809, 4)]),
    row(FDIV,  "-----***", &[inh(0x03, 41)]),
    row(IDIV,  "-----*0*", &[inh(0x02, 41)]),
    row(INY,   "-----*--", &[inh(0x1808, 4)]),
    row(LDD,   "----**0-", &[imm16(0xCC, 3), dir(0xDC, 4), ext(0xFC, 5), ind_x(0xEC, 5), ind_y(0x18EC, 6)]),
    row(LDY,   "----**0-", &[imm16(0x18CE, 4), dir(0x18DE, 5), ext(0x18FE, 6), ind_x(0x1AEE, 6), ind_y(0x18EE, 6)]),
    row(LSRD,  "----0***", &[inh(0x04, 3)]),
    row(MUL,   "-------*", &[inh(0x3D, 10)]),
    row(PSHX,  "--------", &[inh(0x3C, 4)]),
    row(PSHY,  "--------", &[inh(0x183C, 5)]),
    row(PULX,  "--------", &[inh(0x38, 5)]),
    row(PULY,  "--------", &[inh(0x1838, 6)]),
    row(STD,   "----**0-", &[dir(0xDD, 4), ext(0xFD, 5), ind_x(0xED, 5), ind_y(0x18ED, 6)]),
    row(STOP,  "--------", &[inh(0xCF, 2)]),
    row(STY,   "----**0-", &[dir(0x18DF, 5), ext(0x18FF, 6), ind_x(0x1AEF, 6), ind_y(0x18EF, 6)]),
    row(SUBD,  "----****", &[imm16(0x83, 4), dir(0x93, 5), ext(0xB3, 6), ind_x(0xA3, 6), ind_y(0x18A3, 7)]),
    row(TEST,  "--------", &[variable(0x00)]).noting("Outside the test modes it is an illegal opcode."),
    row(TSY,   "--------", &[inh(0x1830, 4)]),
    row(TYS,   "--------", &[inh(0x1835, 4)]),
    row(XGDX,  "--------", &[inh(0x8F, 3)]),
    row(XGDY,  "--------", &[inh(0x188F, 4)]),
];
