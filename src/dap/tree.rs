//! The tree of registers, variables, parts and devices.

use super::client::reference;
use super::container::Container;
use super::error::{Answer, RequestError};
use super::responses::{References, ShownValue};
use super::session::Session;
use crate::chips;
use crate::cpu::Register;
use crate::debug::inspect::{self, bytes_at};
use crate::debug::{Evaluated, Location};
use crate::isa::RegisterInfo;
use crate::machine::{Control, Readout};
use crate::protocol::lenient::{BadField, Lenient};

const PREVIEW_BYTES: usize = 8;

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
        let machine = self.machine();
        let program = self.program();
        let held = |name: &str, location| Row::named(name, Item::Value(Evaluated::Lvalue(location)));
        let device = |register: &chips::Register| held(&register.name, inspect::device_register(machine, register));
        match container {
            Container::Registers => {
                let registers = machine.arch().registers.iter().map(|&RegisterInfo { name, register, bits }| Row {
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
                let is_output = |(name, readout): &(&str, Readout)| {
                    !readout.words().is_empty() && !controls.iter().any(|row| row.name.eq_ignore_ascii_case(name))
                };
                let outputs = machine.readouts().into_iter().filter(is_output);
                let mut rows = Vec::from_iter(
                    outputs.map(|(name, readout)| Row::unnamed(name, Item::Text(readout.words().replace('\n', " ")))),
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
            let flags = self.machine().arch().flag_letters.chars().zip((0..8).rev());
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
        if let Some(index) = self.containers.iter().position(|known| *known == container) {
            return index + 1;
        }
        self.containers.push(container);
        self.containers.len()
    }

    /// The rows of the container that has this `variablesReference`.
    pub fn rows_of(&self, handle: Lenient<u32>) -> Answer<Vec<Row>> {
        let index = (handle.require_count("variablesReference")? as usize).wrapping_sub(1);
        let unknown = || BadField::new("variablesReference", "one that was given out");
        Ok(self.rows(self.containers.get(index).ok_or_else(unknown)?))
    }

    pub fn row_named(&self, handle: Lenient<u32>, name: &str) -> Answer<Row> {
        let found = self.rows_of(handle)?.into_iter().find(|row| row.name == name);
        found.ok_or_else(|| RequestError::new(format!("there is no `{name}` here")))
    }

    pub fn describe(&mut self, row: &Row) -> Answer<ShownValue> {
        let mut address = row.extent().map(|(address, _)| address);
        let mut indexed_variables = None;
        let (value, container) = match row.item {
            Item::Value(bit @ Evaluated::Bit(..)) => (bit.read(self.machine())?.to_string(), None),
            Item::Value(evaluated) => {
                let value = evaluated.read(self.machine())?;
                address = address.or(self.pointed_at(evaluated, value));
                self.describe_number(evaluated, value, row.expression.clone().unwrap_or_default())
            }
            Item::Array { address, length } => {
                indexed_variables = Some(length);
                (self.preview(address, length as usize), Some(Container::Bytes { address, length }))
            }
            Item::Control(ref control) => (control.reading(), None),
            Item::Text(ref text) => (text.clone(), None),
            Item::Folder(ref container) => (String::new(), Some(container.clone())),
        };
        let references = References {
            variables_reference: container.map_or(0, |container| self.handle(container)),
            indexed_variables,
            memory_reference: address.map(reference),
        };
        Ok(ShownValue { value, references })
    }

    /// A constant, or a register that is wide enough, leads to where it points.
    fn pointed_at(&self, evaluated: Evaluated, value: i64) -> Option<u32> {
        let is_pointer = matches!(evaluated, Evaluated::Constant(_)) || evaluated.bits() == 16;
        self.machine().far_address(value).filter(|_| is_pointer)
    }

    /// In hex, and then in decimal or as the names of the bits that are set. Named bits can be opened.
    fn describe_number(&self, evaluated: Evaluated, value: i64, name: String) -> (String, Option<Container>) {
        let bits = evaluated.bits();
        let hex = format!("${:01$X}", value as u64 & u64::MAX >> (64 - bits), bits as usize / 4);
        if let Evaluated::Lvalue(location) = evaluated
            && let named_bits = self.bits_of(&name, location)
            && !named_bits.is_empty()
        {
            let set = named_bits.into_iter().filter(|(_, bit)| value >> bit & 1 != 0);
            let set = Vec::from_iter(set.map(|(name, _)| name)).join(" ");
            let text = if set.is_empty() { hex } else { format!("{hex} ({set})") };
            return (text, Some(Container::Bits(name, location)));
        }
        (format!("{hex} ({value})"), None)
    }

    fn preview(&self, address: u32, length: usize) -> String {
        let bytes = bytes_at(self.machine(), address, length.min(PREVIEW_BYTES));
        let mut shown = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}")));
        if length > PREVIEW_BYTES {
            shown.push("…".to_owned());
        }
        format!("[{}]", shown.join(" "))
    }
}
