//! The operands of the 6800, the HC11 and the HCS12.

use crate::asm::core::parse::Columns;
use crate::asm::core::program::Mode;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Warning};
use crate::asm::dialects::shared::head::joined_mnemonic;
use crate::asm::dialects::shared::text::size_prefix;
use crate::common::Cpu;
use crate::isa::Register::{A, B, Ccr, D, Sp, Tmp2, Tmp3, X, Y};
use crate::isa::{Flow, Indexing, Mnemonic, Operation, Size, Step};

pub(crate) fn read(parser: &mut Parser, mnemonic: Mnemonic, cursor: &mut Cursor) -> Checked<Mnemonic> {
    let mnemonic = with_accumulator(parser, mnemonic, cursor).unwrap_or(mnemonic);
    if !mnemonic.takes_operands() {
        if parser.syntax.columns == Columns::Fields {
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
    if !has_own_operand && !parser.means_register(ahead.word_since(*cursor).text) {
        return None;
    }
    *cursor = ahead;
    Some(joined)
}

fn operand(parser: &mut Parser, mnemonic: Mnemonic, position: usize, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let cpu = mnemonic.cpu();
    if cursor.peek() == Some(b'#') && mnemonic.operation() == Operation::Jump {
        cursor.advance(1);
        let warning = Problem::warning(Warning::StrayHash, cursor.since(start), "`JMP` takes an address, with no `#`");
        parser.report(warning.help("the `#` is passed over, as AS11 does"));
    }
    if cursor.eat(b'#') {
        let value = parser.expression(cursor)?;
        parser.builder.push_argument(Mode::Immediate, Size::Auto, value);
        return Ok(());
    }
    // A loop such as `DBNE A,target` has a register only first.
    if mnemonic.takes_registers() && !(mnemonic.flow() == Flow::Branch && position > 0) {
        let register = parser
            .register(cursor, &[A, B, D, X, Y, Sp, Ccr, Tmp2, Tmp3])
            .ok_or_else(|| no_register(parser, cpu, *cursor))?;
        parser.builder.push_bare_argument(Mode::Register(register), cursor.since(start));
        return Ok(());
    }
    if cursor.eat(b'[') {
        return indirect(parser, cpu, cursor);
    }
    if let Some(mode) = without_number(parser, cpu, cursor) {
        // `,X+` steps by one.
        let value = parser.builder.constant(matches!(mode, Mode::Stepped(..)).into(), cursor.since(start));
        parser.builder.push_argument(mode, Size::Auto, value);
        return Ok(());
    }
    let size = size_prefix(cursor);
    let value = parser.expression(cursor)?;
    let mode = index(parser, cpu, cursor).unwrap_or(Mode::Address);
    parser.builder.push_argument(mode, size, value);
    Ok(())
}

fn no_register(parser: &Parser, cpu: Cpu, mut cursor: Cursor) -> Problem {
    let problem = cursor.expected("a register");
    match (cursor.name(&parser.syntax.name_chars), cpu.arch().relative) {
        (Some(name), Some(relative)) if relative.has_register(name.text) => {
            problem.help(format!("`{}` is a register of the {}, which is not supported", name.text, relative.name))
        }
        _ => problem,
    }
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
            Some(Mode::Indexed(base)) if cpu.arch().indexing == Indexing::Postbyte => {
                Mode::AccumulatorIndexed(offset, base)
            }
            _ => return None,
        },
        base => {
            let is_alone =
                cpu.arch().index_registers().contains(&base) && (ahead.at_field_end() || ahead.peek() == Some(b','));
            if !is_alone || !parser.means_register(ahead.word_since(*cursor).text) {
                return None;
            }
            Mode::Indexed(base)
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
    let before = step_sign(&mut ahead, Step::PreIncrement, Step::PreDecrement);
    let base = parser.register(&mut ahead, cpu.arch().index_registers())?;
    let step = before.or_else(|| step_sign(&mut ahead, Step::PostIncrement, Step::PostDecrement));
    *cursor = ahead;
    Some(step.map_or(Mode::Indexed(base), |step| Mode::Stepped(base, step)))
}

/// Steps over a `+` or a `-`, and gives `up` or `down` for it.
#[inline(always)]
fn step_sign(cursor: &mut Cursor, up: Step, down: Step) -> Option<Step> {
    if cursor.eat(b'+') {
        Some(up)
    } else if cursor.eat(b'-') {
        Some(down)
    } else {
        None
    }
}

/// `[5,X]` and `[D,X]`, after the bracket.
fn indirect(parser: &mut Parser, cpu: Cpu, cursor: &mut Cursor) -> Checked {
    cursor.skip_blanks();
    let start = *cursor;
    let (mode, value) = match without_number(parser, cpu, cursor) {
        Some(mode) => (Some(mode), parser.builder.constant(0, cursor.since(start))),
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
    parser.builder.push_argument(mode, Size::Auto, value);
    cursor.expect(b']')
}
