//! The macro assembler of CodeWarrior for the HCS12, which began as HIWARE's and was also sold as MCUez.

mod directives;
mod macros;
mod sections;
mod statement;
mod terms;

use super::shared::expressions::C_OPERATORS;
use super::shared::motorola::as11;
use super::shared::{self, blocks};
use crate::asm::core::cursor::NameChars;
use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::asm::core::expression::Unary;
use crate::asm::core::layout::ForwardReferences;
use crate::asm::core::parse::{Columns, ExpressionSyntax, Syntax};
use crate::asm::core::symbols::LocalNames;
use crate::common::Cpu;

pub(super) static CODEWARRIOR: Dialect = Dialect {
    name: "codewarrior",
    cpus: &[Cpu::Hcs12, Cpu::Hc11],
    syntax: Syntax {
        columns: Columns::Free,
        separator: None,
        name_chars: NameChars::new(".", "."),
        is_case_sensitive: true,
        local_names: LocalNames::NONE,
        forward_references: ForwardReferences::Long,
        expressions: EXPRESSIONS,
        directives: &[directives::ALL, shared::directives::COMMON, blocks::COMMON],
        mnemonic_aliases: as11::MNEMONIC_ALIASES,
        statement: statement::read,
        head: statement::head,
        operands: statement::operands,
        macro_parameter: macros::parameter,
        fast_lines: None,
        start: |_| {},
        finish: |_| {},
    },
    is_linked: true,
    lookalike_cpu: None,
    evidence,
};

const EXPRESSIONS: ExpressionSyntax = ExpressionSyntax {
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
};

fn evidence(line: &SampleLine) -> Evidence {
    // In the first column, such a word may be another dialect's label.
    let may_be_label = !line.is_indented && (line.words[1].is_empty() || line.words[0].eq_ignore_ascii_case("SECTION"));
    let is_for_linker =
        !may_be_label && line.has_operation(&["XDEF", "XREF", "XREFB", "XREF.B", "ABSENTRY", "SECTION"]);
    if is_for_linker || line.operand_of(&["INCLUDE"]).is_some_and(is_device_file) {
        Evidence::ProofFor(Cpu::Hcs12)
    } else {
        Evidence::None
    }
}

fn is_device_file(operand: &str) -> bool {
    let name = operand.trim_matches(['\'', '"']).to_ascii_lowercase();
    name == "derivative.inc" || (name.starts_with("mc9s12") && name.ends_with(".inc"))
}
