//! The symbols of the source: each is one that the assembler takes, and no two differ only in letter case.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code_map::{CodeMap, Kind};
use super::request::{Method, Request};
use super::uses::Use;
use crate::common::Banked;
use crate::isa::Notation;

/// These mean a register where a symbol could stand. Any other word is a label when a colon follows it.
const REGISTERS: &[&str] = &["A", "B", "C", "D", "X", "Y", "P", "SP", "PC", "PCR", "CCR", "TMP2", "TMP3", "YA", "PSW"];
const LONGEST_NAME: usize = 200;

/// Who refers to something, and how.
pub(super) type Referrers = Vec<(Use, Banked)>;

#[derive(Default)]
pub(super) struct Label {
    pub name: String,
    pub referrers: Referrers,
    /// Whether it is defined by `EQU`, and not by its place in the source.
    pub is_equate: bool,
}

/// A register of the chip, one of its bits, or another number with a name.
pub(super) struct Constant {
    pub name: String,
    pub value: u16,
    pub is_mask: bool,
    pub referrers: Referrers,
}

#[derive(Default)]
pub(super) struct Names {
    /// In capitals, each with the last number that was put after it.
    taken: FxHashMap<String, u32>,
    /// What a place is called if it gets a label.
    given: FxHashMap<Banked, String>,
    /// Names from symbols that may not be addresses at all, by their values.
    equated: FxHashMap<u32, String>,
    pub labels: BTreeMap<Banked, Label>,
    /// By the address of the register that they belong to, and then their order within it.
    pub constants: BTreeMap<(u16, u8), Constant>,
    /// For a page that the file puts elsewhere than the CPU sees it, by its start in the file: the name of the distance
    /// between the two.
    pub page_shifts: BTreeMap<u32, String>,
}

impl Names {
    pub fn given(map: &CodeMap, request: &Request) -> Names {
        let mut names = Names::default();
        names.taken.extend(REGISTERS.iter().map(|&name| (name.to_owned(), 1)));
        let locate = |address| request.space.locate(address);
        for (&address, name) in &request.hints.names {
            names.give(address, name);
            names.labels.entry(address).or_default();
        }
        for &address in request.hints.comments.keys().filter(|&&address| map.kind(address).is_none()) {
            names.labels.entry(address).or_default();
        }
        let (labels, equates): (Vec<_>, Vec<_>) = request.image.symbols.iter().partition(|symbol| symbol.is_label);
        for symbol in labels {
            names.give(locate(symbol.value), &symbol.name);
            names.show(map, locate(symbol.value));
        }
        // A small number that several symbols have is no sign of which is meant.
        let mut shared = FxHashSet::default();
        for symbol in equates {
            if names.equated.entry(symbol.value).or_insert_with(|| symbol.name.clone()) != &symbol.name {
                shared.insert(symbol.value);
            }
        }
        names.equated.retain(|value, _| *value > 0xFF || !shared.contains(value));
        names.name_vectors(map);
        if let Some(entry) = request.image.entry.map(locate).filter(|&entry| map.kind(entry) == Some(Kind::Opcode)) {
            if request.method != Method::Linear {
                names.give(entry, "start");
            }
            names.show(map, entry);
        }
        for &start in request.hints.entries.iter().chain(&map.guessed) {
            names.show(map, map.item_start(start));
        }
        names
    }

    fn name_vectors(&mut self, map: &CodeMap) {
        let handler = |slot: &Banked| map.pointers.get(slot).copied();
        for (slot, name) in map.vectors.iter().filter(|(_, name)| !name.is_empty()) {
            self.give(*slot, name);
            self.show(map, *slot);
            let sharers = map.vectors.iter().filter(|(other, _)| handler(other) == handler(slot)).count();
            if let Some(handler) = handler(slot).filter(|_| sharers == 1 || *name == "Vreset") {
                self.give(handler, &format!("on_{}", &name[1..]));
            }
        }
    }

    fn give(&mut self, address: Banked, name: &str) {
        if !self.given.contains_key(&address) {
            let name = self.unique(name);
            self.given.insert(address, name);
        }
    }

    fn show(&mut self, map: &CodeMap, address: Banked) {
        if map.kind(address).is_some() {
            self.labels.entry(address).or_default();
        }
    }

    pub fn is_given(&self, address: Banked) -> bool {
        self.given.contains_key(&address)
    }

    pub fn is_equated(&self, address: Banked) -> bool {
        self.equated.contains_key(&address.number())
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains_key(&name.to_ascii_uppercase())
    }

    /// The nearest thing to `wanted` that is a symbol, and is not yet used.
    pub fn unique(&mut self, wanted: &str) -> String {
        let letters = wanted.chars().take(LONGEST_NAME).map(|it| if it.is_ascii_alphanumeric() { it } else { '_' });
        let lead = if wanted.starts_with(|first: char| !first.is_ascii_digit()) { "" } else { "_" };
        let stem: String = lead.chars().chain(letters).collect();
        let mut name = stem.clone();
        while self.is_taken(&name) {
            let count = self.taken.entry(stem.to_ascii_uppercase()).or_default();
            *count += 1;
            name = format!("{stem}_{count}");
        }
        self.taken.insert(name.to_ascii_uppercase(), 1);
        name
    }

    /// The address of the label by which `address` is written: its own, or that of the item that it lies in.
    pub fn anchor(&self, map: &CodeMap, address: Banked) -> Banked {
        if self.is_given(address) { address } else { map.item_start(address) }
    }

    pub fn refer(&mut self, map: &CodeMap, to: Banked, how: Use, from: Banked) {
        self.labels.entry(self.anchor(map, to)).or_default().referrers.push((how, from));
    }

    /// Names every label that has been asked for.
    pub fn complete(&mut self, map: &CodeMap) {
        let mut labels = std::mem::take(&mut self.labels);
        for (&address, label) in &mut labels {
            let kind = map.kind(address);
            label.referrers.sort_unstable();
            label.referrers.dedup();
            let is_target = label.referrers.first().is_some_and(|&(how, _)| how <= Use::Jump);
            let letter = match kind {
                _ if is_target => 'L',
                Some(Kind::Opcode) => 'L',
                Some(_) => 'D',
                None => 'M',
            };
            label.name = self.given.get(&address).cloned().unwrap_or_else(|| {
                let equated = self.equated.remove(&address.number()).filter(|_| kind.is_none());
                self.unique(&equated.unwrap_or_else(|| format!("{letter}{address:04X}")))
            });
            // Sony's notation has no mark for a direct address, so the assembler must know one before its use.
            let is_used_early = |&(how, from): &(Use, Banked)| how > Use::Jump && from < address;
            let is_early = map.space.arch().notation == Notation::Sony
                && address.number() <= 0xFF
                && label.referrers.iter().any(is_used_early);
            label.is_equate = is_early || matches!(kind, None | Some(Kind::Operand | Kind::SecondByte));
        }
        self.labels = labels;
        for constant in self.constants.values_mut() {
            constant.referrers.sort_unstable();
        }
        for page in map.space.runs().iter().filter_map(|run| map.space.moved_page(run)) {
            if !self.page_shifts.contains_key(&page.file_start) {
                let name = self.unique(&format!("PAGE_{:02X}", page.number));
                self.page_shifts.insert(page.file_start, name);
            }
        }
    }
}
