//! An SCI's data recovery (M68HC11RM 9.6.1). It takes sixteen samples to the bit, named RT1 to RT16.

use super::{Line, SAMPLES_PER_BIT};

/// In the history: three ones, and then the zero that may begin a bit.
const FALLING_EDGE: u16 = 0b1110;
/// The samples that verify a start bit: RT3, RT5 and RT7, when RT7 is the latest.
const VERIFYING: u16 = 0b1_0101;
const LAST_VERIFYING: u32 = 7;
/// The samples that vote on a bit's value: RT8, RT9 and RT10, when RT10 is the latest.
const VOTING: u16 = 0b111;
const LAST_VOTING: u32 = 10;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Character {
    pub data: u16,
    pub is_noisy: bool,
    pub has_framing_error: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Receiver {
    /// The latest sample is the lowest bit.
    history: u16,
    /// The samples taken of this frame, or zero during the search for a start bit.
    position: u32,
    character: Character,
    /// A complete character, and the samples until the end of its stop bit, which is when RDRF is set (9.8.4).
    finished: Option<(Character, u32)>,
    /// How many more ones in a row make an idle line.
    until_idle: u32,
    /// From a start bit until the line is idle.
    pub is_active: bool,
}

impl Receiver {
    pub fn new(line: Line) -> Receiver {
        Receiver { until_idle: frame_samples(line), ..Receiver::default() }
    }

    pub fn is_idle(&self) -> bool {
        self.until_idle == 0
    }

    /// Counts a character that did not come through the pin as activity on the line.
    pub fn note_character(&mut self, is_followed: bool, line: Line) {
        let counted = if line.idles_after_stop_bit { 0 } else { SAMPLES_PER_BIT };
        self.until_idle = if is_followed { 2 * frame_samples(line) } else { frame_samples(line) - counted };
        self.is_active = true;
    }

    /// Whether more samples at this level would change nothing.
    pub fn is_settled(&self, level: bool) -> bool {
        let is_uniform = if level { self.history == u16::MAX && self.is_idle() } else { self.history == 0 };
        is_uniform && self.position == 0 && self.finished.is_none()
    }

    /// The fewest samples until a character or an idle line can be detected, while the level stays.
    pub fn samples_to_next_event(&self, level: bool, line: Line) -> Option<u32> {
        let character = match self.finished {
            Some((_, left)) => Some(left),
            // An edge may yet bring the end half a bit nearer.
            None if self.position > 0 => Some(frame_samples(line).saturating_sub(self.position + 8).max(6)),
            None => (!level && self.history & 0b111 == 0b111).then_some(1),
        };
        let idle = (level && !self.is_idle()).then_some(self.until_idle);
        [character, idle].into_iter().flatten().min()
    }

    /// Takes one sample, and returns a character if its stop bit has just ended.
    pub fn sample(&mut self, level: bool, line: Line) -> Option<Character> {
        self.history = self.history << 1 | u16::from(level);
        let counts = level && !(line.idles_after_stop_bit && (self.position > 0 || self.finished.is_some()));
        self.until_idle = if counts { self.until_idle.saturating_sub(1) } else { frame_samples(line) };
        self.is_active &= !self.is_idle();
        let ready = self.finished.take_if(|(_, left)| {
            *left -= 1;
            *left == 0
        });
        if self.position > 0 {
            self.follow_frame(line);
        } else if self.history & 0b1111 == FALLING_EDGE {
            self.position = 1;
            self.character = Character::default();
            self.is_active = true;
        }
        let (character, _) = ready?;
        if character.has_framing_error && character.data != 0 {
            // After a framing error that is no break, the chip forces three ones into the history, so that it can find
            // the next start bit (9.6.1).
            self.history |= 0b111;
        }
        Some(character)
    }

    fn follow_frame(&mut self, line: Line) {
        self.position += 1;
        let high_samples = (self.history & VERIFYING).count_ones();
        if self.position == LAST_VERIFYING {
            // One high sample of the three is noise. Two reject the start bit (9.6.1).
            self.character.is_noisy = high_samples > 0;
            self.position = if high_samples > 1 { 0 } else { self.position };
        } else if self.position > SAMPLES_PER_BIT && self.history >> 6 & 0b1111 == FALLING_EDGE && high_samples <= 1 {
            // Every falling edge resynchronises the count, at the nearest boundary between bits (9.6.1).
            self.position = self.position / SAMPLES_PER_BIT * SAMPLES_PER_BIT + LAST_VERIFYING;
        } else if self.position % SAMPLES_PER_BIT == LAST_VOTING {
            self.vote(line);
        }
    }

    /// The majority of three samples gives the bit, and any disagreement is noise. A start bit is always zero (9.6.1).
    fn vote(&mut self, line: Line) {
        let ones = (self.history & VOTING).count_ones();
        self.character.is_noisy |= matches!(ones, 1 | 2);
        match self.position / SAMPLES_PER_BIT {
            0 => self.character.is_noisy |= ones > 0,
            bit if bit <= line.data_bits => {
                self.character.data = self.character.data & !(1 << (bit - 1)) | u16::from(ones >= 2) << (bit - 1);
            }
            _ => {
                self.character.has_framing_error = ones < 2;
                self.finished = Some((self.character, SAMPLES_PER_BIT - LAST_VOTING));
                self.position = 0;
            }
        }
    }
}

fn frame_samples(line: Line) -> u32 {
    line.frame_bits() * SAMPLES_PER_BIT
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINE: Line = Line::new(super::super::Generation::Hc11);

    /// What is made of characters sent end to end, with bits that last `hundredths` of a sample each.
    fn received(bytes: &[u8], hundredths: usize, spike_at: Option<usize>) -> Vec<(u16, bool, bool)> {
        let frames = bytes.iter().flat_map(|&byte| (0..10).map(move |bit| (u16::from(byte) << 1 | 0x200) >> bit & 1));
        let bits: Vec<u16> = [1].into_iter().chain(frames).chain([1, 1]).collect();
        let mut receiver = Receiver::new(LINE);
        let levels = (0..).map_while(|at| Some((*bits.get(at * 100 / hundredths)? == 1) != (spike_at == Some(at))));
        let characters = levels.filter_map(|level| receiver.sample(level, LINE));
        characters.map(|it| (it.data, it.is_noisy, it.has_framing_error)).collect()
    }

    #[test]
    fn a_rate_that_is_four_percent_out_is_tolerated_and_seven_is_not() {
        for hundredths in [1540, 1600, 1660] {
            assert_eq!(received(&[0, 0xFF, 0], hundredths, None), [0, 0xFF, 0].map(|data| (data, false, false)));
        }
        assert_eq!(received(&[0], 1712, None), [(0, false, true)]);
    }

    #[test]
    fn falling_edges_bring_the_receiver_back_into_step() {
        assert_eq!(received(&[0x55], 1760, None), [(0x55, false, false)]);
    }

    #[test]
    fn a_spike_is_outvoted_and_counts_as_noise_only_where_it_is_sampled() {
        for sample in 1..=32 {
            let is_sampled = [3, 5, 7, 8, 9, 10, 24, 25, 26].contains(&sample);
            assert_eq!(received(&[0xF0], 1600, Some(15 + sample)), [(0xF0, is_sampled, false)], "RT{sample}");
        }
        assert_eq!(received(&[], 1600, Some(8)), []);
    }
}
