//! A map by name in which most names need no allocation and no comparison of strings.

use rustc_hash::FxHashMap;

/// A name as a [`NameMap`] knows it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Key {
    /// Up to fifteen bytes, and their count in the last.
    Short([u64; 2]),
    Long(Box<[u8]>),
}

impl Key {
    #[inline(always)]
    pub fn new(name: &[u8], ignores_case: bool) -> Key {
        match packed(name) {
            Some(words) => Key::Short(if ignores_case { words.map(in_capitals) } else { words }),
            None => Key::long(name, ignores_case),
        }
    }

    fn long(name: &[u8], ignores_case: bool) -> Key {
        Key::Long(if ignores_case { name.to_ascii_uppercase().into() } else { name.into() })
    }
}

/// Reads from both ends, so that no length needs a loop.
#[inline(always)]
fn packed(name: &[u8]) -> Option<[u64; 2]> {
    let length = name.len();
    let [low, high] = match length {
        0 => [0, 0],
        1..4 => [u32::from_le_bytes([name[0], name[length / 2], name[length - 1], 0]).into(), 0],
        4..8 => [name.first_chunk()?, name.last_chunk()?].map(|&bytes| u32::from_le_bytes(bytes).into()),
        8..16 => [u64::from_le_bytes(*name.first_chunk()?), u64::from_le_bytes(*name.last_chunk()?) >> 8],
        _ => return None,
    };
    Some([low, high | (length as u64) << 56])
}

/// Eight bytes at once: adding to the low seven bits of each sets its eighth from a chosen letter on.
fn in_capitals(bytes: u64) -> u64 {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let from = |letter: u8| (bytes & (0x7F * EACH)) + u64::from(0x80 - letter) * EACH;
    let is_small = from(b'a') & !from(b'z' + 1) & !bytes & (0x80 * EACH);
    bytes ^ is_small >> 2
}

pub(crate) struct NameMap<T> {
    short: FxHashMap<(u64, u64), T>,
    long: FxHashMap<Box<[u8]>, T>,
}

impl<T: Copy> NameMap<T> {
    pub fn new() -> NameMap<T> {
        NameMap { short: FxHashMap::default(), long: FxHashMap::default() }
    }

    pub fn reserve(&mut self, more: usize) {
        self.short.reserve(more);
    }

    #[inline(always)]
    pub fn get(&self, key: &Key) -> Option<T> {
        match *key {
            Key::Short([low, high]) => self.short.get(&(low, high)).copied(),
            Key::Long(ref name) => self.long.get(name).copied(),
        }
    }

    pub fn insert(&mut self, key: Key, value: T) {
        match key {
            Key::Short([low, high]) => self.short.insert((low, high), value),
            Key::Long(name) => self.long.insert(name, value),
        };
    }

    /// In no order.
    pub fn values(&self) -> impl Iterator<Item = T> {
        self.short.values().chain(self.long.values()).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_equal_exactly_when_names_are() {
        for length in 1..20 {
            for (at, byte) in (0..length).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte))) {
                let name =
                    |byte| [&b"abcdefghijklmnopqrst"[..at], &[byte], &b"tsrqponmlkjihgfedcba"[at + 1..length]].concat();
                for other in [byte, byte ^ 0x20, byte ^ 0x80, byte ^ 1] {
                    let is_same =
                        |ignores_case| Key::new(&name(byte), ignores_case) == Key::new(&name(other), ignores_case);
                    assert_eq!((is_same(false), is_same(true)), (byte == other, byte.eq_ignore_ascii_case(&other)));
                }
            }
            assert!(Key::new(&vec![0; length], false) != Key::new(&vec![0; length - 1], false));
        }
    }
}
