//! What a line says for each of the SPC700's three dialects, which must be weighed against one another.

use super::{Evidence, SampleLine};
use crate::common::Cpu;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Sony,
    Asar,
    Spcasm,
}
use Spelling::{Asar, Sony, Spcasm};

/// asar's settings, which another dialect would take for a label and a mnemonic.
const SETTINGS: &[(&str, &str)] = &[
    ("math", "pri"),
    ("math", "round"),
    ("optimize", "dp"),
    ("optimize", "address"),
    ("check", "bankcross"),
    ("warnings", "disable"),
    ("warnings", "enable"),
];

/// Proof also tells the CPU, so it is only what no source for a Motorola CPU could hold, even as a label.
pub(super) fn evidence(line: &SampleLine, dialect: Spelling) -> Evidence {
    let (evidence, dialects) = weigh(line);
    if dialects.contains(&dialect) { evidence } else { Evidence::None }
}

fn weigh(line: &SampleLine) -> (Evidence, &'static [Spelling]) {
    const ALL: &[Spelling] = &[Sony, Asar, Spcasm];
    let [first, second, _] = line.words;
    let is_labelled = first.ends_with(':') || first.starts_with(['+', '-']);
    let (word, operand) = if is_labelled { (second, line.words[2]) } else { (first, second) };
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
        (Evidence::Proof, &[Asar])
    } else if (is(&["asciiz", "ascii", "brr"]) && is_quoted && !first.starts_with('.'))
        || is(&["endrepeat", "endasm", "sampletable"])
    {
        (Evidence::Hint, &[Spcasm])
    } else if (is(&["base", "skip", "asar"]) && is_number)
        || is(&["endwhile", "endfor", "endstruct", "freecode", "freedata", "freespace", "autoclean"])
        || has_bit_number(word)
    {
        (Evidence::Hint, &[Asar])
    } else if (word.starts_with('%') && has(&["("]))
        || is(&["mov.b", "mov.w", "pushpc", "fillbyte", "padbyte"])
        || has(&["(x+)", ")+y"])
    {
        (Evidence::Hint, &[Asar, Spcasm])
    } else if has(&["(x)+", "]+y", "+x]"]) || (is(&["include"]) && is_quoted && line.text.ends_with(".s\"")) {
        (Evidence::Hint, &[Sony, Spcasm])
    } else if is(&["mov", "cmp", "adc", "and", "or", "inc", "dec"]) && has(&["$00"])
        || (second == "=" || is(&["org"])) && is_small(line)
    {
        // asar goes by the digits of an address and takes a label for long, where the others go by the value.
        (Evidence::Ambiguous, ALL)
    } else if is(&["mov"]) && contains(operand, ",") && (has(&["a,", ",a", "x,", "y,", "#"])) {
        (Evidence::ProofFor(Cpu::Spc700), ALL)
    } else {
        (Evidence::None, ALL)
    }
}

fn contains(text: &str, part: &str) -> bool {
    text.as_bytes().windows(part.len()).any(|window| window.eq_ignore_ascii_case(part.as_bytes()))
}

/// `bbs3` or `set0`.
fn has_bit_number(word: &str) -> bool {
    let Some(stem) = word.strip_suffix(|last| matches!(last, '0' | '2'..='7')) else { return false };
    ["bbs", "bbc", "set", "clr"].iter().any(|name| name.eq_ignore_ascii_case(stem))
}

/// Whether the line ends with a number in the direct page.
fn is_small(line: &SampleLine) -> bool {
    let last = line.text.rsplit([' ', '\t']).next().unwrap_or("");
    last.strip_prefix('$').map_or_else(|| last.parse(), |digits| u8::from_str_radix(digits, 16)).is_ok()
}
