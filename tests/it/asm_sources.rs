//! Assembles the reference sources.

use std::fs;

use eclock::{Assembler, Assembly, Cpu};

use crate::support::{Scratch, shared};

pub fn bytes_of(assembly: &Assembly) -> Vec<u8> {
    assembly.image().segments().into_iter().flat_map(|segment| segment.bytes).collect()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs ECLOCK_SHARED")]
fn reference_cases() {
    let cases: toml::Table = fs::read_to_string(shared("cases/asm.toml")).unwrap().parse().unwrap();
    let mut tried = 0;
    for case in cases["case"].as_array().unwrap() {
        let field = |name: &str| case.get(name).map(|value| value.as_str().unwrap());
        let name = field("name").unwrap();
        let scratch = Scratch::new();
        let dialect = field("dialect").map_or(String::new(), |dialect| format!("--dialect {dialect}"));
        let command = format!("asm case.asm -o case.bin --cpu {} {dialect}", field("cpu").unwrap());
        let outcome = scratch.write("case.asm", field("source").unwrap()).eclock(&command);
        if let Some(words) = case.get("error") {
            outcome.fails(1, &words.as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect::<Vec<_>>());
        } else {
            outcome.succeeds();
            assert_eq!(Some(&*hex(&scratch.read("case.bin"))), field("bytes"), "{name}");
        }
        tried += 1;
    }
    assert!(tried >= 10);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs ECLOCK_SHARED")]
fn every_row_of_the_reference_tables() {
    for cpu in ["6800", "hc11", "hcs12", "spc700"] {
        let table = fs::read_to_string(shared(&format!("tables/{cpu}.tsv"))).unwrap();
        for row in table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>()) {
            let respelled = row.get(3).filter(|source| cpu == "spc700" && !source.is_empty());
            for source in [&row[0]].into_iter().chain(respelled) {
                let assembly =
                    Assembler::new().assemble("row.asm", &format!(" CPU {cpu}\n ORG $1000\n {source}")).unwrap();
                assert_eq!((&*hex(&bytes_of(&assembly)), assembly.warnings()), (row[1], &[][..]), "{cpu} {source}");
            }
        }
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs ECLOCK_SHARED")]
fn benchmark_programs() {
    for (cpu, first_opcode) in [("6800", 0x8E), ("hc11", 0x8E), ("hcs12", 0xCF), ("spc700", 0xCD)] {
        let text = fs::read_to_string(shared(&format!("cases/bench/{cpu}.asm"))).unwrap();
        let assembly = Assembler::new().cpu(cpu.parse().unwrap()).assemble("bench.asm", &text).unwrap();
        assert_eq!((bytes_of(&assembly)[0], assembly.warnings()), (first_opcode, &[][..]), "{cpu}");
    }
}

/// No comment can follow here, so the files above cannot hold it.
#[test]
fn a_pair_of_unclosed_characters_may_end_its_line() {
    for (last, byte) in [(' ', 0x20), (',', 0x2C), (';', 0x3B)] {
        let source = format!(" ORG 256\n FCB '>,'{last}\n");
        let assembly = Assembler::new().cpu(Cpu::M6800).assemble("p.asm", &source).unwrap();
        assert_eq!(bytes_of(&assembly), [b'>', byte], "{source}");
    }
}
