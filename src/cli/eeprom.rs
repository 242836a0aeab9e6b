//! The file of `--eeprom`. It is a program's lasting state and no result, so it is saved whatever else fails.

use super::output::{self, Output, extension};
use super::{Failure, interrupt};
use crate::launch::Spec;
use crate::machine::{Description, Machine};

pub(super) struct EepromFile {
    output: Output,
    description: Description,
}

impl EepromFile {
    /// The file that `spec` names, if any. Fails now if it could not be saved later.
    pub fn create(spec: &Spec, description: &Description) -> Result<Option<EepromFile>, Failure> {
        let Some(eeprom) = &spec.eeprom else { return Ok(None) };
        extension::warn_if_foreign(Some(&eeprom.path), "S-records", "s19");
        Ok(Some(EepromFile { output: Output::create(&eeprom.path)?, description: description.clone() }))
    }

    /// A function that saves what the EEPROM holds now, from any thread.
    pub fn emergency_save(&self, machine: &Machine) -> impl FnOnce() + Send + use<> {
        let path = self.output.path().to_owned();
        let image = machine.eeprom_image(&self.description);
        move || {
            if let Err(failure) = image.map_err(Failure::from).and_then(|it| output::write_files(&[(&path, &it)])) {
                failure.show();
            }
        }
    }

    pub fn save(self, machine: &Machine) -> Result<(), Failure> {
        let image = machine.eeprom_image(&self.description)?;
        interrupt::instead_of_emergency_save(|| output::finish_all(vec![(self.output, image)]))
    }
}
