//! What a run executed, as a hints file for the disassembler.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::Step;
use crate::common::Banked;
use crate::isa::Flow;
use crate::machine::Machine;

const ADDRESSES_PER_LINE: usize = 10;

#[derive(Default)]
pub(crate) struct HintRecorder {
    /// Where the last instruction ended.
    next: Option<Banked>,
    /// The instructions that were reached other than from the one before. The rest follow from these.
    arrivals: BTreeSet<Banked>,
    /// Where each computed jump or call went.
    jumps: BTreeMap<Banked, BTreeSet<Banked>>,
}

impl HintRecorder {
    pub fn record(&mut self, step: &Step, machine: &Machine) {
        let Some(instruction) = step.instruction else { return };
        if self.next != Some(step.pc) {
            self.arrivals.insert(step.pc);
        }
        let flow = instruction.mnemonic.flow();
        self.next = matches!(flow, Flow::Next | Flow::Branch).then_some(step.pc + instruction.length);
        if matches!(flow, Flow::Jump | Flow::Call) && instruction.target.is_none() {
            self.jumps.entry(step.pc).or_default().insert(machine.banked_pc());
        }
    }

    pub fn hints(&self) -> String {
        let mut text = format!("version = 1\n\nexecuted = {}\n", array(&self.arrivals));
        for (address, targets) in &self.jumps {
            let _ = write!(text, "\n[[jump]]\naddress = 0x{address:04X}\ntargets = {}\n", array(targets));
        }
        text
    }
}

fn array(addresses: &BTreeSet<Banked>) -> String {
    let numbers: Vec<String> = addresses.iter().map(|address| format!("0x{address:04X}")).collect();
    let lines: Vec<String> = numbers.chunks(ADDRESSES_PER_LINE).map(|line| line.join(", ")).collect();
    if lines.len() > 1 { format!("[\n  {},\n]", lines.join(",\n  ")) } else { format!("[{}]", lines.concat()) }
}
