//! The memories, devices and pins of a machine, gathered from its description and from those it is based on.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::device::Device;
use crate::machine::devices;
use crate::machine::memory::{Bank, Layer, Memory, MemoryKind, Onto, Window, WindowId};
use crate::machine::pins::{Pin, PinNames, Pins, Port};

const MAX_MEMORIES: usize = 64;
const MAX_DEVICES: usize = 64;
const MAX_WIRES: usize = 256;
const MAX_MEMORY_BYTES: usize = 16 << 20;

#[derive(Clone, Default)]
pub(in crate::machine) struct Parts {
    pub memories: Vec<MemoryPart>,
    pub devices: Vec<DevicePart>,
    names: PinNames,
    wires: Vec<[Pin; 2]>,
}

#[derive(Clone, Debug)]
pub(in crate::machine) struct MemoryPart {
    pub name: Option<String>,
    pub kind: MemoryKind,
    pub addresses: RangeInclusive<u16>,
    /// The bytes that exist. They repeat through the rest of the addresses.
    pub size: usize,
    /// The memory of which this is another view, and the offset in it.
    mirrors: Option<(WindowId, usize)>,
    /// The numbers by which programs choose what the addresses show.
    pub pages: Option<RangeInclusive<u8>>,
    is_behind: bool,
    pub repeat_image: bool,
}

#[derive(Clone)]
pub(in crate::machine) struct DevicePart {
    pub name: String,
    pub device: Box<dyn Device>,
    /// Each with the offset of its first address.
    registers: Vec<(RangeInclusive<u16>, u16)>,
    controls: Option<WindowId>,
}

impl Parts {
    /// Adds the parts of one description. One that has the name of an earlier one takes its place.
    pub(super) fn read(&mut self, root: &Table) -> Result<(), Diagnostic> {
        for item in root.items("memory") {
            let part = item.table(|table| self.read_memory(table))?;
            let same = self.memories.iter().position(|old| old.name.is_some() && old.name == part.name);
            put(&mut self.memories, same, part);
            if self.memories.len() > MAX_MEMORIES
                || self.memories.iter().map(|part| part.size).sum::<usize>() > MAX_MEMORY_BYTES
            {
                return Err(item.error(format!("a machine can have at most {MAX_MEMORIES} memories, of 16 MiB in all")));
            }
        }
        for item in root.items("device") {
            let (part, is_named) = item.table(|table| self.read_device(table))?;
            let same = self.devices.iter().position(|old| is_named && old.name == part.name);
            put(&mut self.devices, same, part);
            if self.devices.len() > MAX_DEVICES {
                return Err(item.error(format!("a machine can have at most {MAX_DEVICES} devices")));
            }
        }
        for item in root.items("wire") {
            let pins = item.table(|table| {
                table
                    .need("pins")?
                    .items()
                    .into_iter()
                    .map(|pin| find_pin(&self.names, pin))
                    .collect::<Result<Vec<_>, _>>()
            })?;
            self.wires.extend(pins.windows(2).map(|pair| [pair[0], pair[1]]));
            if pins.len() < 2 || self.wires.len() > MAX_WIRES {
                return Err(item.error(format!("a wire joins two pins or more, and a machine has at most {MAX_WIRES}")));
            }
        }
        Ok(())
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
            let MemoryPart { size, mirrors, ref name, .. } = self.memories[other.0];
            let replaces_a_bank =
                self.memories.iter().any(|old| old.name.is_some() && old.name == part.name && old.mirrors.is_none());
            if mirrors.is_some() || replaces_a_bank || *name == part.name {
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

    fn read_device(&mut self, table: &Table) -> Result<(DevicePart, bool), Diagnostic> {
        let (kind, name) = (table.need("kind")?, table.optional("name", Value::text)?);
        let build = kind.choice(devices::KINDS)?;
        let part_name = name.unwrap_or(kind.text()?);
        let mut builder = Builder { name: part_name, parts: self, kind, registers: Vec::new(), controls: None };
        let device = build(table, &mut builder)?;
        let Builder { registers, controls, .. } = builder;
        Ok((DevicePart { name: part_name.to_owned(), device, registers, controls }, name.is_some()))
    }

    fn find_memory(&self, name: Value) -> Result<WindowId, Diagnostic> {
        let names =
            self.memories.iter().enumerate().filter_map(|(index, part)| Some((part.name.as_deref()?, WindowId(index))));
        name.choice(&names.collect::<Vec<_>>())
    }

    pub fn memory(&self) -> Memory {
        let (mut banks, mut windows) = (Vec::<Bank>::new(), Vec::new());
        for (index, part) in self.memories.iter().enumerate() {
            let base = banks.last().map_or(0, |last| last.bytes.end);
            let controller = self.devices.iter().rposition(|device| device.controls == Some(WindowId(index)));
            banks.push(Bank { kind: part.kind, bytes: base..base + part.size, controller });
            let (WindowId(bank), offset) = part.mirrors.unwrap_or((WindowId(index), 0));
            let layer = if part.is_behind { Layer::Behind } else { Layer::Memory };
            windows.push(Window { offset, ..Window::new(part.addresses.clone(), Onto::Bank(bank), layer) });
        }
        for (index, part) in self.devices.iter().enumerate() {
            let layer = if part.device.is_on_chip() { Layer::OnChipRegisters } else { Layer::Device };
            for (addresses, offset) in part.registers.iter().cloned() {
                windows.push(Window { offset: offset.into(), ..Window::new(addresses, Onto::Device(index), layer) });
            }
        }
        Memory::new(banks, windows)
    }

    pub fn pins(&self) -> Pins {
        let mut pins = Pins::default();
        pins.names = Arc::new(self.names.clone());
        self.wires.iter().for_each(|&wire| pins.link(wire, true));
        pins
    }
}

fn put<T>(list: &mut Vec<T>, index: Option<usize>, item: T) {
    match index {
        Some(index) => list[index] = item,
        None => list.push(item),
    }
}

fn addresses(table: &Table) -> Result<RangeInclusive<u16>, Diagnostic> {
    let start = table.need("start")?.number(0..=u16::MAX)?;
    Ok(start..=table.need("end")?.number(start..=u16::MAX)?)
}

fn find_pin(names: &PinNames, value: Value) -> Result<Pin, Diagnostic> {
    let name = value.text()?;
    names.find(name).ok_or_else(|| {
        value.error(format!("there is no pin `{name}`")).suggest_or(name, names.all().map(|(name, _)| name), |error| {
            error.help("the device that has the pin must come first")
        })
    })
}

/// How a device finds its place in the machine while it is made.
pub(in crate::machine) struct Builder<'a> {
    /// The device's own, or else its kind.
    pub name: &'a str,
    parts: &'a mut Parts,
    kind: Value<'a>,
    registers: Vec<(RangeInclusive<u16>, u16)>,
    controls: Option<WindowId>,
}

impl Builder<'_> {
    /// Answers from the table's `start` to its `end`.
    pub fn registers(&mut self, table: &Table) -> Result<(), Diagnostic> {
        self.registers.push((addresses(table)?, 0));
        Ok(())
    }

    /// Answers at these offsets from the table's `start`. A device has two such ranges at most.
    pub fn registers_at(&mut self, table: &Table, offsets: RangeInclusive<u16>) -> Result<(), Diagnostic> {
        let start = table.need("start")?.number(0..=u16::MAX - offsets.end())?;
        self.registers.push((start + offsets.start()..=start + offsets.end(), *offsets.start()));
        Ok(())
    }

    /// Answers at fixed addresses, which are also the offsets.
    pub fn addresses(&mut self, addresses: RangeInclusive<u16>) {
        self.registers.push((addresses.clone(), *addresses.start()));
    }

    pub fn memory(&self, name: Value) -> Result<WindowId, Diagnostic> {
        self.parts.find_memory(name)
    }

    /// The same, for a memory whose writes this device is to hear of.
    pub fn controlled_memory(&mut self, name: Value) -> Result<WindowId, Diagnostic> {
        Ok(*self.controls.insert(self.memory(name)?))
    }

    /// A port of the device's own, with the pins in `bits`. Devices that give the same name share it.
    pub fn add_port(&mut self, name: &str, bits: u8) -> Result<Port, Diagnostic> {
        self.parts.names.add_port(name, bits).ok_or_else(|| self.too_many_pins())
    }

    pub fn add_pin(&mut self, name: &str) -> Result<Pin, Diagnostic> {
        self.parts.names.add_single(name).ok_or_else(|| self.too_many_pins())
    }

    pub fn add_alias(&mut self, name: &str, pin: Pin) {
        self.parts.names.add_alias(name, pin);
    }

    /// A pin of an earlier device, to which this one is connected.
    pub fn pin(&self, name: Value) -> Result<Pin, Diagnostic> {
        find_pin(&self.parts.names, name)
    }

    pub fn pins(&self, names: Value, count: RangeInclusive<usize>) -> Result<Vec<Pin>, Diagnostic> {
        let pins = names.items().into_iter().map(|name| self.pin(name)).collect::<Result<Vec<_>, _>>()?;
        match (count.start(), count.end()) {
            _ if count.contains(&pins.len()) => Ok(pins),
            (least, most) if least == most => Err(names.expected(&format!("a list of {most} pins"))),
            (least, most) => Err(names.expected(&format!("a list of {least} to {most} pins"))),
        }
    }

    fn too_many_pins(&self) -> Diagnostic {
        self.kind.error("a machine can have at most 32 ports of eight pins")
    }
}
