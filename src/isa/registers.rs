//! The registers and flags that a CPU keeps.

/// A register that a core has, as reports, `--set` and debuggers reach it. What an operand can name is
/// [`Register`](crate::isa::Register).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CpuRegister {
    Pc,
    Sp,
    A,
    B,
    /// A and B together, or the SPC700's YA.
    D,
    X,
    Y,
    /// The CCR or the PSW.
    Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RegisterInfo {
    /// In small letters.
    pub name: &'static str,
    pub register: CpuRegister,
    pub bits: u32,
}

/// The two byte registers that instructions also use as one word, [`CpuRegister::D`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RegisterPair {
    /// In small letters.
    pub name: &'static str,
    pub high: CpuRegister,
    pub low: CpuRegister,
}

/// A bit of the status register, by its letter in the manuals. [`Arch::flag`](super::Arch::flag) gives its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Flag {
    Carry = b'C',
    Overflow = b'V',
    Zero = b'Z',
    Negative = b'N',
    HalfCarry = b'H',
    /// While it is set, maskable interrupts wait. The SPC700, which has no interrupts, has the opposite sense.
    InterruptMask = b'I',
    /// While it is set, STOP does nothing.
    StopDisable = b'S',
    /// Masks the interrupt that I cannot. A program can clear it, but not set it.
    XirqMask = b'X',
    /// Moves the direct page from page 0 to page 1.
    DirectPage = b'P',
}
