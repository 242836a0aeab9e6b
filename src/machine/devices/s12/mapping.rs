//! Where the registers, RAM, EEPROM and flash lie, and which page the window shows, after the MMC V4 block guide.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::memory::{Memory, MemoryId};
use crate::machine::core::netlist::Builder;

const INITRM: u16 = 0x10;
const INITRG: u16 = 0x11;
const INITEE: u16 = 0x12;
const MISC: u16 = 0x13;
const ITCR: u16 = 0x15;
const PARTID: u16 = 0x1A;
const MEMSIZ1: u16 = 0x1D;
const PPAGE: u16 = 0x30;

const RAMHAL: u8 = 0x01;
const EEON: u8 = 0x01;
const ROMHM: u8 = 0x02;
const ROMON: u8 = 0x01;
/// All of ITCR that the normal modes can write (INT guide 3.1).
const ADR: u8 = 0x0F;

/// For INITRM to MISC: the value after reset, the bits that exist, and those that can be written only once (3.1.1 to
/// 3.1.4). The guide leaves INITEE's reset value and write rule to each chip.
const REGISTERS: [[u8; 3]; 4] = [[0x09, 0xF9, 0xFF], [0x00, 0x78, 0xFF], [0x01, 0xF9, 0xF8], [0x0D, 0x0F, 0xFF]];
const NAMES: [&str; 4] = ["INITRM", "INITRG", "INITEE", "MISC"];

#[derive(Clone)]
struct Mapping {
    ram: MemoryId,
    eeprom: Option<MemoryId>,
    /// The low, the paged and the high flash.
    flash: [MemoryId; 3],
    /// PARTID, MEMSIZ0 and MEMSIZ1.
    identity: [u8; 4],
    values: [u8; 4],
    is_written: [bool; 4],
    page: u8,
    interrupt_test: u8,
    /// Where the RAM and the EEPROM are after reset.
    reset_starts: [u16; 2],
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, INITRM..=MEMSIZ1)?;
    builder.registers_at(table, PPAGE..=PPAGE)?;
    let memory = |key| builder.memory(table.need(key)?);
    let word = |key| table.need(key)?.number(0..=u16::MAX).map(u32::from);
    let mapping = Mapping {
        ram: memory("ram")?,
        eeprom: table.optional("eeprom", |name| builder.memory(name))?,
        flash: [memory("low_flash")?, memory("paged_flash")?, memory("high_flash")?],
        identity: (word("partid")? << 16 | word("memsiz")?).to_be_bytes(),
        values: [0; 4],
        is_written: [false; 4],
        page: 0,
        interrupt_test: ADR,
        reset_starts: [0; 2],
    };
    builder.page_register(mapping.flash[1], table.need("start")?.number(0..=u16::MAX)? + PPAGE);
    Ok(Box::new(mapping))
}

impl Mapping {
    /// Where the RAM and the EEPROM lie with these values in INITRM to MISC.
    fn starts(&self, [initrm, _, initee, _]: [u8; 4], memory: &Memory) -> [u16; 2] {
        let ram = start_of(memory, self.ram, initrm, initrm & RAMHAL != 0);
        [ram, self.eeprom.map_or(0, |eeprom| start_of(memory, eeprom, initee, false))]
    }

    fn apply(&self, memory: &mut Memory) {
        let [_, initrg, initee, misc] = self.values;
        let starts @ [ram_start, eeprom_start] = self.starts(self.values, memory);
        memory.shift_registers(u16::from(initrg) << 8);
        memory.place(self.ram, ram_start, true);
        if let Some(eeprom) = self.eeprom {
            memory.place(eeprom, eeprom_start, initee & EEON != 0);
        }
        // RAM hides EEPROM, and both hide flash and the external bus (Table 4-1).
        let own = self.eeprom.into_iter().chain([self.ram]);
        memory.bring_to_front(if starts == self.reset_starts { Vec::new() } else { own.collect() });
        // ROMON enables all the flash, and ROMHM hides the fixed page in the lower half of the map (3.1.4).
        for (id, is_hidden) in self.flash.into_iter().zip([misc & ROMHM != 0, false, false]) {
            memory.place(id, memory.region(id).start, misc & ROMON != 0 && !is_hidden);
        }
    }

    /// `index` counts from INITRM.
    fn write_position(&mut self, index: usize, value: u8, context: &mut Context) {
        let [_, existing, once] = REGISTERS[index];
        let mut wanted = self.values;
        wanted[index] = value & existing;
        let fixed = if std::mem::replace(&mut self.is_written[index], true) { once } else { 0 };
        self.values[index] = self.values[index] & fixed | wanted[index] & !fixed;
        self.apply(context.memory);
        // Start-up code often repeats what a monitor has set, with other bits that come to the same.
        let layout = |values @ [_, initrg, _, misc]: [u8; 4]| {
            (self.starts(values, context.memory), initrg, misc & (ROMHM | ROMON))
        };
        if layout(wanted) != layout(self.values) {
            super::warn_of_second_write(NAMES[index], context);
        }
    }
}

/// A memory moves in steps of its size rounded up to a power of two. RAMHAL says at which end of that space the RAM
/// lies (3.1.1).
fn start_of(memory: &Memory, id: MemoryId, register: u8, is_at_top: bool) -> u16 {
    let size = memory.region(id).length;
    let space = size.next_power_of_two();
    let base = u32::from(register & 0xF8) << 8 & !(space - 1);
    (base + if is_at_top { space - size } else { 0 }) as u16
}

impl Device for Mapping {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        self.values = REGISTERS.map(|[value, ..]| value);
        self.is_written = [false; 4];
        self.interrupt_test = ADR;
        self.reset_starts = self.starts(self.values, context.memory);
        self.apply(context.memory);
        self.write(PPAGE, 0, context);
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = true;
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        match offset {
            PPAGE => {
                context.is_repeatable = true;
                // Six bits select the 16 KiB page at $8000 (3.1.9).
                self.page = value & 0x3F;
                context.memory.turn_page(self.flash[1], self.page);
            }
            INITRM | INITRG | INITEE | MISC => self.write_position(usize::from(offset - INITRM), value, context),
            ITCR => self.interrupt_test = value & ADR,
            _ => {}
        }
    }

    fn peek(&self, offset: u16, _: View) -> u8 {
        match offset {
            PPAGE => self.page,
            ITCR => self.interrupt_test,
            INITRM..=MISC => self.values[usize::from(offset - INITRM)],
            PARTID..=MEMSIZ1 => self.identity[usize::from(offset - PARTID)],
            _ => 0,
        }
    }
}
