//! Labels as asar and spcasm write them: `Main:`, `.sub`, `?in_macro`, `+`, and `name = value`.

use std::collections::BTreeMap;

use super::math::Math;
use super::text::{self, is_in_name, keyword};
use super::value::Value;
use crate::asm::expression::Binary::{Add, Multiply};
use crate::asm::limits;
use crate::asm::parse::scopes::{self, EVERYWHERE, Owner};
use crate::asm::parse::{Cursor, Parser, Word};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;
use crate::asm::symbols::Definition;

#[derive(Default)]
pub(super) struct Labels {
    /// spcasm's local labels by the name that `main_sub` would reach them with, unless a global label has it.
    other_names: BTreeMap<String, (String, Span)>,
    /// Names with an underscore that were used before any definition.
    awaited: Vec<String>,
    saved_namespaces: Vec<Vec<String>>,
}

/// A label as it is written.
#[derive(Clone, Copy)]
pub(super) struct Label<'t> {
    /// Without its marks and dots. The span takes them in.
    name: Word<'t>,
    dots: usize,
    is_of_macro: bool,
    is_global: bool,
    /// A `#` keeps it from becoming a parent.
    is_childless: bool,
}

fn read<'t>(cursor: &mut Cursor<'t>, signs: fn(&mut Cursor<'t>) -> Option<Word<'t>>) -> Option<Label<'t>> {
    let start = *cursor;
    let is_of_macro = cursor.eat(b'?') || cursor.rest().starts_with("\\@");
    let dots = cursor.take_while(|byte| byte == b'.').text.len();
    let after_dots = *cursor;
    let text = match signs(cursor) {
        Some(signs) => signs.text,
        None if cursor.eat_text("\\@") => "@",
        None => {
            // To spcasm, a define is a label.
            cursor.eat(b'!');
            let name = cursor.take_while(is_in_name).text;
            name.starts_with(|first: char| dots > 0 || !first.is_ascii_digit()).then_some(())?;
            cursor.word_since(after_dots).text
        }
    };
    let name = Word { text, span: cursor.since(start) };
    Some(Label { name, dots, is_of_macro, is_global: false, is_childless: false })
}

impl Label<'_> {
    fn is_anonymous(&self) -> bool {
        self.name.text.starts_with(['+', '-'])
    }

    fn owner(&self, parser: &Parser) -> Checked<Owner> {
        match parser.asar.calls.last() {
            _ if !self.is_of_macro => Ok(EVERYWHERE),
            Some(call) => Ok(call.serial),
            None => Err(Problem::error(self.name.span, "this kind of label belongs in a macro")),
        }
    }

    /// With its parents, but without its namespace.
    fn full_name(&self, parser: &Parser) -> Checked<String> {
        let owner = self.owner(parser)?;
        Ok(match (self.dots, parser.asar.structs.open_name()) {
            (0, _) if self.is_of_macro => format!("?{owner}_{}", self.name.text),
            (0, _) => self.name.text.to_owned(),
            (_, Some(structure)) => format!("{structure}.{}", self.name.text),
            _ => parser.scopes.local(owner, self.dots, if parser.asar.is_spcasm { "." } else { "_" }, self.name)?,
        })
    }
}

/// Steps over the next label that a statement starts with, and over blanks and braces, which mean nothing.
pub(super) fn next<'t>(cursor: &mut Cursor<'t>) -> Option<Label<'t>> {
    cursor.take_while(|byte| matches!(byte, b' ' | b'\t' | b'{' | b'}' | b'@'));
    let mut ahead = *cursor;
    let is_global = ahead.rest().starts_with("global ") && keyword(&mut ahead, "global");
    let is_childless = ahead.eat(b'#');
    let label = read(&mut ahead, scopes::anonymous_definition)?;
    let needs_no_colon = (label.dots > 0 || label.is_of_macro) && ahead.after_blanks().peek() != Some(b'=');
    (label.is_anonymous() || ahead.eat(b':') || needs_no_colon).then(|| *cursor = ahead)?;
    Some(Label { is_global, is_childless, ..label })
}

pub(super) fn place(parser: &mut Parser, label: Label) -> Checked {
    let owner = label.owner(parser)?;
    if label.is_anonymous() {
        parser.place_anonymous(owner, label.name);
        return Ok(());
    }
    let name = label.full_name(parser)?;
    if !label.is_childless && parser.asar.structs.open_name().is_none() {
        let owner = if parser.asar.is_spcasm { EVERYWHERE } else { owner };
        parser.scopes.open(owner, label.dots, &name);
    }
    define(parser, Word { text: &name, ..label.name }, label.is_global, Definition::Label)
}

pub(super) fn define(parser: &mut Parser, name: Word, is_global: bool, definition: Definition) -> Checked {
    let full = parser.scopes.within(if is_global { 0 } else { parser.scopes.namespaces.len() }, name)?;
    parser.define(Word { text: &full, ..name }, definition);
    if parser.asar.is_spcasm && full.contains('.') {
        parser.asar.labels.other_names.insert(full.replace('.', "_"), (full, name.span));
    }
    Ok(())
}

/// `name = value`. False if the statement is none.
pub(super) fn assignment(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let mut ahead = *cursor;
    let Some(label) = read(&mut ahead, |_| None).filter(|_| ahead.eat_spaced(b'=')) else { return Ok(false) };
    *cursor = ahead;
    let value = parser.math(cursor).and_then(|(value, span)| parser.store(value, span));
    let definition = value.as_ref().map_or(Definition::Faulty, |&value| Definition::Constant(value));
    let name = label.full_name(parser)?;
    define(parser, Word { text: &name, ..label.name }, false, definition)?;
    value.map(|_| true)
}

pub(super) fn anonymous_value(math: &mut Math, cursor: &mut Cursor) -> Checked<Option<Value>> {
    let mut ahead = *cursor;
    if !ahead.rest().trim_start_matches('?').starts_with(['+', '-']) {
        return Ok(None);
    }
    let Some(label) = read(&mut ahead, scopes::anonymous_use) else { return Ok(None) };
    *cursor = ahead;
    math.width = math.width.max(2);
    let owner = label.owner(math.parser)?;
    Ok(Some(Value::symbol(math.parser.anonymous(owner, label.name)?, label.name.span)))
}

/// A label, or a field of a struct as in `Voice[2].pitch`.
pub(super) fn value(math: &mut Math, cursor: &mut Cursor) -> Checked<Value> {
    let start = *cursor;
    let label = read(cursor, |_| None).ok_or_else(|| start.expected("a value"))?;
    let mut name = label.full_name(math.parser)?;
    let mut offset = None;
    while !math.parser.asar.is_spcasm {
        if matches!(*cursor.bytes(), [b'.', next, ..] if next.is_ascii_alphabetic() || next == b'_') {
            cursor.advance(1);
            name.extend([".", cursor.take_while(is_in_name).text]);
        } else if offset.is_none() && cursor.eat(b'[') {
            let size = math.parser.asar.structs.size_of(Word { text: &name, ..label.name }, true)?;
            offset = Some(math.expression(cursor)?.with(Multiply, size));
            cursor.expect(b']')?;
        } else {
            break;
        }
    }
    let (parser, span) = (&mut *math.parser, cursor.since(start));
    let name = parser.in_namespaces(Word { text: &name, span })?;
    let id = parser.program.symbols.intern(&name);
    let symbol = &parser.program.symbols[id];
    if parser.asar.is_spcasm && !symbol.is_defined() && name.contains('_') {
        parser.asar.labels.awaited.push(name.into_owned());
    }
    match (parser.asar.settings.direct_page(), symbol.value) {
        (Some(page), Some(address)) if (page..page + 0x100).contains(&address) => math.width = math.width.max(1),
        (Some(0), None) => math.has_open_width = true,
        _ => math.width = math.width.max(2),
    }
    Ok(offset.into_iter().fold(Value::symbol(id, span), |address, offset| address.with(Add, offset)))
}

pub(super) fn define_other_names(parser: &mut Parser) {
    let Labels { other_names, awaited, .. } = std::mem::take(&mut parser.asar.labels);
    for name in awaited {
        if let Some(&(ref local, span)) = other_names.get(&name).filter(|_| !parser.program.symbols.is_defined(&name)) {
            let local = Value::symbol(parser.program.symbols.intern(local), span);
            match parser.store(local, span) {
                Ok(value) => parser.define(Word { text: &name, span }, Definition::Constant(value)),
                Err(problem) => return parser.report(problem),
            }
        }
    }
}

/// `namespace name`, `namespace off` and `namespace nested on`.
pub(in crate::asm) fn namespace(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (state, open) = (&mut parser.asar, &mut parser.scopes.namespaces);
    if keyword(cursor, "nested") {
        state.settings.nests_namespaces = text::choice(cursor, &["off", "on"])? == 1;
    } else if cursor.at_end() || keyword(cursor, "off") || (state.is_spcasm && keyword(cursor, "end")) {
        open.pop();
    } else {
        let name = text::name(cursor)?;
        if !state.settings.nests_namespaces {
            open.clear();
        } else if open.len() >= limits::NESTING {
            return Err(limits::too_deep(name.span, "namespaces", limits::NESTING));
        }
        parser.scopes.within(parser.scopes.namespaces.len(), name)?;
        parser.scopes.namespaces.push(name.text.to_owned());
    }
    Ok(())
}

pub(in crate::asm) fn push_namespace(parser: &mut Parser, _: &mut Cursor) -> Checked {
    parser.asar.labels.saved_namespaces.push(std::mem::take(&mut parser.scopes.namespaces));
    Ok(())
}

pub(in crate::asm) fn pull_namespace(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.scopes.namespaces = super::place::pulled(&mut parser.asar.labels.saved_namespaces, "pushns", cursor)?;
    Ok(())
}
