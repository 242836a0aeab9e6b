//! The operands of the SPC700, in Sony's spelling, in asar's and in the 6502's.

use crate::asm::core::expression::Expression;
use crate::asm::core::program::Mode;
use crate::asm::core::{Checked, Cursor, Parser};
use crate::asm::dialects::shared::text::is_in_name;
use crate::isa::Register::{self, A, C, Psw, Sp, X, Y, Ya};
use crate::isa::Size;

use super::mnemonics::SpelledMnemonic;

/// How a dialect writes the numbers in operands.
pub(crate) struct NumberSyntax {
    /// Reads an address or an immediate value, and tells the size that its spelling asks for.
    pub value: fn(&mut Parser, &mut Cursor, &SpelledMnemonic) -> Checked<(Expression, Size)>,
    pub size_prefix: fn(&mut Cursor) -> Option<Size>,
    /// Steps over the mark of an inverted bit.
    pub inversion: fn(&mut Cursor, &SpelledMnemonic) -> bool,
}

/// Pushes an instruction's operands to the builder.
pub(crate) fn read(
    parser: &mut Parser,
    spelled: &SpelledMnemonic,
    numbers: &NumberSyntax,
    cursor: &mut Cursor,
) -> Checked {
    let mnemonic = spelled.mnemonic;
    let first = parser.builder.next_argument();
    if mnemonic.takes_operands() && !cursor.at_end() {
        // `STA $44,X` is indexed, where `MOV $44,X` stores X.
        let index_marks: &[u8] = if mnemonic.implies_registers() { b"+," } else { b"+" };
        let mut reader = Reader { parser, spelled, numbers, index_marks, bit: spelled.bit };
        reader.operand(cursor)?;
        while cursor.eat_spaced(b',') {
            reader.operand(cursor)?;
        }
    }
    // Registers that an instruction always uses may be written or not.
    match (parser.builder.arguments(first), mnemonic.name()) {
        ([_, last], "TSET1" | "TCLR1") if last.mode == Mode::Register(A) => parser.builder.remove_argument(first + 1),
        ([carry, _, _], "NOT1") if carry.mode == Mode::Register(C) => parser.builder.remove_argument(first),
        ([], "XCN" | "DAA" | "DAS") => parser.builder.push_bare_argument(Mode::Register(A), cursor.here()),
        _ => {}
    }
    Ok(())
}

/// True before the `+X` of `$44+X`, which is no addition.
pub(crate) fn is_at_index(mut cursor: Cursor) -> bool {
    cursor.eat_spaced(b'+') && matches!(cursor.take_while(is_in_name).text, "X" | "x" | "Y" | "y")
}

struct Reader<'r, 'p> {
    parser: &'r mut Parser<'p>,
    spelled: &'r SpelledMnemonic,
    numbers: &'r NumberSyntax,
    /// What may stand between an address and its index register.
    index_marks: &'r [u8],
    /// The mnemonic's bit, until an operand has taken it.
    bit: Option<u8>,
}

impl Reader<'_, '_> {
    fn operand(&mut self, cursor: &mut Cursor) -> Checked {
        let start = *cursor;
        // Where only a target can stand, `a` is a label.
        let name = self.spelled.mnemonic.name();
        let is_target = name.starts_with('B') || name == "CALL";
        if !is_target && let Some(mode) = self.register_or_pointer(cursor) {
            self.parser.builder.push_bare_argument(mode, cursor.since(start));
            return Ok(());
        }
        if cursor.eat(b'#') {
            let (value, _) = (self.numbers.value)(self.parser, cursor, self.spelled)?;
            self.parser.builder.push_argument(Mode::Immediate, Size::Auto, value);
            return Ok(());
        }
        if self.indirect(cursor)? {
            return Ok(());
        }
        let is_inverted = (self.numbers.inversion)(cursor, self.spelled);
        let (address, size) = self.address(cursor)?;
        let bit = match (cursor.eat(b'.'), self.bit.take()) {
            (true, _) => self.parser.single_term(cursor)?,
            (false, Some(bit)) => self.parser.builder.constant(bit.into(), address.span),
            _ if is_inverted => return Err(cursor.expected("a dot and the number of a bit")),
            _ => {
                let mode = self.index(self.index_marks, cursor).map_or(Mode::Address, Mode::Indexed);
                self.parser.builder.push_argument(mode, size, address);
                return Ok(());
            }
        };
        self.parser.builder.push_argument(if is_inverted { Mode::NotBit } else { Mode::Bit }, size, address);
        self.parser.builder.push_argument(Mode::BitNumber, Size::Auto, bit);
        Ok(())
    }

    /// An address, and the size that its prefix, the mnemonic or its spelling asks for.
    fn address(&mut self, cursor: &mut Cursor) -> Checked<(Expression, Size)> {
        let prefix = (self.numbers.size_prefix)(cursor);
        let (address, size) = (self.numbers.value)(self.parser, cursor, self.spelled)?;
        Ok((address, prefix.or(self.spelled.size).unwrap_or(size)))
    }

    /// `A`, `(X)`, and `(X)+` or `(X+)`, with either kind of bracket.
    fn register_or_pointer(&self, cursor: &mut Cursor) -> Option<Mode> {
        let mut ahead = *cursor;
        let mode = match open_bracket(&mut ahead) {
            Some(closing) => self.pointer(closing, &mut ahead)?,
            None => Mode::Register(self.lone_register(&mut ahead)?),
        };
        *cursor = ahead;
        Some(mode)
    }

    /// The cursor is past the opening bracket.
    fn pointer(&self, closing: u8, cursor: &mut Cursor) -> Option<Mode> {
        let register = self.parser.register(cursor, &[X, Y])?;
        let steps_inside = cursor.eat_spaced(b'+');
        if !cursor.eat_spaced(closing) {
            return None;
        }
        Some(if steps_inside || cursor.eat(b'+') { Mode::PointerIncrement(register) } else { Mode::Pointer(register) })
    }

    /// A register that is the whole operand.
    fn lone_register(&self, cursor: &mut Cursor) -> Option<Register> {
        let register = match self.parser.register(cursor, &[A, X, Y, Ya, Sp, Psw, C]) {
            Some(register) => register,
            // The 6502's name for the flags.
            None if matches!(self.spelled.mnemonic.name(), "PUSH" | "POP") && cursor.eat_text("P") => Psw,
            None => return None,
        };
        let rest = cursor.after_blanks();
        (rest.at_end() || rest.peek() == Some(b',')).then_some(register)
    }

    /// `[$44+X]` and `[$44]+Y`, with either kind of bracket. False where round brackets only group an expression.
    fn indirect(&mut self, cursor: &mut Cursor) -> Checked<bool> {
        let mut ahead = *cursor;
        let Some(closing) = open_bracket(&mut ahead) else { return Ok(false) };
        let (address, size) = self.address(&mut ahead)?;
        let inner = self.index(b"+,", &mut ahead);
        ahead.expect(closing)?;
        let outer = if inner.is_none() { self.index(self.index_marks, &mut ahead) } else { None };
        let mode = match (inner, outer) {
            (Some(inner), _) => Mode::IndexedIndirect(inner),
            (None, Some(outer)) if outer == Y || closing == b']' => Mode::IndirectIndexed(outer),
            _ if closing == b')' => return Ok(false),
            _ => return Err(ahead.expected("`+Y`").help("the indirect forms are `[dp+X]` and `[dp]+Y`")),
        };
        self.parser.builder.push_argument(mode, size, address);
        *cursor = ahead;
        Ok(true)
    }

    /// One of `marks`, and then X or Y.
    fn index(&self, marks: &[u8], cursor: &mut Cursor) -> Option<Register> {
        let mut ahead = *cursor;
        if !marks.iter().any(|&mark| ahead.eat_spaced(mark)) {
            return None;
        }
        let register = self.parser.register(&mut ahead, &[X, Y])?;
        *cursor = ahead;
        Some(register)
    }
}

/// Steps over a bracket, and gives the one that closes it.
fn open_bracket(cursor: &mut Cursor) -> Option<u8> {
    if cursor.eat_spaced(b'(') {
        Some(b')')
    } else if cursor.eat_spaced(b'[') {
        Some(b']')
    } else {
        None
    }
}
