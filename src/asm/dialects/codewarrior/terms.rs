//! `HIGH`, `LOW` and `PAGE`, the sizes `.B` and `.W`, and numbers in the base that `BASE` chose.

use crate::asm::core::expression::{Binary, Term, Unary};
use crate::asm::core::parse::terms;
use crate::asm::core::{Checked, Cursor, Parser, Problem};
use crate::asm::dialects::shared::expressions::dollar_location;
use crate::common::Banked;

/// What one page adds to a banked address, as a shift.
const PAGE_SHIFT: u32 = Banked::new(1, 0).number().ilog2();

/// The terms that each function puts after those of its argument.
const FUNCTIONS: &[(&str, &[Term])] = &[
    ("HIGH", &[Term::Unary(Unary::HighByte)]),
    ("LOW", &[Term::Unary(Unary::LowByte)]),
    ("PAGE", &[Term::Number(PAGE_SHIFT), Term::Binary(Binary::ShiftRight), Term::Unary(Unary::LowByte)]),
];

/// The base of numbers that do not show theirs.
struct Radix(u32);

impl Default for Radix {
    fn default() -> Radix {
        Radix(10)
    }
}

/// `BASE radix`
pub(super) fn base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let radix = parser.value_now(cursor)?;
    if !matches!(radix, 2 | 8 | 10 | 16) {
        let problem = Problem::error(cursor.since(start), format!("the base must be 2, 8, 10 or 16, not {radix}"));
        return Err(problem.help("the number is read in the base so far: `BASE $A` always means ten"));
    }
    *parser.state() = Radix(radix as u32);
    Ok(())
}

/// A size after a term is stepped over here, and `statement::operands` gives it its meaning.
pub(super) fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let Some(name) = cursor.name(&parser.syntax.name_chars) else {
        if !dollar_location(parser, cursor) {
            number(parser, cursor)?;
        }
        let _ = cursor.eat_text(".B") || cursor.eat_text(".W");
        return Ok(());
    };
    if cursor.after_blanks().peek() == Some(b'(')
        && let Some(&(_, terms)) = FUNCTIONS.iter().find(|(function, _)| function.eq_ignore_ascii_case(name.text))
    {
        cursor.skip_blanks();
        parser.bracketed(cursor)?;
        for &term in terms {
            parser.builder.push_term(term);
        }
        return Ok(());
    }
    // A name may have dots, so it has taken the size in.
    let size_length = if matches!(name.text.as_bytes(), [_, .., b'.', b'B' | b'b' | b'W' | b'w']) { 2 } else { 0 };
    let mut end = start;
    end.advance(name.text.len() - size_length);
    parser.push_symbol(end.word_since(start));
    Ok(())
}

fn number(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if !cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
        return terms::standard(parser, cursor);
    }
    let Radix(radix) = *parser.state();
    if radix == 10 {
        return terms::standard(parser, cursor);
    }
    let mut ahead = *cursor;
    let digits = ahead.take_while(|byte| byte.is_ascii_alphanumeric());
    match u32::from_str_radix(digits.text, radix) {
        // A last `D` marks a decimal number, even in base 16.
        Ok(value) if !digits.text.ends_with(['D', 'd']) => {
            *cursor = ahead;
            parser.builder.push_term(Term::Number(value));
            Ok(())
        }
        Err(_) if digits.text.bytes().all(|byte| byte.is_ascii_digit()) => {
            Err(Problem::error(digits.span, format!("`{}` is no number of 32 bits in base {radix}", digits.text)))
        }
        _ => terms::standard(parser, cursor),
    }
}
