//! A size and an address for each statement, and a value for each symbol.
//!
//! The first pass runs in step with the parser. More follow only if it had to guess, until no symbol moves.
//! Layout reports no errors of single statements: it gives them a harmless size and leaves them to `emit`.

use super::expression::Expression;
use super::limits;
use super::problem::{Checked, Problem};
use super::program::{Argument, Item, Kind, ListRange, Mode, Program, Statement};
use super::source::Span;
use crate::isa::{Mnemonic, Size, Value};

/// From this pass on an instruction that grows stays long, so that sizes cannot swing for ever.
const FIRST_PASS_OF_GROWTH: u32 = 4;

/// Which form an instruction gets when its address is defined further down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ForwardReferences {
    /// The longest, as in an assembler of two passes.
    Long,
    /// The longest at first, and then the shortest that fits.
    Shortened,
    /// The shortest at first, and then what it needs. This also finds a short form that fits only because it is short.
    Grown,
}

pub(crate) struct Layout {
    forward_references: ForwardReferences,
    pass: u32,
    /// The location counter: where the next byte is stored.
    location: u32,
    /// A size or an origin has rested on a value that was not known yet, so another pass is needed.
    has_guessed: bool,
    /// How far from `location` the next byte runs.
    run_offset: u32,
}

impl Layout {
    pub fn new(forward_references: ForwardReferences) -> Layout {
        Layout { forward_references, pass: 1, location: 0, has_guessed: false, run_offset: 0 }
    }

    /// Adds a statement to the program, and makes the first pass over it.
    pub fn append(&mut self, program: &mut Program, kind: Kind, span: Span) {
        program.statements.push(Statement { kind, span, address: 0, size: 0 });
        self.place(program, program.statements.len() - 1);
    }

    /// As [`Layout::append`] for the commonest statement, without going back to it through the list.
    #[inline(always)]
    pub fn append_instruction(&mut self, program: &mut Program, mnemonic: Mnemonic, arguments: ListRange, span: Span) {
        let kind = Kind::Instruction(mnemonic, arguments);
        let address = self.location;
        let size = self.instruction_size(program, mnemonic, arguments, 0);
        program.statements.push(Statement { kind, span, address, size });
        self.location = address.saturating_add(size);
    }

    /// Makes the remaining passes.
    pub fn finish(&mut self, program: &mut Program) -> Checked {
        let first_pass = self.pass;
        let most = limits::layout_passes(program.statements.len() + program.terms.count());
        while self.has_guessed {
            self.pass += 1;
            self.location = 0;
            self.run_offset = 0;
            program.symbols.begin_pass();
            for index in 0..program.statements.len() {
                self.place(program, index);
            }
            let Some(moved) = program.symbols.first_moved else { break };
            let passes = self.pass + 1 - first_pass;
            if passes >= most
                && let Some(span) = program.symbols[moved].defined_at
            {
                let message = format!("this value still changes after the limit of {most} passes");
                let help = "an origin or a size depends on an address that it moves";
                return Err(Problem::limit(span, message).help(help));
            }
        }
        Ok(())
    }

    /// Makes more passes, after the program has been changed.
    pub fn repeat(&mut self, program: &mut Program) -> Checked {
        self.has_guessed = true;
        self.finish(program)?;
        self.has_guessed = false;
        Ok(())
    }

    /// Gives one statement its address and size, and moves the location past it.
    fn place(&mut self, program: &mut Program, index: usize) {
        let size = match program.statements[index].kind {
            Kind::Label(id) => {
                program.symbols.place_label(id, self.location.wrapping_add(self.run_offset), &program.terms);
                0
            }
            Kind::Equate(id) => {
                program.symbols.equate(id, &program.terms);
                0
            }
            Kind::Origin(address) => {
                self.location = self.amount(program, address).unwrap_or(self.location);
                0
            }
            Kind::RunOffset(distance) => {
                let distance = program.evaluate(distance);
                self.has_guessed |= distance.is_err();
                self.run_offset = distance.unwrap_or(0) as u32;
                0
            }
            Kind::Storage(_) => 0,
            Kind::Align(unit) => {
                let aligned = self.amount(program, unit).and_then(|unit| self.location.checked_next_multiple_of(unit));
                aligned.map_or(0, |aligned| aligned - self.location)
            }
            Kind::Instruction(mnemonic, operands) => {
                self.instruction_size(program, mnemonic, operands, program.statements[index].size)
            }
            Kind::Data { width, items } => {
                let size = |item: &Item| match item {
                    Item::Value(_) => width.into(),
                    Item::Text(text) => text.range().len().next_multiple_of(width.into()) as u32,
                };
                program.items[items.range()].iter().map(size).fold(0, u32::saturating_add)
            }
            Kind::Block(ref block) => {
                self.amount(program, block.count).map_or(0, |count| count * u32::from(block.width))
            }
        };
        let statement = &mut program.statements[index];
        statement.address = self.location;
        statement.size = size;
        self.location = self.location.saturating_add(size);
    }

    /// An address or a count, if it is known and possible.
    fn amount(&mut self, program: &Program, expression: Expression) -> Option<u32> {
        let value = program.evaluate(expression);
        self.has_guessed |= value.is_err();
        u32::try_from(value.ok()?).ok().filter(|&value| value <= limits::ADDRESS_SPACE)
    }

    /// `last_size` is from the pass before.
    #[inline(always)]
    fn instruction_size(
        &mut self,
        program: &mut Program,
        mnemonic: Mnemonic,
        operands: ListRange,
        last_size: u32,
    ) -> u32 {
        match program.fast_form(mnemonic, &program.arguments[operands.range()]) {
            Some((form, _)) if self.pass < FIRST_PASS_OF_GROWTH => form.length.into(),
            _ => self.guess_size(program, mnemonic, operands, last_size),
        }
    }

    /// The size of any instruction, which may have to be guessed.
    fn guess_size(&mut self, program: &mut Program, mnemonic: Mnemonic, operands: ListRange, last_size: u32) -> u32 {
        let Some(index) = deciding_argument(&program.arguments[operands.range()]) else {
            return self.length(program, mnemonic, operands);
        };
        let deciding = operands.range().start + index;
        let is_unknown = program.evaluate(program.arguments[deciding].value).is_err();
        if is_unknown && self.forward_references != ForwardReferences::Grown {
            program.arguments[deciding].size = Size::Widest;
        }
        let mut size = self.length(program, mnemonic, operands);
        if self.pass >= FIRST_PASS_OF_GROWTH && size > last_size {
            program.arguments[deciding].size = Size::Widest;
            size = self.length(program, mnemonic, operands);
        }
        if is_unknown && self.forward_references != ForwardReferences::Long {
            // The next pass knows the value, and chooses again.
            program.arguments[deciding].size = Size::Auto;
            self.has_guessed = true;
        }
        size
    }

    /// With zero for a value that is not known yet.
    fn length(&self, program: &Program, mnemonic: Mnemonic, operands: ListRange) -> u32 {
        let arguments = &program.arguments[operands.range()];
        if let [only] = arguments
            && let value = (Value { number: program.evaluate(only.value).unwrap_or(0), size: only.size })
            && let Some(form) = only.mode.fast().and_then(|operand| mnemonic.fast_forms().choose(operand, value))
        {
            return form.length.into();
        }
        let encoded = program.encode(mnemonic, arguments, self.location);
        encoded.map_or_else(|error| error.length(), |encoded| encoded.bytes().len()) as u32
    }
}

/// The operand whose value chooses between a short and a long form, unless the source has chosen.
/// It is the first address: any later one is a mask, a page or a branch target.
fn deciding_argument(arguments: &[Argument]) -> Option<usize> {
    let first = arguments.iter().position(|it| matches!(it.mode, Mode::Address | Mode::Indexed(_)));
    first.filter(|&at| arguments[at].size == Size::Auto)
}
