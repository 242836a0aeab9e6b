//! The MC6800's instruction set (MC6800 data sheet, the tables of cycle-by-cycle operation from Table 6 on).

use super::instruction_set::InstructionSet;
use super::m6800_family::{Member, NO};
use super::motorola::aliases::ALIASES;
use super::motorola::meanings::CPX;

pub(in crate::isa) static INSTRUCTIONS: InstructionSet = InstructionSet::new(|| M6800.rows(), &[ALIASES]);

static M6800: Member = Member {
    cycles: CYCLES,
    more_forms: &[],
    other_flags: &[(CPX, "----***-")],
    notes: &[(CPX, "N and V come from the high bytes alone, so only BEQ and BNE are safe after it.")],
    own_rows: &[],
};

#[rustfmt::skip]
const CYCLES: [[u8; 16]; 16] = [
    //x0   x1   x2   x3   x4   x5   x6   x7   x8   x9   xA   xB   xC   xD   xE   xF
    [ NO,   2,  NO,  NO,  NO,  NO,   2,   2,   4,   4,   2,   2,   2,   2,   2,   2], // 0x
    [  2,   2,  NO,  NO,  NO,  NO,   2,   2,  NO,   2,  NO,   2,  NO,  NO,  NO,  NO], // 1x
    [  4,  NO,   4,   4,   4,   4,   4,   4,   4,   4,   4,   4,   4,   4,   4,   4], // 2x
    [  4,   4,   4,   4,   4,   4,   4,   4,  NO,   5,  NO,  10,  NO,  NO,   9,  12], // 3x
    [  2,  NO,  NO,   2,   2,  NO,   2,   2,   2,   2,   2,  NO,   2,   2,  NO,   2], // 4x
    [  2,  NO,  NO,   2,   2,  NO,   2,   2,   2,   2,   2,  NO,   2,   2,  NO,   2], // 5x
    [  7,  NO,  NO,   7,   7,  NO,   7,   7,   7,   7,   7,  NO,   7,   7,   4,   7], // 6x
    [  6,  NO,  NO,   6,   6,  NO,   6,   6,   6,   6,   6,  NO,   6,   6,   3,   6], // 7x
    [  2,   2,   2,  NO,   2,   2,   2,  NO,   2,   2,   2,   2,   3,   8,   3,  NO], // 8x
    [  3,   3,   3,  NO,   3,   3,   3,   4,   3,   3,   3,   3,   4,  NO,   4,   5], // 9x
    [  5,   5,   5,  NO,   5,   5,   5,   6,   5,   5,   5,   5,   6,   8,   6,   7], // Ax
    [  4,   4,   4,  NO,   4,   4,   4,   5,   4,   4,   4,   4,   5,   9,   5,   6], // Bx
    [  2,   2,   2,  NO,   2,   2,   2,  NO,   2,   2,   2,   2,  NO,  NO,   3,  NO], // Cx
    [  3,   3,   3,  NO,   3,   3,   3,   4,   3,   3,   3,   3,  NO,  NO,   4,   5], // Dx
    [  5,   5,   5,  NO,   5,   5,   5,   6,   5,   5,   5,   5,  NO,  NO,   6,   7], // Ex
    [  4,   4,   4,  NO,   4,   4,   4,   5,   4,   4,   4,   4,  NO,  NO,   5,   6], // Fx
];
