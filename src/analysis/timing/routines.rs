//! Finding the routines and interrupt handlers of a program.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::graph::body;
use crate::analysis::flow::{Exit, Space};
use crate::common::{Cpu, RESET_VECTOR};
use crate::image::{Image, LineKind};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Routine {
    pub address: u32,
    /// It ends with a return from an interrupt.
    pub is_handler: bool,
}

/// By address: what the vectors and the entry point name, what is called, and labelled code that nothing leads to.
pub(crate) fn find_routines(space: &Space, image: &Image) -> Vec<Routine> {
    let lines = image.lines.iter().filter(|line| line.kind == LineKind::Instruction);
    let instructions: FxHashSet<u32> = lines.map(|line| space.far(line.address)).collect();
    let lowest_vector = match space.cpu {
        Cpu::M6800 => 0xFFF8,
        Cpu::Hc11 => 0xFFD6,
        Cpu::Hcs12 => 0xFF8C,
        Cpu::Spc700 => RESET_VECTOR.into(),
    };
    let vectors =
        (lowest_vector..=u32::from(RESET_VECTOR)).step_by(2).filter_map(|vector| space.word(vector)).map(u32::from);
    let is_code = |address: &u32| instructions.is_empty() || instructions.contains(address);
    let mut pending: Vec<u32> = vectors.chain(image.entry.map(|entry| space.far(entry))).filter(is_code).collect();
    let first = instructions.iter().min().copied().or(space.runs().first().map(|run| run.address));
    let labels = image.symbols.iter().filter(|symbol| symbol.is_label).map(|symbol| space.far(symbol.value));
    let mut spare: Vec<u32> = labels.filter(|it| instructions.contains(it)).collect();
    spare.extend(first.filter(|_| pending.is_empty()));
    spare.sort_unstable_by(|one, other| other.cmp(one));
    let mut seen = FxHashSet::default();
    let mut routines = BTreeMap::new();
    while let Some(address) = pending.pop().or_else(|| std::iter::from_fn(|| spare.pop()).find(|it| !seen.contains(it)))
    {
        if routines.contains_key(&address) || space.step(address).is_none() {
            continue;
        }
        let steps = body(space, address, &mut seen);
        for step in steps.values() {
            if let Exit::Call(Some(target)) | Exit::Trap(Some(target)) = step.exit {
                pending.push(target);
            }
        }
        let is_handler = steps.values().any(|step| matches!(step.instruction.mnemonic.name(), "RTI" | "RETI"));
        routines.insert(address, Routine { address, is_handler });
    }
    routines.into_values().collect()
}
