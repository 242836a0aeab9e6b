//! Working out where a branch goes.

/// The target of a branch that is taken. It makes the host branch too, which it predicts better than a chosen value.
#[inline(always)]
pub(super) fn taken(target: u16) -> u16 {
    std::hint::black_box(());
    target
}

/// `address` plus a signed byte.
#[inline(always)]
pub(super) fn displace(address: u16, offset: u8) -> u16 {
    address.wrapping_add(offset as i8 as u16)
}
