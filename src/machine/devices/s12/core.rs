//! Ports A, B, E and K, the IRQ, XIRQ and RESET pins, and HPRIO, in normal single-chip mode, after the MEBI V3 and INT
//! V1 block guides.
//!
//! It also answers with zero throughout the register block, wherever no other module does.

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, Pin, PinSet, Port, Strength};

const PEAR: u16 = 0x0A;
const MODE: u16 = 0x0B;
const PUCR: u16 = 0x0C;
const RDRIV: u16 = 0x0D;
const EBICTL: u16 = 0x0E;
const INTCR: u16 = 0x1E;
const HPRIO: u16 = 0x1F;
const DDRK: u16 = 0x33;

const NECLK: u8 = 0x10;
const NORMAL_SINGLE_CHIP: u8 = 0x80;
const MODB_MODA: u8 = 0x60;
const MODA: u8 = 0x20;
const ESTR: u8 = 0x01;
/// The bits that take one write in the normal modes (MEBI guide 3.1.8 and 3.1.9).
const NOACCE_PIPOE_LSTRE_RDWE: u8 = 0xAC;
const IVIS_EMK: u8 = 0x0A;
const IRQE: u8 = 0x80;
const IRQEN: u8 = 0x40;

const IRQ_VECTOR: u16 = 0xFFF2;

struct Layout {
    name: &'static str,
    data: u16,
    direction: u16,
    pins: u8,
    outputs: u8,
    /// Its bit in PUCR, and the pins which that pulls up.
    pull_enable: u8,
    pulled: u8,
}

/// PE0 and PE1 are inputs only (MEBI guide 3.1.7), and PUCR does not pull PE5 or PE6 (3.1.10).
const PORTS: [Layout; 4] = [
    Layout { name: "PA", data: 0x00, direction: 0x02, pins: 0xFF, outputs: 0xFF, pull_enable: 0x01, pulled: 0xFF },
    Layout { name: "PB", data: 0x01, direction: 0x03, pins: 0xFF, outputs: 0xFF, pull_enable: 0x02, pulled: 0xFF },
    Layout { name: "PE", data: 0x08, direction: 0x09, pins: 0xFF, outputs: 0xFC, pull_enable: 0x10, pulled: 0x9F },
    Layout { name: "PK", data: 0x32, direction: 0x33, pins: 0xBF, outputs: 0xBF, pull_enable: 0x80, pulled: 0xBF },
];

#[derive(Clone)]
struct Core {
    ports: Vec<Port>,
    xirq: Pin,
    irq: Pin,
    reset: Pin,
    /// The chips lack this pin, but CodeWarrior's simulator has it.
    has_pk6: bool,
    registers: [u8; 0x34],
    /// A bit for each register whose write-once bits have had their write, by its offset.
    written: u64,
    irq_has_fallen: bool,
    /// What has been written to HPRIO, until it is known whether the I bit allows that.
    wanted_priority: Option<u8>,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=0x3FF)?;
    let ports = PORTS.iter().map(|port| builder.add_port(port.name, port.pins)).collect::<Result<Vec<_>, _>>()?;
    let has_pk6 = table.optional("pk6", Value::flag)? == Some(true);
    if has_pk6 {
        builder.add_port("PK", 0xFF)?;
    }
    let [xirq, irq] = [0, 1].map(|bit| ports[2].pin(bit));
    builder.add_alias("XIRQ", xirq);
    builder.add_alias("IRQ", irq);
    let reset = builder.add_pin("RESET")?;
    Ok(Box::new(Core {
        ports,
        xirq,
        irq,
        reset,
        has_pk6,
        registers: [0; 0x34],
        written: 0,
        irq_has_fallen: false,
        wanted_priority: None,
    }))
}

impl Core {
    fn get(&self, offset: u16) -> u8 {
        self.registers.get(usize::from(offset)).copied().unwrap_or(0)
    }

    fn drive(&self, index: usize, context: &mut Context) {
        let layout = &PORTS[index];
        let port = self.ports[index];
        context.drive(Strength::Port, port, Drive::levels(self.get(layout.direction), self.get(layout.data)));
        let is_pulled = self.get(PUCR) & layout.pull_enable != 0;
        context.drive(Strength::OnChipPull, port, Drive::levels(if is_pulled { layout.pulled } else { 0 }, 0xFF));
    }

    fn irq_request(&self) -> Requests {
        Requests::of(IRQ_VECTOR).when(self.get(INTCR) & IRQEN != 0)
    }

    /// Gives `bits` of a register, which take `value` only if this is its first write.
    fn write_once(&mut self, offset: u16, value: u8, bits: u8) -> u8 {
        let is_first = self.written >> offset & 1 == 0;
        self.written |= 1 << offset;
        bits & if is_first { value } else { self.get(offset) }
    }

    /// MODC never changes, and MODB alone would be the peripheral mode, which is refused (MEBI guide, Table 3-1).
    fn accept_mode(&mut self, value: u8, context: &mut Context) -> u8 {
        let allowed = if value & MODA == 0 { value & !MODB_MODA } else { value };
        let mode = NORMAL_SINGLE_CHIP | self.write_once(MODE, allowed, MODB_MODA | IVIS_EMK);
        if mode & MODA != 0 {
            context.not_modelled("the external bus of the expanded modes");
        }
        mode
    }

    /// What the register holds after `value` has been written to it.
    fn accept(&mut self, offset: u16, value: u8, context: &mut Context) -> u8 {
        match offset {
            PEAR if value & NECLK == 0 => context.not_modelled("the E clock's output on PE4"),
            HPRIO => {
                self.wanted_priority = Some(value & 0xFE);
                context.chip_control.asks_for_interrupt_mask = true;
            }
            _ => {}
        }
        match offset {
            PEAR => self.write_once(PEAR, value, NOACCE_PIPOE_LSTRE_RDWE) | value & NECLK,
            MODE => self.accept_mode(value, context),
            // ESTR takes one write (MEBI guide 3.1.12).
            EBICTL => self.write_once(EBICTL, value, ESTR),
            DDRK if self.has_pk6 => value,
            PUCR | RDRIV => value & 0x93,
            INTCR => {
                // IRQE takes one write, and clearing IRQEN disables the edge latch (MEBI guide 3.1.14).
                self.irq_has_fallen &= value & IRQEN != 0;
                self.write_once(INTCR, value, IRQE) | value & IRQEN
            }
            _ if PORTS.iter().any(|port| port.data == offset) => value,
            _ => {
                PORTS.iter().find(|port| port.direction == offset).map_or(self.get(offset), |port| value & port.outputs)
            }
        }
    }
}

impl Device for Core {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        for port in &PORTS {
            self.registers[usize::from(port.direction)] = 0;
        }
        let values = [
            (PEAR, NECLK),
            (MODE, NORMAL_SINGLE_CHIP),
            (PUCR, 0x90),
            (RDRIV, 0),
            (EBICTL, ESTR),
            (INTCR, IRQEN),
            (HPRIO, 0xF2),
        ];
        for (offset, value) in values {
            self.registers[usize::from(offset)] = value;
        }
        self.written = 0;
        self.irq_has_fallen = false;
        context.chip_control.promoted = Requests::NONE;
        for index in 0..PORTS.len() {
            self.drive(index, context);
        }
        // Every board pulls these up, and a program that turns off port E's pull-ups counts on it.
        for pin in [self.xirq, self.irq, self.reset] {
            context.drive_pin(Strength::Leak, pin, Some(true), false);
        }
    }

    fn status(&self, view: View) -> Status {
        // With IRQE a falling edge is latched until it is serviced (MEBI guide 3.1.14).
        let is_irq = if self.get(INTCR) & IRQE == 0 { !view.pins.is_high(self.irq) } else { self.irq_has_fallen };
        let requests = self.irq_request().when(is_irq) | Requests::NON_MASKABLE.when(!view.pins.is_high(self.xirq));
        Status { requests, ..Status::IDLE }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        PendingActivity { on_pin_change: self.irq_request() | Requests::NON_MASKABLE, ..PendingActivity::default() }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = true;
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        let value = self.accept(offset, value, context);
        context.is_repeatable = value == self.get(offset);
        if !context.is_repeatable {
            self.registers[usize::from(offset)] = value;
            let is_touched = |port: &Layout| [port.data, port.direction, PUCR].contains(&offset);
            for index in (0..PORTS.len()).filter(|&index| is_touched(&PORTS[index])) {
                self.drive(index, context);
            }
        }
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        let Some(index) = PORTS.iter().position(|port| port.data == offset) else { return self.get(offset) };
        let outputs = self.get(PORTS[index].direction);
        self.get(offset) & outputs | view.pins.port(self.ports[index]) & !outputs
    }

    /// HPRIO can be written only while the I bit is set (INT guide 3.3).
    fn interrupt_mask_is(&mut self, is_masked: bool, context: &mut Context) {
        if let Some(value) = self.wanted_priority.take().filter(|_| is_masked) {
            self.registers[usize::from(HPRIO)] = value;
            // A value that is no maskable vector promotes IRQ, which is the most urgent anyway (INT guide 3.3).
            context.chip_control.promoted =
                Requests::of(0xFF00 | u16::from(value)).when((0x80..=0xF2).contains(&value));
        }
    }

    fn acknowledge(&mut self, vector: u16, _: &mut Context) {
        self.irq_has_fallen &= vector != IRQ_VECTOR;
    }

    fn listens_to(&self) -> PinSet {
        [self.xirq, self.irq, self.reset].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        self.irq_has_fallen |= context.pins.fell(self.irq) && self.get(INTCR) == IRQE | IRQEN;
        context.follow_reset_pin(self.reset);
    }
}
