//! Telling when PC has left the program for memory that holds no instruction.
//!
//! Writes are not tracked, since that would slow every program down. So what no file loaded is judged by its bytes:
//! code that a program has copied to RAM is let run, and blank or cleared memory is not.

use crate::cpu::Core;
use crate::machine::core::platform::{Contents, Platform};

/// As many NOPs in a row are cleared memory, and no code that the program has copied.
const LONGEST_NOP_SLIDE: u16 = 64;

/// Whether an instruction in direct memory needs [`is_empty`] asked of it. `code` has its bytes, the first lowest.
#[inline(always)]
pub(super) fn looks_blank<const OPCODE: u8>(code: u64) -> bool {
    OPCODE == 0x00 || (OPCODE == 0xFF && code & 0xFF_FFFF == 0xFF_FFFF)
}

#[inline(never)]
pub(crate) fn is_empty<C: Core>(platform: &impl Platform, pc: u16) -> bool {
    match platform.contents(pc) {
        // An erased vector or pointer leads here, to half of the reset vector.
        _ if pc == u16::MAX => true,
        Contents::Loaded => false,
        Contents::NoCode => true,
        Contents::Unloaded(0x00) if C::ZERO_IS_NOP => !leads_to_copied_code(platform, pc),
        Contents::Unloaded(0x00) => true,
        // One $FF is STX or LDS, but nobody means either with the address $FFFF.
        Contents::Unloaded(0xFF) => (1..=2).all(|offset| platform.peek(pc.wrapping_add(offset)) == 0xFF),
        Contents::Unloaded(_) => false,
    }
}

/// Whether the zeros from `pc` on soon end at a byte that the program wrote.
fn leads_to_copied_code(platform: &impl Platform, pc: u16) -> bool {
    let mut ahead = (1..LONGEST_NOP_SLIDE).map(|offset| platform.contents(pc.wrapping_add(offset)));
    let end = ahead.find(|&contents| contents != Contents::Unloaded(0x00));
    matches!(end, Some(Contents::Unloaded(_)))
}
