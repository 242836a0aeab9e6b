//! The expression in one option, and the wording of what is wrong with it.

use super::outcome::LaunchError;
use crate::chips::{self, Chip};
use crate::common::{Cpu, Diagnostic};
use crate::debug::{StaticError, StaticScope};
use crate::image::Image;
use crate::machine::Machine;

/// Reads values that may name the symbols of the loaded programs.
pub(crate) struct OptionReader<'a> {
    /// As messages call it, such as `--until`.
    option: &'a str,
    images: &'a [Image],
    cpu: Cpu,
    machine: Option<&'a Machine>,
}

impl<'a> OptionReader<'a> {
    /// The name of one of the chip's registers is the address that it has now.
    pub fn new(option: &'a str, images: &'a [Image], machine: &'a Machine) -> OptionReader<'a> {
        OptionReader { option, images, cpu: machine.cpu(), machine: Some(machine) }
    }

    /// It knows none of the chip's registers, and takes any number of 32 bits for an address.
    pub fn without_machine(option: &'a str, images: &'a [Image], cpu: Cpu) -> OptionReader<'a> {
        OptionReader { option, images, cpu, machine: None }
    }

    pub fn value(&self, text: &str) -> Result<i64, LaunchError> {
        self.in_scope(|scope| scope.value(text))
    }

    /// What stands where an address is wanted, whether or not there is such an address.
    pub fn unchecked_address(&self, text: &str) -> Result<i64, LaunchError> {
        self.in_scope(|scope| scope.address(text))
    }

    /// One in the 64 KiB, or in a page that the machine has.
    pub fn address(&self, text: &str) -> Result<u32, LaunchError> {
        let number = self.unchecked_address(text)?;
        let address = match self.machine {
            Some(machine) => machine.far_address(number),
            None => u32::try_from(number).ok(),
        };
        address.ok_or_else(|| Diagnostic::error(format!("{}: {text} is outside memory", self.option)).into())
    }

    fn in_scope(&self, read: impl FnOnce(&StaticScope) -> Result<i64, StaticError>) -> Result<i64, LaunchError> {
        let chip_register = |name: &str| {
            let register = self.chip_registers().into_iter().find(|register| register.is_named(name))?;
            Some(self.machine?.register_address(register.address))
        };
        let banking = self.machine.map_or(chips::usual_banking(self.cpu), Machine::banking);
        // An option's value is used at once.
        let may_change = &|_| false;
        let scope =
            StaticScope { images: self.images, cpu: self.cpu, banking, may_change, chip_register: &chip_register };
        read(&scope).map_err(|error| self.explain(error))
    }

    /// Listing them takes time, so it is done only for a name that is no symbol.
    fn chip_registers(&self) -> Vec<chips::Register> {
        self.machine.and_then(Machine::chip).map(Chip::registers).unwrap_or_default()
    }

    fn explain(&self, error: StaticError) -> LaunchError {
        let in_option =
            |error: Diagnostic| Diagnostic { message: format!("{}: {}", self.option, error.message), ..error };
        match error {
            StaticError::MissingValue => {
                misuse(self.option, "a value is missing", "a shell takes $1F for a variable: quote it, or write 0x1F")
            }
            StaticError::NotANumber(text) => {
                misuse(self.option, &format!("`{text}` is not a number"), "write $1F, 0x1F, %101 or decimal")
            }
            StaticError::NoSymbol(name) => self.no_symbol(&name).into(),
            StaticError::Syntax(error) => LaunchError::Usage(in_option(error)),
            StaticError::Evaluation(error) => in_option(error).into(),
        }
    }

    fn no_symbol(&self, name: &str) -> Diagnostic {
        let registers = self.chip_registers();
        let symbols = self.images.iter().flat_map(|image| &image.symbols).map(|symbol| symbol.name.as_str());
        let known = symbols.chain(registers.iter().map(|register| register.name.as_str()));
        let error = Diagnostic::error(format!("{}: the program has no symbol `{name}`", self.option));
        error.suggest_or(name, known, |error| match u16::from_str_radix(name, 16) {
            Ok(_) => error.help(format!("a hex number is written 0x{name}")),
            Err(_) => error,
        })
    }
}

pub(super) fn misuse(option: &str, message: &str, help: &str) -> LaunchError {
    LaunchError::Usage(Diagnostic::error(format!("{option}: {message}")).help(help))
}
