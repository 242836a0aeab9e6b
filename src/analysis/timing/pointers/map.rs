//! A survey's record, arranged for following constants through the program.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::record::{LEAST_BASE, Record, Role};
use crate::analysis::flow::{Exit, Space};
use crate::analysis::timing::Program;
use crate::analysis::timing::effect::Place;
use crate::analysis::timing::execute::Plan;
use crate::analysis::timing::graph::body;
use crate::analysis::timing::state::Word;
use crate::analysis::timing::writes::Patch;
use crate::common::Cpu;
use crate::isa::Operand;

/// How far an index is taken to reach into a table that is read.
const TABLE_BYTES: u16 = 0x100;

pub(super) struct Map<'a> {
    pub program: &'a Program<'a>,
    pub space: &'a Space,
    pub plans: &'a FxHashMap<u32, Rc<Plan>>,
    /// The stores whose address is not always known, each with its operand.
    pub wild_stores: BTreeMap<u32, Operand>,
    /// The addresses that each instruction has used.
    pub uses: FxHashMap<(u32, Role), Vec<Word>>,
    /// What reads each byte of memory, by itself or as the high one of a word.
    pub readers: FxHashMap<u16, Vec<(u32, Role)>>,
    /// What reads a word through a pointer that is not known.
    pub wild_readers: Vec<(u32, Role)>,
    /// The values of all the constants.
    pub taken: BTreeSet<u16>,
    /// The instructions that a computed jump may lead to.
    pub taken_code: Vec<u32>,
    /// For a return, or a jump that is computed or leaves the file, the instructions after the calls that lead to it.
    pub return_sites: FxHashMap<u32, Vec<u32>>,
}

impl<'a> Map<'a> {
    pub fn new(
        program: &'a Program<'a>,
        plans: &'a FxHashMap<u32, Rc<Plan>>,
        record: &Record,
        taken: BTreeSet<u16>,
    ) -> Map<'a> {
        let space = program.space;
        // Many numbers look like addresses in code, so one in the middle of a routine is not taken for its start.
        let steps = plans.values().map(|plan| &plan.step);
        let goes_on =
            steps.filter(|step| !matches!(step.exit, Exit::Jump(_) | Exit::Return | Exit::Stop | Exit::Trap(_)));
        let inside = FxHashSet::from_iter(goes_on.map(|step| step.next));
        let is_start = |address: &u32| plans.contains_key(address) && !inside.contains(address);
        let taken_code = taken.iter().map(|&value| u32::from(value)).filter(is_start).collect();
        let (wild_stores, uses, readers, wild_readers, return_sites) = Default::default();
        let mut map =
            Map { program, space, plans, wild_stores, uses, readers, wild_readers, taken, taken_code, return_sites };
        for &(instruction, role, address) in &record.uses {
            if let Some(plan) = plans.get(&instruction) {
                map.add_use(plan, role, address);
            }
        }
        for plan in plans.values() {
            map.add_patch(plan);
        }
        map.find_return_sites();
        map
    }

    /// The address of the high byte of a value that begins at `first`.
    pub fn high_byte(&self, first: u16, size: usize) -> u16 {
        first.wrapping_add(u16::from(self.space.cpu == Cpu::Spc700 && size == 2))
    }

    pub fn addresses(&self, instruction: u32, role: Role) -> &[Word] {
        self.uses.get(&(instruction, role)).map_or(&[], Vec::as_slice)
    }

    fn add_use(&mut self, plan: &Plan, role: Role, address: Word) {
        let instruction = plan.step.address;
        let effect = &plan.effect;
        self.uses.entry((instruction, role)).or_default().push(address);
        let (size, operand) = match role {
            Role::Pointer => (2, None),
            Role::Operand(index) => {
                let place = Place::Operand(index);
                let operand = plan.step.instruction.operands()[index];
                if address == Word::Unknown && effect.writes.contains(&place) {
                    self.wild_stores.insert(instruction, operand);
                }
                if !effect.reads.contains(&place) || matches!(operand, Operand::Immediate(_)) {
                    return;
                }
                (effect.size_of(place), Some(operand))
            }
        };
        let direct = plan.step.instruction.operands().iter().find_map(|&it| match it {
            Operand::Address(value) if operand == Some(it) => Some(value.number as u8),
            Operand::IndirectIndexed(value, _) if role == Role::Pointer => Some(value.number as u8),
            _ => None,
        });
        let direct = direct.map(u16::from);
        match (address, operand) {
            (Word::Known(first), _) => self.add_reader(self.high_byte(first, size), instruction, role),
            (Word::Unknown, Some(Operand::Indexed(base, _))) if size == 2 && base.number.abs() >= LEAST_BASE => {
                for index in 0..TABLE_BYTES {
                    self.add_reader((base.number as u16).wrapping_add(index), instruction, role);
                }
            }
            // The SPC700's direct page is not known, and is one of two.
            (Word::Unknown, _) if self.space.cpu == Cpu::Spc700 && direct.is_some() => {
                for first in direct.into_iter().flat_map(|offset| [offset, 0x100 + offset]) {
                    self.add_reader(self.high_byte(first, size), instruction, role);
                }
            }
            (Word::Unknown, _) if size == 2 => self.wild_readers.push((instruction, role)),
            _ => {}
        }
    }

    /// An instruction reads whatever is patched into it, as a value or as an address.
    fn add_patch(&mut self, plan: &Plan) {
        let Patch::Operands(changed) = plan.patch else { return };
        let step = &plan.step;
        for (index, operand) in step.instruction.operands().iter().enumerate() {
            if changed >> index & 1 == 0 {
                continue;
            }
            let role = if let Operand::Immediate(_) = operand { Role::Operand(index) } else { Role::Pointer };
            for offset in 0..step.instruction.length as u16 {
                self.add_reader((step.address as u16).wrapping_add(offset), step.address, role);
            }
        }
    }

    pub fn add_reader(&mut self, address: u16, instruction: u32, role: Role) {
        self.readers.entry(address).or_default().push((instruction, role));
    }

    fn find_return_sites(&mut self) {
        let mut sites: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        let mut after_computed_calls = Vec::new();
        for step in self.plans.values().map(|plan| &plan.step) {
            match step.exit {
                Exit::Call(Some(target)) => sites.entry(target).or_default().push(step.next),
                Exit::Call(None) => after_computed_calls.push(step.next),
                _ => {}
            }
        }
        for &routine in self.taken_code.iter().filter(|_| !after_computed_calls.is_empty()) {
            sites.entry(routine).or_default().extend(&after_computed_calls);
        }
        for (routine, sites) in sites {
            for step in body(self.space, routine, &mut FxHashSet::default()).values() {
                let leaves_file = matches!(step.exit, Exit::Jump(Some(target)) if !self.plans.contains_key(&target));
                if leaves_file || matches!(step.exit, Exit::Return | Exit::Jump(None)) {
                    self.return_sites.entry(step.address).or_default().extend(&sites);
                }
            }
        }
        for sites in self.return_sites.values_mut() {
            sites.sort_unstable();
            sites.dedup();
        }
    }
}
