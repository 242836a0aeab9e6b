//! Times routines one after another, within a budget for the whole program.

use rustc_hash::FxHashSet;

use super::cost::Cost;
use super::entry::entry_states;
use super::interpreter::{Destination, Interpreter, Path, Region};
use super::program::Program;
use super::result::{Obstacle, Reason, Timing};
use super::routines::Routine;
use super::survey::survey;
use super::writes::Writes;
use crate::common::Banked;
use crate::image::Image;

/// About how many instructions are followed for one routine, and for all of a program's. Once the second is spent,
/// each routine still gets the third, for as long as the reserve lasts.
const ROUTINE_BUDGET: i64 = 5_000_000;
const PROGRAM_BUDGET: i64 = 25_000_000;
const LEAST_BUDGET: i64 = 5_000;
const RESERVE: i64 = 2_000_000;

/// What an interrupt handler runs, and the RAM that it writes.
struct Handler {
    code: FxHashSet<Banked>,
    written: FxHashSet<u32>,
}

pub(crate) struct Analyser<'a> {
    program: &'a Program<'a>,
    handlers: Vec<Handler>,
    writes: Writes,
    budget: i64,
}

impl<'a> Analyser<'a> {
    pub fn new(program: &'a Program<'a>, image: &Image, routines: &[Routine]) -> Analyser<'a> {
        let writes = survey(program, image, routines);
        let mut analyser = Analyser { program, handlers: Vec::new(), writes, budget: ROUTINE_BUDGET };
        let nothing = FxHashSet::default();
        for handler in routines.iter().filter(|routine| routine.is_handler) {
            if analyser.is_spent() {
                break;
            }
            // A patch would end the walk before the handler's later stores.
            let unpatched = Writes::default();
            let (interpreter, _) = walk(program, &unpatched, handler.address, &nothing, &mut analyser.budget);
            let written = interpreter.writes.cells.into_keys().collect();
            analyser.handlers.push(Handler { code: interpreter.instructions.into_keys().collect(), written });
        }
        // With handlers left out, nothing is known of what they write.
        Analyser { budget: if analyser.is_spent() { analyser.budget } else { PROGRAM_BUDGET }, ..analyser }
    }

    fn is_spent(&self) -> bool {
        self.budget <= -RESERVE
    }

    pub fn time(&mut self, address: Banked) -> Timing {
        if self.is_spent() {
            let worst = Err(Obstacle { address, reason: Reason::TooLong });
            return Timing { best: 0, worst, stack: None, path: Vec::new(), trusted_vector: None, trusted_store: None };
        }
        self.budget -= self.handlers.iter().map(|handler| 1 + handler.written.len() as i64).sum::<i64>() / 8;
        let others = self.handlers.iter().filter(|handler| !handler.code.contains(&address));
        let volatile = others.flat_map(|handler| &handler.written).copied().collect();
        let (interpreter, paths) = walk(self.program, &self.writes, address, &volatile, &mut self.budget);
        let total = |is_counted: &dyn Fn(&&Path) -> bool| {
            paths.iter().filter(is_counted).map(|path| path.cost).reduce(Cost::either)
        };
        let all = total(&|_| true).unwrap_or(Cost::ZERO);
        let worst = match (all.worst, self.writes.test_writer) {
            (Ok(u64::MAX), _) => Err(Obstacle { address, reason: Reason::TooLong }),
            (Ok(_), Some(address)) => Err(Obstacle { address, reason: Reason::WaitStates }),
            (worst, _) => worst,
        };
        let best = total(&|path| path.destination != Destination::Endless).unwrap_or(all).best;
        let is_in_ram = interpreter.instructions.keys().any(|&address| self.program.cell(address.near()).is_some());
        Timing {
            // Wait states only add time, but RAM that does not work can send the routine anywhere.
            best: if self.writes.may_stop_ram { 0 } else { best },
            trusted_vector: interpreter.trusted_vector,
            trusted_store: self.writes.wild_store.filter(|_| is_in_ram && worst.is_ok()),
            worst,
            stack: interpreter.depth.filter(|_| {
                paths.iter().all(|path| matches!(path.destination, Destination::Finish | Destination::Endless))
            }),
            path: if worst.is_ok() { interpreter.worst_paths.lines(all) } else { Vec::new() },
        }
    }
}

/// The paths out of the routine at `address`. What that takes is charged to `total_budget`.
fn walk<'a>(
    program: &'a Program<'a>,
    writes: &'a Writes,
    address: Banked,
    volatile: &'a FxHashSet<u32>,
    total_budget: &mut i64,
) -> (Interpreter<'a>, Vec<Path>) {
    let budget = (*total_budget).clamp(LEAST_BUDGET, ROUTINE_BUDGET);
    let mut interpreter = Interpreter::new(program, volatile, Some(writes), budget);
    let mut paths = Vec::new();
    for state in entry_states(program, address) {
        let path = Path { destination: Destination::At(address), state, cost: Cost::ZERO };
        paths.extend(interpreter.through(Region::Routine(address), path, address).into_iter().map(|path| {
            match path.destination {
                Destination::Return(_) => path.blocked(Destination::Lost, address, Reason::LostReturn),
                _ => path,
            }
        }));
    }
    *total_budget -= budget - interpreter.budget;
    (interpreter, paths)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Space;
    use crate::analysis::timing::Storage;
    use crate::chips::Banking;
    use crate::common::Cpu;
    use rustc_hash::FxHashMap;

    #[test]
    fn once_the_reserve_is_spent_no_routine_is_followed() {
        let mut image = Image::default();
        image.push(0, &[0x01, 0x39]);
        let space = Space::new(Cpu::M6800, &Banking::FLAT, &image.segments());
        let program =
            Program { space: &space, storage: &|_| Storage::Rom, bounds: &FxHashMap::default(), paging: None };
        let mut analyser = Analyser { budget: 1 - RESERVE, ..Analyser::new(&program, &image, &[]) };
        let address = Banked::unpaged(0);
        let [last, next] = [analyser.time(address), analyser.time(address)].map(|timing| (timing.best, timing.worst));
        assert_eq!((last, next), ((7, Ok(7)), (0, Err(Obstacle { address, reason: Reason::TooLong }))));
    }
}
