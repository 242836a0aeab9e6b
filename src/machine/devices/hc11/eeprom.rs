//! Programming and erasing the EEPROM and CONFIG (M68HC11RM 4.5), and what CONFIG does at reset (3.4).

use super::{Series, WriteOnce};
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::Context;
use crate::machine::core::memory::{BLANK, MemoryId};
use crate::machine::core::netlist::Builder;

const BPROT: u16 = 0x35;
const PPROG: u16 = 0x3B;

// BPROT.
const PTCON: u8 = 0x10;
const ALL_PROTECTED: u8 = 0x1F;

// PPROG.
const ODD_OR_EVEN: u8 = 0xC0;
const BYTE: u8 = 0x10;
const ROW: u8 = 0x08;
const ERASE: u8 = 0x04;
const EELAT: u8 = 0x02;
const EEPGM: u8 = 0x01;

// CONFIG.
const POSITION: u8 = 0xF0;
const NOCOP: u8 = 0x04;
const ROMON: u8 = 0x02;
const EEON: u8 = 0x01;

/// The size of a row erase (4.5.1).
const ROW_BYTES: usize = 16;
/// Where the blocks of BPROT end in 512 bytes. A larger array has four equal blocks. The manual does not give the
/// blocks, and they have not been checked against a data sheet.
const SMALL_BLOCK_ENDS: [usize; 4] = [0x20, 0x60, 0xE0, 0x200];
/// Half of the manual's 10 ms (4.5.5), since delay loops are often a little short and real chips forgive that.
const MILLISECONDS_NEEDED: u64 = 5;

#[derive(Clone, Copy)]
enum Target {
    Array(usize),
    Config,
}

#[derive(Clone)]
pub(super) struct Eeprom {
    series: Series,
    is_expanded: bool,
    array: Option<MemoryId>,
    rom: Option<MemoryId>,
    /// The byte of EEPROM from which reset loads CONFIG (3.4.1).
    config_cell: Option<MemoryId>,
    config_bits: u8,
    /// Whether an ordinary store changes the array, as it does on no real chip.
    takes_direct_writes: bool,
    config: u8,
    protection: u8,
    protection_write: WriteOnce,
    control: u8,
    latched: Option<(Target, u8)>,
    /// When the programming voltage will have done its work.
    done: Cycle,
}

impl Eeprom {
    pub fn build(table: &Table, builder: &mut Builder, series: Series, is_expanded: bool) -> Result<Self, Diagnostic> {
        Ok(Eeprom {
            series,
            is_expanded,
            array: table.optional("eeprom", |name| builder.controlled_memory(name))?,
            rom: table.optional("rom", |name| builder.memory(name))?,
            config_cell: table.optional("config_eeprom", |name| builder.memory(name))?,
            config_bits: table.optional("config", |bits| bits.number(0..=u8::MAX))?.unwrap_or(0x0F),
            takes_direct_writes: table.optional("plain_eeprom_writes", Value::flag)? == Some(true),
            config: 0,
            protection: 0,
            protection_write: WriteOnce::default(),
            control: 0,
            latched: None,
            done: NEVER,
        })
    }

    pub fn reset(&mut self, context: &mut Context) {
        self.control = 0;
        self.latched = None;
        self.done = NEVER;
        // BPROT protects everything after reset, and the A series has no such register (4.5.4).
        self.protection = if self.series == Series::E { ALL_PROTECTED } else { 0 };
        self.protection_write = WriteOnce::default();
        let memory = &mut *context.memory;
        memory.disconnect(None);
        let stored = self.config_cell.map_or(BLANK, |cell| {
            // It must not show when INIT moves the registers away.
            memory.place(cell, memory.region(cell).start, false);
            memory.bytes_mut(cell)[0]
        });
        // In single-chip mode the memory that holds the vectors cannot be turned off or moved. The manual says so of
        // the ROM (3.4.2), and the 811E2's EEPROM is treated alike.
        let is_movable = self.config_bits & POSITION != 0;
        let forced = if is_movable { POSITION | EEON } else { ROMON };
        self.config = (stored | if self.is_expanded { 0 } else { forced }) & self.config_bits;
        if let Some(array) = self.array {
            let start = memory.region(array).start;
            let start = if is_movable { u16::from(self.config & POSITION) << 8 | start & 0x0FFF } else { start };
            memory.place(array, start, self.config & EEON != 0);
        }
        if let Some(rom) = self.rom {
            memory.place(rom, memory.region(rom).start, self.config & ROMON != 0);
        }
    }

    pub fn enables_watchdog(&self) -> bool {
        self.config & NOCOP == 0
    }

    pub fn next_event(&self) -> Cycle {
        self.done
    }

    pub fn catch_up(&mut self, age: Cycle, context: &mut Context) {
        if self.done <= age {
            self.done = NEVER;
            match self.latched {
                Some((Target::Array(offset), value)) => self.change_array(offset, value, context),
                Some((Target::Config, value)) => self.change_config(value, context),
                None => {}
            }
        }
    }

    fn change_array(&self, offset: usize, value: u8, context: &mut Context) {
        let Some(array) = self.array else { return };
        let bytes = context.memory.bytes_mut(array);
        let size = bytes.len();
        let row = offset - offset % ROW_BYTES;
        // BYTE and ROW choose between a bulk, a row and a byte erase (4.5.4).
        let offsets = match self.control & (BYTE | ROW | ERASE) {
            ERASE => 0..size,
            mode if mode == ROW | ERASE => row..size.min(row + ROW_BYTES),
            _ => offset..offset + 1,
        };
        for offset in offsets {
            let block = match size {
                ..=0x200 => SMALL_BLOCK_ENDS.partition_point(|&end| end <= offset),
                _ => offset * 4 / size,
            };
            if self.protection >> block & 1 == 0 {
                bytes[offset] = self.changed(bytes[offset], value);
            } else {
                context.warnings.once("BPROT", protected);
            }
        }
    }

    /// A bulk erase at CONFIG's address (4.5.5.5) takes the array with it. The A series can change CONFIG only in a
    /// special mode (4.5.4).
    fn change_config(&self, value: u8, context: &mut Context) {
        if self.series == Series::A {
            context.warnings.once("CONFIG", || "an A-series chip can change CONFIG only in a special mode".into());
        } else if self.protection & PTCON != 0 {
            context.warnings.once("BPROT", protected);
        } else if let Some(cell) = self.config_cell {
            let byte = &mut context.memory.bytes_mut(cell)[0];
            *byte = self.changed(*byte, value);
            if self.control & (BYTE | ROW | ERASE) == ERASE {
                self.change_array(0, value, context);
            }
        }
    }

    /// Programming can only turn ones into zeros (4.5.5.1).
    fn changed(&self, old: u8, value: u8) -> u8 {
        if self.control & ERASE == 0 { old & value } else { BLANK }
    }

    pub fn peek(&self, offset: u16) -> u8 {
        match offset {
            BPROT => self.protection,
            PPROG => self.control,
            _ => self.config,
        }
    }

    pub fn write(&mut self, offset: u16, value: u8, age: Cycle, context: &mut Context) {
        match offset {
            BPROT if self.series == Series::A => {}
            BPROT => {
                // Protection that is turned on again stays on until a reset (4.5.4).
                let kept = if self.protection_write.accept_write(age) { 0 } else { self.protection };
                self.protection = value & ALL_PROTECTED | kept;
            }
            PPROG => self.write_control(value, age, context),
            _ => self.latch(Target::Config, value),
        }
    }

    fn write_control(&mut self, value: u8, age: Cycle, context: &mut Context) {
        // EEPGM can be set only once EELAT is. A write that sets both at once sets neither (4.5.4).
        let refused = match (self.control & EELAT != 0, value & EELAT != 0) {
            (true, true) => 0,
            (false, true) if value & EEPGM != 0 => EELAT | EEPGM,
            _ => EEPGM,
        };
        let before = std::mem::replace(&mut self.control, value & !0x20 & !refused);
        if self.control & EEPGM == 0 && std::mem::replace(&mut self.done, NEVER) != NEVER {
            context.warnings.once("EEPGM", || "the EEPROM is unchanged, because EEPGM must stay set for 10 ms".into());
        }
        if self.control & !before & EEPGM != 0 && self.latched.is_some() {
            if self.control & ODD_OR_EVEN != 0 {
                context.not_modelled("programming the EEPROM's odd or even rows");
            }
            self.done = age + context.clock.cycles_in(MILLISECONDS_NEEDED, 1000);
        }
        if self.control & EELAT == 0 {
            self.latched = None;
        }
        // The array cannot be read while EELAT is set (4.5.4).
        context.memory.disconnect(self.array.filter(|_| self.control & EELAT != 0));
    }

    /// Captures an address and its data. Writes are inhibited while EEPGM is set (4.5.4).
    fn latch(&mut self, target: Target, value: u8) {
        if self.control & (EELAT | EEPGM) == EELAT {
            self.latched = Some((target, value));
        }
    }

    pub fn write_array(&mut self, offset: usize, value: u8, context: &mut Context) {
        match self.array {
            Some(array) if self.takes_direct_writes && self.control & EELAT == 0 => {
                context.memory.bytes_mut(array)[offset] = value;
            }
            _ => self.latch(Target::Array(offset), value),
        }
    }
}

fn protected() -> String {
    "BPROT protects this part of the EEPROM: clear it in the first 64 cycles after reset".into()
}
