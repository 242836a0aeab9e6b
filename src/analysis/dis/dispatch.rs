//! The idioms by which a program computes where to go, read backwards from the jump.

use super::map::Map;
use super::routines::{constant_loaded, writes};
use crate::analysis::flow::{self, Exit, Step};
use crate::common::Cpu;
use crate::isa::{Operand, Register};

/// Where a computed jump finds its destination.
#[derive(Clone, Copy)]
pub(super) enum Dispatch {
    Constant(u32),
    /// In the word at this address.
    Variable(u32),
    /// In a table of records, `offset` bytes into each.
    Pointers {
        table: u32,
        offset: u32,
    },
    /// In one table of low bytes and another of high bytes.
    Split {
        low: u32,
        high: u32,
    },
    /// It is one of the jumps in a row there.
    Jumps(u32),
}

/// The instructions that led to a jump, the latest first. The first is the jump.
pub(super) struct Path<'a> {
    pub map: &'a Map<'a>,
    pub steps: Vec<&'a Step>,
}

fn name(step: &Step) -> &'static str {
    step.instruction.mnemonic.name()
}

fn immediate(step: &Step) -> Option<u16> {
    match step.instruction.operands() {
        [.., Operand::Immediate(value)] => Some(value.number as u16),
        _ => None,
    }
}

/// Whether a return comes so soon after a push that it is a jump.
pub(super) fn returns_to_pushed(map: &Map, address: u32) -> bool {
    let straight =
        map.history(address).skip(1).take(8).take_while(|step| matches!(step.exit, Exit::Next | Exit::Branch(_)));
    let mut of_stack = straight.map(name).filter(|name| {
        ["PSH", "PUSH", "PUL", "POP", "INS", "LEAS", "TXS", "LDS"].iter().any(|stem| name.starts_with(stem))
    });
    of_stack.next().is_some_and(|name| name.starts_with("PSH") || name == "PUSH")
}

impl Path<'_> {
    pub fn dispatch(&self) -> Option<Dispatch> {
        let jump = self.steps[0];
        match (jump.exit, jump.pointer, jump.instruction.operands().first()) {
            (Exit::Return, ..) if self.map.space.cpu == Cpu::Spc700 => self.pushed_bytes(),
            (Exit::Return, ..) => self.pushed_word(),
            (_, Some(pointer), _) => Some(Dispatch::Variable(pointer)),
            (.., Some(&Operand::IndexedIndirect(table, _))) if self.map.space.cpu == Cpu::Spc700 => {
                Some(Dispatch::Pointers { table: table.number as u32, offset: 0 })
            }
            (.., Some(&operand @ (Operand::IndexedIndirect(..) | Operand::AccumulatorIndirect(..)))) => {
                self.pointers(0, operand)
            }
            (.., Some(&Operand::Indexed(offset, base))) if offset.number < 0x100 => {
                self.held_in(base, 1, offset.number as u16)
            }
            (.., Some(&operand)) => self.table(0, operand).map(|(table, _)| Dispatch::Jumps(table)),
            _ => None,
        }
    }

    /// The place among the steps of the call by which the path entered the jump's routine.
    pub fn entering_call(&self) -> Option<usize> {
        (1..self.steps.len()).find(|&at| self.enters(at))
    }

    fn enters(&self, at: usize) -> bool {
        matches!(self.steps[at].exit, Exit::Call(_)) && self.steps[at - 1].address != self.steps[at].next
    }

    pub fn far(&self, at: usize, address: u16) -> u32 {
        self.map.resolve(self.steps[at].address, address)
    }

    /// For a jump to `offset` past what the steps from `from` on left in `register`.
    pub fn held_in(&self, register: Register, from: usize, offset: u16) -> Option<Dispatch> {
        let at = (from..self.steps.len()).find(|&at| writes(&self.steps[at].instruction, register))?;
        let step = self.steps[at];
        let jumps = |from| self.base(from, Some(register)).map(|table| Dispatch::Jumps(table + u32::from(offset)));
        let is_load = name(step).starts_with("LD");
        match (name(step), step.instruction.operands()) {
            (_, [Operand::Immediate(value)]) if is_load => {
                Some(Dispatch::Constant(self.far(0, (value.number as u16).wrapping_add(offset))))
            }
            (_, [Operand::Address(variable)]) if is_load => {
                let is_stored = |step: &&Step| {
                    matches!(step.instruction.operands(), [Operand::Address(to)] if to.number == variable.number + 1)
                        && name(step).starts_with("STA")
                };
                // The 6800 can add to X only through memory.
                let summed = self.steps[at..].iter().any(is_stored).then(|| jumps(at)).flatten();
                summed.or(Some(Dispatch::Variable(self.far(at, variable.number as u16))))
            }
            (_, &[operand]) if is_load => self.pointers(at, operand),
            ("XGDX" | "XGDY", _) if register != Register::D => self.held_in(Register::D, at + 1, offset),
            ("TFR", &[Operand::Register(source), _]) => self.held_in(source, at + 1, offset),
            _ => jumps(at),
        }
    }

    pub fn pointers(&self, at: usize, operand: Operand) -> Option<Dispatch> {
        self.table(at, operand).map(|(table, offset)| Dispatch::Pointers { table, offset })
    }

    /// The table that an indexed operand of the step `at` reaches into, and how far into a record.
    pub fn table(&self, at: usize, operand: Operand) -> Option<(u32, u32)> {
        let (offset, base) = match operand {
            Operand::Indexed(offset, base) | Operand::IndexedIndirect(offset, base) => (offset.number, base),
            Operand::AccumulatorIndexed(_, base) | Operand::AccumulatorIndirect(_, base) => (0, base),
            Operand::Stepped(_, base, _) => (0, base),
            _ => return None,
        };
        let step = self.steps[at];
        match base {
            Register::Sp => None,
            Register::Pc => Some((self.far(at, flow::from_pc(step.address, &step.instruction, offset)), 0)),
            _ if offset >= 0x100 => Some((self.far(at, offset as u16), 0)),
            _ => Some((self.base(at + 1, Some(base))?, offset.max(0) as u32)),
        }
    }

    /// The address in the image that `register` was worked out from. Once the trail is lost, any such will do.
    fn base(&self, from: usize, mut register: Option<Register>) -> Option<u32> {
        let mut pulls = 0;
        let mut high = None;
        for (at, &step) in self.steps.iter().enumerate().skip(from) {
            if pulls > 0 && self.enters(at) {
                return Some(step.next);
            }
            let is_ours = register.is_none_or(|register| writes(&step.instruction, register));
            let constant = match (name(step), step.instruction.operands()) {
                ("LEAX" | "LEAY", &[Operand::Indexed(offset, Register::Pc)]) => {
                    Some(flow::from_pc(step.address, &step.instruction, offset.number))
                }
                ("LEAX" | "LEAY", &[Operand::Indexed(offset, _)]) if offset.number >= 0x100 => {
                    Some(offset.number as u16)
                }
                ("ADDD", _) => immediate(step),
                ("ADDA" | "ADDB", _) => high.zip(immediate(step)).map(|(high, low): (u16, u16)| high << 8 | low),
                _ => constant_loaded(&step.instruction).map(|(_, value)| value),
            };
            match constant.filter(|_| is_ours).map(|constant| self.far(at, constant)) {
                Some(address) if self.map.kind(address).is_some() => return Some(address),
                Some(_) if register.is_some() => return None,
                _ => {}
            }
            match name(step) {
                "PULX" | "PULY" | "TSX" => pulls += 1,
                "PSHX" | "PSHY" => pulls -= 1,
                "ADCA" | "ADCB" => high = immediate(step),
                "LDX" | "LDY" | "XGDX" | "XGDY" | "TFR" | "EXG" if is_ours => register = None,
                _ => {}
            }
        }
        None
    }

    fn pushed_word(&self) -> Option<Dispatch> {
        let at = self.steps.iter().position(|step| name(step).starts_with("PSH"))?;
        match name(self.steps[at]) {
            "PSHX" => self.held_in(Register::X, at, 0),
            "PSHY" => self.held_in(Register::Y, at, 0),
            "PSHD" => self.held_in(Register::D, at, 0),
            // The high byte is pushed last, and lies first.
            push => {
                let is_load = |step: &Step| name(step) == "LDD" || name(step).strip_prefix("LDA") == Some(&push[3..]);
                let at = (at..self.steps.len()).find(|&at| is_load(self.steps[at]))?;
                match name(self.steps[at]) {
                    "LDD" => self.held_in(Register::D, at, 0),
                    _ => self.pointers(at, *self.steps[at].instruction.operands().first()?),
                }
            }
        }
    }

    /// The SPC700 pushes the high byte, and then the low one.
    fn pushed_bytes(&self) -> Option<Dispatch> {
        let pushes = self.steps.iter().enumerate().filter(|(_, step)| name(step) == "PUSH");
        let mut sources = pushes.map(|(at, push)| {
            let is_set = |step: &&&Step| {
                name(step) != "PUSH" && step.instruction.operands().first() == push.instruction.operands().first()
            };
            let load = self.steps[at..].iter().find(is_set).filter(|step| name(step) == "MOV")?;
            load.instruction.operands().get(1).copied()
        });
        match (sources.next()??, sources.next()??) {
            (Operand::Immediate(low), Operand::Immediate(high)) => {
                Some(Dispatch::Constant((high.number << 8 | low.number) as u32))
            }
            (Operand::Indexed(low, _), Operand::Indexed(high, _)) if low.number.abs_diff(high.number) <= 1 => {
                Some(Dispatch::Pointers { table: low.number.min(high.number) as u32, offset: 0 })
            }
            (Operand::Indexed(low, _), Operand::Indexed(high, _)) => {
                Some(Dispatch::Split { low: low.number as u32, high: high.number as u32 })
            }
            _ => None,
        }
    }

    /// How many entries of `size` bytes the index can reach, if it was checked or masked just before the jump.
    pub fn bound(&self, size: usize) -> Option<usize> {
        let mut is_scaled = size == 1;
        for at in 1..self.steps.len().min(12) {
            let step = self.steps[at];
            let later = self.steps[at - 1];
            let values = match (name(step), immediate(step).map(usize::from)) {
                ("ASL" | "ASLA" | "ASLB" | "ASLD" | "MUL" | "ABA" | "ADC", _) => {
                    is_scaled = true;
                    continue;
                }
                ("ABX" | "ABY", _) if name(later) == name(step) => {
                    is_scaled = true;
                    continue;
                }
                ("AND" | "ANDA" | "ANDB", Some(mask)) if mask < 0x40 => mask + 1,
                ("CMP" | "CMPA" | "CMPB" | "CPD", Some(limit)) if at > 1 => {
                    let is_taken = self.steps[at - 2].address != later.next;
                    // The SPC700's carry is set where Motorola's is clear.
                    match (name(later), is_taken ^ (self.map.space.cpu == Cpu::Spc700)) {
                        ("BCC" | "LBCC" | "BGE", false) | ("BCS" | "LBCS" | "BLT", true) => limit,
                        ("BHI" | "LBHI" | "BGT", false) | ("BLS" | "LBLS" | "BLE", true) => limit + 1,
                        _ => continue,
                    }
                }
                // What was checked before a load is another number.
                ("LDAA" | "LDAB" | "LDD", None) if is_scaled => return None,
                _ => continue,
            };
            return Some(if is_scaled { values } else { values.div_ceil(size) }).filter(|&count| count > 0);
        }
        None
    }
}
