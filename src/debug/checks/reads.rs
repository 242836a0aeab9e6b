//! Telling the reads that a program means from those with which a CPU fills its cycles.

use rustc_hash::FxHashMap;

use super::take_mark;
use crate::common::Cpu;
use crate::cpu::Register;
use crate::isa::{Flow, Instruction, Syntax};
use crate::machine::{Hit, HitSite, Machine, mark};

/// Each idle read of an unwritten byte pauses the run, so after this many the check gives up on that byte.
const MOST_IDLE_READS: u16 = 1000;
/// In a row, at the end of a routine.
const MOST_PULLS: usize = 8;

/// How often each unwritten byte has been read idly.
#[derive(Default)]
pub(super) struct IdleReads(FxHashMap<u16, u16>);

impl IdleReads {
    /// Says whether `hit` is a read that nobody needs to hear of.
    pub fn dismiss(&mut self, hit: Hit, machine: &mut Machine, site: HitSite) -> bool {
        let (Hit::Read(address, _) | Hit::ReadUnwritten(address)) = hit else { return false };
        let Some(instruction) = machine.instruction_at(site.address) else { return true };
        let is_idle = is_idle(machine, &instruction, address, site);
        if matches!(hit, Hit::Read(..)) {
            return is_idle;
        }
        if is_idle {
            let count = self.0.entry(address).or_default();
            *count = count.saturating_add(1);
            if *count >= MOST_IDLE_READS {
                take_mark(machine, address, mark::UNWRITTEN);
            }
        }
        // Flags are often set up one bit at a time.
        let sets_bits = ["BSET", "BCLR", "SET1", "CLR1"].contains(&instruction.mnemonic.makers_name());
        is_idle || sets_bits || frees_locals(machine, site)
    }
}

/// Pulls just before a routine's return are the shortest way to drop its locals, whether or not they were used.
fn frees_locals(machine: &Machine, site: HitSite) -> bool {
    let mut address = site.address;
    for pulls in 0..=MOST_PULLS {
        let Some(instruction) = machine.instruction_at(address) else { return false };
        let name = instruction.mnemonic.makers_name();
        if !(name.starts_with("PUL") || ["POP", "INS"].contains(&name)) {
            let is_in_routine = machine.frames().next_back().is_some();
            return pulls > 0 && is_in_routine && instruction.mnemonic.flow() == Flow::Return;
        }
        address = address.wrapping_add(instruction.length as u16);
    }
    false
}

fn is_idle(machine: &Machine, instruction: &Instruction, address: u16, site: HitSite) -> bool {
    let name = instruction.mnemonic.makers_name();
    let sp = machine.get(Register::Sp);
    let ahead =
        usize::from(instruction.operands().is_empty() || machine.cpu() == Cpu::Spc700 && instruction.length == 1);
    let is_fetch = usize::from(address.wrapping_sub(site.address)) < instruction.length + ahead;
    let is_target = instruction.mnemonic.flow() != Flow::Next && address == machine.pc();
    let uses_stack =
        sp != site.sp_before || name.starts_with("TS") && name.len() == 3 && name != "TST" || name.starts_with("XGD");
    // SP points at a free byte, and the CPU puts it on the bus before it moves it or after a push.
    let is_free = address == site.sp_before || (address == sp && sp < site.sp_before);
    let is_below_stack = matches!(machine.cpu(), Cpu::M6800 | Cpu::Hc11) && uses_stack && is_free;
    is_fetch || is_target || is_below_stack || name == "CLR" || (machine.cpu() == Cpu::Spc700 && stores(instruction))
}

/// The SPC700 reads a byte before it moves another there.
fn stores(instruction: &Instruction) -> bool {
    let text = instruction.text(Syntax::Maker, |_| None::<&str>);
    let destination = text.operands.split(',').next().unwrap_or_default();
    text.mnemonic.starts_with("MOV") && !["A", "X", "Y", "YA", "C"].contains(&destination)
}
