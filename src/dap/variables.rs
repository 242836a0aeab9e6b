//! The tree of registers, variables, parts and devices.

use serde_json::{Value, json};

use super::session::Session;
use super::wire::{Answer, Client, Fault, count, reference, string, window};
use crate::chips;
use crate::cpu::Register;
use crate::debug::inspect::{self, bytes_at};
use crate::debug::{Holder, Meaning, Trigger};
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
    Bits(String, Holder),
    Bytes {
        address: u32,
        length: u32,
    },
}

pub(super) enum Item {
    Value(Meaning),
    Array { address: u32, length: u32 },
    Control(Control),
    Text(String),
    Folder(Container),
}

pub(super) struct Row {
    name: String,
    /// What stands for it in an expression.
    expression: Option<String>,
    item: Item,
}

impl Row {
    /// One that an expression calls by the same name.
    pub fn named(name: &str, item: Item) -> Row {
        Row { name: name.to_owned(), expression: Some(name.to_owned()), item }
    }

    fn plain(name: impl Into<String>, item: Item) -> Row {
        Row { name: name.into(), expression: None, item }
    }

    /// The bytes that hold it.
    fn extent(&self) -> Option<(u32, u32)> {
        match self.item {
            Item::Value(Meaning::Held(Holder::Memory { address, is_word })) => Some((address, 1 + u32::from(is_word))),
            Item::Array { address, length } => Some((address, length)),
            _ => None,
        }
    }
}

impl Item {
    pub fn variable(address: u32, length: u32) -> Item {
        match length {
            ..=2 => Item::Value(Meaning::Held(Holder::Memory { address, is_word: length == 2 })),
            _ => Item::Array { address, length },
        }
    }
}

impl Session {
    fn rows(&self, container: &Container) -> Vec<Row> {
        let (machine, program) = (self.machine(), self.program());
        let held = |name: &str, holder| Row::named(name, Item::Value(Meaning::Held(holder)));
        let device = |register: &chips::Register| held(&register.name, inspect::device_register(machine, register));
        match container {
            Container::Registers => {
                let registers = machine.registers().iter().map(|&(name, register, bits)| Row {
                    expression: Some(format!("${name}")),
                    ..held(&name.to_uppercase(), Holder::Register(register, bits))
                });
                registers.chain([Row::named("cycles", Item::Text(machine.cycles().to_string()))]).collect()
            }
            Container::Variables => {
                let row = |(name, address, length)| Row::named(name, Item::variable(address, length));
                inspect::variables(machine, program).map(row).collect()
            }
            Container::Board => {
                let controls = machine.controls().into_iter().map(|(_, control)| control);
                let controls = Vec::from_iter(controls.map(|it| Row::plain(it.name.clone(), Item::Control(it))));
                let is_output = |(name, look): &(&str, Look)| {
                    !look.words().is_empty() && !controls.iter().any(|row| row.name.eq_ignore_ascii_case(name))
                };
                let outputs = machine.looks().into_iter().filter(is_output);
                let mut rows = Vec::from_iter(
                    outputs.map(|(name, look)| Row::plain(name, Item::Text(look.words().replace('\n', " ")))),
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
                    .map(|name| Row::plain(name.clone(), Item::Folder(Container::Module(name))))
                    .collect()
            }
            Container::Module(name) => {
                program.registers().iter().filter(|it| it.module_name() == *name).map(device).collect()
            }
            Container::Bits(whole, holder) => {
                let row = |(name, bit): (String, u8)| Row {
                    expression: Some(format!("{whole}.{name}")),
                    ..Row::plain(name, Item::Value(Meaning::Bit(*holder, bit)))
                };
                self.bits_of(whole, *holder).into_iter().map(row).collect()
            }
            &Container::Bytes { address, length } => {
                let row = |index| Row {
                    expression: Some(format!("*{}", reference(address + index))),
                    ..Row::plain(format!("[{index}]"), Item::variable(address + index, 1))
                };
                (0..length).map(row).collect()
            }
        }
    }

    fn bits_of(&self, name: &str, holder: Holder) -> Vec<(String, u8)> {
        if let Holder::Register(Register::Status, _) = holder {
            let flags = self.machine().flag_letters().chars().zip((0..8).rev());
            return flags
                .filter(|(letter, _)| letter.is_ascii_alphabetic())
                .map(|(letter, bit)| (letter.into(), bit))
                .collect();
        }
        let register =
            self.program().register(name).filter(|it| inspect::device_register(self.machine(), it) == holder);
        register.iter().flat_map(|register| &register.bits).map(|bit| (bit.name.clone(), bit.number)).collect()
    }

    /// Its `variablesReference`.
    fn handle(&mut self, container: Container) -> usize {
        1 + self.containers.iter().position(|known| *known == container).unwrap_or_else(|| {
            self.containers.push(container);
            self.containers.len() - 1
        })
    }

    fn opened(&self, arguments: &Value) -> Result<Vec<Row>, Fault> {
        let container = self.containers.get((count(arguments, "variablesReference")? as usize).wrapping_sub(1));
        Ok(self.rows(container.ok_or_else(|| Fault::lacking("variablesReference", "one that was given out"))?))
    }

    fn row_in(&self, arguments: &Value) -> Result<Row, Fault> {
        let name = string(arguments, "name")?;
        let found = self.opened(arguments)?.into_iter().find(|row| row.name == name);
        found.ok_or_else(|| Fault::new(format!("there is no `{name}` here")))
    }

    /// The fields that every answer about a value has, with its text under `key`.
    pub fn describe(&mut self, row: &Row, key: &str) -> Answer {
        let (machine, mut address) = (self.machine(), row.extent().map(|(address, _)| address));
        let (text, container) = match row.item {
            Item::Value(meaning @ Meaning::Bit(..)) => (meaning.read(machine)?.to_string(), None),
            Item::Value(meaning) => {
                let (value, bits) = (meaning.read(machine)?, meaning.bits());
                let hex = format!("${:01$X}", value as u64 & u64::MAX >> (64 - bits), bits as usize / 4);
                // A register or a constant that is wide enough leads to where it points.
                let is_pointer = matches!(meaning, Meaning::Constant(_)) || bits == 16;
                address =
                    address.or(u32::try_from(value).ok().filter(|&it| is_pointer && machine.peek_far(it).is_some()));
                let whole = row.expression.clone().unwrap_or_default();
                match meaning {
                    Meaning::Held(holder) if !self.bits_of(&whole, holder).is_empty() => {
                        let set = self.bits_of(&whole, holder).into_iter().filter(|(_, bit)| value >> bit & 1 != 0);
                        let set = Vec::from_iter(set.map(|(name, _)| name)).join(" ");
                        (
                            if set.is_empty() { hex } else { format!("{hex} ({set})") },
                            Some(Container::Bits(whole, holder)),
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

pub(super) fn scopes(session: &mut Session, _: &Value, _: &mut Client) -> Answer {
    let all = [
        ("Registers", Container::Registers),
        ("Variables", Container::Variables),
        ("Board", Container::Board),
        ("Devices", Container::Devices),
    ];
    let mut scopes = Vec::new();
    for (name, container) in all {
        if !session.rows(&container).is_empty() {
            let (hint, is_long) =
                ((container == Container::Registers).then_some("registers"), container == Container::Devices);
            let handle = session.handle(container);
            scopes.push(
                json!({"name": name, "variablesReference": handle, "expensive": is_long, "presentationHint": hint}),
            );
        }
    }
    Ok(json!({"scopes": scopes}))
}

pub(super) fn list(session: &mut Session, arguments: &Value, _: &mut Client) -> Answer {
    let mut rows = session.opened(arguments)?;
    if let Some(filter) = arguments["filter"].as_str() {
        rows.retain(|row| row.name.starts_with('[') == (filter == "indexed"));
    }
    let variable = |row: Row| {
        let mut variable = session.describe(&row, "value")?;
        if matches!(row.item, Item::Text(_) | Item::Array { .. } | Item::Folder(_)) {
            variable["presentationHint"] = json!({"attributes": ["readOnly"]});
        }
        (variable["name"], variable["evaluateName"]) = (row.name.into(), row.expression.into());
        Ok(variable)
    };
    Ok(json!({"variables": window(rows, &arguments["start"], &arguments["count"]).map(variable).collect::<Answer>()?}))
}

pub(super) fn set(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let (row, value) = (session.row_in(arguments)?, string(arguments, "value")?);
    match row.item {
        Item::Value(meaning) => session.debugger.store(meaning, without_gloss(value))?,
        Item::Control(_) => session.debugger.drive(&row.name, value)?,
        _ => return Err(Fault::new(format!("`{}` cannot be set", row.name))),
    }
    session.note_change(client);
    session.describe(&session.row_in(arguments)?, "value")
}

/// An editor offers `$0C (12)` for editing, and the user may change the first number alone.
pub(super) fn without_gloss(value: &str) -> &str {
    let is_hex =
        |number: &str| number.strip_prefix('$').is_some_and(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()));
    value.split_once(" (").map(|(number, _)| number).filter(|number| is_hex(number)).unwrap_or(value)
}

/// A `dataId` is what `watch` takes in `eclock debug`.
pub(super) fn watchable(session: &mut Session, arguments: &Value, _: &mut Client) -> Answer {
    let name = string(arguments, "name")?;
    let subject = match (arguments["variablesReference"].as_u64(), arguments["bytes"].as_u64()) {
        (Some(1..), _) => {
            let row = session.row_in(arguments)?;
            let Some(((_, length), expression)) = row.extent().zip(row.expression) else {
                return Ok(json!({"dataId": null, "description": "only memory can be watched"}));
            };
            format!("{expression}:{length}")
        }
        (_, Some(length)) => format!("{name}:{length}"),
        _ => name.to_owned(),
    };
    Ok(match Trigger::watch(&subject, true, true, session.machine(), session.program()) {
        Ok(_) => {
            let description = subject.strip_suffix(":1").unwrap_or(&subject);
            json!({"dataId": subject, "description": description, "accessTypes": ["write", "read", "readWrite"], "canPersist": true})
        }
        Err(error) => json!({"dataId": null, "description": Fault::from(error).message}),
    })
}
