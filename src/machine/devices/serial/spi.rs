//! The shift register and the clock of a synchronous serial interface (SPI), as master or as slave (M68HC11RM, section
//! 8).

use super::edge_after;
use crate::machine::core::clock::{Cycle, NEVER};

const HALF_PERIODS: u8 = 16;
/// The synchronisation delay from a slave's last sample until SPIF is set (8.8.2).
const SLAVE_DELAY: Cycle = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::machine::devices) struct SpiMode {
    pub is_master: bool,
    /// CPOL.
    pub idles_high: bool,
    /// CPHA.
    pub samples_on_second_edge: bool,
    /// Half a period of a master's clock, in cycles, at least one.
    pub half_period: Cycle,
}

/// The levels on the pins that the SPI reads.
#[derive(Clone, Copy, Debug)]
pub(in crate::machine::devices) struct SpiInputs {
    /// MISO for a master, and MOSI for a slave.
    pub data: bool,
    pub clock: bool,
    pub is_selected: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::machine::devices) struct Spi {
    /// `None` while it is off.
    mode: Option<SpiMode>,
    shifter: u8,
    /// A master's next half period: its number, and when it begins.
    step: Option<(u8, Cycle)>,
    /// The bits that a slave has sampled, once its clock has begun.
    sampled: Option<u8>,
    /// A byte that has come in, and when the program gets it.
    finished: Option<(u8, Cycle)>,
    /// From the end of a master's last clock period until the program can tell.
    master_delay: Cycle,
    clock_is_active: bool,
    output_is_low: bool,
}

impl Spi {
    /// Turning it off, or from master to slave or back, abandons a transfer.
    pub fn set_mode(&mut self, mode: Option<SpiMode>) {
        if mode.map(|mode| mode.is_master) != self.mode.map(|mode| mode.is_master) {
            *self = Spi { shifter: self.shifter, ..Spi::default() };
        }
        self.mode = mode;
    }

    pub fn mode(&self) -> Option<SpiMode> {
        self.mode
    }

    /// What a master puts on SCK.
    pub fn clock(&self) -> bool {
        self.mode.is_some_and(|mode| mode.idles_high) != self.clock_is_active
    }

    /// What a master puts on MOSI, or a selected slave on MISO.
    pub fn output(&self) -> bool {
        !self.output_is_low
    }

    /// Whether a write would collide. A slave with CPHA clear is in a transfer for as long as SS is low (8.7.2).
    pub fn is_transferring(&self, is_selected: bool) -> bool {
        let is_held = is_selected && self.mode.is_some_and(|mode| !mode.is_master && !mode.samples_on_second_edge);
        is_held || self.step.is_some() || self.sampled.is_some() || self.finished.is_some()
    }

    /// Fills the shifter. A master starts on an edge of its free-running clock, at least half a period later (8.8.1).
    pub fn load(&mut self, byte: u8, now: Cycle) {
        let half_period = self.mode.map_or(1, |mode| mode.half_period);
        self.load_for(byte, edge_after(now + half_period, half_period));
        self.master_delay = 1;
    }

    /// Fills the shifter, for a master whose clock starts at `start` and whose byte is there as soon as it ends.
    pub fn load_for(&mut self, byte: u8, start: Cycle) {
        self.shifter = byte;
        self.master_delay = 0;
        self.step = self.mode.filter(|mode| mode.is_master).map(|_| (0, start));
    }

    pub fn next_event(&self) -> Cycle {
        self.step.or(self.finished).map_or(NEVER, |(_, time)| time)
    }

    /// Gives the byte that has come in, if a transfer has ended. `data` is the level on a master's input.
    pub fn catch_up(&mut self, now: Cycle, data: bool) -> Option<u8> {
        let mode = self.mode?;
        while let Some((step, time)) = self.step.take_if(|&mut (_, time)| time <= now) {
            if step == HALF_PERIODS {
                self.clock_is_active = false;
                self.finished = Some((self.shifter, time + self.master_delay));
                break;
            }
            let is_first_half = step.is_multiple_of(2);
            if is_first_half {
                self.put_bit();
            } else {
                self.take_bit(data);
            }
            self.clock_is_active = is_first_half == mode.samples_on_second_edge;
            self.step = Some((step + 1, time + mode.half_period));
        }
        self.finished.take_if(|&mut (_, time)| time <= now).map(|(byte, _)| byte)
    }

    /// Lets a slave follow a change of its pins. A change of SS resets its bit counter (8.8.1).
    pub fn follow(&mut self, before: SpiInputs, after: SpiInputs, now: Cycle) {
        let Some(mode) = self.mode.filter(|mode| !mode.is_master) else { return };
        if before.is_selected != after.is_selected {
            self.sampled = None;
            self.put_bit();
        } else if after.is_selected && before.clock != after.clock {
            let is_first_edge = after.clock != mode.idles_high;
            if is_first_edge == mode.samples_on_second_edge {
                self.put_bit();
                self.sampled = self.sampled.or(is_first_edge.then_some(0));
            } else if is_first_edge || self.sampled.is_some() {
                self.take_bit(before.data);
                self.sampled = Some(self.sampled.unwrap_or(0) + 1).filter(|&bits| bits < 8);
                if self.sampled.is_none() {
                    self.finished = Some((self.shifter, now + SLAVE_DELAY));
                }
            }
        }
    }

    fn put_bit(&mut self) {
        self.output_is_low = self.shifter & 0x80 == 0;
    }

    fn take_bit(&mut self, level: bool) {
        self.shifter = self.shifter << 1 | u8::from(level);
    }
}
