//! The sound unit for other programs, which take the place of the console's main CPU.

use std::fmt;

use crate::common::{Diagnostic, Disk, Error};
use crate::cpu::Register;
use crate::image::Image;
use crate::machine::devices::snes::{BOOT_ADDRESS, SoundUnit};
use crate::machine::systems::description::Description;
use crate::machine::systems::machine::Machine;

/// Ten times what the boot ROM needs for its slowest answer, the greeting.
const TIMEOUT_CYCLES: u64 = 25_000;
const GREETING: [u8; 2] = [0xAA, 0xBB];
const FIRST_COUNT: u8 = 0xCC;

/// The SNES sound unit: an SPC700 with its RAM, timers and DSP, reached through four ports.
///
/// ```
/// use eclock::{Assembler, Cpu, SnesApu};
///
/// let driver = " ORG $0200\nloop MOV A, $F5\n INC A\n MOV $F5, A\n BRA loop\n";
/// let assembly = Assembler::new().cpu(Cpu::Spc700).assemble("driver.asm", driver)?;
///
/// let mut apu = SnesApu::new();
/// apu.upload(assembly.image(), 0x0200)?;
/// apu.write_port(1, 41);
/// apu.run(100);
/// assert_eq!(apu.read_port(1), 42);
/// # Ok::<(), eclock::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct SnesApu(Box<Machine>);

impl SnesApu {
    /// The unit as the power comes on, about to run its boot ROM.
    pub fn new() -> SnesApu {
        let mut machine = Machine::new(&description(), SoundUnit::CPU);
        machine.set(Register::Pc, BOOT_ADDRESS);
        machine.take_frames();
        SnesApu(Box::new(machine))
    }

    /// The unit with a program already in its RAM, or in the state of a snapshot that [`Image::parse`] has read.
    ///
    /// # Errors
    ///
    /// If the image does not fit in 64 KiB.
    pub fn with_image(image: &Image) -> Result<SnesApu, Error> {
        let mut apu = SnesApu::new();
        let images = std::slice::from_ref(image.loadable());
        apu.0.load(&description(), images).map_err(|error| error.quote(&Disk))?;
        apu.0.take_frames();
        apu.0.set(Register::Pc, apu.0.start_address(images).map_or(BOOT_ADDRESS, |start| start as u16));
        Ok(apu)
    }

    /// Replaces eclock's own boot ROM.
    pub fn set_boot_rom(&mut self, rom: [u8; 64]) {
        if let Some(unit) = self.0.sound_unit() {
            unit.boot_rom = rom;
        }
    }

    /// Runs to the first instruction boundary at least `cycles` further on. There are 1,024,000 in a second.
    pub fn run(&mut self, cycles: u64) {
        self.0.play(self.cycles().saturating_add(cycles));
    }

    /// The cycles so far.
    pub fn cycles(&self) -> u64 {
        self.0.cycles()
    }

    /// What the SPC700 has written to a port. As on the console, only the low two bits of `port` count.
    pub fn read_port(&mut self, port: u8) -> u8 {
        self.0.sound_unit().map_or(0, |unit| unit.to_host[usize::from(port % 4)])
    }

    /// Gives the SPC700 a byte to read from a port.
    pub fn write_port(&mut self, port: u8, value: u8) {
        if let Some(unit) = self.0.sound_unit() {
            unit.write_port(usize::from(port % 4), value);
        }
    }

    /// The byte that the SPC700 would read, with no effect.
    pub fn peek(&self, address: u16) -> u8 {
        self.0.peek(address)
    }

    /// The sound since the last call, left and right, at 32 kHz. It is kept until it is taken.
    pub fn take_frames(&mut self) -> Vec<[i16; 2]> {
        self.0.take_frames()
    }

    /// Sends a program through the boot ROM's protocol, in the time that takes, and starts it at `entry`.
    ///
    /// # Errors
    ///
    /// If the image does not fit in 64 KiB, or the other side stops answering.
    pub fn upload(&mut self, image: &Image, entry: u16) -> Result<(), Error> {
        let segments = image.loadable().segments();
        if let Some(end) = segments.last().map(|last| last.end() - 1).filter(|&end| end > 0xFFFF) {
            return Err(Diagnostic::error(format!("the program reaches ${end:X}, beyond the 64 KiB of RAM")).into());
        }
        for (port, value) in (0..).zip(GREETING) {
            self.wait_for(port, value, "greet the host")?;
        }
        let mut count = FIRST_COUNT;
        for segment in &segments {
            self.send_address(segment.address as u16, 1, count)?;
            for (index, &byte) in segment.bytes.iter().enumerate() {
                self.send(byte, index as u8, "take a byte")?;
            }
            // A leap in the count ends the block, and zero would be taken for the next block's first byte.
            count = (segment.bytes.len() as u8).wrapping_add(1).max(1);
        }
        self.send_address(entry, 0, count)
    }

    /// Tells the boot ROM where the next block goes, or with no data where to jump.
    fn send_address(&mut self, address: u16, has_data: u8, count: u8) -> Result<(), Error> {
        for (port, byte) in (2..).zip(address.to_le_bytes()) {
            self.write_port(port, byte);
        }
        self.send(has_data, count, "take an address")
    }

    fn send(&mut self, data: u8, count: u8, effect: &str) -> Result<(), Error> {
        self.write_port(1, data);
        self.write_port(0, count);
        self.wait_for(0, count, effect)
    }

    fn wait_for(&mut self, port: u8, value: u8, effect: &str) -> Result<(), Error> {
        let end = self.cycles() + TIMEOUT_CYCLES;
        while self.read_port(port) != value {
            if self.cycles() >= end {
                let pc = self.0.pc();
                return Err(
                    Diagnostic::error(format!("the boot ROM did not {effect}: the SPC700 is at ${pc:04X}")).into()
                );
            }
            self.run(1);
        }
        Ok(())
    }
}

impl fmt::Debug for SnesApu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SnesApu").field("pc", &self.0.pc()).field("cycles", &self.cycles()).finish_non_exhaustive()
    }
}

impl Default for SnesApu {
    fn default() -> SnesApu {
        SnesApu::new()
    }
}

fn description() -> Description {
    Description::default_for(SoundUnit::CPU).expect("a built-in description")
}
