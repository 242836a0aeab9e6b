//! Stage 3: lines to statements, each parsed once. Dialects are assembled from the parts in this folder.

pub(super) mod asar;
mod assumptions;
pub(super) mod blocks;
mod built_in;
mod cursor;
pub(super) mod data;
mod definitions;
pub(super) mod directives;
mod expression;
mod fast_lines;
pub(super) mod head;
pub(super) mod motorola_operands;
mod operands;
mod operation;
pub(super) mod preprocessor;
mod quotes;
mod scopes;
pub(super) mod sony;
pub(super) mod spc700_operands;
mod statement;
pub(super) mod terms;
mod text_defines;
mod units;

pub(super) use assumptions::Assumptions;
pub(super) use cursor::{Cursor, NameChars, Word};
pub(super) use expression::{C_OPERATORS, ExpressionSyntax, Operator, PREFIX_OPERATORS};
pub(super) use head::Head;
pub(super) use operation::{Directive, Operation};

use self::blocks::OpenCondition;
use self::built_in::BuiltIns;
use self::operation::Operations;
use super::dialect::{BeforeFastLine, Columns, Dialect};
use super::expand::{Expander, Line};
use super::layout::Layout;
use super::limits;
use super::link::Link;
use super::program::{Kind, Program};
use super::read::{IncludePath, SourceFile};
use super::report::{Checked, Problem, Report};
use super::source::{Origin, Sources, Span};
use super::symbols::{SymbolId, Symbols};
use crate::common::Cpu;

/// All of the source, read and laid out.
pub(super) struct Parsed {
    pub program: Program,
    pub sources: Sources,
    pub has_unread_lines: bool,
}

pub(super) struct Parser<'a> {
    pub dialect: &'static Dialect,
    pub sources: Sources,
    pub program: Program,
    pub link: Link,
    pub built_ins: BuiltIns,
    /// Of numbers that do not show theirs, in a dialect that can change it.
    pub radix: u32,
    layout: Layout,
    report: Report,
    /// As they were at the start, and as the lines so far have revised them.
    assumptions: &'a Assumptions,
    revised: Assumptions,
    /// An error has kept some lines from being read, which may well define the names that seem undefined.
    has_unread_lines: bool,
    expander: Expander<'a>,
    operations: Operations,
    conditions: Vec<OpenCondition>,
    macro_calls: u32,
    open_functions: usize,
    cpu_directive: Option<(Cpu, Span)>,
    taken_for_registers: Vec<String>,
    /// The label that stands for `*` in this line.
    location: Option<SymbolId>,
    /// An `END` that the present file goes on after, and the depth of that file.
    passed_end: Option<(Span, usize)>,
    /// In a dialect with loops: the statement that is being read, and the round that it starts if it is a loop's.
    line: Option<Line>,
    round: u32,
    scopes: scopes::Scopes,
    asar: asar::State,
    text_defines: text_defines::TextDefines,
}

impl<'a> Parser<'a> {
    pub fn new(
        dialect: &'static Dialect,
        assumptions: &'a Assumptions,
        include_path: IncludePath<'a>,
        report: Report,
    ) -> Parser<'a> {
        Parser {
            dialect,
            sources: Sources::default(),
            program: Program::new(Symbols::new(
                !assumptions.case_matters
                    && (assumptions.has_wrong_case || !dialect.statements.is_some_and(|it| it.case_matters)),
            )),
            link: Link::default(),
            built_ins: BuiltIns::default(),
            radix: 10,
            layout: Layout::new(dialect.forward_references),
            report,
            assumptions,
            revised: assumptions.clone(),
            has_unread_lines: false,
            expander: Expander::new(include_path),
            operations: Operations::new(dialect, assumptions.cpu),
            conditions: Vec::new(),
            macro_calls: 0,
            open_functions: 0,
            cpu_directive: None,
            taken_for_registers: Vec::new(),
            location: None,
            passed_end: None,
            line: None,
            round: 0,
            scopes: scopes::Scopes::default(),
            asar: asar::State::default(),
            text_defines: text_defines::TextDefines::default(),
        }
    }

    /// Reads a source, with all that it includes.
    pub fn read_source(&mut self, file: SourceFile) {
        match self.dialect.statements {
            Some(statements) => {
                self.expander.separator = statements.separator;
                self.read_lines(file, self.dialect.fast_lines, statements.read);
            }
            None => self.read_lines(file, self.dialect.fast_lines, Parser::statement),
        }
    }

    /// Completes the layout. Fails with better assumptions if the source has revealed any.
    pub fn finish(mut self) -> Result<(Parsed, Report), Assumptions> {
        if let Some(statements) = self.dialect.statements {
            (statements.finish)(&mut self);
        }
        self.keep_macro_names();
        self.program.chip = self.built_ins.chip();
        let defined = self.taken_for_registers.into_iter().filter(|name| self.program.symbols.is_defined(name));
        self.revised.register_like_symbols.extend(defined);
        if self.revised.cpu != self.assumptions.cpu {
            // The rest was learnt without knowing one instruction.
            return Err(Assumptions { cpu: self.revised.cpu, ..Assumptions::default() });
        }
        if self.revised != *self.assumptions {
            return Err(self.revised);
        }
        if !self.report.is_stopped()
            && let Err(problem) = self.layout.finish(&mut self.program)
        {
            self.report.add(&self.sources, problem);
        }
        let parsed = Parsed { program: self.program, sources: self.sources, has_unread_lines: self.has_unread_lines };
        Ok((parsed, self.report))
    }

    /// Reads lines of the form `NAME=VALUE`.
    pub fn read_definitions(&mut self, file: SourceFile) {
        self.read_lines(file, None, |parser, cursor| {
            let name = parser.name(cursor)?;
            cursor.expect(b'=')?;
            directives::constant(parser, Some(name), cursor)?;
            if cursor.at_end() { Ok(()) } else { Err(cursor.expected("the end of the value")) }
        });
    }

    fn read_lines(
        &mut self,
        file: SourceFile,
        fast_lines: Option<BeforeFastLine>,
        mut read: impl FnMut(&mut Self, &mut Cursor) -> Checked,
    ) {
        if self.assumptions.cpu.is_some() {
            self.sources.reserve(file.lines);
            self.program.reserve(file.lines.min(limits::STATEMENTS));
        }
        self.expander.enter_root(&mut self.sources, file);
        while self.expander.depth() > 0 && !self.report.is_stopped() && self.revised.cpu == self.assumptions.cpu {
            if let Some(before_line) = fast_lines {
                self.read_fast_lines(before_line);
                if self.report.is_stopped() {
                    break;
                }
            }
            let Some(line) = self.expander.next_line(&mut self.sources) else {
                self.finish_buffer();
                continue;
            };
            let mut cursor = line.cursor();
            if self.dialect.statements.is_some() {
                self.line = Some(line.clone());
            }
            self.location = None;
            if let Err(problem) = self.check_size(cursor.here()).and_then(|()| read(self, &mut cursor)) {
                self.report(problem);
            }
        }
    }

    /// No one statement can add much, so it is enough to look before each.
    #[inline(always)]
    fn check_size(&self, at: Span) -> Checked {
        if self.program.statements.len() > limits::STATEMENTS {
            Err(limits::too_many(at, "labels and statements", limits::STATEMENTS))
        } else if self.program.symbols.count() > limits::SYMBOLS {
            Err(limits::too_many(at, "symbols", limits::SYMBOLS))
        } else if self.program.terms.count().max(self.program.items.len()) > limits::TERMS {
            Err(limits::too_many_terms(at))
        } else if self.program.strings.len() as u64 > limits::OUTPUT_BYTES {
            Err(limits::output_too_large(at))
        } else if self.conditions.len() > limits::OPEN_CONDITIONS {
            Err(limits::too_deep(at, "conditionals", limits::OPEN_CONDITIONS))
        } else {
            Ok(())
        }
    }

    fn finish_buffer(&mut self) {
        let depth = self.expander.depth();
        self.close_conditions(depth);
        self.passed_end.take_if(|(_, at_depth)| *at_depth == depth);
        self.expander.finish_buffer();
    }

    /// Stops reading the innermost buffer that `is_wanted`. False if there is none.
    fn leave(&mut self, is_wanted: impl Fn(Origin) -> bool) -> bool {
        let Some(depth) = self.expander.cut_short(is_wanted) else { return false };
        self.conditions.retain(|condition| condition.depth < depth);
        true
    }

    pub fn operation(&mut self, word: &str) -> Operation {
        self.operations.find(word)
    }

    pub fn report(&mut self, problem: Problem) {
        self.report.add(&self.sources, problem);
    }

    pub fn append(&mut self, kind: Kind, span: Span) {
        self.layout.append(&mut self.program, kind, span);
    }

    /// Steps over the comma between two items of a list. After a blank it may be the start of a comment instead.
    pub fn comma(&self, cursor: &mut Cursor) -> bool {
        (self.dialect.columns == Columns::Free || cursor.peek() == Some(b',')) && cursor.eat_spaced(b',')
    }

    pub fn name<'t>(&self, cursor: &mut Cursor<'t>) -> Checked<Word<'t>> {
        cursor.name(&self.dialect.name_chars).ok_or_else(|| cursor.expected("a name"))
    }
}
