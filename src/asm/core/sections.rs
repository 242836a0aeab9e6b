//! What relocatable sources tell the linker: which statements belong to which section, and which names they share.
//!
//! There are no object files. All sources go into one program, in which a section starts with an origin whose number
//! the linker changes. A dialect that is not linked leaves all of this empty.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::expression::{Expression, SymbolId};
use super::source::Span;

/// An index into [`Sections::list`].
pub(crate) type SectionId = usize;

#[derive(Default)]
pub(crate) struct Sections {
    pub list: Vec<Section>,
    /// In the order of the statements.
    pub fragments: Vec<Fragment>,
    /// The names that a source imports or exports, and where it says so.
    pub declared: FxHashMap<SymbolId, (Visibility, Span)>,
    /// The file name of each unit, in small letters. A unit is a source with symbols of its own.
    pub units: Vec<String>,
    /// The source gives its own entry point, and is meant to be assembled without a linker.
    pub is_standalone: bool,
}

/// One unit's part of a section, which is placed or left out as a whole.
pub(crate) struct Section {
    pub kind: SectionKind,
    /// An index into [`Sections::units`].
    pub unit: usize,
    /// Of its name or its address, or else of its first statement.
    pub span: Option<Span>,
    pub content: Content,
    /// A label at the address where it was last left, from which its next fragment goes on.
    pub(super) end_label: Option<SymbolId>,
}

pub(crate) enum SectionKind {
    /// The name is empty for what comes before a unit's first section.
    Relocatable {
        name: String,
        /// It is placed in the direct page, so its labels get short forms.
        is_short: bool,
        /// A constant, which the linker sets.
        origin: Expression,
    },
    Absolute,
    /// Labels that only number the fields of a structure, and take no memory.
    Offsets,
}

/// The most that any statement of a section needs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Content {
    Nothing,
    Labels,
    Space,
    Bytes,
}

/// Statements that follow one another in a section. The first says how they are stored, and the second where.
pub(crate) struct Fragment {
    pub section: SectionId,
    pub statements: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Visibility {
    Exported,
    Imported,
    /// Imported, and known to lie in the direct page.
    ImportedDirect,
}

impl Sections {
    /// The section that statements go into now.
    pub fn current(&self) -> Option<SectionId> {
        self.fragments.last().map(|fragment| fragment.section)
    }

    pub fn is_declared(&self, id: SymbolId) -> bool {
        self.declared.contains_key(&id)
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
