//! The operands of the 6800, the HC11 and the HCS12.

use super::operands::size_prefix;
use super::{Cursor, Parser};
use crate::asm::dialect::Columns;
use crate::asm::program::Mode;
use crate::asm::report::{Checked, Problem, Warning};
use crate::common::Cpu;
use crate::isa::Register::{self, A, B, Ccr, D, Pc, Pcr, Sp, Tmp2, Tmp3, X, Y};
use crate::isa::{Flow, Mnemonic, Size, Step};

pub(in crate::asm) fn read(parser: &mut Parser, mnemonic: Mnemonic, cursor: &mut Cursor) -> Checked<Mnemonic> {
    let mnemonic = with_accumulator(parser, mnemonic, cursor).unwrap_or(mnemonic);
    if !mnemonic.takes_operands() {
        if parser.dialect.columns == Columns::Fields {
            cursor.skip_line();
        }
        return Ok(mnemonic);
    }
    cursor.skip_blanks();
    let mut count = 0;
    while !cursor.at_end() {
        operand(parser, mnemonic, count, cursor)?;
        count += 1;
        if parser.comma(cursor) {
            if cursor.at_end() {
                return Err(cursor.expected("an operand"));
            }
            continue;
        }
        // A blank separates operands only while more are needed, as in `BRSET 0,X $80 wait`.
        if count >= mnemonic.fewest_operands() || !cursor.skip_blanks() {
            break;
        }
        cursor.eat_spaced(b',');
    }
    Ok(mnemonic)
}

/// `INCA` for `INC A`.
fn with_accumulator(parser: &mut Parser, mnemonic: Mnemonic, cursor: &mut Cursor) -> Option<Mnemonic> {
    let mut ahead = *cursor;
    let joined = joined_mnemonic(mnemonic.cpu(), mnemonic.name(), &mut ahead)?;
    let has_own_operand = joined.takes_operands() && !ahead.after_blanks().at_end();
    (has_own_operand || parser.means_register(ahead.word_since(*cursor).text)).then(|| {
        *cursor = ahead;
        joined
    })
}

/// The instruction that `stem` makes with a lone `A` or `B` at the cursor, as in `LDA A #7`.
#[inline(always)]
pub(super) fn joined_mnemonic(cpu: Cpu, stem: &str, cursor: &mut Cursor) -> Option<Mnemonic> {
    let mut ahead = cursor.after_blanks();
    let letter = ahead.peek().filter(|letter| matches!(letter, b'A' | b'B' | b'a' | b'b'))?;
    ahead.advance(1);
    if !ahead.at_field_end() || cpu == Cpu::Spc700 || stem.len() != 3 {
        return None;
    }
    let mut name = [letter; 4];
    name[..3].copy_from_slice(stem.as_bytes());
    let joined = Mnemonic::find(cpu, str::from_utf8(&name).ok()?)?;
    *cursor = ahead;
    Some(joined)
}

fn operand(parser: &mut Parser, mnemonic: Mnemonic, position: usize, cursor: &mut Cursor) -> Checked {
    let (start, cpu) = (*cursor, mnemonic.cpu());
    if cursor.peek() == Some(b'#') && mnemonic.name() == "JMP" {
        cursor.advance(1);
        let warning = Problem::warning(Warning::StrayHash, cursor.since(start), "`JMP` takes an address, with no `#`");
        parser.report(warning.help("the `#` is passed over, as AS11 does"));
    }
    if cursor.eat(b'#') {
        let value = parser.expression(cursor)?;
        parser.push_argument(Mode::Immediate, Size::Auto, value);
        return Ok(());
    }
    if cpu == Cpu::Hcs12 && mnemonic.takes_registers() && !(mnemonic.flow() == Flow::Branch && position > 0) {
        let register = parser
            .register(cursor, &[A, B, D, X, Y, Sp, Ccr, Tmp2, Tmp3])
            .ok_or_else(|| no_register(parser, *cursor))?;
        parser.push_bare_argument(Mode::Register(register), cursor.since(start));
        return Ok(());
    }
    if cursor.eat(b'[') {
        return indirect(parser, cpu, cursor);
    }
    if let Some(mode) = without_number(parser, cpu, cursor) {
        // `,X+` steps by one.
        let value = parser.program.terms.constant(matches!(mode, Mode::Stepped(..)).into(), cursor.since(start));
        parser.push_argument(mode, Size::Auto, value);
        return Ok(());
    }
    let size = size_prefix(cursor);
    let value = parser.expression(cursor)?;
    let mode = index(parser, cpu, cursor).unwrap_or(Mode::Address);
    parser.push_argument(mode, size, value);
    Ok(())
}

fn no_register(parser: &Parser, cursor: Cursor) -> Problem {
    let problem = cursor.expected("a register");
    let is_of_s12x =
        |name: &str| parser.assumptions.cpu.and_then(|cpu| cpu.arch().relative).is_some_and(|it| it.has_register(name));
    match { cursor }.name(&parser.dialect.name_chars).filter(|name| is_of_s12x(name.text)) {
        Some(name) => problem.help(format!("`{}` is a register of the S12X, which is not supported", name.text)),
        None => problem,
    }
}

fn bases(cpu: Cpu) -> &'static [Register] {
    if cpu == Cpu::Hcs12 { &[X, Y, Sp, Pc, Pcr] } else { &[X, Y] }
}

/// `,X`, a bare `X`, and the HCS12's `B,X`.
#[inline(always)]
fn without_number(parser: &mut Parser, cpu: Cpu, cursor: &mut Cursor) -> Option<Mode> {
    if cursor.peek() == Some(b',') {
        return index(parser, cpu, cursor);
    }
    let mut ahead = *cursor;
    let mode = match parser.register(&mut ahead, &[X, Y, Sp, A, B, D])? {
        offset @ (A | B | D) => match index(parser, cpu, &mut ahead) {
            Some(Mode::Indexed(base)) if cpu == Cpu::Hcs12 => Mode::AccumulatorIndexed(offset, base),
            _ => return None,
        },
        base => {
            let is_alone = bases(cpu).contains(&base) && (ahead.at_field_end() || ahead.peek() == Some(b','));
            (is_alone && parser.means_register(ahead.word_since(*cursor).text)).then_some(Mode::Indexed(base))?
        }
    };
    *cursor = ahead;
    Some(mode)
}

/// The `,X` or `,-SP` or `,Y+` after an offset.
#[inline(always)]
fn index(parser: &Parser, cpu: Cpu, cursor: &mut Cursor) -> Option<Mode> {
    let mut ahead = *cursor;
    if !ahead.eat_spaced(b',') {
        return None;
    }
    let step =
        |cursor: &mut Cursor, up, down| cursor.eat(b'+').then_some(up).or_else(|| cursor.eat(b'-').then_some(down));
    let before = step(&mut ahead, Step::PreIncrement, Step::PreDecrement);
    let base = parser.register(&mut ahead, bases(cpu))?;
    let step = before.or_else(|| step(&mut ahead, Step::PostIncrement, Step::PostDecrement));
    *cursor = ahead;
    Some(step.map_or(Mode::Indexed(base), |step| Mode::Stepped(base, step)))
}

/// `[5,X]` and `[D,X]`, after the bracket.
fn indirect(parser: &mut Parser, cpu: Cpu, cursor: &mut Cursor) -> Checked {
    cursor.skip_blanks();
    let start = *cursor;
    let (mode, value) = match without_number(parser, cpu, cursor) {
        Some(mode) => (Some(mode), parser.program.terms.constant(0, cursor.since(start))),
        None => {
            size_prefix(cursor);
            let value = parser.expression(cursor)?;
            (index(parser, cpu, cursor), value)
        }
    };
    let mode = match mode {
        Some(Mode::Indexed(base)) => Mode::IndexedIndirect(base),
        Some(Mode::AccumulatorIndexed(offset, base)) => Mode::AccumulatorIndirect(offset, base),
        _ => return Err(start.expected("an offset and an index register, as in `[4,X]` or `[D,X]`")),
    };
    parser.push_argument(mode, Size::Auto, value);
    cursor.expect(b']')
}
