//! Turns what the instrumentation has seen into warnings.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::finding::Finding;
use super::marks::{has_mark, take_mark};
use super::reads::DummyReads;
use super::{echo, marks, returns};
use crate::common::{Banked, Diagnostic};
use crate::cpu::Register;
use crate::debug::program::Program;
use crate::image::LineKind;
use crate::isa::Flow;
use crate::machine::{Call, Cycle, Hit, HitSite, Machine, RegionKind, mark};

/// For each check. After one fault a program often makes many more.
const MAX_WARNINGS: usize = 10;
/// How long the cheap checks slow a program down to see whether it sets its stack.
const STACK_WATCH_CYCLES: Cycle = 4_000_000;
const IRQ_PIN_VECTOR: u16 = 0xFFF2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Checking {
    Off,
    /// Those that cost next to nothing.
    Cheap,
    All,
}

pub(crate) struct Checks {
    level: Checking,
    /// Whether nobody else uses the instrumentation, so that the cheap checks may stop it once they are done.
    owns_instrumentation: bool,
    program: Arc<Program>,
    /// Each check with the places that it has warned of.
    reported: FxHashSet<(&'static str, Banked)>,
    dummy_reads: DummyReads,
    warnings: Vec<Diagnostic>,
}

impl Checks {
    /// Starts the machine's instrumentation if the checks need it.
    pub fn new(level: Checking, machine: &mut Machine, call: Option<Call>, program: Arc<Program>) -> Checks {
        let needs_instrumentation = level == Checking::All || (level == Checking::Cheap && !machine.stack_is_set());
        let owns_instrumentation = needs_instrumentation && machine.instrumentation().is_none();
        if owns_instrumentation {
            machine.start_instrumentation();
        }
        if let Some(call) = call {
            machine.note_call(call);
        }
        if level == Checking::All {
            marks::set_marks(machine, &program);
        }
        let guards_echo = level == Checking::All && machine.has_sound();
        if let Some(instrumentation) = machine.instrumentation_mut().filter(|_| guards_echo) {
            instrumentation.guard_from_echo(echo::guarded_bytes(&program));
        }
        Checks {
            level,
            owns_instrumentation,
            program,
            reported: FxHashSet::default(),
            dummy_reads: DummyReads::default(),
            warnings: Vec::new(),
        }
    }

    /// With the devices' own warnings, in order.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// Looks at what has happened since the last call, and gives the instrumentation's hits for others to look at.
    pub fn review(&mut self, machine: &mut Machine) -> (Vec<Hit>, HitSite) {
        for warning in machine.take_warnings() {
            let at = warning.address.map_or(String::new(), |address| format!(" (at ${address:04X})"));
            let mut diagnostic = Diagnostic::warning(format!("{}{at}", warning.message));
            diagnostic.places.extend(warning.address.and_then(|address| self.program.place_of(address)));
            self.warnings.push(diagnostic);
        }
        if let Some((vector, address)) = machine.take_unhandled_interrupt().filter(|_| self.level != Checking::Off) {
            let name = self.program.vector_name(vector);
            let message = format!("an interrupt came, and nothing is loaded for its vector at {name}");
            let help = "put a handler's address there, or leave that interrupt turned off";
            self.warn(Finding::new("no-vector", message, help), address, vector.into());
        }
        if let Some((last, site)) = machine.take_overrun() {
            let message = "the program runs off the end of its code, where a chip would run whatever it finds";
            let help = "end a program with `BRA *` or SWI, a routine with RTS, and a handler with RTI";
            self.warn(Finding::new("not-code", message, help), last, site);
        }
        let Some(instrumentation) = machine.instrumentation_mut() else { return Default::default() };
        let (mut hits, site) = instrumentation.take_hits();
        hits.retain(|&hit| !self.dummy_reads.dismiss(hit, machine, site));
        // A CPU that has gone to sleep has not come to the next instruction yet.
        hits.retain(|&hit| hit != Hit::Arrived || !machine.is_asleep());
        let address = machine.banked(site.address);
        // Where a program has strayed to, nothing that it does is worth a warning.
        let has_run_away =
            matches!(machine.region_kind(site.address), RegionKind::Nothing | RegionKind::Rom { is_filled: false });
        let is_programs_fault = !has_run_away && !machine.is_in_firmware(site.address);
        for &hit in &hits {
            if let Hit::EchoOverwrote { address, start, end } = hit {
                self.warn(echo::finding(start, end), address.into(), address.into());
            } else if let Some(finding) = self.check_hit(hit, machine, site).filter(|_| is_programs_fault) {
                self.warn(finding, address, address);
            }
        }
        let is_stack_set =
            machine.instrumentation().is_some_and(|instrumentation| instrumentation.stack_bottom().is_some());
        if self.level == Checking::Cheap
            && self.owns_instrumentation
            && (is_stack_set || machine.cycles() >= STACK_WATCH_CYCLES)
        {
            machine.stop_instrumentation();
        }
        (hits, site)
    }

    /// Warns at `address`, unless the same check has warned for the same `key`.
    fn warn(&mut self, Finding { check: name, message, help }: Finding, address: Banked, key: Banked) {
        let is_too_many = self.reported.iter().filter(|(reported, _)| *reported == name).count() >= MAX_WARNINGS;
        if !is_too_many && self.reported.insert((name, key)) {
            let mut warning = Diagnostic::warning(format!("{message} (at ${address:04X})")).help(help);
            warning.name = Some(name);
            warning.places.extend(self.program.place_of(address));
            self.warnings.push(warning);
        }
    }

    fn check_hit(&self, hit: Hit, machine: &mut Machine, site: HitSite) -> Option<Finding> {
        let describe = |address: u16| self.program.describe(address);
        match (hit, self.level) {
            (Hit::StackUnset, Checking::Cheap | Checking::All) => {
                let help = "begin the program with LDS, as in `LDS #stack_top`";
                Some(Finding::new("stack-unset", "the stack is used before SP has been set", help))
            }
            (_, Checking::Off | Checking::Cheap) => None,
            (Hit::StackRose | Hit::Read(..) | Hit::EchoWrote(_) | Hit::EchoOverwrote { .. }, _) => None,
            (Hit::Remapped, _) => {
                marks::set_marks(machine, &self.program);
                None
            }
            (Hit::Arrived, _) => self.check_arrival(machine, site),
            (Hit::StackOverflow(address), _) => self.check_push(machine, address),
            (Hit::Unbalanced(imbalance), _) => returns::check_depth(machine, &self.program, site, imbalance),
            (Hit::WrongReturn { entry, pushed }, _) => {
                Some(returns::check_kind(machine, &self.program, site, entry, pushed))
            }
            (Hit::ReadUnwritten(address), _) => {
                take_mark(machine, address, mark::UNWRITTEN);
                let help = "give it a value first, as RAM holds anything when the power comes on; or is a `#` missing?";
                let message = format!("{} is read, but nothing has been written there", describe(address));
                Some(Finding::new("unwritten", message, help))
            }
            (Hit::Wrote(address, _), _) => {
                let is_push = machine.get(Register::Sp) != site.sp_before;
                (take_mark(machine, address, mark::READ_ONLY) && !is_push).then(|| {
                    let message = format!("{} is in ROM, so writing it does nothing", describe(address));
                    Finding::new("rom-write", message, "put variables in RAM, with an ORG or a section of their own")
                })
            }
            // The IRQ pin has no flag, and asks for as long as it is low.
            (Hit::StillRequested(vector), _) => (vector != IRQ_PIN_VECTOR).then(|| {
                let name = self.program.vector_name(vector);
                let message =
                    format!("the handler for {name} returns with its flag still set, and so runs again at once");
                let help = "clear the flag in the handler: a timer's by writing a 1 to it, \
                    a port's by reading its status and data";
                Finding::new("flag-set", message, help)
            }),
        }
    }

    fn check_arrival(&self, machine: &mut Machine, site: HitSite) -> Option<Finding> {
        let pc = machine.pc();
        let line = self.program.line_at(machine.banked_pc());
        let is_as_loaded =
            has_mark(machine, pc, mark::FRESH) || !matches!(machine.region_kind(pc), RegionKind::Ram { .. });
        let flow = machine.instruction_at(site.address).map(|instruction| instruction.mnemonic.flow());
        let is_code = |address: u16| match self.program.line_at(machine.banked(address)) {
            Some(it) => it.line.kind == LineKind::Instruction,
            None => match machine.region_kind(address) {
                RegionKind::Ram { is_filled } | RegionKind::Rom { is_filled } => is_filled,
                RegionKind::Device => machine.code_at(address).iter().any(|&byte| byte != 0xFF),
                RegionKind::Nothing => false,
            },
        };
        // A program may copy code into RAM and go there, and one that has strayed needs telling only once.
        let is_first_fault = is_code(site.address)
            && (is_as_loaded || (line.is_some() && flow == Some(Flow::Next)))
            && pc != u16::MAX
            && !machine.ends_with_disabled_stop()
            && !self.reported.contains(&("unbalanced", machine.banked(site.address)));
        let what = match (line, machine.region_kind(pc)) {
            (Some(_), _) => "data",
            (_, RegionKind::Nothing) => "unmapped memory",
            _ => "memory where nothing was loaded",
        };
        (take_mark(machine, pc, mark::NO_CODE) && is_first_fault).then(|| {
            let help = "end the code with a branch or a return, and check the address that led here";
            let message = format!("the program runs into {what} at {}", self.program.describe(machine.banked_pc()));
            Finding::new("not-code", message, help)
        })
    }

    fn check_push(&self, machine: &mut Machine, address: u16) -> Option<Finding> {
        let is_marked = take_mark(machine, address, mark::NO_STACK);
        let place = self.program.describe(address);
        let bottom = machine.instrumentation()?.stack_bottom()?;
        let fault = match machine.region_kind(address) {
            _ if !is_marked => "all the way round page 1".to_owned(),
            _ if self.reported.iter().any(|&(name, _)| name == "stack-unset" || name == "stack-overflow") => {
                return None;
            }
            RegionKind::Ram { .. } if self.is_stack_space(address, bottom) => return None,
            RegionKind::Ram { .. } => format!("into the program's own bytes at {place}"),
            _ => format!("out of RAM, to {place}"),
        };
        let help = "start it higher or give it more room, and look for a push with no pull or a call with no return";
        Some(Finding::new("stack-overflow", format!("the stack has grown {fault}"), help))
    }

    /// The line in which the stack begins is its own. So is the one below, if the first only gives its top a name.
    fn is_stack_space(&self, address: u16, bottom: u16) -> bool {
        let space = |address: u32| {
            self.program.line_at(address).map(|it| it.line).filter(|line| line.kind != LineKind::Instruction)
        };
        let first = space(bottom.into());
        let below = first.map_or(Some(u32::from(bottom)), |line| (line.length <= 2).then_some(line.address));
        let second = below.and_then(|top| space(top.checked_sub(1)?)).filter(|line| line.length >= 8);
        [first, second].into_iter().flatten().any(|line| u32::from(address).wrapping_sub(line.address) < line.length)
    }
}
