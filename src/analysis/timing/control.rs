//! Where one instruction takes a way: on, along a branch, through a call or back from one.

use super::access::{Access, DIRECT_PAGE};
use super::execute::Plan;
use super::state::{A, B, Byte, SP, Slot, Word, X, Y};
use super::walk::{Goal, Pass, Region, Walker, Way};
use super::writes::{Patch, Writes};
use super::{Reason, Storage};
use crate::analysis::flow::Exit;
use crate::common::Cpu;
use crate::isa::{Cycles, Flow};

/// The byte that begins the HCS12's second page of opcodes.
const PREFIX: u8 = 0x18;

impl Walker<'_> {
    pub fn step(&mut self, region: Region, pass: &mut Pass, plan: &Plan, way: Way) {
        if self.survey.is_none() {
            self.executed.insert(plan.step.address);
        }
        if self.program.space.cpu != Cpu::Spc700
            || !plan.writes_operand()
            || way.state.get(DIRECT_PAGE).value().is_some()
        {
            return self.step_once(region, pass, plan, way);
        }
        // With P unknown, a store to a fixed address would pass for one through a pointer, which spares code and TEST.
        self.footprint.add(DIRECT_PAGE);
        for page in [0, 1] {
            let mut way = way.clone();
            way.state.set(DIRECT_PAGE, Byte::exactly(page));
            self.step_once(region, pass, plan, way);
        }
    }

    fn step_once(&mut self, region: Region, pass: &mut Pass, plan: &Plan, mut way: Way) {
        let step = &plan.step;
        let address = step.address;
        let space = self.program.space;
        self.budget -= 1 + way.state.size() as i64 / 64;
        let cycles = match self.cycles(plan) {
            Ok(cycles) => cycles,
            Err(reason) => return pass.exits.add(way.blocked(Goal::Lost, address, reason)),
        };
        let mut access = Access { walker: self, state: &mut way.state, step, fault: None };
        let mut goals = [None; 2];
        match step.exit {
            Exit::Next => {
                access.execute(plan);
                access.record_registers(plan);
                goals[0] = Some(Goal::At(step.next));
            }
            Exit::Branch(target) => {
                let [goes_on, branches] = access.execute(plan).map(|can| can || target == step.next);
                goals = [goes_on.then_some(Goal::At(step.next)), branches.then_some(Goal::At(target))];
                if let Region::Loop { first, last } = region {
                    pass.decided += u32::from(
                        goes_on != branches
                            && (target <= first || target > last || address == last || step.next == last),
                    );
                }
            }
            Exit::Return => goals[0] = access.come_back(),
            Exit::Stop => {}
            Exit::Jump(target) | Exit::Call(target) | Exit::Trap(target) => goals[0] = access.go(target),
        }
        let mut fault = access.fault.or(goals.iter().all(Option::is_none).then_some(Reason::ComputedJump));
        for goal in goals.iter_mut().flatten() {
            let Goal::At(target) = goal else { continue };
            match self.enter_page(&mut way.state, *target) {
                Some(place) => *target = place,
                None => fault = fault.or(Some(Reason::UnknownPage)),
            }
        }
        self.note_depth(&way);
        if let Some(reason) = fault {
            way.cost = self.paths.after_instruction(way.cost, address, cycles[0].min(cycles[1]));
            return pass.exits.add(way.blocked(Goal::Lost, address, reason));
        }
        if let [Some(goal), Some(_)] = goals {
            let cost = self.paths.after_instruction(way.cost, address, cycles[0]);
            self.route(region, pass, Way { goal, state: way.state.clone(), cost }, address);
        }
        let taken = usize::from(goals[1].is_some());
        way.goal = goals[taken].unwrap_or(Goal::Lost);
        way.cost = self.paths.after_instruction(way.cost, address, cycles[taken]);
        match (step.exit, way.goal) {
            (_, Goal::At(target)) if space.index(target).is_none() => {
                pass.exits.add(way.blocked(Goal::Lost, address, Reason::NoCode));
            }
            (Exit::Call(_) | Exit::Trap(_), Goal::At(target)) => {
                for mut exit in self.through(Region::Routine(target), way, address) {
                    if let Goal::Return(to) = exit.goal {
                        exit = match self.enter_page(&mut exit.state, space.near(address, to)) {
                            Some(place) => Way { goal: Goal::At(place), ..exit },
                            None => exit.blocked(Goal::Lost, address, Reason::UnknownPage),
                        };
                    }
                    self.route(region, pass, exit, address);
                }
            }
            _ => self.route(region, pass, way, address),
        }
    }

    /// When it goes on, and when it branches.
    fn cycles(&self, plan: &Plan) -> Result<[u8; 2], Reason> {
        let step = &plan.step;
        let program = self.program;
        let mnemonic = step.instruction.mnemonic;
        let space = program.space;
        if self.survey.is_some() {
            for offset in 0..step.instruction.length as u16 {
                let address = (step.address as u16).wrapping_add(offset);
                if !self.writes.cells.is_empty() && self.writes.writer_of(program, address).is_some() {
                    return Err(Reason::ChangedCode);
                }
                if space.cpu == Cpu::Spc700 && (program.storage)(address) == (Storage::UnderBootRom { is_hidden: true })
                {
                    return Err(Reason::HiddenCode);
                }
            }
        }
        if let Patch::Instruction(writer) = plan.patch {
            let is_guessed = self.survey.is_some_and(|survey| survey.guessed.contains(&writer));
            return Err(if is_guessed { Reason::ExposedCode(writer) } else { Reason::PatchedCode(writer) });
        }
        match (mnemonic.flow(), step.instruction.cycles()) {
            (Flow::Wait | Flow::Stop, _) => Err(Reason::Wait),
            (_, Cycles::Variable) => Err(Reason::VariableTime),
            (_, Cycles::Branch { taken, not_taken }) => Ok([not_taken, taken]),
            (_, Cycles::Fixed(cycles)) => {
                let is_delayed = mnemonic.name() == "EMULS" && space.bytes_from(step.next).first() == Some(&PREFIX);
                Ok([cycles + u8::from(is_delayed); 2])
            }
        }
    }

    fn note_depth(&mut self, way: &Way) {
        let depth = match Word::of(&SP.map(|at| way.state.get(Slot::Register(at)))) {
            Word::Stack(offset) => Some(offset.wrapping_neg()),
            Word::Known(sp) => Some(self.own_stack.get_or_insert(sp).wrapping_sub(sp)),
            Word::Unknown => None,
        };
        self.depth = self.depth.zip(depth).map(|(deepest, depth)| deepest.max((depth as i16).max(0) as u16));
    }
}

impl Access<'_, '_> {
    /// The registers that an interrupt stacks between the return address and the flags, in the order of pulling.
    fn frame(&self) -> &'static [u8] {
        match self.cpu() {
            Cpu::M6800 => &[B, A, X[0], X[1]],
            Cpu::Hc11 | Cpu::Hcs12 => &[B, A, X[0], X[1], Y[0], Y[1]],
            Cpu::Spc700 => &[],
        }
    }

    fn is_far_call(&self) -> bool {
        self.cpu() == Cpu::Hcs12 && self.step.instruction.mnemonic.name() == "CALL"
    }

    /// A jump, a call or a trap. `target` is where the code alone says that it goes.
    fn go(&mut self, target: Option<u32>) -> Option<Goal> {
        let step = self.step;
        let mut page = step.instruction.page().map_or(Byte::UNKNOWN, Byte::exactly);
        let target = match step.pointer {
            Some(pointer) => {
                if self.is_far_call() {
                    page = self.pointer_byte((pointer as u16).wrapping_add(2));
                }
                self.through_pointer(pointer as u16)
            }
            None => target.or_else(|| match self.locate(*step.instruction.operands().first()?)[0] {
                Word::Known(address) if !self.is_far_call() => {
                    Some(self.walker.program.space.near(step.address, address))
                }
                _ => None,
            }),
        };
        // The page is applied later, from the state, to the address as the instruction has it.
        let in_window = step.instruction.target.filter(|&address| self.walker.program.paging_at(address).is_some());
        let target = in_window.filter(|_| self.is_far_call()).map(u32::from).or(target);
        if !matches!(step.exit, Exit::Jump(_)) {
            let [high, low] = (step.next as u16).to_be_bytes().map(Byte::Return);
            let order = if self.cpu() == Cpu::Spc700 { [high, low] } else { [low, high] };
            for byte in order {
                self.push(byte);
            }
        }
        if self.is_far_call() {
            let current = self.current_page();
            self.push(current);
            self.select_page(page);
        }
        if matches!(step.exit, Exit::Trap(_)) {
            for &at in self.frame().iter().rev() {
                let byte = self.get(Slot::Register(at));
                self.push(byte);
            }
            let flags = self.flags(0xFF);
            self.push(flags);
            // The interrupt mask, and the SPC700's B.
            self.set_flags(0x14, Byte::UNKNOWN);
        }
        target.map(Goal::At)
    }

    /// Where the jump pointer or the vector at `pointer` leads.
    fn through_pointer(&mut self, pointer: u16) -> Option<u32> {
        let mut bytes = [pointer, pointer.wrapping_add(1)].map(|address| self.pointer_byte(address));
        if self.cpu() == Cpu::Spc700 {
            bytes.reverse();
        }
        let program = self.walker.program;
        if let Word::Known(address) = Word::of(&bytes) {
            return Some(program.space.near(self.step.address, address));
        }
        self.fault = Some(match (program.storage)(pointer) {
            _ if program.space.index(program.space.near(self.step.address, pointer)).is_none() => Reason::NoCode,
            Storage::UnderBootRom { is_hidden: true } => Reason::HiddenCode,
            Storage::Rom => Reason::UnknownPage,
            _ => Reason::VariablePointer,
        });
        None
    }

    /// A pointer in RAM is a variable like any other. A vector is like code: as in the file, unless it is written.
    fn pointer_byte(&mut self, address: u16) -> Byte {
        let walker = &*self.walker;
        let is_vector = !matches!(self.step.instruction.mnemonic.name(), "JMP" | "JSR" | "CALL");
        let has_written = |writes: &Writes| writes.writer_of(walker.program, address).is_some();
        let is_written = walker.survey.is_some_and(has_written) || has_written(&walker.writes);
        match (walker.program.storage)(address) {
            Storage::Ram(_) | Storage::UnderBootRom { is_hidden: false } if is_vector && !is_written => {
                self.walker.trusted_vector.get_or_insert(address);
                self.in_file(address)
            }
            // EEPROM, which holds the code around it too.
            Storage::Other => self.in_file(address),
            _ => self.load(Word::Known(address)),
        }
    }

    fn come_back(&mut self) -> Option<Goal> {
        let above = match self.step.instruction.mnemonic.name() {
            "RTI" | "RETI" => {
                let flags = self.pull();
                self.set_flags(0xFF, flags);
                for &at in self.frame() {
                    let byte = self.pull();
                    self.set(Slot::Register(at), byte);
                }
                1 + self.frame().len() as u8
            }
            "RTC" => {
                let page = self.pull();
                self.select_page(page);
                1
            }
            _ => 0,
        };
        let mut bytes = [self.pull(), self.pull()];
        if bytes == [Byte::Caller(above), Byte::Caller(above + 1)] {
            return Some(Goal::Finish);
        }
        if self.cpu() == Cpu::Spc700 {
            bytes.reverse();
        }
        let Word::Known(address) = Word::of(&bytes) else {
            self.fault = Some(Reason::LostReturn);
            return None;
        };
        // An address that no call pushed makes the return a jump.
        let is_pushed = bytes.iter().all(|byte| matches!(byte, Byte::Return(_)));
        Some(if is_pushed {
            Goal::Return(address)
        } else {
            Goal::At(self.walker.program.space.near(self.step.address, address))
        })
    }
}
