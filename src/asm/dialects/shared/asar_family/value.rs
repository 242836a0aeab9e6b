//! A value that is worked out at once, with fractions, unless it has to wait for a label.

use crate::asm::core::expression::{Binary, Expression, SymbolId, Term, Unary};
use crate::asm::core::program::{Message, MessageKind, MessagePart};
use crate::asm::core::{Checked, Parser, Problem, Span, limits};

#[derive(Clone)]
pub(crate) enum Value {
    Number(f64),
    /// An expression of whole numbers and labels, in postfix form.
    Deferred(Vec<Term>),
}

/// What is passed to a macro or a function.
#[derive(Clone)]
pub(crate) enum Argument {
    Value(Value),
    Text(String),
}

impl From<i64> for Value {
    fn from(number: i64) -> Value {
        Value::Number(number as f64)
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Value {
        i64::from(holds).into()
    }
}

impl Value {
    pub fn symbol(id: SymbolId, span: Span) -> Value {
        Value::Deferred(vec![Term::symbol(id, span)])
    }

    /// For use in another line than its own, where `span` stands for it.
    pub fn moved_to(&self, span: Span) -> Value {
        let Value::Deferred(terms) = self else { return self.clone() };
        let moved = terms.iter().map(|&term| match term {
            Term::Symbol { id, .. } => Term::symbol(id, span),
            _ => term,
        });
        Value::Deferred(moved.collect())
    }

    pub fn has_fraction(&self) -> bool {
        matches!(self, Value::Number(number) if number.fract() != 0.0)
    }

    pub fn term_count(&self) -> usize {
        if let Value::Deferred(terms) = self { terms.len() } else { 1 }
    }

    fn into_terms(self) -> Vec<Term> {
        let whole = match self {
            Value::Deferred(terms) => return terms,
            Value::Number(number) => number as i64,
        };
        // A term has 32 bits and no sign, so other numbers become expressions.
        let magnitude = whole.unsigned_abs();
        let mut terms = Vec::with_capacity(4);
        terms.push(Term::Number(magnitude as u32));
        if magnitude >> 32 != 0 {
            let high = Term::Number((magnitude >> 32) as u32);
            terms.extend([high, Term::Number(32), Term::Binary(Binary::ShiftLeft), Term::Binary(Binary::Or)]);
        }
        if whole < 0 {
            terms.push(Term::Unary(Unary::Negate));
        }
        terms
    }

    /// `self operator other`. A division by a zero is left for later, when it is reported in its place.
    pub fn apply(self, operator: Binary, other: impl Into<Value>) -> Value {
        let other = other.into();
        if let (&Value::Number(left), &Value::Number(right)) = (&self, &other)
            && let Some(result) = calculate(operator, left, right)
        {
            return Value::Number(result);
        }
        let mut terms = self.into_terms();
        terms.extend(other.into_terms());
        terms.push(Term::Binary(operator));
        Value::Deferred(terms)
    }

    /// `yes` unless this is zero.
    pub fn select(self, yes: Value, no: Value) -> Value {
        match self {
            Value::Number(0.0) => no,
            Value::Number(_) => yes,
            // Expressions have no choice, so this is `(self != 0) * yes + (self == 0) * no`.
            Value::Deferred(_) => {
                let if_no = self.clone().apply(Binary::Equal, 0).apply(Binary::Multiply, no);
                let if_yes = self.apply(Binary::NotEqual, 0).apply(Binary::Multiply, yes);
                if_yes.apply(Binary::Add, if_no)
            }
        }
    }

    pub fn low_bytes(self, count: u8) -> Value {
        self.apply(Binary::And, (1_i64 << (8 * count)) - 1)
    }
}

fn calculate(operator: Binary, left: f64, right: f64) -> Option<f64> {
    let truth = |holds: bool| f64::from(u8::from(holds));
    Some(match operator {
        Binary::Divide | Binary::Remainder if right == 0.0 => return None,
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        Binary::Remainder => left % right,
        Binary::Equal => truth(left == right),
        Binary::NotEqual => truth(left != right),
        Binary::Less => truth(left < right),
        Binary::LessOrEqual => truth(left <= right),
        Binary::Greater => truth(left > right),
        Binary::GreaterOrEqual => truth(left >= right),
        _ => operator.apply(left as i64, right as i64)? as f64,
    })
}

/// Between values and the program's expressions.
impl Value {
    /// The address at which the next byte runs.
    pub fn here(parser: &mut Parser, span: Span) -> Value {
        Value::symbol(parser.builder.label_here(span), span)
    }

    /// The reverse of [`Value::store`].
    pub fn load(parser: &Parser, expression: Expression) -> Value {
        match *parser.builder.program().terms.of(expression) {
            [Term::Number(number)] => Value::Number(number.into()),
            ref terms => Value::Deferred(terms.to_vec()),
        }
    }

    /// Makes it an expression of the program, without any fraction.
    pub fn store(self, parser: &mut Parser, span: Span) -> Checked<Expression> {
        let builder = &mut parser.builder;
        if builder.program().terms.count() + self.term_count() > limits::TERMS {
            return Err(Problem::too_many_terms(span));
        }
        let start = builder.begin_expression();
        match self {
            // Most values are this one term, and need no list.
            Value::Number(number) if (0.0..=u32::MAX.into()).contains(&number) => {
                builder.push_term(Term::Number(number as u32));
            }
            _ => {
                for term in self.into_terms() {
                    builder.push_term(term);
                }
            }
        }
        Ok(builder.end_expression(start, span))
    }

    /// The number that it is by now, which it must then stay. `None` if a label in it has no address yet.
    pub fn so_far(&self, parser: &mut Parser, span: Span) -> Checked<Option<f64>> {
        if let Value::Number(number) = *self {
            return Ok(Some(number));
        }
        let expression = self.clone().store(parser, span)?;
        Ok(parser.value_so_far(expression)?.map(|number| number as f64))
    }

    /// As [`Value::so_far`], where it cannot wait for later lines.
    pub fn now(&self, parser: &mut Parser, span: Span) -> Checked<f64> {
        self.so_far(parser, span)?.ok_or_else(|| {
            let problem = Problem::error(span, format!("`{}` has no value yet", parser.sources().slice(span)));
            problem.help("conditions, counts, `#=` and fractions can use only what is defined above them")
        })
    }

    /// Has a message given if it is zero in the end.
    pub fn require(self, parser: &mut Parser, kind: MessageKind, parts: Vec<MessagePart>, span: Span) -> Checked {
        let unless = Some(self.store(parser, span)?);
        parser.builder.add_message(Message { kind, unless, parts, span });
        Ok(())
    }
}
