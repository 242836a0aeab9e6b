//! A set of a board's devices, as a bit for each slot.

use std::ops::BitOr;

#[derive(Clone, Copy, Default)]
pub(super) struct SlotSet(u128);

impl SlotSet {
    #[inline]
    pub fn put(&mut self, index: usize, is_in: bool) {
        self.0 = self.0 & !(1 << index) | u128::from(is_in) << index;
    }
}

impl BitOr for SlotSet {
    type Output = SlotSet;

    #[inline]
    fn bitor(self, other: SlotSet) -> SlotSet {
        SlotSet(self.0 | other.0)
    }
}

impl Iterator for SlotSet {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let index = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(index)
    }
}
