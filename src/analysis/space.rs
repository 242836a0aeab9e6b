//! An image as its CPU sees it: the byte at each address.
//!
//! One byte can have several addresses. A file may place it by a banked one (`$308000`) or a linear one (`$C0000`), and
//! a program may reach a fixed page both through the window and outside it. [`Space::locate`] gives the one address by
//! which the analyses know each byte.

use crate::chips::{Banking, Window};
use crate::common::{Banked, Cpu, Linear};
use crate::image::Segment;
use crate::isa::Arch;

/// Bytes that are consecutive both in the file and for the CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub address: Banked,
    /// Where the file puts the first.
    pub file_address: u32,
    /// Of the first, among all the bytes of the space.
    pub index: usize,
    pub length: usize,
}

impl Run {
    pub fn end(&self) -> Banked {
        self.address + self.length
    }

    /// Where the file puts the byte at `address`.
    pub fn in_file(&self, address: Banked) -> u32 {
        self.file_address + (address - self.address) as u32
    }

    /// Whether the file places it by another address than the one it is known by.
    pub fn is_moved(&self) -> bool {
        self.address.number() != self.file_address
    }
}

/// The page of a run that [is moved](Run::is_moved).
#[derive(Clone, Copy, Debug)]
pub(crate) struct MovedPage {
    pub number: u8,
    /// Where the page begins in the file, and where for the CPU.
    pub file_start: u32,
    pub near_start: u16,
}

pub(crate) struct Space {
    pub cpu: Cpu,
    pub banking: Banking,
    /// They rise in `address` and in `index`.
    runs: Vec<Run>,
    bytes: Vec<u8>,
    /// Whether the file places its pages by linear addresses.
    is_linear: bool,
}

impl Space {
    /// `segments` are as [`Image::segments`](crate::image::Image::segments) gives them. Bytes beyond any banked
    /// address are left out.
    pub fn new(cpu: Cpu, banking: &Banking, segments: &[Segment]) -> Space {
        let grain = grain(banking);
        let pieces: Vec<(u32, &[u8])> = segments.iter().flat_map(|segment| pieces(segment, grain)).collect();
        let starts = || pieces.iter().map(|&(file_address, _)| file_address);
        let paged_starts = || starts().filter(|&start| start > 0xFFFF);
        let is_linear =
            paged_starts().next().is_some() && paged_starts().all(|it| linear_window(banking, it).is_some());
        let filled_outside: Vec<Banked> =
            starts().filter_map(|start| banking.through_window(u16::try_from(start).ok()?)).collect();

        let mut space = Space { cpu, banking: banking.clone(), runs: Vec::new(), bytes: Vec::new(), is_linear };
        let mut placed = Vec::new();
        for &(file_address, bytes) in &pieces {
            let Some(banked) = space.as_banked(file_address) else { continue };
            // A file that fills a fixed page in both ways keeps the two apart.
            let is_filled_twice = filled_outside.iter().any(|other| other.page() == banked.page());
            let fixed = banking.fixed_address(banked).filter(|_| !is_filled_twice);
            placed.push((fixed.map_or(banked, Banked::unpaged), file_address, bytes));
        }
        placed.sort_by_key(|&(address, ..)| address);
        for (address, file_address, bytes) in placed {
            space.append(address, file_address, bytes);
        }
        space
    }

    fn append(&mut self, address: Banked, file_address: u32, bytes: &[u8]) {
        let may_join = address.near() != 0 && !(self.is_linear && address.has_page());
        match self.runs.last_mut() {
            Some(run) if may_join && run.end() == address && run.in_file(address) == file_address => {
                run.length += bytes.len();
            }
            _ => self.runs.push(Run { address, file_address, index: self.bytes.len(), length: bytes.len() }),
        }
        self.bytes.extend_from_slice(bytes);
    }

    pub fn arch(&self) -> &'static Arch {
        self.cpu.arch()
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// Those of every run, one after another.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Reads a number in the way that the file writes addresses.
    fn as_banked(&self, number: u32) -> Option<Banked> {
        if self.is_linear && number > 0xFFFF {
            // A page that the chip lacks is still written as the others are.
            let reaches = |window: &&Window| Linear(number) <= *window.linear_addresses().end();
            let window = linear_window(&self.banking, number).or_else(|| self.banking.windows().iter().find(reaches));
            if let Some(window) = window {
                return window.to_banked(Linear(number));
            }
        }
        Banked::from_number(number)
    }

    /// The address by which the analyses know the byte that a file, a symbol or the user names by `number`.
    pub fn locate(&self, number: u32) -> Banked {
        // A number that is too large for an address lies in no page of the image.
        let address = self.as_banked(number).unwrap_or(Banked::LAST.with_near(number as u16));
        if self.banking.is_flat() || !address.has_page() || self.has(address) {
            return address;
        }
        match self.banking.fixed_address(address) {
            Some(fixed) => fixed.into(),
            None => self.banking.in_page(address.page(), address.near()),
        }
    }

    /// As [`Banking::seen_from`], but it gives the address by which the analyses know the byte.
    pub fn seen_from(&self, from: Banked, near: u16) -> Banked {
        if !from.has_page() {
            return near.into();
        }
        match [from.near(), near].map(|near| self.banking.window_at(near)) {
            [Some(own), Some(other)] if own != other => near.into(),
            _ => self.in_page(from.page(), near),
        }
    }

    /// As [`Banking::in_page`], but it gives the address by which the analyses know the byte.
    pub fn in_page(&self, page: u8, near: u16) -> Banked {
        // Some files give a page even to bytes outside every window.
        let is_unpaged = self.banking.window_at(near).is_none() && self.has(near.into());
        if self.banking.is_flat() || is_unpaged { near.into() } else { self.locate(Banked::new(page, near).number()) }
    }

    pub fn moved_page(&self, run: &Run) -> Option<MovedPage> {
        let address = self.as_banked(run.file_address).filter(|_| run.is_moved())?;
        let offset = address.near() - self.banking.window_at(address.near())?.start();
        Some(MovedPage {
            number: address.page(),
            file_start: run.file_address - u32::from(offset),
            near_start: run.address.near() - offset,
        })
    }

    pub fn run_at(&self, address: Banked) -> Option<&Run> {
        let run = self.runs[..self.runs.partition_point(|run| run.address <= address)].last()?;
        (address < run.end()).then_some(run)
    }

    /// Whether the image has a byte there.
    pub fn has(&self, address: Banked) -> bool {
        self.run_at(address).is_some()
    }

    /// The first address from `first` to `last` at which the image has no byte.
    pub fn hole_between(&self, first: Banked, last: Banked) -> Option<Banked> {
        let mut address = first;
        while let Some(run) = self.run_at(address) {
            address = run.end();
        }
        (address <= last).then_some(address)
    }

    /// Its place in [`Space::bytes`].
    pub fn index(&self, address: Banked) -> Option<usize> {
        self.run_at(address).map(|run| run.index + (address - run.address))
    }

    /// From `address` to the end of its run; none if the image has nothing there.
    pub fn bytes_from(&self, address: Banked) -> &[u8] {
        match self.run_at(address) {
            Some(run) => &self.bytes[run.index..][address - run.address..run.length],
            None => &[],
        }
    }

    /// In the CPU's order of bytes.
    pub fn word(&self, address: Banked) -> Option<u16> {
        self.bytes_from(address).first_chunk().map(|&bytes| self.arch().byte_order.word(bytes))
    }
}

/// The window that has a page at this linear address.
fn linear_window(banking: &Banking, number: u32) -> Option<&Window> {
    banking.windows().iter().find(|window| window.linear_addresses().contains(&Linear(number)))
}

/// The largest power of two that every window and every page begins and ends at a multiple of.
fn grain(banking: &Banking) -> u32 {
    let mut edges = 0x1_0000;
    for window in banking.windows() {
        edges |= u32::from(window.start()) | window.page_size();
        for fixed in &window.fixed_pages {
            edges |= u32::from(fixed.start);
        }
    }
    1 << edges.trailing_zeros()
}

/// A segment cut wherever the CPU's view of it may change, with the address of each piece.
fn pieces(segment: &Segment, grain: u32) -> impl Iterator<Item = (u32, &[u8])> {
    let first_length = (grain - segment.address % grain) as usize;
    let (first, rest) = segment.bytes.split_at(first_length.min(segment.bytes.len()));
    let all = [first].into_iter().chain(rest.chunks(grain as usize));
    all.scan(segment.address, |next, bytes| {
        let address = *next;
        *next = address.wrapping_add(bytes.len() as u32);
        Some((address, bytes))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::step::Exit;
    use crate::image::Image;

    #[test]
    fn code_on_any_cpu_stays_in_the_page_of_its_own_window() {
        let window = |addresses| Window { addresses, pages: 1..=4, fixed_pages: Vec::new(), page_register: None };
        let banking = Banking::new(vec![window(0x2000..=0x3FFF), window(0x8000..=0xBFFF)]);
        let mut image = Image::default();
        // JSR $8100, JSR $2000 and JSR $F000.
        image.push(0x03_8000, &[0xBD, 0x81, 0x00, 0xBD, 0x20, 0x00, 0xBD, 0xF0, 0x00]);
        let space = Space::new(Cpu::Hc11, &banking, &image.segments());
        let exits = [0x8000, 0x8003, 0x8006].map(|near| space.step(Banked::new(3, near)).unwrap().exit);
        let targets = [Banked::new(3, 0x8100), Banked::unpaged(0x2000), Banked::unpaged(0xF000)];
        assert_eq!(exits, targets.map(|target| Exit::Call(Some(target))));
    }
}
