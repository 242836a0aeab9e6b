//! Interrupt requests, and which of them goes first.

use std::ops::{BitOr, BitOrAssign};

use crate::cpu::Interrupts;

/// Chooses which of the devices' requests the CPU sees.
pub(crate) trait InterruptController: Sync {
    /// `promoted` is the request that the program has asked to go first, if any.
    fn resolve(&self, requests: Requests, promoted: Requests) -> Interrupts;
}

/// A set of vectors from `$FF80` up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Requests(u64);

impl Requests {
    pub const NONE: Requests = Requests(0);
    /// The request that the I bit does not mask. It has the reset vector's bit, which no device can ask for.
    pub const NON_MASKABLE: Requests = Requests(1);

    /// The higher the vector, the lower its bit.
    pub const fn of(vector: u16) -> Requests {
        Requests(1 << (!vector / 2 % 64))
    }

    #[must_use]
    pub const fn when(self, condition: bool) -> Requests {
        if condition { self } else { Requests::NONE }
    }

    /// Whether any of `other` is among these.
    pub fn has(self, other: Requests) -> bool {
        self.0 & other.0 != 0
    }

    #[must_use]
    pub fn without(self, other: Requests) -> Requests {
        Requests(self.0 & !other.0)
    }

    #[must_use]
    pub fn inverse(self) -> Requests {
        Requests(!self.0)
    }

    pub fn highest_vector(self) -> Option<u16> {
        (self.0 != 0).then(|| 0xFFFE - 2 * self.0.trailing_zeros() as u16)
    }
}

impl BitOr for Requests {
    type Output = Requests;

    fn bitor(self, other: Requests) -> Requests {
        Requests(self.0 | other.0)
    }
}

impl BitOrAssign for Requests {
    fn bitor_assign(&mut self, other: Requests) {
        self.0 |= other.0;
    }
}
