//! `HIGH`, `LOW` and `PAGE`, the sizes `.B` and `.W`, and numbers in the base that `BASE` chose.

use crate::asm::expression::{Binary, Term, Unary};
use crate::asm::parse::{Cursor, Parser, terms};
use crate::asm::report::{Checked, Problem};

const FUNCTIONS: &[(&str, &[Term])] = &[
    ("HIGH", &[Term::Unary(Unary::HighByte)]),
    ("LOW", &[Term::Unary(Unary::LowByte)]),
    ("PAGE", &[Term::Number(16), Term::Binary(Binary::ShiftRight), Term::Unary(Unary::LowByte)]),
];

pub(super) fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let Some(name) = cursor.name(&parser.dialect.name_chars) else {
        number(parser, cursor)?;
        let _ = cursor.eat_text(".B") || cursor.eat_text(".W");
        return Ok(());
    };
    if cursor.after_blanks().peek() == Some(b'(')
        && let Some((_, terms)) = FUNCTIONS.iter().find(|(function, _)| function.eq_ignore_ascii_case(name.text))
    {
        cursor.skip_blanks();
        parser.bracketed(cursor)?;
        terms.iter().for_each(|&term| parser.program.terms.push(term));
        return Ok(());
    }
    let size_length = if matches!(name.text.as_bytes(), [_, .., b'.', b'B' | b'b' | b'W' | b'w']) { 2 } else { 0 };
    let mut end = start;
    end.advance(name.text.len() - size_length);
    parser.push_symbol(end.word_since(start));
    Ok(())
}

/// Or the location, which is `*` or a `$` with no digits.
fn number(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let mut ahead = *cursor;
    if ahead.eat(b'$') && !ahead.peek().is_some_and(|next| next.is_ascii_alphanumeric()) {
        parser.push_location(ahead.since(std::mem::replace(cursor, ahead)));
        return Ok(());
    }
    if parser.radix == 10 || !cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
        return terms::standard(parser, cursor);
    }
    let mut ahead = *cursor;
    let digits = ahead.take_while(|byte| byte.is_ascii_alphanumeric());
    match u32::from_str_radix(digits.text, parser.radix) {
        // A last `D` marks a decimal number, even in base 16.
        Ok(value) if !digits.text.ends_with(['D', 'd']) => {
            *cursor = ahead;
            parser.program.terms.push(Term::Number(value));
            Ok(())
        }
        Err(_) if digits.text.bytes().all(|byte| byte.is_ascii_digit()) => {
            let message = format!("`{}` is no number of 32 bits in base {}", digits.text, parser.radix);
            Err(Problem::error(digits.span, message))
        }
        _ => terms::standard(parser, cursor),
    }
}
