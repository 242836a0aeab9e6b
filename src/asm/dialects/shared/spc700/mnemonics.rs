//! Mnemonics that say more than their instruction: a bit, as `BBS3` does, or a size, as `MOV.B` does.

use crate::common::Cpu;
use crate::isa::{Flow, Mnemonic, Operation, Size};

/// A mnemonic, and what else its spelling says.
#[derive(Clone, Copy)]
pub(crate) struct SpelledMnemonic {
    pub mnemonic: Mnemonic,
    /// The bit of an operand that names none: the 3 of `BBS3`, and so the 1 of `SET1`.
    pub bit: Option<u8>,
    /// From `.b` or `.w`.
    pub size: Option<Size>,
}

/// The instructions on one bit without their digit, and Sony's name for each.
const BIT_STEMS: &[(&str, &str)] = &[
    ("SET", "SET1"),
    ("CLR", "CLR1"),
    ("BBS", "BBS"),
    ("BBC", "BBC"),
    ("NOT", "NOT1"),
    ("MOV", "MOV1"),
    ("AND", "AND1"),
    ("OR", "OR1"),
    ("EOR", "EOR1"),
];

/// Other names that have no bit in them, and Sony's name for each.
const SYNONYMS: &[(&str, &str)] =
    &[("TSET", "TSET1"), ("TCLR", "TCLR1"), ("RET1", "RETI"), ("SET", "SET1"), ("CLR", "CLR1"), ("NOT", "NOT1")];

impl SpelledMnemonic {
    /// One whose spelling says nothing more.
    pub fn bare(mnemonic: Mnemonic) -> SpelledMnemonic {
        SpelledMnemonic { mnemonic, bit: None, size: None }
    }

    /// `mov.b`, `bbs3`, `tset`, and the usual names.
    pub fn find(word: &str) -> Option<SpelledMnemonic> {
        let (word, size) = match word.split_once('.') {
            Some((word, "b" | "B")) => (word, Some(Size::Short)),
            Some((word, "w" | "W")) => (word, Some(Size::Long)),
            _ => (word, None),
        };
        let stem = word.strip_suffix(|last| matches!(last, '0'..='7'));
        let (name, bit) = match stem.and_then(|stem| look_up(BIT_STEMS, stem)) {
            Some(name) => (name, Some(word.as_bytes()[word.len() - 1] - b'0')),
            None => (look_up(SYNONYMS, word).unwrap_or(word), None),
        };
        Some(SpelledMnemonic { mnemonic: Mnemonic::find(Cpu::Spc700, name)?, bit, size })
    }

    /// Whether its last operand is a target that is stored as a distance.
    pub fn is_branch(&self) -> bool {
        self.mnemonic.flow() == Flow::Branch || matches!(self.mnemonic.operation(), Operation::Branch(_))
    }

    pub fn takes_bit(&self) -> bool {
        BIT_STEMS.iter().any(|&(_, name)| name == self.mnemonic.name())
    }
}

fn look_up(names: &[(&str, &'static str)], word: &str) -> Option<&'static str> {
    names.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|&(_, name)| name)
}
