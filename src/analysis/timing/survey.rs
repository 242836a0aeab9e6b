//! The survey: one interpretation of the whole program, to find all that it writes.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::Cost;
use super::decoded::Decoded;
use super::entry::entry_states;
use super::interpreter::{Destination, Interpreter, Path, Region};
use super::pointers;
use super::program::Program;
use super::routines::Routine;
use super::writes::{Patch, Writes};
use crate::analysis::dis;
use crate::common::Banked;
use crate::image::{Image, LineKind};

/// About how many instructions are followed from one start, and from all. After that each start gets the third.
const START_BUDGET: i64 = 300_000;
const SURVEY_BUDGET: i64 = 3_000_000;
const LEAST_BUDGET: i64 = 50;
/// A patched store may patch another in turn. This many such steps are followed.
const MOST_ROUNDS: usize = 4;

/// Walks each routine, and then from each instruction that no walk has reached, such as one after a call to a
/// monitor. So every store to a fixed address is found, and those through pointers that the code itself sets.
pub(super) fn survey(program: &Program, image: &Image, routines: &[Routine]) -> Writes {
    let space = program.space;
    let mut addresses = space.runs().iter().flat_map(|run| run.address.span(run.length));
    if !addresses.any(|address| program.cell(address.near()).is_some() || program.paging_at(address.near()).is_some()) {
        return Writes::default();
    }
    let lines = image.lines.iter().filter(|line| line.kind == LineKind::Instruction);
    let mut starts = Vec::from_iter(lines.map(|line| space.locate(line.address)));
    if starts.is_empty() {
        starts = dis::guess_instructions(image, space);
    }
    starts.sort_unstable();
    let nothing = FxHashSet::default();
    let mut interpreter = Interpreter::new(program, &nothing, None, 0);
    interpreter.survey_from(routines, &starts);
    // What a patched instruction loads or stores is not what the file says, so the walks are made again.
    for _ in 0..MOST_ROUNDS {
        let patch_of =
            |decoded: &Rc<Decoded>| (decoded.step.address, interpreter.writes.patch_of(program, &decoded.step));
        let mut patches = FxHashMap::from_iter(interpreter.instructions.values().map(patch_of));
        patches.retain(|_, patch| matches!(patch, Patch::Operands(_)));
        if patches == interpreter.patches {
            break;
        }
        let Interpreter { writes, record, .. } = interpreter;
        interpreter = Interpreter::new(program, &nothing, None, 0);
        interpreter.writes = writes;
        interpreter.record = record;
        interpreter.patches = patches;
        interpreter.survey_from(routines, &starts);
    }
    pointers::expose(program, &interpreter.instructions, &interpreter.record, &mut interpreter.writes);
    interpreter.writes
}

impl Interpreter<'_> {
    fn survey_from(&mut self, routines: &[Routine], instructions: &[Banked]) {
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
                self.through(
                    Region::Routine(start),
                    Path { destination: Destination::At(start), state, cost: Cost::ZERO },
                    start,
                );
                left -= budget - self.budget;
            }
        }
    }
}
