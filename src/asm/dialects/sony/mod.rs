//! The SPC700 as Sony's manual spells it, and as a 6502 programmer would.

mod directives;
mod statement;
mod text_defines;

use super::shared::spc700::clues::Clue;
use super::shared::spc700::syntax::SYNTAX;
use super::shared::{self, blocks, preprocessor};
use crate::asm::core::cursor::NameChars;
use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::asm::core::parse::{ExpressionSyntax, Syntax};
use crate::common::Cpu;

pub(super) static SONY: Dialect = Dialect {
    name: "sony",
    cpus: &[Cpu::Spc700],
    syntax: Syntax {
        // A dot inside a name would swallow the bit of `flags.3`.
        name_chars: NameChars::new(".?@", "?@"),
        expressions: ExpressionSyntax { term: statement::term, ..SYNTAX.expressions },
        directives: &[directives::ALL, shared::directives::COMMON, blocks::COMMON, preprocessor::DIRECTIVES],
        statement: statement::read,
        ..SYNTAX
    },
    is_linked: false,
    lookalike_cpu: Some("65816"),
    evidence,
};

fn evidence(line: &SampleLine) -> Evidence {
    match Clue::of(line) {
        Clue::ManualStyle => Evidence::Hint,
        other => other.usual_evidence(),
    }
}
