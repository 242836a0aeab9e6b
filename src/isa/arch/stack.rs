//! Where the stack's bytes are, given SP. It grows downwards on every CPU.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stack {
    /// How far the last byte pushed lies above SP: 1 where SP points at the next free byte, or else 0.
    pub gap: u16,
    /// Where SP has only eight bits, the page of 256 bytes within which it wraps.
    pub page: Option<u8>,
}

impl Stack {
    /// The address that a value of SP points at.
    #[inline]
    pub fn address(self, sp: u16) -> u16 {
        match self.page {
            Some(page) => u16::from_be_bytes([page, sp as u8]),
            None => sp,
        }
    }

    /// The address of a byte on the stack. The last one pushed has depth 0.
    #[inline]
    pub fn pushed_byte(self, sp: u16, depth: u16) -> u16 {
        self.address(sp.wrapping_add(self.gap).wrapping_add(depth))
    }

    /// The address that the next push writes.
    #[inline]
    pub fn next_free(self, sp: u16) -> u16 {
        self.address(sp.wrapping_add(self.gap).wrapping_sub(1))
    }

    /// How far SP has risen from one value to another, the shorter way round.
    #[inline]
    pub fn distance(self, from: u16, to: u16) -> i16 {
        let rise = to.wrapping_sub(from);
        if self.page.is_some() { (rise as i8).into() } else { rise as i16 }
    }
}
