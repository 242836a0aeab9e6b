//! Finding the name that was meant.

const LONGEST_NAME: usize = 256;

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let mut limit = (word.len() / 3).clamp(1, 3);
    let mut best = None;
    let mut letters = [0_u16; 256];
    for byte in word.bytes().take(2 * LONGEST_NAME) {
        letters[usize::from(byte)] += 1;
    }
    for candidate in candidates {
        // To replace one that was found, a candidate must be nearer or come earlier in the alphabet.
        let Some(allowed) = limit.checked_sub(best.is_some_and(|best| best <= candidate).into()) else { continue };
        if candidate.len().abs_diff(word.len()) > allowed || candidate.len() > LONGEST_NAME {
            continue;
        }
        if candidate.is_ascii() && foreign_letters(candidate, &mut letters) > allowed {
            continue;
        }
        let distance = strsim::osa_distance(&word, &candidate.to_lowercase());
        if distance <= allowed {
            limit = distance;
            best = Some(candidate);
        }
    }
    best
}

/// How many of its letters the word lacks. Each takes an edit, and this is far quicker to find than the distance.
fn foreign_letters(candidate: &str, letters: &mut [u16; 256]) -> usize {
    let places = || candidate.bytes().map(|byte| usize::from(byte.to_ascii_lowercase()));
    let mut foreign = 0;
    for place in places() {
        letters[place] = letters[place].wrapping_sub(1);
        foreign += usize::from(letters[place].cast_signed() < 0);
    }
    // The counts are put back for the next candidate.
    for place in places() {
        letters[place] = letters[place].wrapping_add(1);
    }
    foreign
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::common::seed::seed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(seed(1)), ..ProptestConfig::default() })]

        #[test]
        fn the_short_cuts_find_what_measuring_every_candidate_does(word in "[a-cA1]{0,9}", names in prop::collection::vec("[a-cA1]{0,9}", 0..200)) {
            let distance = |name: &str| strsim::osa_distance(&word.to_lowercase(), &name.to_lowercase());
            let nearest_of_all = names.iter().map(|name| (distance(name), name.as_str())).min();
            let expected = nearest_of_all.filter(|&(distance, _)| distance <= (word.len() / 3).clamp(1, 3));
            prop_assert_eq!(nearest(&word, names.iter().map(String::as_str)), expected.map(|(_, name)| name));
        }
    }
}
