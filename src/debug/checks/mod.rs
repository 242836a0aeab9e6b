//! Checks on a running program. Each warns once for a place, and none changes what the program does.

mod echo;
mod marks;
mod reads;
mod returns;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::reads::IdleReads;
use super::Program;
use crate::common::Diagnostic;
use crate::cpu::Register;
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
    owns_monitor: bool,
    program: Arc<Program>,
    told: FxHashSet<(&'static str, u32)>,
    idle_reads: IdleReads,
    warnings: Vec<Diagnostic>,
}

/// A check's name, what it found, and what to do about it.
type Finding = (&'static str, String, &'static str);

impl Checks {
    /// Starts the machine's instrumentation if the checks need it.
    pub fn new(level: Checking, machine: &mut Machine, call: Option<Call>, program: Arc<Program>) -> Checks {
        let needs_monitor = level == Checking::All || (level == Checking::Cheap && !machine.stack_is_set());
        let owns_monitor = needs_monitor && machine.instrumentation().is_none();
        if owns_monitor {
            machine.start_instrumentation();
        }
        for call in call {
            machine.note_call(call);
        }
        if level == Checking::All {
            marks::lay(machine, &program);
        }
        let guards_echo = level == Checking::All && machine.has_sound();
        if let Some(instrumentation) = machine.instrumentation_mut().filter(|_| guards_echo) {
            instrumentation.guard_from_echo(echo::guarded_bytes(&program));
        }
        let (told, idle_reads, warnings) = Default::default();
        Checks { level, owns_monitor, program, told, idle_reads, warnings }
    }

    /// With the devices' own warnings, in order.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// Judges what has happened since the last call, and gives the instrumentation's hits for others to look at.
    pub fn review(&mut self, machine: &mut Machine) -> (Vec<Hit>, HitSite) {
        for warning in machine.take_warnings() {
            let at = warning.address.map_or(String::new(), |address| format!(" (at ${address:04X})"));
            let mut diagnostic = Diagnostic::warning(format!("{}{at}", warning.message));
            diagnostic.places.extend(warning.address.and_then(|address| self.program.place_of(address)));
            self.warnings.push(diagnostic);
        }
        if let Some((vector, address)) = machine.take_unhandled_interrupt().filter(|_| self.level != Checking::Off) {
            let message = format!(
                "an interrupt came, and nothing is loaded for its vector at {}",
                self.program.vector_name(vector)
            );
            self.tell(
                ("no-vector", message, "put a handler's address there, or leave that interrupt turned off"),
                address,
                vector.into(),
            );
        }
        if let Some((last, site)) = machine.take_overrun() {
            let message = "the program runs off the end of its code, where a chip would run whatever it finds".into();
            self.tell(
                ("not-code", message, "end a program with `BRA *` or SWI, a routine with RTS, and a handler with RTI"),
                last,
                site,
            );
        }
        let Some(instrumentation) = machine.instrumentation_mut() else { return Default::default() };
        let (mut hits, site) = instrumentation.take_hits();
        hits.retain(|&hit| !self.idle_reads.dismiss(hit, machine, site));
        // A CPU that has gone to sleep has not come to the next instruction yet.
        hits.retain(|&hit| hit != Hit::Arrived || !machine.is_asleep());
        let address = machine.far(site.address);
        // Where a program has strayed to, nothing that it does is news.
        let is_astray =
            matches!(machine.region_kind(site.address), RegionKind::Nothing | RegionKind::Rom { is_filled: false });
        let is_to_blame = !is_astray && !machine.is_in_firmware(site.address);
        for &hit in &hits {
            if let Hit::EchoOverwrote { address, start, end } = hit {
                self.tell(echo::finding(start, end), address.into(), address.into());
            } else if let Some(finding) = self.judge(hit, machine, site).filter(|_| is_to_blame) {
                self.tell(finding, address, address);
            }
        }
        let is_settled =
            machine.instrumentation().is_some_and(|instrumentation| instrumentation.stack_bottom().is_some());
        if self.level == Checking::Cheap && self.owns_monitor && (is_settled || machine.cycles() >= STACK_WATCH_CYCLES)
        {
            machine.stop_monitor();
        }
        (hits, site)
    }

    fn tell(&mut self, (name, message, help): Finding, address: u32, key: u32) {
        let is_too_many = self.told.iter().filter(|(told, _)| *told == name).count() >= MAX_WARNINGS;
        if !is_too_many && self.told.insert((name, key)) {
            let mut warning = Diagnostic::warning(format!("{message} (at ${address:04X})")).help(help);
            warning.name = Some(name);
            warning.places.extend(self.program.place_of(address));
            self.warnings.push(warning);
        }
    }

    fn judge(&self, hit: Hit, machine: &mut Machine, site: HitSite) -> Option<Finding> {
        let describe = |address: u16| self.program.describe(address.into());
        match (hit, self.level) {
            (Hit::StackUnset, Checking::Cheap | Checking::All) => {
                Some(("stack-unset", "the stack is used before SP has been set".into(), "begin the program with LDS, as in `LDS #stack_top`"))
            }
            (_, Checking::Off | Checking::Cheap) => None,
            (Hit::Rose | Hit::Read(..) | Hit::EchoWrote(_) | Hit::EchoOverwrote { .. }, _) => None,
            (Hit::Remapped, _) => {
                marks::lay(machine, &self.program);
                None
            }
            (Hit::Arrived, _) => self.judge_arrival(machine, site),
            (Hit::StackStrayed(address), _) => self.judge_push(machine, address),
            (Hit::Unbalanced(imbalance), _) => returns::judge_depth(machine, &self.program, site, imbalance),
            (Hit::WrongReturn { entry, pushed }, _) => {
                Some(returns::judge_kind(machine, &self.program, site, entry, pushed))
            }
            (Hit::ReadUnwritten(address), _) => {
                take_mark(machine, address, mark::UNWRITTEN);
                let help = "give it a value first, as RAM holds anything when the power comes on; or is a `#` missing?";
                Some(("unwritten", format!("{} is read, but nothing has been written there", describe(address)), help))
            }
            (Hit::Wrote(address, _), _) => {
                let is_push = machine.get(Register::Sp) != site.sp_before;
                (take_mark(machine, address, mark::READ_ONLY) && !is_push).then(|| {
                    ("rom-write", format!("{} is in ROM, so writing it does nothing", describe(address)), "put variables in RAM, with an ORG or a section of their own")
                })
            }
            // The IRQ pin has no flag, and asks for as long as it is low.
            (Hit::StillRequested(vector), _) => (vector != IRQ_PIN_VECTOR).then(|| {
                let message = format!("the handler for {} returns with its flag still set, and so runs again at once", self.program.vector_name(vector));
                ("flag-set", message, "clear the flag in the handler: a timer's by writing a 1 to it, a port's by reading its status and data")
            }),
        }
    }

    fn judge_arrival(&self, machine: &mut Machine, site: HitSite) -> Option<Finding> {
        let pc = machine.pc();
        let line = self.program.line_at(machine.far_pc());
        let is_as_loaded =
            has_mark(machine, pc, mark::FRESH) || !matches!(machine.region_kind(pc), RegionKind::Ram { .. });
        let flow = machine.instruction_at(site.address).map(|instruction| instruction.mnemonic.flow());
        let is_code = |address: u16| match self.program.line_at(machine.far(address)) {
            Some(it) => it.line.kind == LineKind::Instruction,
            None => match machine.region_kind(address) {
                RegionKind::Ram { is_filled } | RegionKind::Rom { is_filled } => is_filled,
                RegionKind::Device => machine.code_at(address).iter().any(|&byte| byte != 0xFF),
                RegionKind::Nothing => false,
            },
        };
        // A program may copy code into RAM and go there, and one that has strayed needs telling only once.
        let is_news = is_code(site.address)
            && (is_as_loaded || (line.is_some() && flow == Some(Flow::Next)))
            && pc != u16::MAX
            && !machine.ends_with_disabled_stop()
            && !self.told.contains(&("unbalanced", machine.far(site.address)));
        let what = match (line, machine.region_kind(pc)) {
            (Some(_), _) => "data",
            (_, RegionKind::Nothing) => "unmapped memory",
            _ => "memory where nothing was loaded",
        };
        (take_mark(machine, pc, mark::NO_CODE) && is_news).then(|| {
            let help = "end the code with a branch or a return, and check the address that led here";
            ("not-code", format!("the program runs into {what} at {}", self.program.describe(machine.far_pc())), help)
        })
    }

    fn judge_push(&self, machine: &mut Machine, address: u16) -> Option<Finding> {
        let is_marked = take_mark(machine, address, mark::NO_STACK);
        let place = self.program.describe(address.into());
        let bottom = machine.instrumentation()?.stack_bottom()?;
        let fault = match machine.region_kind(address) {
            _ if !is_marked => "all the way round page 1".to_owned(),
            _ if self.told.iter().any(|&(name, _)| name == "stack-unset" || name == "stack-overflow") => return None,
            RegionKind::Ram { .. } if self.is_stack_space(address, bottom) => return None,
            RegionKind::Ram { .. } => format!("into the program's own bytes at {place}"),
            _ => format!("out of RAM, to {place}"),
        };
        let help = "start it higher or give it more room, and look for a push with no pull or a call with no return";
        Some(("stack-overflow", format!("the stack has grown {fault}"), help))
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

fn has_mark(machine: &Machine, address: u16, marks: u8) -> bool {
    machine.instrumentation().is_some_and(|instrumentation| instrumentation.marks[usize::from(address)] & marks != 0)
}

fn take_mark(machine: &mut Machine, address: u16, mark: u8) -> bool {
    let had = has_mark(machine, address, mark);
    for instrumentation in machine.instrumentation_mut() {
        instrumentation.marks[usize::from(address)] &= !mark;
    }
    had
}
