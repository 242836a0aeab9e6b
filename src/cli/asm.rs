//! `eclock asm`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::setup::{SourceOptions, Target, spec_of};
use super::{Failure, heap, messages, output};
use crate::common::{Diagnostic, Disk, Files};
use crate::image::Format;
use crate::launch;

const LONG_SOURCE_BYTES: u64 = 64 << 10;

#[derive(Args)]
pub(super) struct Arguments {
    /// Source files, which are assembled in order as one program, or the folder of a CodeWarrior project
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,
    /// Where to write the program; - is stdout [default: beside the first source]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The kind of file to write [default: by the extension of OUT, or else s19]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// Also write each line with its address, bytes and cycles
    #[arg(short, long, value_name = "FILE")]
    listing: Option<PathBuf>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    options: SourceOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// Motorola S-records
    S19,
    /// Intel HEX
    Hex,
    /// The bytes alone, from the lowest address used
    Bin,
    /// With symbols and source lines
    Elf,
    /// A snapshot of the SNES sound unit, about to start the program
    Spc,
}

impl FormatName {
    fn description(self) -> &'static str {
        match self {
            FormatName::S19 => "S-records",
            FormatName::Hex => "Intel HEX",
            FormatName::Bin => "a raw binary",
            FormatName::Elf => "ELF",
            FormatName::Spc => "a snapshot",
        }
    }

    fn with_extension(self) -> (Format, &'static str) {
        match self {
            FormatName::S19 => (Format::SRecords, "s19"),
            FormatName::Hex => (Format::IntelHex, "hex"),
            FormatName::Bin => (Format::Binary, "bin"),
            FormatName::Elf => (Format::Elf, "elf"),
            FormatName::Spc => (Format::Spc, "spc"),
        }
    }
}

pub(super) fn run(mut arguments: Arguments) -> Result<(), Failure> {
    let spec = spec_of(&[], &arguments.target, &arguments.options);
    let (cpu, machine) = spec.target.resolve(&Disk)?;
    let mut assembler = spec.sources.assembler(cpu, machine.as_ref())?;
    if arguments.listing.is_some() {
        assembler = assembler.with_listing();
    }
    for path in &arguments.sources {
        refuse_address(path)?;
    }
    let expanded = arguments.sources.iter().map(|path| launch::expand_folder(path, &Disk));
    arguments.sources = expanded.collect::<Result<Vec<_>, _>>()?.concat();
    if arguments.sources.iter().any(|path| path.metadata().is_ok_and(|file| file.len() >= LONG_SOURCE_BYTES)) {
        heap::expect_megabytes();
    }
    let contents = arguments.sources.iter().map(|path| Disk.read(path)).collect::<Result<Vec<_>, _>>()?;
    let sources: Vec<_> = arguments.sources.iter().zip(&contents).map(|(path, bytes)| (&**path, &**bytes)).collect();
    let (path, format) = destination(&arguments);
    check_extension(arguments.format, &path);
    if matches!(format, Format::SRecords | Format::IntelHex | Format::Binary) {
        assembler = assembler.stripped();
    }
    let assembly = launch::assemble(&assembler, &sources, &Disk)?;
    messages::show(assembly.warnings());
    messages::show(launch::warning_if_empty(&arguments.sources[0].to_string_lossy(), assembly.image()).as_slice());
    let written = assembly.image().for_format(format);
    messages::show(written.warnings());
    // A snapshot is of the sound unit alone, so nobody looks for the console's data there.
    if format != Format::Spc {
        messages::show(&written.left_out);
    }

    let program = assembly.image().to_file_built_in(&Disk.current_folder(), format)?;
    let mut files = vec![(&*path, &*program)];
    files.extend(arguments.listing.as_deref().zip(assembly.listing().map(str::as_bytes)));
    output::check_paths(
        &files.iter().map(|&(path, _)| path).collect::<Vec<_>>(),
        assembly.image().inputs().chain(spec.target.file()),
    )?;
    output::write_files(&files)
}

fn check_extension(chosen: Option<FormatName>, path: &Path) {
    let name = chosen.unwrap_or(FormatName::S19);
    let (format, own) = name.with_extension();
    match (chosen, Format::from_extension(path)) {
        (None, None) => output::extension::warn_unless(path, name.description(), own),
        (Some(_), Some(promised)) if promised != format => {
            output::extension::warn_unless(path, name.description(), own)
        }
        (Some(_), None) => output::extension::warn_if_foreign(Some(path), name.description(), own),
        (_, Some(_)) => {}
    }
}

/// The other commands take `FILE@ADDR`, so "no such file" would mislead.
fn refuse_address(path: &Path) -> Result<(), Failure> {
    let argument = path.to_string_lossy();
    match argument.rsplit_once('@') {
        Some((name, _)) if !path.exists() && Path::new(name).exists() => {
            let error = Diagnostic::error(format!("`asm` cannot move {name} to an address"));
            let help =
                format!("a source says where it goes with `ORG`; `eclock dis {argument}` makes one of a moved program");
            Err(Failure::Usage(error.help(help)))
        }
        _ => Ok(()),
    }
}

fn destination(arguments: &Arguments) -> (PathBuf, Format) {
    let (format, extension) = arguments.format.unwrap_or(FormatName::S19).with_extension();
    match &arguments.output {
        Some(path) if arguments.format.is_none() => (path.clone(), Format::from_extension(path).unwrap_or(format)),
        Some(path) => (path.clone(), format),
        None => (arguments.sources[0].with_extension(extension), format),
    }
}
