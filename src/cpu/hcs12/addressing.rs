//! From an instruction's bytes to the address of its operand (S12CPUV2 Reference Manual, sections 3.6 to 3.9).

use super::Hcs12;
use crate::cpu::Register::D;
use crate::cpu::branch::displace;
use crate::cpu::{Core, WordBus};

#[derive(Clone, Copy)]
pub(super) enum Mode {
    Direct,
    Extended,
    Indexed,
}

/// The classes of operand that the manual times alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// DIR and IDX: one byte.
    Short,
    /// EXT and IDX1: two bytes.
    Long,
    /// IDX2: a postbyte and a 16-bit offset.
    Offset16,
    /// `[D,IDX]` and `[IDX2]`, whose address is that of a pointer.
    Indirect,
}

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub address: u16,
    pub form: Form,
}

impl Operand {
    /// Spends the cycles that come before a read: `f` to add a 16-bit offset, or `fIf` to follow a pointer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resolve(self, bus: &mut impl WordBus) -> u16 {
        match self.form {
            Form::Short | Form::Long => self.address,
            Form::Offset16 => {
                bus.idle();
                self.address
            }
            Form::Indirect => {
                bus.idle();
                let address = bus.read_word(self.address);
                bus.idle();
                address
            }
        }
    }

    /// Spends the cycles that come before a write: `P`, or `PIf` to follow a pointer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resolve_for_store(self, bus: &mut impl WordBus) -> u16 {
        if let Form::Short | Form::Long = self.form {
            bus.idle();
        }
        self.resolve(bus)
    }

    /// Spends the cycle that the queue still needs, after the data has moved, to make up for a long operand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn refill(self, bus: &mut impl WordBus) {
        if let Form::Long | Form::Offset16 = self.form {
            bus.idle();
        }
    }
}

impl Hcs12 {
    /// Takes a byte from the queue, which costs no cycle.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fetch(&mut self, bus: &impl WordBus) -> u8 {
        let byte = bus.queued(self.pc);
        self.pc = self.pc.wrapping_add(1);
        byte
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fetch_word(&mut self, bus: &impl WordBus) -> u16 {
        u16::from_be_bytes([self.fetch(bus), self.fetch(bus)])
    }

    /// Decodes an operand that `trailing` more bytes of the instruction follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn operand(&mut self, bus: &impl WordBus, mode: Mode, trailing: u16) -> Operand {
        match mode {
            Mode::Direct => Operand { address: self.fetch(bus).into(), form: Form::Short },
            Mode::Extended => Operand { address: self.fetch_word(bus), form: Form::Long },
            Mode::Indexed => self.indexed(bus, trailing),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn indexed(&mut self, bus: &impl WordBus, trailing: u16) -> Operand {
        let postbyte = self.fetch(bus);
        if postbyte & 0x20 == 0 {
            // rr0nnnnn
            let offset = (postbyte << 3) as i8 >> 3;
            return Operand { address: displace(self.base(postbyte >> 6, trailing), offset as u8), form: Form::Short };
        }
        if postbyte < 0xE0 {
            return Operand { address: self.auto_step(postbyte), form: Form::Short };
        }
        // 111rrmmm
        let (offset, form) = match postbyte & 7 {
            0 | 1 => (u16::from_be_bytes([(postbyte & 1).wrapping_neg(), self.fetch(bus)]), Form::Long),
            2 => (self.fetch_word(bus), Form::Offset16),
            3 => (self.fetch_word(bus), Form::Indirect),
            4 => (self.a.into(), Form::Short),
            5 => (self.b.into(), Form::Short),
            6 => (self.get(D), Form::Short),
            _ => (self.get(D), Form::Indirect),
        };
        Operand { address: self.base(postbyte >> 3 & 3, trailing).wrapping_add(offset), form }
    }

    /// The register that `rr` names. PC stands for the address of the next instruction, even in a move.
    #[inline(always)]
    fn base(&self, rr: u8, trailing: u16) -> u16 {
        // All are read first, so that the compiler chooses among values and not among places in memory.
        let x = self.x;
        let y = self.y;
        let sp = self.sp;
        let next = self.pc.wrapping_add(trailing);
        match rr {
            0 => x,
            1 => y,
            2 => sp,
            _ => next,
        }
    }

    /// `rr1pnnnn`: steps X, Y or SP by -8 to -1 or 1 to 8, after its use if `p` is set and otherwise before (3.9.5).
    #[inline(always)]
    fn auto_step(&mut self, postbyte: u8) -> u16 {
        let nibble = (postbyte << 4) as i8 >> 4;
        let before = self.base(postbyte >> 6, 0);
        let after = displace(before, (nibble + i8::from(nibble >= 0)) as u8);
        // All three are assigned, because a store through a chosen reference would force them into memory.
        (self.x, self.y, self.sp) = match postbyte >> 6 {
            0 => (after, self.y, self.sp),
            1 => (self.x, after, self.sp),
            _ => (self.x, self.y, after),
        };
        if postbyte & 0x10 == 0 { after } else { before }
    }
}
