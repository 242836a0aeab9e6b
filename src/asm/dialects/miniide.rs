//! MGTEK's ASM11 and ASM12, which MiniIDE runs. They make passes until every address has its shortest form.

use super::shared::expressions::{C_OPERATORS, PREFIX_OPERATORS};
use super::shared::motorola::as11;
use super::shared::{blocks, data, directives, head, preprocessor};
use crate::asm::core::Directive::{self, Block, Else, Simple, TakesLabel};
use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::asm::core::expression::{Term, Unary};
use crate::asm::core::layout::ForwardReferences;
use crate::asm::core::parse::{ExpressionSyntax, Head, Syntax};
use crate::asm::core::source::{LineId, Origin};
use crate::asm::core::{Checked, Cursor, Parser, Word};
use crate::common::Cpu;

pub(super) static MINIIDE: Dialect = Dialect {
    name: "miniide",
    cpus: &[Cpu::M6800, Cpu::Hc11, Cpu::Hcs12],
    syntax: Syntax {
        forward_references: ForwardReferences::Grown,
        expressions: ExpressionSyntax {
            binary: C_OPERATORS,
            prefix: PREFIX_OPERATORS,
            term,
            has_spaced_operators: true,
            ..as11::SYNTAX.expressions
        },
        directives: &[DIRECTIVES, preprocessor::DIRECTIVES, as11::DIRECTIVES, directives::COMMON, blocks::COMMON],
        statement,
        head,
        fast_lines: Some(enter_scope),
        ..as11::SYNTAX
    },
    is_linked: false,
    lookalike_cpu: None,
    evidence,
};

const DIRECTIVES: &[(&str, Directive)] = &[
    ("ADR", Simple(data::values::<2>)),
    ("BYT", Simple(data::values::<1>)),
    ("DFS", Simple(data::reserve::<1>)),
    ("RMD", Simple(data::reserve::<4>)),
    ("RMQ", Simple(data::reserve::<8>)),
    ("OFFSET", TakesLabel(directives::origin)),
    ("LOCAL", Simple(preprocessor::new_local_scope)),
    ("REPEAT", Block(blocks::repeat)),
    ("ELSEC", Else),
    ("FAIL", Simple(directives::error)),
    ("#FAIL", Simple(directives::error)),
    ("#ERR", Simple(directives::error)),
    ("#WARN", Simple(directives::warning)),
    ("#MSG", Simple(directives::ignored)),
    ("#MESSG", Simple(directives::ignored)),
    ("CLIST", Simple(directives::ignored)),
    ("MLIST", Simple(directives::ignored)),
    ("LLEN", Simple(directives::ignored)),
    ("PLEN", Simple(directives::ignored)),
    ("SAVE", Simple(directives::ignored)),
    ("RESTORE", Simple(directives::ignored)),
    ("SUBTTL", Simple(directives::ignored)),
    ("TABS", Simple(directives::ignored)),
];

fn evidence(line: &SampleLine) -> Evidence {
    if preprocessor::is_in(line) {
        // Textbooks include their registers from where MiniIDE is installed.
        let names_itself = line.text.as_bytes().windows(7).any(|part| part.eq_ignore_ascii_case(b"miniide"));
        if names_itself { Evidence::Proof } else { Evidence::Hint }
    } else if is_local_label(line.words[0].trim_end_matches(':')) {
        Evidence::Proof
    } else {
        Evidence::None
    }
}

fn is_local_label(word: &str) -> bool {
    word.strip_suffix('$').is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit()))
}

/// Steps over a label such as `10$`.
fn local_label<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let start = *cursor;
    let mut ahead = start;
    if ahead.take_while(|byte| byte.is_ascii_digit()).text.is_empty() || !ahead.eat(b'$') {
        return None;
    }
    *cursor = ahead;
    Some(ahead.word_since(start))
}

fn head<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Head<'a>> {
    let mut ahead = cursor.after_blanks();
    let Some(label) = local_label(&mut ahead) else { return head::label_and_operation(parser, cursor) };
    ahead.eat(b':');
    *cursor = ahead;
    Ok(Head { label: Some(label), operation: head::operation(parser, cursor)? })
}

fn statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let head = head(parser, cursor);
    let has_label = matches!(head, Ok(Head { label: Some(label), .. }) if !is_local_label(label.text));
    enter_scope(parser, cursor.here().line, has_label);
    parser.finish_statement(head, cursor)
}

/// Local labels belong to the call of a macro, or else to the region between two other labels.
fn enter_scope(parser: &mut Parser, line: LineId, has_label: bool) {
    let mut origin = parser.sources().origin(line);
    while let Origin::Repetition(span) = origin {
        origin = parser.sources().origin(span.line);
    }
    let scope = parser.builder.local_scope();
    scope.call = if let Origin::Macro(span) = origin { Some(span.line) } else { None };
    if has_label && scope.call.is_none() {
        scope.region += 1;
    }
}

/// Also `10$`, `high(value)`, `low(value)` and `defined(name)`.
fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if let Some(label) = local_label(cursor) {
        parser.push_symbol(label);
    } else if cursor.eat_text("defined(") {
        cursor.skip_blanks();
        let is_defined = blocks::is_defined(parser, cursor)?;
        parser.builder.push_term(Term::Number(is_defined.into()));
        cursor.expect(b')')?;
    } else if let Some(operator) = function(cursor) {
        parser.bracketed(cursor)?;
        parser.builder.push_term(Term::Unary(operator));
    } else {
        as11::term(parser, cursor)?;
    }
    Ok(())
}

/// Steps over the name of a function, up to its bracket.
fn function(cursor: &mut Cursor) -> Option<Unary> {
    for (name, operator) in [("high", Unary::HighByte), ("low", Unary::LowByte)] {
        let mut ahead = *cursor;
        if ahead.eat_text(name) && ahead.peek() == Some(b'(') {
            *cursor = ahead;
            return Some(operator);
        }
    }
    None
}
