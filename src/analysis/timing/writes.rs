//! What the whole program writes. Any part of it may have run before the routine that is timed, and may have patched
//! its code, pointed a vector elsewhere or slowed the CPU down.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::Cost;
use super::execute::Plan;
use super::state::Byte;
use super::walk::{Goal, Region, Walker, Way};
use super::{Program, Routine, entry_states, pointers};
use crate::analysis::dis;
use crate::analysis::flow::{Exit, Step};
use crate::image::{Image, LineKind};
use crate::isa::{self, Instruction, Operand};

/// About how many instructions are followed from one start, and from all. After that each start gets the third.
const START_BUDGET: i64 = 300_000;
const SURVEY_BUDGET: i64 = 3_000_000;
const LEAST_BUDGET: i64 = 50;
/// A patched store may patch another in turn. This many such steps are followed.
const MOST_ROUNDS: usize = 4;

// The SPC700's TEST register (fullsnes, "00F0h - TEST").
const WAIT_STATES: u8 = 0xF0;
const RAM_WRITABLE: u8 = 0x02;
const RAM_OFF: u8 = 0x04;

#[derive(Default)]
pub(super) struct Writes {
    /// Bytes of RAM, each with the address of an instruction that writes it.
    pub cells: FxHashMap<u32, u32>,
    /// An instruction that may give TEST an unusual value.
    pub test_writer: Option<u32>,
    /// One of those may also stop RAM from working.
    pub may_stop_ram: bool,
    /// One of the stores whose address is not always known.
    pub wild_store: Option<u32>,
    /// Those of them that are counted as writers above because their pointers may lead there.
    pub guessed: FxHashSet<u32>,
    /// Those of them that may write PPAGE.
    pub page_writers: FxHashSet<u32>,
}

/// What other code may have done to an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Patch {
    None,
    /// Changed numbers in it, which leaves its time and its successor as they are. There is a bit for each operand.
    Operands(u8),
    /// Changed more than that, by a store at this address.
    Instruction(u32),
}

impl Writes {
    /// Walks each routine, and then from each instruction that no walk has reached, such as one after a call to a
    /// monitor. So every store to a fixed address is found, and those through pointers that the code itself sets.
    pub fn survey(program: &Program, image: &Image, routines: &[Routine]) -> Writes {
        let space = program.space;
        let mut addresses = space.runs().iter().flat_map(|run| (run.address..).take(run.length));
        if !addresses
            .any(|address| program.cell(address as u16).is_some() || program.paging_at(address as u16).is_some())
        {
            return Writes::default();
        }
        let lines = image.lines.iter().filter(|line| line.kind == LineKind::Instruction);
        let mut instructions = Vec::from_iter(lines.map(|line| space.far(line.address)));
        if instructions.is_empty() {
            instructions = dis::guess_instructions(image, space);
        }
        instructions.sort_unstable();
        let nothing = FxHashSet::default();
        let mut walker = Walker::new(program, &nothing, None, 0);
        walker.survey_from(routines, &instructions);
        // What a patched instruction loads or stores is not what the file says, so the walks are made again.
        for _ in 0..MOST_ROUNDS {
            let patch_of = |plan: &Rc<Plan>| (plan.step.address, walker.writes.patch_of(program, &plan.step));
            let mut patches = FxHashMap::from_iter(walker.plans.values().map(patch_of));
            patches.retain(|_, patch| matches!(patch, Patch::Operands(_)));
            if patches == walker.patches {
                break;
            }
            let Walker { writes, record, .. } = walker;
            walker = Walker::new(program, &nothing, None, 0);
            walker.writes = writes;
            walker.record = record;
            walker.patches = patches;
            walker.survey_from(routines, &instructions);
        }
        pointers::expose(program, &walker.plans, &walker.record, &mut walker.writes);
        walker.writes
    }

    /// Takes note of a write to TEST, and says whether it may change how long code takes.
    pub fn note_test(&mut self, writer: u32, byte: Byte) -> bool {
        let (value, known) = byte.bits();
        let may_differ = |mask: u8, usual: u8| known & mask != mask || value & mask != usual;
        let may_stop_ram = may_differ(RAM_WRITABLE | RAM_OFF, RAM_WRITABLE);
        let is_unusual = may_stop_ram || may_differ(WAIT_STATES, 0);
        self.may_stop_ram |= may_stop_ram;
        self.test_writer = self.test_writer.or(is_unusual.then_some(writer));
        is_unusual
    }

    /// An instruction that writes the byte at `address`.
    pub fn writer_of(&self, program: &Program, address: u16) -> Option<u32> {
        self.cells.get(&program.cell(address)?).copied()
    }

    pub fn patch_of(&self, program: &Program, step: &Step) -> Patch {
        let mut patched = 0;
        for offset in 0..step.instruction.length {
            match self.writer_of(program, (step.address as u16).wrapping_add(offset as u16)) {
                Some(_) if is_number(program, step, offset) => patched |= operands_at(program, step, offset),
                Some(writer) => return Patch::Instruction(writer),
                None => {}
            }
        }
        if patched == 0 { Patch::None } else { Patch::Operands(patched) }
    }
}

impl Walker<'_> {
    fn survey_from(&mut self, routines: &[Routine], instructions: &[u32]) {
        let mut left = SURVEY_BUDGET;
        let starts = routines.iter().map(|routine| (routine.address, true));
        for (start, is_routine) in starts.chain(instructions.iter().map(|&address| (address, false))) {
            if !is_routine && self.executed.contains(&start) {
                continue;
            }
            self.graph.explore(self.program.space, start);
            for state in entry_states(self.program, start) {
                let budget = left.clamp(LEAST_BUDGET, START_BUDGET);
                self.budget = budget;
                self.through(Region::Routine(start), Way { goal: Goal::At(start), state, cost: Cost::ZERO }, start);
                left -= budget - self.budget;
            }
        }
    }
}

/// The instruction with another byte at `offset`.
pub(super) fn with_byte(program: &Program, step: &Step, offset: usize, byte: u8) -> Option<Instruction> {
    let mut bytes = program.space.bytes_from(step.address)[..step.instruction.length].to_vec();
    bytes[offset] = byte;
    isa::decode(program.space.cpu, &bytes, step.address)
}

/// A bit for each operand that the byte at `offset` is a part of.
fn operands_at(program: &Program, step: &Step, offset: usize) -> u8 {
    let others = [0, u8::MAX].map(|byte| with_byte(program, step, offset, byte));
    let own = step.instruction.operands();
    let differs = |&index: &usize| others.iter().flatten().any(|it| it.operands().get(index) != own.get(index));
    (0..own.len()).filter(differs).fold(0, |bits, index| bits | 1 << index)
}

/// Whether any value of the byte at `offset` gives the same operation, which goes on to the next in the same time.
fn is_number(program: &Program, step: &Step, offset: usize) -> bool {
    let own = &step.instruction;
    let steps_index = own.operands().iter().any(|operand| matches!(operand, Operand::Stepped(..)));
    let is_alike = |value| {
        with_byte(program, step, offset, value).is_some_and(|other| {
            other.mnemonic.name() == own.mnemonic.name() && other.length == own.length && other.cycles() == own.cycles()
        })
    };
    step.exit == Exit::Next && !steps_index && (0..=u8::MAX).all(is_alike)
}
