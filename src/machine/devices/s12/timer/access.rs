//! What reading and writing the timer's registers does (ECT block guide 3.3).

use super::Timer;
use super::modulus::ICLAT;
use super::registers::*;

impl Timer {
    pub(super) fn value(&self, register: usize) -> u8 {
        match register {
            TCNT | TCNT_LOW => self.counter.count.to_be_bytes()[register % 2],
            MCCTL if self.is_enhanced => self.modulus.control,
            MCCNT | MCCNT_LOW => self.modulus.read().to_be_bytes()[register % 2],
            _ => self.registers[register],
        }
    }

    /// Reading a capture or a holding register empties it (4.2.1). In queue mode, reading a holding register also
    /// latches its pulse accumulator (4.2.2.2).
    pub(super) fn apply_read(&mut self, register: usize) {
        match register {
            TC0..=TC7_LOW => self.full &= !(1 << ((register - TC0) / 2)),
            // A word is read as two bytes, and must latch the count only once.
            TC0H.. if register % 2 == 1 => {
                let channel = (register - TC0H) / 2;
                self.holding_full &= !(1 << channel);
                if self.buffering() == QUEUE_MODE {
                    self.hold_count(channel);
                }
            }
            _ => {}
        }
        self.fast_flag_clear(register, !self.registers[TIOS]);
    }

    /// With TFFCA an access to a register clears its flag (3.3.6, 3.3.20). Of the channels, only those in `eligible`
    /// are cleared: captures by a read, and compares by a write.
    fn fast_flag_clear(&mut self, register: usize, eligible: u8) {
        let (flags, bits) = match register {
            _ if !self.has(TSCR1, TFFCA) => return,
            TCNT | TCNT_LOW => (TFLG2, TOF),
            TC0..=TC7_LOW => (TFLG1, eligible & 1 << ((register - TC0) / 2)),
            PACN3 | PACN2 => (PAFLG, OVERFLOW | PAIF),
            PACN1 | PACN0 => (PBFLG, OVERFLOW),
            MCCNT | MCCNT_LOW => (MCFLG, MCZF),
            _ => return,
        };
        self.registers[flags] &= !bits;
    }

    pub(super) fn store(&mut self, register: usize, value: u8) {
        let compares = self.registers[TIOS];
        match register {
            PACN1.. if !self.is_enhanced => {}
            // A forced compare acts on its pin at once, and sets no flag (3.3.2).
            CFORC => self.apply_output_actions(value & compares, false),
            TFLG1 | TFLG2 | PAFLG | PBFLG => self.registers[register] &= !value,
            MCFLG => self.registers[MCFLG] &= !(value & MCZF),
            // A write to a capture channel has no effect (3.3.14).
            TC0..=TC7_LOW if compares >> ((register - TC0) / 2) & 1 != 0 => {
                self.registers[register] = value;
            }
            MCCTL => {
                self.modulus.write_control(value);
                if value & ICLAT != 0 {
                    self.latch();
                }
            }
            MCCNT | MCCNT_LOW => {
                if self.modulus.write_count(register % 2, value) {
                    self.latch();
                }
            }
            // ICSYS takes one write (3.3.24).
            ICSYS if !self.is_icsys_written => {
                self.registers[ICSYS] = value;
                self.is_icsys_written = true;
            }
            _ => self.registers[register] = self.registers[register] & !writable(register) | value & writable(register),
        }
        self.fast_flag_clear(register, compares);
        let is_enabled = self.has(TSCR1, TEN);
        self.counter.is_running = is_enabled && !self.is_clocked_by_accumulator();
        self.counter.top = (is_enabled && self.has(TSCR2, TCRE) && self.has(TIOS, 0x80)).then(|| self.word(TC0 + 14));
        if !is_enabled {
            self.age = 0;
            self.change_prescaler();
        }
    }
}
