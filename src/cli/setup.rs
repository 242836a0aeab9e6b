//! The options that build a machine, load it and say where it starts.

use std::path::{Path, PathBuf};

use clap::Args;

use super::asm::SourceOptions;
use super::values::{self, Bytes, Scope};
use super::{Failure, input, messages, output};
use crate::common::{Cpu, Diagnostic, Disk, Files, number};
use crate::cpu::Register;
use crate::debug::Prepared;
use crate::image::Image;
use crate::machine::{Description, Machine};

// A doc comment on a group of options would replace the summary of each command that has them.
#[derive(Args)]
pub(super) struct Target {
    /// 6800, hc11, hcs12 or spc700, where neither the machine nor the file tells
    #[arg(long, value_parser = values::cpu, help_heading = "Machine")]
    cpu: Option<Cpu>,
    /// A built-in machine (see `eclock machines`) or a description's file
    #[arg(long, value_name = "NAME|FILE.toml", help_heading = "Machine")]
    machine: Option<String>,
}

impl Target {
    /// The description, unless it is built in.
    pub fn file(&self) -> Option<&String> {
        self.machine.as_ref().filter(|name| Description::is_file(name))
    }

    pub fn resolve(&self) -> Result<(Option<Cpu>, Option<Description>), Failure> {
        let description = self.machine.as_deref().map(find_machine).transpose()?;
        match (self.cpu, &description) {
            (Some(cpu), Some(Description { cpu: Some(own), name, .. })) if cpu != *own => {
                Err(Failure::Usage(Diagnostic::error(format!("`{name}` is built on the {own}, not the {cpu}"))))
            }
            (cpu, _) => Ok((cpu.or(description.as_ref().and_then(|description| description.cpu)), description)),
        }
    }
}

pub(super) fn find_machine(name: &str) -> Result<Description, Failure> {
    Description::load(name, &Disk)
        .map_err(|error| if Description::is_file(name) { error.into() } else { Failure::Usage(error) })
}

#[derive(Args)]
pub(super) struct Setup {
    /// Sources, a CodeWarrior project's folder, S-records, Intel HEX, ELF, .spc, or binaries written rom.bin@0xE000; they load in order
    #[arg(value_name = "FILE", required_unless_present = "poke")]
    pub files: Vec<String>,
    #[command(flatten)]
    target: Target,
    /// Start here, in place of the reset vector, the entry point or the first instruction
    #[arg(long, value_name = "ADDR", conflicts_with = "call", help_heading = "Set-up")]
    pc: Option<String>,
    /// Call a routine, with a usable stack, and stop when it returns
    #[arg(long, value_name = "ADDR", help_heading = "Set-up")]
    call: Option<String>,
    /// Set registers before the first instruction, as in a=1,x=0x1000
    #[arg(long, value_name = "REG=VALUE", value_delimiter = ',', help_heading = "Set-up")]
    set: Vec<String>,
    /// Load bytes, as a file would
    #[arg(long, value_name = "ADDR=HEXBYTES", help_heading = "Set-up")]
    poke: Vec<String>,
    /// Set a pin (PA0=1@2ms), a port (PC=0x55), a voltage (AN3=2.5), a square wave (PA7=1kHz) or a part (SW5=down)
    #[arg(long, value_name = "NAME=VALUE[@TIME]", help_heading = "Set-up")]
    drive: Vec<String>,
    /// Type TEXT (with \r, \n, \xNN) on the serial port, in place of stdin
    #[arg(long, value_name = "TEXT", value_parser = values::escaped, allow_hyphen_values = true, help_heading = "Set-up")]
    input: Option<Bytes>,
    /// Keep the EEPROM in FILE between runs
    #[arg(long, value_name = "FILE", help_heading = "Set-up")]
    pub eeprom: Option<PathBuf>,
    #[command(flatten)]
    options: SourceOptions,
}

#[derive(Clone)]
pub(super) struct Loaded {
    cpu: Cpu,
    description: Description,
    pub images: Vec<Image>,
}

impl Setup {
    pub fn prepare(&self) -> Result<Prepared, Failure> {
        self.build(self.load(&self.files, None)?)
    }

    /// Refuses to write over anything that the machine was built from.
    pub fn check_outputs(&self, outputs: &[&Path], images: &[Image]) -> Result<(), Failure> {
        let outputs = Vec::from_iter(outputs.iter().copied().chain(self.eeprom.as_deref()));
        output::check_paths(&outputs, images.iter().flat_map(Image::inputs).chain(self.target.file()))
    }

    /// Reads `files`. `cpu` is for where neither an option nor the machine names one.
    pub fn load(&self, files: &[String], cpu: Option<Cpu>) -> Result<Loaded, Failure> {
        self.load_from(&Disk, files, cpu)
    }

    /// The same, with `store` in place of the disk.
    pub fn load_from(&self, store: &dyn Files, files: &[String], cpu: Option<Cpu>) -> Result<Loaded, Failure> {
        let (chosen, description) = self.target.resolve()?;
        let mut cpu = chosen.or(cpu);
        let mut images = Vec::new();
        let loaded =
            input::load_from(store, files, |earlier| self.options.assembler(cpu.or(earlier), description.as_ref()))?;
        for (file, image) in loaded {
            if let Some((own, cpu)) = image.cpu.zip(cpu).filter(|(own, cpu)| own != cpu) {
                return Err(Diagnostic::error(format!("{file} is for the {own}, not the {cpu}")).into());
            }
            cpu = cpu.or(image.cpu);
            images.push(image);
        }
        let cpu = input::need_cpu(cpu)?;
        let description = description.map_or_else(|| Description::default_for(cpu), Ok)?;
        Ok(Loaded { cpu, description, images })
    }

    pub fn build(&self, Loaded { cpu, description, mut images }: Loaded) -> Result<Prepared, Failure> {
        let mut machine = Machine::new(&description, cpu);
        images.push(self.pokes(&machine, &images)?);
        self.restore_eeprom(&mut machine, &description)?;
        machine.load(&description, &images).map_err(|error| error.quote(&Disk))?;
        let registers = self.registers(&machine, &images)?;
        let is_set = |wanted| registers.iter().any(|&(register, _)| register == wanted);
        if !is_set(Register::Pc) {
            let start = self.start(&machine, &images)?;
            if !machine.go_to(start) {
                return Err(Diagnostic::error(format!("the entry point ${start:X} is outside memory")).into());
            }
            if self.call.is_none() && self.pc.is_none() {
                machine.note_start(&images);
            }
        }
        if self.call.is_some() && !is_set(Register::Sp) {
            machine.find_stack(&images)?;
        } else {
            machine.lend_stack(&images);
        }
        registers.iter().for_each(|&(register, value)| machine.load_register(register, value));
        let call = self.call.as_ref().map(|_| machine.enter_routine()).transpose()?;
        self.give_inputs(&mut machine)?;
        Ok(Prepared { machine, description, images, call })
    }

    fn restore_eeprom(&self, machine: &mut Machine, description: &Description) -> Result<(), Failure> {
        let Some(path) = &self.eeprom else { return Ok(()) };
        if !machine.has_eeprom(description) {
            return Err(Failure::Usage(Diagnostic::error(format!("--eeprom: `{}` has no EEPROM", description.name))));
        }
        if path.exists() && !output::is_stdout_or_stderr(path) {
            messages::show(
                &machine
                    .restore_eeprom(description, &path.to_string_lossy(), &Disk.read(path)?)
                    .map_err(|error| error.quote(&Disk))?,
            );
        }
        Ok(())
    }

    fn give_inputs(&self, machine: &mut Machine) -> Result<(), Failure> {
        let scope = Scope { option: "--drive", images: &[] };
        for drive in &self.drive {
            let unreadable = |help: &str| scope.misuse(&format!("cannot read `{drive}`"), help);
            let (name, rest) =
                drive.split_once('=').ok_or_else(|| unreadable("write a name and a value: PA0=1@2ms"))?;
            let (value, time) = rest.split_once('@').unwrap_or((rest, "0s"));
            let nanoseconds = values::time(time).map_err(|help| unreadable(&help))?;
            machine.schedule(nanoseconds, machine.parse_input(name, value).map_err(Failure::Usage)?);
        }
        if let Some(Bytes(input)) = &self.input {
            machine.console_mut().type_bytes(input);
            machine.console_mut().end_input();
        }
        Ok(())
    }

    fn pokes(&self, machine: &Machine, images: &[Image]) -> Result<Image, Failure> {
        let scope = Scope { option: "--poke", images };
        let mut image = Image { files: vec![scope.option.to_owned()], ..Image::default() };
        for poke in &self.poke {
            let parts = poke.split_once('=').and_then(|(address, digits)| {
                let bytes = number::hex_bytes(&digits.replace([' ', ',', '_'], "")).ok();
                Some((address, bytes.filter(|bytes| !bytes.is_empty())?))
            });
            let misuse = || {
                scope.misuse(&format!("cannot read `{poke}`"), "write an address and pairs of hex digits: 0x100=8607")
            };
            let (address, bytes) = parts.ok_or_else(misuse)?;
            image.push(scope.address(address, machine)?, &bytes);
        }
        Ok(image)
    }

    fn registers(&self, machine: &Machine, images: &[Image]) -> Result<Vec<(Register, u16)>, Failure> {
        let scope = Scope { option: "--set", images };
        let read = |setting: &String| {
            let (name, text) = setting.split_once('=').unwrap_or((setting, ""));
            let Some((register, bits)) = machine.register_named(name.trim()) else {
                let names: Vec<&str> = machine.registers().iter().map(|entry| entry.0).collect();
                let fault = format!("the {} has no register `{name}`", machine.cpu());
                return Err(scope.misuse(&fault, &format!("its registers are {}", names.join(", "))));
            };
            let value = scope.value_on(text, machine)?;
            if !number::fits(value, bits) {
                return Err(scope.misuse(&format!("{text} does not fit in `{name}`"), &format!("it holds {bits} bits")));
            }
            Ok((register, (value & ((1 << bits) - 1)) as u16))
        };
        self.set.iter().map(read).collect()
    }

    fn start(&self, machine: &Machine, images: &[Image]) -> Result<u32, Failure> {
        match (&self.call, &self.pc, machine.start_address(images)) {
            (Some(address), ..) => Scope { option: "--call", images }.address(address, machine),
            (_, Some(address), _) => Scope { option: "--pc", images }.address(address, machine),
            (.., Some(address)) => Ok(address),
            (.., None) => {
                Err(Diagnostic::error(format!("there is nothing to run in {}", self.files.join(", "))).into())
            }
        }
    }
}
