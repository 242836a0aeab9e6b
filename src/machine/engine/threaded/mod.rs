//! The hot loop: one small function for each opcode, each ending in a jump to the next.
//!
//! PC and the counts travel as arguments, so they stay in the host's registers. An instruction's bytes come in one
//! load. Where they are not in direct memory, the instruction runs the reference way, with a call of the bus for each.

#[cfg(test)]
pub(crate) mod reference;
mod spin;

use std::marker::PhantomData;

use super::empty;
use super::watcher::{Step, WatchedBus, Watcher};
use crate::cpu::{Activity, Core, Interrupts, Outcome, Poll, Register, each_opcode};
use crate::machine::core::clock::Cycle;
use crate::machine::core::platform::{Platform, TimedBus};

/// Nothing promises that the jumps do not become calls, so a chain of them ends this soon and the stack stays small.
const CHAIN_CYCLES: Cycle = if cfg!(debug_assertions) { 64 } else { 1024 };

/// What one stay in the loop did.
#[derive(Clone, Copy)]
pub(crate) struct Burst {
    pub end: Cycle,
    pub instructions: u64,
    /// The address of the last instruction, and how it ended.
    pub last: u16,
    pub outcome: Outcome,
}

/// The state of the loop that does not fit in the host's registers.
struct Runner<C, W> {
    core: C,
    watcher: W,
    /// The end of this chain. An access to a device may bring it forward.
    deadline: Cycle,
    latest: Step,
    outcome: Outcome,
    /// How many bytes of the latest instruction the watcher has yet to be told were read.
    unreported_fetches: u8,
    is_paused: bool,
}

/// The cycle, and the count of instructions.
type Counts = (Cycle, u64);
/// Runs one instruction and those after it. It is given PC, the counts, and the eight bytes at PC.
type Handler<C, P, W> = fn(&mut Runner<C, W>, &mut P, u16, Cycle, u64, u64) -> Counts;

struct Chain<C, P, W>(PhantomData<(C, P, W)>);

/// Whether a test has turned the short cuts off, to compare.
#[inline(always)]
pub(crate) fn is_reference_mode() -> bool {
    #[cfg(test)]
    return reference::IS_REFERENCE_MODE.get();
    #[cfg(not(test))]
    false
}

/// Runs at least one instruction, and then on until the deadline or until something needs a closer look.
#[inline]
pub(crate) fn burst<C: Core, P: Platform, W: Watcher>(
    core: &mut C,
    platform: &mut P,
    watcher: W,
    mut now: Cycle,
    mut deadline: Cycle,
) -> Burst {
    let mut runner = Runner {
        core: core.clone(),
        watcher,
        deadline,
        latest: Step::default(),
        outcome: Outcome::Done,
        unreported_fetches: 0,
        is_paused: false,
    };
    let mut instructions = 0;
    let mut chains = 0_u64;
    loop {
        let pc = runner.core.pc();
        let end_of_chain = deadline.min(now.saturating_add(CHAIN_CYCLES));
        runner.deadline = end_of_chain;
        (now, instructions) = match chains {
            #[cfg(test)]
            _ if is_reference_mode() => runner.step_and_stop(platform, now, instructions),
            // Ever more seldom, so that a busy program hardly pays for the search.
            _ if chains % 2 == 1 && (chains + 1).is_power_of_two() => {
                runner.skip_spin(platform, (now, instructions), deadline)
            }
            _ => Chain::next(&mut runner, platform, pc, now, instructions),
        };
        deadline = deadline.min(platform.next_event());
        chains += 1;
        if runner.is_paused || runner.deadline < end_of_chain || now >= deadline {
            *core = runner.core;
            return Burst { end: now, instructions, last: runner.latest.from, outcome: runner.outcome };
        }
    }
}

impl<C: Core, P: Platform, W: Watcher> Chain<C, P, W> {
    const HANDLERS: [Handler<C, P, W>; 256] = each_opcode!(Self::handler);

    /// Jumps to the handler of the instruction at `pc`.
    #[inline(always)]
    fn next(runner: &mut Runner<C, W>, platform: &mut P, pc: u16, now: Cycle, count: u64) -> Counts {
        match platform.code(pc) {
            Some(code) => Self::HANDLERS.as_slice()[usize::from(code as u8)](runner, platform, pc, now, count, code),
            None => Self::reference_handler(runner, platform, now, count),
        }
    }

    fn handler<const OPCODE: u8>(
        runner: &mut Runner<C, W>,
        platform: &mut P,
        from: u16,
        start: Cycle,
        count: u64,
        code: u64,
    ) -> Counts {
        if empty::looks_blank::<OPCODE>(code) && runner.pauses_in_empty_memory(platform, count) {
            return (start, count);
        }
        let Runner { core, watcher, deadline, latest, .. } = runner;
        // Kept even if the loop goes on, so that a crash can be blamed on the instruction before it.
        latest.from = from;
        core.set(Register::Pc, from);
        let sp_before = core.get(Register::Sp);
        let (outcome, now, unreported_fetches, has_watched_access) = {
            let mut bus = WatchedBus::with_code(platform.bus(start, deadline), watcher, from, code);
            core.fetch_opcode(&mut bus);
            let outcome = core.perform::<OPCODE>(&mut bus);
            (outcome, bus.bus.now(), bus.unreported_fetches(), bus.has_watched_access)
        };
        let step = if W::FOLLOWS_STACK {
            completed_step(core, OPCODE, from, start, sp_before)
        } else {
            Step { from, to: core.pc(), ..Step::default() }
        };
        if now >= *deadline
            || outcome != Outcome::Done
            || unreported_fetches > 0
            || has_watched_access
            || watcher.may_pause(step)
        {
            runner.latest = step;
            runner.outcome = outcome;
            runner.unreported_fetches = unreported_fetches;
            return Self::slow_exit(runner, platform, now, count + 1);
        }
        Self::next(runner, platform, step.to, now, count + 1)
    }

    /// For an instruction that is not in direct memory.
    #[cold]
    #[inline(never)]
    fn reference_handler(runner: &mut Runner<C, W>, platform: &mut P, start: Cycle, count: u64) -> Counts {
        if runner.pauses_in_empty_memory(platform, count) {
            return (start, count);
        }
        let (now, _) = runner.step_through_bus(platform, start);
        Self::slow_exit(runner, platform, now, count + 1)
    }

    /// Lets the watcher see the latest instruction, and goes on unless it is time to stop.
    #[cold]
    #[inline(never)]
    fn slow_exit(runner: &mut Runner<C, W>, platform: &mut P, now: Cycle, count: u64) -> Counts {
        runner.notify_watcher(platform);
        if runner.outcome == Outcome::Attention && !runner.is_paused && now < runner.deadline {
            runner.dismiss_attention(platform, now);
        }
        runner.is_paused |= runner.outcome != Outcome::Done;
        if runner.is_paused || now >= runner.deadline {
            return (now, count);
        }
        Self::next(runner, platform, runner.latest.to, now, count)
    }
}

impl<C: Core, W: Watcher> Runner<C, W> {
    /// `count` instructions have run. Whether the first should is for the caller of [`burst`] to say.
    #[inline(always)]
    fn pauses_in_empty_memory(&mut self, platform: &impl Platform, count: u64) -> bool {
        let pc = self.core.pc();
        // A zero that was loaded may be data, and it is about to end the burst with a trap anyway.
        let is_zero_trap = !C::ZERO_IS_NOP && platform.peek(pc) == 0;
        self.is_paused = count > 0 && (is_zero_trap || empty::is_empty::<C>(platform, pc));
        self.is_paused
    }

    /// Runs one instruction the reference way. Gives the cycle after it, and whether it wrote anything.
    #[inline(never)]
    fn step_through_bus(&mut self, platform: &mut impl Platform, start: Cycle) -> (Cycle, bool) {
        let Runner { core, watcher, deadline, .. } = self;
        let from = core.pc();
        let sp_before = core.get(Register::Sp);
        let opcode = platform.peek(from);
        let mut bus = WatchedBus::new(platform.bus(start, deadline), watcher);
        self.outcome = core.execute_on_any(&mut bus);
        self.latest = completed_step(core, opcode, from, start, sp_before);
        (bus.bus.now(), bus.has_written)
    }

    #[inline(always)]
    fn notify_watcher(&mut self, platform: &impl Platform) {
        let Runner { watcher, latest, outcome, .. } = self;
        for offset in 0..std::mem::take(&mut self.unreported_fetches) {
            watcher.read(latest.from.wrapping_add(offset.into()), platform.memory());
        }
        self.is_paused = matches!(outcome, Outcome::Trap(_)) || watcher.pauses(*latest, platform);
    }

    /// Unmasking changes nothing while nothing is requested, and a kernel does it every few instructions.
    #[inline(never)]
    fn dismiss_attention(&mut self, platform: &mut impl Platform, now: Cycle) {
        if self.core.activity() == Activity::Running
            && platform.has_no_requests()
            && self.core.poll(&mut platform.bus(now, &mut self.deadline), Interrupts::default()) == Poll::Run
        {
            self.outcome = Outcome::Done;
        }
    }
}

#[inline(always)]
fn completed_step<C: Core>(core: &C, opcode: u8, from: u16, start: Cycle, sp_before: u16) -> Step {
    let loads_sp = C::STACK_LOADS.iter().fold(false, |is_load, &load| is_load | (load == opcode));
    Step { from, to: core.pc(), start, sp_before, sp: core.get(Register::Sp), loads_sp }
}
