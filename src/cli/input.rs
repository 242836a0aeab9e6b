//! FILE arguments: a source, a built program, or a binary with its address. The contents decide which.

use std::path::{Path, PathBuf};

use super::{Failure, messages};
use crate::asm::{self, Assembler, SOURCE_EXTENSIONS};
use crate::common::{Cpu, Diagnostic, Disk, Files, number, text};
use crate::image::Image;

enum Input {
    Image(Image),
    /// With the address that its bytes are to be moved to, if any.
    Source(PathBuf, Vec<u8>, Option<u32>),
}

/// The programs that `arguments` name, in order, each with its name. The sources of a project make one together.
/// `assembler` gives the one for a source, when told the CPU of the programs before it.
pub(super) fn load(
    arguments: &[String],
    assembler: impl Fn(Option<Cpu>) -> Result<Assembler, Failure>,
) -> Result<Vec<(String, Image)>, Failure> {
    load_from(&Disk, arguments, assembler)
}

/// The same, with `files` in place of the disk.
pub(super) fn load_from(
    files: &dyn Files,
    arguments: &[String],
    assembler: impl Fn(Option<Cpu>) -> Result<Assembler, Failure>,
) -> Result<Vec<(String, Image)>, Failure> {
    let mut inputs = Vec::new();
    let mut is_project = assembler(None)?.has_prm();
    for argument in arguments {
        is_project |= files.is_folder(Path::new(argument));
        for path in expand_folder_in(files, Path::new(argument))? {
            let name = path.to_string_lossy().into_owned();
            inputs.push((read(files, &name)?, name));
        }
    }
    let sources = inputs.iter().filter_map(|(input, _)| match input {
        Input::Source(path, contents, _) => Some((&**path, &**contents)),
        Input::Image(_) => None,
    });
    let sources: Vec<_> = sources.collect();
    is_project |= sources.len() > 1 && sources.iter().any(|(_, contents)| asm::is_part_of_project(contents));
    let mut programs = sources.chunks(if is_project { sources.len().max(1) } else { 1 });
    let mut images: Vec<(String, Image)> = Vec::new();
    for (input, name) in &inputs {
        let image = match input {
            Input::Image(image) => image.clone(),
            Input::Source(_, _, Some(_)) if is_project && sources.len() > 1 => {
                let message = format!("{name}: one source of a project cannot be moved by itself");
                return Err(Diagnostic::error(message).help("assemble the project, and move its output").into());
            }
            Input::Source(path, _, address) => {
                let Some(sources) = programs.next() else { continue };
                let assembler = assembler(images.iter().find_map(|(_, image)| image.cpu))?;
                let mut image = super::asm::assemble(&assembler, sources, files)?.into_image().into_loadable();
                if let Some(address) = *address {
                    image.move_to(&path.to_string_lossy(), address)?;
                }
                image
            }
        };
        messages::show(image.warnings());
        warn_if_empty(name, &image);
        images.push((name.clone(), image));
    }
    Ok(images)
}

/// A failed download or export leaves such a file. One that only names addresses has a use.
pub(super) fn warn_if_empty(name: &str, image: &Image) {
    if image.symbols.is_empty() && image.segments.iter().all(|segment| segment.bytes.is_empty()) {
        messages::show(&[Diagnostic::warning(format!("{name} holds no code and no data"))]);
    }
}

/// The sources of a project's folder, or else the path itself.
pub(super) fn expand_folder(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    expand_folder_in(&Disk, path)
}

fn expand_folder_in(files: &dyn Files, path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    if files.is_folder(path) { asm::sources_in(files, path) } else { Ok(vec![path.to_owned()]) }
}

fn read(files: &dyn Files, argument: &str) -> Result<Input, Failure> {
    // A file may have an `@` in its own name.
    let placed = argument.rsplit_once('@').filter(|_| !Disk::path_of(Path::new(argument)).exists());
    if let Some((name, address)) = placed {
        let Some(address) = number::parse(address).and_then(|address| u32::try_from(address).ok()) else {
            let message = format!("there is no file {argument}, and `{address}` is not an address");
            return Err(Diagnostic::error(message).help(format!("a binary is written {name}@0xE000")).into());
        };
        return read_at(files, name, address);
    }
    let contents = files.read(Path::new(argument))?;
    match Image::recognise(argument, &contents, files) {
        Some(image) => Ok(Input::Image(image?)),
        None if text::is_binary(&contents) && argument.to_ascii_lowercase().ends_with(".spc") => {
            Err(Diagnostic::error(format!("{argument} is not an .spc snapshot: it does not begin with `SNES-SPC700`"))
                .help(format!("a raw binary is given with its address, as in {argument}@0x0200"))
                .into())
        }
        None if text::is_binary(&contents) => {
            let top = 0x1_0000_usize.saturating_sub(contents.len());
            Err(Diagnostic::error(format!("{argument} is a raw binary, which does not say where it belongs"))
                .help(format!("give its address, as in {argument}@0x{top:04X}"))
                .into())
        }
        None => Ok(Input::Source(argument.into(), contents, None)),
    }
}

/// `FILE@ADDR`, which puts the file's lowest byte at the address.
fn read_at(files: &dyn Files, name: &str, address: u32) -> Result<Input, Failure> {
    let path = Path::new(name);
    let contents = files.read(path)?;
    if let Some(image) = Image::recognise_unless_raw(name, &contents, files) {
        let mut image = image?;
        image.move_to(name, address)?;
        return Ok(Input::Image(image));
    }
    let extension = path.extension().unwrap_or_default();
    // A few bytes of a binary can pass for text, but a source has lines. Any other text is data.
    let has_lines = !text::is_binary(&contents) && contents.iter().any(|byte| b"\r\n".contains(byte));
    if has_lines && SOURCE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        return Ok(Input::Source(path.to_owned(), contents, Some(address)));
    }
    Ok(Input::Image(Image::from_binary(name, address, &contents)?))
}

pub(super) fn need_cpu(cpu: Option<Cpu>) -> Result<Cpu, Failure> {
    let help = || format!("choose one with --cpu: {}", Cpu::CHOICES);
    cpu.ok_or_else(|| Failure::NoCpu(Diagnostic::error("nothing tells which CPU this is for").help(help())))
}
