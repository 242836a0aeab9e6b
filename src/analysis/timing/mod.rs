//! The best and worst time of a routine, without running it.
//!
//! The routine is carried out on values that are only partly known, taking both ways at a branch that they do not
//! decide. The instruction table says what each instruction reads and writes, and a core works out the values. How a
//! loop or a call ended is remembered by the values that it used, so nested loops cost the sum of their counts and not
//! the product. The same walk, over the whole program, first finds out which code and vectors are ever written.

mod access;
mod control;
mod cost;
mod effect;
mod execute;
mod graph;
mod loops;
mod paging;
mod pointers;
mod probe;
mod routines;
mod state;
mod walk;
mod writes;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{Space, WINDOW};
use crate::common::Cpu;
use crate::image::Image;
use cost::Cost;
pub(crate) use paging::{PPAGE, Paging};
pub(crate) use routines::{Routine, find_routines};
use state::{Byte, IS_ALIASED, PAGE, SP, Slot, State, Word};
use walk::{Goal, Region, Walker, Way};
use writes::Writes;

/// About how many instructions are followed for one routine, and for all of a program's. Once the second is spent,
/// each routine still gets the third, for as long as the reserve lasts.
const ROUTINE_BUDGET: i64 = 5_000_000;
const PROGRAM_BUDGET: i64 = 25_000_000;
const LEAST_BUDGET: i64 = 5_000;
const RESERVE: i64 = 2_000_000;
/// The bytes of the longest interrupt frame.
const LONGEST_FRAME: u8 = 9;

/// What the machine has at an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// With a number that is the same for every address of the byte.
    Ram(u32),
    Rom,
    /// RAM that the SPC700's boot ROM can hide. `is_hidden` if the CPU starts by seeing another byte than the file's.
    UnderBootRom {
        is_hidden: bool,
    },
    /// The HCS12's PPAGE.
    PageRegister,
    /// The SPC700's TEST, which sets its wait states.
    TestRegister,
    /// Anything that may not give back what was written.
    Other,
}

pub(crate) struct Program<'a> {
    pub space: &'a Space,
    pub storage: &'a dyn Fn(u16) -> Storage,
    /// The most passes of a loop, by the address of its first or last instruction.
    pub bounds: &'a FxHashMap<u32, u32>,
    pub paging: Option<Paging>,
}

impl Program<'_> {
    /// The number of the byte of RAM that a write to `address` changes.
    fn cell(&self, address: u16) -> Option<u32> {
        match (self.storage)(address) {
            Storage::Ram(cell) => Some(cell),
            Storage::UnderBootRom { .. } => Some(address.into()),
            _ => None,
        }
    }

    /// The pages, if `address` is in their window.
    fn paging_at(&self, address: u16) -> Option<&Paging> {
        self.paging.as_ref().filter(|_| WINDOW.contains(&address))
    }
}

/// Why there is no worst time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Loop,
    Endless,
    Recursion,
    ComputedJump,
    LostReturn,
    NoCode,
    ChangedCode,
    /// By the instruction at this address.
    PatchedCode(u32),
    /// Perhaps, by the store at this address, whose pointer is not known.
    ExposedCode(u32),
    /// A jump pointer or a vector in RAM.
    VariablePointer,
    HiddenCode,
    UnknownPage,
    WaitStates,
    Wait,
    VariableTime,
    TooLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Obstacle {
    pub address: u32,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PathLine {
    pub address: u32,
    pub times: u64,
    pub cycles: u64,
}

#[derive(Debug)]
pub(crate) struct Timing {
    pub best: u64,
    pub worst: Result<u64, Obstacle>,
    /// The most bytes below its own return address.
    pub stack: Option<u16>,
    /// The instructions of the worst path, if there is one.
    pub path: Vec<PathLine>,
    /// A vector in RAM that the program does not write, and that was taken to be as in the file.
    pub trusted_vector: Option<u16>,
    /// A store with an unknown address, which was taken to spare the code in RAM that the worst time is for.
    pub trusted_store: Option<u32>,
}

/// What an interrupt handler runs, and the RAM that it writes.
struct Handler {
    code: FxHashSet<u32>,
    written: FxHashSet<u32>,
}

pub(crate) struct Timer<'a> {
    program: &'a Program<'a>,
    handlers: Vec<Handler>,
    writes: Writes,
    budget: i64,
}

impl<'a> Timer<'a> {
    pub fn new(program: &'a Program<'a>, image: &Image, routines: &[Routine]) -> Timer<'a> {
        let writes = Writes::survey(program, image, routines);
        let mut timer = Timer { program, handlers: Vec::new(), writes, budget: ROUTINE_BUDGET };
        let nothing = FxHashSet::default();
        for handler in routines.iter().filter(|routine| routine.is_handler) {
            if timer.is_spent() {
                break;
            }
            // A patch would end the walk before the handler's later stores.
            let unpatched = Writes::default();
            let (walker, _) = walk(program, &unpatched, handler.address, &nothing, &mut timer.budget);
            let written = walker.writes.cells.into_keys().collect();
            timer.handlers.push(Handler { code: walker.plans.into_keys().collect(), written });
        }
        // With handlers left out, nothing is known of what they write.
        Timer { budget: if timer.is_spent() { timer.budget } else { PROGRAM_BUDGET }, ..timer }
    }

    fn is_spent(&self) -> bool {
        self.budget <= -RESERVE
    }

    pub fn time(&mut self, address: u32) -> Timing {
        if self.is_spent() {
            let worst = Err(Obstacle { address, reason: Reason::TooLong });
            return Timing { best: 0, worst, stack: None, path: Vec::new(), trusted_vector: None, trusted_store: None };
        }
        self.budget -= self.handlers.iter().map(|handler| 1 + handler.written.len() as i64).sum::<i64>() / 8;
        let others = self.handlers.iter().filter(|handler| !handler.code.contains(&address));
        let volatile = others.flat_map(|handler| &handler.written).copied().collect();
        let (walker, ways) = walk(self.program, &self.writes, address, &volatile, &mut self.budget);
        let total = |is_counted: &dyn Fn(&&Way) -> bool| {
            ways.iter().filter(is_counted).map(|way| way.cost).reduce(Cost::either)
        };
        let all = total(&|_| true).unwrap_or(Cost::ZERO);
        let worst = match (all.worst, self.writes.test_writer) {
            (Ok(u64::MAX), _) => Err(Obstacle { address, reason: Reason::TooLong }),
            (Ok(_), Some(address)) => Err(Obstacle { address, reason: Reason::WaitStates }),
            (worst, _) => worst,
        };
        let best = total(&|way| way.goal != Goal::Endless).unwrap_or(all).best;
        let is_in_ram = walker.plans.keys().any(|&address| self.program.cell(address as u16).is_some());
        Timing {
            // Wait states only add time, but RAM that does not work can send the routine anywhere.
            best: if self.writes.may_stop_ram { 0 } else { best },
            trusted_vector: walker.trusted_vector,
            trusted_store: self.writes.wild_store.filter(|_| is_in_ram && worst.is_ok()),
            worst,
            stack: walker.depth.filter(|_| ways.iter().all(|way| matches!(way.goal, Goal::Finish | Goal::Endless))),
            path: if worst.is_ok() { walker.paths.lines(all) } else { Vec::new() },
        }
    }
}

/// The ways out of the routine at `address`. What that takes is charged to `total_budget`.
fn walk<'a>(
    program: &'a Program<'a>,
    writes: &'a Writes,
    address: u32,
    volatile: &'a FxHashSet<u32>,
    total_budget: &mut i64,
) -> (Walker<'a>, Vec<Way>) {
    let budget = (*total_budget).clamp(LEAST_BUDGET, ROUTINE_BUDGET);
    let mut walker = Walker::new(program, volatile, Some(writes), budget);
    let mut ways = Vec::new();
    for state in entry_states(program, address) {
        let way = Way { goal: Goal::At(address), state, cost: Cost::ZERO };
        ways.extend(walker.through(Region::Routine(address), way, address).into_iter().map(|way| match way.goal {
            Goal::Return(_) => way.blocked(Goal::Lost, address, Reason::LostReturn),
            _ => way,
        }));
    }
    *total_budget -= budget - walker.budget;
    (walker, ways)
}

/// Nothing is known but the stack and the routine's own page. The SPC700 is tried with each of its direct pages.
fn entry_states(program: &Program, address: u32) -> Vec<State> {
    let cpu = program.space.cpu;
    let mut state = State::unknown();
    if let Some(paging) = &program.paging {
        state.set(PAGE, paging.on_entry(address));
        state.set(IS_ALIASED, Byte::exactly(0));
    }
    for (at, byte) in SP.into_iter().zip(Word::Stack(0).bytes()) {
        state.set(Slot::Register(at), byte);
    }
    let top = u16::from(cpu != Cpu::Hcs12);
    for at in (0..LONGEST_FRAME) {
        state.set(Slot::Stack(top + u16::from(at)), Byte::Caller(at));
    }
    if cpu != Cpu::Spc700 {
        return vec![state];
    }
    let in_page = |page| {
        state.set(access::DIRECT_PAGE, Byte::exactly(page));
        state.clone()
    };
    [0, 1].map(in_page).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn once_the_reserve_is_spent_no_routine_is_followed() {
        let mut image = Image::default();
        image.push(0, &[0x01, 0x39]);
        let space = Space::new(Cpu::M6800, &image.segments());
        let program =
            Program { space: &space, storage: &|_| Storage::Rom, bounds: &FxHashMap::default(), paging: None };
        let mut timer = Timer { budget: 1 - RESERVE, ..Timer::new(&program, &image, &[]) };
        let [last, next] = [timer.time(0), timer.time(0)].map(|timing| (timing.best, timing.worst));
        assert_eq!((last, next), ((7, Ok(7)), (0, Err(Obstacle { address: 0, reason: Reason::TooLong }))));
    }
}
