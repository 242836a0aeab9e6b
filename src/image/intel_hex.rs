//! Intel HEX.

use super::Image;
use super::records::{self, Reader, Record, RecordKind, big_endian};
use crate::common::Diagnostic;

const SUM: u8 = 0;
const BYTES_PER_RECORD: usize = 16;

const DATA: u8 = 0;
const END: u8 = 1;
const SEGMENT_BASE: u8 = 2;
const SEGMENT_START: u8 = 3;
const LINEAR_BASE: u8 = 4;
const LINEAR_START: u8 = 5;

#[derive(Default)]
pub(super) struct IntelHex {
    base: u32,
}

impl Reader for IntelHex {
    const NAME: &str = "an Intel HEX record";
    const CAN_BE_JOINED: bool = false;

    fn mark(line: &str) -> Option<&str> {
        line.starts_with(':').then_some(":")
    }

    fn take(&mut self, record: &Record, image: &mut Image) -> Result<RecordKind, Diagnostic> {
        let bytes = record.verified(5, SUM)?;
        let offset = big_endian(&bytes[1..3]);
        let kind = bytes[3];
        let data = &bytes[4..];
        match (kind, data.len()) {
            (DATA, _) => record.load(image, self.base + offset, data)?,
            // The 8-bit form of the format keeps the start address here.
            (END, 0) => image.entry = image.entry.or((offset != 0).then_some(offset)),
            (SEGMENT_BASE, 2) => self.base = big_endian(data) << 4,
            (LINEAR_BASE, 2) => self.base = big_endian(data) << 16,
            (SEGMENT_START, 4) => image.entry = Some((big_endian(&data[..2]) << 4) + big_endian(&data[2..])),
            (LINEAR_START, 4) => image.entry = Some(big_endian(data)),
            (END..=LINEAR_START, length) => {
                return Err(record.error(0..2, format!("a record of type {kind:02X} cannot hold {length} bytes")));
            }
            _ => return Err(record.error(6..8, format!("there is no record type {kind:02X}"))),
        }
        Ok(match kind {
            END => RecordKind::End,
            DATA if data.is_empty() => RecordKind::Empty,
            _ => RecordKind::Body,
        })
    }
}

pub(super) fn write(image: &Image) -> String {
    let mut text = String::new();
    let mut record = |kind: u8, offset: u16, data: &[u8]| {
        records::write(&mut text, ":", &[&[data.len() as u8], &offset.to_be_bytes()[..], &[kind], data].concat(), SUM);
    };
    let mut bank = 0;
    for segment in image.segments() {
        let mut done = 0;
        while done < segment.bytes.len() {
            let address = segment.address + done as u32;
            if address >> 16 != bank {
                bank = address >> 16;
                record(LINEAR_BASE, 0, &(bank as u16).to_be_bytes());
            }
            let left_in_bank = 0x1_0000 - usize::from(address as u16);
            let length = BYTES_PER_RECORD.min(left_in_bank).min(segment.bytes.len() - done);
            record(DATA, address as u16, &segment.bytes[done..done + length]);
            done += length;
        }
    }
    if let Some(entry) = image.entry {
        record(LINEAR_START, 0, &entry.to_be_bytes());
    }
    record(END, 0, &[]);
    text
}
