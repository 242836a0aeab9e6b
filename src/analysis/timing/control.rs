//! Where one instruction takes a path: on, along a branch, through a call or back from one.

use super::decoded::Decoded;
use super::effect::slots_of;
use super::executor::Executor;
use super::interpreter::{Destination, Interpreter, Pass, Path, Region};
use super::program::Storage;
use super::result::Reason;
use super::state::{Byte, SP, Slot, Word};
use super::writes::{Patch, Writes};
use crate::analysis::step::Exit;
use crate::common::Banked;
use crate::isa::{Cycles, Flow, Operation};

impl Interpreter<'_> {
    pub fn step(&mut self, region: Region, pass: &mut Pass, decoded: &Decoded, path: Path) {
        if self.is_surveying() {
            self.executed.insert(decoded.step.address);
        }
        let is_unknown = |&slot: &Slot| path.state.get(slot).value().is_none();
        let Some(direct_page) = self.direct_page.filter(|slot| decoded.writes_operand() && is_unknown(slot)) else {
            return self.step_once(region, pass, decoded, path);
        };
        // With P unknown, a store to a fixed address would pass for one through a pointer, which spares code and TEST.
        self.footprint.add(direct_page);
        for page in [0, 1] {
            let mut path = path.clone();
            path.state.set(direct_page, Byte::exactly(page));
            self.step_once(region, pass, decoded, path);
        }
    }

    fn step_once(&mut self, region: Region, pass: &mut Pass, decoded: &Decoded, mut path: Path) {
        let step = &decoded.step;
        let address = step.address;
        let space = self.program.space;
        self.budget -= 1 + path.state.size() as i64 / 64;
        let cycles = match self.cycles(decoded) {
            Ok(cycles) => cycles,
            Err(reason) => return pass.exits.add(path.blocked(Destination::Lost, address, reason)),
        };
        let mut executor = Executor { interpreter: self, state: &mut path.state, step, fault: None };
        let mut destinations = [None; 2];
        match step.exit {
            Exit::Next => {
                executor.execute(decoded);
                executor.record_registers(decoded);
                destinations[0] = Some(Destination::At(step.next));
            }
            Exit::Branch(target) => {
                let [goes_on, branches] = executor.execute(decoded).map(|can| can || target == step.next);
                destinations =
                    [goes_on.then_some(Destination::At(step.next)), branches.then_some(Destination::At(target))];
                if let Region::Loop { first, last } = region {
                    pass.decided += u32::from(
                        goes_on != branches
                            && (target <= first || target > last || address == last || step.next == last),
                    );
                }
            }
            Exit::Return => destinations[0] = executor.go_back(),
            Exit::Stop => {}
            Exit::Jump(target) | Exit::Call(target) | Exit::Trap(target) => destinations[0] = executor.go(target),
        }
        let mut fault = executor.fault.or(destinations.iter().all(Option::is_none).then_some(Reason::ComputedJump));
        for destination in destinations.iter_mut().flatten() {
            let Destination::At(target) = destination else { continue };
            match self.enter_page(&mut path.state, *target) {
                Some(place) => *target = place,
                None => fault = fault.or(Some(Reason::UnknownPage)),
            }
        }
        self.note_depth(&path);
        if let Some(reason) = fault {
            path.cost = self.worst_paths.after_instruction(path.cost, address, cycles[0].min(cycles[1]));
            return pass.exits.add(path.blocked(Destination::Lost, address, reason));
        }
        if let [Some(destination), Some(_)] = destinations {
            let cost = self.worst_paths.after_instruction(path.cost, address, cycles[0]);
            self.route(region, pass, Path { destination, state: path.state.clone(), cost }, address);
        }
        let taken = usize::from(destinations[1].is_some());
        path.destination = destinations[taken].unwrap_or(Destination::Lost);
        path.cost = self.worst_paths.after_instruction(path.cost, address, cycles[taken]);
        match (step.exit, path.destination) {
            (_, Destination::At(target)) if !space.has(target) => {
                pass.exits.add(path.blocked(Destination::Lost, address, Reason::NoCode));
            }
            (Exit::Call(_) | Exit::Trap(_), Destination::At(target)) => {
                for mut exit in self.through(Region::Routine(target), path, address) {
                    if let Destination::Return(to) = exit.destination {
                        exit = match self.enter_page(&mut exit.state, space.seen_from(address, to)) {
                            Some(place) => Path { destination: Destination::At(place), ..exit },
                            None => exit.blocked(Destination::Lost, address, Reason::UnknownPage),
                        };
                    }
                    self.route(region, pass, exit, address);
                }
            }
            _ => self.route(region, pass, path, address),
        }
    }

    /// When it goes on, and when it branches.
    fn cycles(&self, decoded: &Decoded) -> Result<[u8; 2], Reason> {
        let step = &decoded.step;
        let program = self.program;
        let mnemonic = step.instruction.mnemonic;
        let space = program.space;
        if !self.is_surveying() {
            for offset in 0..step.instruction.length as u16 {
                let address = step.address.near().wrapping_add(offset);
                if !self.writes.cells.is_empty() && self.writes.writer_of(program, address).is_some() {
                    return Err(Reason::ChangedCode);
                }
                if (program.storage)(address) == (Storage::UnderBootRom { is_hidden: true }) {
                    return Err(Reason::HiddenCode);
                }
            }
        }
        if let Patch::Instruction(writer) = decoded.patch {
            let is_guessed = self.known_writes.is_some_and(|writes| writes.guessed.contains(&writer));
            return Err(if is_guessed { Reason::ExposedCode(writer) } else { Reason::PatchedCode(writer) });
        }
        match (mnemonic.flow(), step.instruction.cycles()) {
            (Flow::Wait | Flow::Stop, _) => Err(Reason::Wait),
            (_, Cycles::Variable) => Err(Reason::VariableTime),
            (_, Cycles::Branch { taken, not_taken }) => Ok([not_taken, taken]),
            (_, Cycles::Fixed(cycles)) => {
                let next_byte = space.bytes_from(step.next).first();
                Ok([cycles + next_byte.map_or(0, |&byte| step.instruction.extra_cycles_before(byte)); 2])
            }
        }
    }

    fn note_depth(&mut self, path: &Path) {
        let depth = match Word::of(&SP.map(|at| path.state.get(Slot::Register(at)))) {
            Word::Stack(offset) => Some(offset.wrapping_neg()),
            Word::Known(sp) => Some(self.own_stack.get_or_insert(sp).wrapping_sub(sp)),
            Word::Unknown => None,
        };
        self.depth = self.depth.zip(depth).map(|(deepest, depth)| deepest.max((depth as i16).max(0) as u16));
    }
}

impl Executor<'_, '_> {
    /// The slots that an interrupt stacks between the return address and the flags, in the order of pulling.
    fn frame(&self) -> Vec<u8> {
        let arch = self.arch();
        arch.interrupt_frame.iter().filter_map(|&register| slots_of(arch, register)).flatten().copied().collect()
    }

    fn is_far_call(&self) -> bool {
        self.step.operation() == Operation::CallFar
    }

    /// A jump, a call or a trap. `target` is where the code alone says that it goes.
    fn go(&mut self, target: Option<Banked>) -> Option<Destination> {
        let step = self.step;
        let mut page = step.instruction.page().map_or(Byte::UNKNOWN, Byte::exactly);
        let target = match step.pointer {
            Some(pointer) => {
                if self.is_far_call() {
                    page = self.pointer_byte(pointer.near().wrapping_add(2));
                }
                self.through_pointer(pointer.near())
            }
            None => target.or_else(|| match step.operands().first().map(|_| self.locate(0)[0])? {
                Word::Known(address) if !self.is_far_call() => {
                    Some(self.interpreter.program.space.seen_from(step.address, address))
                }
                _ => None,
            }),
        };
        // The page is applied later, from the state, to the address as the instruction has it.
        let in_window =
            step.instruction.target.filter(|&address| self.interpreter.program.paging_at(address).is_some());
        let target = in_window.filter(|_| self.is_far_call()).map(Banked::unpaged).or(target);
        if !matches!(step.exit, Exit::Jump(_)) {
            for byte in self.arch().byte_order.bytes(step.next.near()).map(Byte::Return).into_iter().rev() {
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
            let changed = step.instruction.flag_effects();
            self.set_flags(changed.set | changed.cleared, Byte::UNKNOWN);
        }
        target.map(Destination::At)
    }

    /// Where the jump pointer or the vector at `pointer` leads.
    fn through_pointer(&mut self, pointer: u16) -> Option<Banked> {
        let bytes = [pointer, pointer.wrapping_add(1)].map(|address| self.pointer_byte(address));
        let bytes = self.arch().byte_order.high_first(bytes);
        let program = self.interpreter.program;
        if let Word::Known(address) = Word::of(&bytes) {
            return Some(program.space.seen_from(self.step.address, address));
        }
        self.fault = Some(match (program.storage)(pointer) {
            _ if program.space.index(program.space.seen_from(self.step.address, pointer)).is_none() => Reason::NoCode,
            Storage::UnderBootRom { is_hidden: true } => Reason::HiddenCode,
            Storage::Rom => Reason::UnknownPage,
            _ => Reason::VariablePointer,
        });
        None
    }

    /// A pointer in RAM is a variable like any other. A vector is like code: as in the file, unless it is written.
    fn pointer_byte(&mut self, address: u16) -> Byte {
        let interpreter = &*self.interpreter;
        let is_vector = self.step.instruction.vector().is_some();
        let has_written = |writes: &Writes| writes.writer_of(interpreter.program, address).is_some();
        let is_written = interpreter.known_writes.is_some_and(has_written) || has_written(&interpreter.writes);
        match (interpreter.program.storage)(address) {
            Storage::Ram(_) | Storage::UnderBootRom { is_hidden: false } if is_vector && !is_written => {
                self.interpreter.trusted_vector.get_or_insert(address);
                self.in_file(address)
            }
            // EEPROM, which holds the code around it too.
            Storage::Other => self.in_file(address),
            _ => self.load(Word::Known(address)),
        }
    }

    fn go_back(&mut self) -> Option<Destination> {
        let above = match self.step.operation() {
            Operation::ReturnFromInterrupt => {
                let flags = self.pull();
                self.set_flags(0xFF, flags);
                for at in self.frame() {
                    let byte = self.pull();
                    self.set(Slot::Register(at), byte);
                }
                1 + self.frame().len() as u8
            }
            Operation::ReturnFar => {
                let page = self.pull();
                self.select_page(page);
                1
            }
            _ => 0,
        };
        let bytes = [self.pull(), self.pull()];
        if bytes == [Byte::Caller(above), Byte::Caller(above + 1)] {
            return Some(Destination::Finish);
        }
        let bytes = self.arch().byte_order.high_first(bytes);
        let Word::Known(address) = Word::of(&bytes) else {
            self.fault = Some(Reason::LostReturn);
            return None;
        };
        // An address that no call pushed makes the return a jump.
        let is_pushed = bytes.iter().all(|byte| matches!(byte, Byte::Return(_)));
        Some(if is_pushed {
            Destination::Return(address)
        } else {
            Destination::At(self.interpreter.program.space.seen_from(self.step.address, address))
        })
    }
}
