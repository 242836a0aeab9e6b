//! The SNES sound unit around its SPC700: registers, timers, ports, boot ROM and DSP.
//!
//! The DSP shares all of RAM with the CPU, so this device gives the core a bus of its own.

mod bus;
mod dsp;
mod idle_probe;
mod ram;
mod registers;
#[cfg(test)]
mod tests;
mod timers;

use std::ops::RangeInclusive;

pub(in crate::machine) use bus::SoundPlatform;
use bus::TRAP_CHUNK;
pub(in crate::machine) use dsp::FRAME_BYTES as ECHO_FRAME_BYTES;
pub(crate) use dsp::STEPS as CYCLES_PER_FRAME;
use dsp::{Dsp, EchoRange};
pub(in crate::machine) use idle_probe::IdleProbe;
use ram::{Bytes, Journal, Ram};
use registers::{BOOT_ROM, TEST_AT_RESET};
use timers::Timers;

use crate::common::document::Table;
use crate::common::{Cpu, Diagnostic};
use crate::cpu::Bus;
use crate::image::spc::{self, Snapshot};
use crate::machine::core::clock::Cycle;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::inputs::{Control, ControlKind, ControlValues};
use crate::machine::core::memory::{Memory, MemoryId};
use crate::machine::core::netlist::Builder;
use crate::machine::core::readout::Readout;

pub(crate) const BOOT_ADDRESS: u16 = 0xFFC0;
/// TEST is the first of the registers.
pub(crate) const TEST_ADDRESS: u16 = registers::FIRST;

#[derive(Clone)]
pub(in crate::machine) struct SoundUnit {
    /// For each chunk of addresses, whether an access needs the slow path: registers, boot ROM, echo or wait states.
    traps: [bool; 0x1_0000 / TRAP_CHUNK],
    /// Whether a chunk or the one after it is trapped, so that an instruction there cannot be fetched directly.
    is_near_trap: [bool; 0x1_0000 / TRAP_CHUNK],
    /// The echo's reach and TEST, for which the traps were laid, and the frame that was then on its way.
    trapped_for: Option<(EchoRange, u8)>,
    last_frame: u16,
    journal: Journal,
    dsp: Dsp,
    timers: Timers,
    /// The wait states that the timers have missed.
    timer_lag: Cycle,
    test: u8,
    next_test: Option<u8>,
    control: u8,
    dsp_address: u8,
    from_host: [u8; 4],
    pub to_host: [u8; 4],
    spare: [u8; 2],
    /// Blank until the system puts a program there.
    pub boot_rom: [u8; 64],
    pub ram: MemoryId,
    /// Whether a register has been used in a way that may give another result next time.
    had_volatile_access: bool,
    /// Whether the program has just moved or switched an echo that is being watched.
    has_moved_echo: bool,
    pub idle_probe: IdleProbe,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.addresses(registers::FIRST..=registers::FIRST + 0x0F);
    builder.addresses(BOOT_ADDRESS..=u16::MAX);
    Ok(Box::new(SoundUnit::new(builder.memory(table.need("ram")?)?)))
}

impl SoundUnit {
    /// The one CPU that it can give a bus to.
    pub const CPU: Cpu = Cpu::Spc700;

    fn new(ram: MemoryId) -> SoundUnit {
        let mut unit = SoundUnit {
            traps: [true; _],
            is_near_trap: [true; _],
            trapped_for: None,
            last_frame: 0,
            journal: Journal::new(),
            dsp: Dsp::new(spc::DSP_AFTER_RESET),
            timers: Timers::default(),
            timer_lag: 0,
            test: TEST_AT_RESET,
            next_test: None,
            control: BOOT_ROM,
            dsp_address: 0,
            from_host: [0; 4],
            to_host: [0; 4],
            spare: [0; 2],
            boot_rom: [0; 64],
            ram,
            had_volatile_access: false,
            has_moved_echo: false,
            idle_probe: IdleProbe::OFF,
        };
        unit.update_traps();
        unit
    }

    /// How many changes to RAM the DSP has yet to see.
    pub fn journal_length(&self) -> usize {
        self.journal.len()
    }

    /// Whether TEST has its value from reset, so that there are no wait states and the timers run.
    pub fn has_usual_timing(&self) -> bool {
        self.test == TEST_AT_RESET
    }

    /// Whether a write to TEST waits for the end of its instruction.
    pub fn has_pending_test(&self) -> bool {
        self.next_test.is_some()
    }

    /// `None` if the description gave it a RAM of the wrong size.
    pub fn platform<'a>(&'a mut self, memory: &'a mut Memory) -> Option<SoundPlatform<'a>> {
        let (ram, loaded) = memory.bytes_with_origin(self.ram);
        Some(SoundPlatform { ram: ram.try_into().ok()?, loaded, unit: self })
    }

    fn bytes<'a>(&self, memory: &'a mut Memory) -> Option<&'a mut Bytes> {
        memory.bytes_mut(self.ram).try_into().ok()
    }

    #[inline(never)]
    fn run_dsp(&mut self, end: Cycle, bytes: &mut Bytes) {
        self.dsp.run(end, &mut Ram { bytes, journal: &self.journal });
        self.journal.forget_before(end);
        self.idle_probe.saw_side_effect = true;
        self.update_traps();
    }

    fn update_traps(&mut self) {
        let wanted = Some((self.dsp.echo_range(), self.test));
        if std::mem::replace(&mut self.trapped_for, wanted) != wanted {
            self.last_frame = self.dsp.echo_address();
            for (chunk, address) in (0..=u16::MAX).step_by(TRAP_CHUNK).enumerate() {
                let is_special = address == registers::FIRST || address >= BOOT_ADDRESS || self.test != TEST_AT_RESET;
                self.traps[chunk] = is_special || self.may_hold_echo(address);
            }
            self.is_near_trap =
                std::array::from_fn(|chunk| self.traps[chunk] || self.traps.get(chunk + 1) != Some(&false));
        }
    }

    /// Whether the DSP may write somewhere in the chunk that holds this address.
    fn may_hold_echo(&self, address: u16) -> bool {
        let (EchoRange { pages, length }, _) = self.trapped_for.unwrap_or_default();
        let chunk = address & !(TRAP_CHUNK as u16 - 1);
        let is_in_buffer = pages.iter().any(|&page| chunk.wrapping_sub(u16::from(page) << 8) < length);
        is_in_buffer || (length > 0 && self.last_frame.wrapping_sub(chunk) < TRAP_CHUNK as u16)
    }

    /// Takes up a snapshot, before anything has run.
    pub fn restore(&mut self, snapshot: &Snapshot, ram: &[u8]) {
        self.dsp = Dsp::new(snapshot.dsp);
        self.timers = Timers::default();
        self.restore_registers(&ram[usize::from(registers::FIRST)..]);
        self.update_traps();
    }

    /// RAM with the registers in it, and the DSP's registers.
    pub fn save(&self, memory: &mut Memory, now: Cycle) -> Option<(Vec<u8>, [u8; 128])> {
        let mut ram = self.bytes(memory)?.to_vec();
        ram[usize::from(registers::FIRST)..][..16].copy_from_slice(&self.saved_registers(now));
        Some((ram, self.dsp.saved_registers()))
    }

    /// What the DSP has made since the last call. The first call starts the recording.
    pub fn take_frames(&mut self) -> Vec<[i16; 2]> {
        self.dsp.frames.replace(Vec::new()).unwrap_or_default()
    }

    pub fn stop_recording(&mut self) {
        self.dsp.frames = None;
    }

    pub fn watch_echo(&mut self, is_watched: bool) {
        self.dsp.echo_log = is_watched.then(Vec::new);
    }

    /// The addresses that a watched echo has written since the last call.
    pub fn take_echo_writes(&mut self) -> Vec<RangeInclusive<u16>> {
        self.dsp.echo_log.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub fn coming_echo_frames(&self) -> Option<impl Iterator<Item = u16> + use<>> {
        self.dsp.coming_echo_frames()
    }

    pub fn keeps_writing_echo(&self) -> bool {
        self.dsp.allows_echo_writes()
    }

    pub fn echo_buffer(&self) -> (u16, u16) {
        self.dsp.echo_buffer()
    }

    pub fn mute(&mut self, voices: u8) {
        self.dsp.muted = voices;
    }

    pub fn write_port(&mut self, port: usize, value: u8) {
        self.from_host[port] = value;
    }
}

/// The offsets of its registers and its ROM are their addresses.
impl Device for SoundUnit {
    fn catch_up(&mut self, context: &mut Context) {
        if let Some(ram) = self.bytes(context.memory) {
            self.run_dsp(context.now, ram);
        }
    }

    fn read(&mut self, address: u16, context: &mut Context) -> u8 {
        self.platform(context.memory).map_or(0, |mut it| it.sound_bus(context.now, &mut 0).read(address))
    }

    fn write(&mut self, address: u16, value: u8, context: &mut Context) {
        if let Some(mut platform) = self.platform(context.memory) {
            platform.sound_bus(context.now, &mut 0).write(address, value);
        }
    }

    fn peek(&self, address: u16, view: View) -> u8 {
        view.memory.bytes(self.ram).try_into().map_or(0, |ram| self.peek_address(address, view.now, ram))
    }

    fn controls(&self) -> Vec<Control> {
        let port = |(index, &value): (usize, &u8)| Control {
            form: ControlKind::Group,
            name: format!("PORT{index}"),
            settings: ControlValues::Number(0xFF),
            value: value.into(),
        };
        self.from_host.iter().enumerate().map(port).collect()
    }

    fn operate(&mut self, port: usize, value: u32, _: &mut Context) {
        self.write_port(port, value as u8);
    }

    fn readout(&self, _: View) -> Option<Readout> {
        Some(Readout::Sound { to_host: self.to_host, from_host: self.from_host, dsp: Box::new(self.dsp.registers) })
    }
}
