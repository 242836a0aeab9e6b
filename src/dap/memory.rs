//! Memory as bytes and as instructions.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::session::Session;
use super::wire::{Answer, Client, RequestError, count, reference, string};
use crate::common::number;
use crate::debug::Action;
use crate::debug::inspect::{Disassembled, bytes_at, instructions};

const MAX_INSTRUCTIONS: u32 = 0x1_0000;
/// Decoding that begins this far back has nearly always fallen into step.
const RUN_UP_BYTES: u32 = 32;

/// The address under `key`, with the `offset` beside it. It may lie outside memory.
pub(super) fn address_in(arguments: &Value, key: &str) -> Result<i64, RequestError> {
    let address = number::parse(string(arguments, key)?).and_then(|address| i64::try_from(address).ok());
    Ok(address
        .ok_or_else(|| RequestError::lacking(key, "an address"))?
        .saturating_add(arguments["offset"].as_i64().unwrap_or(0)))
}

pub(super) fn read(session: &mut Session, arguments: &Value, _: &mut Client) -> Answer {
    let (start, wanted) = (address_in(arguments, "memoryReference")?, count(arguments, "count")?);
    let Ok(address) = u32::try_from(start) else {
        let unreadable = if start < 0 { start.unsigned_abs().min(wanted.into()) } else { wanted.into() };
        return Ok(json!({"address": start.to_string(), "unreadableBytes": unreadable}));
    };
    let bytes = bytes_at(session.machine(), address, wanted as usize);
    let unreadable = Some(wanted as usize - bytes.len()).filter(|&count| count > 0);
    Ok(json!({"address": reference(address), "data": BASE64_STANDARD.encode(&bytes), "unreadableBytes": unreadable}))
}

pub(super) fn write(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let bytes =
        BASE64_STANDARD.decode(string(arguments, "data")?).map_err(|_| RequestError::lacking("data", "base64"))?;
    let address = u32::try_from(address_in(arguments, "memoryReference")?).unwrap_or(u32::MAX);
    let room = bytes_at(session.machine(), address, bytes.len()).len();
    if room < bytes.len() && arguments["allowPartial"] != true {
        return Err(RequestError::new("this reaches outside memory"));
    }
    for (&byte, address) in bytes[..room].iter().zip(address..=u32::MAX) {
        session.debugger.act(Action::SetByte(address, byte));
    }
    session.note_change(client);
    Ok(json!({"bytesWritten": room}))
}

/// There are as many rows as were asked for, and those outside memory are marked.
pub(super) fn disassemble(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let (machine, program) = (session.machine(), session.program());
    let (wanted, offset) =
        (count(arguments, "instructionCount")?, arguments["instructionOffset"].as_i64().unwrap_or(0));
    if offset.unsigned_abs().max(wanted.into()) > MAX_INSTRUCTIONS.into() {
        return Err(RequestError::new(format!("at most {MAX_INSTRUCTIONS} instructions can be shown or skipped")));
    }
    let origin = u32::try_from(address_in(arguments, "memoryReference")?).unwrap_or(u32::MAX);
    let mut earlier: Vec<Disassembled> = Vec::new();
    while (earlier.len() as i64) < -offset {
        let Some(row) = instruction_before(session, earlier.last().map_or(origin, |row| row.address)) else { break };
        earlier.push(row);
    }
    let missing = (-offset - earlier.len() as i64).max(0) as usize;
    let rows = earlier.into_iter().rev().chain(instructions(machine, program, origin).skip(offset.max(0) as usize));

    let shown = |Disassembled { address, bytes, text }| {
        let place = program.line_at(address).filter(|it| it.line.address == address);
        let place = place.map(|it| (client.source(it.file), client.line(it.line.number)));
        let (source, line) = place.filter(|(source, _)| !source.is_null()).unzip();
        let bytes = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(" ");
        json!({
            "address": reference(address), "instructionBytes": bytes, "instruction": text,
            "symbol": program.label_at(address), "location": source, "line": line,
        })
    };
    let nothing = std::iter::repeat(json!({"address": "-1", "instruction": "", "presentationHint": "invalid"}));
    let rows = nothing.clone().take(missing).chain(rows.map(shown)).chain(nothing);
    Ok(json!({"instructions": Value::from_iter(rows.take(wanted as usize))}))
}

/// The instruction that ends at `end`, or else the byte before it.
fn instruction_before(session: &Session, end: u32) -> Option<Disassembled> {
    let (machine, program, last) = (session.machine(), session.program(), end.checked_sub(1)?);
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
