//! Building expressions, operands, data and statements.
//!
//! Operands and items of data lie end to end in the program. To build a list, note [`Builder::next_argument`] or
//! [`Builder::next_item`], push its members, and give that index to the method that appends the statement.

use crate::asm::core::expression::{Expression, ExpressionStart, SymbolId, Term};
use crate::asm::core::layout::{ForwardReferences, Layout};
use crate::asm::core::problem::Checked;
use crate::asm::core::program::{Argument, Block, Item, Kind, ListRange, Message, Mode, Program, Statement};
use crate::asm::core::source::{LineId, Span};
use crate::asm::core::symbols::{LocalScope, Symbols};
use crate::isa::{Mnemonic, Size};

pub(crate) struct Builder {
    pub(in crate::asm::core) program: Program,
    pub(in crate::asm::core) layout: Layout,
}

impl Builder {
    pub fn new(symbols: Symbols, forward_references: ForwardReferences) -> Builder {
        Builder { program: Program::new(symbols), layout: Layout::new(forward_references) }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn append(&mut self, kind: Kind, span: Span) {
        self.layout.append(&mut self.program, kind, span);
    }

    /// Takes back the last statement if it is a label in `line`, so that it can be appended again somewhere else.
    pub fn take_back_label(&mut self, line: LineId) -> Option<Statement> {
        self.program.statements.pop_if(|last| last.span.line == line && matches!(last.kind, Kind::Label(_)))
    }

    pub fn set_entry(&mut self, entry: Expression) {
        self.program.entry = Some(entry);
    }

    pub fn add_message(&mut self, message: Message) {
        self.program.messages.push(message);
    }

    /// See [`Program::is_for_rom`].
    pub fn set_for_rom(&mut self) {
        self.program.is_for_rom = true;
    }

    /// See [`Program::has_folded_constants`].
    pub fn set_folded_constants(&mut self) {
        self.program.has_folded_constants = true;
    }
}

/// Symbols. Named ones are defined through the parser, which reports those that are defined twice.
impl Builder {
    pub fn intern(&mut self, name: &str) -> SymbolId {
        self.program.symbols.intern(name)
    }

    /// A label with no name, which a [`Kind::Label`] must place later.
    pub fn temporary_label(&mut self, at: Span) -> SymbolId {
        self.program.symbols.temporary_label(at)
    }

    /// A label with no name, at the address where the next byte runs.
    pub fn label_here(&mut self, at: Span) -> SymbolId {
        let id = self.temporary_label(at);
        self.append(Kind::Label(id), at);
        id
    }

    /// Lets a constant be defined again.
    pub fn make_variable(&mut self, name: &str) {
        self.program.symbols.make_variable(name);
    }

    pub fn local_scope(&mut self) -> &mut LocalScope {
        &mut self.program.symbols.local_scope
    }
}

/// Expressions, whose terms are pushed in postfix order.
impl Builder {
    pub fn begin_expression(&self) -> ExpressionStart {
        self.program.terms.open()
    }

    pub fn push_term(&mut self, term: Term) {
        self.program.terms.push(term);
    }

    /// The terms pushed since `start`, which must leave one value.
    pub fn end_expression(&self, start: ExpressionStart, span: Span) -> Expression {
        self.program.terms.close(start, span)
    }

    /// A number that the source implies without writing it.
    pub fn constant(&mut self, value: u32, span: Span) -> Expression {
        self.program.terms.constant(value, span)
    }

    /// Notes that the reading of the source has relied on a value. It is an error if layout changes it afterwards.
    pub fn assume(&mut self, expression: Expression, value: i64) {
        self.program.assumed_values.push((expression, value));
    }
}

/// Instructions.
impl Builder {
    pub fn next_argument(&self) -> usize {
        self.program.arguments.len()
    }

    pub fn push_argument(&mut self, mode: Mode, size: Size, value: Expression) {
        self.program.arguments.push(Argument { mode, size, value });
    }

    /// Adds an operand that is written without a number, such as a register.
    pub fn push_bare_argument(&mut self, mode: Mode, span: Span) {
        let zero = self.constant(0, span);
        self.push_argument(mode, Size::Auto, zero);
    }

    /// The operands of the instruction that is being built.
    pub fn arguments(&self, first: usize) -> &[Argument] {
        &self.program.arguments[first..]
    }

    pub fn arguments_mut(&mut self, first: usize) -> &mut [Argument] {
        &mut self.program.arguments[first..]
    }

    /// Drops an operand of the instruction that is being built.
    pub fn remove_argument(&mut self, index: usize) {
        self.program.arguments.remove(index);
    }

    #[inline(always)]
    pub fn append_instruction(&mut self, mnemonic: Mnemonic, first_argument: usize, span: Span) {
        let arguments = ListRange::new(first_argument..self.next_argument());
        self.layout.append_instruction(&mut self.program, mnemonic, arguments, span);
    }
}

/// Data. `width` is the bytes in each unit.
impl Builder {
    pub fn next_item(&self) -> usize {
        self.program.items.len()
    }

    pub fn push_item(&mut self, item: Item) {
        self.program.items.push(item);
    }

    /// An item for the characters of a text, or the error of the first that has no code.
    pub fn text(&mut self, codes: impl Iterator<Item = Checked<u8>>) -> Checked<Item> {
        let strings = &mut self.program.strings;
        let first = strings.len();
        for code in codes {
            strings.push(code?);
        }
        Ok(Item::Text(ListRange::new(first..strings.len())))
    }

    pub fn append_data(&mut self, width: u8, first_item: usize, span: Span) {
        let items = ListRange::new(first_item..self.next_item());
        self.append(Kind::Data { width, items }, span);
    }

    pub fn append_bytes(&mut self, width: u8, bytes: &[u8], span: Span) {
        let item = self.program.add_text(bytes);
        let first_item = self.next_item();
        self.push_item(item);
        self.append_data(width, first_item, span);
    }

    /// `count` units, which are only reserved if there is no `fill`.
    pub fn append_block(&mut self, width: u8, count: Expression, fill: Option<Expression>) {
        self.append(Kind::Block(Box::new(Block { width, count, fill })), count.span);
    }
}
