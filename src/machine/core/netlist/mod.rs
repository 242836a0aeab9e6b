//! The memories, devices and pins of a machine, gathered from its description and from those it is based on.

mod builder;

use std::any::Any;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub(crate) use self::builder::Builder;
use super::device::Device;
use crate::chips::{self, Banking, Chip, FixedPage};
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};

use super::memory::{Array, Layer, Memory, MemoryId, MemoryKind, Region, Target};
use super::pins::{Pin, PinNames, Pins};

/// Makes a device from its `[[device]]` table.
pub(crate) type Build = fn(&Table, &mut Builder) -> Result<Box<dyn Device>, Diagnostic>;

const MAX_MEMORIES: usize = 64;
const MAX_DEVICES: usize = 64;
const MAX_WIRES: usize = 256;
const MAX_MEMORY_BYTES: usize = 16 << 20;

#[derive(Clone, Default)]
pub(crate) struct Netlist {
    pub memories: Vec<MemoryPart>,
    pub devices: Vec<DevicePart>,
    pub(super) names: PinNames,
    wires: Vec<[Pin; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) struct MemoryPart {
    pub name: Option<String>,
    pub kind: MemoryKind,
    pub addresses: RangeInclusive<u16>,
    /// The bytes that exist. They repeat through the rest of the addresses.
    pub size: usize,
    /// The memory of which this is another view, and the offset in it.
    mirrors: Option<(MemoryId, usize)>,
    /// The numbers by which programs choose what the addresses show.
    pub pages: Option<RangeInclusive<u8>>,
    is_behind: bool,
    pub repeat_image: bool,
}

impl MemoryPart {
    /// A mirror of one does not count.
    pub fn is_eeprom(&self) -> bool {
        self.kind == MemoryKind::Eeprom && self.mirrors.is_none()
    }

    fn has_name_of(&self, other: &MemoryPart) -> bool {
        self.name.as_ref().zip(other.name.as_ref()).is_some_and(|(own, other)| own.eq_ignore_ascii_case(other))
    }

    fn overlaps(&self, other: &MemoryPart) -> bool {
        self.addresses.start() <= other.addresses.end() && other.addresses.start() <= self.addresses.end()
    }
}

#[derive(Clone)]
pub(crate) struct DevicePart {
    pub name: String,
    pub device: Box<dyn Device>,
    /// Each with the offset of its first address.
    registers: Vec<(RangeInclusive<u16>, u16)>,
    controls: Option<MemoryId>,
    /// Each with the memory whose pages it turns.
    page_registers: Vec<(MemoryId, u16)>,
}

impl Netlist {
    /// Adds the parts of one description. One that has the name of one of the base's takes its place.
    pub fn read(&mut self, root: &Table, kinds: &[(&str, Build)]) -> Result<(), Diagnostic> {
        let (mut memory_names, mut device_names) = (Vec::new(), Vec::new());
        for item in root.items("memory") {
            let part = item.table(|table| self.read_memory(table))?;
            claim_name(item, part.name.as_deref(), &mut memory_names)?;
            self.add_memory(item, part)?;
        }
        for item in root.items("device") {
            let (part, is_named) = item.table(|table| self.read_device(table, kinds))?;
            claim_name(item, is_named.then_some(&part.name), &mut device_names)?;
            let same = self.devices.iter().position(|old| is_named && old.name.eq_ignore_ascii_case(&part.name));
            put(&mut self.devices, same, part);
            if self.devices.len() > MAX_DEVICES {
                return Err(item.error(format!("a machine can have at most {MAX_DEVICES} devices")));
            }
        }
        root.items("wire").into_iter().try_for_each(|item| item.table(|table| self.add_wire(table.need("pins")?)))
    }

    fn add_memory(&mut self, item: Value, part: MemoryPart) -> Result<(), Diagnostic> {
        let same = self.memories.iter().position(|old| old.has_name_of(&part));
        // An EEPROM image knows each byte by one address of 16 bits.
        let mut others = self.memories.iter().filter(|old| old.is_eeprom() && !old.has_name_of(&part));
        if part.is_eeprom() && (part.pages.is_some() || others.any(|old| old.overlaps(&part))) {
            return Err(item.error("an EEPROM can neither have pages nor overlap another"));
        }
        put(&mut self.memories, same, part);
        let bytes: usize = self.memories.iter().map(|part| part.size).sum();
        if self.memories.len() > MAX_MEMORIES || bytes > MAX_MEMORY_BYTES {
            return Err(item.error(format!("a machine can have at most {MAX_MEMORIES} memories, of 16 MiB in all")));
        }
        Ok(())
    }

    fn add_wire(&mut self, list: Value) -> Result<(), Diagnostic> {
        let names = list.items();
        if names.len() < 2 {
            return Err(list.error("a wire joins two pins or more"));
        }
        if self.wires.len() + names.len() - 1 > MAX_WIRES {
            return Err(list.error(format!("a machine can have at most {MAX_WIRES} wires from one pin to another")));
        }
        let pins = names.into_iter().map(|name| find_pin(&self.names, name)).collect::<Result<Vec<_>, _>>()?;
        self.wires.extend(pins.windows(2).map(|pair| [pair[0], pair[1]]));
        Ok(())
    }

    /// The chip with its registers where the device that spans their whole block has them.
    pub fn place_registers(&self, chip: &'static Chip) -> &'static Chip {
        let Some((_, length)) = chip.register_block() else { return chip };
        let on_chip = self.devices.iter().filter(|part| part.device.is_on_chip());
        let block = on_chip.flat_map(|part| &part.registers).rfind(|(addresses, _)| addresses.len() == length);
        block.map_or(chip, |(addresses, _)| chip.with_registers_at(*addresses.start()))
    }

    /// The first device that is a `D`, and its slot on a board.
    pub fn find_device<D: Device>(&self) -> Option<(usize, &D)> {
        self.devices.iter().enumerate().find_map(|(slot, part)| {
            let device: &dyn Any = part.device.as_ref();
            Some((slot, device.downcast_ref()?))
        })
    }

    fn read_memory(&self, table: &Table) -> Result<MemoryPart, Diagnostic> {
        let name = table.optional("name", Value::text)?.map(str::to_owned);
        let mirrored = table.optional("mirror_of", |other| self.find_memory(other))?;
        let kinds = [("ram", MemoryKind::Ram), ("rom", MemoryKind::Rom), ("eeprom", MemoryKind::Eeprom)];
        let kind =
            mirrored.map_or_else(|| table.need("kind")?.choice(&kinds), |other| Ok(self.memories[other.0].kind))?;
        let addresses = addresses(table)?;
        let (span, is_behind) = (addresses.len(), table.optional("behind", Value::flag)? == Some(true));
        let mut part =
            MemoryPart { name, kind, addresses, size: 0, mirrors: None, pages: None, is_behind, repeat_image: false };
        if let Some(other) = mirrored {
            let MemoryPart { size, mirrors, .. } = self.memories[other.0];
            let replaces_a_bank = self.memories.iter().any(|old| old.has_name_of(&part) && old.mirrors.is_none());
            if mirrors.is_some() || replaces_a_bank {
                return Err(table
                    .need("mirror_of")?
                    .error("a mirror cannot be of a mirror, nor replace a memory that is none"));
            }
            part.mirrors = Some((other, table.optional("offset", |offset| offset.number(0..=size - 1))?.unwrap_or(0)));
        } else if let Some(first) = table.optional("first_page", |first| first.number(0..=u8::MAX))? {
            let pages = first..=table.need("last_page")?.number(first..=u8::MAX)?;
            (part.size, part.pages) = (span * pages.len(), Some(pages));
        } else {
            part.size = table.optional("size", |size| size.number(1..=span))?.unwrap_or(span);
            part.repeat_image = kind == MemoryKind::Rom && table.optional("repeat_image", Value::flag)? == Some(true);
        }
        Ok(part)
    }

    fn read_device(&mut self, table: &Table, kinds: &[(&str, Build)]) -> Result<(DevicePart, bool), Diagnostic> {
        let (kind, name) = (table.need("kind")?, table.optional("name", Value::text)?);
        let build = kind.choice(kinds)?;
        let part_name = name.unwrap_or(kind.text()?);
        let mut builder = Builder {
            name: part_name,
            parts: self,
            kind,
            registers: Vec::new(),
            controls: None,
            page_registers: Vec::new(),
        };
        let device = build(table, &mut builder)?;
        let Builder { registers, controls, page_registers, .. } = builder;
        Ok((DevicePart { name: part_name.to_owned(), device, registers, controls, page_registers }, name.is_some()))
    }

    pub(super) fn find_memory(&self, name: Value) -> Result<MemoryId, Diagnostic> {
        let names =
            self.memories.iter().enumerate().filter_map(|(index, part)| Some((part.name.as_deref()?, MemoryId(index))));
        name.choice(&names.collect::<Vec<_>>())
    }

    pub fn memory(&self) -> Memory {
        let (mut arrays, mut windows) = (Vec::<Array>::new(), Vec::new());
        for (index, part) in self.memories.iter().enumerate() {
            let base = arrays.last().map_or(0, |last| last.bytes.end);
            let controller = self.devices.iter().rposition(|device| device.controls == Some(MemoryId(index)));
            arrays.push(Array { kind: part.kind, bytes: base..base + part.size, controller });
            let (MemoryId(array), offset) = part.mirrors.unwrap_or((MemoryId(index), 0));
            let layer = if part.is_behind { Layer::Behind } else { Layer::Memory };
            windows.push(Region { offset, ..Region::new(part.addresses.clone(), Target::Array(array), layer) });
        }
        for (index, part) in self.devices.iter().enumerate() {
            let layer = if part.device.is_on_chip() { Layer::OnChipRegisters } else { Layer::Device };
            for (addresses, offset) in part.registers.iter().cloned() {
                windows.push(Region { offset: offset.into(), ..Region::new(addresses, Target::Device(index), layer) });
            }
        }
        Memory::new(arrays, windows).with_banking(self.banking(), self.paged_memories().map(|(id, _)| id))
    }

    /// A window for each memory that has pages, in the order of [`Netlist::paged_memories`].
    pub fn banking(&self) -> Banking {
        let windows = self.paged_memories().map(|(id, pages)| {
            let mut page_registers = self.devices.iter().flat_map(|part| &part.page_registers);
            chips::Window {
                addresses: self.memories[id.0].addresses.clone(),
                fixed_pages: self.fixed_pages(id, *pages.start()),
                pages,
                page_register: page_registers.rfind(|&&(turned, _)| turned == id).map(|&(_, address)| address),
            }
        });
        Banking::new(windows.collect())
    }

    pub fn paged_memories(&self) -> impl Iterator<Item = (MemoryId, RangeInclusive<u8>)> {
        self.memories.iter().enumerate().filter_map(|(index, part)| Some((MemoryId(index), part.pages.clone()?)))
    }

    /// The mirrors of a paged memory that show exactly one of its pages.
    fn fixed_pages(&self, id: MemoryId, first_page: u8) -> Vec<FixedPage> {
        let page_size = self.memories[id.0].addresses.len();
        let fixed = self.memories.iter().filter_map(|part| {
            let (_, offset) = part.mirrors.filter(|&(mirrored, _)| mirrored == id)?;
            let page = first_page.checked_add(u8::try_from(offset / page_size).ok()?)?;
            let is_one_page = offset.is_multiple_of(page_size) && part.addresses.len() == page_size;
            is_one_page.then_some(FixedPage { page, start: *part.addresses.start() })
        });
        fixed.collect()
    }

    pub fn pins(&self) -> Pins {
        let mut pins = Pins::default();
        pins.names = Arc::new(self.names.clone());
        self.wires.iter().for_each(|&wire| pins.link(wire, true));
        pins
    }
}

/// Within one file, a name that comes twice is a slip that would hide a part.
fn claim_name(item: Value, name: Option<&str>, taken: &mut Vec<String>) -> Result<(), Diagnostic> {
    if let Some(name) = name.filter(|name| taken.iter().any(|taken| taken.eq_ignore_ascii_case(name))) {
        return Err(item.error(format!("an earlier part of this file has the name `{name}`")));
    }
    taken.extend(name.map(str::to_owned));
    Ok(())
}

fn put<T>(list: &mut Vec<T>, index: Option<usize>, item: T) {
    match index {
        Some(index) => list[index] = item,
        None => list.push(item),
    }
}

pub(super) fn addresses(table: &Table) -> Result<RangeInclusive<u16>, Diagnostic> {
    let start = table.need("start")?.number(0..=u16::MAX)?;
    Ok(start..=table.need("end")?.number(start..=u16::MAX)?)
}

pub(super) fn find_pin(names: &PinNames, value: Value) -> Result<Pin, Diagnostic> {
    let name = value.text()?;
    names.find(name).ok_or_else(|| {
        value.error(format!("there is no pin `{name}`")).suggest_or(name, names.all().map(|(name, _)| name), |error| {
            error.help("the device that has the pin must come first")
        })
    })
}
