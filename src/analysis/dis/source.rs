//! A map as a source that assembles to its bytes.

use std::fmt::Write;

use super::code_map::{CodeMap, Kind, is_null};
use super::data;
use super::listing::{self, Listing};
use super::names::{Label, Names};
use super::references::{Reference, References};
use super::request::{Method, Request};
use super::uses::Use;
use crate::analysis::space::Run;
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::{self, Arch, Instruction, Notation, Operation, Register, Role, Size};

/// More referrers than this get lines of their own.
const REFERRERS_BESIDE: usize = 3;
/// A label below this could come to lie in page zero if the instructions before it were shortened.
const NEAR_PAGE_ZERO: u16 = 0x200;

pub(super) fn write(map: &CodeMap, names: &Names, references: &[References], request: &Request) -> String {
    let arch = map.space.arch();
    let mut writer = Writer { arch, map, names, references, request, listing: Listing::default() };
    if request.method != Method::Linear {
        writer.summary();
    }
    writer.listing.statement("", "CPU", arch.directive_name, "");
    writer.equates();
    for run in map.space.runs().iter() {
        writer.run(run);
    }
    if let Some(entry) = request.image.entry {
        let address = map.space.locate(entry);
        let label = names.labels.get(&address).filter(|label| writer.value(address, label) == entry);
        writer.listing.gap();
        writer.listing.statement("", "END", &label.map_or_else(|| format!("${entry:04X}"), |it| it.name.clone()), "");
    }
    writer.listing.text
}

struct Writer<'a> {
    arch: &'static Arch,
    map: &'a CodeMap<'a>,
    names: &'a Names,
    references: &'a [References],
    request: &'a Request<'a>,
    listing: Listing,
}

impl<'a> Writer<'a> {
    fn summary(&mut self) {
        let count = |kinds: &[Kind]| self.map.kinds.iter().filter(|kind| kinds.contains(kind)).count();
        let code = count(&[Kind::Opcode, Kind::Operand]);
        let text = count(&[Kind::Text]);
        let other = self.map.kinds.len() - code - text;
        self.listing.comment(&format!("Bytes: {code} of code, {text} of text, {other} of other data"));
        let open = self.map.steps.iter().filter(|step| self.map.is_open(step)).map(|step| (Use::Jump, step.address));
        let mut open: Vec<_> = open.collect();
        open.sort_unstable();
        if !open.is_empty() {
            self.listing.comment("Some data may be code: the program goes to places that it computes");
            self.listing.referrers(&open);
        }
        self.listing.gap();
    }

    fn equates(&mut self) {
        self.listing.gap();
        for constant in self.names.constants.values() {
            let digits = if constant.is_mask { 2 } else { 4 };
            self.listing.equate(&constant.name, &format!("${:0digits$X}", constant.value), &constant.referrers);
        }
        self.listing.gap();
        for (&address, label) in self.names.labels.iter().filter(|(_, label)| label.is_equate) {
            if self.map.kind(address).is_none() {
                self.comments(address, 1);
            }
            self.listing.equate(&label.name, &format!("${address:04X}"), &label.referrers);
        }
        self.listing.gap();
        let mut pages: Vec<_> = self.map.space.runs().iter().filter_map(|run| self.map.space.moved_page(run)).collect();
        pages.dedup_by_key(|page| page.file_start);
        if !pages.is_empty() {
            self.listing.comment("A label has the file's address. Less its page's number below, it has the CPU's.");
        }
        for page in pages {
            let distance = format!("${:04X}-${:04X}", page.file_start, page.near_start);
            self.listing.equate(&self.names.page_shifts[&page.file_start], &distance, &[]);
        }
    }

    fn comments(&mut self, address: Banked, length: usize) {
        for (_, comments) in self.request.hints.comments.range(address..address + length) {
            for comment in comments.iter() {
                self.listing.comment(comment);
            }
        }
    }

    fn run(&mut self, run: &Run) {
        self.listing.gap();
        self.listing.statement("", "ORG", &format!("${:04X}", run.file_address), "");
        let mut address = run.address;
        let end = run.end();
        while address < end {
            let kind = self.map.kinds_from(address)[0];
            address += match self.map.number(address).filter(|_| kind == Kind::Opcode) {
                Some(number) => self.instruction(number, run.in_file(address)),
                None if kind == Kind::Pointer => self.pointer(address),
                None => self.data(address, kind),
            };
            let is_code = |kind| kind == Some(Kind::Opcode);
            if address < end && !is_code(Some(kind)) && is_code(self.map.kind(address)) && !self.is_linear() {
                self.listing.gap();
            }
        }
    }

    fn is_linear(&self) -> bool {
        self.request.method == Method::Linear
    }

    fn instruction(&mut self, number: usize, file_address: u32) -> usize {
        let step = &self.map.steps[number];
        let references = &self.references[number];
        let bytes = &self.map.space.bytes_from(step.address)[..step.instruction.length];
        // The assembler counts branches from the file's addresses.
        let moved = (file_address != step.address.number())
            .then(|| isa::decode(self.map.space.cpu, bytes, file_address))
            .flatten();
        let instruction = moved.unwrap_or(step.instruction);
        let mut notes = Vec::new();
        let numbers: Vec<Option<String>> = (references.iter().zip(0..instruction.operands().len()))
            .map(|(reference, at)| match *reference {
                Reference::Number => None,
                Reference::Remark(ref remark) => {
                    notes.push(remark.clone());
                    None
                }
                Reference::Expression(ref expression) => Some(expression.clone()),
                Reference::Place(place) | Reference::Implied(place) => {
                    let is_spelt = matches!(reference, Reference::Place(_));
                    let operand = is_spelt.then(|| self.operand(&instruction, at, place, file_address)).flatten();
                    notes.extend(operand.is_none().then(|| self.label_of(place)).flatten().map(|it| it.0));
                    operand
                }
            })
            .collect();
        let text = instruction.text_with(self.request.syntax, |at| numbers[at].clone());
        let encoded = isa::encode(instruction.mnemonic, instruction.operands(), file_address);
        if self.map.patched.contains(&step.address) {
            notes.push("the program writes this operand".into());
        }
        if self.map.is_open(step) && !self.is_linear() {
            notes.push("to an unknown place".into());
        }
        if encoded.is_ok_and(|encoded| encoded.bytes() == bytes) {
            let line = data::Line { directive: text.mnemonic, operands: text.operands, length: bytes.len() };
            self.line(step.address, &line, &data::hex(bytes, "", " "), notes);
        } else {
            self.line(step.address, &data::byte_line(self.arch, bytes), &text.to_string(), notes);
        }
        if self.ends_block(step) {
            self.listing.gap();
        }
        bytes.len()
    }

    /// A row of jumps stays together.
    fn ends_block(&self, step: &Step) -> bool {
        match (step.exit, self.map.step(step.next).map(|next| next.exit)) {
            (Exit::Jump(Some(_)), Some(Exit::Jump(Some(_)))) => false,
            (exit, _) => matches!(exit, Exit::Jump(_) | Exit::Return),
        }
    }

    /// What the assembler gives a label as its value.
    fn value(&self, address: Banked, label: &Label) -> u32 {
        let run = self.map.space.run_at(address).filter(|_| !label.is_equate);
        run.map_or(address.number(), |run| run.in_file(address))
    }

    /// `place` in terms of a label, the value of that, and whether the label is defined by its place.
    fn label_of(&self, place: Banked) -> Option<(String, u32, bool)> {
        let anchor = self.names.anchor(self.map, place);
        let label = self.names.labels.get(&anchor)?;
        let text = if place == anchor { label.name.clone() } else { format!("{}+{}", label.name, place - anchor) };
        Some((text, self.value(anchor, label) + (place - anchor) as u32, !label.is_equate))
    }

    /// An expression for `number` in terms of the label of `place`. The assembler itself drops the page `dropped`.
    fn expression(&self, place: Banked, number: u16, dropped: Option<u32>) -> Option<String> {
        let (text, value, is_placed) = self.label_of(place)?;
        match value as u16 == number {
            true if value <= 0xFFFF => Some(text),
            _ if number <= 0xFF => None,
            true if dropped == Some(value >> 16) => Some(text),
            true => Some(format!("{text}&$FFFF")),
            false if is_placed && place.near() == number => {
                let page = self.map.space.moved_page(self.map.space.run_at(place)?)?;
                Some(format!("{text}-{}", self.names.page_shifts.get(&page.file_start)?))
            }
            false => None,
        }
    }

    fn operand(&self, instruction: &Instruction, at: usize, place: Banked, file_address: u32) -> Option<String> {
        let (role, operand) = instruction.roles().nth(at)?;
        let value = operand.value()?;
        let number = instruction.target.filter(|_| role == Role::Target).unwrap_or(value.number as u16);
        let page = instruction.page().filter(|_| role == Role::Target).map_or(file_address >> 16, u32::from);
        let expression = self.expression(place, number, Some(page))?;
        let has_widths = match role {
            Role::Address | Role::Offset => true,
            Role::Target => {
                matches!(instruction.operation(), Operation::Jump | Operation::Call) && !instruction.is_relative()
            }
            _ => false,
        };
        if self.arch.notation != Notation::Motorola || value.size != Size::Auto || !has_widths {
            return Some(expression);
        }
        // Dialects differ on the size of what is defined further down, and `LDX text` looks like a slip.
        let (_, label_value, is_placed) = self.label_of(place)?;
        let is_ahead = is_placed && label_value > file_address;
        let loads_index = instruction.mnemonic.loads(Register::X) || instruction.mnemonic.loads(Register::Y);
        let reads_text = loads_index && self.map.kind(place) == Some(Kind::Text);
        let is_marked = reads_text || is_ahead && number < NEAR_PAGE_ZERO;
        Some(match is_marked {
            true if instruction.is_direct() => format!("<{expression}"),
            true if number > 0xFF => format!(">{expression}"),
            _ => expression,
        })
    }

    fn pointer(&mut self, address: Banked) -> usize {
        let word = self.map.space.word(address).unwrap_or_default();
        let target = self.map.pointers.get(&address).filter(|&&target| !is_null(target));
        let expression = target.and_then(|&target| self.expression(target, word, None));
        let operands = expression.unwrap_or_else(|| format!("${word:04X}"));
        let line = data::Line { directive: data::directives(self.arch).words, operands, length: 2 };
        self.line(address, &line, &data::hex(&self.map.space.bytes_from(address)[..2], "", " "), Vec::new());
        2
    }

    /// Writes the data of one kind up to the next label or comment.
    fn data(&mut self, start: Banked, kind: Kind) -> usize {
        let bytes = self.map.space.bytes_from(start);
        let kinds = self.map.kinds_from(start);
        let after = start + if kind == Kind::Word { 2 } else { 1 };
        let label = self.names.labels.range(after..).next().map(|(&address, _)| address);
        let comment = self.request.hints.comments.range(after..).next().map(|(&address, _)| address);
        let stop = label.into_iter().chain(comment).min().map(|stop| self.map.item_start(stop));
        let alike = kinds.iter().take(stop.map_or(usize::MAX, |stop| stop - start));
        let length = alike.take_while(|&&other| other == kind || other == Kind::SecondByte).count();
        let mut at = 0;
        while at < length {
            let line = data::first_line(self.arch, kind, &bytes[at..length]);
            self.line(start + at, &line, "", Vec::new());
            at += line.length;
        }
        length
    }

    fn line(&mut self, address: Banked, line: &data::Line, detail: &str, mut notes: Vec<String>) {
        let mut name = "";
        let mut above: &[(Use, Banked)] = &[];
        for (&at, label) in self.names.labels.range(address..address + line.length) {
            if label.is_equate {
                notes.push(format!("{} is at {at:04X}", label.name));
                continue;
            }
            name = &label.name;
            match label.referrers.first() {
                _ if self.is_linear() => {}
                Some((Use::Call, _)) => above = &label.referrers,
                _ if label.referrers.len() > REFERRERS_BESIDE => above = &label.referrers,
                _ => notes.extend(listing::wrapped(&label.referrers, usize::MAX)),
            }
        }
        if matches!(above.first(), Some((Use::Call, _))) {
            self.listing.gap();
        }
        self.comments(address, line.length);
        if self.map.guessed.contains(&address) {
            self.listing.comment("A guess: this reads as code");
        }
        self.listing.referrers(above);
        let mut comment = format!("{address:04X}  {detail}");
        if !notes.is_empty() {
            let blanks = if detail.is_empty() { 0 } else { 14_usize.saturating_sub(detail.len()).max(2) };
            let _ = write!(comment, "{:blanks$}{}", "", notes.join(", "));
        }
        self.listing.statement(name, line.directive, &line.operands, &comment);
    }
}
