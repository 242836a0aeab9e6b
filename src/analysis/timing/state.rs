//! What is known about registers and memory at one point of a routine.

use crate::isa::{Arch, Flag};

/// A byte, as far as it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Byte {
    /// `value` is zero outside the bits of `known`.
    Bits { value: u8, known: u8 },
    /// Half of the address that lies `offset` above where SP was on entry.
    Stack { offset: u16, is_high: bool },
    /// Half of an address that a call pushed.
    Return(u8),
    /// The byte that was this far from the top of the stack on entry.
    Caller(u8),
    /// A value of PPAGE that selects this page. `None` is the page that was selected on entry.
    Page(Option<u8>),
}

impl Byte {
    pub const UNKNOWN: Byte = Byte::Bits { value: 0, known: 0 };

    pub fn exactly(value: u8) -> Byte {
        Byte::Bits { value, known: 0xFF }
    }

    pub fn partly(value: u8, known: u8) -> Byte {
        Byte::Bits { value: value & known, known }
    }

    /// The value, and which of its bits are known.
    pub fn bits(self) -> (u8, u8) {
        match self {
            Byte::Bits { value, known } => (value, known),
            Byte::Return(value) => (value, 0xFF),
            Byte::Stack { .. } | Byte::Caller(_) | Byte::Page(_) => (0, 0),
        }
    }

    pub fn value(self) -> Option<u8> {
        let (value, known) = self.bits();
        (known == 0xFF).then_some(value)
    }

    /// What holds of both.
    pub fn join(self, other: Byte) -> Byte {
        let (value, known) = self.bits();
        let (other_value, other_known) = other.bits();
        if self == other { self } else { Byte::partly(value, known & other_known & !(value ^ other_value)) }
    }
}

/// Two bytes taken as an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Word {
    Known(u16),
    Stack(u16),
    Unknown,
}

impl Word {
    pub fn of(bytes: &[Byte]) -> Word {
        match *bytes {
            [Byte::Stack { offset, is_high: true }, low] if low == (Byte::Stack { offset, is_high: false }) => {
                Word::Stack(offset)
            }
            _ => (bytes.iter().try_fold(0, |word: u16, byte| Some(word << 8 | u16::from(byte.value()?))))
                .map_or(Word::Unknown, Word::Known),
        }
    }

    /// The high one first.
    pub fn bytes(self) -> [Byte; 2] {
        match self {
            Word::Known(word) => word.to_be_bytes().map(Byte::exactly),
            Word::Stack(offset) => [true, false].map(|is_high| Byte::Stack { offset, is_high }),
            Word::Unknown => [Byte::UNKNOWN; 2],
        }
    }

    pub fn plus(self, amount: i64) -> Word {
        self.sum(Word::Known(amount as u16))
    }

    pub fn sum(self, other: Word) -> Word {
        match (self, other) {
            (Word::Known(word), Word::Known(amount)) => Word::Known(word.wrapping_add(amount)),
            (Word::Stack(offset), Word::Known(amount)) => Word::Stack(offset.wrapping_add(amount)),
            _ => Word::Unknown,
        }
    }
}

/// Somewhere that keeps a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Slot {
    Register(u8),
    /// As numbered by [`Storage::Ram`](super::program::Storage::Ram).
    Ram(u32),
    Stack(u16),
}

pub(super) const A: u8 = 0;
pub(super) const B: u8 = 1;
pub(super) const X: [u8; 2] = [2, 3];
pub(super) const Y: [u8; 2] = [4, 5];
pub(super) const SP: [u8; 2] = [6, 7];
/// Each flag has a slot, from this one for bit 0 up, so that a loop does not depend on the flags that it leaves alone.
pub(super) const FLAGS: u8 = 8;
/// The page in the window.
pub(super) const PAGE: Slot = Slot::Register(16);
/// Zero until code in a fixed page is run through the window. Such code is known by its address outside the window.
pub(super) const IS_ALIASED: Slot = Slot::Register(17);
pub(super) const REGISTERS: usize = 18;

/// The slot of the flag that moves the direct page, on a CPU that has one.
pub(super) fn direct_page_slot(arch: &Arch) -> Option<Slot> {
    let flag = arch.flag(Flag::DirectPage);
    (flag != 0).then(|| Slot::Register(FLAGS + flag.trailing_zeros() as u8))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct State {
    registers: [Byte; REGISTERS],
    /// Sorted, and without the bytes of which nothing is known.
    memory: Vec<(Slot, Byte)>,
}

impl State {
    pub fn unknown() -> State {
        State { registers: [Byte::UNKNOWN; REGISTERS], memory: Vec::new() }
    }

    pub fn size(&self) -> usize {
        self.memory.len()
    }

    pub fn get(&self, slot: Slot) -> Byte {
        match slot {
            Slot::Register(index) => self.registers[usize::from(index)],
            _ => self.find(slot).map_or(Byte::UNKNOWN, |at| self.memory[at].1),
        }
    }

    pub fn set(&mut self, slot: Slot, byte: Byte) {
        if let Slot::Register(index) = slot {
            self.registers[usize::from(index)] = byte;
            return;
        }
        match (self.find(slot), byte == Byte::UNKNOWN) {
            (Ok(at), true) => drop(self.memory.remove(at)),
            (Ok(at), false) => self.memory[at].1 = byte,
            (Err(at), false) => self.memory.insert(at, (slot, byte)),
            (Err(_), true) => {}
        }
    }

    fn find(&self, slot: Slot) -> Result<usize, usize> {
        self.memory.binary_search_by_key(&slot, |entry| entry.0)
    }

    /// After a store that may have gone anywhere but onto a return address or a saved page.
    pub fn forget_memory(&mut self) {
        self.memory.retain(|(slot, byte)| {
            matches!((slot, byte), (Slot::Stack(_), Byte::Caller(_)) | (_, Byte::Return(_) | Byte::Page(_)))
        });
    }

    pub fn join(&mut self, other: &State) {
        for (own, &theirs) in self.registers.iter_mut().zip(&other.registers) {
            *own = own.join(theirs);
        }
        self.memory.retain_mut(|(slot, byte)| {
            *byte = byte.join(other.get(*slot));
            *byte != Byte::UNKNOWN
        });
    }
}

/// The slots that a region of code has read or written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Footprint {
    registers: u32,
    memory: Vec<Slot>,
    /// There were too many to list.
    pub is_partial: bool,
    pub has_wild_store: bool,
}

impl Footprint {
    const MOST: usize = 96;

    pub fn size(&self) -> usize {
        self.memory.len()
    }

    pub fn add(&mut self, slot: Slot) {
        match (slot, self.memory.binary_search(&slot)) {
            (Slot::Register(index), _) => self.registers |= 1 << index,
            (_, Ok(_)) => {}
            (_, Err(at)) if self.memory.len() < Self::MOST => self.memory.insert(at, slot),
            (_, Err(_)) => self.is_partial = true,
        }
    }

    pub fn include(&mut self, other: &Footprint) {
        self.registers |= other.registers;
        for &slot in other.memory.iter() {
            self.add(slot);
        }
        self.is_partial |= other.is_partial;
        self.has_wild_store |= other.has_wild_store;
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        let registers = (0..REGISTERS as u8).filter(|index| self.registers >> index & 1 != 0);
        registers.map(Slot::Register).chain(self.memory.iter().copied())
    }
}
