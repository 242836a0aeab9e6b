//! Stage 5: bytes for the statements that layout has placed, and every error that needs a final value.

mod instruction;
mod messages;
mod run_addresses;
mod sound_ram;
mod upload;
mod values;

use rustc_hash::FxHashMap;

use super::expression::Expression;
use super::limits::{self, UNBANKED_SPACE};
use super::list::Row;
use super::parse::Parsed;
use super::program::{Block, Item, Kind, Program, Statement, Storage};
use super::report::{Problem, Report, Warning, number};
use super::source::{Sources, Span};
use super::symbols::{Definition, SymbolId};
use crate::common::{Cpu, nearest, number};
use crate::image::{Image, Line, LineKind, Symbol};

struct Emitter<'a> {
    cpu: Cpu,
    program: &'a Program,
    sources: &'a Sources,
    report: &'a mut Report,
    /// False where an earlier error may be the reason that a name is undefined.
    reports_undefined: bool,
    /// The near name for each undefined one, which is slow to find.
    suggestions: FxHashMap<SymbolId, Option<&'a str>>,
    rows: Option<&'a mut Vec<Row>>,
    /// Whether the image does without its lines and symbols.
    is_stripped: bool,
    run_offset: u32,
    storage: Storage,
}

/// The image is worthless if `report` has errors afterwards. `rows` are for the listing.
pub(super) fn emit(
    cpu: Cpu,
    parsed: &Parsed,
    report: &mut Report,
    rows: Option<&mut Vec<Row>>,
    is_stripped: bool,
) -> Image {
    let Parsed { program, sources, has_unread_lines } = parsed;
    let suggestions = FxHashMap::default();
    Emitter {
        cpu,
        program,
        sources,
        report,
        reports_undefined: !has_unread_lines,
        suggestions,
        run_offset: 0,
        storage: Storage::Bytes,
        rows,
        is_stripped,
    }
    .image()
}

/// What has been laid down so far.
#[derive(Default)]
struct Output {
    image: Image,
    /// The statement with which each of the image's segments starts.
    segment_starts: Vec<Span>,
    total: u64,
    /// Where the memory that the last origin lies in ends, until a statement has been reported to pass it.
    top: Option<u32>,
}

impl Emitter<'_> {
    fn image(mut self) -> Image {
        let mut output = Output { top: Some(UNBANKED_SPACE), ..Output::default() };
        output.image.lines.reserve(if self.is_stripped { 0 } else { self.program.statements.len() });
        let mut bytes = Vec::new();
        self.check_definitions();
        let mut rest = &self.program.statements[..];
        while !self.report.is_stopped()
            && let [statement, later @ ..] = self.emit_fast(rest, &mut output)
        {
            rest = later;
            bytes.clear();
            self.statement(statement, &mut bytes, &mut output);
        }
        self.report_messages();
        self.check_overlaps(&output);
        let mut image = Image {
            cpu: Some(self.cpu),
            entry: self.entry(),
            symbols: if self.is_stripped { Vec::new() } else { self.symbols() },
            files: (0..self.sources.files.len() as u32).map(|file| self.sources.file_name(file)).collect(),
            data_files: self.sources.data_files.iter().map(|path| path.display().to_string()).collect(),
            ..output.image
        };
        image.at_run_addresses = self.at_run_addresses(&image);
        image
    }

    fn report(&mut self, problem: Problem) {
        self.report.add(self.sources, problem);
    }

    fn statement(&mut self, statement: &Statement, bytes: &mut Vec<u8>, output: &mut Output) {
        let (mut shown_address, mut cycles) = (statement.address.wrapping_add(self.run_offset).into(), None);
        let kind = match statement.kind {
            Kind::Label(_) => None,
            Kind::Equate(id) => {
                let expression = self.program.symbols[id].expression();
                shown_address = expression.and_then(|expression| self.value(expression)).unwrap_or(0);
                None
            }
            Kind::Origin(address) => {
                let is_for_rom = self.program.is_for_rom;
                let space = if self.cpu == Cpu::Hcs12 || is_for_rom { limits::ADDRESS_SPACE } else { UNBANKED_SPACE };
                let origin = self.within(address, "the address", 0..=i64::from(space) - 1);
                output.top = origin
                    .map(|origin| if origin < UNBANKED_SPACE.into() && !is_for_rom { UNBANKED_SPACE } else { space });
                shown_address = origin.unwrap_or(0);
                None
            }
            Kind::RunOffset(distance) => {
                self.run_offset = self.value(distance).unwrap_or(0) as u32;
                None
            }
            Kind::Storage(storage) => {
                self.storage = storage;
                return;
            }
            Kind::Align(unit) => {
                self.within(unit, "the alignment", 1..=UNBANKED_SPACE.into()).map(|_| LineKind::Reserved)
            }
            Kind::Instruction(mnemonic, arguments) => {
                if let Some(encoded) = self.instruction(statement, mnemonic, &self.program.arguments[arguments.range()])
                {
                    bytes.extend_from_slice(encoded.bytes());
                    cycles = Some(encoded.cycles);
                }
                Some(LineKind::Instruction)
            }
            Kind::Data { width, items } => {
                self.program.items[items.range()].iter().for_each(|&item| self.item(item, width, bytes));
                Some(LineKind::Data)
            }
            Kind::Block(ref block) => Some(self.block(block, bytes)),
        };
        let kind = match self.storage {
            Storage::Bytes => kind,
            Storage::BytesAndZeros => kind.inspect(|_| bytes.resize(statement.size as usize, 0)),
            Storage::Space | Storage::Nothing => {
                bytes.clear();
                kind.filter(|_| self.storage == Storage::Space).map(|_| LineKind::Reserved)
            }
        };
        if let Some(kind) = kind.filter(|_| statement.size > 0) {
            self.store(statement, kind, bytes, output);
        }
        if let Some(rows) = &mut self.rows {
            rows.push(Row { line: statement.span.line, address: shown_address, bytes: bytes.clone(), cycles });
        }
    }

    fn store(&mut self, statement: &Statement, kind: LineKind, bytes: &[u8], output: &mut Output) {
        let &Statement { address, size, span, .. } = statement;
        let end = address.saturating_add(size);
        if let Some(top) = output.top.take_if(|top| end > *top) {
            let (last, highest) = (end - 1, top - 1);
            let message =
                format!("this reaches ${last:04X}, which is outside memory: the last address is ${highest:04X}");
            self.report(Problem::error(span, message));
        }
        output.total += bytes.len() as u64;
        if output.total > limits::OUTPUT_BYTES {
            self.report(limits::output_too_large(span));
        }
        output.image.push(address, bytes);
        if output.segment_starts.len() < output.image.segments.len() {
            output.segment_starts.push(span);
        }
        self.note_line(statement, kind, &mut output.image.lines);
    }

    #[inline(always)]
    fn note_line(&self, statement: &Statement, kind: LineKind, lines: &mut Vec<Line>) {
        if !self.is_stripped {
            let (file, number) = self.sources.position_of_call(statement.span.line);
            lines.push(Line { address: statement.address, length: statement.size, file, number, kind });
        }
    }

    fn item(&mut self, item: Item, width: u8, bytes: &mut Vec<u8>) {
        match item {
            Item::Value(value) => self.unit(value, width, bytes),
            Item::Text(text) => {
                let text = &self.program.strings[text.range()];
                bytes.resize(bytes.len() + text.len().next_multiple_of(width.into()) - text.len(), 0);
                bytes.extend_from_slice(text);
            }
        }
    }

    fn unit(&mut self, expression: Expression, width: u8, bytes: &mut Vec<u8>) {
        let value = self.value(expression).unwrap_or(0);
        let bits = u32::from(width) * 8;
        if !number::fits(value, bits) {
            self.warn_of_truncation(expression, value, bits);
        }
        let little_endian = &value.to_le_bytes()[..width.into()];
        if self.cpu == Cpu::Spc700 { bytes.extend(little_endian) } else { bytes.extend(little_endian.iter().rev()) }
    }

    fn block(&mut self, block: &Block, bytes: &mut Vec<u8>) -> LineKind {
        let most = limits::OUTPUT_BYTES as i64 / i64::from(block.width);
        let count = if self.program.evaluate(block.count).is_ok_and(|count| count > most) {
            self.report(limits::output_too_large(block.count.span));
            None
        } else {
            self.within(block.count, "the count", 0..=most)
        };
        let Some(fill) = block.fill else { return LineKind::Reserved };
        self.unit(fill, block.width, bytes);
        let is_stored = matches!(self.storage, Storage::Bytes | Storage::BytesAndZeros);
        *bytes = bytes.repeat(count.filter(|_| is_stored).unwrap_or(0) as usize);
        LineKind::Data
    }

    fn check_overlaps(&mut self, output: &Output) {
        if self.report.has_errors() || !self.report.wants(Warning::Overlap) {
            return;
        }
        let mut segments: Vec<_> = output.image.segments.iter().zip(&output.segment_starts).collect();
        segments.sort_by_key(|(segment, _)| segment.address);
        let mut furthest: Option<(u64, Span)> = None;
        for (segment, &span) in segments {
            if let Some((end, other)) = furthest.filter(|&(end, _)| end > segment.address.into()) {
                let (first, last) = (segment.address, end.min(segment.end()) - 1);
                let message = format!("${first:04X} to ${last:04X} is filled twice, and the later bytes are kept");
                let warning = Problem::warning(Warning::Overlap, span.max(other), message);
                self.report(warning.see(span.min(other), "the earlier bytes start here"));
            }
            furthest = furthest.max(Some((segment.end(), span)));
        }
    }

    /// Old assemblers ignore what follows `END`, so a bad entry point is no reason to refuse a source.
    fn entry(&mut self) -> Option<u32> {
        let expression = self.program.entry?;
        let entry = self.program.evaluate(expression).ok().and_then(|entry| u32::try_from(entry).ok());
        if entry.is_none() && !self.report.has_errors() {
            let text = self.sources.slice(expression.span);
            let message = format!("`{text}` is undefined or no address, so the program has no entry point");
            let near = nearest(text, self.program.symbols.names());
            self.report(Problem::warning(Warning::Entry, expression.span, message).suggest(near));
        }
        entry
    }

    fn symbols(&self) -> Vec<Symbol> {
        let symbols = self.program.symbols.defined().filter_map(|symbol| {
            let is_label = matches!(symbol.definition, Definition::Label);
            Some(Symbol { name: symbol.name.to_string(), value: symbol.value? as u32, is_label, size: 0 })
        });
        symbols.collect()
    }

    fn warn_of_truncation(&mut self, expression: Expression, value: i64, bits: u32) {
        if !self.report.wants(Warning::Truncated) || self.is_inverted_mask(expression, value, bits) {
            return;
        }
        let kept = value & ((1 << bits) - 1);
        let message = format!("{} does not fit in {bits} bits, and is cut to {}", number(value), number(kept));
        self.report(Problem::warning(Warning::Truncated, expression.span, message));
    }
}
