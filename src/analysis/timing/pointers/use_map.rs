//! A survey's record, arranged for following constants through the program.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::space::Space;
use crate::analysis::step::Exit;
use crate::analysis::timing::decoded::Decoded;
use crate::analysis::timing::effect::Place;
use crate::analysis::timing::graph::body;
use crate::analysis::timing::program::Program;
use crate::analysis::timing::record::{LEAST_BASE, Record, UseKind};
use crate::analysis::timing::state::Word;
use crate::analysis::timing::writes::Patch;
use crate::common::Banked;
use crate::isa::{Flag, Operand};

/// How far an index is taken to reach into a table that is read.
const TABLE_BYTES: u16 = 0x100;

pub(super) struct UseMap<'a> {
    pub program: &'a Program<'a>,
    pub space: &'a Space,
    pub instructions: &'a FxHashMap<Banked, Rc<Decoded>>,
    /// The stores whose address is not always known, each with its operand.
    pub wild_stores: BTreeMap<Banked, Operand>,
    /// The addresses that each instruction has used.
    pub uses: FxHashMap<(Banked, UseKind), Vec<Word>>,
    /// What reads each byte of memory, by itself or as the high one of a word.
    pub readers: FxHashMap<u16, Vec<(Banked, UseKind)>>,
    /// What reads a word through a pointer that is not known.
    pub wild_readers: Vec<(Banked, UseKind)>,
    /// The values of all the constants.
    pub taken: BTreeSet<u16>,
    /// The instructions that a computed jump may lead to.
    pub taken_code: Vec<Banked>,
    /// For a return, or a jump that is computed or leaves the file, the instructions after the calls that lead to it.
    pub return_sites: FxHashMap<Banked, Vec<Banked>>,
}

impl<'a> UseMap<'a> {
    pub fn new(
        program: &'a Program<'a>,
        instructions: &'a FxHashMap<Banked, Rc<Decoded>>,
        record: &Record,
        taken: BTreeSet<u16>,
    ) -> UseMap<'a> {
        let space = program.space;
        // Many numbers look like addresses in code, so one in the middle of a routine is not taken for its start.
        let steps = instructions.values().map(|decoded| &decoded.step);
        let goes_on =
            steps.filter(|step| !matches!(step.exit, Exit::Jump(_) | Exit::Return | Exit::Stop | Exit::Trap(_)));
        let inside = FxHashSet::from_iter(goes_on.map(|step| step.next));
        let is_start = |address: &Banked| instructions.contains_key(address) && !inside.contains(address);
        let taken_code = taken.iter().map(|&value| Banked::unpaged(value)).filter(is_start).collect();
        let mut map = UseMap {
            program,
            space,
            instructions,
            wild_stores: BTreeMap::new(),
            uses: FxHashMap::default(),
            readers: FxHashMap::default(),
            wild_readers: Vec::new(),
            taken,
            taken_code,
            return_sites: FxHashMap::default(),
        };
        for &(instruction, kind, address) in &record.uses {
            if let Some(decoded) = instructions.get(&instruction) {
                map.add_use(decoded, kind, address);
            }
        }
        for decoded in instructions.values() {
            map.add_patch(decoded);
        }
        map.find_return_sites();
        map
    }

    /// The address of the high byte of a value that begins at `first`.
    pub fn high_byte(&self, first: u16, size: usize) -> u16 {
        first.wrapping_add(if size == 2 { self.space.arch().byte_order.high_byte_offset() } else { 0 })
    }

    pub fn addresses(&self, instruction: Banked, kind: UseKind) -> &[Word] {
        self.uses.get(&(instruction, kind)).map_or(&[], Vec::as_slice)
    }

    fn add_use(&mut self, decoded: &Decoded, kind: UseKind, address: Word) {
        let instruction = decoded.step.address;
        let effect = &decoded.effect;
        self.uses.entry((instruction, kind)).or_default().push(address);
        let (size, operand) = match kind {
            UseKind::Pointer => (2, None),
            UseKind::Operand(index) => {
                let place = Place::Operand(index);
                let operand = decoded.step.operands()[index];
                if address == Word::Unknown && effect.writes.contains(&place) {
                    self.wild_stores.insert(instruction, operand);
                }
                if !effect.reads.contains(&place) || matches!(operand, Operand::Immediate(_)) {
                    return;
                }
                (effect.size_of(place), Some(operand))
            }
        };
        let direct = decoded.step.operands().iter().find_map(|&it| match it {
            Operand::Address(value) if operand == Some(it) => Some(value.number as u8),
            Operand::IndirectIndexed(value, _) if kind == UseKind::Pointer => Some(value.number as u8),
            _ => None,
        });
        let direct = direct.map(u16::from);
        match (address, operand) {
            (Word::Known(first), _) => self.add_reader(self.high_byte(first, size), instruction, kind),
            (Word::Unknown, Some(Operand::Indexed(base, _))) if size == 2 && base.number.abs() >= LEAST_BASE => {
                for index in 0..TABLE_BYTES {
                    self.add_reader((base.number as u16).wrapping_add(index), instruction, kind);
                }
            }
            // The SPC700's direct page is not known, and is one of two.
            (Word::Unknown, _) if self.space.arch().has_flag(Flag::DirectPage) && direct.is_some() => {
                for first in direct.into_iter().flat_map(|offset| [offset, 0x100 + offset]) {
                    self.add_reader(self.high_byte(first, size), instruction, kind);
                }
            }
            (Word::Unknown, _) if size == 2 => self.wild_readers.push((instruction, kind)),
            _ => {}
        }
    }

    /// An instruction reads whatever is patched into it, as a value or as an address.
    fn add_patch(&mut self, decoded: &Decoded) {
        let Patch::Operands(changed) = decoded.patch else { return };
        let step = &decoded.step;
        for (index, operand) in step.operands().iter().enumerate() {
            if changed >> index & 1 == 0 {
                continue;
            }
            let kind = if let Operand::Immediate(_) = operand { UseKind::Operand(index) } else { UseKind::Pointer };
            for offset in 0..step.instruction.length as u16 {
                self.add_reader(step.address.near().wrapping_add(offset), step.address, kind);
            }
        }
    }

    pub fn add_reader(&mut self, address: u16, instruction: Banked, kind: UseKind) {
        self.readers.entry(address).or_default().push((instruction, kind));
    }

    fn find_return_sites(&mut self) {
        let mut sites: FxHashMap<Banked, Vec<Banked>> = FxHashMap::default();
        let mut after_computed_calls = Vec::new();
        for step in self.instructions.values().map(|decoded| &decoded.step) {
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
                let leaves_file =
                    matches!(step.exit, Exit::Jump(Some(target)) if !self.instructions.contains_key(&target));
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
