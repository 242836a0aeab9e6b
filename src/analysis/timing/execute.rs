//! Carries out one instruction on values that are only partly known.

use super::decoded::{Decoded, Partial, Results};
use super::effect::{Effect, Kind, Place};
use super::executor::Executor;
use super::probe::{MEMORY, STATUS};
use super::record::UseKind;
use super::state::{A, B, Byte, SP, Slot, Word, X, Y};
use super::writes::Patch;
use crate::isa::{ByteOrder, Operand};

/// With no more unknown bits than this among its inputs, an instruction is tried on every value of them.
const MOST_TRIED_BITS: u32 = 9;

impl Executor<'_, '_> {
    /// Runs an instruction that goes on or branches, and says which of the two it can do.
    pub fn execute(&mut self, decoded: &Decoded) -> [bool; 2] {
        let effect = &decoded.effect;
        let patched = if let Patch::Operands(patched) = decoded.patch { patched } else { 0 };
        let mut addresses = [[Word::Unknown; 2]; 2];
        let mut copied = [Byte::UNKNOWN; 2];
        // A move has read its source before it steps the index of its destination.
        for (index, found) in addresses.iter_mut().enumerate().take(decoded.step.operands().len()) {
            let is_used = |place| effect.reads.contains(&place) || effect.writes.contains(&place);
            if is_used(Place::Operand(index)) || index == 0 && is_used(Place::Address) {
                if patched >> index & 1 == 0 {
                    *found = self.locate(index);
                }
                self.record_use(UseKind::Operand(index), found[0]);
            }
        }
        if patched != 0 && !matches!(effect.kind, Kind::Opaque { .. }) {
            self.forget_results(effect, &addresses);
            return [true, false];
        }
        let size = effect.size_moved();
        let mut flag_inputs = None;
        match effect.kind {
            Kind::Compute => return self.compute(decoded, &addresses),
            Kind::Opaque { writes_memory } => {
                self.forget(decoded, writes_memory);
                return [true, false];
            }
            Kind::Exchange => {
                let [first, second] = [0, 1].map(|at| self.read(effect.reads[at], size, &addresses));
                self.write(effect.reads[0], &second[..size], &addresses);
                self.write(effect.reads[1], &first[..size], &addresses);
            }
            Kind::Copy | Kind::Add(_) => {
                copied = self.read(effect.reads[0], size, &addresses);
                if effect.flags.computed != 0 && effect.writes[0] != Place::Flags(0xFF) {
                    flag_inputs = Some(self.inputs(decoded, &addresses));
                }
            }
        }
        if let Kind::Add(amount) = effect.kind {
            copied = Word::of(&copied).plus(amount).bytes();
        }
        if let Some((inputs, operand_bytes)) = flag_inputs {
            let status = self.results(decoded, inputs, operand_bytes)[0].map_or(Byte::UNKNOWN, |after| after[STATUS]);
            self.change_flags(effect, status);
        }
        if effect.kind != Kind::Exchange {
            self.write(effect.writes[0], &copied[..size], &addresses);
        }
        [true, false]
    }

    /// For an instruction whose value or address may be any.
    fn forget_results(&mut self, effect: &Effect, addresses: &[[Word; 2]; 2]) {
        for &place in &effect.writes {
            self.write(place, &[Byte::UNKNOWN; 2][..effect.size_of(place)], addresses);
        }
        self.change_flags(effect, Byte::UNKNOWN);
    }

    fn forget(&mut self, decoded: &Decoded, writes_memory: bool) {
        for at in [A, B, X[0], X[1], Y[0], Y[1]] {
            self.set(Slot::Register(at), Byte::UNKNOWN);
        }
        self.set_flags(0xFF, Byte::UNKNOWN);
        if decoded.effect.writes.contains(&Place::Register(&SP)) {
            self.set_word(&SP, Word::Unknown);
        }
        if writes_memory {
            self.store(Word::Unknown, Byte::UNKNOWN, true);
        }
    }

    /// Which of an operand's addresses holds byte `at`, counted from the high one.
    fn ordered(&self, at: usize, size: usize) -> usize {
        match self.arch().byte_order {
            ByteOrder::Big => at,
            ByteOrder::Little => size - 1 - at,
        }
    }

    /// The high byte first.
    fn read(&mut self, place: Place, size: usize, addresses: &[[Word; 2]; 2]) -> [Byte; 2] {
        let mut bytes = [Byte::UNKNOWN; 2];
        for (at, byte) in bytes.iter_mut().enumerate().take(size) {
            *byte = match place {
                Place::Register(slots) => self.get(Slot::Register(slots[at])),
                Place::Flags(mask) => self.flags(mask),
                Place::Stack => self.pull(),
                Place::Address => addresses[0][0].bytes()[at],
                Place::Operand(index) => match self.step.operands()[index] {
                    Operand::Immediate(value) => Byte::exactly((value.number >> (8 * (size - 1 - at))) as u8),
                    _ => self.load(addresses[index][self.ordered(at, size)]),
                },
            };
        }
        bytes
    }

    fn write(&mut self, place: Place, bytes: &[Byte], addresses: &[[Word; 2]; 2]) {
        for (at, &byte) in bytes.iter().enumerate().rev() {
            match place {
                Place::Register(slots) => self.set(Slot::Register(slots[at]), byte),
                Place::Flags(mask) => self.set_flags(mask, byte),
                Place::Stack => self.push(byte),
                Place::Address => {}
                Place::Operand(index) => {
                    let is_named = matches!(self.step.operands()[index], Operand::Address(_));
                    self.store(addresses[index][self.ordered(at, bytes.len())], byte, !is_named);
                }
            }
        }
        if let Place::Operand(index) = place {
            self.record_store(addresses[index][0], bytes);
        }
    }

    /// What the instruction reads, with zero for all else, and how many bytes of that are in memory.
    fn inputs(&mut self, decoded: &Decoded, addresses: &[[Word; 2]; 2]) -> (Partial, usize) {
        let mut inputs = [Byte::exactly(0); 13];
        let mut flags = 0;
        let mut operand_bytes = 0;
        // Of two operands in memory, the second is read first.
        for &place in decoded.effect.reads.iter().rev() {
            match place {
                Place::Register(slots) => {
                    for &at in slots.iter() {
                        inputs[usize::from(at)] = self.get(Slot::Register(at));
                    }
                }
                Place::Flags(mask) => flags |= mask,
                Place::Operand(index) if !matches!(decoded.step.operands()[index], Operand::Immediate(_)) => {
                    for &address in &addresses[index][..decoded.effect.width] {
                        inputs[MEMORY + operand_bytes] = self.load(address);
                        operand_bytes += 1;
                    }
                }
                _ => {}
            }
        }
        let (value, known) = self.flags(flags).bits();
        inputs[STATUS] = Byte::partly(value, known | !flags);
        (inputs, operand_bytes)
    }

    fn results(&mut self, decoded: &Decoded, inputs: Partial, operand_bytes: usize) -> Results {
        match inputs.iter().map(|byte| byte.bits().1.count_zeros()).sum() {
            0 => {
                let (after, is_taken) = decoded.probe.run(inputs.map(|byte| byte.bits().0), operand_bytes);
                [false, true].map(|way| (way == is_taken).then(|| after.map(Byte::exactly)))
            }
            open @ 1..=MOST_TRIED_BITS => {
                let interpreter = &mut *self.interpreter;
                *interpreter.tried.entry((decoded.step.address, inputs)).or_insert_with(|| {
                    interpreter.budget -= 1 << open >> 2;
                    decoded.try_all(&inputs, operand_bytes)
                })
            }
            _ => [Some([Byte::UNKNOWN; 13]); 2],
        }
    }

    fn compute(&mut self, decoded: &Decoded, addresses: &[[Word; 2]; 2]) -> [bool; 2] {
        let (inputs, operand_bytes) = self.inputs(decoded, addresses);
        let results = self.results(decoded, inputs, operand_bytes);
        let join = |one: Partial, other: Partial| std::array::from_fn(|at| one[at].join(other[at]));
        let after = results.into_iter().flatten().reduce(join).unwrap_or([Byte::UNKNOWN; 13]);
        for &place in &decoded.effect.writes {
            match place {
                Place::Register(slots) => {
                    for &at in slots.iter() {
                        self.set(Slot::Register(at), after[usize::from(at)]);
                    }
                }
                Place::Flags(mask) => self.set_flags(mask, after[STATUS]),
                _ => {
                    let width = decoded.effect.width;
                    let bytes = [0, width - 1].map(|at| after[MEMORY + self.ordered(at, width)]);
                    self.write(place, &bytes[..width], addresses);
                }
            }
        }
        self.change_flags(&decoded.effect, after[STATUS]);
        results.map(|result| result.is_some())
    }

    fn change_flags(&mut self, effect: &Effect, status: Byte) {
        self.set_flags(effect.flags.computed, status);
        self.set_flags(effect.flags.undefined, Byte::UNKNOWN);
        self.set_flags(effect.flags.set | effect.flags.cleared, Byte::exactly(effect.flags.set));
    }
}
