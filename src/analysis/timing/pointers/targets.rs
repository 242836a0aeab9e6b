//! What a store must not reach unnoticed, and the search for those that may.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::data;
use super::propagation::Propagation;
use super::reaching_stores::ReachingStores;
use super::use_map::UseMap;
use crate::analysis::step::Step;
use crate::analysis::timing::decoded::Decoded;
use crate::analysis::timing::program::{Program, Storage};
use crate::analysis::timing::record::{Constant, LEAST_BASE, Record};
use crate::analysis::timing::state::Byte;
use crate::analysis::timing::writes::{Writes, with_byte};
use crate::common::Banked;
use crate::isa::{Flag, Indexing, Operand};

/// About how many instructions the constants are followed through, in all.
const BUDGET: i64 = 3_000_000;

struct Targets<'a> {
    program: &'a Program<'a>,
    /// The last address of each unbroken span of instructions in RAM, by its first.
    spans: BTreeMap<u16, u16>,
    vectors: FxHashSet<u16>,
}

/// Adds to `writes` what the stores in `record` may reach. `instructions` are those that the survey has met.
pub(in crate::analysis::timing) fn expose(
    program: &Program,
    instructions: &FxHashMap<Banked, Rc<Decoded>>,
    record: &Record,
    writes: &mut Writes,
) {
    let targets = Targets::new(program, instructions);
    let mut constants = Vec::from_iter(record.constants.iter().copied());
    let blocks = data::blocks(program.space, instructions);
    constants.extend(blocks.iter().flat_map(|block| &block.words));
    let taken = constants.iter().filter(|constant| !constant.is_byte).map(|constant| constant.value);
    let mut map = UseMap::new(program, instructions, record, taken.collect());
    if map.wild_stores.is_empty() {
        return;
    }
    let mut budget = BUDGET;
    data::find_readers(&mut map, &blocks, &constants, &mut budget);
    writes.wild_store = map.wild_stores.keys().next().copied();
    // The SPC700's page 1 is the stack's, and has no TEST.
    map.wild_stores.retain(|store, &mut operand| {
        let is_direct = matches!(operand, Operand::Indexed(..) | Operand::Pointer(_) | Operand::PointerIncrement(_));
        let is_in_page_one = program.space.arch().has_flag(Flag::DirectPage) && !record.in_page_zero.contains(store);
        !(is_in_page_one && is_direct && offset(operand).is_some())
    });
    let mut reached = Vec::new();
    for (&store, &operand) in &map.wild_stores {
        reached.extend(targets.named_by(&instructions[&store].step, operand, writes).map(|range| (store, range)));
    }
    let offsets = BTreeSet::from_iter(map.wild_stores.values().filter_map(|&operand| offset(operand)));
    let mut reaching_stores = ReachingStores::new(&map);
    for ((value, is_byte), group) in targets.group(constants, &offsets) {
        let span = targets.span_at(value).filter(|_| !is_byte);
        for store in Propagation::run(&mut reaching_stores, &group, span.is_none(), &mut budget).stores {
            let Some(offset) = offset(map.wild_stores[&store]) else { continue };
            reached.extend(span.clone().or_else(|| targets.at(value.wrapping_add(offset))).map(|range| (store, range)));
        }
    }
    let mut seen = FxHashSet::default();
    for (store, range) in reached {
        // One store is enough to name for code, but each that may write PPAGE must be known.
        if seen.insert(range.clone())
            || program.space.arch().page_register.is_some_and(|register| range.contains(&register))
        {
            for address in range {
                note_reached(program, store, address, writes);
            }
        }
    }
}

fn note_reached(program: &Program, store: Banked, address: u16, writes: &mut Writes) {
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
    fn new(program: &'a Program<'a>, instructions: &FxHashMap<Banked, Rc<Decoded>>) -> Targets<'a> {
        let steps = || instructions.values().map(|decoded| &decoded.step);
        let in_ram = steps().flat_map(Step::byte_addresses).map(Banked::near).filter(|&it| program.cell(it).is_some());
        let mut spans: Vec<(u16, u16)> = Vec::new();
        for address in BTreeSet::from_iter(in_ram) {
            match spans.last_mut() {
                Some((_, last)) if *last + 1 == address => *last = address,
                _ => spans.push((address, address)),
            }
        }
        let vectors = steps().filter_map(|step| step.pointer).map(|pointer| pointer.near());
        let vectors = vectors.flat_map(|first| [first, first.wrapping_add(1)]).collect();
        Targets { program, spans: spans.into_iter().collect(), vectors }
    }

    fn has_byte_indexes(&self) -> bool {
        self.program.space.arch().indexing == Indexing::ByteIndex
    }

    fn span_at(&self, address: u16) -> Option<RangeInclusive<u16>> {
        let (&first, &last) = self.spans.range(..=address).next_back()?;
        (address <= last).then_some(first..=last)
    }

    /// What a pointer to `address` puts in doubt. One into code may be moved along it.
    fn at(&self, address: u16) -> Option<RangeInclusive<u16>> {
        let is_register = matches!((self.program.storage)(address), Storage::PageRegister | Storage::TestRegister);
        self.span_at(address).or((is_register || self.vectors.contains(&address)).then_some(address..=address))
    }

    /// What a store may reach by its own bytes: from the base that it indexes, or with its low byte patched.
    fn named_by(&self, step: &Step, operand: Operand, writes: &Writes) -> Option<RangeInclusive<u16>> {
        let number = operand.value()?.number;
        if let Operand::Indexed(..) = operand {
            let least = if self.has_byte_indexes() { 1 } else { LEAST_BASE };
            return self.at(number as u16).filter(|_| number.abs() >= least);
        }
        let index = step.operands().iter().position(|other| *other == operand)?;
        let is_written = |&at: &usize| writes.writer_of(self.program, (step.address + at).near()).is_some();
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

    /// The constants that point at a target, or do with one of `offsets`. Those into one span go together.
    fn group(&self, constants: Vec<Constant>, offsets: &BTreeSet<u16>) -> BTreeMap<(u16, bool), Vec<Constant>> {
        let mut groups: BTreeMap<(u16, bool), Vec<Constant>> = BTreeMap::new();
        for constant in constants.into_iter().filter(|_| !offsets.is_empty()) {
            let span = self.span_at(constant.value).filter(|_| !constant.is_byte);
            let value = span.map_or(constant.value, |span| *span.start());
            groups.entry((value, constant.is_byte)).or_default().push(constant);
        }
        groups.retain(|&(value, is_byte), _| {
            // The SPC700 has offsets only for its index registers.
            let offsets = offsets.iter().filter(|_| is_byte || !self.has_byte_indexes());
            offsets.chain(&[0]).any(|&offset| self.at(value.wrapping_add(offset)).is_some())
        });
        groups
    }
}
