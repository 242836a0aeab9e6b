//! spcasm, which has asar's look, but the usual precedence and the shortest form for every address.

mod directives;
mod labels;
mod macros;

use super::shared::asar_family::flow::Counters;
use super::shared::asar_family::math::{self, Math, MathRules};
use super::shared::asar_family::rules::Rules;
use super::shared::asar_family::value::Value;
use super::shared::asar_family::{self, statement};
use super::shared::scopes;
use super::shared::spc700::clues::Clue;
use super::shared::text::is_in_name;
use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::asm::core::parse::Syntax;
use crate::asm::core::{Checked, Cursor, Parser};
use crate::common::Cpu;

pub(super) static SPCASM: Dialect = Dialect {
    name: "spcasm",
    cpus: &[Cpu::Spc700],
    syntax: Syntax {
        separator: Some(statement::separator::<true>),
        directives: &[directives::ALL, asar_family::syntax::DIRECTIVES],
        statement: read_statement,
        start,
        finish,
        ..asar_family::syntax::SYNTAX
    },
    is_linked: false,
    lookalike_cpu: Some("65816"),
    evidence,
};

const RULES: Rules = Rules {
    truncates_silently: false,
    sizes_by_spelling: false,
    takes_byte_for_offset: false,
    allows_trailing_comma: true,
    has_hexadecimal_ranges: false,
    zero_is_end_of_file: false,
    adds_offset_after_aligning: true,
    label_joint: ".",
    has_parents_in_macros: false,
    has_namespace_end: true,
    after_definition: Some(labels::note_alias),
};

const MATH_RULES: MathRules = MathRules {
    // `^` binds more tightly than `&`, and that more tightly than `|`.
    operators: &math::operators(math::ARITHMETIC + 2, math::ARITHMETIC + 1),
    has_precedence: true,
    power_binds_right: true,
    reads_fractions: false,
    keeps_fractions: false,
    has_escapes: true,
    other_term: Some(term),
};

fn evidence(line: &SampleLine) -> Evidence {
    match Clue::of(line) {
        Clue::TextOrSampleDirective | Clue::RoundBracketStyle | Clue::ManualStyle => Evidence::Hint,
        other => other.usual_evidence(),
    }
}

fn start(parser: &mut Parser) {
    *parser.state() = MATH_RULES;
    *parser.state() = RULES;
}

fn read_statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    asar_family::macros::close_calls(parser);
    statement::read(parser, cursor, true)
}

fn finish(parser: &mut Parser) {
    labels::define_aliases(parser);
    scopes::finish(parser);
}

/// A macro's `<parameter>`, a loop's `repeatcount`, or a label.
fn term(math: &mut Math, cursor: &mut Cursor) -> Checked<Value> {
    if cursor.peek() == Some(b'<') {
        return macros::parameter(math.parser, cursor);
    }
    let mut ahead = *cursor;
    if ahead.take_while(is_in_name).text == "repeatcount"
        && let Some(count) = math.parser.state::<Counters>().current()
    {
        *cursor = ahead;
        return Ok(count.into());
    }
    labels::value(math.parser, cursor)
}
