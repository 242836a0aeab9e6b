//! The EEPROM's command controller, after the EETS4K V2 block guide, with the times of the MC9S12DT256 device guide.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::memory::{BLANK as ERASED, Memory, MemoryId};
use crate::machine::core::netlist::Builder;

const ECLKDIV: u16 = 0;
const ECNFG: u16 = 3;
const EPROT: u16 = 4;
const ESTAT: u16 = 5;
const ECMD: u16 = 6;

// ECLKDIV.
const EDIVLD: u8 = 0x80;
const PRDIV8: u8 = 0x40;
// EPROT.
const EPOPEN: u8 = 0x80;
const EPDIS: u8 = 0x08;
const EP: u8 = 0x07;
// ESTAT, whose first two have their enables at the same places in ECNFG.
const CBEIF: u8 = 0x80;
const CCIF: u8 = 0x40;
const PVIOL: u8 = 0x20;
const ACCERR: u8 = 0x10;
const BLANK: u8 = 0x04;

// ECMD (Table 1-10).
const ERASE_VERIFY: u8 = 0x05;
const PROGRAM: u8 = 0x20;
const SECTOR_ERASE: u8 = 0x40;
const MASS_ERASE: u8 = 0x41;
const SECTOR_MODIFY: u8 = SECTOR_ERASE | PROGRAM;

const SECTOR_BYTES: usize = 4;
/// EP protects the top 64 to 512 bytes (Table 1-6).
const PROTECTION_STEP: usize = 64;
/// The byte from which a reset loads EPROT, counted back from the end (1.3.2.5).
const PROTECTION_BYTE: usize = 3;

#[derive(Clone, Copy)]
struct Command {
    offset: usize,
    word: [u8; 2],
    code: u8,
}

/// How far the program has come in the command write sequence: an aligned word, ECMD, and then CBEIF (1.4.1.2).
#[derive(Clone, Copy)]
enum Sequence {
    Idle,
    /// The other byte of a word comes in the same cycle or not at all.
    HalfWord {
        offset: usize,
        high: u8,
        at: Cycle,
    },
    Addressed(Command),
    Ready(Command),
}

#[derive(Clone)]
struct Eeprom {
    array: MemoryId,
    request: Requests,
    divider: u8,
    enables: u8,
    /// Loaded when it is first needed, because files are loaded after the first reset.
    protection: Option<u8>,
    /// PVIOL, ACCERR and BLANK.
    flags: u8,
    code: u8,
    sequence: Sequence,
    /// The active command, and the cycle at which it ends.
    running: Option<(Command, Cycle)>,
    /// The command in the buffer, which starts when the active one ends (1.4.1).
    waiting: Option<Command>,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=0x0B)?;
    let array = builder.controlled_memory(table.need("eeprom")?)?;
    Ok(Box::new(Eeprom::new(array, super::request(table.need("vector")?)?)))
}

impl Eeprom {
    fn new(array: MemoryId, request: Requests) -> Eeprom {
        Eeprom {
            array,
            request,
            divider: 0,
            enables: 0,
            protection: None,
            flags: 0,
            code: 0,
            sequence: Sequence::Idle,
            running: None,
            waiting: None,
        }
    }

    /// The value of ESTAT (1.3.2.6).
    fn estat(&self) -> u8 {
        self.flags | (u8::from(self.waiting.is_none()) * CBEIF) | (u8::from(self.running.is_none()) * CCIF)
    }

    fn stored_protection(&self, memory: &Memory) -> u8 {
        memory.bytes(self.array).iter().nth_back(PROTECTION_BYTE - 1).copied().unwrap_or(ERASED)
    }

    fn protection(&mut self, context: &mut Context) -> u8 {
        let stored = self.stored_protection(context.memory);
        *self.protection.get_or_insert(stored)
    }

    fn protected_bytes(&mut self, context: &mut Context) -> usize {
        match self.protection(context) {
            bits if bits & EPOPEN == 0 => usize::MAX,
            bits if bits & EPDIS == 0 => PROTECTION_STEP * usize::from((bits & EP) + 1),
            _ => 0,
        }
    }

    /// An illegal operation sets ACCERR or PVIOL and aborts the sequence (1.4.1.4).
    fn abort_sequence(&mut self, flag: u8) {
        self.flags |= flag;
        self.sequence = Sequence::Idle;
    }

    fn reject_store(&mut self, context: &mut Context) {
        self.abort_sequence(ACCERR);
        let message = "a plain store does not change the EEPROM: set ECLKDIV, store one aligned word, give a command in \
                       ECMD and start it in ESTAT, or put the variable in RAM";
        context.warnings.once("eeprom store", || message.into());
    }

    fn begin(&mut self, command: Command, now: Cycle, context: &mut Context) {
        // Each command takes so many ticks of EECLK and so many bus cycles (device guide A.3.1).
        let (ticks, cycles) = match command.code {
            PROGRAM => (9, 25),
            SECTOR_ERASE => (4000, 0),
            SECTOR_MODIFY => (4009, 25),
            MASS_ERASE => (20_000, 0),
            _ => {
                let bytes = context.memory.bytes_mut(self.array);
                let words = bytes.iter().position(|&byte| byte != ERASED).map_or(bytes.len() / 2, |at| at / 2 + 1);
                (0, words as Cycle + 10)
            }
        };
        let divisor = u64::from((self.divider & 0x3F) + 1) * if self.divider & PRDIV8 == 0 { 1 } else { 8 };
        let crystal = 2 * context.clock.hertz_at_reset();
        // EECLK must be from 150 to 200 kHz (1.4.1.1).
        if ticks > 0 && !(150_000..=200_000).contains(&(crystal / divisor)) {
            let rate = crystal / divisor / 1000;
            let message = || format!("ECLKDIV gives the EEPROM {rate} kHz, and a real one needs 150 to 200 kHz");
            context.warnings.once("eeprom clock", message);
        }
        self.running = Some((command, now + context.clock.cycles_in(ticks * divisor, crystal) + cycles));
        // The array gives no valid data while a command runs (1.4.1.4).
        context.memory.disconnect(Some(self.array));
    }

    fn complete(&mut self, Command { offset, word, code }: Command, context: &mut Context) {
        let bytes = context.memory.bytes_mut(self.array);
        match code {
            MASS_ERASE => bytes.fill(ERASED),
            SECTOR_ERASE | SECTOR_MODIFY => {
                for byte in bytes.iter_mut().skip(offset - offset % SECTOR_BYTES).take(SECTOR_BYTES) {
                    *byte = ERASED;
                }
            }
            ERASE_VERIFY if bytes.iter().all(|&byte| byte == ERASED) => self.flags |= BLANK,
            _ => {}
        }
        if code & PROGRAM == 0 {
            return;
        }
        // A word must be erased before it is programmed (1.4.1.3).
        for (byte, new) in bytes[offset..].iter_mut().zip(word) {
            if *byte != ERASED {
                let message = "this EEPROM word was not erased before it was programmed, so its zeros stay";
                context.warnings.once("eeprom not erased", || message.into());
            }
            *byte &= new;
        }
    }

    /// STOP ends the running command and the one that waits (1.5.2).
    fn abort(&mut self, context: &mut Context) {
        self.running = None;
        self.waiting = None;
        self.abort_sequence(ACCERR);
        context.memory.disconnect(None);
        let message =
            "STOP aborted an EEPROM command: its bytes are unchanged here, and may be anything on a real chip";
        context.warnings.once("eeprom aborted", || message.into());
    }

    fn write_command(&mut self, code: u8, context: &mut Context) {
        let Sequence::Addressed(command) = self.sequence else { return self.abort_sequence(ACCERR) };
        self.code = code & (SECTOR_MODIFY | ERASE_VERIFY);
        match code {
            // A mass erase needs all protection off (1.3.2.5).
            MASS_ERASE if self.protected_bytes(context) > 0 => self.abort_sequence(PVIOL),
            ERASE_VERIFY | PROGRAM | SECTOR_ERASE | MASS_ERASE | SECTOR_MODIFY => {
                self.sequence = Sequence::Ready(Command { code, ..command });
            }
            _ => self.abort_sequence(ACCERR),
        }
    }

    fn launch(&mut self, command: Command, context: &mut Context) {
        self.sequence = Sequence::Idle;
        self.flags &= !BLANK;
        if self.running.is_some() {
            self.waiting = Some(command);
        } else {
            self.begin(command, context.now, context);
        }
    }

    /// EPOPEN and EPDIS can only be cleared, and EP is fixed once EPDIS is clear (1.3.2.5).
    fn write_protection(&mut self, value: u8, context: &mut Context) {
        let old = self.protection(context);
        let size = if old & EPDIS == 0 { old } else { value } & EP;
        self.protection = Some(old & !EP & (value | !(EPOPEN | EPDIS)) | size);
    }
}

impl Device for Eeprom {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        *self = Eeprom::new(self.array, self.request);
        context.memory.disconnect(None);
    }

    fn catch_up(&mut self, context: &mut Context) {
        if matches!(self.sequence, Sequence::HalfWord { at, .. } if at < context.now) {
            self.reject_store(context);
        }
        while let Some((command, end)) = self.running.take_if(|&mut (_, end)| end <= context.now) {
            self.complete(command, context);
            match self.waiting.take() {
                Some(next) => self.begin(next, end, context),
                None => context.memory.disconnect(None),
            }
        }
        if context.is_stopped && self.running.is_some() {
            self.abort(context);
        }
    }

    fn status(&self, _: View) -> Status {
        let lone_byte = if let Sequence::HalfWord { at, .. } = self.sequence { at + 1 } else { NEVER };
        Status {
            next_event: self.running.map_or(NEVER, |(_, end)| end).min(lone_byte),
            requests: self.request.when(self.estat() & self.enables != 0),
        }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        PendingActivity { busy: self.running.is_some(), ..PendingActivity::default() }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = true;
        if offset == EPROT { self.protection(context) } else { self.peek(offset, context.view()) }
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        match (offset, self.sequence) {
            (ECMD, Sequence::Idle) => {}
            (ECMD, _) => self.write_command(value, context),
            (ESTAT, Sequence::Ready(command)) if value & CBEIF != 0 => self.launch(command, context),
            (ESTAT, Sequence::Idle) => self.flags &= !(value & (PVIOL | ACCERR)),
            // ECLKDIV takes one write (1.3.2.1).
            (ECLKDIV, Sequence::Idle) if self.divider == 0 => self.divider = value | EDIVLD,
            (ECNFG, Sequence::Idle) => self.enables = value & (CBEIF | CCIF),
            (EPROT, Sequence::Idle) => self.write_protection(value, context),
            (_, Sequence::Idle) => {}
            // Any other write in the middle of a sequence is an access error (1.4.1.4).
            _ => self.abort_sequence(ACCERR),
        }
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        match offset {
            ECLKDIV => self.divider,
            ECNFG => self.enables,
            EPROT => self.protection.unwrap_or_else(|| self.stored_protection(view.memory)),
            ESTAT => self.estat(),
            ECMD => self.code,
            _ => 0,
        }
    }

    fn write_memory(&mut self, offset: usize, value: u8, context: &mut Context) {
        // A sequence needs ECLKDIV written, an empty buffer, an aligned word and no error flag (1.4.1.4).
        let may_start = self.divider != 0 && self.waiting.is_none() && offset.is_multiple_of(2);
        match self.sequence {
            Sequence::Idle if self.flags & (PVIOL | ACCERR) != 0 => {}
            Sequence::Idle if may_start => self.sequence = Sequence::HalfWord { offset, high: value, at: context.now },
            Sequence::HalfWord { offset: first, high, .. } if offset == first + 1 => {
                self.sequence = Sequence::Addressed(Command { offset: first, word: [high, value], code: 0 });
                if context.memory.bytes_mut(self.array).len() - first <= self.protected_bytes(context) {
                    self.abort_sequence(PVIOL);
                }
            }
            _ => self.reject_store(context),
        }
    }
}
