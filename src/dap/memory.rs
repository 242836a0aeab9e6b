//! Memory as bytes and as instructions.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::client::{Client, reference};
use super::error::{Answer, RequestError};
use super::requests::{Disassemble, ReadMemory, WriteMemory};
use super::responses::{Disassembly, Instruction, Memory, Written};
use super::session::Session;
use crate::common::number;
use crate::debug::Action;
use crate::debug::inspect::{Disassembled, bytes_at, instructions};
use crate::protocol::lenient::{BadField, Lenient};

const MAX_INSTRUCTIONS: u32 = 0x1_0000;
/// Decoding that begins this far back has nearly always fallen into step.
const RUN_UP_BYTES: u32 = 32;

/// A reference, whose name is `key`, with its offset. It may lie outside memory.
pub(super) fn address_in(reference: &Lenient<String>, key: &str, offset: Lenient<i64>) -> Result<i64, BadField> {
    let address = number::parse(reference.require(key)?).and_then(|address| i64::try_from(address).ok());
    Ok(address.ok_or_else(|| BadField::new(key, "an address"))?.saturating_add(offset.or(0)))
}

pub(super) fn read(session: &mut Session, arguments: &ReadMemory, _: &mut Client) -> Answer<Memory> {
    let start = address_in(&arguments.memory_reference, "memoryReference", arguments.offset)?;
    let wanted = u64::from(arguments.count.require_count("count")?);
    let Ok(address) = u32::try_from(start) else {
        let unreadable = if start < 0 { start.unsigned_abs().min(wanted) } else { wanted };
        return Ok(Memory { address: start.to_string(), data: None, unreadable_bytes: Some(unreadable) });
    };
    let bytes = bytes_at(session.machine(), address, wanted as usize);
    Ok(Memory {
        address: reference(address),
        data: Some(BASE64_STANDARD.encode(&bytes)),
        unreadable_bytes: Some(wanted - bytes.len() as u64).filter(|&count| count > 0),
    })
}

pub(super) fn write(session: &mut Session, arguments: &WriteMemory, client: &mut Client) -> Answer<Written> {
    let bytes = BASE64_STANDARD.decode(arguments.data.require("data")?).map_err(|_| BadField::new("data", "base64"))?;
    let address = address_in(&arguments.memory_reference, "memoryReference", arguments.offset)?;
    let address = u32::try_from(address).unwrap_or(u32::MAX);
    let room = bytes_at(session.machine(), address, bytes.len()).len();
    if room < bytes.len() && !arguments.allow_partial.or(false) {
        return Err(RequestError::new("this reaches outside memory"));
    }
    for (&byte, address) in bytes[..room].iter().zip(address..=u32::MAX) {
        session.debugger.act(Action::SetByte(address, byte));
    }
    session.note_change(client);
    Ok(Written { bytes_written: room })
}

/// There are as many rows as were asked for, and those outside memory are marked.
pub(super) fn disassemble(session: &mut Session, arguments: &Disassemble, client: &mut Client) -> Answer<Disassembly> {
    let machine = session.machine();
    let program = session.program();
    let wanted = arguments.instruction_count.require_count("instructionCount")?;
    let offset = arguments.instruction_offset.or(0);
    if offset.unsigned_abs().max(wanted.into()) > MAX_INSTRUCTIONS.into() {
        return Err(RequestError::new(format!("at most {MAX_INSTRUCTIONS} instructions can be shown or skipped")));
    }
    let origin = address_in(&arguments.memory_reference, "memoryReference", arguments.offset)?;
    let origin = u32::try_from(origin).unwrap_or(u32::MAX);
    let mut earlier: Vec<Disassembled> = Vec::new();
    while (earlier.len() as i64) < -offset {
        let Some(row) = instruction_before(session, earlier.last().map_or(origin, |row| row.address)) else { break };
        earlier.push(row);
    }
    let missing = (-offset - earlier.len() as i64).max(0) as usize;
    let rows = earlier.into_iter().rev().chain(instructions(machine, program, origin).skip(offset.max(0) as usize));

    let shown = |Disassembled { address, bytes, text }| {
        let place = program.line_at(address).filter(|it| it.line.address == address);
        let (location, line) =
            place.and_then(|it| Some((client.source(it.file)?, client.line(it.line.number)))).unzip();
        Instruction {
            address: reference(address),
            instruction_bytes: Some(number::hex_text(&bytes, " ")),
            instruction: text,
            symbol: program.label_at(address).map(str::to_owned),
            location,
            line,
            presentation_hint: None,
        }
    };
    let invalid = Instruction { address: "-1".into(), presentation_hint: Some("invalid"), ..Instruction::default() };
    let padding = std::iter::repeat(invalid);
    let rows = padding.clone().take(missing).chain(rows.map(shown)).chain(padding);
    Ok(Disassembly { instructions: rows.take(wanted as usize).collect() })
}

/// The instruction that ends at `end`, or else the byte before it.
fn instruction_before(session: &Session, end: u32) -> Option<Disassembled> {
    let machine = session.machine();
    let program = session.program();
    let last = end.checked_sub(1)?;
    let byte = machine.peek_far(last)?;
    let line_start = program
        .line_at(last)
        .map(|it| last & !0xFFFF | it.line.address)
        .filter(|start| last - start.min(&last) < RUN_UP_BYTES);
    let from = |start| {
        let row = instructions(machine, program, start).take_while(|row| row.address < end).last()?;
        (row.address + row.bytes.len() as u32 == end).then_some(row)
    };
    let found = line_start.into_iter().chain(end.saturating_sub(RUN_UP_BYTES)..end).find_map(from);
    Some(found.unwrap_or(Disassembled { address: last, bytes: vec![byte], text: "(data)".into() }))
}
