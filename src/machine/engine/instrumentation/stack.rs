//! The calls and interrupts that have not returned, kept up from the moves of SP.

use super::{Hit, Instrumentation, mark};
use crate::common::{Banked, Cpu};
use crate::isa::{self, Flow, Location, Operation};
use crate::machine::core::clock::Cycle;
use crate::machine::core::memory::Memory;
use crate::machine::core::platform::Platform;
use crate::machine::engine::watcher::{Step, Watcher};

/// The most bytes that one instruction or interrupt pushes.
const LONGEST_PUSH: i16 = 9;
/// From the start of a call to its return address, at most.
const LONGEST_CALL: u16 = 5;
/// How many frames a return may pass over.
const FRAMES_SEARCHED: usize = 4;
/// If SP was loaded with something further than this from a frame, it is on another stack.
const LARGEST_LOCALS: i16 = 32;

/// How a routine or a handler was entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Call,
    /// With its vector.
    Interrupt(u16),
    /// With its vector.
    Trap(u16),
    Reset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub entry: Entry,
    /// The call, or the instruction that was about to run, and where that led. Both are far addresses.
    pub caller: Banked,
    pub routine: Banked,
    /// SP once the return address had been pushed.
    pub sp: u16,
    /// When the call began.
    pub start: Cycle,
    /// The bytes that the entry pushed.
    pushed: u8,
    /// SP has not been loaded since, so it is surely the same stack.
    is_sure: bool,
    /// Nothing of what the entry pushed has been pulled.
    is_intact: bool,
}

/// How a return found the innermost frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Imbalance {
    /// How many more bytes were on the stack than the entry left.
    pub excess: i16,
    /// SP has not been loaded since the entry.
    pub is_sure: bool,
    /// Nothing of what the entry pushed had been pulled.
    pub is_intact: bool,
}

impl Frame {
    /// Whether a return to `address` goes back to where this came from.
    fn returns_to(&self, address: u16) -> bool {
        let longest = if matches!(self.entry, Entry::Interrupt(_)) { 0 } else { LONGEST_CALL };
        address.checked_sub(self.caller.near()).is_some_and(|distance| distance <= longest)
    }
}

/// What an instruction that changes SP is doing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StackEffect {
    /// A push, a pull, or arithmetic on SP.
    Adjust,
    Call,
    FarCall,
    Return,
    Load,
}

impl StackEffect {
    #[cold]
    fn of(cpu: Cpu, [first, second]: [u8; 2]) -> StackEffect {
        let Some(instruction) = isa::decode(cpu, &[first, second, 0, 0, 0, 0, 0], 0) else {
            return StackEffect::Adjust;
        };
        match instruction.operation() {
            Operation::CallFar => StackEffect::FarCall,
            operation if operation.flow() == Flow::Call => StackEffect::Call,
            operation if operation.flow() == Flow::Return => StackEffect::Return,
            // Whatever its postbyte says, one of these can only have changed SP by naming it as the destination.
            Operation::Transfer | Operation::Exchange | Operation::IndexToStack => StackEffect::Load,
            Operation::Load if instruction.writes(Location::Register(isa::Register::Sp)) => StackEffect::Load,
            _ => StackEffect::Adjust,
        }
    }
}

#[derive(Clone)]
pub(super) struct CallStack {
    cpu: Cpu,
    /// Where pushes go, given SP.
    layout: isa::Stack,
    prefixes: &'static [u8],
    /// A table by opcode, and another for each prefix. Each entry is worked out when it is first needed.
    effects: Vec<[Option<StackEffect>; 256]>,
    /// The outermost first.
    frames: Vec<Frame>,
    /// What SP was last loaded with.
    base: Option<u16>,
}

impl CallStack {
    pub fn new(cpu: Cpu, base: Option<u16>) -> CallStack {
        let isa::Arch { stack, prefixes, .. } = *cpu.arch();
        CallStack {
            cpu,
            layout: stack,
            prefixes,
            effects: vec![[None; 256]; 1 + prefixes.len()],
            frames: Vec::new(),
            base,
        }
    }

    #[inline(always)]
    fn effect(&mut self, [first, second]: [u8; 2]) -> StackEffect {
        let (known, opcode) = match self.prefixes.iter().position(|&prefix| prefix == first) {
            Some(index) => (&mut self.effects[index + 1][usize::from(second)], [first, second]),
            None => (&mut self.effects[0][usize::from(first)], [first, 0]),
        };
        *known.get_or_insert_with(|| StackEffect::of(self.cpu, opcode))
    }

    /// Drops the innermost frames, for as long as `is_over` says so of their SP.
    fn drop_frames(&mut self, is_over: impl Fn(u16) -> bool) {
        while self.frames.pop_if(|frame| is_over(frame.sp)).is_some() {}
    }

    fn push(&mut self, entry: Entry, step: Step, caller: Banked, memory: Option<&Memory>) {
        self.drop_frames(|sp| sp <= step.sp);
        let routine = banked(step.to, memory);
        let pushed = self.layout.distance(step.sp, step.sp_before) as u8;
        let Step { sp, start, .. } = step;
        self.frames.push(Frame { entry, caller, routine, sp, start, pushed, is_sure: true, is_intact: true });
    }

    /// What is wrong with a return that matches none of the frames.
    fn judge_return(&self, step: Step) -> Hit {
        let Some(&Frame { entry, sp, pushed, is_sure, is_intact, .. }) = self.frames.last() else {
            return Hit::Unbalanced(None);
        };
        let excess = self.layout.distance(step.sp_before, sp);
        let is_same_stack = is_sure || (-LARGEST_LOCALS..=LARGEST_LOCALS).contains(&excess);
        if excess == 0 && is_intact {
            Hit::WrongReturn { entry, pushed }
        } else if excess != 0 && is_same_stack {
            Hit::Unbalanced(Some(Imbalance { excess, is_sure, is_intact }))
        } else {
            Hit::Unbalanced(None)
        }
    }

    #[inline(always)]
    fn note_pull(&mut self, sp: u16) {
        if let Some(frame) = self.frames.last_mut().filter(|frame| sp > frame.sp) {
            frame.is_intact = false;
        }
    }
}

#[inline(always)]
fn banked(address: u16, memory: Option<&Memory>) -> Banked {
    memory.map_or(address.into(), |memory| memory.banked(address))
}

impl Instrumentation {
    /// About how many bytes it takes beside its marks. A program that recurses for ever has a megabyte of frames.
    pub(in crate::machine) fn footprint(&self) -> usize {
        size_of_val(&self.stack.frames[..]) + self.ram_pages.footprint()
    }

    /// The first byte that was pushed after SP was last loaded, or `None` if it never was.
    pub fn stack_bottom(&self) -> Option<u16> {
        self.stack.base.map(|base| self.stack.layout.next_free(base))
    }

    pub(in crate::machine) fn load_stack(&mut self, sp: u16) {
        self.stack.base = Some(sp);
        self.stack.drop_frames(|frame| frame < sp);
        for frame in self.stack.frames.iter_mut().rev().take_while(|frame| frame.is_sure) {
            frame.is_sure = false;
        }
    }

    #[inline(never)]
    pub(super) fn stack_moved(&mut self, step: Step, platform: &impl Platform) {
        let opcode = [platform.peek(step.from), platform.peek(step.from.wrapping_add(1))];
        let memory = platform.memory();
        let effect = self.stack.effect(opcode);
        if effect != StackEffect::Load {
            self.check_growth(step);
        }
        match effect {
            StackEffect::Load => self.load_stack(step.sp),
            StackEffect::Adjust => self.stack.note_pull(step.sp),
            StackEffect::Call => self.stack.push(Entry::Call, step, banked(step.from, memory), memory),
            StackEffect::FarCall => {
                // The call has turned the page, and left the old value of the page register on top of the stack.
                let window = memory.and_then(|memory| memory.banking().window_at(step.from));
                let page = window.map_or(0, |window| window.page_selected_by(platform.peek(step.sp)));
                self.stack.push(Entry::Call, step, Banked::new(page, step.from), memory);
            }
            StackEffect::Return => self.leave(step),
        }
        if step.sp > self.pause_above {
            self.hit(Hit::StackRose);
        }
    }

    #[inline(always)]
    fn check_growth(&mut self, step: Step) {
        if self.stack.base.is_none() {
            self.stack.base = Some(step.sp_before);
            return self.hit(Hit::StackUnset);
        }
        let pushed = self.stack.layout.distance(step.sp, step.sp_before);
        let has_wrapped = self.stack.layout.page.is_some() && step.sp > step.sp_before;
        for depth in (0..pushed.clamp(0, LONGEST_PUSH) as u16).rev() {
            let address = self.stack.layout.pushed_byte(step.sp, depth);
            if has_wrapped || self.marks[usize::from(address)] & mark::NO_STACK != 0 {
                self.hit(Hit::StackOverflow(address));
            }
        }
    }

    #[inline(always)]
    fn leave(&mut self, step: Step) {
        let pulled = self.stack.layout.distance(step.sp_before, step.sp) as u8;
        if self.stack.frames.pop_if(|frame| frame.sp == step.sp_before && frame.pushed == pulled).is_none() {
            self.leave_otherwise(step, pulled);
        }
    }

    /// A return that does not simply undo the latest entry.
    #[cold]
    fn leave_otherwise(&mut self, step: Step, pulled: u8) {
        let frames = &mut self.stack.frames;
        let mut searched = frames.len().saturating_sub(FRAMES_SEARCHED)..frames.len();
        // A routine may leave results under its return address, take arguments from there, or return for its caller.
        let is_left = |frame: &Frame| frame.returns_to(step.to) || (frame.sp, frame.pushed) == (step.sp_before, pulled);
        if let Some(left) = searched.rfind(|&index| is_left(&frames[index])) {
            frames.truncate(left);
            return self.stack.drop_frames(|sp| sp < step.sp);
        }
        let hit = self.stack.judge_return(step);
        self.hit(hit);
        self.stack.drop_frames(|sp| sp < step.sp);
    }

    /// The outermost first. Some may lie below SP, and so be over.
    pub(in crate::machine) fn frames(&self) -> &[Frame] {
        &self.stack.frames
    }

    /// For a call that the machine has made up.
    pub(in crate::machine) fn enter_call(&mut self, step: Step, memory: &Memory) {
        self.stack.push(Entry::Call, step, memory.banked(step.from), Some(memory));
    }

    /// For an interrupt, a trap or a reset, whose pushes the run loop has not seen.
    pub(in crate::machine) fn enter(mut self: &mut Instrumentation, entry: Entry, step: Step, memory: &Memory) {
        if entry == Entry::Reset {
            self.stack.frames.clear();
        } else {
            self.check_growth(step);
            for depth in 0..self.stack.layout.distance(step.sp, step.sp_before).clamp(0, LONGEST_PUSH) as u16 {
                let address = self.stack.layout.pushed_byte(step.sp, depth);
                self.wrote(address, Some(memory));
            }
            self.stack.push(entry, step, memory.banked(step.from), Some(memory));
        }
        self.arrive(step);
    }
}
