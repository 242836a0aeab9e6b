//! Writing an image's source lines as DWARF 2, which every tool for these CPUs reads.

use std::path::Path;

use gimli::write::{Address, AttributeValue, DwarfUnit, EndianVec, LineProgram, LineString, Result, Sections};
use gimli::{BigEndian, Encoding, LineEncoding};

use crate::image::{Image, Line, LineKind};

const ENCODING: Encoding = Encoding { format: gimli::Format::Dwarf32, version: 2, address_size: 4 };

/// Names and contents.
pub(super) fn sections(image: &Image, folder: &Path) -> Result<Vec<(&'static str, Vec<u8>)>> {
    let has_bytes = |line: &&Line| line.length > 0 && matches!(line.kind, LineKind::Instruction | LineKind::Data);
    let mut lines: Vec<&Line> = image.lines.iter().filter(has_bytes).collect();
    let Some(main_file) = lines.first().map(|line| path(&image.files[line.file as usize])) else {
        return Ok(Vec::new());
    };
    lines.sort_by_key(|line| line.address);
    let folder = path(&folder.to_string_lossy());

    let mut dwarf = DwarfUnit::new(ENCODING);
    dwarf.unit.line_program = line_program(image, &lines, &folder, &main_file);
    let root = dwarf.unit.get_mut(dwarf.unit.root());
    root.set(gimli::DW_AT_name, AttributeValue::String(main_file));
    root.set(gimli::DW_AT_comp_dir, AttributeValue::String(folder));
    root.set(gimli::DW_AT_producer, AttributeValue::String("eclock".into()));
    root.set(gimli::DW_AT_language, AttributeValue::Language(gimli::DW_LANG_Mips_Assembler));
    let address = |address: u64| AttributeValue::Address(Address::Constant(address));
    root.set(gimli::DW_AT_low_pc, address(lines[0].address.into()));
    root.set(gimli::DW_AT_high_pc, address(lines.iter().map(|line| end(line)).max().unwrap_or(0)));

    let mut sections = Sections::new(EndianVec::new(BigEndian));
    dwarf.write(&mut sections)?;
    let mut written = Vec::new();
    sections.for_each_mut(|id, section| {
        written.push((id.name(), section.take()));
        Result::Ok(())
    })?;
    written.retain(|(_, bytes)| !bytes.is_empty());
    Ok(written)
}

/// Lines of data are told from instructions by not being statements.
fn line_program(image: &Image, lines: &[&Line], folder: &[u8], main_file: &[u8]) -> LineProgram {
    let string = |bytes: &[u8]| LineString::String(bytes.to_vec());
    let mut program =
        LineProgram::new(ENCODING, LineEncoding::default(), string(folder), None, string(main_file), None);
    let folder = program.default_directory();
    let files: Vec<_> = image.files.iter().map(|file| program.add_file(string(&path(file)), folder, None)).collect();
    for sequence in lines.chunk_by(|line, next| end(line) == u64::from(next.address)) {
        let start = u64::from(sequence[0].address);
        program.begin_sequence(Some(Address::Constant(start)));
        for line in sequence {
            let row = program.row();
            row.address_offset = u64::from(line.address) - start;
            row.file = files[line.file as usize];
            row.line = line.number.into();
            row.is_statement = line.kind == LineKind::Instruction;
            program.generate_row();
        }
        program.end_sequence(end(sequence[sequence.len() - 1]) - start);
    }
    program
}

fn end(line: &Line) -> u64 {
    u64::from(line.address) + u64::from(line.length)
}

/// DWARF has no room for an empty path, or a NUL in one.
fn path(text: &str) -> Vec<u8> {
    if text.is_empty() { b".".into() } else { text.replace('\0', "?").into() }
}
