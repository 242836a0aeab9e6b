//! The parser, and the table by which a dialect steers it. The table's hooks take the parser, so they share a file.

use std::any::Any;

use super::assumptions::Assumptions;
use super::built_in::BuiltIns;
use super::dialect_state::DialectState;
use super::lexical::{Columns, Operator};
use crate::asm::core::builder::Builder;
use crate::asm::core::cursor::{Cursor, NameChars, Word};
use crate::asm::core::expand::{Buffer, Expander, Line, LineStart, Macro, Separator, Substitute};
use crate::asm::core::expression::{SymbolId, Unary};
use crate::asm::core::layout::ForwardReferences;
use crate::asm::core::name_map::NameMap;
use crate::asm::core::problem::{Checked, Problem};
use crate::asm::core::report::Report;
use crate::asm::core::source::{LineId, Sources, Span};
use crate::asm::core::symbols::{LocalNames, Symbols};
use crate::common::Cpu;
use crate::isa::Mnemonic;

/// How one assembler writes things. It is all that the parser knows of a dialect.
#[derive(Clone, Copy)]
pub(crate) struct Syntax {
    pub columns: Columns,
    /// `None` where each line is one statement.
    pub separator: Option<Separator>,
    pub name_chars: NameChars,
    /// Of symbols. The source overrules it if it only makes sense the other way.
    pub is_case_sensitive: bool,
    pub local_names: LocalNames,
    pub forward_references: ForwardReferences,
    pub expressions: ExpressionSyntax,
    /// Names in capitals, which may also be written after a dot. An earlier table overrides a later one.
    pub directives: &'static [&'static [(&'static str, Directive)]],
    /// Names for a CPU's instructions beyond those that `isa` knows, each with the name that it stands for.
    pub mnemonic_aliases: &'static [(Cpu, &'static str, &'static str)],

    /// Reads one statement. [`Parser::standard_statement`] does where it is only a `head` and what follows that.
    pub statement: fn(&mut Parser, &mut Cursor) -> Checked,
    /// Reads a line's label and operation. It also sees lines that are being skipped, so it must change nothing.
    pub head: for<'a> fn(&mut Parser, &mut Cursor<'a>) -> Checked<Head<'a>>,
    /// Pushes an instruction's operands to the builder, and gives the mnemonic that they belong to.
    pub operands: fn(&mut Parser, Mnemonic, &mut Cursor) -> Checked<Mnemonic>,
    pub macro_parameter: Substitute,
    /// `Some` if `fast_lines.rs` reads the commonest lines just as `statement` would.
    pub fast_lines: Option<BeforeFastLine>,
    /// Runs whenever the dialect's state is new: before the first line, and after each unit of a linked program.
    pub start: fn(&mut Parser),
    /// Runs after the last line of the last source.
    pub finish: fn(&mut Parser),
}

/// What a dialect does before each line that the fast path reads. It is told whether the line has a label.
pub(crate) type BeforeFastLine = fn(&mut Parser, LineId, bool);

#[derive(Clone, Copy)]
pub(crate) struct ExpressionSyntax {
    /// The first that matches is taken, so `<<` must come before `<`.
    pub binary: &'static [Operator],
    pub prefix: &'static [(&'static str, Unary)],
    pub radix_prefixes: &'static [(&'static str, u32)],
    /// In capitals.
    pub radix_suffixes: &'static [(u8, u32)],
    /// Reads a number, a symbol or the like, and pushes terms that leave one value.
    pub term: fn(&mut Parser, &mut Cursor) -> Checked,
    /// True where what looks like an operator belongs to the operand around the expression.
    pub ends_before: fn(Cursor) -> bool,
    /// Where blanks separate fields, `TABLE + 1` is still one operand.
    pub has_spaced_operators: bool,
}

/// A directive's part in the structure of the source, and the function that reads its operands.
#[derive(Clone, Copy)]
pub(crate) enum Directive {
    /// A label in its line gets the present address first.
    Simple(fn(&mut Parser, &mut Cursor) -> Checked),
    /// It gives the label in its line a meaning of its own.
    TakesLabel(fn(&mut Parser, Option<Word>, &mut Cursor) -> Checked),
    If(Condition),
    ElseIf(Condition),
    /// An `If` that is read again at its `EndIf`, until it fails. It is told how many iterations have been made.
    While(fn(&mut Parser, &mut Cursor, u32) -> Checked<bool>),
    Else,
    EndIf,
    /// It takes the lines up to the matching `EndBlock`, and the label.
    Block(fn(&mut Parser, Option<Word>, &mut Cursor, Body) -> Checked),
    EndBlock,
}

/// Reads a condition, and says whether it holds.
type Condition = fn(&mut Parser, &mut Cursor) -> Checked<bool>;

/// The lines of a [`Directive::Block`].
pub(crate) struct Body {
    pub lines: Buffer,
    /// The directive that opened it.
    pub opener: Span,
}

/// What the word in a line's operation field stands for.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Instruction(Mnemonic),
    Directive(Directive),
    /// An index for [`Parser::call_macro`].
    Macro(usize),
    Unknown,
}

/// What comes before a statement's operands.
#[derive(Default)]
pub(crate) struct Head<'a> {
    pub label: Option<Word<'a>>,
    pub operation: Option<(Word<'a>, Operation)>,
}

/// A conditional or a loop, one of whose branches is being read.
pub(super) struct OpenCondition {
    pub opener: Span,
    /// That of the buffer which holds it.
    pub depth: usize,
    pub has_else: bool,
    pub as_loop: Option<OpenLoop>,
}

pub(super) struct OpenLoop {
    /// The statement that tests its condition, and the line which that is in.
    pub statement: Line,
    pub line: LineStart,
    /// Counts from 0.
    pub iteration: u32,
}

/// An `END` that its file goes on after.
#[derive(Clone, Copy)]
pub(super) struct PassedEnd {
    pub span: Span,
    /// That of the file's buffer.
    pub depth: usize,
}

/// One reading of the sources, from the first line to the last.
pub(crate) struct Parser<'a> {
    pub syntax: &'static Syntax,
    pub builder: Builder,
    pub(super) dialect_state: DialectState,
    pub(super) sources: Sources,
    pub(super) expander: Expander<'a>,
    pub(super) report: Report,
    /// An error has kept some lines from being read, which may well define the names that seem undefined.
    pub(super) has_unread_lines: bool,

    /// As they were at the start.
    pub(super) assumptions: &'a Assumptions,
    /// As the lines so far have shown them to be.
    pub(super) revised: Assumptions,
    /// The first directive that named a CPU.
    pub(super) cpu_directive: Option<(Cpu, Span)>,
    /// Names that were read as registers where a symbol could have stood.
    pub(super) taken_for_registers: Vec<String>,
    pub(super) built_ins: BuiltIns,

    /// The macros, the directives, and the mnemonics that have been met so far.
    pub(super) operations: NameMap<Operation>,
    pub(super) macros: Vec<Macro>,
    pub(super) macro_calls: u32,
    /// The innermost is last.
    pub(super) conditions: Vec<OpenCondition>,
    /// Set at the end of a loop, for its condition to take when it is read again.
    pub(super) next_iteration: u32,
    pub(super) passed_end: Option<PassedEnd>,

    /// The statement that is being read, to which a loop comes back.
    pub(super) statement: Option<Line>,
    /// The label that stands for `*` in this statement.
    pub(super) location: Option<SymbolId>,
    /// How many functions such as `HIGH(...)` the cursor is inside.
    pub(super) open_functions: usize,
}

impl Parser<'_> {
    /// The dialect's one value of type `T`, which starts as its default. A module of a dialect keeps its state in a
    /// type of its own, so that no other can touch it.
    #[inline]
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        self.dialect_state.get()
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn symbols(&self) -> &Symbols {
        &self.builder.program.symbols
    }

    /// `None` in a first reading that only looks for the directive that names the CPU.
    pub fn cpu(&self) -> Option<Cpu> {
        self.assumptions.cpu
    }

    /// Reports a problem and reads on. An error that ends its statement is returned instead.
    pub fn report(&mut self, problem: Problem) {
        self.report.add(&self.sources, problem);
    }

    /// Whether there is time to compare one more misspelt name with so many others.
    pub fn may_suggest(&self, names: usize) -> bool {
        self.report.may_suggest(names)
    }

    /// False if an error has kept some lines from being read.
    pub fn has_read_all(&self) -> bool {
        !self.has_unread_lines && !self.report.is_stopped()
    }

    /// Steps over the comma between two items of a list. After a blank it may be the start of a comment instead.
    pub fn comma(&self, cursor: &mut Cursor) -> bool {
        (self.syntax.columns == Columns::Free || cursor.peek() == Some(b',')) && cursor.eat_spaced(b',')
    }

    pub fn name<'t>(&self, cursor: &mut Cursor<'t>) -> Checked<Word<'t>> {
        cursor.name(&self.syntax.name_chars).ok_or_else(|| cursor.expected("a name"))
    }
}

impl Syntax {
    pub fn all_directives(&self) -> impl DoubleEndedIterator<Item = &'static (&'static str, Directive)> + use<> {
        self.directives.iter().copied().flatten()
    }
}

impl Operation {
    /// Whether the label in its line is for it to define, and is not simply given the present address.
    pub fn takes_label(self) -> bool {
        matches!(self, Operation::Directive(Directive::TakesLabel(_) | Directive::Block(_)))
    }
}
