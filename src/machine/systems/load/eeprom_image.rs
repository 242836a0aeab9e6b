//! A machine's EEPROM as a file: S-records under a header that gives the format's version.

use crate::common::{Diagnostic, Error, Severity, number, text};
use crate::image::{Format, Image};
use crate::machine::core::memory::MemoryId;
use crate::machine::systems::description::Description;
use crate::machine::systems::machine::Machine;

const VERSION: &str = "1";
const TITLE: &str = "eclock EEPROM version ";

impl Machine {
    pub fn has_eeprom(&self, description: &Description) -> bool {
        self.eeprom_bytes(description).next().is_some()
    }

    /// Each byte's address in the description, and its place in the store.
    pub(in crate::machine) fn eeprom_bytes(&self, description: &Description) -> impl Iterator<Item = (u16, usize)> {
        let memory = &self.system.board.memory;
        let eeproms = description.netlist.memories.iter().enumerate().filter(|(_, part)| part.is_eeprom());
        eeproms.flat_map(|(index, part)| part.addresses.clone().zip(memory.array(MemoryId(index)).bytes.clone()))
    }

    pub fn eeprom_image(&self, description: &Description) -> Result<Vec<u8>, Diagnostic> {
        let mut image = Image::default();
        for (address, index) in self.eeprom_bytes(description) {
            image.push(address.into(), &[self.system.board.memory.store()[index]]);
        }
        let mut file = Image::s_record_header(&format!("{TITLE}{VERSION}")).into_bytes();
        file.extend(image.to_file(Format::SRecords)?);
        Ok(file)
    }

    /// Fills the EEPROM before anything has run. Records from another tool do as well, and so does an empty file.
    /// Gives the warnings about the file.
    pub fn restore_eeprom(
        &mut self,
        description: &Description,
        name: &str,
        contents: &[u8],
    ) -> Result<Vec<Diagnostic>, Error> {
        if let Some(version) = version(contents).filter(|version| version != VERSION) {
            let message = format!("{name}: version {version} needs a newer eclock: this one reads up to {VERSION}");
            return Err(Diagnostic::error(message).into());
        }
        if contents.trim_ascii().is_empty() {
            return Ok(Vec::new());
        }
        // The file is written again when the run ends, which would lose any record that is not loaded.
        let image = Image::parse_all_records(name, contents)?;
        if let Some(warning) = image.dropped_records {
            return Err(Diagnostic { severity: Severity::Error, ..warning }.into());
        }
        let places: rustc_hash::FxHashMap<u16, usize> = self.eeprom_bytes(description).collect();
        for segment in &image.segments {
            for (&value, address) in segment.bytes.iter().zip(segment.address..) {
                let Some(&index) = u16::try_from(address).ok().and_then(|address| places.get(&address)) else {
                    let machine = &description.name;
                    let mut error = Diagnostic::error(format!(
                        "{name} has a byte for ${address:04X}, where `{machine}` has no EEPROM"
                    ));
                    error.places.extend(image.place_of(address));
                    return Err(error.into());
                };
                self.system.board.memory.set(index, value);
            }
        }
        // A chip takes its configuration from EEPROM as it comes out of reset.
        self.system.board.reset(0);
        Ok(image.warnings)
    }
}

/// The version in the header of a file that eclock wrote.
fn version(contents: &[u8]) -> Option<String> {
    let text = text::decode(contents);
    let record = number::hex_bytes(text.trim_start().lines().next()?.trim_end().get(2..)?).ok()?;
    let (_checksum, title) = record.get(3..)?.split_last()?;
    Some(title.strip_prefix(TITLE.as_bytes())?.escape_ascii().to_string())
}
