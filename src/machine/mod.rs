//! A whole computer: a core, memory and devices, built from a description. It is deterministic and can be cloned.

mod board;
mod clock;
mod description;
mod device;
mod devices;
mod engine;
mod firmware;
mod instrumentation;
mod load;
mod memory;
mod outside;
mod pins;
mod registers;
mod requests;
mod run;
mod sound;
mod warnings;

use std::sync::Arc;

use board::Board;
pub(crate) use clock::{Clock, Cycle};
pub(crate) use description::{BUILT_IN, Description};
pub(crate) use devices::snes::{BOOT_ADDRESS, TEST_ADDRESS};
use engine::Engine;
use firmware::Firmware;
use instrumentation::Instrumentation;
pub(crate) use instrumentation::{Entry, Frame, Hit, HitSite, Imbalance, RegionKind, mark};
use load::layout::Layout;
pub(crate) use load::start::Call;
use memory::Cell;
use memory::pages::Paging;
pub(crate) use outside::console::Console;
pub(crate) use outside::inputs::{Control, ControlId, Form, Input, Settings};
pub(crate) use outside::look::Look;
pub(crate) use outside::screen::Screen;
pub(crate) use outside::seven_segments::digits_text;
pub(crate) use pins::{Pin, PinChange, PinNames, PinSet};
pub(crate) use run::stop::{Fault, Halt, Stop};
use run::stray::{Arrival, Trail};
pub(crate) use run::{Goal, Progress, Run};
pub use sound::snes_apu::SnesApu;
use warnings::Warning;

use crate::chips::Chip;
use crate::common::Cpu;
use crate::cpu::{Activity, Register};
use crate::isa::{self, Instruction};

#[derive(Clone)]
pub(crate) struct Machine {
    cpu: Cpu,
    chip: Option<&'static Chip>,
    engine: Engine,
    board: Board,
    now: Cycle,
    instructions: u64,
    firmware: Option<Arc<Firmware>>,
    paging: Option<Paging>,
    usual_start: Option<u16>,
    instrumentation: Option<Box<Instrumentation>>,
    /// Whether SP has been given a value from outside the program.
    stack_is_set: bool,
    layout: Layout,
    trail: Trail,
    /// An interrupt with no handler and where it came, until the checks take it.
    unhandled_interrupt: Option<(u16, u32)>,
    /// Where an HCS12 program ran off its end, until the checks take it.
    overrun: Option<(u32, u32)>,
}

impl Machine {
    /// The machine as it is when the power comes on, with nothing loaded.
    pub fn new(description: &Description, cpu: Cpu) -> Machine {
        let board = Board::new(description, Clock::new(description.hertz(cpu)));
        Machine {
            cpu,
            chip: description.chip,
            engine: Engine::new(cpu),
            board,
            now: 0,
            instructions: 0,
            firmware: None,
            paging: description.paging(),
            usual_start: description.usual_start,
            instrumentation: None,
            stack_is_set: cpu == Cpu::Spc700,
            layout: Layout::default(),
            trail: Trail::default(),
            unhandled_interrupt: None,
            overrun: None,
        }
    }

    pub fn cpu(&self) -> Cpu {
        self.cpu
    }

    pub fn chip(&self) -> Option<&'static Chip> {
        self.chip
    }

    pub fn cycles(&self) -> Cycle {
        self.now
    }

    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    pub fn clock(&self) -> Clock {
        self.board.clock
    }

    pub fn nanoseconds(&self) -> u64 {
        self.board.clock.nanoseconds_at(self.now)
    }

    pub fn pc(&self) -> u16 {
        self.get(Register::Pc)
    }

    pub fn get(&self, register: Register) -> u16 {
        self.engine.get(register)
    }

    pub fn set(&mut self, register: Register, value: u16) {
        self.engine.set(register, value);
        if register == Register::Pc {
            self.trail.arrival = Arrival::Placed;
        }
    }

    /// Sets a register as the user does, after which SP counts as set.
    pub fn load_register(&mut self, register: Register, value: u16) {
        self.set(register, value);
        if register == Register::Sp {
            self.stack_is_set = true;
            self.instrumentation.iter_mut().for_each(|instrumentation| instrumentation.load_stack(value));
        }
    }

    pub fn stack_is_set(&self) -> bool {
        self.stack_is_set
    }

    pub fn is_asleep(&self) -> bool {
        self.engine.activity() != Activity::Running
    }

    /// How far the program has moved the chip's registers.
    pub fn register_shift(&self) -> u16 {
        self.board.memory.register_shift()
    }

    /// Where one of the chip's registers is now, from where it is after reset.
    pub fn register_address(&self, address: u16) -> u16 {
        if self.board.memory.is_register_after_reset(address) {
            address.wrapping_add(self.board.memory.register_shift())
        } else {
            address
        }
    }

    /// About how many bytes a copy of the machine takes.
    pub fn footprint(&self) -> usize {
        const THE_REST: usize = 100_000;
        self.board.memory.store().len() + self.instrumentation().map_or(0, Instrumentation::footprint) + THE_REST
    }

    /// Changes a byte of any memory, or writes to a device as the CPU would.
    pub fn poke(&mut self, address: u32, value: u8) {
        match self.far_cell(address) {
            Cell::Store { index, .. } => self.board.memory.set(index, value),
            Cell::Device { .. } => self.board.write(address as u16, value, self.now),
            Cell::Nothing => {}
        }
        if let Some(marks) =
            self.instrumentation.as_mut().and_then(|instrumentation| instrumentation.marks.get_mut(address as usize))
        {
            *marks &= !(mark::FRESH | mark::UNWRITTEN);
        }
    }

    /// The byte that the CPU would read, with no effect on a device.
    pub fn peek(&self, address: u16) -> u8 {
        self.board.peek(address)
    }

    fn peek_word(&self, address: u16) -> u16 {
        let bytes = [self.peek(address), self.peek(address.wrapping_add(1))];
        if self.cpu == Cpu::Spc700 { u16::from_le_bytes(bytes) } else { u16::from_be_bytes(bytes) }
    }

    /// As many bytes as the longest instruction has.
    pub fn code_at(&self, address: u16) -> [u8; isa::MAX_LENGTH] {
        std::array::from_fn(|offset| self.peek(address.wrapping_add(offset as u16)))
    }

    pub fn instruction_at(&self, address: u16) -> Option<Instruction> {
        isa::decode(self.cpu, &self.code_at(address), address.into())
    }

    /// Whether a file or the program has given `vector` somewhere to point.
    fn has_handler(&self, vector: u16) -> bool {
        self.has_vector(vector) && !self.is_left_to_firmware(vector)
    }

    /// The same, counting the firmware's own vectors too.
    fn has_vector(&self, vector: u16) -> bool {
        if let Some(index) = self.sound_ram_index(vector) {
            return self.board.memory.is_loaded(index)
                || self.board.memory.store().iter().skip(index).take(2).any(|&byte| byte != 0);
        }
        let is_untouched = self.board.memory.is_untouched(vector) && self.board.memory.is_untouched(vector + 1);
        !is_untouched && self.peek_word(vector) != 0xFFFF
    }

    pub fn console(&self) -> &Console {
        &self.board.console
    }

    pub fn console_mut(&mut self) -> &mut Console {
        self.board.console_mut()
    }

    /// Brings every device up to date, so that its registers and its look are those of this cycle.
    pub fn synchronise(&mut self) {
        self.board.synchronise(self.now);
    }

    /// Does all that is due at this cycle, so that what the user does next finds the same machine however it got here.
    pub fn settle(&mut self) {
        self.follow_stop_mode();
        self.synchronise();
    }

    /// What the board's parts show, each with its name.
    pub fn looks(&self) -> Vec<(&str, Look)> {
        self.board.looks()
    }

    pub fn pin_names(&self) -> &PinNames {
        &self.board.pins.names
    }

    pub fn pin_levels(&self) -> PinSet {
        self.board.pins.levels()
    }

    /// The changes since the last call. The first call starts the recording.
    pub fn take_pin_changes(&mut self) -> Vec<PinChange> {
        self.board.pins.recording.replace(Vec::new()).unwrap_or_default()
    }

    /// Adds to the devices' warnings one about the place `address`.
    pub fn warn(&mut self, address: u32, message: String) {
        self.board.warnings.once(&message, || message.clone());
        self.board.warnings.place(address);
    }

    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.board.warnings.take()
    }
}
