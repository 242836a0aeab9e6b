//! Labels: `Main:`, `.sub`, `?in_macro` and `+`, and the namespaces that they lie in.

use std::borrow::Cow;

use super::macros;
use super::rules::Rules;
use super::value::Value;
use crate::asm::core::symbols::Definition;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Word, limits};
use crate::asm::dialects::shared::scopes::{self, EVERYWHERE, Owner, Scopes};
use crate::asm::dialects::shared::text::{self, is_in_name, keyword};

/// While a struct is open, its name. Labels with dots are then its fields, and no label is a parent.
#[derive(Default)]
pub(crate) struct EnclosingStruct(pub Option<String>);

/// Whether a new namespace goes inside the open one, and not in its place.
#[derive(Default)]
struct NestsNamespaces(bool);

/// A label as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Label<'t> {
    /// Without its marks and dots. The span takes them in.
    pub name: Word<'t>,
    dots: usize,
    /// It belongs to the call of a macro.
    is_of_macro: bool,
    /// It lies outside every namespace.
    is_global: bool,
    /// A `#` keeps it from becoming a parent.
    is_childless: bool,
}

/// `signs` reads the `+` or `-` of an anonymous label, where there may be one.
fn read<'t>(cursor: &mut Cursor<'t>, signs: fn(&mut Cursor<'t>) -> Option<Word<'t>>) -> Option<Label<'t>> {
    let start = *cursor;
    let is_of_macro = cursor.eat(b'?') || cursor.rest().starts_with("\\@");
    let dots = cursor.take_while(|byte| byte == b'.').text.len();
    let after_dots = *cursor;
    let text = match signs(cursor) {
        Some(signs) => signs.text,
        None if cursor.eat_text("\\@") => "@",
        None => {
            // Where defines are not replaced as text, `!name` is a label.
            cursor.eat(b'!');
            let name = cursor.take_while(is_in_name).text;
            if !name.starts_with(|first: char| dots > 0 || !first.is_ascii_digit()) {
                return None;
            }
            cursor.word_since(after_dots).text
        }
    };
    let name = Word { text, span: cursor.since(start) };
    Some(Label { name, dots, is_of_macro, is_global: false, is_childless: false })
}

/// Steps over a label that is not anonymous. After `None`, the cursor may have moved.
pub(crate) fn named<'t>(cursor: &mut Cursor<'t>) -> Option<Label<'t>> {
    read(cursor, |_| None)
}

impl<'t> Label<'t> {
    fn is_anonymous(&self) -> bool {
        self.name.text.starts_with(['+', '-'])
    }

    fn owner(&self, parser: &mut Parser) -> Checked<Owner> {
        if !self.is_of_macro {
            return Ok(EVERYWHERE);
        }
        let outside = || Problem::error(self.name.span, "this kind of label belongs in a macro");
        macros::current_call(parser).map(|call| call.serial).ok_or_else(outside)
    }

    /// With its parents, but without its namespace.
    pub fn full_name(&self, parser: &mut Parser) -> Checked<Cow<'t, str>> {
        let owner = self.owner(parser)?;
        let name = self.name.text;
        if self.dots == 0 {
            return Ok(if self.is_of_macro { format!("?{owner}_{name}").into() } else { name.into() });
        }
        if let EnclosingStruct(Some(structure)) = parser.state() {
            return Ok(format!("{structure}.{name}").into());
        }
        let joint = Rules::of(parser).label_joint;
        Ok(parser.state::<Scopes>().local_name(owner, self.dots, joint, self.name)?.into())
    }
}

/// Steps over the next label that a statement starts with, and over blanks and braces, which mean nothing.
pub(super) fn next_definition<'t>(cursor: &mut Cursor<'t>) -> Option<Label<'t>> {
    cursor.take_while(|byte| matches!(byte, b' ' | b'\t' | b'{' | b'}' | b'@'));
    let mut ahead = *cursor;
    let is_global = ahead.rest().starts_with("global ") && keyword(&mut ahead, "global");
    let is_childless = ahead.eat(b'#');
    let label = read(&mut ahead, scopes::anonymous_definition)?;
    let needs_no_colon = (label.dots > 0 || label.is_of_macro) && ahead.after_blanks().peek() != Some(b'=');
    if !(label.is_anonymous() || ahead.eat(b':') || needs_no_colon) {
        return None;
    }
    *cursor = ahead;
    Some(Label { is_global, is_childless, ..label })
}

/// Gives a label the present address.
pub(super) fn place(parser: &mut Parser, label: Label) -> Checked {
    let owner = label.owner(parser)?;
    if label.is_anonymous() {
        scopes::place_anonymous(parser, owner, label.name);
        return Ok(());
    }
    let full_name = label.full_name(parser)?;
    if !label.is_childless && parser.state::<EnclosingStruct>().0.is_none() {
        let owner = if Rules::of(parser).has_parents_in_macros { owner } else { EVERYWHERE };
        parser.state::<Scopes>().set_parent(owner, label.dots, &full_name);
    }
    let name = Word { text: &full_name, ..label.name };
    if label.is_global {
        define_in(parser, 0, name, Definition::Label)
    } else {
        define(parser, name, Definition::Label)
    }
}

/// Defines a name in the open namespaces.
pub(crate) fn define(parser: &mut Parser, name: Word, definition: Definition) -> Checked {
    let depth = parser.state::<Scopes>().namespaces.len();
    define_in(parser, depth, name, definition)
}

fn define_in(parser: &mut Parser, depth: usize, name: Word, definition: Definition) -> Checked {
    let qualified = parser.state::<Scopes>().qualified(depth, name)?;
    let name = Word { text: &qualified, ..name };
    parser.define(name, definition);
    if let Some(after_definition) = Rules::of(parser).after_definition {
        after_definition(parser, name);
    }
    Ok(())
}

/// The address of a `+` or `-` label, if there is one at the cursor.
pub(super) fn anonymous_value(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Option<Value>> {
    let mut ahead = *cursor;
    if !ahead.rest().trim_start_matches('?').starts_with(['+', '-']) {
        return Ok(None);
    }
    let Some(label) = read(&mut ahead, scopes::anonymous_use) else { return Ok(None) };
    *cursor = ahead;
    let owner = label.owner(parser)?;
    let id = scopes::anonymous_label(parser, owner, label.name)?;
    Ok(Some(Value::symbol(id, label.name.span)))
}

/// `namespace name`, `namespace off` and `namespace nested on`.
pub(super) fn namespace(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if keyword(cursor, "nested") {
        *parser.state() = NestsNamespaces(text::one_of(cursor, &["off", "on"])? == "on");
        return Ok(());
    }
    if cursor.at_end() || keyword(cursor, "off") || (Rules::of(parser).has_namespace_end && keyword(cursor, "end")) {
        parser.state::<Scopes>().namespaces.pop();
        return Ok(());
    }
    let name = text::name(cursor)?;
    let NestsNamespaces(nests) = *parser.state();
    let scopes = parser.state::<Scopes>();
    if !nests {
        scopes.namespaces.clear();
    } else if scopes.namespaces.len() >= limits::NESTING {
        return Err(Problem::too_deep(name.span, "namespaces", limits::NESTING));
    }
    // This fails if the namespace's own name is already too long.
    scopes.qualified(scopes.namespaces.len(), name)?;
    scopes.namespaces.push(name.text.to_owned());
    Ok(())
}
