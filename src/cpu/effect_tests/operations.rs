//! What each instruction makes of its inputs, for the operations that mean the same on every CPU.

use super::rig::{Memory, Run, START, State, for_each_case};
use crate::common::Cpu;
use crate::common::seed::seed;
use crate::cpu::Register;
use crate::isa::{Condition, Flag, Instruction, Location, Operand, Operation};

/// `fill` is in every byte of memory, so an operand's address need not be known.
fn value_before(instruction: &Instruction, state: &State, fill: u8, location: Location, size: usize) -> Option<u32> {
    let value = match location {
        Location::Register(register) => state.core.get(register.in_core()?),
        Location::Flags(mask) if mask.is_power_of_two() => (state.core.get(Register::Status) as u8 & mask != 0).into(),
        Location::Immediate(position) => instruction.operands()[position].value()?.number as u16,
        Location::Memory(_) | Location::Stack => u16::from_be_bytes([if size == 2 { fill } else { 0 }, fill]),
        _ => return None,
    };
    Some(value.into())
}

fn value_after(instruction: &Instruction, run: &Run, location: Location) -> Option<u32> {
    let written = Vec::from_iter(run.writes.iter().map(|(&address, &value)| (address, value)));
    let value = match (location, &written[..]) {
        (Location::Register(register), _) => run.core.get(register.in_core()?),
        (Location::Memory(_) | Location::Stack, &[(_, byte)]) => byte.into(),
        (Location::Memory(_) | Location::Stack, &[(address, first), (next, second)]) if next - address == 1 => {
            instruction.arch().byte_order.word([first, second])
        }
        _ => return None,
    };
    Some(value.into())
}

/// Before it is cut to `bits`.
fn expected_result(instruction: &Instruction, inputs: &[u32], bits: usize) -> Option<u32> {
    use Operation::*;
    let arch = instruction.arch();
    let top = 1 << (bits - 1);
    Some(match (instruction.operation(), inputs) {
        (Load | Store | Transfer | Move | Push | Pull, &[value]) => value,
        (SignExtend, &[value]) => value as i8 as u32,
        (StackToIndex, &[sp]) => sp + u32::from(arch.stack.gap),
        (IndexToStack, &[index]) => index.wrapping_sub(arch.stack.gap.into()),
        (Add, &[left, right]) => left + right,
        (AddWithCarry, &[left, right, carry]) => left + right + carry,
        (Subtract, &[left, right]) => left.wrapping_sub(right),
        (SubtractWithBorrow, &[left, right, carry]) => {
            left.wrapping_sub(right + if arch.carry_is_borrow { carry } else { 1 - carry })
        }
        (Increment | IncrementAndBranch(_), &[value]) => value + 1,
        (Decrement | DecrementAndBranch(_), &[value]) => value.wrapping_sub(1),
        (Clear, []) => 0,
        (Negate, &[value]) => value.wrapping_neg(),
        (Minimum, &[left, right]) => left.min(right),
        (Maximum, &[left, right]) => left.max(right),
        (And, &[left, right]) => left & right,
        (Or | SetBits | TestAndSetBits, &[left, right]) => left | right,
        (ExclusiveOr, &[left, right]) => left ^ right,
        (ClearBits, &[value, mask]) | (TestAndClearBits, &[mask, value]) => value & !mask,
        (Complement, &[value]) => !value,
        (ShiftLeft, &[value]) => value << 1,
        (ShiftRight, &[value]) => value >> 1,
        (ShiftRightSigned, &[value]) => value >> 1 | value & top,
        (RotateLeft, &[value, carry]) => value << 1 | carry,
        (RotateRight, &[value, carry]) => (value >> 1) | (carry * top),
        (SwapNibbles, &[value]) => value << 4 | value >> 4,
        _ => return None,
    })
}

/// `None` where this simple model cannot tell.
fn gives_its_result(instruction: &Instruction, state: &State, fill: u8) -> Option<bool> {
    let is_awkward =
        |operand: &Operand| matches!(operand, Operand::Bit(..) | Operand::NotBit(..)) || operand.step().is_some();
    let run = state.run();
    let destination = instruction.destination()?;
    let size = instruction.size_of(destination).or_else(|| instruction.size_of(instruction.source()?))?;
    let reads_memory = instruction.inputs().any(|input| matches!(input, Location::Memory(_) | Location::Stack));
    // An operand that happens to lie in the instruction is not `fill`.
    let is_near_code = reads_memory && (run.reads.len() < size || run.reads.iter().any(|at| at.abs_diff(START) < 8));
    if is_near_code || instruction.operands().iter().any(is_awkward) {
        return None;
    }
    let inputs: Option<Vec<u32>> =
        instruction.inputs().map(|input| value_before(instruction, state, fill, input, size)).collect();
    let expected = expected_result(instruction, &inputs?, 8 * size)? & ((1 << (8 * size)) - 1);
    Some(value_after(instruction, &run, destination)? == expected)
}

fn holds(instruction: &Instruction, state: &State, condition: Condition) -> bool {
    use Condition::*;
    let status = state.core.get(Register::Status) as u8;
    let [c, v, z, n] = [Flag::Carry, Flag::Overflow, Flag::Zero, Flag::Negative]
        .map(|flag| status & instruction.arch().flag(flag) != 0);
    let (opposite, is_met) = match condition {
        Always | Never => (Never, true),
        Higher | LowerOrSame => (LowerOrSame, !c && !z),
        CarryClear | CarrySet => (CarrySet, !c),
        NotEqual | Equal => (Equal, !z),
        OverflowClear | OverflowSet => (OverflowSet, !v),
        Plus | Minus => (Minus, !n),
        GreaterOrEqual | Less => (Less, n == v),
        Greater | LessOrEqual => (LessOrEqual, !z && n == v),
    };
    assert!(condition == opposite || condition.is_opposite_of(opposite));
    is_met != (condition == opposite)
}

fn branches_when_it_should(instruction: &Instruction, state: &State, fill: u8) -> Option<bool> {
    use Operation::*;
    let input = |position| {
        let location = instruction.inputs().nth(position)?;
        value_before(instruction, state, fill, location, instruction.size_of(location)?)
    };
    let mask = || match instruction.operands()[0] {
        Operand::Bit(_, bit) => Some(1 << bit),
        _ => input(1),
    };
    let all_ones = || Some((1 << (8 * instruction.size_of(instruction.source()?)?)) - 1);
    let should = match instruction.operation() {
        Branch(condition) => holds(instruction, state, condition),
        BranchIfBitsSet => input(0)? & mask()? == mask()?,
        BranchIfBitsClear => input(0)? & mask()? == 0,
        CompareAndBranch(condition) => (input(0)? == input(1)?) == (condition == Condition::Equal),
        DecrementAndBranch(condition) => (input(0)? == 1) == (condition == Condition::Equal),
        IncrementAndBranch(condition) => (input(0)? == all_ones()?) == (condition == Condition::Equal),
        TestAndBranch(condition) => (input(0)? == 0) == (condition == Condition::Equal),
        _ => return None,
    };
    let run = state.run();
    let is_in_code = instruction.reads(Location::Memory(0)) && run.reads.is_empty();
    let next = START + instruction.length as u16;
    (!is_in_code).then(|| run.core.get(Register::Pc) == if should { instruction.target.unwrap() } else { next })
}

#[test]
fn each_instruction_does_what_its_operation_says() {
    for cpu in Cpu::ALL {
        let mut judged = 0;
        for_each_case(cpu, seed(1), |instruction, state, bytes| {
            let fill = bytes.next();
            let state = State { memory: Memory::Filled(fill), ..state.clone() };
            // A list of fuzzy rules finds no end in such memory.
            if instruction.operation() == Operation::FuzzyLogic {
                return;
            }
            let verdicts =
                [gives_its_result(instruction, &state, fill), branches_when_it_should(instruction, &state, fill)];
            for is_right in verdicts.into_iter().flatten() {
                assert!(is_right, "{cpu} {} {:02X?}", instruction.mnemonic.name(), state.code);
                judged += 1;
            }
        });
        assert!(judged > 9_000, "{cpu}: {judged}");
    }
}
