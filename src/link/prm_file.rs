//! Which `.prm` file a program is linked by: the one that the user names, the project's own, or a default.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::prm::Prm;
use super::project::{files_of_kind, subfolder};
use super::tokens::Tokens;
use crate::asm::core::parsed::Parsed;
use crate::asm::core::report::Report;
use crate::asm::core::source_file::{InputSize, SourceFile};
use crate::asm::core::symbols::Symbols;
use crate::asm::core::{Checked, Problem, Warning};
use crate::chips::{self, Chip};
use crate::common::{Diagnostic, Files};

/// What the wizard's target for the serial monitor defines, and sources test to tell the board from the simulator.
const MONITOR_SYMBOL: &str = "_HCS12_SERIALMON";
const DEFAULT_STACK_SIZE: u32 = 0x100;

/// The `.prm` file for a program, as far as it is known before the sources are read. The default is to have none.
#[derive(Default)]
pub(crate) struct PrmFile {
    file: Option<SourceFile>,
    /// False if it was found beside the sources, which may not need it.
    is_named_by_user: bool,
    /// Another of the project's that says something else.
    alternative: Option<PathBuf>,
}

impl PrmFile {
    /// The file that the user has named.
    pub fn named(files: &dyn Files, path: &Path) -> Result<PrmFile, Diagnostic> {
        Ok(PrmFile { file: Some(load(files, path)?), is_named_by_user: true, alternative: None })
    }

    /// Looks in the `prm` folder beside the one that holds `source`, or else in it.
    pub fn beside(files: &dyn Files, source: &SourceFile) -> PrmFile {
        // A source that is in no file has no project.
        let Some(folder) = source.identity.as_ref().and(source.path.parent()) else { return PrmFile::default() };
        let project = if folder.file_name().is_some() { folder.with_file_name("") } else { folder.join("..") };
        let Some(prm_folder) = subfolder(files, &project, "prm").or_else(|| subfolder(files, folder, "prm")) else {
            return PrmFile::default();
        };
        let paths = files_of_kind(files, &prm_folder, &["prm"]);
        let mut readable = paths.iter().filter_map(|path| load(files, path).ok());
        let Some(file) = readable.next() else { return PrmFile::default() };
        let alternative = readable.find(|other| other.text != file.text).map(|other| other.path);
        PrmFile { file: Some(file), is_named_by_user: false, alternative }
    }

    /// What the IDE would define for each unit when it builds with this file, unless `symbols` has it already.
    pub fn implied_definitions(&self, symbols: &Symbols) -> Option<SourceFile> {
        let name = self.file.as_ref()?.path.file_name()?.to_string_lossy().to_lowercase();
        (name.contains("monitor") && !symbols.is_defined(MONITOR_SYMBOL))
            .then(|| SourceFile::synthetic("<serial monitor>", &format!("{MONITOR_SYMBOL}=1\n")))
    }

    /// Reads the file, whose lines become part of the sources so that messages can show them.
    /// `needs_places` is false for a program that has given every address itself.
    pub(super) fn read(&self, parsed: &mut Parsed, needs_places: bool, report: &mut Report) -> Checked<Prm> {
        let is_wanted = self.is_named_by_user || needs_places || !parsed.program.sections.is_standalone;
        match &self.file {
            Some(file) if is_wanted => {
                self.warn_of_alternative(file, parsed, report);
                Prm::parse(Tokens::read(parsed, file.clone())?)
            }
            _ if needs_places => {
                let file = SourceFile::synthetic("<default placement>", &default_placement(parsed.program.chip));
                let mut prm = Prm::parse(Tokens::read(parsed, file)?)?;
                prm.is_default = true;
                Ok(prm)
            }
            _ => Ok(Prm::default()),
        }
    }

    fn warn_of_alternative(&self, used: &SourceFile, parsed: &Parsed, report: &mut Report) {
        let Some(alternative) = &self.alternative else { return };
        let first_section = parsed.program.sections.list.iter().find_map(|section| section.span);
        let span = first_section.unwrap_or(parsed.sources.end_of_text());
        let message = format!("the project has several .prm files, and {} is used", used.path.display());
        let help = format!("choose one, as with `--prm {}`", alternative.display());
        report.add(&parsed.sources, Problem::warning(Warning::Prm, span, message).help(help));
    }
}

fn load(files: &dyn Files, path: &Path) -> Result<SourceFile, Diagnostic> {
    let file = SourceFile::new(files, path, &files.read(path)?)?;
    InputSize::default().add_source(&file)?;
    Ok(file)
}

/// The stack and the variables from the start of RAM, and the rest in unbanked flash and then in its pages.
fn default_placement(chip: Option<&'static Chip>) -> String {
    let chip = chip.filter(|chip| !chip.regions.is_empty()).unwrap_or(chips::USUAL_DERIVATIVE);
    let mut text = "SEGMENTS\n".to_owned();
    let mut flash = "ROM_C000, ROM_4000".to_owned();
    for region in chip.regions {
        let access = if region.name == "RAM" { "READ_WRITE" } else { "READ_ONLY" };
        let _ = writeln!(text, "  {} = {access} 0x{:04X} TO 0x{:04X};", region.name, region.start, region.end);
    }
    for addresses in chip.switched_pages() {
        let (first, last) = addresses.into_inner();
        let page = first.page();
        let _ = writeln!(text, "  PAGE_{page:02X} = READ_ONLY 0x{first:06X} TO 0x{last:06X};");
        let _ = write!(flash, ", PAGE_{page:02X}");
    }
    format!(
        "{text}END\nPLACEMENT\n  _PRESTART, ROM_VAR, NON_BANKED, DEFAULT_ROM INTO {flash};\n  \
         SSTACK, DEFAULT_RAM INTO RAM;\nEND\nSTACKSIZE 0x{DEFAULT_STACK_SIZE:X}\nENTRIES * END\n"
    )
}
