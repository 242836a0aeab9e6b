//! What a line of an SPC700 source shows of its assembler.
//!
//! A line may look like several things, so it is classed here. Each dialect then says what a class is worth to it.

use crate::asm::core::dialect::{Evidence, SampleLine};
use crate::common::Cpu;

/// The strongest is first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Clue {
    /// A `!define`, or a directive such as `lorom` that no source for a Motorola CPU could hold, even as a label.
    RomPatcher,
    /// `ascii`, `brr` or `endasm` and their kin.
    TextOrSampleDirective,
    /// `base`, `endwhile` or `bbs3` and their kin.
    PatcherIdiom,
    /// `%call()`, `mov.b`, or round brackets as in `($44)+y`.
    RoundBracketStyle,
    /// `(x)+` or `[$44]+y`, as Sony's manual has them.
    ManualStyle,
    /// An address in the direct page, whose size some take from its digits and others from its value.
    SmallAddress,
    /// A `mov` between a register and something else, which only the SPC700 has.
    Move,
    None,
}

/// Settings of two words, which another dialect would take for a label and a mnemonic.
const SETTINGS: &[(&str, &str)] = &[
    ("math", "pri"),
    ("math", "round"),
    ("optimize", "dp"),
    ("optimize", "address"),
    ("check", "bankcross"),
    ("warnings", "disable"),
    ("warnings", "enable"),
];

impl Clue {
    pub fn of(line: &SampleLine) -> Clue {
        let [first, second, third] = line.words;
        let is_labelled = first.ends_with(':') || first.starts_with(['+', '-']);
        let (word, operand) = if is_labelled { (second, third) } else { (first, second) };
        let is = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
        let has = |parts: &[&str]| parts.iter().any(|part| contains(line.text, part));
        let is_number = operand.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '$' | '!'));
        let is_quoted = operand.starts_with('"');
        if (first.starts_with('!') && second.ends_with('='))
            || (is(&["arch"]) && ["spc700", "65816", "superfx"].iter().any(|cpu| contains(operand, cpu)))
            || (is(&["norom", "lorom", "hirom", "includeonce", "endspcblock"]) && operand.is_empty())
            || (is(&["exlorom", "exhirom", "sa1rom", "fullsa1rom", "sfxrom"]) && operand.is_empty())
            || SETTINGS.iter().any(|(name, choice)| is(&[name]) && operand.eq_ignore_ascii_case(choice))
            || (is(&["spcblock", "warnpc"]) && is_number)
            || (is(&["incsrc"]) && !operand.is_empty())
        {
            Clue::RomPatcher
        } else if (is(&["asciiz", "ascii", "brr"]) && is_quoted && !first.starts_with('.'))
            || is(&["endrepeat", "endasm", "sampletable"])
        {
            Clue::TextOrSampleDirective
        } else if (is(&["base", "skip", "asar"]) && is_number)
            || is(&["endwhile", "endfor", "endstruct", "freecode", "freedata", "freespace", "autoclean"])
            || has_bit_number(word)
        {
            Clue::PatcherIdiom
        } else if (word.starts_with('%') && has(&["("]))
            || is(&["mov.b", "mov.w", "pushpc", "fillbyte", "padbyte"])
            || has(&["(x+)", ")+y"])
        {
            Clue::RoundBracketStyle
        } else if has(&["(x)+", "]+y", "+x]"]) || (is(&["include"]) && is_quoted && line.text.ends_with(".s\"")) {
            Clue::ManualStyle
        } else if (is(&["mov", "cmp", "adc", "and", "or", "inc", "dec"]) && has(&["$00"]))
            || ((second == "=" || is(&["org"])) && ends_in_direct_page(line))
        {
            Clue::SmallAddress
        } else if is(&["mov"]) && contains(operand, ",") && has(&["a,", ",a", "x,", "y,", "#"]) {
            Clue::Move
        } else {
            Clue::None
        }
    }

    /// What it is worth to a dialect of the SPC700 that has no claim of its own on it.
    pub fn usual_evidence(self) -> Evidence {
        match self {
            Clue::SmallAddress => Evidence::Ambiguous,
            Clue::Move => Evidence::ProofFor(Cpu::Spc700),
            _ => Evidence::None,
        }
    }
}

/// In any letter case.
fn contains(text: &str, part: &str) -> bool {
    text.as_bytes().windows(part.len()).any(|window| window.eq_ignore_ascii_case(part.as_bytes()))
}

/// `bbs3` or `set0`. `set1` is Sony's own name, and shows nothing.
fn has_bit_number(word: &str) -> bool {
    let Some(stem) = word.strip_suffix(|last| matches!(last, '0' | '2'..='7')) else { return false };
    ["bbs", "bbc", "set", "clr"].iter().any(|name| name.eq_ignore_ascii_case(stem))
}

/// Whether the line's last word is a number of one byte.
fn ends_in_direct_page(line: &SampleLine) -> bool {
    let last = line.text.rsplit([' ', '\t']).next().unwrap_or("");
    match last.strip_prefix('$') {
        Some(digits) => u8::from_str_radix(digits, 16).is_ok(),
        None => last.parse::<u8>().is_ok(),
    }
}
