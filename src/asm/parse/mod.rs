//! Stage 3: lines to statements, each parsed once. Dialects are assembled from the parts in this folder.

pub(super) mod asar;
pub(super) mod blocks;
mod built_in;
mod cursor;
pub(super) mod data;
pub(super) mod directives;
mod expression;
pub(super) mod head;
pub(super) mod motorola_operands;
mod operands;
mod operation;
mod plain_lines;
pub(super) mod preprocessor;
mod scopes;
pub(super) mod sony;
pub(super) mod spc700_operands;
pub(super) mod terms;
mod text_defines;
mod units;

pub(super) use cursor::{Alphabet, Cursor, Word};
pub(super) use expression::{C_OPERATORS, ExpressionSyntax, Operator, PREFIX_OPERATORS};
pub(super) use head::Head;
pub(super) use operation::{Directive, Operation};

use self::blocks::OpenCondition;
use self::built_in::BuiltIns;
use self::cursor::is_blank;
use self::operation::Operations;
use super::dialect::{BeforePlainLine, Columns, Dialect};
use super::expand::{Expander, Line};
use super::layout::Layout;
use super::limits;
use super::link::Link;
use super::program::{Kind, Program, Run};
use super::read::{Finder, SourceFile};
use super::report::{Checked, Problem, Report, Warning};
use super::source::{Origin, Sources, Span};
use super::symbols::{Definition, SymbolId, Symbols};
use crate::common::Cpu;
use crate::isa::Mnemonic;

/// What must be known before the first line, though any line may reveal it.
/// When one does, the source is read again from the start.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Premises {
    pub cpu: Option<Cpu>,
    /// Two symbols differ only in letter case.
    pub case_matters: bool,
    /// In a dialect in which case matters, a name is used in another than that of its definition.
    pub has_wrong_case: bool,
    /// Names of built-in includes that a source defines below their first use, with the number of that source.
    pub overridden_built_ins: std::collections::BTreeSet<(usize, String)>,
    /// Symbols that are spelled like registers, and win where an operand could be either.
    pub register_like_symbols: Vec<String>,
    /// Symbols of inner scopes that are used above their definitions, where an outer one could have been meant.
    pub late_symbols: std::collections::BTreeSet<String>,
}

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
    premises: &'a Premises,
    revised: Premises,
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
    pub fn new(dialect: &'static Dialect, premises: &'a Premises, finder: Finder<'a>, report: Report) -> Parser<'a> {
        Parser {
            dialect,
            sources: Sources::default(),
            program: Program::new(Symbols::new(
                !premises.case_matters
                    && (premises.has_wrong_case || !dialect.statements.is_some_and(|it| it.case_matters)),
            )),
            link: Link::default(),
            built_ins: BuiltIns::default(),
            radix: 10,
            layout: Layout::new(dialect.forward_references),
            report,
            premises,
            revised: premises.clone(),
            has_unread_lines: false,
            expander: Expander::new(finder),
            operations: Operations::new(dialect, premises.cpu),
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
                self.read_lines(file, self.dialect.plain_lines, statements.read);
            }
            None => self.read_lines(file, self.dialect.plain_lines, Parser::statement),
        }
    }

    /// Completes the layout. Fails with better premises if the source has revealed any.
    pub fn finish(mut self) -> Result<(Parsed, Report), Premises> {
        if let Some(statements) = self.dialect.statements {
            (statements.finish)(&mut self);
        }
        self.keep_macro_names();
        self.program.chip = self.built_ins.chip();
        let defined = self.taken_for_registers.into_iter().filter(|name| self.program.symbols.is_defined(name));
        self.revised.register_like_symbols.extend(defined);
        if self.revised.cpu != self.premises.cpu {
            // The rest was learnt without knowing one instruction.
            return Err(Premises { cpu: self.revised.cpu, ..Premises::default() });
        }
        if self.revised != *self.premises {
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
        plain_lines: Option<BeforePlainLine>,
        mut read: impl FnMut(&mut Self, &mut Cursor) -> Checked,
    ) {
        if self.premises.cpu.is_some() {
            let lines = memchr::memchr_iter(b'\n', file.text.as_bytes()).count().min(limits::LINES) + 1;
            self.sources.reserve(lines);
            self.program.reserve(lines);
        }
        self.expander.enter_root(&mut self.sources, file);
        while self.expander.depth() > 0 && !self.report.is_stopped() && self.revised.cpu == self.premises.cpu {
            if let Some(before_line) = plain_lines {
                self.read_plain_lines(before_line);
                if self.report.is_stopped() {
                    break;
                }
            }
            let Some(line) = self.expander.next_line(&mut self.sources) else {
                self.finish_passage();
                continue;
            };
            let mut cursor = line.cursor();
            if self.dialect.statements.is_some() {
                self.line = Some(line.clone());
            }
            self.location = None;
            if self.sources.lines().len() > limits::LINES {
                self.tell(Problem::fatal(cursor.here(), format!("more lines than the limit of {}", limits::LINES)));
            } else if let Err(problem) = read(self, &mut cursor) {
                self.tell(problem);
            }
        }
    }

    fn finish_passage(&mut self) {
        let depth = self.expander.depth();
        self.close_conditions(depth);
        self.passed_end.take_if(|(_, at_depth)| *at_depth == depth);
        self.expander.finish_passage();
    }

    fn statement(&mut self, cursor: &mut Cursor) -> Checked {
        let head = (self.dialect.head)(self, cursor);
        self.perform(head, cursor)
    }

    /// Reads what follows the head of a statement.
    #[inline(always)]
    pub fn perform(&mut self, head: Checked<Head>, cursor: &mut Cursor) -> Checked {
        if self.passed_end.is_some() && self.is_text_after_end(&head) {
            self.leave(Origin::is_file);
            return Ok(());
        }
        let Head { label, operation } = head?;
        let Some((word, operation)) = operation else {
            if let Some(label) = label {
                self.lone_label(label);
            }
            return Ok(());
        };
        cursor.skip_blanks();
        if !matches!(
            operation,
            Operation::Directive(Directive::TakesLabel(_) | Directive::Block(_)) | Operation::Unknown
        ) {
            self.place_label(label);
        }
        match operation {
            Operation::Instruction(mnemonic) => return self.instruction(mnemonic, word, cursor),
            Operation::Directive(directive) => self.directive(directive, label, word, cursor)?,
            Operation::Macro(index) => self.call_macro(index, word, cursor)?,
            Operation::Unknown => self.unknown_operation(label, word, cursor)?,
        }
        self.end_of_statement(cursor)
    }

    /// After an `END` that does not stop the reading, the first line that is no statement does.
    fn is_text_after_end(&mut self, head: &Checked<Head>) -> bool {
        match (head, self.passed_end) {
            (Err(_) | Ok(Head { operation: Some((_, Operation::Unknown)), .. }), _) => true,
            (Ok(Head { operation: Some((word, Operation::Instruction(_))), .. }), Some((end, _))) => {
                let warning = Problem::warning(Warning::AfterEnd, end, "instructions after `END` are assembled too");
                self.tell(warning.see(word.span, "the first of them"));
                false
            }
            _ => false,
        }
    }

    fn lone_label(&mut self, label: Word) {
        let has_colon = || self.sources.line(label.span.line)[label.span.end as usize..].starts_with(':');
        if let Operation::Instruction(mnemonic) = self.operations.find(label.text)
            && !mnemonic.takes_operands()
            && !has_colon()
        {
            let message = format!("`{}` in the first column is a label, and not an instruction", label.text);
            self.tell(Problem::warning(Warning::MnemonicLabel, label.span, message).help("indent it, or add a `:`"));
        }
        self.place_label(Some(label));
    }

    fn instruction(&mut self, mnemonic: Mnemonic, word: Word, cursor: &mut Cursor) -> Checked {
        let first = self.program.arguments.len();
        let mnemonic = (self.dialect.operands)(self, mnemonic, cursor)?;
        self.end_of_statement(cursor)?;
        let arguments = Run::new(first..self.program.arguments.len());
        self.layout.append_instruction(&mut self.program, mnemonic, arguments, word.span);
        Ok(())
    }

    /// Checks that only a comment is left, and steps over it.
    #[inline(always)]
    fn end_of_statement(&mut self, cursor: &mut Cursor) -> Checked {
        let rest = cursor.after_blanks();
        let is_apart = rest.here() != cursor.here();
        match self.dialect.columns {
            _ if rest.at_end() => {}
            Columns::Fields if is_apart => {}
            // AS0 stops reading at a sign that cannot go on, and published sources have such slips for `#$`.
            Columns::Fields if rest.peek() == Some(b'$') => {
                let skipped = cursor.take_while(|byte| !is_blank(byte)).span;
                self.tell(Problem::warning(Warning::CutOperand, skipped, "this is read as a comment"));
            }
            Columns::Fields => return Err(rest.expected("the end of the operand")),
            Columns::Free => return Err(rest.expected("the end of the statement").help("a comment starts with `;`")),
        }
        cursor.skip_line();
        Ok(())
    }

    /// Stops reading the innermost passage that `is_wanted`. False if there is none.
    fn leave(&mut self, is_wanted: impl Fn(Origin) -> bool) -> bool {
        let Some(depth) = self.expander.cut_short(is_wanted) else { return false };
        self.conditions.retain(|condition| condition.depth < depth);
        true
    }

    pub fn operation(&mut self, word: &str) -> Operation {
        self.operations.find(word)
    }

    pub fn tell(&mut self, problem: Problem) {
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
        cursor.name(&self.dialect.alphabet).ok_or_else(|| cursor.expected("a name"))
    }

    #[inline(always)]
    pub fn place_label(&mut self, label: Option<Word>) {
        if let Some(label) = label {
            self.define(label, Definition::Label);
        }
    }

    /// Every definition of a name comes through here.
    pub fn define(&mut self, name: Word, definition: Definition) {
        match (self.program.symbols.define(name.text, name.span, definition), definition) {
            (Ok(id), Definition::Label) => self.append(Kind::Label(id), name.span),
            (Ok(id), Definition::Constant(_) | Definition::Variable(_)) => self.append(Kind::Equate(id), name.span),
            (_, Definition::Missing | Definition::Faulty) => {}
            (Err(earlier), _) => self.redefine(name, earlier, definition),
        }
    }

    fn redefine(&mut self, name: Word, earlier: SymbolId, definition: Definition) {
        if self.override_built_in(earlier) {
            return;
        }
        let earlier = &self.program.symbols[earlier];
        // Include files often repeat one another's equates.
        if let (Definition::Constant(_), Definition::Constant(again)) = (earlier.definition, definition)
            && let Some(value) = earlier.value.filter(|&value| self.program.evaluate(again) == Ok(value))
        {
            self.program.relied_on.push((again, value));
            return;
        }
        self.revised.case_matters |= &*earlier.name != name.text;
        let mut problem = Problem::error(name.span, format!("`{}` is defined twice", name.text));
        if let Some(first) = earlier.defined_at {
            problem = problem.see(first, "first defined here");
        }
        if matches!(self.sources.origin(name.span.line), Origin::Macro(_)) {
            problem = problem.help("a label that ends in `\\@` differs in each call of its macro");
        }
        self.tell(problem);
    }
}
