//! `--dump`.

use crate::cli::Failure;
use crate::common::Diagnostic;
use crate::image::Image;
use crate::launch::{Launched, OptionReader};
use crate::machine::Machine;

const BYTES_PER_ROW: usize = 16;

pub(in crate::cli) struct Dump {
    /// As it was before the run.
    start: u32,
    /// How far the chip's registers had then been moved, if it was given by the name of one.
    register_shift: Option<u16>,
    length: usize,
}

impl Dump {
    pub fn parse_all(texts: &[String], launched: &Launched) -> Result<Vec<Dump>, Failure> {
        texts.iter().map(|text| Dump::parse(text, &launched.machine, &launched.images)).collect()
    }

    fn parse(text: &str, machine: &Machine, images: &[Image]) -> Result<Dump, Failure> {
        let (address, length) = text.rsplit_once(':').unwrap_or((text, "1"));
        let start = OptionReader::new("--dump", images, machine).address(address)?;
        let reader = OptionReader::without_machine("--dump", images, machine.cpu());
        // What cannot be read without the machine has a register's name in it.
        let names_a_register = reader.unchecked_address(address).is_err();
        let dump = Dump {
            start,
            register_shift: names_a_register.then(|| machine.register_shift()),
            length: usize::try_from(reader.value(length)?).unwrap_or(usize::MAX),
        };
        if dump.bytes(machine).len() < dump.length {
            return Err(Diagnostic::error(format!("--dump: {text} reaches outside memory")).into());
        }
        Ok(dump)
    }

    /// A register is followed to wherever the program has moved it.
    pub(super) fn address(&self, machine: &Machine) -> u32 {
        match self.register_shift {
            Some(shift) => machine.register_address((self.start as u16).wrapping_sub(shift)).into(),
            None => self.start,
        }
    }

    pub(super) fn bytes(&self, machine: &Machine) -> Vec<u8> {
        (self.address(machine)..=u32::MAX).take(self.length).map_while(|address| machine.peek_far(address)).collect()
    }

    pub fn table(&self, machine: &Machine) -> String {
        let row = |(index, bytes): (usize, &[u8])| {
            let hex: String = bytes.iter().map(|byte| format!("{byte:02X} ")).collect();
            let text: String =
                bytes.iter().map(|&byte| if (32..127).contains(&byte) { byte.into() } else { '.' }).collect();
            format!("{:04X}: {hex:48} {text}\n", self.address(machine) as usize + index * BYTES_PER_ROW)
        };
        self.bytes(machine).chunks(BYTES_PER_ROW).enumerate().map(row).collect()
    }
}
