//! Expressions. They may have fractions and an order that the source can change, so they have a reader of their own.

use super::characters::CharacterTable;
use super::labels;
use super::value::Value;
use crate::asm::core::expression::Binary::{self, *};
use crate::asm::core::parse::terms::byte_of;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span, limits};
use crate::asm::dialects::shared::spc700::operands::is_at_index;
use crate::asm::dialects::shared::text::{escaped_byte, is_in_name};

/// The spelling, the meaning (`None` is the power), and the precedence.
pub(crate) type Operator = (&'static str, Option<Binary>, u8);

/// The precedence of comparisons.
pub(crate) const COMPARISON: u8 = 2;
/// The lowest precedence of arithmetic.
pub(crate) const ARITHMETIC: u8 = 3;
/// Above that of every operator.
pub(crate) const SINGLE_VALUE: u8 = 10;

/// The operators, given the two precedences that the dialects disagree on.
pub(crate) const fn operators(of_xor: u8, of_and: u8) -> [Operator; 20] {
    [
        ("**", None, 9),
        ("*", Some(Multiply), 8),
        ("/", Some(Divide), 8),
        ("%", Some(Remainder), 8),
        ("+", Some(Add), 7),
        ("-", Some(Subtract), 7),
        ("<<", Some(ShiftLeft), 6),
        (">>", Some(ShiftRight), 6),
        ("&&", Some(LogicalAnd), 1),
        ("||", Some(LogicalOr), 1),
        ("^", Some(Xor), of_xor),
        ("&", Some(And), of_and),
        ("|", Some(Or), ARITHMETIC),
        ("==", Some(Equal), COMPARISON),
        ("=", Some(Equal), COMPARISON),
        ("!=", Some(NotEqual), COMPARISON),
        ("<=", Some(LessOrEqual), COMPARISON),
        (">=", Some(GreaterOrEqual), COMPARISON),
        ("<", Some(Less), COMPARISON),
        (">", Some(Greater), COMPARISON),
    ]
}

/// How the dialect reads expressions at present. Directives may change it.
#[derive(Clone, Copy, Default)]
pub(crate) struct MathRules {
    pub operators: &'static [Operator],
    /// If not, all arithmetic goes from left to right.
    pub has_precedence: bool,
    /// `2**3**2` is `2**(3**2)`.
    pub power_binds_right: bool,
    /// `1.5` is a number.
    pub reads_fractions: bool,
    /// If not, the result of each step is cut to a whole number.
    pub keeps_fractions: bool,
    /// `'\n'` is one character.
    pub has_escapes: bool,
    /// Reads a term that is no number, character, bracket or anonymous label, and has no common prefix.
    pub other_term: Option<fn(&mut Math, &mut Cursor) -> Checked<Value>>,
}

/// The work on all expressions so far, counted so that functions cannot call one another for ever.
#[derive(Default)]
struct Steps(usize);

/// The reading of one expression.
pub(crate) struct Math<'m, 'p> {
    pub parser: &'m mut Parser<'p>,
    rules: MathRules,
    /// `+X` and `+Y` end the expression.
    pub is_operand: bool,
    /// A dot after a number starts its bit, and not its fraction.
    pub has_bit: bool,
    /// Of brackets, operators and calls, which is limited for the sake of the stack.
    pub depth: usize,
    /// The most bytes that any one number or label is written with, for `Rules::sizes_by_spelling`.
    pub width: usize,
    /// It has a label whose address, which is not known yet, may be in the direct page.
    pub has_open_width: bool,
}

/// Reads an expression, and gives its place too.
pub(crate) fn read(parser: &mut Parser, cursor: &mut Cursor) -> Checked<(Value, Span)> {
    let start = cursor.after_blanks();
    let value = Math::new(parser).expression(cursor)?;
    Ok((value, cursor.since(start)))
}

/// Reads a whole number that cannot wait for later lines.
pub(crate) fn read_now(parser: &mut Parser, cursor: &mut Cursor) -> Checked<i64> {
    let (value, span) = read(parser, cursor)?;
    Ok(value.now(parser, span)? as i64)
}

impl<'m, 'p> Math<'m, 'p> {
    pub fn new(parser: &'m mut Parser<'p>) -> Math<'m, 'p> {
        let rules = *parser.state();
        Math { parser, rules, is_operand: false, has_bit: false, depth: 0, width: 0, has_open_width: false }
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
            let Some(&(_, operator, precedence)) = self.rules.operators.iter().find(|it| ahead.eat_text(it.0)) else {
                return Ok(left);
            };
            let precedence = if self.rules.has_precedence { precedence } else { precedence.min(ARITHMETIC) };
            if precedence < lowest {
                return Ok(left);
            }
            *cursor = ahead;
            let binds_right = operator.is_none() && self.rules.power_binds_right;
            let lowest_on_right = if binds_right { precedence } else { precedence + 1 };
            let right = self.nested(cursor, |math, cursor| math.operations_from(lowest_on_right, cursor))?;
            left = self.combine(left, operator, right, cursor.since(start))?;
        }
    }

    fn combine(&mut self, mut left: Value, operator: Option<Binary>, mut right: Value, span: Span) -> Checked<Value> {
        let parser = &mut *self.parser;
        let Some(operator) = operator else {
            let power = left.now(parser, span)?.powf(right.now(parser, span)?);
            return self.rounded(Value::Number(power), span);
        };
        // What is deferred has only whole numbers, so anything with a fraction is worked out now.
        if left.has_fraction() || right.has_fraction() {
            left = Value::Number(left.now(parser, span)?);
            right = Value::Number(right.now(parser, span)?);
        }
        if operator == Divide
            && self.rules.keeps_fractions
            && let (Some(dividend), Some(divisor)) = (left.so_far(parser, span)?, right.so_far(parser, span)?)
        {
            left = Value::Number(dividend);
            right = Value::Number(divisor);
        }
        self.charge(right.term_count(), span)?;
        self.rounded(left.apply(operator, right), span)
    }

    fn rounded(&self, value: Value, span: Span) -> Checked<Value> {
        match value {
            Value::Number(number) if !number.is_finite() => Err(Problem::error(span, "the result is not a number")),
            Value::Number(number) if !self.rules.keeps_fractions => Ok(Value::Number(number.trunc())),
            _ => Ok(value),
        }
    }

    /// Counts work against the limit on terms.
    pub fn charge(&mut self, steps: usize, span: Span) -> Checked {
        let Steps(total) = self.parser.state();
        *total += steps;
        if *total <= limits::TERMS { Ok(()) } else { Err(Problem::too_many_terms(span)) }
    }

    /// Notes that a part of the expression is written with so many bytes.
    pub fn widen(&mut self, bytes: usize) {
        self.width = self.width.max(bytes);
    }

    fn nested(
        &mut self,
        cursor: &mut Cursor,
        read: impl Fn(&mut Self, &mut Cursor) -> Checked<Value>,
    ) -> Checked<Value> {
        if self.depth > limits::EXPRESSION_DEPTH {
            return Err(Problem::expression_too_deep(cursor.here()));
        }
        self.depth += 1;
        let value = read(self, cursor);
        self.depth -= 1;
        value
    }

    /// Reads a term, with any prefix operators.
    pub fn value(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        cursor.skip_blanks();
        let start = *cursor;
        let value = self.nested(cursor, Self::term)?;
        // What is inside a bracket has been counted already.
        let steps = if start.peek() == Some(b'(') { 1 } else { value.term_count() };
        self.charge(steps, cursor.since(start))?;
        self.rounded(value, cursor.since(start))
    }

    fn term(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        if let Some(label) = labels::anonymous_value(self.parser, cursor)? {
            self.widen(2);
            Ok(label)
        } else if cursor.eat(b'(') {
            let value = self.expression(cursor)?;
            cursor.expect(b')')?;
            Ok(value)
        } else if cursor.eat(b'+') {
            self.value(cursor)
        } else if cursor.eat(b'-') {
            Ok(self.value(cursor)?.apply(Multiply, -1))
        } else if cursor.eat(b'~') {
            Ok(self.value(cursor)?.apply(Xor, -1))
        } else if cursor.eat_text("<:") {
            // The bank byte of a 65816's address.
            Ok(self.value(cursor)?.apply(ShiftRight, 16))
        } else if cursor.peek() == Some(b'\'') {
            self.character(cursor)
        } else if cursor.peek().is_some_and(|first| first.is_ascii_digit() || matches!(first, b'$' | b'%')) {
            self.number(cursor)
        } else if let Some(other_term) = self.rules.other_term {
            other_term(self, cursor)
        } else {
            Err(cursor.expected("a value"))
        }
    }

    fn character(&mut self, cursor: &mut Cursor) -> Checked<Value> {
        let start = *cursor;
        cursor.advance(1);
        let byte = if self.rules.has_escapes {
            escaped_byte(cursor)?
        } else {
            byte_of(cursor.next_char().unwrap_or_default(), cursor.since(start))?
        };
        self.widen(1);
        cursor.expect(b'\'')?;
        Ok(self.parser.state::<CharacterTable>().code_of(byte).into())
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
        self.widen(match radix {
            16 => digits.len().div_ceil(2),
            2 => digits.len().div_ceil(8),
            _ => 1 + usize::from(whole > 0xFF),
        });
        let may_have_fraction = radix == 10 && !self.has_bit && self.rules.reads_fractions;
        if may_have_fraction && matches!(cursor.bytes(), [b'.', b'0'..=b'9', ..]) {
            cursor.advance(1);
            cursor.take_while(|byte| byte.is_ascii_digit());
            return Ok(Value::Number(cursor.word_since(start).text.parse().unwrap_or(f64::NAN)));
        }
        Ok(Value::Number(whole as f64))
    }
}
