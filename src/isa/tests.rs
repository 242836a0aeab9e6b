use super::*;
use crate::common::Cpu;
use Operand::{Address, Immediate, Indexed};
use Register::{Pcr, X, Y};

fn at(address: u32, cpu: Cpu, name: &str, operands: &[Operand]) -> Result<Vec<u8>, EncodeError> {
    encode(Mnemonic::find(cpu, name).unwrap(), operands, address).map(|encoded| encoded.bytes().to_vec())
}

fn bytes(cpu: Cpu, name: &str, operands: &[Operand]) -> Vec<u8> {
    at(0x1000, cpu, name, operands).unwrap()
}

fn address(number: i64) -> Operand {
    Address(Value::new(number))
}

fn text(cpu: Cpu, bytes: &[u8]) -> Option<String> {
    decode(cpu, bytes, 0x1000).map(|instruction| instruction.text(Syntax::Maker, |_| None::<&str>).to_string())
}

#[test]
fn tables_are_well_formed() {
    for cpu in Cpu::ALL {
        let rows = cpu.arch().instructions.rows();
        assert!(rows.windows(2).all(|pair| pair[0].meaning.name < pair[1].meaning.name), "{cpu}");
        for mnemonic in Mnemonic::all(cpu) {
            let name = mnemonic.name();
            let flags = mnemonic.row().flags;
            assert_eq!(flags.len(), 8, "{cpu} {name}");
            assert!(flags.chars().all(|sign| "-*01v^?".contains(sign)), "{cpu} {name}");
            assert!(mnemonic.forms().iter().map(|form| form.length).max().unwrap() <= MAX_LENGTH, "{cpu} {name}");
        }
    }
}

#[test]
fn the_cpus_have_as_many_opcodes_as_their_manuals_say() {
    let defined = |cpu, prefix: &[u8]| {
        (0..=0xFF).filter(|&opcode| decode(cpu, &[prefix, &[opcode, 0, 0, 0, 0]].concat(), 0).is_some()).count()
    };
    assert_eq!(defined(Cpu::M6800, &[]), 197);
    assert_eq!([&[][..], &[0x18], &[0x1A], &[0xCD]].map(|prefix| defined(Cpu::Hc11, prefix)), [233, 64, 7, 4]);
    assert_eq!([&[][..], &[0x18]].map(|prefix| defined(Cpu::Hcs12, prefix)), [256, 256]);
    assert_eq!(defined(Cpu::Spc700, &[]), 256);
}

#[test]
fn whatever_decodes_encodes_to_the_same_bytes_but_for_ignored_bits() {
    for cpu in Cpu::ALL {
        for [first, second] in (0..=0xFFFF).map(u16::to_be_bytes) {
            for tail in [0x00, 0x9C, 0xFF] {
                let mut code = [first, second, tail, tail, tail, tail];
                let Some(instruction) = decode(cpu, &code, 0xFFF0) else { continue };
                if cpu == Cpu::Hcs12 && matches!(first, 0x04 | 0xB7) {
                    code[1] &= !0x08;
                }
                let encoded = encode(instruction.mnemonic, instruction.operands(), 0xFFF0).unwrap();
                assert_eq!(
                    (encoded.bytes(), encoded.cycles),
                    (&code[..instruction.length], instruction.cycles()),
                    "{cpu}"
                );
                assert!(decode(cpu, &code[..instruction.length - 1], 0).is_none(), "{cpu} {code:02X?} cut short");
            }
        }
    }
}

#[test]
fn names_are_found_in_any_case_and_only_on_their_cpu() {
    assert_eq!(Mnemonic::find(Cpu::M6800, "lSlA").unwrap().makers_name(), "ASLA");
    assert_eq!(Mnemonic::find(Cpu::Hc11, "cmpd").unwrap().makers_name(), "CPD");
    for name in ["LSLD", "CMPD", "LDA", "", "\0NOP", "LONGERTHANEIGHT"] {
        assert!(Mnemonic::find(Cpu::M6800, name).is_none(), "{name}");
    }
    assert!(!Mnemonic::find(Cpu::Spc700, "TXA").unwrap().takes_operands());
    assert!(Mnemonic::find(Cpu::Spc700, "INC").unwrap().takes_operands());
}

#[test]
fn sizes_choose_between_forms() {
    let sized = |name, size| bytes(Cpu::Hc11, name, &[Address(Value::new(0x44).sized(size))]);
    assert_eq!(sized("LDAA", Size::Auto), [0x96, 0x44]);
    assert_eq!(sized("LDAA", Size::Short), [0x96, 0x44]);
    assert_eq!(sized("LDAA", Size::Long), [0xB6, 0x00, 0x44]);
    assert_eq!(sized("LDAA", Size::Widest), [0xB6, 0x00, 0x44]);
    assert_eq!(sized("CLR", Size::Short), [0x7F, 0x00, 0x44]);
    let unknown = Address(Value::new(0x44).sized(Size::Widest));
    assert_eq!(bytes(Cpu::Hc11, "BSET", &[unknown, address(1)]), [0x14, 0x44, 0x01]);
}

#[test]
fn a_mask_or_target_that_is_not_yet_known_leaves_the_address_short() {
    let unknown = |number| Address(Value::new(number).sized(Size::Widest));
    assert_eq!(bytes(Cpu::Hcs12, "BRSET", &[address(0x44), unknown(1), unknown(0x1004)]), [0x4E, 0x44, 0x01, 0x00]);
}

#[test]
fn a_mask_or_target_out_of_range_leaves_the_address_short() {
    for (mask, target) in [(1, 0), (0x100, 0x1000)] {
        let Err(EncodeError::OutOfRange { truncated, .. } | EncodeError::TooFar { truncated, .. }) =
            at(0x1000, Cpu::Hcs12, "BRCLR", &[address(0x44), address(mask), address(target)])
        else {
            panic!("in range")
        };
        assert_eq!(truncated.bytes().len(), 4);
    }
}

#[test]
fn index_offsets_take_the_shortest_class() {
    let load =
        |offset: i64, size| bytes(Cpu::Hcs12, "LDAA", &[Indexed(Value::new(offset).sized(size), Y)])[1..].to_vec();
    assert_eq!([-16, 15].map(|offset| load(offset, Size::Auto)), [[0x50], [0x4F]]);
    assert_eq!(
        [-256, -17, 16, 255].map(|offset| load(offset, Size::Auto)),
        [[0xE9, 0], [0xE9, 0xEF], [0xE8, 16], [0xE8, 255]]
    );
    assert_eq!([-257, 256].map(|offset| load(offset, Size::Auto)), [[0xEA, 0xFE, 0xFF], [0xEA, 1, 0]]);
    assert_eq!(load(1, Size::Short), [0xE8, 1]);
    assert_eq!(load(1, Size::Long), [0xEA, 0, 1]);
}

#[test]
fn pc_relative_offsets_count_from_the_next_instruction() {
    let place = |target: i64| Indexed(Value::new(target), Pcr);
    assert_eq!(bytes(Cpu::Hcs12, "LDAA", &[place(0x1011)]), [0xA6, 0xCF]);
    assert_eq!(bytes(Cpu::Hcs12, "LDAA", &[place(0x1012)]), [0xA6, 0xF8, 0x0F]);
    assert_eq!(bytes(Cpu::Hcs12, "MOVB", &[place(0x1005), address(0x2000)]), [0x18, 0x0D, 0xC0, 0x20, 0x00]);
    assert_eq!(bytes(Cpu::Hcs12, "MOVW", &[Immediate(Value::new(1)), place(0x1000)]), [0x18, 0x00, 0xDB, 0, 1]);
}

#[test]
fn branches_wrap_round_memory_and_stay_in_their_bank() {
    assert_eq!(at(0xFFFE, Cpu::M6800, "BRA", &[address(0x0010)]).unwrap(), [0x20, 0x10]);
    assert_eq!(at(0x0000, Cpu::Spc700, "BRA", &[address(0xFFF0)]).unwrap(), [0x2F, 0xEE]);
    assert_eq!(at(0x3A_8000, Cpu::Hcs12, "JSR", &[address(0x3A_9000)]).unwrap(), [0x16, 0x90, 0x00]);
    assert_eq!(bytes(Cpu::Hcs12, "CALL", &[address(0x3B_9000)]), [0x4A, 0x90, 0x00, 0x3B]);
    assert_eq!(bytes(Cpu::Hcs12, "CALL", &[address(0x3B_9000), address(0x3B)]), [0x4A, 0x90, 0x00, 0x3B]);
    assert!(matches!(at(0x3A_8010, Cpu::Hcs12, "BRA", &[address(0x3B_8000)]), Err(EncodeError::TooFar { .. })));
}

#[test]
fn errors_name_the_operand_and_keep_the_length() {
    let counter = Operand::Register(X);
    let Err(EncodeError::TooFar { operand, distance, range, truncated }) =
        at(0x1000, Cpu::Hcs12, "DBNE", &[counter, address(0x1103)])
    else {
        panic!("in range")
    };
    assert_eq!((operand, distance, range, truncated.bytes().len()), (1, 256, -256..=255, 3));
    let Err(EncodeError::OutOfRange { operand, range, truncated, .. }) =
        at(0, Cpu::Spc700, "LDA", &[Immediate(Value::new(0x1FF))])
    else {
        panic!("in range")
    };
    assert_eq!((operand, range, truncated.bytes()), (0, -128..=255, &[0xE8, 0xFF][..]));
    assert_eq!(at(0, Cpu::M6800, "LDAA", &[Indexed(Value::new(0), Y)]), Err(EncodeError::NoSuchForm { operand: 0 }));
    assert_eq!(at(0, Cpu::Hc11, "BSET", &[address(0)]), Err(EncodeError::NoSuchForm { operand: 1 }));
    assert_eq!(at(0, Cpu::Spc700, "LDA", &[counter]), Err(EncodeError::NoSuchForm { operand: 0 }));
    for extreme in [i64::MIN, i64::MAX] {
        assert!(at(0x1000, Cpu::Hcs12, "LBRA", &[address(extreme)]).is_err());
    }
}

#[test]
fn postbytes_read_as_the_manual_writes_them() {
    for (code, expected) in [
        (&[0xA6, 0x1F][..], "LDAA -1,X"),
        (&[0xA6, 0x27], "LDAA 8,+X"),
        (&[0xA6, 0x68], "LDAA 8,-Y"),
        (&[0xA6, 0xB0], "LDAA 1,SP+"),
        (&[0xA6, 0x3F], "LDAA 1,X-"),
        (&[0xA6, 0xFD], "LDAA B,PC"),
        (&[0xA6, 0xF7], "LDAA [D,SP]"),
        (&[0xA6, 0xE0, 0x05], "LDAA <5,X"),
        (&[0xA6, 0xE2, 0x00, 0x05], "LDAA >$0005,X"),
        (&[0xB7, 0x04], "SEX A,D"),
        (&[0xB7, 0x43], "TFR D,TMP2"),
        (&[0xB7, 0xC5], "XGDX"),
        (&[0x04, 0x37, 0xFD], "DBNE SP,$1000"),
    ] {
        assert_eq!(text(Cpu::Hcs12, code).as_deref(), Some(expected));
    }
    // LEAX has no indirect modes, a move has no 9-bit offset, and CCR is no counter.
    for code in [&[0x1A, 0xE7][..], &[0x18, 0x0A, 0xE0, 0, 0], &[0x18, 0x0A, 0, 0xE0, 0], &[0x04, 0x02, 0]] {
        assert_eq!(text(Cpu::Hcs12, code), None);
    }
}
