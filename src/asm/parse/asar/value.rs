//! A value that is worked out at once, with fractions, unless it has to wait for a label.

use crate::asm::expression::{Binary, Expression, NoValue, Term, Unary};
use crate::asm::limits;
use crate::asm::parse::Parser;
use crate::asm::program::Kind;
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;
use crate::asm::symbols::SymbolId;

#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    /// Whole numbers, in postfix form.
    Later(Vec<Term>),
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
        Value::Later(vec![Term::Symbol { id, start: span.start, end: span.end }])
    }

    /// For use in another line than its own, where `span` stands for it.
    pub fn moved_to(&self, span: Span) -> Value {
        let Value::Later(terms) = self else { return self.clone() };
        let moved = terms.iter().map(|&term| match term {
            Term::Symbol { id, .. } => Term::Symbol { id, start: span.start, end: span.end },
            _ => term,
        });
        Value::Later(moved.collect())
    }

    pub fn has_fraction(&self) -> bool {
        matches!(self, Value::Number(number) if number.fract() != 0.0)
    }

    pub fn size(&self) -> usize {
        if let Value::Later(terms) = self { terms.len() } else { 1 }
    }

    fn into_terms(self) -> Vec<Term> {
        let whole = match self {
            Value::Later(terms) => return terms,
            Value::Number(number) => number as i64,
        };
        let (magnitude, mut terms) = (whole.unsigned_abs(), Vec::new());
        terms.push(Term::Number(magnitude as u32));
        if magnitude >> 32 != 0 {
            let high = Term::Number((magnitude >> 32) as u32);
            terms.extend([high, Term::Number(32), Term::Binary(Binary::ShiftLeft), Term::Binary(Binary::Or)]);
        }
        terms.extend((whole < 0).then_some(Term::Unary(Unary::Negate)));
        terms
    }

    /// A division by a zero is left for later, when it is reported in its place.
    pub fn with(self, operator: Binary, other: impl Into<Value>) -> Value {
        let other = other.into();
        if let (&Value::Number(left), &Value::Number(right)) = (&self, &other)
            && let Some(result) = calculate(operator, left, right)
        {
            return Value::Number(result);
        }
        let mut terms = self.into_terms();
        terms.extend(other.into_terms());
        terms.push(Term::Binary(operator));
        Value::Later(terms)
    }

    /// `yes` unless this is zero.
    pub fn select(self, yes: Value, no: Value) -> Value {
        match self {
            Value::Number(0.0) => no,
            Value::Number(_) => yes,
            Value::Later(_) => {
                let no = self.clone().with(Binary::Equal, 0).with(Binary::Multiply, no);
                self.with(Binary::NotEqual, 0).with(Binary::Multiply, yes).with(Binary::Add, no)
            }
        }
    }

    pub fn low_bytes(self, count: u8) -> Value {
        self.with(Binary::And, (1_i64 << (8 * count)) - 1)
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

impl Parser<'_> {
    pub(super) fn store(&mut self, value: Value, span: Span) -> Checked<Expression> {
        let terms = &mut self.program.terms;
        if terms.count() + value.size() > limits::TERMS {
            return Err(limits::too_many_terms(span));
        }
        let opening = terms.open();
        match value {
            Value::Number(number) if (0.0..=u32::MAX.into()).contains(&number) => {
                terms.push(Term::Number(number as u32))
            }
            _ => value.into_terms().into_iter().for_each(|term| terms.push(term)),
        }
        Ok(terms.close(opening, span))
    }

    pub(super) fn stored(&self, expression: Expression) -> Value {
        match *self.program.terms.of(expression) {
            [Term::Number(number)] => Value::Number(number.into()),
            ref terms => Value::Later(terms.to_vec()),
        }
    }

    /// The number that `value` is by now, which it must then stay. `None` if a label in it has no address yet.
    pub(super) fn so_far(&mut self, value: &Value, span: Span) -> Checked<Option<f64>> {
        if let Value::Number(number) = *value {
            return Ok(Some(number));
        }
        let expression = self.store(value.clone(), span)?;
        match self.program.evaluate(expression) {
            Ok(number) => {
                self.program.assumed_values.push((expression, number));
                Ok(Some(number as f64))
            }
            Err(NoValue::DivisionByZero) => Err(Problem::error(span, "division by zero")),
            Err(NoValue::Unknown) => Ok(None),
        }
    }

    pub(super) fn now(&mut self, value: &Value, span: Span) -> Checked<f64> {
        self.so_far(value, span)?.ok_or_else(|| {
            let problem = Problem::error(span, format!("`{}` has no value yet", self.sources.slice(span)));
            problem.help("conditions, counts, `#=` and fractions can use only what is defined above them")
        })
    }

    /// The address at which the next byte runs.
    pub(super) fn here(&mut self, span: Span) -> Value {
        let id = self.program.symbols.temporary_label(span);
        self.append(Kind::Label(id), span);
        Value::symbol(id, span)
    }
}
