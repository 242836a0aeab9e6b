//! What an editor wants to know of a source, which may well have errors.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::{AssemblyError, Attempt};
use super::choice::SearchLimit;
use super::options::Assembler;
use crate::asm::core::cross_reference::expressions;
use crate::asm::core::dialect::Dialect;
use crate::asm::core::limits;
use crate::asm::core::listing::Row;
use crate::asm::core::parsed::Parsed;
use crate::asm::core::program::Kind;
use crate::asm::core::source::LineId;
use crate::asm::core::symbols::{Definition, Symbol};
use crate::chips::Chip;
use crate::common::{Cpu, Diagnostic, Error, Files, Place};
use crate::isa::{Cycles, Mnemonic};

/// A shorter program can be read for every CPU and in every dialect between two keystrokes.
const LONG_PROGRAM_LINES: usize = 1000;
/// More new errors than this are no slip in typing, but a sign of another CPU or dialect.
const MOST_TYPOS: usize = 10;

/// As much of a program as could be read.
pub(crate) struct Analysis {
    pub cpu: Cpu,
    pub diagnostics: Vec<Diagnostic>,
    pub errors: usize,
    dialect: &'static Dialect,
    parsed: Parsed,
    rows: Vec<Row>,
}

/// How an analysis has read a program, and how well that went.
#[derive(Clone, Copy)]
pub(crate) struct Detection {
    cpu: Cpu,
    dialect: &'static Dialect,
    errors: usize,
    is_long: bool,
}

impl PartialEq for Detection {
    fn eq(&self, other: &Detection) -> bool {
        (self.cpu, self.dialect.name, self.errors) == (other.cpu, other.dialect.name, other.errors)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NameKind {
    Label,
    Constant,
    Variable,
    Macro,
    /// It comes from an include that is built in, and is defined at the name of that file.
    BuiltIn,
}

pub(crate) struct Name {
    /// With its scope, if it has one.
    pub text: String,
    pub kind: NameKind,
    pub value: Option<i64>,
    /// Only a variable has several.
    pub definitions: Vec<Place>,
    pub uses: Vec<Place>,
}

/// What a statement came to. For a macro, each of its statements has the line of the call.
pub(crate) struct Outcome<'a> {
    pub line: u32,
    pub address: i64,
    pub bytes: &'a [u8],
    pub cycles: Option<Cycles>,
}

impl Assembler {
    /// Reads the sources in spite of their errors. If nothing tells the CPU, it is the one that gives the fewest.
    pub(crate) fn analyze(&self, sources: &[(&Path, &[u8])], files: &dyn Files) -> Result<Analysis, Error> {
        self.analyze_for(&Cpu::ALL, sources, files)
    }

    /// An analysis that keeps to the `last` choice, or to the likeliest dialect, and so may differ from a full one.
    /// `None` if the program is short, or has too many new errors for that.
    pub(crate) fn analyze_quickly(
        &self,
        last: Option<Detection>,
        sources: &[(&Path, &[u8])],
        files: &dyn Files,
    ) -> Option<Analysis> {
        let last = last.filter(|last| last.is_long);
        let (search_limit, cpus) = match &last {
            Some(last) => (SearchLimit::UpTo(last.dialect), std::slice::from_ref(&last.cpu)),
            None => (SearchLimit::Likeliest, &Cpu::ALL[..]),
        };
        let analysis = Assembler { search_limit, ..self.clone() }.analyze_for(cpus, sources, files).ok()?;
        let most_errors = last.map_or(limits::DIAGNOSTICS, |last| last.errors + MOST_TYPOS);
        (analysis.choice().is_long && analysis.errors <= most_errors).then_some(analysis)
    }

    /// `cpus` are those that are tried if nothing tells the CPU.
    fn analyze_for(&self, cpus: &[Cpu], sources: &[(&Path, &[u8])], files: &dyn Files) -> Result<Analysis, Error> {
        let assembler = self.clone().with_listing();
        let attempt = match assembler.best_attempt(sources, files) {
            Ok(attempt) => attempt,
            Err(AssemblyError::Invalid(error)) => return Err(error),
            Err(AssemblyError::NoCpu(diagnostic)) => assembler.on_best_cpu(cpus, sources, files).ok_or(diagnostic)?,
        };
        let Attempt { cpu, dialect, parsed, report, rows, .. } = attempt;
        let errors = report.errors();
        let diagnostics = report.into_diagnostics(&parsed.sources);
        Ok(Analysis { cpu, diagnostics, errors, dialect, parsed, rows: rows.unwrap_or_default() })
    }

    /// The first CPU that gives no errors, or else the one that gives the fewest.
    fn on_best_cpu(&self, cpus: &[Cpu], sources: &[(&Path, &[u8])], files: &dyn Files) -> Option<Attempt> {
        let mut attempts = Vec::new();
        for &cpu in cpus {
            match self.clone().cpu(cpu).best_attempt(sources, files) {
                Ok(attempt) if attempt.image.is_some() => return Some(attempt),
                Ok(attempt) => attempts.push(attempt),
                Err(_) => {}
            }
        }
        attempts.into_iter().min_by_key(|attempt| (attempt.report.is_stopped(), attempt.report.errors()))
    }
}

impl Analysis {
    /// The CPU and the dialect that were chosen, for the next quick analysis to start from.
    pub fn choice(&self) -> Detection {
        // Too many errors end a reading early, so the lines that were read would not tell.
        let lines: usize = self.parsed.sources.files.iter().map(|file| file.text.lines().count()).sum();
        Detection { cpu: self.cpu, dialect: self.dialect, errors: self.errors, is_long: lines >= LONG_PROGRAM_LINES }
    }

    /// The name by which places call each real file, and its identity.
    pub fn files(&self) -> impl Iterator<Item = (String, &Path)> {
        let files = self.parsed.sources.files.iter();
        files.filter_map(|file| Some((file.path.display().to_string(), file.identity.as_deref()?)))
    }

    /// The chip that a built-in include or the user has named.
    pub fn chip(&self) -> Option<&'static Chip> {
        self.parsed.program.chip
    }

    pub fn ignores_case(&self) -> bool {
        self.parsed.program.symbols.ignores_case()
    }

    pub fn directives(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.dialect.syntax.all_directives().map(|&(name, _)| name)
    }

    /// The symbols that are defined, and then the macros.
    pub fn names(&self) -> Vec<Name> {
        let Parsed { program, sources, .. } = &self.parsed;
        // A definition that is read again, for another source or another call, is still one name. So is a variable.
        let identity = |symbol: &Symbol| {
            let at = symbol.defined_at.filter(|_| !matches!(symbol.definition, Definition::Variable(_)));
            let written = at.map(|at| (sources.position(at.line), at.start));
            let written = written.map(|((file, line), start)| (&sources.files[file as usize].identity, line, start));
            (symbol.name.clone(), written)
        };
        let mut names: Vec<Name> = Vec::new();
        let mut indices = FxHashMap::default();
        for symbol in program.symbols.all().iter().filter(|symbol| !symbol.name.is_empty()) {
            let Some(at) = symbol.defined_at else { continue };
            let kind = match symbol.definition {
                Definition::Constant(value) if value.span == at => NameKind::BuiltIn,
                Definition::Constant(_) => NameKind::Constant,
                Definition::Variable(_) => NameKind::Variable,
                Definition::Label | Definition::Faulty | Definition::Missing => NameKind::Label,
            };
            let index = *indices.entry(identity(symbol)).or_insert_with(|| {
                names.push(Name {
                    text: symbol.name.to_string(),
                    kind,
                    value: None,
                    definitions: vec![],
                    uses: vec![],
                });
                names.len() - 1
            });
            names[index].value = symbol.value;
            if kind == NameKind::Variable || names[index].definitions.is_empty() {
                names[index].definitions.push(sources.place(at));
            }
        }
        for (id, span) in expressions(program).flat_map(|expression| program.terms.symbols(expression)) {
            if let Some(&index) = indices.get(&identity(&program.symbols[id])) {
                names[index].uses.push(sources.place(span));
            }
        }
        names.extend(program.macro_names.iter().map(|&at| Name {
            text: sources.slice(at).to_owned(),
            kind: NameKind::Macro,
            value: None,
            definitions: vec![sources.place(at)],
            uses: Vec::new(),
        }));
        names
    }

    /// The lines of a file all of whose names [`Analysis::names`] knows. The others have calls of macros, their bodies,
    /// declarations, or code that is switched off.
    pub fn resolved_lines(&self, file: &str) -> FxHashSet<u32> {
        let Parsed { program, sources, .. } = &self.parsed;
        let number_in_file = self.numbering(file);
        let statements = program.statements.iter().filter(|it| !matches!(it.kind, Kind::Label(_) | Kind::Storage(_)));
        // What the linker adds takes up no text.
        let lines = statements.filter(|it| it.span.start < it.span.end).map(|statement| statement.span.line);
        let written = lines.filter(|&line| sources.position(line) == sources.position_of_call(line));
        written.filter_map(number_in_file).collect()
    }

    /// The instructions that are written in a line.
    pub fn instructions(&self, file: &str, line: u32) -> Vec<(Mnemonic, Place)> {
        let Parsed { program, sources, .. } = &self.parsed;
        let number_in_file = self.numbering(file);
        let in_line = program.statements.iter().filter(|it| sources.position(it.span.line).1 == line);
        let instructions = in_line.filter_map(|statement| match statement.kind {
            Kind::Instruction(mnemonic, _) if number_in_file(statement.span.line).is_some() => {
                Some((mnemonic, sources.place(statement.span)))
            }
            _ => None,
        });
        instructions.collect()
    }

    /// In the order of reading.
    pub fn outcomes(&self, file: &str) -> Vec<Outcome<'_>> {
        let number_in_file = self.numbering(file);
        let outcomes = self.rows.iter().filter_map(|Row { line, address, bytes, cycles }| {
            Some(Outcome { line: number_in_file(*line)?, address: *address, bytes, cycles: *cycles })
        });
        outcomes.collect()
    }

    /// Those of all statements, end to end.
    pub fn bytes(&self) -> impl Iterator<Item = &u8> {
        self.rows.iter().flat_map(|row| &row.bytes)
    }

    /// Gives the number of a line, or of the call that it stems from, if that is in `file`.
    fn numbering(&self, file: &str) -> impl Fn(LineId) -> Option<u32> + use<'_> {
        let sources = &self.parsed.sources;
        let is_wanted: Vec<bool> = (0..sources.files.len() as u32).map(|id| sources.file_name(id) == file).collect();
        move |line| {
            let (id, number) = sources.position_of_call(line);
            is_wanted[id as usize].then_some(number)
        }
    }
}
