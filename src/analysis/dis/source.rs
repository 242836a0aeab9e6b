//! A map as a source that assembles to its bytes.

use std::fmt::Write;

use super::map::{Kind, Map};
use super::names::{Label, Names, Use};
use super::page::{self, Page};
use super::references::{Meaning, Meanings};
use super::{Method, Request, data};
use crate::analysis::flow::{Exit, Run, Step};
use crate::common::Cpu;
use crate::isa::{self, Instruction, Role, Size};

/// More referrers than this get lines of their own.
const REFERRERS_BESIDE: usize = 3;
/// A label below this could come to lie in page zero if the instructions before it were shortened.
const NEAR_PAGE_ZERO: u16 = 0x200;

pub(super) fn write(map: &Map, names: &Names, meanings: &[Meanings], request: &Request) -> String {
    let cpu = map.space.cpu;
    let mut writer = Writer { cpu, map, names, meanings, request, page: Page::default() };
    if request.method != Method::Linear {
        writer.summary();
    }
    writer.page.statement("", "CPU", &if cpu == Cpu::Hc11 { "6811".to_owned() } else { cpu.to_string() }, "");
    writer.equates();
    for run in map.space.runs().iter() {
        writer.run(run);
    }
    if let Some(entry) = request.image.entry {
        let far = map.space.far(entry);
        let label = names.labels.get(&far).filter(|label| writer.value(far, label) == entry);
        writer.page.gap();
        writer.page.statement("", "END", &label.map_or_else(|| format!("${entry:04X}"), |it| it.name.clone()), "");
    }
    writer.page.text
}

struct Writer<'a> {
    cpu: Cpu,
    map: &'a Map<'a>,
    names: &'a Names,
    meanings: &'a [Meanings],
    request: &'a Request<'a>,
    page: Page,
}

impl<'a> Writer<'a> {
    fn summary(&mut self) {
        let count = |kinds: &[Kind]| self.map.kinds.iter().filter(|kind| kinds.contains(kind)).count();
        let code = count(&[Kind::Opcode, Kind::Operand]);
        let text = count(&[Kind::Text]);
        let other = self.map.kinds.len() - code - text;
        self.page.comment(&format!("Bytes: {code} of code, {text} of text, {other} of other data"));
        let open = self.map.steps.iter().filter(|step| self.map.is_open(step)).map(|step| (Use::Jump, step.address));
        let mut open: Vec<_> = open.collect();
        open.sort_unstable();
        if !open.is_empty() {
            self.page.comment("Some data may be code: the program goes to places that it computes");
            self.page.referrers(&open);
        }
        self.page.gap();
    }

    fn equates(&mut self) {
        self.page.gap();
        for constant in self.names.constants.values() {
            let digits = if constant.is_mask { 2 } else { 4 };
            self.page.equate(&constant.name, &format!("${:0digits$X}", constant.value), &constant.referrers);
        }
        self.page.gap();
        for (&address, label) in self.names.labels.iter().filter(|(_, label)| label.is_equate) {
            if self.map.kind(address).is_none() {
                self.comments(address, 1);
            }
            self.page.equate(&label.name, &format!("${address:04X}"), &label.referrers);
        }
        self.page.gap();
        let mut previous = None;
        for run in self.map.space.runs() {
            let Some(name) = self.names.shifts.get(&run.address).filter(|&name| Some(name) != previous) else {
                continue;
            };
            if previous.replace(name).is_none() {
                self.page.comment("A label has the file's address. Less its page's number below, it has the CPU's.");
            }
            let in_file = run.file_address & !0x3FFF;
            let seen = run.address & 0xC000;
            self.page.equate(name, &format!("${in_file:04X}-${seen:04X}"), &[]);
        }
    }

    fn comments(&mut self, address: u32, length: usize) {
        for (_, comments) in self.request.hints.comments.range(address..address + length as u32) {
            for comment in comments.iter() {
                self.page.comment(comment);
            }
        }
    }

    fn run(&mut self, run: &Run) {
        self.page.gap();
        self.page.statement("", "ORG", &format!("${:04X}", run.file_address), "");
        let mut address = run.address;
        let end = run.address + run.length as u32;
        while address < end {
            let kind = self.map.kinds_from(address)[0];
            address += match self.map.number(address).filter(|_| kind == Kind::Opcode) {
                Some(number) => self.instruction(number, run.file_address + (address - run.address)),
                None if kind == Kind::Pointer => self.pointer(address),
                None => self.data(address, kind),
            } as u32;
            let is_code = |kind| kind == Some(Kind::Opcode);
            if address < end && !is_code(Some(kind)) && is_code(self.map.kind(address)) && !self.is_linear() {
                self.page.gap();
            }
        }
    }

    fn is_linear(&self) -> bool {
        self.request.method == Method::Linear
    }

    fn instruction(&mut self, number: usize, file_address: u32) -> usize {
        let step = &self.map.steps[number];
        let meanings = &self.meanings[number];
        let bytes = &self.map.space.bytes_from(step.address)[..step.instruction.length];
        // The assembler counts branches from the file's addresses.
        let moved = (file_address != step.address).then(|| isa::decode(self.cpu, bytes, file_address)).flatten();
        let instruction = moved.unwrap_or(step.instruction);
        let mut notes = Vec::new();
        let numbers: Vec<Option<String>> = (meanings.iter().zip(0..instruction.operands().len()))
            .map(|(meaning, at)| match *meaning {
                Meaning::Number => None,
                Meaning::Remark(ref remark) => {
                    notes.push(remark.clone());
                    None
                }
                Meaning::Expression(ref expression) => Some(expression.clone()),
                Meaning::Place(place) | Meaning::Implied(place) => {
                    let is_spelt = matches!(meaning, Meaning::Place(_));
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
            self.line(step.address, &data::plain(self.cpu, bytes), &text.to_string(), notes);
        }
        if self.ends_block(step) {
            self.page.gap();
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
    fn value(&self, address: u32, label: &Label) -> u32 {
        let run = self.map.space.run_at(address).filter(|_| !label.is_equate);
        run.map_or(address, |run| run.file_address + (address - run.address))
    }

    /// `place` in terms of a label, the value of that, and whether the label is defined by its place.
    fn label_of(&self, place: u32) -> Option<(String, u32, bool)> {
        let anchor = self.names.anchor(self.map, place);
        let label = self.names.labels.get(&anchor)?;
        let text = if place == anchor { label.name.clone() } else { format!("{}+{}", label.name, place - anchor) };
        Some((text, self.value(anchor, label) + (place - anchor), !label.is_equate))
    }

    /// An expression for `number` in terms of the label of `place`. The assembler itself drops the page `dropped`.
    fn expression(&self, place: u32, number: u16, dropped: Option<u32>) -> Option<String> {
        let (text, value, is_placed) = self.label_of(place)?;
        match value as u16 == number {
            true if value <= 0xFFFF => Some(text),
            _ if number <= 0xFF => None,
            true if dropped == Some(value >> 16) => Some(text),
            true => Some(format!("{text}&$FFFF")),
            false if is_placed && place as u16 == number => {
                Some(format!("{text}-{}", self.names.shifts.get(&self.map.space.run_at(place)?.address)?))
            }
            false => None,
        }
    }

    fn operand(&self, instruction: &Instruction, at: usize, place: u32, file_address: u32) -> Option<String> {
        let (role, operand) = instruction.roles().nth(at)?;
        let name = instruction.mnemonic.name();
        let value = operand.value()?;
        let number = instruction.target.filter(|_| role == Role::Target).unwrap_or(value.number as u16);
        let page = instruction.page().filter(|_| role == Role::Target).map_or(file_address >> 16, u32::from);
        let expression = self.expression(place, number, Some(page))?;
        let has_widths = match role {
            Role::Address | Role::Offset => true,
            Role::Target => matches!(name, "JMP" | "JSR"),
            _ => false,
        };
        if self.cpu == Cpu::Spc700 || value.size != Size::Auto || !has_widths {
            return Some(expression);
        }
        // Dialects differ on the size of what is defined further down, and `LDX text` looks like a slip.
        let (_, label_value, is_placed) = self.label_of(place)?;
        let is_ahead = is_placed && label_value > file_address;
        let reads_text = matches!(name, "LDX" | "LDY") && self.map.kind(place) == Some(Kind::Text);
        let is_marked = reads_text || is_ahead && number < NEAR_PAGE_ZERO;
        Some(match is_marked {
            true if instruction.is_direct() => format!("<{expression}"),
            true if number > 0xFF => format!(">{expression}"),
            _ => expression,
        })
    }

    fn pointer(&mut self, address: u32) -> usize {
        let word = self.map.space.word(address).unwrap_or_default();
        let target = self.map.pointers.get(&address).filter(|&&target| target != 0);
        let expression = target.and_then(|&target| self.expression(target, word, None));
        let operands = expression.unwrap_or_else(|| format!("${word:04X}"));
        let line = data::Line { directive: data::words_directive(self.cpu), operands, length: 2 };
        self.line(address, &line, &data::hex(&self.map.space.bytes_from(address)[..2], "", " "), Vec::new());
        2
    }

    /// Writes the data of one kind up to the next label or comment.
    fn data(&mut self, start: u32, kind: Kind) -> usize {
        let bytes = self.map.space.bytes_from(start);
        let kinds = self.map.kinds_from(start);
        let after = start + if kind == Kind::Word { 2 } else { 1 };
        let label = self.names.labels.range(after..).next().map(|(&address, _)| address);
        let comment = self.request.hints.comments.range(after..).next().map(|(&address, _)| address);
        let stop = label.into_iter().chain(comment).min().map(|stop| self.map.item_start(stop));
        let alike = kinds.iter().take(stop.map_or(usize::MAX, |stop| (stop - start) as usize));
        let length = alike.take_while(|&&other| other == kind || other == Kind::SecondByte).count();
        let mut at = 0;
        while at < length {
            let line = data::first_line(self.cpu, kind, &bytes[at..length]);
            self.line(start + at as u32, &line, "", Vec::new());
            at += line.length;
        }
        length
    }

    fn line(&mut self, address: u32, line: &data::Line, detail: &str, mut notes: Vec<String>) {
        let mut name = "";
        let mut above: &[(Use, u32)] = &[];
        for (&at, label) in self.names.labels.range(address..address + line.length as u32) {
            if label.is_equate {
                notes.push(format!("{} is at {at:04X}", label.name));
                continue;
            }
            name = &label.name;
            match label.referrers.first() {
                _ if self.is_linear() => {}
                Some((Use::Call, _)) => above = &label.referrers,
                _ if label.referrers.len() > REFERRERS_BESIDE => above = &label.referrers,
                _ => notes.extend(page::wrapped(&label.referrers, usize::MAX)),
            }
        }
        if matches!(above.first(), Some((Use::Call, _))) {
            self.page.gap();
        }
        self.comments(address, line.length);
        if self.map.guessed.contains(&address) {
            self.page.comment("A guess: this reads as code");
        }
        self.page.referrers(above);
        let mut comment = format!("{address:04X}  {detail}");
        if !notes.is_empty() {
            let blanks = if detail.is_empty() { 0 } else { 14_usize.saturating_sub(detail.len()).max(2) };
            let _ = write!(comment, "{:blanks$}{}", "", notes.join(", "));
        }
        self.page.statement(name, line.directive, &line.operands, &comment);
    }
}
