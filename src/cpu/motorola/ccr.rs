//! The condition code register. Sections are those of the M68HC11 Reference Manual.

use std::fmt;

use crate::cpu::sign_zero::SignZero;
use crate::cpu::{Interrupts, Outcome, Poll};
use crate::isa::Condition;

const XIRQ_VECTOR: u16 = 0xFFF4;

/// The CCR, with each flag in the form that is cheapest to set. It is packed into a byte only when a program asks.
#[derive(Clone, Copy)]
pub(in crate::cpu) struct Ccr {
    /// S, X and I, in their places.
    pub control: u8,
    /// The carries into each bit of the last addition: H is bit 4.
    pub carries: u8,
    pub nz: SignZero,
    pub v: bool,
    pub c: bool,
    /// The last instruction cleared I too late for an interrupt to follow it.
    pub just_unmasked: bool,
}

impl Ccr {
    pub const S: u8 = 0x80;
    pub const X: u8 = 0x40;
    pub const I: u8 = 0x10;

    #[inline(always)]
    pub fn from_bits(bits: u8) -> Ccr {
        Ccr {
            control: bits & (Ccr::S | Ccr::X | Ccr::I),
            carries: bits >> 1,
            nz: SignZero::new(bits & 0x08 != 0, bits & 0x04 != 0),
            v: bits & 0x02 != 0,
            c: bits & 0x01 != 0,
            just_unmasked: false,
        }
    }

    #[inline(always)]
    pub fn bits(&self) -> u8 {
        self.control
            | u8::from(self.half_carry()) << 5
            | u8::from(self.nz.negative()) << 3
            | u8::from(self.nz.zero()) << 2
            | u8::from(self.v) << 1
            | u8::from(self.c)
    }

    #[inline(always)]
    pub fn half_carry(&self) -> bool {
        self.carries & 0x10 != 0
    }

    /// Tests S, X or I.
    #[inline(always)]
    pub fn is_set(&self, control_bit: u8) -> bool {
        self.control & control_bit != 0
    }

    #[inline(always)]
    pub fn satisfies(&self, condition: Condition) -> bool {
        let n = self.nz.negative();
        let z = self.nz.zero();
        let v = self.v;
        let c = self.c;
        match condition {
            Condition::Always => true,
            Condition::Never => false,
            Condition::Higher => !(c | z),
            Condition::LowerOrSame => c | z,
            Condition::CarryClear => !c,
            Condition::CarrySet => c,
            Condition::NotEqual => !z,
            Condition::Equal => z,
            Condition::OverflowClear => !v,
            Condition::OverflowSet => v,
            Condition::Plus => !n,
            Condition::Minus => n,
            Condition::GreaterOrEqual => n == v,
            Condition::Less => n != v,
            Condition::Greater => !z & (n == v),
            Condition::LessOrEqual => z | (n != v),
        }
    }
}

/// The interrupt masks.
impl Ccr {
    /// The vector of the most urgent request that X and I let through.
    #[inline(always)]
    pub fn admitted(&self, requests: Interrupts) -> Option<u16> {
        if requests.non_maskable && !self.is_set(Ccr::X) {
            Some(XIRQ_VECTOR)
        } else {
            requests.maskable.filter(|_| !self.is_set(Ccr::I))
        }
    }

    /// What is due at this instruction boundary: the vector to enter, or else how to go on.
    pub fn due(&mut self, requests: Interrupts) -> Result<u16, Poll> {
        let just_unmasked = std::mem::take(&mut self.just_unmasked);
        match self.admitted(requests) {
            Some(vector) if vector == XIRQ_VECTOR || !just_unmasked => Ok(vector),
            Some(_) => Err(Poll::RunOne),
            None => Err(Poll::Run),
        }
    }

    /// Masks what the handler with this vector must not be interrupted by (5.6.1 and 5.7.1).
    pub fn mask_for(&mut self, vector: u16) {
        self.control |= if vector == XIRQ_VECTOR { Ccr::X | Ccr::I } else { Ccr::I };
    }

    /// Loads the register as a program does, which can clear X and never set it (5.6.1).
    #[inline(always)]
    pub fn load(&mut self, bits: u8) -> Outcome {
        let before = self.control;
        *self = Ccr::from_bits(bits & (before | !Ccr::X));
        if before & !self.control & (Ccr::X | Ccr::I) == 0 { Outcome::Done } else { Outcome::Attention }
    }

    /// CLI on the 6800 and HC11.
    #[inline(always)]
    pub fn clear_i(&mut self) -> Outcome {
        self.load_late(self.bits() & !Ccr::I)
    }

    /// Loads the register in an instruction's last cycle. Clearing I takes one cycle more, so the next instruction
    /// always runs (5.7.2).
    #[inline(always)]
    pub fn load_late(&mut self, bits: u8) -> Outcome {
        let just_unmasked = self.control & !bits & Ccr::I != 0;
        let outcome = self.load(bits);
        self.just_unmasked = just_unmasked;
        outcome
    }
}

/// The state after reset.
impl Default for Ccr {
    fn default() -> Ccr {
        Ccr::from_bits(Ccr::S | Ccr::X | Ccr::I)
    }
}

impl PartialEq for Ccr {
    fn eq(&self, other: &Ccr) -> bool {
        self.bits() == other.bits() && self.just_unmasked == other.just_unmasked
    }
}

impl Eq for Ccr {}

impl fmt::Debug for Ccr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "${:02X}", self.bits())
    }
}
