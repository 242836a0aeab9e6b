//! Uses of labels. The local label `main.sub` is also reached as `main_sub`, unless a global label has that name.

use std::collections::BTreeMap;

use crate::asm::core::symbols::Definition;
use crate::asm::core::{Checked, Cursor, Parser, Span, Word};
use crate::asm::dialects::shared::asar_family::labels;
use crate::asm::dialects::shared::asar_family::value::Value;
use crate::asm::dialects::shared::scopes;

/// Only after the last line is it known whether a global label has an alias's name.
#[derive(Default)]
struct Aliases {
    /// The full name and the place of each local label, by its alias.
    locals: BTreeMap<String, (String, Span)>,
    /// Names with an underscore that were used before any definition.
    awaited: Vec<String>,
}

pub(super) fn value(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Value> {
    let start = *cursor;
    let label = labels::named(cursor).ok_or_else(|| start.expected("a value"))?;
    let span = cursor.since(start);
    let full_name = label.full_name(parser)?;
    let name = scopes::resolve(parser, Word { text: &full_name, span })?;
    let id = parser.builder.intern(&name);
    if !parser.symbols()[id].is_defined() && name.contains('_') {
        parser.state::<Aliases>().awaited.push(name.into_owned());
    }
    Ok(Value::symbol(id, span))
}

pub(super) fn note_alias(parser: &mut Parser, name: Word) {
    if name.text.contains('.') {
        parser.state::<Aliases>().locals.insert(name.text.replace('.', "_"), (name.text.to_owned(), name.span));
    }
}

/// Defines each alias that is used and still undefined.
pub(super) fn define_aliases(parser: &mut Parser) {
    let Aliases { locals, awaited } = std::mem::take(parser.state());
    for alias in awaited {
        let Some(&(ref local, span)) = locals.get(&alias) else { continue };
        if parser.symbols().is_defined(&alias) {
            continue;
        }
        match Value::symbol(parser.builder.intern(local), span).store(parser, span) {
            Ok(value) => parser.define(Word { text: &alias, span }, Definition::Constant(value)),
            Err(problem) => return parser.report(problem),
        }
    }
}
