//! What concerns the whole chip: INIT, OPTION and HPRIO, and the pins IRQ, XIRQ and RESET (M68HC11RM, sections 3 and
//! 5).

use super::watchdog::Watchdog;
use super::{WriteOnce, warn_of_late_write};
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::Cycle;
use crate::machine::core::device::Context;
use crate::machine::core::interrupts::Requests;
use crate::machine::core::memory::MemoryId;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Pins, Strength};

const OPTION: u16 = 0x39;
const COPRST: u16 = 0x3A;
const HPRIO: u16 = 0x3C;
const INIT: u16 = 0x3D;

// OPTION.
const IRQE: u8 = 0x20;
const DLY: u8 = 0x10;
const CME: u8 = 0x08;
const COP_RATE: u8 = 0x03;
/// These bits are time-protected, and ADPU, CSEL and CME are not (3.5.3).
const PROTECTED_OPTIONS: u8 = IRQE | DLY | COP_RATE;
const FREE_OPTIONS: u8 = 0xC0 | CME;

// HPRIO.
const RBOOT_OR_SMOD: u8 = 0xC0;
const MDA: u8 = 0x20;
const PSEL: u8 = 0x0F;
const PSEL_AT_RESET: u8 = 0x05;

const INIT_AT_RESET: u8 = 0x01;
pub(super) const IRQ_VECTOR: u16 = 0xFFF2;
const CLOCK_MONITOR_VECTOR: u16 = 0xFFFC;
/// Below this, whether the clock monitor resets the chip varies from part to part (5.4.3).
const SLOWEST_MONITORED_HERTZ: u64 = 200_000;
/// The vector that each value of PSEL promotes (Table 5-4).
const PROMOTED: [u16; 16] = [
    0xFFDE, 0xFFDC, 0xFFDA, 0xFFD8, 0xFFD6, IRQ_VECTOR, IRQ_VECTOR, 0xFFF0, 0xFFEE, 0xFFEC, 0xFFEA, 0xFFE8, 0xFFE6,
    0xFFE4, 0xFFE2, 0xFFE0,
];
/// The cycles that it takes to leave STOP, without and with DLY. The manual says about 4 and about 4,000 (3.5.3), and
/// 4064 is its figure for the delay at power-on (5.4.1).
const WAKE_CYCLES: [Cycle; 2] = [4, 4064];

#[derive(Clone, Copy)]
pub(super) struct System {
    irq: Pin,
    xirq: Pin,
    reset: Pin,
    ram: Option<MemoryId>,
    is_expanded: bool,
    pub watchdog: Watchdog,
    pub option: u8,
    option_write: WriteOnce,
    init: u8,
    init_write: WriteOnce,
    priority: u8,
    /// What has been written to PSEL, until it is known whether the I bit allows that.
    wanted_priority: Option<u8>,
    has_irq_fallen: bool,
}

impl System {
    pub fn build(table: &Table, builder: &mut Builder, is_expanded: bool) -> Result<System, Diagnostic> {
        Ok(System {
            irq: builder.add_pin("IRQ")?,
            xirq: builder.add_pin("XIRQ")?,
            reset: builder.add_pin("RESET")?,
            ram: table.optional("ram", |name| builder.memory(name))?,
            is_expanded,
            watchdog: Watchdog::default(),
            option: DLY,
            option_write: WriteOnce::default(),
            init: INIT_AT_RESET,
            init_write: WriteOnce::default(),
            priority: PSEL_AT_RESET,
            wanted_priority: None,
            has_irq_fallen: false,
        })
    }

    pub fn reset(&mut self, has_watchdog: bool, context: &mut Context) {
        // Every board has resistors on these.
        for pin in self.inputs().iter() {
            context.drive_pin(Strength::OnChipPull, pin, Some(true), false);
        }
        self.watchdog = Watchdog::new(has_watchdog && !context.chip_control.is_held_in_reset);
        self.option_write = WriteOnce::default();
        self.init_write = WriteOnce::default();
        self.wanted_priority = None;
        self.has_irq_fallen = false;
        self.set_option(DLY, context);
        self.promote(PSEL_AT_RESET, context);
        self.remap(INIT_AT_RESET, context);
    }

    pub fn inputs(&self) -> PinSet {
        PinSet::from_iter([self.irq, self.xirq, self.reset])
    }

    /// IRQ is level-sensitive, unless IRQE makes it latch a falling edge until that is serviced (3.5.3, 5.8.1).
    pub fn requests(&self, pins: &Pins) -> Requests {
        let is_irq = if self.option & IRQE == 0 { !pins.is_high(self.irq) } else { self.has_irq_fallen };
        Requests::of(IRQ_VECTOR).when(is_irq) | Requests::NON_MASKABLE.when(!pins.is_high(self.xirq))
    }

    pub fn may_request(&self, wired: &PinSet) -> Requests {
        Requests::of(IRQ_VECTOR).when(wired.has(self.irq)) | Requests::NON_MASKABLE.when(wired.has(self.xirq))
    }

    pub fn acknowledge(&mut self, vector: u16) {
        self.has_irq_fallen &= vector != IRQ_VECTOR;
    }

    pub fn pins_changed(&mut self, context: &mut Context) {
        self.has_irq_fallen |= self.option & IRQE != 0 && context.pins.fell(self.irq);
        context.follow_reset_pin(self.reset);
    }

    pub fn peek(&self, offset: u16) -> u8 {
        match offset {
            OPTION => self.option,
            HPRIO => self.priority | (u8::from(self.is_expanded) * MDA),
            INIT => self.init,
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u16, value: u8, age: Cycle, context: &mut Context) {
        match offset {
            OPTION => self.write_option(value, age, context),
            COPRST => {
                // Monitors do this while they wait for a key. A watchdog that is on shows in the pending activity.
                context.is_repeatable = true;
                self.watchdog.service(value, age);
            }
            HPRIO => {
                if value & RBOOT_OR_SMOD != 0 {
                    context.not_modelled("a special mode (bootstrap or test)");
                }
                self.wanted_priority = Some(value & PSEL);
                context.chip_control.asks_for_interrupt_mask = true;
            }
            INIT if self.init_write.accept_write(age) => self.remap(value, context),
            INIT if value != self.init => warn_of_late_write("INIT", context),
            _ => {}
        }
    }

    fn write_option(&mut self, value: u8, age: Cycle, context: &mut Context) {
        let open = if self.option_write.accept_write(age) { FREE_OPTIONS | PROTECTED_OPTIONS } else { FREE_OPTIONS };
        self.set_option(self.option & !open | value & open, context);
        // A program that only means to set ADPU writes zeros to the rest.
        if value & !self.option & (IRQE | COP_RATE) != 0 {
            warn_of_late_write("IRQE, CR1 and CR0 in OPTION", context);
        }
        if value & CME != 0 && context.clock.hertz() < SLOWEST_MONITORED_HERTZ {
            context.not_modelled("the clock monitor's reset at an E clock below 200 kHz");
        }
    }

    /// The clock monitor takes STOP for a clock that has failed (5.4.3).
    pub fn monitor_clock(&self, context: &mut Context) {
        if context.is_stopped && self.option & CME != 0 {
            context.chip_control.reset.get_or_insert(CLOCK_MONITOR_VECTOR);
        }
    }

    fn set_option(&mut self, option: u8, context: &mut Context) {
        self.option = option;
        self.watchdog.rate = option & COP_RATE;
        context.chip_control.wake_cycles = WAKE_CYCLES[usize::from(option & DLY != 0)];
    }

    /// PSEL can be written only while the I bit is set (5.5.2).
    pub fn finish_promotion(&mut self, is_masked: bool, context: &mut Context) {
        match self.wanted_priority.take().filter(|&wanted| wanted != self.priority) {
            Some(wanted) if is_masked => self.promote(wanted, context),
            Some(_) => context.warnings.once("HPRIO", || "HPRIO can be written only while the I bit is set".into()),
            None => {}
        }
    }

    fn promote(&mut self, priority: u8, context: &mut Context) {
        self.priority = priority;
        context.chip_control.promoted = Requests::of(PROMOTED[usize::from(priority)]);
    }

    /// INIT moves the RAM and the registers to any 4 KiB boundary (3.5.1).
    fn remap(&mut self, init: u8, context: &mut Context) {
        let ram_shift = (u16::from(init & 0xF0) << 8).wrapping_sub(u16::from(self.init & 0xF0) << 8);
        self.init = init;
        context.memory.shift_registers(u16::from(init.wrapping_sub(INIT_AT_RESET) & 0x0F) << 12);
        if let Some(ram) = self.ram {
            context.memory.place(ram, context.memory.region(ram).start.wrapping_add(ram_shift), true);
            // RAM hides ROM, EEPROM and the external bus (3.5.1).
            context.memory.bring_to_front(if init & 0xF0 == 0 { Vec::new() } else { vec![ram] });
        }
    }
}
