//! Numbers that happen to be the codes of characters, as the constants and curves of a controller often are.

use rustc_hash::FxHashSet;

use super::code_map::CodeMap;
use super::uses::{Use, use_of};
use crate::common::Banked;
use crate::isa::{Operand, Role};

/// Fewer values rise or fall by chance.
const SHORTEST_CURVE: usize = 5;
/// Text of this length would have turned several times.
pub(super) const LONG_CURVE: usize = 10;

/// The bytes that instructions read by their addresses. Text is read through a pointer, a character after another.
pub(super) fn read_singly(map: &CodeMap) -> FxHashSet<Banked> {
    let mut read = FxHashSet::default();
    let mut pointed_at = FxHashSet::default();
    for step in &map.steps {
        let length = step.instruction.width().min(2);
        for (at, (role, operand)) in step.instruction.roles().enumerate() {
            let Some(address) = operand.value().map(|value| map.resolve(step.address, value.number as u16)) else {
                continue;
            };
            match (role, operand) {
                (Role::Address, Operand::Address(_)) if use_of(&step.instruction, at) == Use::Read => {
                    read.extend(address.span(length));
                }
                (Role::Word, _) => drop(pointed_at.insert(address)),
                _ => {}
            }
        }
    }
    // A loop may look at the first character before it starts.
    read.retain(|address| !pointed_at.contains(address));
    read
}

/// Whether `values` rise and fall in long runs or by small steps. The letters of words go up and down at random.
pub(super) fn is_curve(values: &[u8]) -> bool {
    let steps: Vec<i16> = values.windows(2).map(|pair| i16::from(pair[1]) - i16::from(pair[0])).collect();
    let count = |is_counted: fn(i16) -> bool| steps.iter().filter(|&&step| is_counted(step)).count();
    let is_alphabet = count(|step| step == 1) * 4 >= steps.len() * 3;
    let is_numeral =
        values.iter().all(|value| b"0123456789ABCDEF .:-/".contains(value)) && values.iter().any(u8::is_ascii_digit);
    let directions: Vec<i16> = steps.iter().map(|step| step.signum()).filter(|&sign| sign != 0).collect();
    // A row of one sign, or a word between two such rows, turns seldom too.
    let is_rule = values.iter().filter(|value| b" -=*#_.".contains(value)).count() * 3 >= values.len();
    if values.len() < SHORTEST_CURVE || is_alphabet || is_numeral || is_rule {
        return false;
    }
    let turns = directions.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let is_smooth = count(|step| step.abs() <= 4) * 5 >= steps.len() * 4;
    if values.len() >= LONG_CURVE {
        return turns * 5 <= steps.len() || is_smooth;
    }
    // A short word such as `FIRST` may rise all the way.
    let could_be_word = values.iter().all(|value| value.is_ascii_alphabetic() || b" .:?!".contains(value))
        && values.iter().any(|value| b"AEIOUaeiou".contains(value));
    if could_be_word { turns == 0 && values.len() > 7 } else { turns <= 1 }
}
