//! Cycles by routine.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Program, Step};
use crate::common::Banked;
use crate::cpu::Register;
use crate::isa::Flow;
use crate::machine::{Cycle, Machine, Progress};

/// Deeper calls count towards the chain that has this many.
const LONGEST_CHAIN: usize = 100;
/// Once there are so many, a new chain counts towards its caller's. Their number can grow with each cycle.
const MAX_CHAINS: usize = 50_000;

pub(crate) struct Profile {
    /// By entry address.
    routines: FxHashMap<Banked, Routine>,
    /// The routine that the run began in, and those that have been called and have not returned.
    stack: Vec<Frame>,
    /// Each chain of calls that has been seen, by its caller's chain and its last routine.
    chains: Vec<Chain>,
    chain_numbers: FxHashMap<(Option<usize>, Banked), usize>,
}

struct Chain {
    caller: Option<usize>,
    entry: Banked,
    own: Cycle,
}

#[derive(Clone, Copy, Default)]
struct Routine {
    calls: u64,
    own: Cycle,
    with_callees: Cycle,
    /// How many times it is on the stack, so that recursion is counted once.
    depth: u32,
}

struct Frame {
    chain: usize,
    entry: Banked,
    start: Cycle,
    /// SP once the return address was pushed. The routine is over when SP is above it.
    sp: u16,
}

impl Profile {
    pub fn new(machine: &Machine) -> Profile {
        let mut profile = Profile {
            routines: FxHashMap::default(),
            stack: Vec::new(),
            chains: Vec::new(),
            chain_numbers: FxHashMap::default(),
        };
        profile.enter(machine.banked_pc(), machine.cycles(), u16::MAX);
        profile
    }

    /// A call's cycles belong to the caller, and an interrupt's entry to its handler.
    pub fn record(&mut self, step: &Step, machine: &Machine) {
        let now = machine.cycles();
        let sp = machine.get(Register::Sp);
        let flow = step.instruction.map(|instruction| instruction.mnemonic.flow());
        if matches!(step.progress, Progress::Interrupted { .. }) {
            self.enter(machine.banked_pc(), step.start, sp);
        }
        if let Some(frame) = self.stack.last() {
            self.routines.entry(frame.entry).or_default().own += now - step.start;
            self.chains[frame.chain].own += now - step.start;
        }
        match flow {
            Some(Flow::Call | Flow::Trap) if sp != step.sp => self.enter(machine.banked_pc(), now, sp),
            Some(Flow::Return | Flow::Jump) => self.unwind(now, |frame| frame.sp < sp),
            _ => {}
        }
    }

    fn enter(&mut self, entry: Banked, start: Cycle, sp: u16) {
        // A program that has reloaded SP has left its routines without returning.
        self.unwind(start, |frame| frame.sp <= sp);
        let routine = self.routines.entry(entry).or_default();
        routine.calls += 1;
        routine.depth += 1;
        let caller = self.stack.last().map(|frame| frame.chain);
        let is_full = self.stack.len() >= LONGEST_CHAIN || self.chains.len() >= MAX_CHAINS;
        let known = self.chain_numbers.get(&(caller, entry)).copied();
        let chain = known.or(caller.filter(|_| is_full)).unwrap_or_else(|| {
            self.chain_numbers.insert((caller, entry), self.chains.len());
            self.chains.push(Chain { caller, entry, own: 0 });
            self.chains.len() - 1
        });
        self.stack.push(Frame { chain, entry, start, sp });
    }

    fn unwind(&mut self, now: Cycle, is_over: impl Fn(&Frame) -> bool) {
        while self.stack.len() > 1 && self.stack.last().is_some_and(&is_over) {
            self.leave(now);
        }
    }

    fn leave(&mut self, now: Cycle) {
        let Some(frame) = self.stack.pop() else { return };
        let routine = self.routines.entry(frame.entry).or_default();
        routine.depth -= 1;
        if routine.depth == 0 {
            routine.with_callees += now - frame.start;
        }
    }

    /// A line such as `start;sort;swap 120` for each chain of calls, which is what flame graphs are drawn from.
    pub fn folded(&self, program: &Program) -> String {
        let name = |chain: &Chain| {
            program.label_at(chain.entry).map_or(format!("${:04X}", chain.entry), |name| name.replace([';', ' '], "_"))
        };
        let line = |chain: &Chain| {
            let mut names: Vec<String> =
                std::iter::successors(Some(chain), |chain| Some(&self.chains[chain.caller?])).map(name).collect();
            names.reverse();
            format!("{} {}\n", names.join(";"), chain.own)
        };
        self.chains.iter().filter(|chain| chain.own > 0).map(line).collect()
    }

    /// A table with the most costly routine first.
    pub fn finish(mut self, machine: &Machine, program: &Program) -> String {
        while !self.stack.is_empty() {
            self.leave(machine.cycles());
        }
        let mut rows: Vec<(Banked, Routine)> = self.routines.into_iter().collect();
        rows.sort_by_key(|&(entry, routine)| (std::cmp::Reverse(routine.own), entry));
        let mut table = format!("{:>12} {:>6} {:>13} {:>9}  routine", "own cycles", "share", "with callees", "calls");
        for (entry, Routine { calls, own, with_callees, .. }) in rows {
            let share = 100.0 * own as f64 / machine.cycles().max(1) as f64;
            let name = program.label_at(entry).map_or(String::new(), |name| format!(" {name}"));
            let _ = write!(table, "\n{own:>12} {share:>5.1}% {with_callees:>13} {calls:>9}  ${entry:04X}{name}");
        }
        table
    }
}
