//! What is known when a routine is entered.

use super::program::Program;
use super::state::{Byte, IS_ALIASED, PAGE, SP, Slot, State, Word, direct_page_slot};
use crate::common::Banked;

/// The bytes of the longest interrupt frame on any CPU.
const LONGEST_FRAME: u8 = 9;

/// Nothing is known but the stack and the routine's own page. Where the direct page can move, each place is tried.
pub(super) fn entry_states(program: &Program, address: Banked) -> Vec<State> {
    let arch = program.space.arch();
    let mut state = State::unknown();
    if let Some(paging) = &program.paging {
        state.set(PAGE, paging.on_entry(address));
        state.set(IS_ALIASED, Byte::exactly(0));
    }
    for (at, byte) in SP.into_iter().zip(Word::Stack(0).bytes()) {
        state.set(Slot::Register(at), byte);
    }
    for depth in 0..LONGEST_FRAME {
        state.set(Slot::Stack(arch.stack.gap + u16::from(depth)), Byte::Caller(depth));
    }
    let Some(direct_page) = direct_page_slot(arch) else { return vec![state] };
    let in_page = |page| {
        state.set(direct_page, Byte::exactly(page));
        state.clone()
    };
    [0, 1].map(in_page).into()
}
