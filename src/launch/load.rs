//! The first half of a launch: reading the files, and assembling those that are sources.

use std::path::Path;

use super::input::{self, Input};
use super::outcome::{LaunchError, Outcome};
use super::spec::Spec;
use super::target::need_cpu;
use crate::assembler::{self, Assembler};
use crate::common::{Cpu, Diagnostic, Files};
use crate::image::Image;
use crate::machine::{Description, Machine};

/// Programs for one machine. Any number of machines can be booted from them.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub cpu: Cpu,
    pub description: Description,
    pub images: Vec<Image>,
}

impl Loaded {
    /// A machine with the programs in its memory, for looking at. It has not been told where to start.
    pub fn machine(&self, files: &dyn Files) -> Result<Machine, LaunchError> {
        let mut machine = Machine::new(&self.description, self.cpu);
        machine.load(&self.description, &self.images).map_err(|error| error.quote(files))?;
        Ok(machine)
    }
}

/// Programs that need not be for one CPU, with what the `Spec` itself says of the target.
pub(crate) struct Programs {
    pub cpu: Option<Cpu>,
    pub description: Option<Description>,
    /// In order, each with its name.
    pub images: Vec<(String, Image)>,
}

/// Reads the programs for one machine. A source that does not name its CPU takes that of the programs before it.
pub(crate) fn load(spec: &Spec, files: &dyn Files) -> Outcome<Loaded> {
    Outcome::of(|warnings| {
        let (mut cpu, description) = spec.target.resolve(files)?;
        let assembler = |earlier| spec.sources.assembler(cpu.or(earlier), description.as_ref());
        let mut images = Vec::new();
        for (name, image) in read_all(&spec.files, files, assembler, warnings)? {
            if let (Some(own), Some(chosen)) = (image.cpu, cpu)
                && own != chosen
            {
                return Err(Diagnostic::error(format!("{name} is for the {own}, not the {chosen}")).into());
            }
            cpu = cpu.or(image.cpu);
            images.push(image);
        }
        let cpu = need_cpu(cpu)?;
        let description = match description {
            Some(description) => description,
            None => Description::default_for(cpu)?,
        };
        Ok(Loaded { cpu, description, images })
    })
}

/// Reads each program by itself, for a tool that needs no machine.
pub(crate) fn read_programs(spec: &Spec, files: &dyn Files) -> Outcome<Programs> {
    Outcome::of(|warnings| {
        let (cpu, description) = spec.target.resolve(files)?;
        let images = read_all(&spec.files, files, |_| spec.sources.assembler(cpu, description.as_ref()), warnings)?;
        Ok(Programs { cpu, description, images })
    })
}

/// The sources of a project make one program together, and any other file is one by itself.
/// `assembler` gives the one for a source, when told the CPU of the programs before it.
fn read_all(
    names: &[String],
    files: &dyn Files,
    assembler: impl Fn(Option<Cpu>) -> Result<Assembler, LaunchError>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<(String, Image)>, LaunchError> {
    let mut is_project = assembler(None)?.has_prm();
    let mut inputs = Vec::new();
    for name in names {
        is_project |= files.is_folder(Path::new(name));
        for path in input::expand_folder(Path::new(name), files)? {
            let name = path.to_string_lossy().into_owned();
            inputs.push((input::read(files, &name)?, name));
        }
    }
    let sources = Vec::from_iter(inputs.iter().filter_map(|(input, _)| match input {
        Input::Source { path, contents, .. } => Some((&**path, &**contents)),
        Input::Image(_) => None,
    }));
    is_project |= sources.len() > 1 && sources.iter().any(|(_, contents)| assembler::is_part_of_project(contents));

    // A project is assembled at its first source, and nothing is left for the others.
    let mut programs = sources.chunks(if is_project { sources.len().max(1) } else { 1 });
    let mut images: Vec<(String, Image)> = Vec::new();
    for (input, name) in &inputs {
        let image = match input {
            Input::Image(image) => Image::clone(image),
            Input::Source { moved_to: Some(_), .. } if is_project && sources.len() > 1 => {
                let message = format!("{name}: one source of a project cannot be moved by itself");
                return Err(Diagnostic::error(message).help("assemble the project, and move its output").into());
            }
            Input::Source { path, moved_to, .. } => {
                let Some(sources) = programs.next() else { continue };
                let assembler = assembler(images.iter().find_map(|(_, image)| image.cpu))?;
                let assembly = input::assemble(&assembler, sources, files)?;
                warnings.extend_from_slice(assembly.warnings());
                let mut image = assembly.into_image().into_loadable();
                if let Some(address) = *moved_to {
                    image.move_to(&path.to_string_lossy(), address)?;
                }
                image
            }
        };
        warnings.extend_from_slice(image.warnings());
        warnings.extend(input::warning_if_empty(name, &image));
        images.push((name.clone(), image));
    }
    Ok(images)
}
