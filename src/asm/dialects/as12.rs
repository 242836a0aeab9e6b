//! Karl Lunt's as12, which AsmIDE runs. It descends from AS11, and has a preprocessor in place of macros.

use super::shared::motorola::as11;
use super::shared::{directives, head, preprocessor};
use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::asm::core::parse::{ExpressionSyntax, Head, Syntax};
use crate::asm::core::{Checked, Cursor, Parser};
use crate::common::Cpu;

pub(super) static AS12: Dialect = Dialect {
    name: "as12",
    cpus: &[Cpu::Hcs12],
    syntax: Syntax {
        expressions: ExpressionSyntax { term, ..as11::SYNTAX.expressions },
        directives: &[preprocessor::DIRECTIVES, as11::DIRECTIVES, directives::COMMON],
        head,
        ..as11::SYNTAX
    },
    is_linked: false,
    lookalike_cpu: None,
    evidence,
};

fn evidence(line: &SampleLine) -> Evidence {
    let is_idiom = preprocessor::is_in(line) || line.words[0].trim_end_matches(':').ends_with('`');
    // AsmIDE's as11 has the same idioms, so they do not tell the CPU.
    if is_idiom && line.cpu == Some(Cpu::Hcs12) { Evidence::Hint } else { Evidence::None }
}

/// A line that starts with `#` and is not for the preprocessor is a comment.
fn head<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Head<'a>> {
    let mut ahead = *cursor;
    if ahead.eat(b'#') && !["if", "el", "en", "inc", "def"].iter().any(|start| ahead.eat_text(start)) {
        return Ok(Head::default());
    }
    head::label_and_operation(parser, cursor)
}

/// A label may keep its colon where it is used.
fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    as11::term(parser, cursor)?;
    cursor.eat(b':');
    Ok(())
}
