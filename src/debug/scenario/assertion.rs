//! Expectations that are bound to a program, and checking them on a machine.

use std::ops::RangeInclusive;

use super::expect::Expectation;
use super::values::{Binder, Contents};
use super::wave::Meter;
use crate::common::document::{Entry, Value};
use crate::common::{Cpu, Diagnostic, number};
use crate::cpu::Register;
use crate::isa::RegisterInfo;
use crate::machine::{Cycle, Machine, Pin, Readout, digits_text};

/// How many bytes of a long text or block are shown.
const SHOWN_TEXT: usize = 120;
const SHOWN_BYTES: usize = 16;

/// The name of what is looked at, and what it must be.
pub(super) struct Assertion {
    name: String,
    expected: Expected,
}

enum Expected {
    Register(Register, u32, u16),
    /// Until the run begins, when its value is known.
    Unchanged(Register, u32),
    Flag(u16, bool),
    Memory(u32, Vec<u8>, Notation),
    /// From where a chip's register is after reset, since the program may move it.
    ChipRegister(u16, Vec<u8>, Notation),
    Output(Vec<u8>),
    OutputContains(Vec<u8>),
    Shown(Display, String),
    Level(Pin, bool),
    Wave(Box<Meter>),
    Cycles(RangeInclusive<Cycle>),
}

#[derive(Clone, Copy)]
enum Notation {
    Bytes,
    Words,
    Text,
}

#[derive(Clone, Copy)]
enum Display {
    LcdRow(usize),
    Leds,
    Digits,
}

impl Display {
    /// What the first such part shows.
    fn read(self, readouts: &[(&str, Readout)]) -> Option<String> {
        readouts.iter().find_map(|(_, readout)| match (self, readout) {
            (Display::LcdRow(row), Readout::Lcd(screen)) => screen.text().get(row).map(|text| quoted(text)),
            (Display::Leds, Readout::Leds { lit, .. }) => Some(leds(*lit)),
            (Display::Digits, Readout::Digits { segments, .. }) => Some(quoted(&digits_text(segments))),
            _ => None,
        })
    }
}

/// How a run ended.
pub(super) struct FinalState<'a> {
    pub machine: &'a Machine,
    pub readouts: &'a [(&'a str, Readout)],
    pub output: &'a [u8],
}

impl Assertion {
    fn new(name: String, expected: Expected) -> Assertion {
        Assertion { name, expected }
    }

    pub fn bind(expectation: &Expectation, binder: Binder) -> Result<Assertion, Diagnostic> {
        let machine = binder.machine;
        let shown = |name: String, display: Display, value: &Value, text| match display.read(&machine.readouts()) {
            Some(_) => Ok(Assertion::new(name, Expected::Shown(display, text))),
            None => Err(value.error(format!("this machine has no {name}"))),
        };
        Ok(match expectation {
            Expectation::Register(entry) => {
                let RegisterInfo { register, bits, .. } =
                    binder.register(entry.key).map_err(|error| entry.blame(error))?;
                Assertion::new(entry.key.into(), Expected::Register(register, bits, binder.fitted(entry.value, bits)?))
            }
            Expectation::Unchanged(name) => {
                let RegisterInfo { register, bits, .. } =
                    binder.register(name.text()?).map_err(|error| name.blame(error))?;
                Assertion::new(format!("{} unchanged", name.text()?), Expected::Unchanged(register, bits))
            }
            Expectation::Flag(entry, is_set) => {
                Assertion::new(format!("flag {}", entry.key), Expected::Flag(flag_mask(entry, machine)?, *is_set))
            }
            Expectation::Memory(block) => {
                let (address, bytes) = binder.block(block)?;
                let notation = match block.contents {
                    Contents::Bytes(_) => Notation::Bytes,
                    Contents::Words(_) => Notation::Words,
                    Contents::Text(_) => Notation::Text,
                };
                let expected = match binder.names_chip_register(block.entry.key) {
                    true => Expected::ChipRegister(address as u16, bytes, notation),
                    false => Expected::Memory(address, bytes, notation),
                };
                Assertion::new(format!("memory at {}", block.entry.key), expected)
            }
            Expectation::Output(text) => Assertion::new("output".into(), Expected::Output(text.clone())),
            Expectation::OutputContains(text) => {
                Assertion::new("output".into(), Expected::OutputContains(text.clone()))
            }
            Expectation::Lcd(row, text) => {
                shown(format!("LCD row {}", row + 1), Display::LcdRow(*row), text, quoted(text.text()?))?
            }
            Expectation::Leds(value, lit) => shown("LEDs".into(), Display::Leds, value, leds(*lit))?,
            Expectation::Digits(text) => shown("digits".into(), Display::Digits, text, quoted(text.text()?))?,
            Expectation::Level(entry, is_high) => {
                Assertion::new(entry.key.into(), Expected::Level(pin(entry, machine)?, *is_high))
            }
            Expectation::Wave(entry, wave) => {
                Assertion::new(entry.key.into(), Expected::Wave(Box::new(Meter::new(*wave, pin(entry, machine)?))))
            }
            Expectation::Cycles(range) => Assertion::new("cycles".into(), Expected::Cycles(range.clone())),
        })
    }

    pub fn unchanged_register(&self) -> Option<Register> {
        if let Expected::Unchanged(register, _) = self.expected { Some(register) } else { None }
    }

    pub fn meter(&mut self) -> Option<&mut Meter> {
        if let Expected::Wave(meter) = &mut self.expected { Some(meter) } else { None }
    }

    /// Notes the state before the first instruction.
    pub fn begin(&mut self, machine: &Machine, is_call: bool) {
        match &mut self.expected {
            Expected::Wave(meter) => meter.begin(machine.pin_levels()),
            &mut Expected::Unchanged(register, bits) => {
                let popped = if register == Register::Sp && is_call { return_frame_size(machine) } else { 0 };
                let value = machine.get(register).wrapping_add(popped);
                self.expected = Expected::Register(register, bits, number::truncate(value.into(), bits));
            }
            _ => {}
        }
    }

    /// A line with what was expected beside what was found, if they differ.
    pub fn failure(&self, &FinalState { machine, readouts, output }: &FinalState) -> Option<String> {
        let differing = |expected: String, found: String| (expected != found).then_some((expected, found));
        let bits = |expected: bool, found: bool| differing(u8::from(expected).to_string(), u8::from(found).to_string());
        let (expected, found) = match &self.expected {
            &Expected::Register(register, bits, value) => {
                differing(with_hex(value, bits), with_hex(machine.get(register), bits))
            }
            Expected::Unchanged(..) => unreachable!("`begin` has given it its value"),
            &Expected::Flag(mask, is_set) => bits(is_set, machine.get(Register::Status) & mask != 0),
            Expected::Memory(address, bytes, notation) => {
                let found: Vec<u8> = (*address..).take(bytes.len()).map_while(|at| machine.peek_far(at)).collect();
                notation.compare(bytes, &found, machine.cpu())
            }
            Expected::ChipRegister(address, bytes, notation) => {
                let start = u32::from(machine.register_address(*address));
                let found: Vec<u8> = (start..).take(bytes.len()).map_while(|at| machine.inspect(at)).collect();
                notation.compare(bytes, &found, machine.cpu())
            }
            Expected::Output(text) => Notation::Text.compare(text, output, machine.cpu()),
            Expected::OutputContains(text) => memchr::memmem::find(output, text).is_none().then(|| {
                let show =
                    |bytes: &[u8]| Notation::Text.excerpt(bytes, bytes.len().saturating_sub(SHOWN_TEXT), machine.cpu());
                (format!("text with {}", show(text)), show(output))
            }),
            Expected::Shown(display, text) => differing(text.clone(), display.read(readouts).unwrap_or_default()),
            &Expected::Level(pin, is_high) => bits(is_high, machine.pin_levels().has(pin)),
            Expected::Wave(meter) => meter.mismatch(machine.nanoseconds()),
            Expected::Cycles(range) => (!range.contains(&machine.cycles())).then(|| {
                let (least, most) = range.clone().into_inner();
                let expected = if least == most { least.to_string() } else { format!("{least} to {most}") };
                (expected, machine.cycles().to_string())
            }),
        }?;
        Some(format!("{}: expected {expected}, got {found}", self.name))
    }
}

impl Notation {
    fn shown(self) -> usize {
        if matches!(self, Notation::Text) { SHOWN_TEXT } else { SHOWN_BYTES }
    }

    /// Excerpts of both if they differ, from a little before the first difference.
    fn compare(self, expected: &[u8], found: &[u8], cpu: Cpu) -> Option<(String, String)> {
        let alike = expected.iter().zip(found).take_while(|(expected, found)| expected == found).count();
        let start = if alike < self.shown() { 0 } else { (alike - self.shown() / 2) & !1 };
        (expected != found).then(|| (self.excerpt(expected, start, cpu), self.excerpt(found, start, cpu)))
    }

    fn excerpt(self, bytes: &[u8], start: usize, cpu: Cpu) -> String {
        let end = bytes.len().min(start + self.shown());
        let word = |bytes| cpu.arch().byte_order.word(bytes);
        let part = &bytes[start..end];
        let text = match (self, part) {
            (Notation::Text, _) => format!("\"{}\"", part.escape_ascii()),
            (Notation::Bytes, &[byte]) => with_hex(byte.into(), 8),
            (Notation::Bytes, _) => Vec::from_iter(part.iter().map(|byte| format!("${byte:02X}"))).join(" "),
            (Notation::Words, _) => {
                Vec::from_iter(part.as_chunks().0.iter().map(|&it| with_hex(word(it), 16))).join(" ")
            }
        };
        let before = if start > 0 { format!("(from byte {start}) ") } else { String::new() };
        format!("{before}{text}{}", if end < bytes.len() { " ..." } else { "" })
    }
}

/// What the return from a routine that has just been entered takes off the stack.
fn return_frame_size(machine: &Machine) -> u16 {
    // RTC also takes the page, which lies on top of the made-up return address $FFFF.
    let has_page = machine.arch().page_register.is_some() && machine.peek(machine.get(Register::Sp)) != 0xFF;
    2 + u16::from(has_page)
}

fn with_hex(value: u16, bits: u32) -> String {
    format!("{value} (${value:00$X})", bits as usize / 4)
}

fn leds(lit: u32) -> String {
    format!("%{lit:08b} (${lit:02X})")
}

/// Spaces at the end of a display's row do not count.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.trim_end_matches(' '))
}

fn flag_mask(entry: &Entry, machine: &Machine) -> Result<u16, Diagnostic> {
    let letters = machine.arch().flag_letters;
    let at = letters.find(&entry.key.to_ascii_uppercase()).filter(|_| entry.key.len() == 1 && entry.key != "-");
    at.map(|at| 0x80 >> at).ok_or_else(|| {
        let error = Diagnostic::error(format!("the {} has no flag `{}`", machine.cpu(), entry.key));
        entry.blame(error.help(format!("its flags are {}", letters.trim_start_matches('-'))))
    })
}

fn pin(entry: &Entry, machine: &Machine) -> Result<Pin, Diagnostic> {
    machine.pin_names().find(entry.key).ok_or_else(|| {
        let error = entry.blame(Diagnostic::error(format!("this machine has no pin `{}`", entry.key)));
        error.suggest(entry.key, machine.pin_names().all().map(|(name, _)| name))
    })
}
