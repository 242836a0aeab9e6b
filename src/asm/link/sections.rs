//! Which statements belong to which section, noted as the sources are read.

use std::fmt;
use std::ops::Range;

use super::{Link, Visibility, reference};
use crate::asm::expression::Expression;
use crate::asm::parse::{Parser, Word};
use crate::asm::program::{Kind, Program, Storage};
use crate::asm::read::SourceFile;
use crate::asm::source::Span;
use crate::asm::symbols::SymbolId;

/// Where a section is taken to lie until it is placed: too high for any short form.
const PROVISIONAL_ADDRESS: u32 = 0x4000;

/// One source's part of a section, which is placed or left out as a whole.
pub(super) struct Section {
    pub kind: SectionKind,
    /// An index into [`Link::units`].
    pub unit: usize,
    /// Of its name or its address, or else of its first statement.
    pub span: Option<Span>,
    pub content: Content,
    /// A label at the address where it was last left.
    left_at: Option<SymbolId>,
}

pub(super) enum SectionKind {
    /// The name is empty for what comes before a source's first `SECTION` or `ORG`.
    Relocatable {
        name: String,
        is_short: bool,
        origin: Expression,
    },
    Absolute,
    /// Labels that `OFFSET` numbers, which take no memory.
    Offsets,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    Nothing,
    Labels,
    Space,
    Bytes,
}

/// Statements that follow one another in a section. The first is a [`Kind::Storage`].
pub(super) struct Fragment {
    pub section: usize,
    pub statements: Range<usize>,
}

impl Fragment {
    pub fn store(&self, program: &mut Program, storage: Storage) {
        program.statements[self.statements.start].kind = Kind::Storage(storage);
    }
}

impl Section {
    pub fn needs_place(&self) -> bool {
        matches!(self.kind, SectionKind::Relocatable { .. }) && self.content > Content::Labels
    }
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            SectionKind::Relocatable { name, .. } if !name.is_empty() => write!(f, "the section `{name}`"),
            _ => f.write_str("the section that starts here"),
        }
    }
}

impl Link {
    /// The addresses of each section, as layout has them now.
    pub(super) fn extents(&self, program: &Program) -> Vec<Range<u32>> {
        let mut extents = vec![0..0; self.sections.len()];
        for fragment in &self.fragments {
            let extent = &mut extents[fragment.section];
            for statement in program.statements[fragment.statements.clone()].iter().filter(|it| it.size > 0) {
                let start = if extent.end == 0 { statement.address } else { extent.start };
                *extent = start..statement.address.saturating_add(statement.size);
            }
        }
        extents
    }

    fn present(&self) -> Option<usize> {
        self.fragments.last().map(|fragment| fragment.section)
    }
}

impl Parser<'_> {
    /// The empty span at the start of the line that was read last.
    pub(super) fn end_of_text(&self) -> Span {
        Span { line: self.sources.last_line(), start: 0, end: 0 }
    }

    pub(super) fn begin_unit(&mut self, source: &SourceFile) {
        self.link.units.push(source.path.file_name().unwrap_or_default().to_string_lossy().to_lowercase());
        self.link.named.clear();
        self.link.interrupted = None;
        self.link.awaits_first_line = true;
    }

    /// Opens the section for what comes before any other, once there is a line for its statements to belong to.
    pub fn open_first_section(&mut self, at: Span) {
        if std::mem::take(&mut self.link.awaits_first_line) {
            self.begin_relocatable_section("", false, at);
            self.link.sections.last_mut().into_iter().for_each(|section| section.span = None);
        }
    }

    pub fn declare(&mut self, name: Word, visibility: Visibility) {
        let id = self.program.symbols.intern(name.text);
        let declared = self.link.declared.entry(id).or_insert((visibility, name.span));
        if visibility == Visibility::Exported {
            *declared = (visibility, name.span);
        }
    }

    pub fn begin_absolute_section(&mut self, address: Expression) {
        self.begin_section(SectionKind::Absolute, address);
    }

    pub fn begin_offsets(&mut self, first: Expression) {
        let interrupted = self.link.interrupted.or(self.link.present());
        self.begin_section(SectionKind::Offsets, first);
        self.link.interrupted = interrupted;
    }

    /// Code or data ends an `OFFSET`, and goes to the section before it, with the label in its line.
    pub fn end_offsets(&mut self, at: Span) {
        let Some(section) = self.link.interrupted else { return };
        let label = self.program.statements.pop_if(|it| it.span.line == at.line && matches!(it.kind, Kind::Label(_)));
        self.resume_section(section, at);
        label.into_iter().for_each(|label| self.append(label.kind, label.span));
    }

    pub fn enter_section(&mut self, name: Word, is_short: bool) {
        match self.link.named.get(name.text) {
            Some(&section) => self.resume_section(section, name.span),
            None => {
                self.link.named.insert(name.text.to_owned(), self.link.sections.len());
                self.begin_relocatable_section(name.text, is_short, name.span);
            }
        }
    }

    fn begin_relocatable_section(&mut self, name: &str, is_short: bool, at: Span) {
        let origin = self.program.terms.constant(if is_short { 0 } else { PROVISIONAL_ADDRESS }, at);
        self.begin_section(SectionKind::Relocatable { name: name.to_owned(), is_short, origin }, origin);
    }

    fn begin_section(&mut self, kind: SectionKind, origin: Expression) {
        self.leave_section(origin.span);
        let (unit, span) = (self.link.units.len() - 1, Some(origin.span));
        self.link.sections.push(Section { kind, unit, span, content: Content::Nothing, left_at: None });
        self.begin_fragment(self.link.sections.len() - 1, origin);
    }

    fn resume_section(&mut self, section: usize, at: Span) {
        self.leave_section(at);
        if let Some(label) = self.link.sections[section].left_at {
            let origin = reference(self, label, 0, at);
            self.begin_fragment(section, origin);
        }
    }

    fn leave_section(&mut self, at: Span) {
        self.link.interrupted = None;
        let Some(section) = self.link.present() else { return };
        let label = self.program.symbols.temporary_label(at);
        self.append(Kind::Label(label), at);
        self.link.sections[section].left_at = Some(label);
        self.end_fragment();
    }

    fn begin_fragment(&mut self, section: usize, origin: Expression) {
        let first = self.program.statements.len();
        self.link.fragments.push(Fragment { section, statements: first..first });
        self.append(Kind::Storage(Storage::Bytes), origin.span);
        self.append(Kind::Origin(origin), origin.span);
    }

    fn end_fragment(&mut self) {
        if let Some(fragment) = self.link.fragments.last_mut() {
            fragment.statements.end = self.program.statements.len();
        }
    }

    /// After the last source: notes what each section holds.
    pub(super) fn close_sections(&mut self) {
        self.end_fragment();
        for fragment in &self.link.fragments {
            let section = &mut self.link.sections[fragment.section];
            for statement in &self.program.statements[fragment.statements.clone()] {
                let content = match &statement.kind {
                    Kind::Label(id) if !self.program.symbols[*id].name.is_empty() => Content::Labels,
                    Kind::Block(block) if block.fill.is_none() => Content::Space,
                    Kind::Instruction(..) | Kind::Data { .. } | Kind::Block(_) => Content::Bytes,
                    _ => continue,
                };
                section.content = section.content.max(content);
                section.span.get_or_insert(statement.span);
            }
        }
    }
}
