//! How a device finds its place in the machine while it is made.

use std::ops::RangeInclusive;

use super::memories::{MemoryPart, find_memory, read_addresses};
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::memory::MemoryId;
use crate::machine::core::pins::{Pin, PinNames, Port};

pub(crate) struct Builder<'a> {
    /// The device's own, or else its kind.
    pub name: &'a str,
    pub(super) kind: Value<'a>,
    pub(super) memories: &'a [MemoryPart],
    pub(super) pin_names: &'a mut PinNames,
    pub(super) connections: Connections,
}

/// How a device is joined to the address space.
#[derive(Clone, Default)]
pub(super) struct Connections {
    /// Where it answers, each range with the offset that the device is given for its first address.
    pub registers: Vec<(RangeInclusive<u16>, u16)>,
    pub controlled_memory: Option<MemoryId>,
    /// Each memory whose pages it turns, and the address of the register for that.
    pub page_registers: Vec<(MemoryId, u16)>,
}

impl Builder<'_> {
    /// Answers from the table's `start` to its `end`.
    pub fn registers(&mut self, table: &Table) -> Result<(), Diagnostic> {
        self.connections.registers.push((read_addresses(table)?, 0));
        Ok(())
    }

    /// Answers at these offsets from the table's `start`. A device has two such ranges at most.
    pub fn registers_at(&mut self, table: &Table, offsets: RangeInclusive<u16>) -> Result<(), Diagnostic> {
        let start = table.need("start")?.number(0..=u16::MAX - offsets.end())?;
        self.connections.registers.push((start + offsets.start()..=start + offsets.end(), *offsets.start()));
        Ok(())
    }

    /// Answers at fixed addresses, which are also the offsets.
    pub fn addresses(&mut self, addresses: RangeInclusive<u16>) {
        self.connections.registers.push((addresses.clone(), *addresses.start()));
    }

    pub fn memory(&self, name: Value) -> Result<MemoryId, Diagnostic> {
        find_memory(self.memories, name)
    }

    /// A memory whose writes go to this device's `write_memory`.
    pub fn controlled_memory(&mut self, name: Value) -> Result<MemoryId, Diagnostic> {
        let id = self.memory(name)?;
        self.connections.controlled_memory = Some(id);
        Ok(id)
    }

    /// Says that the device turns the pages of `memory` to the number that is written at `address`.
    pub fn page_register(&mut self, memory: MemoryId, address: u16) {
        self.connections.page_registers.push((memory, address));
    }

    /// A port of the device's own, with the pins in `bits`. Devices that give the same name share it.
    pub fn add_port(&mut self, name: &str, bits: u8) -> Result<Port, Diagnostic> {
        self.pin_names.add_port(name, bits).ok_or_else(|| self.too_many_pins())
    }

    pub fn add_pin(&mut self, name: &str) -> Result<Pin, Diagnostic> {
        self.pin_names.add_single(name).ok_or_else(|| self.too_many_pins())
    }

    pub fn add_alias(&mut self, name: &str, pin: Pin) {
        self.pin_names.add_alias(name, pin);
    }

    /// A pin of an earlier device, to which this one is connected.
    pub fn pin(&self, name: Value) -> Result<Pin, Diagnostic> {
        find_pin(self.pin_names, name)
    }

    pub fn pins(&self, names: Value, count: RangeInclusive<usize>) -> Result<Vec<Pin>, Diagnostic> {
        let items = names.items();
        match (count.start(), count.end()) {
            _ if count.contains(&items.len()) => items.into_iter().map(|name| self.pin(name)).collect(),
            (least, most) if least == most => Err(names.expected(&format!("a list of {most} pins"))),
            (least, most) => Err(names.expected(&format!("a list of {least} to {most} pins"))),
        }
    }

    fn too_many_pins(&self) -> Diagnostic {
        self.kind.error("a machine can have at most 32 ports of eight pins")
    }
}

pub(super) fn find_pin(names: &PinNames, value: Value) -> Result<Pin, Diagnostic> {
    let name = value.text()?;
    names.find(name).ok_or_else(|| {
        value.error(format!("there is no pin `{name}`")).suggest_or(name, names.all().map(|(name, _)| name), |error| {
            error.help("the device that has the pin must come first")
        })
    })
}
