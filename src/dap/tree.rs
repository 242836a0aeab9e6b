//! The tree of registers, variables, parts and devices.

use serde_json::{Value, json};

use super::session::Session;
use super::wire::{Answer, RequestError, count, reference, string};
use crate::chips;
use crate::cpu::Register;
use crate::debug::inspect::{self, bytes_at};
use crate::debug::{Evaluated, Location};
use crate::machine::{Control, Look};

const PREVIEW_BYTES: usize = 8;

/// What can be opened.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Container {
    Registers,
    Variables,
    Board,
    Devices,
    Module(String),
    /// The bits of the register with this name.
    Bits(String, Location),
    Bytes {
        address: u32,
        length: u32,
    },
}

pub(super) enum Item {
    Value(Evaluated),
    Array { address: u32, length: u32 },
    Control(Control),
    Text(String),
    Folder(Container),
}

pub(super) struct Row {
    pub name: String,
    /// What stands for it in an expression.
    pub expression: Option<String>,
    pub item: Item,
}

impl Row {
    /// One that an expression calls by the same name.
    pub fn named(name: &str, item: Item) -> Row {
        Row { name: name.to_owned(), expression: Some(name.to_owned()), item }
    }

    fn unnamed(name: impl Into<String>, item: Item) -> Row {
        Row { name: name.into(), expression: None, item }
    }

    /// The bytes that hold it.
    pub fn extent(&self) -> Option<(u32, u32)> {
        match self.item {
            Item::Value(Evaluated::Lvalue(Location::Memory { address, is_word })) => {
                Some((address, 1 + u32::from(is_word)))
            }
            Item::Array { address, length } => Some((address, length)),
            _ => None,
        }
    }
}

impl Item {
    pub fn variable(address: u32, length: u32) -> Item {
        match length {
            ..=2 => Item::Value(Evaluated::Lvalue(Location::Memory { address, is_word: length == 2 })),
            _ => Item::Array { address, length },
        }
    }
}

impl Session {
    pub fn rows(&self, container: &Container) -> Vec<Row> {
        let (machine, program) = (self.machine(), self.program());
        let held = |name: &str, location| Row::named(name, Item::Value(Evaluated::Lvalue(location)));
        let device = |register: &chips::Register| held(&register.name, inspect::device_register(machine, register));
        match container {
            Container::Registers => {
                let registers = machine.registers().iter().map(|&(name, register, bits)| Row {
                    expression: Some(format!("${name}")),
                    ..held(&name.to_uppercase(), Location::Register(register, bits))
                });
                registers.chain([Row::named("cycles", Item::Text(machine.cycles().to_string()))]).collect()
            }
            Container::Variables => {
                let row = |(name, address, length)| Row::named(name, Item::variable(address, length));
                inspect::variables(machine, program).map(row).collect()
            }
            Container::Board => {
                let controls = machine.controls().into_iter().map(|(_, control)| control);
                let controls = Vec::from_iter(controls.map(|it| Row::unnamed(it.name.clone(), Item::Control(it))));
                let is_output = |(name, look): &(&str, Look)| {
                    !look.words().is_empty() && !controls.iter().any(|row| row.name.eq_ignore_ascii_case(name))
                };
                let outputs = machine.looks().into_iter().filter(is_output);
                let mut rows = Vec::from_iter(
                    outputs.map(|(name, look)| Row::unnamed(name, Item::Text(look.words().replace('\n', " ")))),
                );
                rows.extend(controls);
                rows
            }
            Container::Devices => {
                let mut modules = Vec::from_iter(program.registers().iter().map(chips::Register::module_name));
                modules.sort_unstable();
                modules.dedup();
                if modules.len() == 1 {
                    return program.registers().iter().map(device).collect();
                }
                modules
                    .into_iter()
                    .map(|name| Row::unnamed(name.clone(), Item::Folder(Container::Module(name))))
                    .collect()
            }
            Container::Module(name) => {
                program.registers().iter().filter(|it| it.module_name() == *name).map(device).collect()
            }
            Container::Bits(whole, location) => {
                let row = |(name, bit): (String, u8)| Row {
                    expression: Some(format!("{whole}.{name}")),
                    ..Row::unnamed(name, Item::Value(Evaluated::Bit(*location, bit)))
                };
                self.bits_of(whole, *location).into_iter().map(row).collect()
            }
            &Container::Bytes { address, length } => {
                let row = |index| Row {
                    expression: Some(format!("*{}", reference(address + index))),
                    ..Row::unnamed(format!("[{index}]"), Item::variable(address + index, 1))
                };
                (0..length).map(row).collect()
            }
        }
    }

    fn bits_of(&self, name: &str, location: Location) -> Vec<(String, u8)> {
        if let Location::Register(Register::Status, _) = location {
            let flags = self.machine().flag_letters().chars().zip((0..8).rev());
            return flags
                .filter(|(letter, _)| letter.is_ascii_alphabetic())
                .map(|(letter, bit)| (letter.into(), bit))
                .collect();
        }
        let register =
            self.program().register(name).filter(|it| inspect::device_register(self.machine(), it) == location);
        register.iter().flat_map(|register| &register.bits).map(|bit| (bit.name.clone(), bit.number)).collect()
    }

    /// Its `variablesReference`.
    pub fn handle(&mut self, container: Container) -> usize {
        1 + self.containers.iter().position(|known| *known == container).unwrap_or_else(|| {
            self.containers.push(container);
            self.containers.len() - 1
        })
    }

    pub fn opened(&self, arguments: &Value) -> Result<Vec<Row>, RequestError> {
        let container = self.containers.get((count(arguments, "variablesReference")? as usize).wrapping_sub(1));
        Ok(self.rows(container.ok_or_else(|| RequestError::lacking("variablesReference", "one that was given out"))?))
    }

    pub fn row_in(&self, arguments: &Value) -> Result<Row, RequestError> {
        let name = string(arguments, "name")?;
        let found = self.opened(arguments)?.into_iter().find(|row| row.name == name);
        found.ok_or_else(|| RequestError::new(format!("there is no `{name}` here")))
    }

    /// The fields that every answer about a value has, with its text under `key`.
    pub fn describe(&mut self, row: &Row, key: &str) -> Answer {
        let (machine, mut address) = (self.machine(), row.extent().map(|(address, _)| address));
        let (text, container) = match row.item {
            Item::Value(evaluated @ Evaluated::Bit(..)) => (evaluated.read(machine)?.to_string(), None),
            Item::Value(evaluated) => {
                let (value, bits) = (evaluated.read(machine)?, evaluated.bits());
                let hex = format!("${:01$X}", value as u64 & u64::MAX >> (64 - bits), bits as usize / 4);
                // A register or a constant that is wide enough leads to where it points.
                let is_pointer = matches!(evaluated, Evaluated::Constant(_)) || bits == 16;
                address =
                    address.or(u32::try_from(value).ok().filter(|&it| is_pointer && machine.peek_far(it).is_some()));
                let whole = row.expression.clone().unwrap_or_default();
                match evaluated {
                    Evaluated::Lvalue(location) if !self.bits_of(&whole, location).is_empty() => {
                        let set = self.bits_of(&whole, location).into_iter().filter(|(_, bit)| value >> bit & 1 != 0);
                        let set = Vec::from_iter(set.map(|(name, _)| name)).join(" ");
                        (
                            if set.is_empty() { hex } else { format!("{hex} ({set})") },
                            Some(Container::Bits(whole, location)),
                        )
                    }
                    _ => (format!("{hex} ({value})"), None),
                }
            }
            Item::Array { address, length } => {
                let bytes = bytes_at(machine, address, PREVIEW_BYTES.min(length as usize));
                let more = (length as usize > PREVIEW_BYTES).then(|| "…".to_owned());
                let shown = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}")).chain(more));
                (format!("[{}]", shown.join(" ")), Some(Container::Bytes { address, length }))
            }
            Item::Control(ref control) => (control.reading(), None),
            Item::Text(ref text) => (text.clone(), None),
            Item::Folder(ref container) => (String::new(), Some(container.clone())),
        };
        let length = if let Item::Array { length, .. } = row.item { Some(length) } else { None };
        let handle = container.map_or(0, |container| self.handle(container));
        Ok(
            json!({key: text, "variablesReference": handle, "indexedVariables": length, "memoryReference": address.map(reference)}),
        )
    }
}
