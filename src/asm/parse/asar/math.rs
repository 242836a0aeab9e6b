//! Expressions. asar's have fractions and an order that the source can change, so they have a reader of their own.

use super::text::{escaped_byte, is_in_name};
use super::value::Value;
use super::{functions, labels, macros};
use crate::asm::expression::Binary::{self, *};
use crate::asm::limits;
use crate::asm::parse::spc700_operands::is_at_index;
use crate::asm::parse::terms::byte_of;
use crate::asm::parse::{Cursor, Parser};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;

/// The spelling, the meaning (`None` is the power), and the precedence in asar and in spcasm.
const OPERATORS: &[(&str, Option<Binary>, u8, u8)] = &[
    ("**", None, 9, 9),
    ("*", Some(Multiply), 8, 8),
    ("/", Some(Divide), 8, 8),
    ("%", Some(Remainder), 8, 8),
    ("+", Some(Add), 7, 7),
    ("-", Some(Subtract), 7, 7),
    ("<<", Some(ShiftLeft), 6, 6),
    (">>", Some(ShiftRight), 6, 6),
    ("&&", Some(LogicalAnd), 1, 1),
    ("||", Some(LogicalOr), 1, 1),
    ("^", Some(Xor), ARITHMETIC, 5),
    ("&", Some(And), ARITHMETIC, 4),
    ("|", Some(Or), ARITHMETIC, ARITHMETIC),
    ("==", Some(Equal), COMPARISON, COMPARISON),
    ("=", Some(Equal), COMPARISON, COMPARISON),
    ("!=", Some(NotEqual), COMPARISON, COMPARISON),
    ("<=", Some(LessOrEqual), COMPARISON, COMPARISON),
    (">=", Some(GreaterOrEqual), COMPARISON, COMPARISON),
    ("<", Some(Less), COMPARISON, COMPARISON),
    (">", Some(Greater), COMPARISON, COMPARISON),
];
pub(super) const COMPARISON: u8 = 2;
const ARITHMETIC: u8 = 3;
/// Above that of every operator.
pub(super) const SINGLE_VALUE: u8 = 10;

pub(super) struct Math<'m, 'p> {
    pub parser: &'m mut Parser<'p>,
    /// `+X` and `+Y` end the expression.
    pub is_operand: bool,
    /// A dot after a number starts its bit, and not its fraction.
    pub has_bit: bool,
    /// The parameters of the function whose body this is.
    pub parameters: &'m [(&'m str, functions::Argument)],
    pub depth: usize,
    /// The most bytes that any one number or label is written with, by which asar chooses a form.
    pub width: usize,
    /// A label whose address, which is not known yet, may be in the direct page.
    pub has_open_width: bool,
}

impl<'m, 'p> Math<'m, 'p> {
    pub fn new(parser: &'m mut Parser<'p>) -> Math<'m, 'p> {
        Math { parser, is_operand: false, has_bit: false, parameters: &[], depth: 0, width: 0, has_open_width: false }
    }

    pub fn expression(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        self.operations_from(1, cursor)
    }

    /// Reads values joined by operators of at least the given precedence.
    pub fn operations_from(&mut self, lowest: u8, cursor: &mut Cursor) -> Checked<Value> {
        let start = cursor.after_blanks();
        let mut left = self.value(cursor)?;
        loop {
            let mut ahead = cursor.after_blanks();
            if ahead.at_end() || (self.is_operand && is_at_index(ahead)) {
                return Ok(left);
            }
            let Some(&(_, operator, in_asar, in_spcasm)) = OPERATORS.iter().find(|it| ahead.eat_text(it.0)) else {
                return Ok(left);
            };
            let state = &self.parser.asar;
            let precedence = match state.is_spcasm {
                true => in_spcasm,
                false if state.settings.has_precedence => in_asar,
                false => in_asar.min(ARITHMETIC),
            };
            if precedence < lowest {
                return Ok(left);
            }
            *cursor = ahead;
            let binds_left = !state.is_spcasm || operator.is_some();
            let right =
                self.nested(cursor, |math, cursor| math.operations_from(precedence + u8::from(binds_left), cursor))?;
            left = self.apply(left, operator, right, cursor.since(start))?;
        }
    }

    fn apply(&mut self, mut left: Value, operator: Option<Binary>, mut right: Value, span: Span) -> Checked<Value> {
        let parser = &mut *self.parser;
        let Some(operator) = operator else {
            let power = parser.now(&left, span)?.powf(parser.now(&right, span)?);
            return self.rounded(Value::Number(power), span);
        };
        if left.has_fraction() || right.has_fraction() {
            (left, right) = (Value::Number(parser.now(&left, span)?), Value::Number(parser.now(&right, span)?));
        }
        if operator == Divide
            && parser.asar.settings.keeps_fractions
            && let (Some(dividend), Some(divisor)) = (parser.so_far(&left, span)?, parser.so_far(&right, span)?)
        {
            (left, right) = (Value::Number(dividend), Value::Number(divisor));
        }
        self.charge(right.size(), span)?;
        self.rounded(left.with(operator, right), span)
    }

    pub fn rounded(&self, value: Value, span: Span) -> Checked<Value> {
        match value {
            Value::Number(number) if !number.is_finite() => Err(Problem::error(span, "the result is not a number")),
            Value::Number(number) if !self.parser.asar.settings.keeps_fractions => Ok(Value::Number(number.trunc())),
            _ => Ok(value),
        }
    }

    /// Counts work against the limit on terms.
    pub fn charge(&mut self, steps: usize, span: Span) -> Checked {
        self.parser.asar.steps += steps;
        if self.parser.asar.steps <= limits::TERMS { Ok(()) } else { Err(limits::too_many_terms(span)) }
    }

    fn nested(
        &mut self,
        cursor: &mut Cursor,
        read: impl Fn(&mut Self, &mut Cursor) -> Checked<Value>,
    ) -> Checked<Value> {
        if self.depth > limits::EXPRESSION_DEPTH {
            return Err(limits::expression_too_deep(cursor.here()));
        }
        self.depth += 1;
        let value = read(self, cursor);
        self.depth -= 1;
        value
    }

    fn value(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        cursor.skip_blanks();
        let start = *cursor;
        let value = self.nested(cursor, Self::term)?;
        self.charge(if matches!(start.peek(), Some(b'(')) { 1 } else { value.size() }, cursor.since(start))?;
        self.rounded(value, cursor.since(start))
    }

    fn term(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        let is_spcasm = self.parser.asar.is_spcasm;
        if let Some(label) = labels::anonymous_value(self, cursor)? {
            Ok(label)
        } else if cursor.eat(b'(') {
            let value = self.expression(cursor)?;
            cursor.expect(b')').map(|()| value)
        } else if cursor.eat(b'+') {
            self.value(cursor)
        } else if cursor.eat(b'-') {
            Ok(self.value(cursor)?.with(Multiply, -1))
        } else if cursor.eat(b'~') {
            Ok(self.value(cursor)?.with(Xor, -1))
        } else if cursor.eat_text("<:") {
            Ok(self.value(cursor)?.with(ShiftRight, 16))
        } else if is_spcasm && cursor.peek() == Some(b'<') {
            macros::value_of_parameter(self.parser, cursor)
        } else if !is_spcasm && cursor.eat(b'!') {
            Ok(self.value(cursor)?.with(LessOrEqual, 0))
        } else if cursor.peek() == Some(b'\'') {
            self.character(cursor)
        } else if cursor.peek().is_some_and(|first| first.is_ascii_digit() || matches!(first, b'$' | b'%')) {
            self.number(cursor)
        } else if let Some(value) = functions::value_of_name(self, cursor)? {
            Ok(value)
        } else {
            labels::value(self, cursor)
        }
    }

    fn character(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        let start = *cursor;
        cursor.advance(1);
        let byte = match self.parser.asar.is_spcasm {
            true => escaped_byte(cursor)?,
            false => byte_of(cursor.next_char().unwrap_or_default(), cursor.since(start))?,
        };
        self.width = self.width.max(1);
        cursor.expect(b'\'').map(|()| self.parser.asar.data.code_of(byte).into())
    }

    fn number(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        let start = *cursor;
        let radix = if cursor.eat(b'$') {
            16
        } else if cursor.eat(b'%') {
            2
        } else {
            10
        };
        let digits = cursor.take_while(is_in_name).text;
        let Ok(whole) = u64::from_str_radix(digits, radix) else {
            let word = cursor.word_since(start);
            let problem = Problem::error(word.span, format!("`{}` is not a number", word.text));
            return Err(problem.help("hexadecimal numbers start with `$`, and binary ones with `%`"));
        };
        self.width = self.width.max(match radix {
            16 => digits.len().div_ceil(2),
            2 => digits.len().div_ceil(8),
            _ => 1 + usize::from(whole > 0xFF),
        });
        let may_have_fraction = radix == 10 && !self.has_bit && !self.parser.asar.is_spcasm;
        if may_have_fraction && matches!(cursor.bytes(), [b'.', b'0'..=b'9', ..]) {
            cursor.advance(1);
            cursor.take_while(|byte| byte.is_ascii_digit());
            return Ok(Value::Number(cursor.word_since(start).text.parse().unwrap_or(f64::NAN)));
        }
        Ok(Value::Number(whole as f64))
    }
}

impl Parser<'_> {
    pub(super) fn math(&mut self, cursor: &mut Cursor) -> Checked<(Value, Span)> {
        let start = cursor.after_blanks();
        let value = Math::new(self).expression(cursor)?;
        Ok((value, cursor.since(start)))
    }

    /// A whole number that cannot wait for later lines.
    pub(super) fn math_now(&mut self, cursor: &mut Cursor) -> Checked<i64> {
        let (value, span) = self.math(cursor)?;
        Ok(self.now(&value, span)? as i64)
    }
}
