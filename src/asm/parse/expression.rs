//! Operators and brackets, by the dialect's tables.

use super::{Cursor, Parser};
use crate::asm::dialect::Columns;
use crate::asm::expression::Binary::{self, *};
use crate::asm::expression::{Expression, NoValue, Term, Unary};
use crate::asm::limits;
use crate::asm::report::{Checked, Problem, Warning};
use crate::asm::symbols::Definition;
use crate::common::Pasted;

/// The spelling, the meaning and the precedence, which is higher for what binds more tightly and at least 1.
pub(in crate::asm) type Operator = (&'static str, Binary, u8);

#[derive(Clone, Copy)]
pub(in crate::asm) struct ExpressionSyntax {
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

pub(in crate::asm) const PREFIX_OPERATORS: &[(&str, Unary)] = &[
    ("-", Unary::Negate),
    ("+", Unary::Plus),
    ("~", Unary::Complement),
    ("!", Unary::Not),
    ("<", Unary::LowByte),
    (">", Unary::HighByte),
];

pub(in crate::asm) const C_OPERATORS: &[Operator] = &[
    ("+", Add, 9),
    ("-", Subtract, 9),
    ("*", Multiply, 10),
    ("/", Divide, 10),
    ("%", Remainder, 10),
    ("<<", ShiftLeft, 8),
    (">>", ShiftRight, 8),
    ("<>", NotEqual, 6),
    ("<=", LessOrEqual, 7),
    (">=", GreaterOrEqual, 7),
    ("<", Less, 7),
    (">", Greater, 7),
    ("==", Equal, 6),
    ("=", Equal, 6),
    ("!=", NotEqual, 6),
    ("&&", LogicalAnd, 2),
    ("||", LogicalOr, 1),
    ("&", And, 5),
    ("^", Xor, 4),
    ("|", Or, 3),
];

/// How many brackets a function counts as.
const FUNCTION_DEPTH: usize = 25;

/// Where an expression may have blanks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blanks {
    /// A blank starts the comment.
    Nowhere,
    AroundComparisons,
    Anywhere,
}

#[derive(Clone, Copy)]
struct Context {
    blanks: Blanks,
    depth: usize,
}

impl Parser<'_> {
    pub fn expression(&mut self, cursor: &mut Cursor) -> Checked<Expression> {
        self.expression_with(cursor, Blanks::Nowhere, 1)
    }

    /// An expression with no operator outside brackets.
    pub fn single_term(&mut self, cursor: &mut Cursor) -> Checked<Expression> {
        self.expression_with(cursor, Blanks::Nowhere, u8::MAX)
    }

    /// The value of an expression that steers the reading of the source, and so cannot wait for later lines.
    pub fn value_now(&mut self, cursor: &mut Cursor) -> Checked<i64> {
        let expression = self.expression_with(cursor, Blanks::AroundComparisons, 1)?;
        match self.program.evaluate(expression) {
            Ok(value) => {
                self.program.assumed_values.push((expression, value));
                Ok(value)
            }
            Err(NoValue::DivisionByZero) => Err(Problem::error(expression.span, "division by zero")),
            Err(NoValue::Unknown) => {
                let symbols = &self.program.symbols;
                let mut used = self.program.terms.symbols(expression).map(|(id, span)| (&symbols[id], span));
                match used
                    .find(|(symbol, _)| symbol.value.is_none() && !matches!(symbol.definition, Definition::Faulty))
                {
                    Some((symbol, span)) => Err(Problem::error(span, format!("`{}` has no value yet", symbol.name))
                        .help("a condition or a count can use only what is defined above it")),
                    None => Ok(0),
                }
            }
        }
    }

    fn expression_with(&mut self, cursor: &mut Cursor, in_fields: Blanks, precedence: u8) -> Checked<Expression> {
        let blanks = if self.dialect.columns == Columns::Free { Blanks::Anywhere } else { in_fields };
        cursor.skip_blanks();
        let (start, opening) = (*cursor, self.program.terms.open());
        self.operations_from(precedence, cursor, Context { blanks, depth: 0 })?;
        if blanks != Blanks::Anywhere {
            self.warn_of_cut_operand(*cursor);
        }
        Ok(self.program.terms.close(opening, cursor.since(start)))
    }

    /// Reads values joined by operators of at least the given precedence.
    fn operations_from(&mut self, lowest: u8, cursor: &mut Cursor, context: Context) -> Checked {
        self.value(cursor, context)?;
        loop {
            let mut ahead = *cursor;
            let is_apart = ahead.skip_blanks();
            if ahead.at_end() || ahead.peek() == Some(b',') {
                return Ok(());
            }
            let is_spaced = context.blanks != Blanks::Anywhere && self.is_at_spaced_operator(ahead);
            if is_apart && context.blanks == Blanks::Nowhere && !is_spaced {
                return Ok(());
            }
            let Some(&(_, operator, precedence)) = self.operator(&mut ahead).filter(|operator| operator.2 >= lowest)
            else {
                return Ok(());
            };
            if is_apart && context.blanks == Blanks::AroundComparisons && !is_comparison(operator) && !is_spaced {
                return Ok(());
            }
            *cursor = if context.blanks == Blanks::Nowhere && !is_spaced { ahead } else { ahead.after_blanks() };
            self.operations_from(precedence + 1, cursor, context)?;
            self.program.terms.push(Term::Binary(operator));
        }
    }

    /// Tells the rest of an operand from a comment such as `- wait here`, and from the mask in `BSET 0,X %1`.
    fn is_at_spaced_operator(&mut self, mut cursor: Cursor) -> bool {
        let start = cursor;
        if !self.dialect.expressions.has_spaced_operators || self.operator(&mut cursor).is_none() {
            return false;
        }
        if !cursor.skip_blanks() && matches!(start.peek(), Some(b'%' | b'*')) {
            return false;
        }
        let word = cursor.name(&self.dialect.name_chars);
        if word.is_none() {
            return cursor.peek().is_some_and(|first| first.is_ascii_digit() || b"$%@'(~".contains(&first));
        }
        let mut after = cursor.after_blanks();
        let is_known = word.is_some_and(|word| self.program.symbols.is_defined(word.text));
        (is_known || start.peek() != Some(b'*'))
            && (after.at_end() || matches!(after.peek(), Some(b',' | b'(')) || self.operator(&mut after).is_some())
    }

    /// Reads the bracket after a function's name, as a part of the expression that is being read.
    pub fn bracketed(&mut self, cursor: &mut Cursor) -> Checked {
        // Each function starts the count of nesting anew, so the stack needs a limit of its own.
        self.open_functions += 1;
        let result =
            self.value(cursor, Context { blanks: Blanks::Nowhere, depth: self.open_functions * FUNCTION_DEPTH });
        self.open_functions -= 1;
        result
    }

    fn operator(&self, cursor: &mut Cursor) -> Option<&'static Operator> {
        let syntax = &self.dialect.expressions;
        if (syntax.ends_before)(*cursor) { None } else { syntax.binary.iter().find(|it| cursor.eat_text(it.0)) }
    }

    fn value(&mut self, cursor: &mut Cursor, context: Context) -> Checked {
        if context.depth > limits::EXPRESSION_DEPTH {
            return Err(limits::expression_too_deep(cursor.here()));
        }
        if self.program.terms.count() > limits::TERMS {
            return Err(limits::too_many_terms(cursor.here()));
        }
        let inner = Context { depth: context.depth + 1, ..context };
        let syntax = &self.dialect.expressions;
        if cursor.peek().is_some_and(|first| first.is_ascii_alphanumeric() || first == b'$') {
            (syntax.term)(self, cursor)
        } else if cursor.eat(b'(') {
            cursor.skip_blanks();
            self.operations_from(1, cursor, Context { blanks: Blanks::Anywhere, ..inner })?;
            cursor.expect(b')')
        } else if let Some(&(_, operator)) = syntax.prefix.iter().find(|(spelling, _)| cursor.eat_text(spelling)) {
            if context.blanks == Blanks::Anywhere {
                cursor.skip_blanks();
            }
            self.value(cursor, inner)?;
            self.program.terms.push(Term::Unary(operator));
            Ok(())
        } else {
            (syntax.term)(self, cursor)
        }
    }

    /// `TABLE + 1` is `TABLE` and a comment. That is seldom meant if the comment holds nothing else.
    fn warn_of_cut_operand(&mut self, end: Cursor) {
        let start = end.after_blanks();
        let mut ahead = start;
        if ahead.at_end() || ahead.here() == end.here() {
            return;
        }
        let is_pasted = |cursor: &mut Cursor| cursor.next_char().and_then(Pasted::of).is_some();
        if self.operator(&mut ahead).map_or_else(|| is_pasted(&mut ahead), |operator| !is_comparison(operator.1)) {
            self.warn_if_value_follows(start, ahead);
        }
    }

    /// `start` is where a comment starts, and `ahead` is past the operator or the comma that it starts with.
    pub(super) fn warn_if_value_follows(&mut self, start: Cursor, mut ahead: Cursor) {
        ahead.skip_blanks();
        let word = ahead.take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'$' | b'%' | b'_')).text;
        let is_value = word.starts_with(|first: char| first.is_ascii_digit() || first == '$' || first == '%')
            || (start.peek() != Some(b'*') && self.program.symbols.is_defined(word));
        if is_value && (ahead.after_blanks().at_end() || ahead.peek() == Some(b',')) {
            let warning = Problem::warning(Warning::CutOperand, ahead.since(start), "this is read as a comment");
            self.report(warning.help("a blank ends the operand, so leave it out"));
        }
    }
}

fn is_comparison(operator: Binary) -> bool {
    matches!(operator, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | LogicalAnd | LogicalOr)
}
