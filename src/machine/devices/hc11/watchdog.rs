//! The COP watchdog (M68HC11RM 5.4.2).

use super::only_if;
use crate::machine::core::clock::Cycle;
use crate::machine::core::device::Context;

const VECTOR: u16 = 0xFFFA;
/// The stages that divide by this much run free, which is why a timeout can be up to that much late (10.4.3).
const TICK_CYCLES: Cycle = 1 << 15;

#[derive(Clone, Copy, Default)]
pub(super) struct Watchdog {
    pub is_enabled: bool,
    /// CR1 and CR0.
    pub rate: u8,
    is_armed: bool,
    last_serviced: Cycle,
}

impl Watchdog {
    pub fn new(is_enabled: bool) -> Watchdog {
        Watchdog { is_enabled, ..Watchdog::default() }
    }

    /// CR1 and CR0 divide by a further 1, 4, 16 or 64 (Table 5-3).
    pub fn timeout(self) -> Cycle {
        only_if(self.is_enabled, self.last_serviced.next_multiple_of(TICK_CYCLES) + (TICK_CYCLES << (2 * self.rate)))
    }

    pub fn catch_up(&mut self, age: Cycle, context: &mut Context) {
        if self.timeout() <= age {
            self.is_enabled = false;
            context.chip_control.reset.get_or_insert(VECTOR);
        }
    }

    /// A write to COPRST: $55 arms the clearing, and $AA then restarts the timeout (5.4.2).
    pub fn service(&mut self, value: u8, age: Cycle) {
        match value {
            0x55 => self.is_armed = true,
            0xAA if self.is_armed => {
                self.is_armed = false;
                self.last_serviced = age;
            }
            _ => {}
        }
    }
}
