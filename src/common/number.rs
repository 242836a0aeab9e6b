//! Numbers, bytes and times as users write them on a command line or in a description.

pub(crate) const HERTZ: &[(&str, u64)] = &[("Hz", 1), ("kHz", 1_000), ("MHz", 1_000_000)];
pub(crate) const TIME_HELP: &str = "write a time such as 250us, 10ms or 2s";

/// `$1F`, `0x1F`, `%101`, `0b101` or decimal.
pub(crate) fn parse(text: &str) -> Option<u64> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let prefixes = [("$", 16), ("0x", 16), ("%", 2), ("0b", 2), ("", 10)];
    let (digits, radix) = prefixes.iter().find_map(|&(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)))?;
    u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

/// Whether `bits` hold `value`, with a sign or without.
#[inline]
pub(crate) fn fits(value: i64, bits: u32) -> bool {
    bits >= i64::BITS || (-1..=1).contains(&(value >> (bits - 1)))
}

/// The low `bits` of `value`, of which there are at most 16. A negative number is taken in two's complement.
pub(crate) fn truncate(value: i64, bits: u32) -> u16 {
    (value & ((1 << bits) - 1)) as u16
}

/// Pairs of hex digits. The error is the offset of the first character that does not belong.
pub(crate) fn hex_bytes(text: &str) -> Result<Vec<u8>, usize> {
    let digit = |at: usize| text.as_bytes().get(at).and_then(|&byte| char::from(byte).to_digit(16)).ok_or(at);
    let mut bytes = Vec::with_capacity(text.len() / 2);
    for at in (0..text.len()).step_by(2) {
        bytes.push((digit(at)? << 4 | digit(at + 1)?) as u8);
    }
    Ok(bytes)
}

/// Each byte as two hex digits in capitals, with `separator` between the bytes.
pub(crate) fn hex_text(bytes: &[u8], separator: &str) -> String {
    let mut text = String::with_capacity(bytes.len() * (2 + separator.len()));
    for &byte in bytes {
        if !text.is_empty() {
            text.push_str(separator);
        }
        push_hex(&mut text, byte);
    }
    text
}

#[inline]
pub(crate) fn push_hex(text: &mut String, byte: u8) {
    for digit in [byte >> 4, byte & 0xF] {
        // The mask shows the compiler that the character is one byte.
        text.push(char::from(b"0123456789ABCDEF"[usize::from(digit)] & 0x7F));
    }
}

/// A decimal number followed by one of `units`, as a whole count of the smallest unit, rounded up.
pub(crate) fn quantity(text: &str, units: &[(&str, u64)]) -> Option<u64> {
    let (number, unit) = text.trim().split_at(text.trim().find(char::is_alphabetic)?);
    let &(_, scale) = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))?;
    let (whole, fraction) = number.trim().split_once('.').unwrap_or((number.trim(), ""));
    let digits: u64 = format!("{whole}{fraction}").parse().ok()?;
    let divisor = 10u128.checked_pow(fraction.len() as u32)?;
    (u128::from(digits) * u128::from(scale)).div_ceil(divisor).try_into().ok()
}

/// In nanoseconds, and small enough to add to.
pub(crate) fn time(text: &str) -> Option<u64> {
    let units = [("ns", 1), ("us", 1_000), ("µs", 1_000), ("ms", 1_000_000), ("s", 1_000_000_000)];
    quantity(if text == "0" { "0s" } else { text }, &units).filter(|&time| time < 1 << 62)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers() {
        for text in ["$1F", "0x1f", "0X1F", "%1_1111", "31", " 031 "] {
            assert_eq!(parse(text), Some(31), "{text}");
        }
        for text in ["", "$", "1F", "$+1", "-1", "99999999999999999999"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_width_holds_signed_and_unsigned_values() {
        assert_eq!([-129, -128, 255, 256].map(|value| fits(value, 8)), [false, true, true, false]);
        assert!(fits(i64::MIN, 64) && fits(i64::MAX, 64));
    }

    #[test]
    fn quantities_are_exact() {
        let units = [("Hz", 1), ("MHz", 1_000_000)];
        assert_eq!(quantity("1.8432 MHz", &units), Some(1_843_200));
        assert_eq!(quantity(".5hz", &units), Some(1));
        assert_eq!(quantity("8", &units), None);
        assert_eq!(quantity("MHz", &units), None);
    }
}
