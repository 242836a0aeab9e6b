//! Labels that mean different things in different places: local ones, `+` and `-`, and those in namespaces.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cursor, Parser, Word};
use crate::asm::limits;
use crate::asm::program::Kind;
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;
use crate::asm::symbols::SymbolId;

/// The serial number of the macro call that a label belongs to, or [`EVERYWHERE`].
pub(super) type Owner = u32;
pub(super) const EVERYWHERE: Owner = 0;

#[derive(Default)]
pub(super) struct Scopes {
    /// The labels that local ones can belong to, outermost first, each with its count of dots.
    parents: FxHashMap<Owner, Vec<(usize, String)>>,
    pub namespaces: Vec<String>,
    /// By the count of signs: the last `-` label, and the `+` label that is waited for, with its first use.
    behind: FxHashMap<(Owner, usize), SymbolId>,
    ahead: FxHashMap<(Owner, usize), (SymbolId, Span)>,
    /// Names in a namespace that were not defined when they could have been meant.
    missed: FxHashSet<String>,
}

impl Scopes {
    /// The full name of a label that was written with `level` dots.
    pub fn local(&self, owner: Owner, level: usize, joint: &str, name: Word) -> Checked<String> {
        let parents = self.parents.get(&owner).map_or(&[][..], Vec::as_slice);
        let parent = parents[..parents.partition_point(|parent| parent.0 < level)].last();
        joined([parent.map_or("", |parent| &parent.1), joint, name.text].into_iter(), name.span)
    }

    /// Makes a label the parent of those that follow with more dots.
    pub fn open(&mut self, owner: Owner, level: usize, name: &str) {
        let parents = self.parents.entry(owner).or_default();
        parents.truncate(parents.partition_point(|parent| parent.0 <= level));
        match parents.last_mut() {
            Some(last) if last.0 == level => name.clone_into(&mut last.1),
            _ => parents.push((level, name.to_owned())),
        }
    }

    /// `name` in the outermost `depth` namespaces.
    pub fn within(&self, depth: usize, name: Word) -> Checked<String> {
        joined(self.namespaces[..depth].iter().flat_map(|space| [space, "_"]).chain([name.text]), name.span)
    }
}

fn joined<'a>(parts: impl Iterator<Item = &'a str> + Clone, span: Span) -> Checked<String> {
    if parts.clone().map(str::len).sum::<usize>() > limits::SCOPED_NAME {
        let message = format!("with its scope, the name is longer than the limit of {}", limits::SCOPED_NAME);
        return Err(Problem::error(span, message));
    }
    Ok(parts.collect())
}

/// A row of `+` or of `-`.
pub(super) fn signs<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let sign = cursor.peek().filter(|first| matches!(first, b'+' | b'-'))?;
    Some(cursor.take_while(|byte| byte == sign))
}

/// Signs that have no value after them, and so name a label.
pub(super) fn anonymous_use<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let mut ahead = *cursor;
    let signs = signs(&mut ahead)?;
    matches!(ahead.after_blanks().peek(), None | Some(b';' | b',' | b')')).then(|| *cursor = ahead)?;
    Some(signs)
}

/// Signs at the start of a statement, with their colon if they have one.
pub(super) fn anonymous_definition<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let mut ahead = *cursor;
    let signs = signs(&mut ahead)?;
    (ahead.eat(b':') || ahead.at_field_end()).then(|| *cursor = ahead)?;
    Some(signs)
}

impl Parser<'_> {
    pub(super) fn place_anonymous(&mut self, owner: Owner, signs: Word) {
        let key = (owner, signs.text.len());
        let id = if signs.text.starts_with('-') {
            let id = self.program.symbols.temporary_label(signs.span);
            self.scopes.behind.insert(key, id);
            id
        } else if let Some((id, _)) = self.scopes.ahead.remove(&key) {
            id
        } else {
            return;
        };
        self.append(Kind::Label(id), signs.span);
    }

    pub(super) fn anonymous(&mut self, owner: Owner, Word { text, span }: Word) -> Checked<SymbolId> {
        let key = (owner, text.len());
        if text.starts_with('-') {
            let missing = || Problem::error(span, format!("there is no `{text}` label above this"));
            return self.scopes.behind.get(&key).copied().ok_or_else(missing);
        }
        Ok(self.scopes.ahead.entry(key).or_insert_with(|| (self.program.symbols.temporary_label(span), span)).0)
    }

    /// The symbol in the innermost namespace that has one of this name, above or below.
    pub(super) fn in_namespaces<'t>(&mut self, name: Word<'t>) -> Checked<Cow<'t, str>> {
        for depth in (1..=self.scopes.namespaces.len()).rev() {
            let full = self.scopes.within(depth, name)?;
            if self.program.symbols.is_defined(&full) || self.assumptions.late_symbols.contains(&full) {
                return Ok(full.into());
            }
            self.expander.charge_for(full.as_bytes(), name.span)?;
            self.scopes.missed.insert(full);
        }
        Ok(name.text.into())
    }

    pub(in crate::asm) fn close_scopes(&mut self) {
        let Scopes { ahead, missed, .. } = std::mem::take(&mut self.scopes);
        self.revised.late_symbols.extend(missed.into_iter().filter(|name| self.program.symbols.is_defined(name)));
        if self.has_unread_lines || self.report.is_stopped() {
            return;
        }
        for ((_, count), (_, span)) in ahead {
            self.report(Problem::error(span, format!("there is no `{}` label below this", "+".repeat(count))));
        }
    }
}
