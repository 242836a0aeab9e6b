//! The seeds of the property tests. The tests in `tests/` include this file too.

const VARIABLE: &str = "PROPTEST_RNG_SEED";

/// `usual`, so that every run tries the same cases, unless the environment gives a seed to add to it.
pub(crate) fn seed(usual: u64) -> u64 {
    match std::env::var(VARIABLE) {
        Ok(given) => usual.wrapping_add(given.parse().unwrap_or_else(|_| panic!("{VARIABLE} is not a number"))),
        Err(_) => usual,
    }
}
