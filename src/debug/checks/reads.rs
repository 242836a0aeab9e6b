//! Telling the reads that a program means from the dummy reads with which a CPU fills its cycles.

use rustc_hash::FxHashMap;

use super::marks::take_mark;
use crate::cpu::Register;
use crate::isa::{self, Flow, Instruction, Location, Operation};
use crate::machine::{Hit, HitSite, Machine, mark};

/// Each dummy read of an unwritten byte pauses the run, so after this many the check gives up on that byte.
const MOST_DUMMY_READS: u16 = 1000;
/// In a row, at the end of a routine.
const MOST_PULLS: usize = 8;

/// How often each unwritten byte has had a dummy read.
#[derive(Default)]
pub(super) struct DummyReads(FxHashMap<u16, u16>);

impl DummyReads {
    /// Says whether `hit` is a read that nobody needs to hear of.
    pub fn dismiss(&mut self, hit: Hit, machine: &mut Machine, site: HitSite) -> bool {
        let (Hit::Read(address, _) | Hit::ReadUnwritten(address)) = hit else { return false };
        let Some(instruction) = machine.instruction_at(site.address) else { return true };
        let is_dummy = is_dummy(machine, &instruction, address, site);
        if matches!(hit, Hit::Read(..)) {
            return is_dummy;
        }
        if is_dummy {
            let count = self.0.entry(address).or_default();
            *count = count.saturating_add(1);
            if *count >= MOST_DUMMY_READS {
                take_mark(machine, address, mark::UNWRITTEN);
            }
        }
        // Flags are often set up one bit at a time.
        let sets_bits = matches!(instruction.operation(), Operation::SetBits | Operation::ClearBits);
        is_dummy || sets_bits || frees_locals(machine, site)
    }
}

/// Pulls just before a routine's return are the shortest way to drop its locals, whether or not they were used.
fn frees_locals(machine: &Machine, site: HitSite) -> bool {
    let mut address = site.address;
    for pulls in 0..=MOST_PULLS {
        let Some(instruction) = machine.instruction_at(address) else { return false };
        let is_pull = match instruction.operation() {
            Operation::Pull => true,
            Operation::Increment => instruction.register() == Some(isa::Register::Sp),
            _ => false,
        };
        if !is_pull {
            let is_in_routine = machine.frames().next_back().is_some();
            return pulls > 0 && is_in_routine && instruction.mnemonic.flow() == Flow::Return;
        }
        address = address.wrapping_add(instruction.length as u16);
    }
    false
}

fn is_dummy(machine: &Machine, instruction: &Instruction, address: u16, site: HitSite) -> bool {
    // An instruction with no bytes after its opcode reads the next one all the same.
    let ahead = usize::from(instruction.operands().is_empty() || instruction.length == 1);
    let is_fetch = usize::from(address.wrapping_sub(site.address)) < instruction.length + ahead;
    let is_target = instruction.mnemonic.flow() != Flow::Next && address == machine.pc();
    is_fetch || is_target || is_below_stack(machine, instruction, address, site) || overwrites_memory(instruction)
}

/// SP points at a free byte, and the CPU puts it on the bus before it moves it or after a push.
fn is_below_stack(machine: &Machine, instruction: &Instruction, address: u16, site: HitSite) -> bool {
    let sp = machine.get(Register::Sp);
    let uses_stack = sp != site.sp_before || instruction.operation() == Operation::StackToIndex;
    let is_free = address == site.sp_before || (address == sp && sp < site.sp_before);
    machine.arch().dummy_reads.below_stack && uses_stack && is_free
}

/// Whether it reads a byte only on the way to replacing it.
fn overwrites_memory(instruction: &Instruction) -> bool {
    let is_read_first = match instruction.operation() {
        Operation::Clear => true,
        Operation::Store | Operation::Move | Operation::MoveBit => instruction.arch().dummy_reads.before_store,
        _ => false,
    };
    is_read_first && instruction.writes(Location::Memory(0))
}
