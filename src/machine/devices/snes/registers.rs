//! The registers at $F0 to $FF (fullsnes, "SNES APU SPC700 I/O Ports"). In each cycle the DSP and the timers step
//! first, and then the CPU's access happens.

use super::SoundUnit;
use super::dsp::Dsp;
use super::ram::Bytes;
use crate::machine::core::clock::{Cycle, NEVER};

pub(super) const FIRST: u16 = 0xF0;

const TEST: u8 = 0x0;
pub(super) const CONTROL: u8 = 0x1;
const DSP_ADDRESS: u8 = 0x2;
const DSP_DATA: u8 = 0x3;
pub(super) const PORTS: u8 = 0x4;
const SPARE: u8 = 0x8;
pub(super) const TARGETS: u8 = 0xA;
const COUNTERS: u8 = 0xD;

// In TEST.
pub(super) const TEST_AT_RESET: u8 = TIMERS_ON | RAM_WRITABLE;
const TIMERS_OFF: u8 = 0x01;
pub(super) const RAM_WRITABLE: u8 = 0x02;
pub(super) const RAM_OFF: u8 = 0x04;
const TIMERS_ON: u8 = 0x08;

// In CONTROL.
const CLEAR_PORTS: [u8; 2] = [0x10, 0x20];
pub(super) const BOOT_ROM: u8 = 0x80;

/// The register at `address`, counted from $F0.
pub(super) fn register_at(address: u16) -> Option<u8> {
    (address & !0x0F == FIRST).then_some(address as u8 & 0x0F)
}

impl SoundUnit {
    fn timer_time(&self, cycle: Cycle) -> Cycle {
        cycle + 1 - self.timer_lag
    }

    #[inline]
    pub(super) fn read_register(&mut self, register: u8, cycle: Cycle, ram: &mut Bytes, deadline: &mut Cycle) -> u8 {
        self.had_volatile_access |= !(PORTS..SPARE).contains(&register);
        match register {
            COUNTERS.. => {
                // Reading TnOUT clears it.
                let index = register - COUNTERS;
                let count = std::mem::take(&mut self.timers.at(index.into(), self.timer_time(cycle)).output);
                self.idle_probe.timers |= 1 << index;
                self.idle_probe.saw_side_effect |= count != 0;
                if count == 0 && cycle >= self.idle_probe.from {
                    *deadline = 0;
                }
                count
            }
            DSP_DATA if Dsp::fills(usize::from(self.dsp_address & 0x7F)) => {
                self.run_dsp(cycle + 1, ram);
                self.peek_register(register, cycle)
            }
            _ => self.peek_register(register, cycle),
        }
    }

    /// The first cycle from `now` on in which a read may find a count in one of the timers whose bits are set.
    pub fn next_count(&mut self, timers: u8, now: Cycle) -> Cycle {
        let time = now - self.timer_lag;
        let lag = self.timer_lag;
        let counts = (0..3).filter(|index| timers >> index & 1 != 0).map(|index| self.timers.next_count(index, time));
        counts.flatten().min().map_or(NEVER, |time| time + lag - 1)
    }

    pub(super) fn peek_register(&self, register: u8, cycle: Cycle) -> u8 {
        match register {
            DSP_ADDRESS => self.dsp_address,
            DSP_DATA => self.dsp.registers[usize::from(self.dsp_address & 0x7F)],
            PORTS..SPARE => self.from_host[usize::from(register - PORTS)],
            SPARE..TARGETS => self.spare[usize::from(register - SPARE)],
            COUNTERS.. => self.timers.clone().at(usize::from(register - COUNTERS), self.timer_time(cycle) - 1).output,
            _ => 0,
        }
    }

    pub(super) fn write_register(&mut self, register: u8, value: u8, cycle: Cycle, ram: &mut Bytes) {
        let time = self.timer_time(cycle);
        self.had_volatile_access = true;
        self.idle_probe.saw_side_effect = true;
        match register {
            TEST => self.next_test = Some(value),
            CONTROL => {
                self.set_control(value, time);
                // Bits 4 and 5 each clear a pair of the input latches.
                for (ports, bit) in self.from_host.chunks_mut(2).zip(CLEAR_PORTS) {
                    if value & bit != 0 {
                        ports.fill(0);
                    }
                }
            }
            DSP_ADDRESS => self.dsp_address = value,
            // DSP addresses from $80 up are read-only mirrors.
            DSP_DATA if self.dsp_address < 0x80 && self.dsp.is_affected_by_write(self.dsp_address.into(), value) => {
                self.run_dsp(cycle + 1, ram);
                self.dsp.write(self.dsp_address.into(), value);
                self.has_moved_echo |= self.dsp.echo_log.is_some() && Dsp::moves_echo_buffer(self.dsp_address.into());
                self.update_traps();
            }
            PORTS..SPARE => self.to_host[usize::from(register - PORTS)] = value,
            SPARE..TARGETS => self.spare[usize::from(register - SPARE)] = value,
            TARGETS..COUNTERS => self.timers.at(usize::from(register - TARGETS), time).target = value,
            _ => {}
        }
    }

    fn set_control(&mut self, value: u8, time: Cycle) {
        for index in 0..3 {
            self.timers.at(index, time).enable(value >> index & 1 != 0);
        }
        self.control = value & !(CLEAR_PORTS[0] | CLEAR_PORTS[1]);
    }

    /// Lets a write to TEST take effect at the end of its instruction, as it does only while the P flag is clear.
    pub(in crate::machine) fn finish_instruction(&mut self, is_page_one: bool, now: Cycle) {
        if let Some(test) = self.next_test.take().filter(|_| !is_page_one) {
            self.timers.hold(test & (TIMERS_ON | TIMERS_OFF) != TIMERS_ON, now - self.timer_lag);
            self.test = test;
            self.update_traps();
        }
    }

    /// What the register at `address` holds, if it is one that a program can only write.
    pub(in crate::machine) fn write_only_register(&self, address: u16) -> Option<u8> {
        match register_at(address)? {
            TEST => Some(self.test),
            CONTROL => Some(self.control),
            target @ TARGETS..COUNTERS => Some(self.timers.clone().at(usize::from(target - TARGETS), 0).target),
            _ => None,
        }
    }

    /// The sixteen registers as a snapshot holds them.
    pub(super) fn saved_registers(&self, now: Cycle) -> [u8; 16] {
        std::array::from_fn(|register| {
            let held = self.write_only_register(FIRST + register as u16);
            held.unwrap_or_else(|| self.peek_register(register as u8, now))
        })
    }

    pub(super) fn restore_registers(&mut self, saved: &[u8]) {
        let from = |first: u8| &saved[usize::from(first)..];
        self.set_control(from(CONTROL)[0], 0);
        self.dsp_address = from(DSP_ADDRESS)[0];
        self.from_host.copy_from_slice(&from(PORTS)[..4]);
        self.to_host = self.from_host;
        self.spare.copy_from_slice(&from(SPARE)[..2]);
        for index in 0..3 {
            let timer = self.timers.at(index, 0);
            timer.target = from(TARGETS)[index];
            timer.output = from(COUNTERS)[index] & 0x0F;
        }
    }
}
