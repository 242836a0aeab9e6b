//! The places that tracing starts from, the surest first.

use super::hints::DataType;
use super::map::{Kind, Map};
use super::trace::Tracer;
use super::{Method, Request, probe, tables, text};
use crate::chips::{self, Vector};
use crate::common::Cpu;
use crate::image::LineKind;

const RESET: u16 = 0xFFFE;
/// Below this, the HCS12's vectors differ from chip to chip.
const HCS12_CORE_VECTORS: u16 = 0xFFF0;
/// How many instructions must read well for a guess: just after other code, and anywhere.
const GUESS_AFTER_CODE: usize = 3;
const GUESS_ANYWHERE: usize = 12;

pub(super) fn trace<'a>(map: Map<'a>, request: &Request) -> Map<'a> {
    let Request { image, space, hints, .. } = *request;
    let mut tracer = Tracer::new(map, hints);
    let entry = image.entry.map(|entry| space.far(entry));
    let pointers = hints.ranges.iter().filter(|range| range.data_type == DataType::Pointers);
    let slots = pointers.flat_map(|range| (range.first..=range.last).step_by(2));
    let declared: Vec<u32> = slots.filter_map(|slot| tracer.map.pointers.get(&slot).copied()).collect();
    for entry in entry {
        tracer.follow(entry);
    }
    follow_vectors(&mut tracer, request);
    let has_own_start = !tracer.map.steps.is_empty();
    for &start in hints.entries.iter().chain(&hints.executed).chain(&declared) {
        tracer.follow(start);
    }
    tracer.settle();
    let is_told = !hints.entries.is_empty() || !hints.executed.is_empty();
    follow_debugging_data(&mut tracer, request);
    let is_dump = !has_own_start && !is_told && image.lines.iter().all(|line| line.kind != LineKind::Instruction);
    if is_dump {
        follow_first_bytes(&mut tracer);
    }
    follow_rows_of_jumps(&mut tracer);
    if is_dump || request.method == Method::Guess {
        guess(&mut tracer);
    }
    tracer.map
}

fn vectors(request: &Request) -> Vec<Vector> {
    let usual = match request.space.cpu {
        Cpu::Spc700 if request.image.entry.is_some() => return Vec::new(),
        Cpu::Spc700 => return vec![Vector { address: RESET, name: "Vreset" }],
        Cpu::M6800 => "mc6800",
        Cpu::Hc11 => "hc11",
        Cpu::Hcs12 => "mc9s12dp256",
    };
    let chip = request.chip.filter(|chip| chip.cpu == request.space.cpu);
    let is_named =
        |vector: &Vector| chip.is_some() || request.space.cpu != Cpu::Hcs12 || vector.address >= HCS12_CORE_VECTORS;
    let all = chip.or(chips::named(usual)).into_iter().flat_map(|chip| chip.vectors());
    all.map(|vector| if is_named(&vector) { vector } else { Vector { name: "", ..vector } }).collect()
}

/// How far below their own addresses the vectors are: a 6800's ROM is often seen again at the top of memory.
fn mirror(map: &Map) -> Option<u32> {
    let run = map.space.runs().last().filter(|_| map.space.cpu == Cpu::M6800)?;
    let end = run.address + run.length as u32;
    let is_rom = run.length >= 0x100 && run.length.is_power_of_two() && end.is_multiple_of(run.length as u32);
    let reset = map.space.word(end.checked_sub(2)?).filter(|_| is_rom)?;
    probe::read(map, reset.into()).map(|_| 0x1_0000 - end)
}

fn follow_vectors(tracer: &mut Tracer, request: &Request) {
    let shift = mirror(&tracer.map).unwrap_or(0);
    let slots = vectors(request).into_iter().map(|vector| (u32::from(vector.address) - shift, vector.name));
    let slots: Vec<(u32, &str, u16)> =
        slots.filter_map(|(slot, name)| Some((slot, name, request.space.word(slot)?))).collect();
    let mut has_table = false;
    for (slot, name, word) in slots {
        let map = &mut tracer.map;
        let target = map.resolve(slot, word);
        let is_reset = slot + shift == u32::from(RESET);
        let is_erased = word == 0xFFFF || word == 0 && map.kind(0).is_none();
        let is_followed = !is_erased && map.kind(target).is_some() && (is_reset || probe::read(map, target).is_some());
        // Where a program's own bytes may lie over the vectors, only a handler shows that they are vectors.
        let stands_apart = map.space.run_at(slot).is_some_and(|run| run.address >= 0xFF80);
        has_table |= is_reset && is_followed;
        if matches!(map.kind(slot), Some(Kind::Opcode | Kind::Operand)) || !(is_followed || has_table || stands_apart) {
            continue;
        }
        if is_erased {
            map.claim(slot, 2, Kind::Word);
        } else {
            map.claim_pointer(slot, target);
        }
        map.vectors.push((slot, name));
        if is_followed {
            tracer.follow(target);
        }
    }
}

/// A table of lines tells where instructions begin. Without one, a symbol that is not used as data may.
fn follow_debugging_data(tracer: &mut Tracer, request: &Request) {
    let lines = request.image.lines.iter().filter(|line| line.kind == LineKind::Instruction);
    let mut starts: Vec<(u32, usize)> = lines.map(|line| (line.address, 1)).collect();
    if starts.is_empty() {
        starts.extend(request.image.symbols.iter().filter(|symbol| symbol.is_label).map(|symbol| (symbol.value, 2)));
    }
    for (start, least) in starts {
        let map = &tracer.map;
        let start = request.space.far(start);
        let is_data = least > 1 && (map.mentioned.contains(&start) || text::length_at(map, start) > 0);
        if !is_data && probe::read(map, start).is_some_and(|reading| reading.length >= least) {
            tracer.follow(start);
            tracer.settle();
        }
    }
}

/// A dump with no vectors most likely begins with code.
fn follow_first_bytes(tracer: &mut Tracer) {
    let firsts = || tracer.map.space.runs().iter().map(|run| run.address);
    let likely = firsts().find(|&first| probe::read_unless_text(&tracer.map, first).is_some());
    if let Some(first) = likely.or_else(|| firsts().next().filter(|&first| text::length_at(&tracer.map, first) == 0)) {
        tracer.map.guessed.insert(first);
        tracer.follow(first);
        tracer.settle();
    }
}

/// Calls `visit` at each free address, in order. It gives how far to go on.
fn scan(tracer: &mut Tracer, visit: impl Fn(&mut Tracer, u32) -> usize) {
    for run in tracer.map.space.runs() {
        let mut at = 0;
        while at < run.length {
            let is_free = tracer.map.kinds[run.index + at] == Kind::Unknown;
            at += if is_free { visit(tracer, run.address + at as u32).max(1) } else { 1 };
        }
    }
}

/// The row of `JMP`s through which a ROM offers its routines to other programs.
fn follow_rows_of_jumps(tracer: &mut Tracer) {
    let jmp = match tracer.map.space.cpu {
        Cpu::M6800 | Cpu::Hc11 => 0x7E,
        Cpu::Hcs12 => 0x06,
        Cpu::Spc700 => 0x5F,
    };
    scan(tracer, |tracer, address| {
        let map = &tracer.map;
        if !matches!(*map.space.bytes_from(address), [a, _, _, b, _, _, c, ..] if [a, b, c] == [jmp; 3]) {
            return 1;
        }
        let row = tables::jumps(map, address);
        let targets = row.iter().filter_map(|&jump| map.target(&map.space.step(jump)?));
        let leads_to_known_code = targets.filter(|&target| map.number(target).is_some()).count() >= 2;
        if row.len() >= 3 && leads_to_known_code {
            for &jump in row.iter() {
                tracer.follow(jump);
            }
            tracer.settle();
        }
        row.len()
    });
}

fn guess(tracer: &mut Tracer) {
    scan(tracer, |tracer, address| {
        let map = &tracer.map;
        let bytes = map.space.bytes_from(address);
        let repeats = bytes.iter().take_while(|&&byte| byte == bytes[0]).count();
        let skipped = text::length_at(map, address).max(if repeats > 3 { repeats } else { 0 });
        if skipped > 0 {
            return skipped;
        }
        let follows_code = !matches!(map.kind(address.wrapping_sub(1)), Some(Kind::Unknown));
        let is_convincing = probe::read(map, address).is_some_and(|reading| {
            let is_doubtful = reading.leaves_image || map.mentioned.contains(&address);
            match (follows_code, is_doubtful) {
                (true, false) => reading.length >= GUESS_AFTER_CODE,
                (true, true) => reading.length >= 2 * GUESS_AFTER_CODE,
                (false, _) => reading.length >= GUESS_ANYWHERE && !reading.leaves_image,
            }
        });
        if is_convincing {
            tracer.map.guessed.insert(address);
            tracer.follow(address);
            tracer.settle();
        }
        1
    });
}
