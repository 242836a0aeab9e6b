//! Our own stand-ins for the monitors of boards, so that programs that call a monitor run with no ROM.
//!
//! Each is an assembly source in this folder, which starts at its reset vector and defines these labels:
//!
//! - `body` and `body_end`, around the code that it cannot do without. A file that loads there replaces the firmware.
//! - `jumps` and `jumps_end`, around its vectors in RAM.
//! - `ready`, where its set-up is over and the registers are as a program is to find them.
//! - `ended`, an SWI that stands for the monitor's prompt.
//! - `unhandled`, an SWI to which every vector leads until the program sets it.
//!
//! Any other SWI in the body is there to catch a program that has strayed through empty memory.

use std::ops::Range;
use std::sync::Arc;

use super::clock::NEVER;
use super::engine::watcher::Unwatched;
use super::run::stop::{Fault, Halt, Stop};
use super::{Description, Goal, Machine, Run};
use crate::asm::Assembler;
use crate::common::{Cpu, Diagnostic, RESET_VECTOR};
use crate::cpu::{Outcome, Register};
use crate::image::Image;

const LONGEST_SET_UP: u64 = 1_000_000;
/// The most instructions that firmware takes to pass an interrupt on.
const LONGEST_DISPATCH: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub cpu: Cpu,
    text: &'static str,
}

/// What a description's `firmware` can name.
pub(super) const SOURCES: &[(&str, Option<Source>)] = &[
    ("none", None),
    ("serial-monitor", Some(Source { cpu: Cpu::Hcs12, text: include_str!("serial-monitor.asm") })),
    ("dbug12-calls", Some(Source { cpu: Cpu::Hcs12, text: include_str!("dbug12-calls.asm") })),
    ("buffalo-calls", Some(Source { cpu: Cpu::Hc11, text: include_str!("buffalo-calls.asm") })),
];

#[derive(Debug)]
pub(super) struct Firmware {
    image: Image,
    body: Range<u16>,
    pub ram_vectors: Range<u32>,
    ready: u16,
    ended: u16,
    unhandled: u16,
}

impl Firmware {
    fn assemble(source: Source) -> Result<Firmware, Diagnostic> {
        let assembly = Assembler::new().cpu(source.cpu).assemble("the built-in firmware", source.text);
        let image = assembly.map_err(|error| Diagnostic::error(error.to_string()))?.into_image();
        let label = |name: &str| {
            let symbol = image.symbols.iter().find(|symbol| symbol.name == name);
            symbol.map(|it| it.value as u16).ok_or_else(|| Diagnostic::error(format!("the firmware lacks `{name}`")))
        };
        let body = label("body")?..label("body_end")?;
        let ram_vectors = label("jumps")?.into()..label("jumps_end")?.into();
        let (ready, ended, unhandled) = (label("ready")?, label("ended")?, label("unhandled")?);
        Ok(Firmware { image, body, ram_vectors, ready, ended, unhandled })
    }

    fn is_replaced_by(&self, images: &[Image]) -> bool {
        let mut segments = images.iter().flat_map(|image| &image.segments);
        segments.any(|segment| segment.address < self.body.end.into() && segment.end() > self.body.start.into())
    }

    /// Where it points a vector, until a file loads another address there.
    fn own_handler(&self, vector: u16) -> Option<u16> {
        self.image.segments.iter().find_map(|segment| {
            let offset = u32::from(vector).checked_sub(segment.address)? as usize;
            Some(u16::from_be_bytes(*segment.bytes.get(offset..)?.first_chunk()?))
        })
    }

    /// What a trap at `address` means, if it is one of the firmware's own. `vector` is the latest interrupt's.
    pub fn stop_at(&self, address: u16, vector: Option<u16>) -> Option<Stop> {
        self.body.contains(&address).then_some(match vector {
            _ if address == self.ended => Stop::Halt(Halt::Monitor),
            Some(vector) if address == self.unhandled => Stop::Fault(Fault::Interrupt { vector }),
            _ => Stop::Fault(Fault::EmptyMemory),
        })
    }
}

impl Machine {
    /// Loads the description's firmware and runs its set-up in no time, unless `images` bring their own.
    pub(super) fn start_firmware(&mut self, description: &Description, images: &[Image]) -> Result<(), Diagnostic> {
        let Some(source) = description.firmware.filter(|_| self.firmware.is_none()) else { return Ok(()) };
        let firmware = Firmware::assemble(source)?;
        if firmware.is_replaced_by(images) {
            return Ok(());
        }
        self.load_image(description, &firmware.image)?;
        self.set(Register::Pc, self.peek_word(RESET_VECTOR));
        let mut run =
            Run::new(Goal { until: Some(firmware.ready.into()), cycles: Some(LONGEST_SET_UP), ..Goal::default() });
        let stop = loop {
            if let Err(stop) = run.advance(self, NEVER) {
                break stop;
            }
        };
        if stop != Stop::Until {
            return Err(Diagnostic::error(format!("the firmware of `{}` cannot start: {stop}", description.name))
                .help("give the machine the memory that its firmware needs, or `firmware = \"none\"`"));
        }
        self.board.restart_time(self.now);
        self.stack_is_set = true;
        (self.now, self.instructions, self.firmware) = (0, 0, Some(Arc::new(firmware)));
        Ok(())
    }

    pub fn is_in_firmware(&self, address: u16) -> bool {
        self.firmware.as_ref().is_some_and(|firmware| firmware.body.contains(&address))
    }

    /// Whether `vector` is still the firmware's, and leads to nothing of the program's.
    pub(super) fn is_left_to_firmware(&self, vector: u16) -> bool {
        let handler = self.peek_word(vector);
        let Some(firmware) = self.firmware.as_ref().filter(|it| it.own_handler(vector) == Some(handler)) else {
            return false;
        };
        if vector == RESET_VECTOR {
            return true;
        }
        // Each monitor has its own kind of table in RAM, so a copy of the machine finds the way through it.
        let mut trial = self.clone();
        trial.set(Register::Pc, handler);
        for _ in 0..LONGEST_DISPATCH {
            let burst = trial.engine.burst(&mut trial.board, trial.now, 0, Unwatched);
            if burst.outcome != Outcome::Done {
                return burst.last == firmware.unhandled;
            }
            trial.now = burst.end;
        }
        false
    }
}
