//! The sound unit as the SPC700 sees it (fullsnes, "SNES APU Memory and I/O Map").

use super::ram::Bytes;
use super::registers::{self, BOOT_ROM, RAM_OFF, RAM_WRITABLE, TEST_AT_RESET, register_at};
use super::{BOOT_ADDRESS, SoundUnit, dsp};
use crate::cpu::{Bus, Spc700, WordBus};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::platform::Contents;
use crate::machine::core::platform::{Platform, TimedBus};

/// Addresses are trapped in chunks of this many, of which the registers are exactly one.
pub(super) const TRAP_CHUNK: usize = 16;
/// For each setting of the wait states in TEST: the cycles of an access (fullsnes, "SNES APU SPC700 I/O Ports"), and
/// how many of them the timers count, which fullsnes does not give.
const SPEEDS: [(Cycle, Cycle); 4] = [(1, 1), (2, 2), (5, 4), (10, 8)];
/// What RAM reads as while TEST has it turned off. fullsnes says only that this crashes the CPU.
const DISABLED_RAM_VALUE: u8 = 0x5A;
/// The SPC700's P flag.
const DIRECT_PAGE_ONE: u8 = 0x20;

pub(in crate::machine) struct SoundPlatform<'a> {
    pub unit: &'a mut SoundUnit,
    pub(super) ram: &'a mut Bytes,
    /// For each byte of RAM, whether it came from a file.
    pub(super) loaded: &'a [bool],
}

impl SoundPlatform<'_> {
    /// Brings the DSP up to date, and says whether the registers did anything new.
    pub fn finish(self, core: &Spc700, now: Cycle) -> bool {
        self.unit.finish_instruction(core.psw() & DIRECT_PAGE_ONE != 0, now);
        self.unit.run_dsp(now, self.ram);
        self.unit.has_moved_echo = false;
        std::mem::take(&mut self.unit.had_volatile_access)
    }

    #[inline(always)]
    pub(super) fn sound_bus<'a>(&'a mut self, now: Cycle, deadline: &'a mut Cycle) -> SoundBus<'a> {
        SoundBus { unit: self.unit, ram: self.ram, now, deadline }
    }
}

impl Platform for SoundPlatform<'_> {
    #[inline(always)]
    fn bus<'a>(&'a mut self, now: Cycle, deadline: &'a mut Cycle) -> impl TimedBus {
        self.sound_bus(now, deadline)
    }

    #[inline(always)]
    fn code(&self, address: u16) -> Option<u64> {
        let start = usize::from(address);
        let bytes = self.ram.get(start..start + 8).filter(|_| !self.unit.is_near_trap[start / TRAP_CHUNK])?;
        Some(u64::from_le_bytes(bytes.try_into().ok()?))
    }

    fn next_event(&self) -> Cycle {
        NEVER
    }

    fn peek(&self, address: u16) -> u8 {
        self.unit.peek_memory(address, self.ram)
    }

    #[inline]
    fn contents(&self, address: u16) -> Contents {
        match register_at(address) {
            _ if self.loaded[usize::from(address)] || self.unit.is_in_boot_rom(address) => Contents::Loaded,
            // Loaders put instructions into the ports and the two spare bytes.
            Some(registers::PORTS..registers::TARGETS) => Contents::Loaded,
            Some(_) => Contents::NoCode,
            None => Contents::Unloaded(self.ram[usize::from(address)]),
        }
    }
}

pub(super) struct SoundBus<'a> {
    pub unit: &'a mut SoundUnit,
    pub ram: &'a mut Bytes,
    now: Cycle,
    deadline: &'a mut Cycle,
}

impl TimedBus for SoundBus<'_> {
    #[inline(always)]
    fn now(&self) -> Cycle {
        self.now
    }

    #[inline(always)]
    fn count_fetch(&mut self) {
        self.now += 1;
    }
}

impl Bus for SoundBus<'_> {
    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        if self.unit.traps[usize::from(address) / TRAP_CHUNK] {
            let (value, now) = self.unit.trapped_read(address, self.now, self.ram, self.deadline);
            self.now = now;
            value
        } else {
            self.now += 1;
            self.ram[usize::from(address)]
        }
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        if self.unit.traps[usize::from(address) / TRAP_CHUNK] {
            self.now = self.unit.trapped_write(address, value, self.now, self.ram);
            if self.unit.next_test.is_some() || self.unit.has_moved_echo {
                *self.deadline = 0;
            }
        } else {
            self.unit.write_ram(address, value, self.now, self.ram);
            self.now += 1;
        }
    }

    #[inline(always)]
    fn idle(&mut self) {
        self.now = if self.unit.test == TEST_AT_RESET { self.now } else { self.unit.wait(true, self.now) } + 1;
    }

    fn peek(&self, address: u16) -> u8 {
        self.unit.peek_address(address, self.now, self.ram)
    }
}

impl WordBus for SoundBus<'_> {
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_be_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    fn write_word(&mut self, address: u16, value: u16) {
        self.write(address, (value >> 8) as u8);
        self.write(address.wrapping_add(1), value as u8);
    }
}

impl SoundUnit {
    fn is_in_boot_rom(&self, address: u16) -> bool {
        address >= BOOT_ADDRESS && self.control & BOOT_ROM != 0
    }

    /// Lets the wait states pass, and gives the cycle in which the access happens.
    #[cold]
    fn wait(&mut self, is_internal: bool, start: Cycle) -> Cycle {
        let (cycles, timer_cycles) = SPEEDS[usize::from(self.test >> if is_internal { 6 } else { 4 } & 3)];
        self.timer_lag += cycles - timer_cycles;
        start + cycles - 1
    }

    #[inline(always)]
    fn access_cycle(&mut self, address: u16, start: Cycle) -> Cycle {
        match self.test {
            TEST_AT_RESET => start,
            _ => self.wait(register_at(address).is_some() || self.is_in_boot_rom(address), start),
        }
    }

    /// Gives the byte, and the cycle after the access.
    #[inline(never)]
    fn trapped_read(&mut self, address: u16, start: Cycle, ram: &mut Bytes, deadline: &mut Cycle) -> (u8, Cycle) {
        let cycle = self.access_cycle(address, start);
        if let Some(register) = register_at(address) {
            return (self.read_register(register, cycle, ram, deadline), cycle + 1);
        }
        if !self.is_in_boot_rom(address) {
            self.run_dsp(cycle + 1, ram);
        }
        (self.peek_address(address, cycle, ram), cycle + 1)
    }

    /// A write reaches RAM even under a register or the boot ROM ("SNES APU Memory and I/O Map", and CONTROL).
    #[inline(never)]
    fn trapped_write(&mut self, address: u16, value: u8, start: Cycle, ram: &mut Bytes) -> Cycle {
        let cycle = self.access_cycle(address, start);
        if self.may_hold_echo(address) {
            self.run_dsp(cycle + 1, ram);
        }
        if self.test & (RAM_WRITABLE | RAM_OFF) == RAM_WRITABLE {
            self.write_ram(address, value, cycle, ram);
        }
        if let Some(register) = register_at(address) {
            self.write_register(register, value, cycle, ram);
        }
        cycle + 1
    }

    #[inline(always)]
    fn write_ram(&mut self, address: u16, value: u8, cycle: Cycle, ram: &mut Bytes) {
        if !self.journal.write(ram, address, value, cycle) {
            self.run_dsp(dsp::sample_start(cycle), ram);
        }
    }

    pub(super) fn peek_address(&self, address: u16, cycle: Cycle, ram: &Bytes) -> u8 {
        register_at(address)
            .map_or_else(|| self.peek_memory(address, ram), |register| self.peek_register(register, cycle))
    }

    fn peek_memory(&self, address: u16, ram: &Bytes) -> u8 {
        match address {
            _ if self.is_in_boot_rom(address) => self.boot_rom[usize::from(address - BOOT_ADDRESS)],
            _ if self.test & RAM_OFF != 0 => DISABLED_RAM_VALUE,
            _ => ram[usize::from(address)],
        }
    }
}
