//! The macro assembler of CodeWarrior for the HCS12, which began as HIWARE's and was also sold as MCUez.

mod directives;
mod macros;
mod terms;

use super::{Columns, Dialect, Evidence, ForwardReferences, SampleLine, Statements};
use crate::asm::expression::Unary;
use crate::asm::parse::{
    self, C_OPERATORS, Cursor, Directive, ExpressionSyntax, Head, NameChars, Operation, Parser, blocks,
    motorola_operands,
};
use crate::asm::report::Checked;
use crate::common::Cpu;
use crate::isa::{Mnemonic, Size};

pub(super) static CODEWARRIOR: Dialect = Dialect {
    name: "codewarrior",
    cpus: &[Cpu::Hcs12, Cpu::Hc11],
    forward_references: ForwardReferences::Long,
    columns: Columns::Free,
    name_chars: NameChars::new(".", "."),
    expressions: ExpressionSyntax {
        binary: C_OPERATORS,
        // `<` and `>` ask for 8 and 16 bits, so `>` is not the high byte.
        prefix: &[
            ("-", Unary::Negate),
            ("+", Unary::Plus),
            ("~", Unary::Complement),
            ("!", Unary::Not),
            ("<", Unary::LowByte),
            (">", Unary::Plus),
        ],
        radix_prefixes: &[("$", 16), ("%", 2), ("@", 8), ("0x", 16)],
        radix_suffixes: &[(b'H', 16), (b'B', 2), (b'O', 8), (b'Q', 8), (b'D', 10)],
        term: terms::term,
        ends_before: |_| false,
        has_spaced_operators: false,
    },
    directives: &[directives::ALL, parse::directives::COMMON, blocks::COMMON],
    head,
    operands,
    macro_parameter: macros::parameter,
    fast_lines: None,
    evidence,
    statements: Some(&Statements { separator: None, read: statement, finish: |_| {}, case_matters: true }),
};

fn evidence(line: &SampleLine) -> Evidence {
    let is_device_file = |operand: &str| {
        let name = operand.trim_matches(['\'', '"']).to_ascii_lowercase();
        name == "derivative.inc" || (name.starts_with("mc9s12") && name.ends_with(".inc"))
    };
    let is_operation = |names| line.has_operation(names) && (line.is_indented || !line.words[1].is_empty());
    let is_label = |word: &str| !line.is_indented && line.words[0].eq_ignore_ascii_case(word);
    if (is_operation(&["XDEF", "XREF", "XREFB", "XREF.B", "ABSENTRY", "SECTION"]) && !is_label("SECTION"))
        || line.operand_of(&["INCLUDE"]).is_some_and(is_device_file)
    {
        Evidence::ProofFor(Cpu::Hcs12)
    } else {
        Evidence::None
    }
}

fn statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.open_first_section(cursor.here());
    let head = head(parser, cursor);
    parser.perform(head, cursor)
}

fn head<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Head<'a>> {
    let line = *cursor;
    let mut head = parse::head::label_and_operation(parser, cursor)?;
    match head.operation {
        // Even `RTS` is a label in the first column.
        Some((word, Operation::Instruction(_))) if word.span.start == 0 && cursor.after_blanks().at_end() => {
            head = Head { label: Some(word), operation: None };
        }
        Some((word, Operation::Macro(_) | Operation::Unknown)) if macros::find(parser, word.text).is_some() => {
            // The call reads the name again, for the size that may follow it.
            *cursor = line;
            cursor.advance(word.span.start as usize);
            head.operation = Some((word, Operation::Directive(Directive::Simple(macros::call))));
        }
        _ => {}
    }
    Ok(head)
}

fn operands(parser: &mut Parser, mnemonic: Mnemonic, cursor: &mut Cursor) -> Checked<Mnemonic> {
    parser.end_offsets(cursor.here());
    let (start, first) = (*cursor, parser.program.arguments.len());
    let mnemonic = motorola_operands::read(parser, mnemonic, cursor)?;
    for argument in &mut parser.program.arguments[first..] {
        let end = argument.value.span.end.saturating_sub(start.here().start);
        match start.bytes()[..end as usize] {
            [.., b'.', b'B' | b'b'] => argument.size = Size::Short,
            [.., b'.', b'W' | b'w'] => argument.size = Size::Long,
            _ => {}
        }
    }
    if cursor.after_blanks().peek() == Some(b'*') {
        cursor.skip_line();
    }
    Ok(mnemonic)
}
