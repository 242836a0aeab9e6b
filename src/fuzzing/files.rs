//! Program files, TOML files, and the disassembler.

use std::path::Path;
use std::sync::Arc;

use super::{choose, show};
use crate::analysis::Space;
use crate::analysis::dis::{self, Hints, Method, Request};
use crate::assembler::Assembler;
use crate::chips::usual_banking;
use crate::common::document::Document;
use crate::common::{Cpu, MemoryFiles, text};
use crate::debug::Program;
use crate::debug::scenario::Suite;
use crate::image::{Format, Image};
use crate::isa::Syntax;
use crate::machine::{Description, Goal, Machine, Run, SnesApu};

/// Larger programs would take most of the time and find nothing more.
const MOST_BYTES_WRITTEN: usize = 0x4000;

/// As they are, and with each checksum made right, which chance would seldom do.
pub(super) fn records(data: &[u8]) {
    load(data);
    let mended = |line: &str| {
        let (mark, sum) = if line.starts_with(':') { (1, 0_u8) } else { (2, 0xFF) };
        let kept = line.get(..line.len().checked_sub(2)?)?;
        let bytes = crate::common::number::hex_bytes(kept.get(mark..)?).ok()?;
        Some(format!("{kept}{:02X}\n", bytes.into_iter().fold(sum, u8::wrapping_sub)))
    };
    load(String::from_iter(String::from_utf8_lossy(data).lines().filter_map(mended)).as_bytes());
}

pub(super) fn load(data: &[u8]) {
    let image = match Image::parse("a", data) {
        Ok(image) => image,
        Err(error) => return show(error.diagnostics()),
    };
    show(image.warnings());
    write_and_read(&image);
    let mut moved = image.clone();
    if moved.move_to("a", 0xE000).is_ok() {
        assert!(moved.segments().first().is_none_or(|first| first.address == 0xE000), "it is moved elsewhere");
    }
    if image.snapshot.is_some() {
        SnesApu::with_image(&image).expect("a snapshot fits").run(4000);
    }
    let entry = image.entry.unwrap_or(0);
    let program = Program::new(vec![image], None, Arc::new(MemoryFiles::default()));
    assert!(!program.describe(entry).is_empty());
    for line in program.lines().take(100) {
        std::hint::black_box(line);
    }
}

/// Whatever a format can hold comes back from it.
pub(super) fn write_and_read(image: &Image) {
    if image.segments.iter().map(|segment| segment.bytes.len()).sum::<usize>() > MOST_BYTES_WRITTEN {
        return;
    }
    let segments = image.loadable().segments();
    // Only the assembler writes ELF, and it knows its CPU.
    let formats = [Format::SRecords, Format::IntelHex].into_iter().chain(image.cpu.map(|_| Format::Elf));
    for format in formats.filter(|_| !segments.is_empty()) {
        if let Ok(file) = image.to_file(format) {
            let read = Image::parse("b", &file).unwrap_or_else(|error| panic!("{format:?} is not read: {error}"));
            assert!(read.segments() == segments, "{format:?} gives other bytes back");
        }
    }
}

pub(super) fn toml(mut data: &[u8]) {
    let kind = *choose(&["machine", "hints", "test"], &mut data);
    let text = text::decode(data);
    let result = match kind {
        "machine" => Description::parse("a.toml", &text).map(|description| {
            let mut machine = Machine::new(&description, description.cpu.unwrap_or(Cpu::Hc11));
            show(&machine.load(&description, &[]).err());
            Run::new(Goal { cycles: Some(machine.cycles() + 500), ..Goal::default() })
                .advance(&mut machine, 1 << 40)
                .ok();
            machine.readouts();
        }),
        "hints" => {
            let mut image = Image::default();
            image.push(0xFF00, &Vec::from_iter((0..=u8::MAX).map(|at| at.wrapping_mul(151))));
            let space = Space::new(Cpu::Hc11, usual_banking(Cpu::Hc11), &image.segments());
            let hints = Hints::read(&[("a.toml".into(), text)], &space);
            hints.map(|hints| round_trip(&image, &space, &hints, Method::Follow, Syntax::Maker))
        }
        _ => Document::parse("a.test.toml", &text)
            .and_then(|document| Suite::read(&document, Path::new(""), &MemoryFiles::default()).map(drop)),
    };
    show(&result.err());
}

pub(super) fn disassemble(mut data: &[u8]) {
    let cpu = *choose(&Cpu::ALL, &mut data);
    let method = *choose(&[Method::Follow, Method::Guess, Method::Linear], &mut data);
    let syntaxes: &[_] =
        if cpu.arch().has_6502_spellings() { &[Syntax::Maker, Syntax::Mos6502] } else { &[Syntax::Maker] };
    let syntax = *choose(syntaxes, &mut data);
    let start = *choose(&[0x1_0000_u32.saturating_sub(data.len() as u32 + 1), 0, 0xC0, 0x8000], &mut data);
    let mut image = Image { entry: Some(start), ..Image::default() };
    image.push(start, &data[..data.len().min(0x8000)]);
    if !data.is_empty() {
        round_trip(&image, &Space::new(cpu, usual_banking(cpu), &image.segments()), &Hints::default(), method, syntax);
    }
}

fn round_trip(image: &Image, space: &Space, hints: &Hints, method: Method, syntax: Syntax) {
    let source = dis::disassemble(&Request { image, space, hints, chip: None, method, syntax });
    let assembly = Assembler::new().assemble("a.asm", &source).unwrap_or_else(|error| panic!("{error}\n{source}"));
    assert!(assembly.image().segments() == image.segments(), "other bytes come from:\n{source}");
}
