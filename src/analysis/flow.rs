//! An image as its CPU sees it: the byte and the instruction at an address, and where control can go from there.
//!
//! Addresses are far: on the HCS12, one in the window at $8000 has its page in the third byte, as in `$308000`. A
//! file may place the same byte by a linear address (`$C0000`), and a program may reach pages $3E and $3F both through
//! the window and at $4000 and $C000. [`Space::far`] gives the one address by which this module knows each byte.

use std::ops::RangeInclusive;

use crate::common::Cpu;
use crate::image::Segment;
use crate::isa::{self, Flow, Instruction, Operand, Register};

pub(crate) const WINDOW: RangeInclusive<u16> = 0x8000..=0xBFFF;
const PAGE_SIZE: u32 = 0x4000;
/// The pages that are always in view, and where.
const FIXED_PAGES: [(u32, u32); 2] = [(0x3E, 0x4000), (0x3F, 0xC000)];

/// Bytes that are consecutive both in the file and for the CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub address: u32,
    /// Where the file puts the first.
    pub file_address: u32,
    /// Of the first, among all the bytes of the space.
    pub index: usize,
    pub length: usize,
}

pub(crate) struct Space {
    pub cpu: Cpu,
    /// They rise in `address` and in `index`.
    runs: Vec<Run>,
    bytes: Vec<u8>,
    is_linear: bool,
}

/// Where control goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    /// To the next instruction, perhaps after a wait.
    Next,
    /// There, or to the next instruction.
    Branch(u32),
    /// `None` where the place is worked out as the program runs, or is kept outside the image.
    Jump(Option<u32>),
    Call(Option<u32>),
    /// To the handler that the image's vector names, which may return to the next instruction.
    Trap(Option<u32>),
    Return,
    Stop,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub address: u32,
    pub instruction: Instruction,
    /// The address after it.
    pub next: u32,
    pub exit: Exit,
    /// The address of the word that the destination is read from, as for `TCALL`, `SWI` and `JMP [2,PC]`. The
    /// destination in `exit` holds only for as long as nothing writes there.
    pub pointer: Option<u32>,
}

impl Space {
    /// `segments` are as [`Image::segments`](crate::image::Image::segments) gives them.
    pub fn new(cpu: Cpu, segments: &[Segment]) -> Space {
        let pieces: Vec<(u32, &[u8])> = segments.iter().flat_map(|segment| pieces(cpu, segment)).collect();
        // The flash of the family is pages $20 to $3F, so its linear and its banked addresses do not meet.
        let is_linear = cpu == Cpu::Hcs12 && {
            let high = || pieces.iter().map(|&(address, _)| address).filter(|&address| address > 0xFFFF);
            high().all(|address| (0x8_0000..0x10_0000).contains(&address)) && high().next().is_some()
        };
        let is_plain = |page| pieces.iter().any(|&(address, _)| address / PAGE_SIZE == page / PAGE_SIZE);
        let place = |address: u32| {
            let far = if is_linear && address > 0xFFFF { from_linear(address) } else { address };
            // A file that fills a fixed page in both ways keeps the two apart.
            unpaged(far).filter(|&plain| cpu == Cpu::Hcs12 && !is_plain(plain)).unwrap_or(far)
        };
        let mut placed: Vec<_> = pieces.iter().map(|&(address, bytes)| (place(address), address, bytes)).collect();
        placed.sort_by_key(|&(address, ..)| address);
        let mut space = Space { cpu, runs: Vec::new(), bytes: Vec::new(), is_linear };
        for (address, file_address, bytes) in placed {
            let follows = |run: &Run| {
                let ends = [run.address, run.file_address].map(|start| start.wrapping_add(run.length as u32));
                ends == [address, file_address] && address & 0xFFFF != 0 && (address <= 0xFFFF || !is_linear)
            };
            match space.runs.last_mut() {
                Some(run) if follows(run) => run.length += bytes.len(),
                _ => space.runs.push(Run { address, file_address, index: space.bytes.len(), length: bytes.len() }),
            }
            space.bytes.extend_from_slice(bytes);
        }
        space
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// Those of every run, one after another.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// An address from a file, a symbol or the user, as this module knows it.
    pub fn far(&self, address: u32) -> u32 {
        if self.cpu != Cpu::Hcs12 || address <= 0xFFFF {
            return address;
        }
        let far = if self.is_linear && address < 0x10_0000 { from_linear(address) } else { address };
        match unpaged(far) {
            _ if self.run_at(far).is_some() => far,
            Some(plain) => plain,
            None if WINDOW.contains(&(far as u16)) => far,
            None => far & 0xFFFF,
        }
    }

    /// What 16 bits mean to the instruction at `from`: in the window, a place in its own page. From outside the
    /// window nothing tells the page, and the result has none.
    pub fn near(&self, from: u32, address: u16) -> u32 {
        self.in_page((from >> 16) as u8, address)
    }

    /// What 16 bits mean while `page` is in the window.
    pub fn in_page(&self, page: u8, address: u16) -> u32 {
        if self.cpu != Cpu::Hcs12 || page == 0 {
            return address.into();
        }
        let far = u32::from(page) << 16 | u32::from(address);
        if WINDOW.contains(&address) || self.index(address.into()).is_none() { self.far(far) } else { address.into() }
    }

    pub fn run_at(&self, address: u32) -> Option<&Run> {
        let run = self.runs[..self.runs.partition_point(|run| run.address <= address)].last()?;
        (((address - run.address) as usize) < run.length).then_some(run)
    }

    /// The first address from `first` to `last` at which the image has no byte.
    pub fn hole_between(&self, first: u32, last: u32) -> Option<u32> {
        let after_run =
            |&address: &u32| self.run_at(address).and_then(|run| run.address.checked_add(run.length as u32));
        let starts = std::iter::successors(Some(first), after_run);
        starts.take_while(|&address| address <= last).find(|&address| self.run_at(address).is_none())
    }

    /// Its place in [`Space::bytes`].
    pub fn index(&self, address: u32) -> Option<usize> {
        self.run_at(address).map(|run| run.index + (address - run.address) as usize)
    }

    /// From `address` to the end of its run; none if the image has nothing there.
    pub fn bytes_from(&self, address: u32) -> &[u8] {
        let rest = |run: &Run| &self.bytes[run.index..][(address - run.address) as usize..run.length];
        self.run_at(address).map_or(&[], rest)
    }

    /// In the CPU's order of bytes.
    pub fn word(&self, address: u32) -> Option<u16> {
        let bytes = *self.bytes_from(address).first_chunk()?;
        Some(if self.cpu == Cpu::Spc700 { u16::from_le_bytes(bytes) } else { u16::from_be_bytes(bytes) })
    }

    /// `None` unless the image has the whole of a defined instruction there.
    pub fn step(&self, address: u32) -> Option<Step> {
        let instruction = isa::decode(self.cpu, self.bytes_from(address), address)?;
        let next = self.near(address, (address as u16).wrapping_add(instruction.length as u16));
        let pointer = self.pointer(address, &instruction);
        let destination = self.destination(address, &instruction, pointer);
        let exit = match (instruction.mnemonic.flow(), destination) {
            (Flow::Branch, Some(target)) if !matches!(instruction.mnemonic.name(), "BRN" | "LBRN") => {
                Exit::Branch(target)
            }
            (Flow::Next | Flow::Wait | Flow::Branch, _) => Exit::Next,
            (Flow::Jump, _) => Exit::Jump(destination),
            (Flow::Call, _) => Exit::Call(destination),
            (Flow::Trap, _) => Exit::Trap(destination),
            (Flow::Return, _) => Exit::Return,
            (Flow::Stop, _) => Exit::Stop,
        };
        Some(Step { address, instruction, next, exit, pointer })
    }

    fn pointer(&self, address: u32, instruction: &Instruction) -> Option<u32> {
        let pointer = match (instruction.mnemonic.name(), instruction.operands()) {
            ("TCALL", [Operand::Address(number)]) => 0xFFDE - 2 * number.number as u16,
            ("BRK", _) => 0xFFDE,
            ("SWI", _) if self.cpu == Cpu::M6800 => 0xFFFA,
            ("SWI", _) => 0xFFF6,
            ("TRAP", _) => 0xFFF8,
            ("JMP" | "JSR" | "CALL", [Operand::IndexedIndirect(offset, Register::Pc)]) => {
                from_pc(address, instruction, offset.number)
            }
            _ => return None,
        };
        Some(self.near(address, pointer))
    }

    fn destination(&self, address: u32, instruction: &Instruction, pointer: Option<u32>) -> Option<u32> {
        let is_far_call = self.cpu == Cpu::Hcs12 && instruction.mnemonic.name() == "CALL";
        let (target, page) = match (pointer, instruction.operands()) {
            (Some(pointer), _) if is_far_call => (self.word(pointer)?, Some(*self.bytes_from(pointer).get(2)?)),
            (Some(pointer), _) => (self.word(pointer)?, None),
            (_, [Operand::Indexed(offset, Register::Pc), ..]) if instruction.target.is_none() => {
                (from_pc(address, instruction, offset.number), instruction.page())
            }
            _ => (instruction.target?, instruction.page()),
        };
        Some(page.map_or_else(|| self.near(address, target), |page| self.called(page, target)))
    }

    /// An image with no pages may still use `CALL`, on whatever it has in the window.
    fn called(&self, page: u8, address: u16) -> u32 {
        let far = self.in_page(page, address);
        let has_pages = self.runs.last().is_some_and(|run| run.address > 0xFFFF);
        if self.index(far).is_none() && !has_pages && self.index(address.into()).is_some() {
            address.into()
        } else {
            far
        }
    }
}

/// The place that an offset from the PC names, in any HCS12 instruction but a move.
pub(crate) fn from_pc(address: u32, instruction: &Instruction, offset: i64) -> u16 {
    (i64::from(address) + instruction.length as i64 + offset) as u16
}

/// A segment cut wherever the CPU's view of it may change.
fn pieces(cpu: Cpu, segment: &Segment) -> impl Iterator<Item = (u32, &[u8])> {
    let size = if cpu == Cpu::Hcs12 { PAGE_SIZE } else { 0x1_0000 };
    let (first, rest) = segment.bytes.split_at(segment.bytes.len().min((size - segment.address % size) as usize));
    let all = [first].into_iter().chain(rest.chunks(size as usize));
    all.scan(segment.address, |next, bytes| {
        let address = *next;
        *next = address.wrapping_add(bytes.len() as u32);
        Some((address, bytes))
    })
}

fn from_linear(address: u32) -> u32 {
    (address / PAGE_SIZE) << 16 | (u32::from(*WINDOW.start()) + address % PAGE_SIZE)
}

/// The address outside the window of a place in a fixed page.
fn unpaged(far: u32) -> Option<u32> {
    let (_, start) = FIXED_PAGES.into_iter().find(|&(page, _)| far >> 16 == page && WINDOW.contains(&(far as u16)))?;
    Some(start + far % PAGE_SIZE)
}
