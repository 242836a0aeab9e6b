//! What the stores with unknown addresses may do to code, vectors, PPAGE and TEST.
//!
//! A walk forgets a pointer where two values meet, and knows nothing of one that another routine has set. So each
//! constant that points at one of those things is followed by itself, to see whether it can reach such a store.

mod data;
mod lifetime;
mod map;
mod record;
mod spread;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::execute::Plan;
use super::state::Byte;
use super::writes::{Writes, with_byte};
use super::{PPAGE, Program, Storage};
use crate::analysis::flow::Step;
use crate::common::Cpu;
use crate::isa::Operand;
use lifetime::Lifetimes;
use map::Map;
use record::{Constant, LEAST_BASE};
pub(super) use record::{Record, Role};
use spread::Spread;

/// About how many instructions the constants are followed through, in all.
const BUDGET: i64 = 3_000_000;

/// What a store must not reach unnoticed.
struct Targets<'a> {
    program: &'a Program<'a>,
    /// The last address of each unbroken stretch of instructions in RAM, by its first.
    stretches: BTreeMap<u16, u16>,
    vectors: FxHashSet<u16>,
}

/// Adds to `writes` what the stores in `record` may reach. `plans` are the instructions that the survey has met.
pub(super) fn expose(program: &Program, plans: &FxHashMap<u32, Rc<Plan>>, record: &Record, writes: &mut Writes) {
    let targets = Targets::new(program, plans);
    let mut constants = Vec::from_iter(record.constants.iter().copied());
    let blocks = data::blocks(program.space, plans);
    constants.extend(blocks.iter().flat_map(|block| &block.words));
    let taken = constants.iter().filter(|constant| !constant.is_byte).map(|constant| constant.value);
    let mut map = Map::new(program, plans, record, taken.collect());
    if map.wild_stores.is_empty() {
        return;
    }
    let mut budget = BUDGET;
    data::find_readers(&mut map, &blocks, &constants, &mut budget);
    writes.wild_store = map.wild_stores.keys().next().copied();
    // The SPC700's page 1 is the stack's, and has no TEST.
    map.wild_stores.retain(|store, &mut operand| {
        let is_direct = matches!(operand, Operand::Indexed(..) | Operand::Pointer(_) | Operand::PointerIncrement(_));
        let is_in_page_one = program.space.cpu == Cpu::Spc700 && !record.in_page_zero.contains(store);
        !(is_in_page_one && is_direct && offset(operand).is_some())
    });
    let mut reached = Vec::new();
    for (&store, &operand) in &map.wild_stores {
        reached.extend(targets.named_by(&plans[&store].step, operand, writes).map(|range| (store, range)));
    }
    let offsets = BTreeSet::from_iter(map.wild_stores.values().filter_map(|&operand| offset(operand)));
    let mut lifetimes = Lifetimes::new(&map);
    for ((value, is_byte), group) in targets.group(constants, &offsets) {
        let stretch = targets.stretch_at(value).filter(|_| !is_byte);
        for store in Spread::run(&mut lifetimes, &group, stretch.is_none(), &mut budget).stores {
            let Some(offset) = offset(map.wild_stores[&store]) else { continue };
            reached
                .extend(stretch.clone().or_else(|| targets.at(value.wrapping_add(offset))).map(|range| (store, range)));
        }
    }
    let mut seen = FxHashSet::default();
    for (store, range) in reached {
        // One store is enough to name for code, but each that may write PPAGE must be known.
        if seen.insert(range.clone()) || range.contains(&PPAGE) {
            for address in range {
                note_reached(program, store, address, writes);
            }
        }
    }
}

fn note_reached(program: &Program, store: u32, address: u16, writes: &mut Writes) {
    writes.guessed.insert(store);
    match ((program.storage)(address), program.cell(address)) {
        (Storage::PageRegister, _) => drop(writes.page_writers.insert(store)),
        (Storage::TestRegister, _) => drop(writes.note_test(store, Byte::UNKNOWN)),
        (_, Some(cell)) => drop(writes.cells.entry(cell).or_insert(store)),
        (_, None) => {}
    }
}

/// What a store adds to its pointer, unless that is a table's address and the register only an index.
fn offset(operand: Operand) -> Option<u16> {
    match operand {
        Operand::Indexed(offset, _) => (offset.number.abs() < LEAST_BASE).then_some(offset.number as u16),
        _ => Some(0),
    }
}

impl<'a> Targets<'a> {
    fn new(program: &'a Program<'a>, plans: &FxHashMap<u32, Rc<Plan>>) -> Targets<'a> {
        let steps = || plans.values().map(|plan| &plan.step);
        let in_ram = steps().flat_map(data::bytes_of).map(|it| it as u16).filter(|&it| program.cell(it).is_some());
        let mut stretches: Vec<(u16, u16)> = Vec::new();
        for address in BTreeSet::from_iter(in_ram) {
            match stretches.last_mut() {
                Some((_, last)) if *last + 1 == address => *last = address,
                _ => stretches.push((address, address)),
            }
        }
        let vectors = steps().filter_map(|step| step.pointer).map(|pointer| pointer as u16);
        let vectors = vectors.flat_map(|first| [first, first.wrapping_add(1)]).collect();
        Targets { program, stretches: stretches.into_iter().collect(), vectors }
    }

    fn stretch_at(&self, address: u16) -> Option<RangeInclusive<u16>> {
        let (&first, &last) = self.stretches.range(..=address).next_back()?;
        (address <= last).then_some(first..=last)
    }

    /// What a pointer to `address` puts in doubt. One into code may be moved along it.
    fn at(&self, address: u16) -> Option<RangeInclusive<u16>> {
        let is_register = matches!((self.program.storage)(address), Storage::PageRegister | Storage::TestRegister);
        self.stretch_at(address).or((is_register || self.vectors.contains(&address)).then_some(address..=address))
    }

    /// What a store may reach by its own bytes: from the base that it indexes, or with its low byte patched.
    fn named_by(&self, step: &Step, operand: Operand, writes: &Writes) -> Option<RangeInclusive<u16>> {
        let number = operand.value()?.number;
        if let Operand::Indexed(..) = operand {
            let least = if self.program.space.cpu == Cpu::Spc700 { 1 } else { LEAST_BASE };
            return self.at(number as u16).filter(|_| number.abs() >= least);
        }
        let index = step.instruction.operands().iter().position(|other| *other == operand)?;
        let is_written = |&at: &usize| writes.writer_of(self.program, (step.address + at as u32) as u16).is_some();
        let span = |at: usize| {
            let number_with = |byte| with_byte(self.program, step, at, byte)?.operands().get(index)?.value();
            Some(number_with(0)?.number as u16..=number_with(u8::MAX)?.number as u16)
        };
        let spans = (0..step.instruction.length).filter(is_written).filter_map(span);
        let spans = Vec::from_iter(spans.filter(|span| span.len() > 1));
        match (operand, &spans[..]) {
            (Operand::Address(_), [page]) if page.len() == 0x100 => Some(page.clone()),
            (Operand::Address(_), _) => self.at(number as u16),
            _ => None,
        }
    }

    /// The constants that point at a target, or do with one of `offsets`. Those into one stretch go together.
    fn group(&self, constants: Vec<Constant>, offsets: &BTreeSet<u16>) -> BTreeMap<(u16, bool), Vec<Constant>> {
        let mut groups: BTreeMap<(u16, bool), Vec<Constant>> = BTreeMap::new();
        for constant in constants.into_iter().filter(|_| !offsets.is_empty()) {
            let stretch = self.stretch_at(constant.value).filter(|_| !constant.is_byte);
            let value = stretch.map_or(constant.value, |stretch| *stretch.start());
            groups.entry((value, constant.is_byte)).or_default().push(constant);
        }
        groups.retain(|&(value, is_byte), _| {
            // The SPC700 has offsets only for its index registers.
            let offsets = offsets.iter().filter(|_| is_byte || self.program.space.cpu != Cpu::Spc700);
            offsets.chain(&[0]).any(|&offset| self.at(value.wrapping_add(offset)).is_some())
        });
        groups
    }
}
