//! What the editor's settings tell the assembler.

use std::path::Path;

use serde_json::Value;

use crate::asm::Assembler;
use crate::common::{Cpu, Diagnostic, Disk, Error};
use crate::machine::Description;
use crate::protocol::settings::words;

/// Reads options, which may be inside an `eclock` object. `None` if there are none. Paths start from `root`.
pub(super) fn assembler(options: &Value, root: Option<&Path>) -> Result<Option<Assembler>, Error> {
    let mut is_meant = options.get("eclock").is_some();
    let Some(options) = options.get("eclock").unwrap_or(options).as_object() else { return Ok(None) };
    let mut assembler = Assembler::new();
    let path = |name: &str| root.unwrap_or(Path::new("")).join(name);
    // The CPU comes after the machine, so that it wins.
    for key in ["machine", "cpu", "dialect", "include", "define", "allow"] {
        let Some(value) = options.get(key) else { continue };
        is_meant = true;
        for word in words(value).map_err(|other| Diagnostic::error(format!("`{key}` takes text, not {other}")))? {
            assembler = match key {
                "machine" => {
                    let name = if Description::is_file(word) { path(word) } else { word.into() };
                    let machine = Description::load(&name.to_string_lossy(), &Disk)?;
                    let assembler = machine.cpu.into_iter().fold(assembler, Assembler::cpu);
                    machine.chip.into_iter().fold(assembler, |it, chip| it.derivative(chip.name))
                }
                "cpu" => assembler.cpu(
                    Cpu::from_name(word)
                        .ok_or_else(|| Diagnostic::error(format!("unknown CPU `{word}`: choose {}", Cpu::CHOICES)))?,
                ),
                "dialect" => assembler.dialect(word)?,
                "include" => assembler.include_folder(path(word)),
                "define" => {
                    let (name, value) = word.split_once('=').unwrap_or((word, "1"));
                    assembler.define(name, value)
                }
                _ => assembler.allow(word)?,
            };
        }
    }
    Ok(is_meant.then_some(assembler))
}
