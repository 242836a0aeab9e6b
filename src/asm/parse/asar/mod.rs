//! The statements of asar, and of spcasm, which took asar's spelling and gave it rules of its own.

pub(in crate::asm) mod data;
pub(in crate::asm) mod defines;
pub(in crate::asm) mod flow;
pub(in crate::asm) mod functions;
mod instruction;
pub(in crate::asm) mod labels;
pub(in crate::asm) mod macros;
mod math;
pub(in crate::asm) mod messages;
pub(in crate::asm) mod place;
pub(in crate::asm) mod settings;
pub(in crate::asm) mod structs;
pub(in crate::asm) mod text;
mod value;

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::operation::Operation;
use super::spc700_operands::SpelledMnemonic;
use super::{Cursor, Directive, Head, Parser};
use crate::asm::report::Checked;
use crate::common::nearest;

/// All that earlier statements have set.
#[derive(Default)]
pub(super) struct State {
    has_started: bool,
    is_spcasm: bool,
    settings: settings::Settings,
    defines: FxHashMap<String, Rc<str>>,
    functions: FxHashMap<String, Rc<functions::Function>>,
    /// Values that have been read, counted so that functions cannot call one another for ever.
    steps: usize,
    macros: FxHashMap<String, Rc<macros::Definition>>,
    macros_ahead: macros::Ahead,
    calls: Vec<macros::OpenCall>,
    /// What is left of each open `for` or `repeat`, starting with this round.
    loops: Vec<std::ops::Range<i64>>,
    place: place::Place,
    structs: structs::Structs,
    data: data::Data,
    labels: labels::Labels,
    included_once: FxHashSet<PathBuf>,
}

pub(in crate::asm) fn asar_statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if !std::mem::replace(&mut parser.asar.has_started, true) {
        parser.program.is_for_rom = true;
        defines::predefine(parser);
    }
    macros::close_calls(parser);
    // These rewrite their own text, since they are also read while lines are skipped, or in each round.
    let steers = |head| {
        use Directive::{Block, ElseIf, If, While};
        matches!(
            head,
            Ok(Head { operation: Some((_, Operation::Directive(If(_) | ElseIf(_) | While(_) | Block(_)))), .. })
        )
    };
    if !defines::could_change(*cursor) || steers(head(parser, &mut { *cursor })) {
        return statement(parser, cursor);
    }
    match defines::rewrite_statement(parser, cursor)? {
        Some(line) => statement(parser, &mut line.cursor()),
        None => Ok(()),
    }
}

pub(in crate::asm) fn spcasm_statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.asar.is_spcasm = true;
    macros::close_calls(parser);
    statement(parser, cursor)
}

fn statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    while let Some(label) = labels::next(cursor) {
        labels::place(parser, label)?;
    }
    if labels::assignment(parser, cursor)? || data::character_assignment(parser, cursor)? {
        return parser.end_of_statement(cursor);
    }
    let head = head(parser, cursor)?;
    if let Some((word, operation)) = head.operation
        && instruction::is_for_other_cpu(parser, word, operation, *cursor)
    {
        return Err(instruction::not_for_spc700(word));
    }
    if let Some((word, Operation::Instruction(_) | Operation::Unknown)) = head.operation
        && let Some(spelled) = SpelledMnemonic::find(word.text).filter(|_| parser.assumptions.cpu.is_some())
    {
        cursor.skip_blanks();
        return instruction::read(parser, spelled, word, cursor);
    }
    parser.perform(Ok(head), cursor)
}

/// Steps over the labels, which `statement` has placed if the line is not being skipped.
pub(in crate::asm) fn head<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Head<'a>> {
    while labels::next(cursor).is_some() {}
    let start = *cursor;
    if cursor.at_end() {
        return Ok(Head::default());
    }
    if !cursor.eat(b'%') && cursor.take_while(|byte| text::is_in_name(byte) || byte == b'.').text.is_empty() {
        return Err(cursor.expected("a label, an instruction or a directive"));
    }
    let word = cursor.word_since(start);
    Ok(Head { label: None, operation: Some((word, parser.operations.find(word.text))) })
}

/// The name in `named` that `word` is most likely a misspelling of.
fn nearest_key<'n, T>(parser: &Parser, word: &str, named: &'n FxHashMap<String, T>) -> Option<&'n str> {
    parser.report.may_suggest(named.len()).then(|| nearest(word, named.keys().map(String::as_str)))?
}

pub(in crate::asm) fn finish(parser: &mut Parser) {
    labels::define_other_names(parser);
    place::finish(parser);
    structs::finish(parser);
    parser.close_scopes();
}
