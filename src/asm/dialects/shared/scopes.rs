//! Labels that mean different things in different places: local ones, `+` and `-`, and those in namespaces.
//!
//! A dialect that uses these calls [`finish`] after its last line.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::asm::core::expression::SymbolId;
use crate::asm::core::program::Kind;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span, Word, limits};

/// The serial number of the macro call that a label belongs to, or [`EVERYWHERE`].
pub(crate) type Owner = u32;
pub(crate) const EVERYWHERE: Owner = 0;

/// The owner of an anonymous label, and how many signs it has.
type AnonymousKey = (Owner, usize);

#[derive(Default)]
pub(crate) struct Scopes {
    /// The open ones, outermost first.
    pub namespaces: Vec<String>,
    /// The labels that local ones can belong to, outermost first.
    parents: FxHashMap<Owner, Vec<Parent>>,
    /// The last `-` label.
    behind: FxHashMap<AnonymousKey, SymbolId>,
    /// The `+` label that is waited for, with its first use.
    ahead: FxHashMap<AnonymousKey, (SymbolId, Span)>,
    /// Names in a namespace that were not defined when they could have been meant.
    missed: FxHashSet<String>,
}

struct Parent {
    /// How many dots it was written with.
    level: usize,
    full_name: String,
}

impl Scopes {
    /// The full name of a label that was written with `level` dots. `joint` goes between its parent's name and its own.
    pub fn local_name(&self, owner: Owner, level: usize, joint: &str, name: Word) -> Checked<String> {
        let parents = self.parents.get(&owner).map_or(&[][..], Vec::as_slice);
        let parent = parents[..parents.partition_point(|parent| parent.level < level)].last();
        joined([parent.map_or("", |parent| &parent.full_name), joint, name.text].into_iter(), name.span)
    }

    /// Makes a label the parent of those that follow with more dots.
    pub fn set_parent(&mut self, owner: Owner, level: usize, full_name: &str) {
        let parents = self.parents.entry(owner).or_default();
        parents.truncate(parents.partition_point(|parent| parent.level <= level));
        match parents.last_mut() {
            Some(last) if last.level == level => full_name.clone_into(&mut last.full_name),
            _ => parents.push(Parent { level, full_name: full_name.to_owned() }),
        }
    }

    /// The full name of `name` in the outermost `depth` namespaces.
    pub fn qualified(&self, depth: usize, name: Word) -> Checked<String> {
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
fn signs<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let sign = cursor.peek().filter(|first| matches!(first, b'+' | b'-'))?;
    Some(cursor.take_while(|byte| byte == sign))
}

/// Steps over signs that have no value after them, and so name a label.
pub(crate) fn anonymous_use<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let mut ahead = *cursor;
    let signs = signs(&mut ahead)?;
    if !matches!(ahead.after_blanks().peek(), None | Some(b';' | b',' | b')')) {
        return None;
    }
    *cursor = ahead;
    Some(signs)
}

/// Steps over signs at the start of a statement, with their colon if they have one.
pub(crate) fn anonymous_definition<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let mut ahead = *cursor;
    let signs = signs(&mut ahead)?;
    if !ahead.eat(b':') && !ahead.at_field_end() {
        return None;
    }
    *cursor = ahead;
    Some(signs)
}

pub(crate) fn place_anonymous(parser: &mut Parser, owner: Owner, signs: Word) {
    let key = (owner, signs.text.len());
    if signs.text.starts_with('-') {
        let id = parser.builder.label_here(signs.span);
        parser.state::<Scopes>().behind.insert(key, id);
    } else if let Some((id, _)) = parser.state::<Scopes>().ahead.remove(&key) {
        parser.builder.append(Kind::Label(id), signs.span);
    }
}

/// The label that a use of `+` or `-` means.
pub(crate) fn anonymous_label(parser: &mut Parser, owner: Owner, Word { text, span }: Word) -> Checked<SymbolId> {
    let key = (owner, text.len());
    let scopes = parser.state::<Scopes>();
    if text.starts_with('-') {
        let missing = || Problem::error(span, format!("there is no `{text}` label above this"));
        return scopes.behind.get(&key).copied().ok_or_else(missing);
    }
    if let Some(&(id, _)) = scopes.ahead.get(&key) {
        return Ok(id);
    }
    let id = parser.builder.temporary_label(span);
    parser.state::<Scopes>().ahead.insert(key, (id, span));
    Ok(id)
}

/// The full name of the symbol in the innermost namespace that has one of this name, above or below.
pub(crate) fn resolve<'t>(parser: &mut Parser, name: Word<'t>) -> Checked<Cow<'t, str>> {
    for depth in (1..=parser.state::<Scopes>().namespaces.len()).rev() {
        let full_name = parser.state::<Scopes>().qualified(depth, name)?;
        if parser.symbols().is_defined(&full_name) || parser.is_defined_later(&full_name) {
            return Ok(full_name.into());
        }
        parser.charge_for(&full_name, name.span)?;
        parser.state::<Scopes>().missed.insert(full_name);
    }
    Ok(name.text.into())
}

/// Has the source read again if a name was taken for an outer one too early, and reports each `+` with no label.
pub(crate) fn finish(parser: &mut Parser) {
    let Scopes { ahead, missed, .. } = std::mem::take(parser.state());
    for name in missed {
        if parser.symbols().is_defined(&name) {
            parser.note_defined_later(name);
        }
    }
    if !parser.has_read_all() {
        return;
    }
    for ((_, count), (_, span)) in ahead {
        parser.report(Problem::error(span, format!("there is no `{}` label below this", "+".repeat(count))));
    }
}
