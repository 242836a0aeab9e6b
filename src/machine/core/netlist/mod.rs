//! The memories, devices and pins of a machine, gathered from its description and from those it is based on.

mod builder;
mod memories;

use std::any::Any;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub(crate) use self::builder::Builder;
use self::builder::{Connections, find_pin};
use self::memories::MemoryPart;
use super::device::Device;
use super::memory::{Array, Layer, Memory, MemoryId, Region, Target};
use super::pins::{Pin, PinNames, Pins};
use crate::chips::{self, Banking, Chip};
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};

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
    names: PinNames,
    wires: Vec<[Pin; 2]>,
}

#[derive(Clone)]
pub(crate) struct DevicePart {
    pub name: String,
    pub device: Box<dyn Device>,
    connections: Connections,
}

impl Netlist {
    /// Adds the parts of one description. One that has the name of one of the base's takes its place.
    /// `kinds` has the devices that can be named.
    pub fn read(&mut self, root: &Table, kinds: &[(&str, Build)]) -> Result<(), Diagnostic> {
        let mut memory_names = Vec::new();
        for item in root.items("memory") {
            let part = item.table(|table| MemoryPart::read(table, &self.memories))?;
            claim_name(item, part.name.as_deref(), &mut memory_names)?;
            self.add_memory(item, part)?;
        }
        let mut device_names = Vec::new();
        for item in root.items("device") {
            let (part, is_named) = item.table(|table| self.read_device(table, kinds))?;
            claim_name(item, is_named.then_some(&part.name), &mut device_names)?;
            let same = self.devices.iter().position(|old| is_named && old.name.eq_ignore_ascii_case(&part.name));
            put(&mut self.devices, same, part);
            if self.devices.len() > MAX_DEVICES {
                return Err(item.error(format!("a machine can have at most {MAX_DEVICES} devices")));
            }
        }
        for item in root.items("wire") {
            item.table(|table| self.add_wire(table.need("pins")?))?;
        }
        Ok(())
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
        let block =
            on_chip.flat_map(|part| &part.connections.registers).rfind(|(addresses, _)| addresses.len() == length);
        block.map_or(chip, |(addresses, _)| chip.with_registers_at(*addresses.start()))
    }

    /// The first device that is a `D`, and its slot on a board.
    pub fn find_device<D: Device>(&self) -> Option<(usize, &D)> {
        self.devices.iter().enumerate().find_map(|(slot, part)| {
            let device: &dyn Any = part.device.as_ref();
            Some((slot, device.downcast_ref()?))
        })
    }

    /// Also says whether the table gives the device a name.
    fn read_device(&mut self, table: &Table, kinds: &[(&str, Build)]) -> Result<(DevicePart, bool), Diagnostic> {
        let kind = table.need("kind")?;
        let name = table.optional("name", Value::text)?;
        let build = kind.choice(kinds)?;
        let part_name = name.unwrap_or(kind.text()?);
        let mut builder = Builder {
            name: part_name,
            kind,
            memories: &self.memories,
            pin_names: &mut self.names,
            connections: Connections::default(),
        };
        let device = build(table, &mut builder)?;
        Ok((DevicePart { name: part_name.to_owned(), device, connections: builder.connections }, name.is_some()))
    }

    /// The address space, with every memory blank.
    pub fn memory(&self) -> Memory {
        let mut arrays = Vec::<Array>::new();
        let mut regions = Vec::new();
        for (index, part) in self.memories.iter().enumerate() {
            let base = arrays.last().map_or(0, |last| last.bytes.end);
            let controller =
                self.devices.iter().rposition(|device| device.connections.controlled_memory == Some(MemoryId(index)));
            arrays.push(Array { kind: part.kind, bytes: base..base + part.size, controller });
            let (MemoryId(array), offset) = part.mirrors.unwrap_or((MemoryId(index), 0));
            let layer = if part.is_behind { Layer::Behind } else { Layer::Memory };
            regions.push(Region { offset, ..Region::new(part.addresses.clone(), Target::Array(array), layer) });
        }
        for (index, part) in self.devices.iter().enumerate() {
            let layer = if part.device.is_on_chip() { Layer::OnChipRegisters } else { Layer::Device };
            for (addresses, offset) in part.connections.registers.iter().cloned() {
                regions.push(Region { offset: offset.into(), ..Region::new(addresses, Target::Device(index), layer) });
            }
        }
        Memory::new(arrays, regions).with_banking(self.banking(), self.paged_memories().map(|(id, _)| id))
    }

    /// A window for each memory that has pages, in the order of [`Netlist::paged_memories`].
    pub fn banking(&self) -> Banking {
        let windows = self.paged_memories().map(|(id, pages)| {
            let mut page_registers = self.devices.iter().flat_map(|part| &part.connections.page_registers);
            chips::Window {
                addresses: self.memories[id.0].addresses.clone(),
                fixed_pages: memories::fixed_pages(&self.memories, id, *pages.start()),
                pages,
                page_register: page_registers.rfind(|&&(turned, _)| turned == id).map(|&(_, address)| address),
            }
        });
        Banking::new(windows.collect())
    }

    fn paged_memories(&self) -> impl Iterator<Item = (MemoryId, RangeInclusive<u8>)> {
        self.memories.iter().enumerate().filter_map(|(index, part)| Some((MemoryId(index), part.pages.clone()?)))
    }

    pub fn pins(&self) -> Pins {
        let mut pins = Pins::default();
        pins.names = Arc::new(self.names.clone());
        for &wire in &self.wires {
            pins.link(wire, true);
        }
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

/// Replaces the item at `index`, or with no index adds one.
fn put<T>(list: &mut Vec<T>, index: Option<usize>, item: T) {
    match index {
        Some(index) => list[index] = item,
        None => list.push(item),
    }
}
