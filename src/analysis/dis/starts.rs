//! The places that tracing starts from, the surest first.

use super::code_map::{CodeMap, Kind};
use super::hints::DataType;
use super::request::{Method, Request};
use super::trace::Tracer;
use super::{plausibility, tables, text};
use crate::chips::{self, Vector};
use crate::common::{Banked, Cpu, RESET_VECTOR};
use crate::image::LineKind;
use crate::isa::{self, Mnemonic, Operand, Operation, Size, Value};

/// A run from here up holds nothing but vectors.
const VECTORS_START: Banked = Banked::unpaged(0xFF80);
/// How many instructions must read well for a guess: just after other code, and anywhere.
const GUESS_AFTER_CODE: usize = 3;
const GUESS_ANYWHERE: usize = 12;

pub(super) fn trace<'a>(map: CodeMap<'a>, request: &Request) -> CodeMap<'a> {
    let Request { image, space, hints, .. } = *request;
    let mut tracer = Tracer::new(map, hints);
    let entry = image.entry.map(|entry| space.locate(entry));
    let pointers = hints.ranges.iter().filter(|range| range.data_type == DataType::Pointers);
    let slots = pointers.flat_map(|range| range.first.through(range.last).step_by(2));
    let declared: Vec<Banked> = slots.filter_map(|slot| tracer.map.pointers.get(&slot).copied()).collect();
    if let Some(entry) = entry {
        tracer.follow(entry);
    }
    follow_vectors(&mut tracer, request);
    let has_own_start = !tracer.map.steps.is_empty();
    for &start in hints.entries.iter().chain(&hints.executed).chain(&declared) {
        tracer.follow(start);
    }
    tracer.follow_indirect();
    let has_hinted_start = !hints.entries.is_empty() || !hints.executed.is_empty();
    follow_debugging_data(&mut tracer, request);
    let is_dump =
        !has_own_start && !has_hinted_start && image.lines.iter().all(|line| line.kind != LineKind::Instruction);
    if is_dump {
        follow_first_bytes(&mut tracer);
    }
    follow_rows_of_jumps(&mut tracer);
    if is_dump || request.method == Method::Guess {
        guess(&mut tracer);
    }
    tracer.map
}

/// A vector that differs from chip to chip has no name unless the chip is known.
fn vectors(request: &Request) -> Vec<Vector> {
    let arch = request.space.arch();
    if arch.conventions.is_uploaded {
        let reset = Vector { address: RESET_VECTOR, name: "Vreset" };
        return if request.image.entry.is_some() { Vec::new() } else { vec![reset] };
    }
    if let Some(chip) = request.chip.filter(|chip| chip.cpu == request.space.cpu) {
        return chip.vectors().collect();
    }
    let unnamed_unless_common = |vector: Vector| {
        if vector.address >= arch.vectors.lowest_common { vector } else { Vector { name: "", ..vector } }
    };
    let chip = chips::named(chips::defaults(request.space.cpu).chip_for_vectors);
    chip.into_iter().flat_map(|chip| chip.vectors()).map(unnamed_unless_common).collect()
}

/// How far below their own addresses the vectors are: a 6800's ROM is often seen again at the top of memory.
fn mirror(map: &CodeMap) -> Option<u16> {
    let run = map.space.runs().last().filter(|_| map.space.arch().conventions.rom_is_mirrored)?;
    let end = run.end();
    let is_rom =
        run.length >= 0x100 && run.length.is_power_of_two() && (end.number() as usize).is_multiple_of(run.length);
    let reset = map.space.word(end.checked_sub(2)?).filter(|_| is_rom)?;
    plausibility::read(map, reset.into()).map(|_| end.near().wrapping_neg())
}

fn follow_vectors(tracer: &mut Tracer, request: &Request) {
    let shift = mirror(&tracer.map).unwrap_or(0);
    let slots = vectors(request).into_iter().map(|vector| (Banked::unpaged(vector.address - shift), vector.name));
    let slots: Vec<(Banked, &str, u16)> =
        slots.filter_map(|(slot, name)| Some((slot, name, request.space.word(slot)?))).collect();
    let mut has_table = false;
    for (slot, name, word) in slots {
        let map = &mut tracer.map;
        let target = map.resolve(slot, word);
        let is_reset = slot.near() + shift == RESET_VECTOR;
        let is_erased = word == 0xFFFF || word == 0 && !map.space.has(Banked::default());
        let is_followed =
            !is_erased && map.kind(target).is_some() && (is_reset || plausibility::read(map, target).is_some());
        // Where a program's own bytes may lie over the vectors, only a handler shows that they are vectors.
        let stands_apart = map.space.run_at(slot).is_some_and(|run| run.address >= VECTORS_START);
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
        let start = request.space.locate(start);
        let is_data = least > 1 && (map.mentioned.contains(&start) || text::length_at(map, start) > 0);
        if !is_data && plausibility::read(map, start).is_some_and(|trial| trial.length >= least) {
            tracer.follow(start);
            tracer.follow_indirect();
        }
    }
}

/// A dump with no vectors most likely begins with code.
fn follow_first_bytes(tracer: &mut Tracer) {
    let firsts = || tracer.map.space.runs().iter().map(|run| run.address);
    let likely = firsts().find(|&first| plausibility::read_unless_text(&tracer.map, first).is_some());
    if let Some(first) = likely.or_else(|| firsts().next().filter(|&first| text::length_at(&tracer.map, first) == 0)) {
        tracer.map.guessed.insert(first);
        tracer.follow(first);
        tracer.follow_indirect();
    }
}

/// Calls `visit` at each free address, in order. It gives how far to go on.
fn scan(tracer: &mut Tracer, visit: impl Fn(&mut Tracer, Banked) -> usize) {
    for run in tracer.map.space.runs() {
        let mut at = 0;
        while at < run.length {
            let is_free = tracer.map.kinds[run.index + at] == Kind::Unknown;
            at += if is_free { visit(tracer, run.address + at).max(1) } else { 1 };
        }
    }
}

/// The row of `JMP`s through which a ROM offers its routines to other programs.
fn follow_rows_of_jumps(tracer: &mut Tracer) {
    let Some(jmp) = absolute_jump_opcode(tracer.map.space.cpu) else { return };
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
            tracer.follow_indirect();
        }
        row.len()
    });
}

fn absolute_jump_opcode(cpu: Cpu) -> Option<u8> {
    let target = Operand::Address(Value::new(0).sized(Size::Long));
    let encoded = isa::encode(Mnemonic::for_operation(cpu, Operation::Jump)?, &[target], 0).ok()?;
    encoded.bytes().first().copied()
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
        let follows_code = !matches!(map.kind_before(address), Some(Kind::Unknown));
        let is_convincing = plausibility::read(map, address).is_some_and(|trial| {
            let is_doubtful = trial.leaves_image || map.mentioned.contains(&address);
            match (follows_code, is_doubtful) {
                (true, false) => trial.length >= GUESS_AFTER_CODE,
                (true, true) => trial.length >= 2 * GUESS_AFTER_CODE,
                (false, _) => trial.length >= GUESS_ANYWHERE && !trial.leaves_image,
            }
        });
        if is_convincing {
            tracer.map.guessed.insert(address);
            tracer.follow(address);
            tracer.follow_indirect();
        }
        1
    });
}
