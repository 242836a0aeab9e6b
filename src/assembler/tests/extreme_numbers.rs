//! Numbers at the ends of their ranges, which a fuzzer seldom spells.

use std::panic::catch_unwind;

use crate::asm::core::dialect::Dialect;
use crate::asm::dialects::ALL;
use crate::assembler::Assembler;
use crate::common::Cpu;
use crate::isa::Notation;

const EDGES: [&str; 6] = ["0", "0-1", "$FFFF", "$FFFFFFFF", "0+(1<<63)", "0+((1<<63)-1)"];

/// `@` stands for each of the edges.
const ARGUMENTS: [&str; 8] = ["@", "@,@", "1,@", "@,1", "1,@,@", "\"text\",@", "x=@", "'a'=@"];
const MOTOROLA_OPERANDS: [&str; 10] = [
    "LDAA @",
    "LDX #@",
    "LDAA @,X",
    "BRA @",
    "BRSET @,X,@,@",
    "LDAA @,X+",
    "LDAA [@,PCR]",
    "CALL @,@",
    "DBNE A,@",
    "MOVW @,PCR,@",
];
const SPC700_OPERANDS: [&str; 8] =
    ["MOV A,@", "MOV @,#@", "BRA @", "SET1 (@).1", "MOV1 C,1.@", "TCALL @", "PCALL @", "MOV A,!@+X"];

/// The lines that make the assembler panic, or give an error without a place.
fn mishandled(dialect: &Dialect, cpu: Cpu, lines: impl Iterator<Item = String>) -> Vec<String> {
    let is_handled = |line: &String| {
        let assembler = Assembler::new().cpu(cpu).dialect(dialect.name).unwrap().with_listing();
        let source = format!(" ORG $200\n {line}\n NOP\n DW *\n");
        let outcome = catch_unwind(|| assembler.assemble("a.asm", &source).map(drop));
        outcome.is_ok_and(|it| it.is_ok() || it.is_err_and(|error| error.to_string().starts_with("a.asm:")))
    };
    let lines = lines.flat_map(|line| EDGES.map(|edge| line.replace('@', edge)));
    lines.filter(|line| !is_handled(line)).map(|line| format!("{dialect:?}: {line}")).collect()
}

#[test]
fn every_directive_takes_or_refuses_extreme_numbers() {
    let in_dialect = |dialect: &&Dialect| {
        let lines = dialect.syntax.all_directives().flat_map(|(name, _)| ARGUMENTS.map(|it| format!("{name} {it}")));
        mishandled(dialect, dialect.cpus[0], lines)
    };
    assert_eq!(Vec::from_iter(ALL.iter().flat_map(in_dialect)), [""; 0]);
}

#[test]
fn every_kind_of_operand_takes_or_refuses_them() {
    for dialect in ALL {
        for &cpu in dialect.cpus {
            let lines = if cpu.arch().notation == Notation::Sony { &SPC700_OPERANDS[..] } else { &MOTOROLA_OPERANDS };
            assert_eq!(mishandled(dialect, cpu, lines.iter().map(|&line| line.to_owned())), [""; 0]);
        }
    }
}
