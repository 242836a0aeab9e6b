//! The operand that looks as if it lacks its `#`.
//!
//! Addresses are written in hexadecimal and numbers seldom are, so the notation tells most. What the program writes
//! to, or has a label at, is an address whatever its notation.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::expression::{Expression, Term};
use super::parse::Parsed;
use super::program::{Argument, Item, Kind, Mode, Program};
use super::report::{Problem, Report, Warning, number};
use super::source::Origin;
use super::symbols::{Definition, SymbolId};
use crate::common::Cpu;
use crate::isa::{Mnemonic, PlainOperand, Size, Value};

/// Lists of the HCS12's registers write the first ten addresses without a `$`.
const SAME_IN_HEXADECIMAL: i64 = 10;

pub(super) fn missing_hashes(parsed: &Parsed, report: &mut Report) {
    let Parsed { program, sources, .. } = parsed;
    let addresses = LazyCell::new(|| sure_addresses(program));
    let texts = LazyCell::new(|| labels_of_texts(program));
    for statement in &program.statements {
        let Kind::Instruction(mnemonic, run) = statement.kind else { continue };
        let arguments = &program.arguments[run.range()];
        let Some(at) = source_operand(mnemonic, arguments) else { continue };
        if arguments.len() == 1 && !mnemonic.takes_immediate() {
            continue;
        }
        let operand = arguments[at].value;
        let Ok(value) = program.evaluate(operand) else { continue };
        let is_suspect = match *program.terms.of(operand) {
            [Term::Number(_)] => is_written_as_number(parsed, operand) && value != 0 && !addresses.contains(&value),
            [Term::Symbol { id, .. }] => match program.symbols[id].definition {
                Definition::Constant(definition) => {
                    matches!(program.terms.of(definition), [Term::Number(_)])
                        && value >= if mnemonic.cpu() == Cpu::Hcs12 { SAME_IN_HEXADECIMAL } else { 1 }
                        && !matches!(sources.origin(definition.span.line), Origin::Include(_))
                        && is_written_as_number(parsed, definition)
                        && !addresses.contains(&value)
                }
                Definition::Label => matches!(mnemonic.name(), "LDX" | "LDY") && texts.contains(&id),
                _ => false,
            },
            _ => false,
        };
        if is_suspect && could_be_immediate(program, mnemonic, arguments, at) {
            let text = sources.slice(operand.span);
            let message = format!("`{text}` has no `#`, so this reads the memory at {}", number(value));
            let help = format!("write `#{text}` for the value itself");
            report.add(sources, Problem::warning(Warning::MissingHash, operand.span, message).help(help));
        }
    }
}

/// Which operand gives the instruction its value, if that is an address whose size is left open.
#[inline(always)]
fn source_operand(mnemonic: Mnemonic, arguments: &[Argument]) -> Option<usize> {
    let at = match (mnemonic.cpu(), arguments) {
        (Cpu::Spc700, [_, _]) => 1,
        (Cpu::Spc700, _) => return None,
        (_, [_]) => 0,
        (_, [_, _]) if matches!(mnemonic.name(), "MOVB" | "MOVW") => 0,
        _ => return None,
    };
    (arguments[at].mode == Mode::Address && matches!(arguments[at].size, Size::Auto | Size::Widest)).then_some(at)
}

fn could_be_immediate(program: &Program, mnemonic: Mnemonic, arguments: &[Argument], at: usize) -> bool {
    if let [only] = arguments
        && let value = Value::new(program.evaluate(only.value).unwrap_or(0))
        && let Some(form) = mnemonic.plain_forms().choose(PlainOperand::Immediate, value)
        && form.encode(value.number, 0).is_some()
    {
        return true;
    }
    let mut changed = [arguments[0], arguments[arguments.len() - 1]];
    changed[at] = Argument { mode: Mode::Immediate, size: Size::Auto, ..changed[at] };
    program.encode(mnemonic, &changed[..arguments.len()], 0).is_ok()
}

/// In decimal, in binary or as a character.
fn is_written_as_number(parsed: &Parsed, literal: Expression) -> bool {
    let text = parsed.sources.slice(literal.span);
    text.starts_with(['\'', '"', '%']) || (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The labels' addresses, and the operands that could not have been values.
fn sure_addresses(program: &Program) -> FxHashSet<i64> {
    let mut addresses = FxHashSet::default();
    for statement in &program.statements {
        match statement.kind {
            Kind::Label(id) => addresses.extend(program.symbols[id].value),
            Kind::Instruction(mnemonic, run) => {
                let arguments = &program.arguments[run.range()];
                let read = source_operand(mnemonic, arguments);
                let read = read.filter(|&at| could_be_immediate(program, mnemonic, arguments, at));
                let mut others = arguments.iter().enumerate().filter(|&(at, _)| Some(at) != read);
                let first = others.next().filter(|(_, argument)| argument.mode == Mode::Address);
                let is_move = matches!(mnemonic.name(), "MOVB" | "MOVW");
                let target = if is_move { arguments.last() } else { first.map(|(_, argument)| argument) };
                addresses.extend(target.and_then(|argument| program.evaluate(argument.value).ok()));
            }
            _ => {}
        }
    }
    addresses
}

/// The labels of strings that are too long to be meant as one word.
fn labels_of_texts(program: &Program) -> FxHashSet<SymbolId> {
    let labels = program.statements.windows(2).filter_map(|pair| match (&pair[0].kind, &pair[1].kind) {
        (&Kind::Label(id), Kind::Data { items, .. }) => {
            matches!(program.items[items.range()], [Item::Text(text), ..] if text.range().len() > 2).then_some(id)
        }
        _ => None,
    });
    labels.collect()
}
