//! The three ways to name a byte.
//!
//! A *near* address is the 16 bits that the CPU puts on its bus, and is a plain `u16`. Where there is more memory than
//! that reaches, a [`Banked`] address adds the page that must be in the window, and a [`Linear`] one counts through all
//! the pages. Only `chips::Banking` knows the windows, and so converts between them.
//!
//! A number from a file, a symbol or the user is a `u32` until `Banking` has said which of the three it is.

use std::fmt;
use std::ops::{Add, AddAssign, Sub};

/// A near address and the page that it lies in, written with the page as the third byte, as in `$308000`.
///
/// Page 0 is written like no page at all, and means the same: whatever is seen at the near address.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Banked(u32);

impl Banked {
    pub const fn new(page: u8, near: u16) -> Banked {
        Banked((page as u32) << 16 | near as u32)
    }

    /// An address that names no page.
    pub const fn unpaged(near: u16) -> Banked {
        Banked::new(0, near)
    }

    /// Takes the third byte for the page. `None` if there is a fourth.
    pub const fn from_number(number: u32) -> Option<Banked> {
        if number >> 24 == 0 { Some(Banked(number)) } else { None }
    }

    /// As an image, a symbol or the user writes it.
    pub const fn number(self) -> u32 {
        self.0
    }

    /// Zero if it names none.
    pub const fn page(self) -> u8 {
        (self.0 >> 16) as u8
    }

    pub const fn has_page(self) -> bool {
        self.page() != 0
    }

    pub const fn near(self) -> u16 {
        self.0 as u16
    }

    /// Another address in the same page.
    #[must_use]
    pub const fn with_near(self, near: u16) -> Banked {
        Banked::new(self.page(), near)
    }

    /// Counts on as the CPU does: in 16 bits, with no carry into the page.
    #[must_use]
    pub const fn wrapping_add(self, offset: u16) -> Banked {
        self.with_near(self.near().wrapping_add(offset))
    }
}

/// Counting through the bytes of an image. Unlike the CPU's counting, this carries into the page, so that the end of
/// a page comes after all of it.
impl Banked {
    /// The highest that can be written, which no machine has.
    pub const LAST: Banked = Banked::new(u8::MAX, u16::MAX);

    /// This address and those after it, `length` in all.
    pub fn span(self, length: usize) -> impl DoubleEndedIterator<Item = Banked> + Clone {
        (0..length).map(move |offset| self + offset)
    }

    /// From this address up to `last`, with both.
    pub fn through(self, last: Banked) -> impl DoubleEndedIterator<Item = Banked> + Clone {
        (self.0..=last.0).map(Banked)
    }

    pub fn checked_sub(self, length: usize) -> Option<Banked> {
        self.0.checked_sub(length as u32).map(Banked)
    }

    pub fn abs_diff(self, other: Banked) -> usize {
        self.0.abs_diff(other.0) as usize
    }
}

impl Add<usize> for Banked {
    type Output = Banked;

    fn add(self, length: usize) -> Banked {
        Banked(self.0 + length as u32)
    }
}

impl AddAssign<usize> for Banked {
    fn add_assign(&mut self, length: usize) {
        *self = *self + length;
    }
}

/// The bytes from a lower address up to this one.
impl Sub for Banked {
    type Output = usize;

    fn sub(self, lower: Banked) -> usize {
        (self.0 - lower.0) as usize
    }
}

impl From<u16> for Banked {
    fn from(near: u16) -> Banked {
        Banked::unpaged(near)
    }
}

impl From<Banked> for u32 {
    fn from(address: Banked) -> u32 {
        address.number()
    }
}

/// An address that counts through a window's pages, laid end to end from page 0. On the HCS12, `$0C0000` is `$308000`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Linear(pub u32);

/// Both kinds show as `$C000` or `$308000`. `{:06X}` and the like give the digits alone.
macro_rules! show_in_hex {
    ($($address:ty),*) => {$(
        impl fmt::Display for $address {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "${:04X}", self.0)
            }
        }

        impl fmt::Debug for $address {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }

        impl fmt::UpperHex for $address {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::UpperHex::fmt(&self.0, f)
            }
        }
    )*};
}

show_in_hex!(Banked, Linear);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_is_the_third_byte() {
        let address = Banked::new(0x30, 0x8000);
        assert_eq!(Banked::from_number(0x30_8000), Some(address));
        assert_eq!(Banked::from_number(0x0130_8000), None);
        assert_eq!(format!("{address} {} {:06X}", Banked::unpaged(0x10), Linear(0xC_0000)), "$308000 $0010 0C0000");
    }

    #[test]
    fn counting_on_stays_in_the_page() {
        assert_eq!(Banked::new(0x30, 0xFFFF).wrapping_add(2), Banked::new(0x30, 0x0001));
    }
}
