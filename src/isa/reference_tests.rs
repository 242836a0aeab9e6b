//! The tables against the reference data: the printed rows, and what the vectors show of the flags.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use serde::Deserialize;

use crate::common::Cpu;
use crate::isa::{Cycles, Mnemonic, Operand, Register, Syntax, decode};

fn shared(name: String) -> PathBuf {
    PathBuf::from(std::env::var_os("ECLOCK_SHARED").unwrap()).join(name)
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs ECLOCK_SHARED")]
fn every_row_has_its_length_cycles_and_name() {
    for cpu in Cpu::ALL {
        let table = fs::read_to_string(shared(format!("tables/{}.tsv", cpu.name()))).unwrap();
        for line in table.lines().skip(1) {
            let cells: Vec<&str> = line.split('\t').collect();
            let length = cells[1].len() / 2;
            let bytes = &u64::from_str_radix(cells[1], 16).unwrap().to_be_bytes()[8 - length..];
            let instruction = decode(cpu, bytes, 0).expect(line);
            let cycles = match cells[2].split('/').map(str::parse).collect::<Vec<_>>()[..] {
                [Ok(cycles)] => Cycles::Fixed(cycles),
                [Ok(not_taken), Ok(taken)] if cpu == Cpu::Spc700 => Cycles::Branch { taken, not_taken },
                [Ok(taken), Ok(not_taken)] => Cycles::Branch { taken, not_taken },
                _ => Cycles::Variable,
            };
            assert_eq!((instruction.length, instruction.cycles()), (length, cycles), "{cpu} {line}");
            let first_word = |source: &str| source.split(' ').next().unwrap().to_owned();
            let name = Mnemonic::find(cpu, &first_word(cells[0])).expect(line).makers_name();
            assert_eq!(instruction.mnemonic.name(), if cells[0] == "TFR B,Y" { "SEX" } else { name }, "{cpu} {line}");
            if cpu == Cpu::Spc700 && !cells[3].is_empty() {
                assert_eq!(instruction.text(Syntax::Mos6502, |_| None::<&str>).mnemonic, first_word(cells[3]));
            }
        }
    }
}

#[derive(Deserialize)]
struct Case {
    initial: State,
    r#final: State,
    ccr_mask: Option<u8>,
}

#[derive(Deserialize)]
struct State {
    pc: u16,
    #[serde(alias = "psw")]
    ccr: u8,
    ram: Vec<(u16, u8)>,
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs ECLOCK_SHARED")]
fn flags_do_as_the_tables_say() {
    for cpu in Cpu::ALL {
        let file = File::open(shared(format!("vectors/{}.jsonl.gz", cpu.name()))).unwrap();
        let lines = BufReader::new(flate2::read::GzDecoder::new(file)).lines();
        for line in lines.step_by(if cpu == Cpu::Spc700 { 20 } else { 2 }).map(Result::unwrap) {
            let Case { initial, r#final, ccr_mask } = serde_json::from_str(&line).unwrap();
            let byte =
                |at| initial.ram.iter().find(|cell| cell.0 == initial.pc.wrapping_add(at)).map_or(0, |cell| cell.1);
            let instruction = decode(cpu, &[0, 1, 2, 3, 4, 5].map(byte), 0).expect(&line);
            if [Register::Ccr, Register::Psw].iter().any(|&it| instruction.operands().contains(&Operand::Register(it)))
            {
                continue;
            }
            let signs =
                instruction.mnemonic.row().flags.chars().rev().take(instruction.mnemonic.flags().count()).enumerate();
            for (bit, sign) in signs.filter(|(bit, _)| ccr_mask.unwrap_or(0xFF) >> bit & 1 == 1) {
                let before = initial.ccr >> bit & 1;
                let after = r#final.ccr >> bit & 1;
                let holds = match sign {
                    '-' => after == before,
                    '0' => after == 0,
                    '1' => after == 1,
                    'v' => after <= before,
                    '^' => after >= before,
                    _ => true,
                };
                assert!(holds, "{cpu} {}, bit {bit}: {line}", instruction.mnemonic.name());
            }
        }
    }
}
