//! The SPC700 side of asar 1.9.

mod arguments;
mod built_in;
mod defines;
mod directives;
mod flow;
mod functions;
mod location;
mod macros;
mod messages;
mod rewrite;
mod settings;
mod structs;
mod tables;
mod terms;

use super::shared::asar_family::math::{self, MathRules};
use super::shared::asar_family::rules::Rules;
use super::shared::asar_family::{self, statement};
use super::shared::scopes;
use super::shared::spc700::clues::Clue;
use crate::asm::core::Directive::{Block, ElseIf, If, While};
use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::asm::core::parse::{Head, Operation, Syntax};
use crate::asm::core::{Checked, Cursor, Parser};
use crate::common::Cpu;

pub(super) static ASAR: Dialect = Dialect {
    name: "asar",
    cpus: &[Cpu::Spc700],
    syntax: Syntax {
        separator: Some(statement::separator::<false>),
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
    truncates_silently: true,
    sizes_by_spelling: true,
    takes_byte_for_offset: true,
    allows_trailing_comma: false,
    has_hexadecimal_ranges: true,
    zero_is_end_of_file: true,
    adds_offset_after_aligning: false,
    label_joint: "_",
    has_parents_in_macros: true,
    has_namespace_end: false,
    after_definition: None,
};

/// As they are until `math` or `asar` changes them.
const MATH_RULES: MathRules = MathRules {
    operators: &math::operators(math::ARITHMETIC, math::ARITHMETIC),
    has_precedence: false,
    power_binds_right: false,
    reads_fractions: true,
    keeps_fractions: false,
    has_escapes: false,
    other_term: Some(terms::term),
};

fn evidence(line: &SampleLine) -> Evidence {
    match Clue::of(line) {
        Clue::RomPatcher => Evidence::Proof,
        Clue::PatcherIdiom | Clue::RoundBracketStyle => Evidence::Hint,
        other => other.usual_evidence(),
    }
}

fn start(parser: &mut Parser) {
    *parser.state() = MATH_RULES;
    *parser.state() = RULES;
}

#[derive(Default)]
struct HasReadStatement(bool);

fn read_statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    // This waits for the first statement, because the definitions of the command line are read after `start`.
    let HasReadStatement(has_read_statement) = parser.state();
    if !*has_read_statement {
        *has_read_statement = true;
        parser.builder.set_for_rom();
        parser.builder.set_folded_constants();
        defines::predefine(parser);
    }
    asar_family::macros::close_calls(parser);
    let is_for_spc700 = location::is_for_spc700(parser);
    if !rewrite::could_change(*cursor) || rewrites_itself(parser, *cursor) {
        return statement::read(parser, cursor, is_for_spc700);
    }
    match rewrite::statement(parser, cursor)? {
        Some(line) => statement::read(parser, &mut line.cursor(), is_for_spc700),
        None => Ok(()),
    }
}

/// These directives rewrite their own text, since they are also read while lines are skipped, or in each iteration.
fn rewrites_itself(parser: &mut Parser, mut cursor: Cursor) -> bool {
    let Ok(Head { operation: Some((_, operation)), .. }) = statement::head(parser, &mut cursor) else { return false };
    matches!(operation, Operation::Directive(If(_) | ElseIf(_) | While(_) | Block(_)))
}

fn finish(parser: &mut Parser) {
    location::finish(parser);
    structs::finish(parser);
    scopes::finish(parser);
}
