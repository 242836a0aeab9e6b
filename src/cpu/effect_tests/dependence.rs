//! What each instruction reads and writes.

use std::collections::{BTreeMap, BTreeSet};

use super::rig::{Bytes, Run, State, for_each_case};
use crate::common::Cpu;
use crate::common::seed::seed;
use crate::cpu::Register;
use crate::isa::{self, Flag, Flow, Instruction, Location, Operand, Operation, StackChange};

/// A register and some of its bits. The pair is always split into its halves.
type Part = (Register, u16);

fn parts_of(instruction: &Instruction, location: Location) -> Vec<Part> {
    match (location, instruction.arch().pair) {
        (Location::Flags(mask), _) => vec![(Register::Status, mask.into())],
        (Location::Register(isa::Register::D | isa::Register::Ya), Some(pair)) => vec![(pair.high, !0), (pair.low, !0)],
        (Location::Register(register), _) => register.in_core().map(|register| (register, !0)).into_iter().collect(),
        _ => Vec::new(),
    }
}

fn mask_in(parts: &[Part], register: Register) -> u16 {
    parts.iter().filter(|part| part.0 == register).fold(0, |mask, part| mask | part.1)
}

/// The registers that it may change, with SP and PC.
fn written(instruction: &Instruction) -> Vec<Part> {
    let stepped = instruction.steps().map(|(register, _)| Location::Register(register));
    let mut parts = Vec::from_iter(instruction.outputs().chain(stepped).flat_map(|it| parts_of(instruction, it)));
    let flags = instruction.flag_effects();
    parts.push((Register::Status, (flags.computed | flags.undefined | flags.set | flags.cleared).into()));
    parts.push((Register::Pc, !0));
    if instruction.stack_change() != StackChange::By(0) {
        parts.push((Register::Sp, !0));
    }
    parts
}

/// The registers that it may depend on, with those that form its addresses.
fn read(instruction: &Instruction) -> Vec<Part> {
    let mut locations = Vec::from_iter(instruction.inputs());
    for (position, operand) in instruction.operands().iter().enumerate() {
        locations.extend(address_registers(*operand).into_iter().map(Location::Register));
        if instruction.is_in_movable_page(position) {
            locations.push(Location::Flags(instruction.arch().flag(Flag::DirectPage)));
        }
    }
    if instruction.reads(Location::Stack) || instruction.writes(Location::Stack) {
        locations.push(Location::Register(isa::Register::Sp));
    }
    locations.into_iter().flat_map(|location| parts_of(instruction, location)).collect()
}

fn address_registers(operand: Operand) -> Vec<isa::Register> {
    use Operand::*;
    match operand {
        Indexed(_, base) | IndexedIndirect(_, base) | Stepped(_, base, _) => vec![base],
        IndirectIndexed(_, index) | Pointer(index) | PointerIncrement(index) => vec![index],
        AccumulatorIndexed(offset, base) | AccumulatorIndirect(offset, base) => vec![offset, base],
        Immediate(_) | Address(_) | Register(_) | Bit(..) | NotBit(..) => Vec::new(),
    }
}

fn is_indirect(operand: &Operand) -> bool {
    matches!(operand, Operand::IndexedIndirect(..) | Operand::AccumulatorIndirect(..) | Operand::IndirectIndexed(..))
}

/// The bytes of memory that `locations` come to. `None` where only the running program tells.
fn memory_bytes(instruction: &Instruction, locations: impl Iterator<Item = Location>) -> Option<usize> {
    let bytes_of = |location| match (location, instruction.stack_change()) {
        (Location::Memory(_), _) => Some(instruction.width()),
        (Location::PageRegister, _) => Some(1),
        (Location::Stack, StackChange::By(rise)) => {
            let stepped = instruction.steps().filter(|step| step.0 == isa::Register::Sp).map(|step| step.1);
            Some(rise.abs_diff(stepped.sum()) as usize)
        }
        (Location::Stack | Location::Table, _) => None,
        _ => Some(0),
    };
    locations.map(bytes_of).sum()
}

/// The bytes that it reads to find an operand or a target.
fn pointer_bytes(instruction: &Instruction) -> usize {
    let pointers = instruction.operands().iter().filter(|operand| is_indirect(operand)).count();
    let has_page = pointers > 0 && instruction.operation() == Operation::CallFar;
    2 * pointers + usize::from(has_page) + if instruction.vector().is_some() { 2 } else { 0 }
}

/// Whether two runs gave the same results, in all but the bits of `ignored`.
fn agree(instruction: &Instruction, one: &Run, other: &Run, ignored: &[Part]) -> bool {
    let written = written(instruction);
    let undefined = [(Register::Status, instruction.flag_effects().undefined.into())];
    let is_same = |register| {
        let compared = mask_in(&written, register) & !mask_in(ignored, register) & !mask_in(&undefined, register);
        (one.core.get(register) ^ other.core.get(register)) & compared == 0
    };
    one.writes == other.writes && instruction.arch().registers.iter().all(|info| is_same(info.register))
}

fn with_changed(state: &State, (register, mask): Part, bytes: &mut Bytes) -> State {
    let mut changed = state.clone();
    let value = state.core.get(register);
    changed.core.set(register, value & !mask | bytes.word() & mask);
    changed
}

/// The flags whose old values may show through, though the instruction does not use them.
fn flags_left_alone(instruction: &Instruction) -> [Part; 1] {
    let flags = match instruction.operation() {
        // After a division that fails, the manual leaves some of its flags undefined.
        Operation::Divide => instruction.flag_effects().computed,
        _ => instruction.arch().flag(Flag::XirqMask),
    };
    [(Register::Status, flags.into())]
}

fn changes_only_what_it_writes(instruction: &Instruction, state: &State, run: &Run) -> Result<(), String> {
    let written = written(instruction);
    for info in instruction.arch().registers {
        if (state.core.get(info.register) ^ run.core.get(info.register)) & !mask_in(&written, info.register) != 0 {
            return Err(format!("changes {}", info.name));
        }
    }
    let flags = instruction.flag_effects();
    if run.core.get(Register::Status) as u8 & (flags.set | flags.cleared) != flags.set {
        return Err("sets or clears other flags".into());
    }
    let rise = instruction.arch().stack.distance(state.core.get(Register::Sp), run.core.get(Register::Sp));
    if matches!(instruction.stack_change(), StackChange::By(expected) if expected != i64::from(rise)) {
        return Err(format!("moves SP by {rise}"));
    }
    // A far call's frame may happen to lie over the page register.
    let may_overlap = instruction.operation() == Operation::CallFar && run.core.get(Register::Sp) < 0x100;
    match memory_bytes(instruction, instruction.outputs()) {
        Some(expected) if expected != run.writes.len() && !may_overlap => Err(format!("writes {:X?}", run.writes)),
        _ => Ok(()),
    }
}

fn depends_only_on_what_it_reads(instruction: &Instruction, state: &State, bytes: &mut Bytes) -> Result<(), String> {
    let run = state.run();
    let read = read(instruction);
    for info in instruction.arch().registers.iter().filter(|info| info.register != Register::Pc) {
        let other = with_changed(state, (info.register, !mask_in(&read, info.register)), bytes).run();
        if !agree(instruction, &run, &other, &flags_left_alone(instruction)) {
            return Err(format!("depends on {}", info.name));
        }
    }
    Ok(())
}

/// How many of the bytes that it read have a say in its results. The rest are dummy reads.
fn bytes_that_matter(instruction: &Instruction, state: &State, run: &Run) -> usize {
    let matters = |&&address: &&u16| {
        let differs =
            |mask| !agree(instruction, run, &State { flipped: Some((address, mask)), ..state.clone() }.run(), &[]);
        differs(0xFF) || differs(0x01)
    };
    run.reads.iter().take(16).filter(matters).count()
}

/// For each mnemonic, which of its inputs and outputs have been seen to matter.
#[derive(Default)]
struct Claims(BTreeMap<String, bool>);

impl Claims {
    fn note(&mut self, instruction: &Instruction, claim: String, is_seen: bool) {
        *self.0.entry(format!("{} {claim}", instruction.mnemonic.name())).or_default() |= is_seen;
    }

    fn observe(&mut self, instruction: &Instruction, state: &State, run: &Run, bytes: &mut Bytes) {
        for (position, input) in instruction.inputs().enumerate() {
            for part in parts_of(instruction, input) {
                let matters = !agree(instruction, run, &with_changed(state, part, bytes).run(), &[]);
                self.note(instruction, format!("reads input {position}"), matters);
            }
        }
        for (position, output) in instruction.outputs().enumerate() {
            for (register, mask) in parts_of(instruction, output) {
                let has_changed = (state.core.get(register) ^ run.core.get(register)) & mask != 0;
                self.note(instruction, format!("writes output {position}"), has_changed);
            }
        }
    }
}

fn effects_hold(cpu: Cpu) {
    let mut faults = BTreeSet::new();
    let mut claims = Claims::default();
    let mut check = |instruction: &Instruction, state: &State, bytes: &mut Bytes| {
        // Whether STOP stacks anything is up to the S flag, and a halt may be a trap outside the test modes.
        if instruction.operation() == Operation::StopClocks || instruction.mnemonic.flow() == Flow::Stop {
            return;
        }
        let run = state.run();
        let mut results = vec![
            changes_only_what_it_writes(instruction, state, &run),
            depends_only_on_what_it_reads(instruction, state, bytes),
        ];
        if let Some(expected) = memory_bytes(instruction, instruction.inputs()) {
            let claim = format!("reads {expected} bytes");
            let expected = expected + pointer_bytes(instruction);
            let found = bytes_that_matter(instruction, state, &run);
            results.push(if found > expected { Err(format!("depends on {found} bytes")) } else { Ok(()) });
            claims.note(instruction, claim, found == expected);
        }
        claims.observe(instruction, state, &run, bytes);
        let text = || instruction.text(isa::Syntax::Maker, |_| None::<&str>);
        faults.extend(results.into_iter().filter_map(Result::err).map(|fault| format!("{} {fault}", text())));
    };
    // The usual seed is known to show every claim, which another may fail to by chance.
    for seed in BTreeSet::from([1, seed(1)]) {
        for_each_case(cpu, seed, &mut check);
    }
    faults
        .extend(claims.0.into_iter().filter(|(_, is_seen)| !is_seen).map(|(claim, _)| format!("never seen: {claim}")));
    assert!(faults.is_empty(), "{cpu}: {faults:#?}");
}

#[test]
fn each_instruction_reads_and_writes_what_its_row_says() {
    for cpu in Cpu::ALL {
        effects_hold(cpu);
    }
}
