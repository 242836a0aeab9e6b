//! The order of a word's two bytes in memory.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    /// The high byte lies at the lower address.
    Big,
    Little,
}

impl ByteOrder {
    /// The word that two bytes in memory stand for.
    #[inline]
    pub fn word(self, bytes: [u8; 2]) -> u16 {
        u16::from_be_bytes(self.high_first(bytes))
    }

    /// A word as it lies in memory.
    #[inline]
    pub fn bytes(self, word: u16) -> [u8; 2] {
        self.high_first(word.to_be_bytes())
    }

    /// Turns a pair in the order of memory into high and low. It also turns high and low into the order of memory.
    #[inline]
    pub fn high_first<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        match self {
            ByteOrder::Big => [first, second],
            ByteOrder::Little => [second, first],
        }
    }

    /// How far a word's high byte lies from its address.
    pub fn high_byte_offset(self) -> u16 {
        match self {
            ByteOrder::Big => 0,
            ByteOrder::Little => 1,
        }
    }
}
