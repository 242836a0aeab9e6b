//! The values that options take: CPUs, counts, times and text with escapes.

use crate::common::{Cpu, escapes, number};

pub(super) fn cpu(text: &str) -> Result<Cpu, String> {
    Cpu::from_name(text).ok_or_else(|| format!("choose {}", Cpu::CHOICES))
}

pub(super) fn count(text: &str) -> Result<u64, String> {
    // Far beyond any run, and far enough below the largest number that cycles can be added to it.
    number::parse(text).filter(|&count| count < 1 << 62).ok_or_else(|| "write a whole number".into())
}

/// In nanoseconds.
pub(super) fn time(text: &str) -> Result<u64, String> {
    number::time(text).ok_or_else(|| number::TIME_HELP.into())
}

/// Text after its escapes have been read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Bytes(pub Vec<u8>);

pub(super) fn escaped(text: &str) -> Result<Bytes, String> {
    escapes::read(text).map(Bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes() {
        assert_eq!(escaped(r"a\r\n\x01\\x"), Ok(Bytes(b"a\r\n\x01\\x".to_vec())));
        for bad in [r"\q", r"a\", r"\x1", r"\xé"] {
            assert!(escaped(bad).is_err(), "{bad}");
        }
    }
}
