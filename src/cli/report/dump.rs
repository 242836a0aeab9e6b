//! `--dump`.

use crate::cli::Failure;
use crate::cli::values::Scope;
use crate::common::Diagnostic;
use crate::image::Image;
use crate::machine::Machine;

const BYTES_PER_ROW: usize = 16;

pub(in crate::cli) struct Dump {
    pub(super) address: u32,
    length: usize,
}

impl Dump {
    pub fn parse(text: &str, machine: &Machine, images: &[Image]) -> Result<Dump, Failure> {
        let scope = Scope { option: "--dump", images };
        let (address, length) = text.rsplit_once(':').unwrap_or((text, "1"));
        let dump = Dump {
            address: scope.address(address, machine)?,
            length: usize::try_from(scope.value(length)?).unwrap_or(usize::MAX),
        };
        if dump.bytes(machine).len() < dump.length {
            return Err(Diagnostic::error(format!("--dump: {text} reaches outside memory")).into());
        }
        Ok(dump)
    }

    pub(super) fn bytes(&self, machine: &Machine) -> Vec<u8> {
        (self.address..=u32::MAX).take(self.length).map_while(|address| machine.peek_far(address)).collect()
    }

    pub fn table(&self, machine: &Machine) -> String {
        let row = |(index, bytes): (usize, &[u8])| {
            let hex: String = bytes.iter().map(|byte| format!("{byte:02X} ")).collect();
            let text: String =
                bytes.iter().map(|&byte| if (32..127).contains(&byte) { byte.into() } else { '.' }).collect();
            format!("{:04X}: {hex:48} {text}\n", self.address as usize + index * BYTES_PER_ROW)
        };
        self.bytes(machine).chunks(BYTES_PER_ROW).enumerate().map(row).collect()
    }
}
