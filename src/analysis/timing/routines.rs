//! Finding the routines and interrupt handlers of a program.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::graph::body;
use crate::analysis::space::Space;
use crate::analysis::step::Exit;
use crate::common::Banked;
use crate::common::RESET_VECTOR;
use crate::image::{Image, LineKind};
use crate::isa::Operation;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Routine {
    pub address: Banked,
    /// It ends with a return from an interrupt.
    pub is_handler: bool,
}

/// By address: what the vectors and the entry point name, what is called, and labelled code that nothing leads to.
pub(crate) fn find_routines(space: &Space, image: &Image) -> Vec<Routine> {
    let lines = image.lines.iter().filter(|line| line.kind == LineKind::Instruction);
    let instructions: FxHashSet<Banked> = lines.map(|line| space.locate(line.address)).collect();
    let slots = (space.arch().vectors.lowest..=RESET_VECTOR).step_by(2);
    let vectors = slots.filter_map(|slot| space.word(slot.into())).map(Banked::unpaged);
    let is_code = |address: &Banked| instructions.is_empty() || instructions.contains(address);
    let mut pending: Vec<Banked> =
        vectors.chain(image.entry.map(|entry| space.locate(entry))).filter(is_code).collect();
    let first = instructions.iter().min().copied().or(space.runs().first().map(|run| run.address));
    let labels = image.symbols.iter().filter(|symbol| symbol.is_label).map(|symbol| space.locate(symbol.value));
    let mut unreached_labels: Vec<Banked> = labels.filter(|it| instructions.contains(it)).collect();
    unreached_labels.extend(first.filter(|_| pending.is_empty()));
    unreached_labels.sort_unstable_by(|one, other| other.cmp(one));
    let mut seen = FxHashSet::default();
    let mut routines = BTreeMap::new();
    while let Some(address) =
        pending.pop().or_else(|| std::iter::from_fn(|| unreached_labels.pop()).find(|it| !seen.contains(it)))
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
        let is_handler = steps.values().any(|step| step.operation() == Operation::ReturnFromInterrupt);
        routines.insert(address, Routine { address, is_handler });
    }
    routines.into_values().collect()
}
