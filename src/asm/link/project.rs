//! A project's folder: its sources, and the `.prm` file that places them.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::prm::Prm;
use super::tokens::Tokens;
use crate::asm::SOURCE_EXTENSIONS;
use crate::asm::parse::Parser;
use crate::asm::read::{InputSize, SourceFile};
use crate::asm::report::{Checked, Problem};
use crate::asm::warning::Warning;
use crate::chips::{self, Chip};
use crate::common::{Diagnostic, Files, text};

/// What the wizard's target for the serial monitor defines, and sources test to tell the board from the simulator.
const MONITOR_SYMBOL: &str = "_HCS12_SERIALMON";
const IMPORTS: &[&str] = &["XREF", "XREFB", "XREF.B"];
const DEFAULT_STACK_SIZE: u32 = 0x100;

/// The `.prm` file for a program, as far as it is known before the sources are read.
#[derive(Default)]
pub(in crate::asm) struct PrmChoice {
    file: Option<SourceFile>,
    /// False if it was found beside the sources, which may not need it.
    is_demanded: bool,
    /// Another of the project's that says something else.
    rival: Option<PathBuf>,
}

impl PrmChoice {
    pub fn demanded(files: &dyn Files, path: &Path) -> Result<PrmChoice, Diagnostic> {
        let file = SourceFile::new(files, path, &files.read(path)?)?;
        InputSize::default().add_source(&file)?;
        Ok(PrmChoice { file: Some(file), is_demanded: true, rival: None })
    }

    /// Looks in the `prm` folder beside the one that holds `source`, or else in it.
    pub fn beside(files: &dyn Files, source: &SourceFile) -> PrmChoice {
        let Some(folder) = source.identity.as_ref().and(source.path.parent()) else { return PrmChoice::default() };
        let project = if folder.file_name().is_some() { folder.with_file_name("") } else { folder.join("..") };
        let paths = subfolder(files, &project, "prm").or_else(|| subfolder(files, folder, "prm"));
        let paths = paths.map_or(Vec::new(), |it| files_of_kind(files, &it, &["prm"]));
        let mut found = paths.iter().filter_map(|path| PrmChoice::demanded(files, path).ok()?.file);
        let file = found.next();
        let rival = found.find(|other| file.as_ref().is_some_and(|file| file.text != other.text));
        PrmChoice { file, is_demanded: false, rival: rival.map(|rival| rival.path) }
    }

    pub(super) fn implied_definitions(&self, parser: &mut Parser) -> Option<SourceFile> {
        let name = self.file.as_ref()?.path.file_name()?.to_string_lossy().to_lowercase();
        (name.contains("monitor") && !parser.program.symbols.is_defined(MONITOR_SYMBOL))
            .then(|| SourceFile::synthetic("<serial monitor>", &format!("{MONITOR_SYMBOL}=1\n")))
    }

    /// Also tells whether it is the default placement.
    pub(super) fn read(&self, parser: &mut Parser, needs_places: bool) -> Checked<(Prm, bool)> {
        let is_linked = self.is_demanded || needs_places || !parser.link.has_absolute_entry;
        let Some(file) = self.file.clone().filter(|_| is_linked) else {
            if !needs_places {
                return Ok((Prm::default(), false));
            }
            let file = SourceFile::synthetic("<default placement>", &default_placement(parser.built_ins.chip()));
            return Ok((Prm::parse(Tokens::read(parser, file)?)?, true));
        };
        if let Some(rival) = &self.rival {
            let span = parser.link.sections.iter().find_map(|it| it.span).unwrap_or(parser.end_of_text());
            let message = format!("the project has several .prm files, and {} is used", file.path.display());
            let help = format!("choose one, as with `--prm {}`", rival.display());
            parser.report(Problem::warning(Warning::Prm, span, message).help(help));
        }
        Ok((Prm::parse(Tokens::read(parser, file)?)?, false))
    }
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

/// Whether a source has sections or imports, and so cannot be assembled apart from the others.
pub(crate) fn is_part_of_project(source: &[u8]) -> bool {
    let text = text::decode(source);
    has_operation(&text, IMPORTS) || has_operation(&text, &["SECTION"])
}

fn has_operation(text: &str, names: &[&str]) -> bool {
    text.lines().filter(|line| !line.starts_with('*')).any(|line| {
        let words = line.split(';').next().unwrap_or("").split([' ', '\t', ':']).filter(|word| !word.is_empty());
        words.take(2).any(|word| names.iter().any(|name| name.eq_ignore_ascii_case(word)))
    })
}

/// The assembly sources of a project's folder, in the order of its last link if a map tells it, or else `main` first.
pub(crate) fn sources_in(files: &dyn Files, project: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let folder = subfolder(files, project, "Sources").unwrap_or(project.to_owned());
    let name_of = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let text_of = |path: &PathBuf| text::decode(&files.read(path).unwrap_or_default()).to_lowercase();
    let mut sources = files_of_kind(files, &folder, SOURCE_EXTENSIONS);
    if folder != project {
        let mut inner = files.names_in(&folder);
        inner.sort();
        sources.extend(inner.iter().flat_map(|name| files_of_kind(files, &folder.join(name), SOURCE_EXTENSIONS)));
    }
    // The IDE's own file is binary, but holds the name of each source that it builds.
    let members = files_of_kind(files, project, &["mcp"]).into_iter().filter_map(|path| files.read(&path).ok());
    let members = String::from_utf8_lossy(&members.flatten().collect::<Vec<_>>()).to_lowercase();
    if sources.iter().any(|source| members.contains(&name_of(source))) {
        sources.retain(|source| members.contains(&name_of(source)));
    }
    let texts: Vec<String> = sources.iter().map(text_of).collect();
    let included: Vec<&str> = texts.iter().flat_map(|text| text.lines()).filter_map(included_name).collect();
    sources.retain(|source| !included.contains(&&*name_of(source)));
    if sources.is_empty() {
        return Err(Diagnostic::error(format!("{} is a folder with no .asm file", folder.display())));
    }
    let maps = subfolder(files, project, "bin").map_or(Vec::new(), |bin| files_of_kind(files, &bin, &["map"]));
    let map = maps.first().map(text_of).unwrap_or_default();
    sources.sort_by_cached_key(|source| {
        let name = name_of(source);
        (map.find(&format!("\n{name}.o ")).unwrap_or(usize::MAX), !name.starts_with("main."))
    });
    // CodeWarrior makes such a program from one source, so the others are other programs.
    if has_operation(&text_of(&sources[0]), &["ABSENTRY"])
        && !sources.iter().any(|it| has_operation(&text_of(it), IMPORTS))
    {
        sources.truncate(1);
    }
    Ok(sources)
}

/// The file that a line in small letters includes, without its folder.
fn included_name(line: &str) -> Option<&str> {
    let operand = line.split(';').next()?.trim().trim_start_matches('#').strip_prefix("include")?;
    operand.trim().trim_matches(['\'', '"']).rsplit(['/', '\\']).next()
}

fn subfolder(files: &dyn Files, folder: &Path, name: &str) -> Option<PathBuf> {
    files.names_in(folder).into_iter().filter(|it| it.eq_ignore_ascii_case(name)).min().map(|it| folder.join(it))
}

/// In the order of the alphabet.
fn files_of_kind(files: &dyn Files, folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut names = files.names_in(folder);
    names.sort_by_cached_key(|name| (name.to_lowercase(), name.clone()));
    let is_wanted =
        |path: &PathBuf| path.extension().is_some_and(|it| extensions.iter().any(|e| it.eq_ignore_ascii_case(e)));
    names.iter().filter(|name| !name.starts_with('.')).map(|name| folder.join(name)).filter(is_wanted).collect()
}
