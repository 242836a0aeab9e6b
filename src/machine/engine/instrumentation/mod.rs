//! What watches a program from inside the run loop: marks on addresses, and the stack of calls.
//!
//! It only notices. What a [`Hit`] means is for the debugger and the checks to say.

mod echo;
mod ram_pages;
mod stack;

use std::sync::Arc;

pub(crate) use stack::{Entry, Frame, Imbalance};

use super::watcher::{Step, Watcher};
use crate::common::{Banked, Cpu};
use crate::machine::core::clock::Cycle;
use crate::machine::core::memory::Memory;
use crate::machine::core::platform::Platform;

/// The bits that an address can be marked with.
pub(crate) mod mark {
    /// Arriving there is a hit, as it is for `NO_CODE`.
    pub const BREAK: u8 = 0x01;
    pub const NO_CODE: u8 = 0x02;
    pub const WATCH_READ: u8 = 0x04;
    /// Reading is a hit, until a write clears the mark.
    pub const UNWRITTEN: u8 = 0x08;
    pub const WATCH_WRITE: u8 = 0x10;
    /// Writing is a hit.
    pub const READ_ONLY: u8 = 0x20;
    /// The byte is as it was loaded. A write clears the mark.
    pub const FRESH: u8 = 0x40;
    /// A push that reaches it is a hit.
    pub const NO_STACK: u8 = 0x80;

    /// Those that a write clears.
    pub const UNTIL_WRITTEN: u8 = FRESH | UNWRITTEN;
    /// Those that the debugger's user sets. The rest belong to the checks.
    pub const USERS: u8 = BREAK | WATCH_READ | WATCH_WRITE;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hit {
    /// PC is on a mark.
    Arrived,
    /// With the address on the bus, and the place in a page that it reached, if any. So is `Wrote`.
    Read(u16, Option<Banked>),
    /// A byte was read that had the mark [`mark::UNWRITTEN`], which the same instruction may have cleared since.
    ReadUnwritten(u16),
    Wrote(u16, Option<Banked>),
    /// A sound unit's DSP wrote there, as part of its echo buffer.
    EchoWrote(u16),
    /// The echo buffer, from `start` to `end`, reached a byte that was guarded.
    EchoOverwrote {
        address: u16,
        start: u16,
        end: u16,
    },
    /// SP has passed [`Instrumentation::pause_above`].
    StackRose,
    /// The stack was used before SP had been loaded.
    StackUnset,
    /// A push reached this marked address, or took an SP of eight bits round its page.
    StackOverflow(u16),
    /// A return did not find the stack as a call left it. `None` if no call is known.
    Unbalanced(Option<Imbalance>),
    /// A return pulled more or fewer bytes than this entry had pushed.
    WrongReturn {
        entry: Entry,
        pushed: u8,
    },
    /// The vector was taken again and again without its request ever having ended.
    StillRequested(u16),
    /// What lies where has changed, so the checks must lay their marks again.
    Remapped,
}

/// The instruction, or the interrupted place, that the hits are about.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HitSite {
    pub address: u16,
    pub start: Cycle,
    pub sp_before: u16,
}

#[derive(Clone)]
pub(crate) struct Instrumentation {
    /// The bits of [`mark`] for each near address.
    pub marks: Box<[u8; 0x1_0000]>,
    /// It is a hit when SP rises above this, as it does when a routine returns.
    pub pause_above: u16,
    hits: Vec<Hit>,
    site: HitSite,
    stack: stack::CallStack,
    /// The vector that was last taken, and how many times in a row its request had not ended.
    unanswered: (u16, u8),
    /// The memory's count of remappings when it was last looked at.
    remap_count: u32,
    ram_pages: ram_pages::RamPages,
    /// Empty, or a flag for each address.
    echo_guard: Arc<Vec<bool>>,
}

impl Instrumentation {
    /// With no marks. `sp` is `None` until the stack has been set.
    pub(in crate::machine) fn new(cpu: Cpu, sp: Option<u16>, memory: &Memory) -> Instrumentation {
        Instrumentation {
            marks: Box::new([0; 0x1_0000]),
            pause_above: u16::MAX,
            hits: Vec::new(),
            site: HitSite::default(),
            stack: stack::CallStack::new(cpu, sp),
            unanswered: (0, 0),
            remap_count: memory.remap_count,
            ram_pages: ram_pages::RamPages::new(memory),
            echo_guard: Arc::default(),
        }
    }

    /// `has_ended` says whether the request has been absent since its vector was last taken. If it never is, the blame
    /// goes to `last_instruction`, which ended the handler.
    pub(in crate::machine) fn enter_interrupt(
        &mut self,
        vector: u16,
        has_ended: bool,
        step: Step,
        memory: &Memory,
        last_instruction: u16,
    ) {
        let (last_vector, repeats) = self.unanswered;
        let repeats = if last_vector == vector && !has_ended { repeats.saturating_add(1) } else { 0 };
        self.unanswered = (vector, repeats);
        let is_stuck = repeats == 2;
        if is_stuck {
            self.hit(Hit::StillRequested(vector));
        }
        self.enter(Entry::Interrupt(vector), step, memory);
        if is_stuck {
            self.site.address = last_instruction;
        }
    }

    /// Follows any change to what lies where. It is a hit if the checks must lay their marks again.
    pub(in crate::machine) fn follow_mapping(&mut self, memory: &Memory) {
        let needs_marks = if self.remap_count == memory.remap_count {
            self.ram_pages.follow_turns(memory, &mut self.marks)
        } else {
            self.remap_count = memory.remap_count;
            self.ram_pages = ram_pages::RamPages::new(memory);
            true
        };
        if needs_marks {
            self.hits.insert(0, Hit::Remapped);
        }
    }

    /// Clears the marks that a write to a far address ends. Gives the place in a page that it reached, if any.
    pub(in crate::machine) fn note_write(&mut self, address: u32, memory: Option<&Memory>) -> Option<Banked> {
        let place = match u16::try_from(address) {
            Ok(near) => {
                self.marks[usize::from(near)] &= !mark::UNTIL_WRITTEN;
                memory?.place_in_pages(near)?
            }
            Err(_) => memory?.banking().resolve(address)?,
        };
        self.ram_pages.note_write(place, memory?, &mut self.marks);
        Some(place)
    }

    pub fn has_hits(&self) -> bool {
        !self.hits.is_empty()
    }

    pub fn take_hits(&mut self) -> (Vec<Hit>, HitSite) {
        (std::mem::take(&mut self.hits), self.site)
    }

    #[cold]
    #[inline(never)]
    fn hit(&mut self, hit: Hit) {
        self.hits.push(hit);
    }

    #[cold]
    #[inline(never)]
    fn read_on_mark(&mut self, address: u16, memory: Option<&Memory>) {
        let marks = self.marks[usize::from(address)];
        if marks & mark::WATCH_READ != 0 {
            self.hit(Hit::Read(address, memory.and_then(|memory| memory.place_in_pages(address))));
        }
        if marks & mark::UNWRITTEN != 0 {
            self.hit(Hit::ReadUnwritten(address));
        }
    }

    #[cold]
    #[inline(never)]
    fn wrote_on_mark(&mut self, address: u16, memory: Option<&Memory>) {
        let place = self.note_write(address.into(), memory);
        if self.marks[usize::from(address)] & (mark::WATCH_WRITE | mark::READ_ONLY) != 0 {
            self.hit(Hit::Wrote(address, place));
        }
    }

    /// Ends a step. Says whether it has made any hit.
    #[inline(always)]
    fn arrive(&mut self, step: Step) -> bool {
        if self.marks[usize::from(step.to)] & (mark::BREAK | mark::NO_CODE) != 0 {
            self.hit(Hit::Arrived);
        }
        if self.has_hits() {
            self.site = HitSite { address: step.from, start: step.start, sp_before: step.sp_before };
        }
        self.has_hits()
    }
}

impl Watcher for &mut Instrumentation {
    const FOLLOWS_STACK: bool = true;

    #[inline(always)]
    fn read(&mut self, address: u16, memory: Option<&Memory>) -> bool {
        let is_marked = self.watches_read(address);
        if is_marked {
            self.read_on_mark(address, memory);
        }
        is_marked
    }

    #[inline(always)]
    fn watches_read(&self, address: u16) -> bool {
        self.marks[usize::from(address)] & (mark::WATCH_READ | mark::UNWRITTEN) != 0
    }

    #[inline(always)]
    fn may_pause(&self, step: Step) -> bool {
        step.touches_sp() || self.marks[usize::from(step.to)] & (mark::BREAK | mark::NO_CODE) != 0
    }

    #[inline(always)]
    fn wrote(&mut self, address: u16, memory: Option<&Memory>) -> bool {
        let is_marked = self.marks[usize::from(address)] & (mark::WATCH_WRITE | mark::READ_ONLY | mark::FRESH) != 0;
        if is_marked {
            self.wrote_on_mark(address, memory);
        }
        is_marked
    }

    #[inline(always)]
    fn pauses(&mut self, step: Step, platform: &impl Platform) -> bool {
        if step.touches_sp() {
            self.stack_moved(step, platform);
        }
        self.arrive(step)
    }
}
