//! Directives that change how later statements are read.

use crate::asm::core::{Checked, Cursor, Parser};
use crate::asm::dialects::shared::asar_family::location::pulled;
use crate::asm::dialects::shared::asar_family::math::{self, MathRules};
use crate::asm::dialects::shared::scopes::Scopes;
use crate::asm::dialects::shared::text::{keyword, one_of};

#[derive(Clone, Copy, Default)]
pub(super) struct DirectPage {
    /// Whether a label that lies in it gets the short form.
    pub shortens_labels: bool,
    pub start: i64,
}

/// What `pushns` has saved.
#[derive(Default)]
struct SavedNamespaces(Vec<Vec<String>>);

/// `math pri on` and `math round off`.
pub(super) fn math(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let setting = one_of(cursor, &["pri", "round"])?;
    let is_on = one_of(cursor, &["off", "on"])? == "on";
    let rules = parser.state::<MathRules>();
    if setting == "pri" {
        rules.has_precedence = is_on;
    } else {
        rules.keeps_fractions = !is_on;
    }
    Ok(())
}

/// `asar 1.90`, from which on the usual arithmetic is the default.
pub(super) fn version(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let version = cursor.take_while(|byte| byte.is_ascii_digit() || byte == b'.').text;
    let Some(major_and_minor) = version.get(..3).and_then(|digits| digits.parse::<f64>().ok()) else {
        return Err(start.expected("a version such as `1.90`"));
    };
    if major_and_minor >= 1.9 {
        let rules = parser.state::<MathRules>();
        rules.has_precedence = true;
        rules.keeps_fractions = true;
    }
    Ok(())
}

/// `optimize dp always`. The other choices are about the 65816's banks.
pub(super) fn optimize(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if keyword(cursor, "dp") {
        parser.state::<DirectPage>().shortens_labels = one_of(cursor, &["always", "none", "ram"])? == "always";
    }
    cursor.skip_line();
    Ok(())
}

/// `dpbase address`
pub(super) fn direct_page(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.state::<DirectPage>().start = math::read_now(parser, cursor)? & 0xFFFF;
    Ok(())
}

/// `pushns` leaves all namespaces until `pullns`.
pub(super) fn push_namespace(parser: &mut Parser, _: &mut Cursor) -> Checked {
    let open = std::mem::take(&mut parser.state::<Scopes>().namespaces);
    parser.state::<SavedNamespaces>().0.push(open);
    Ok(())
}

pub(super) fn pull_namespace(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.state::<Scopes>().namespaces = pulled(&mut parser.state::<SavedNamespaces>().0, "pushns", cursor)?;
    Ok(())
}
