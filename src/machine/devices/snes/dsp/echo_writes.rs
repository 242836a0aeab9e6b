//! Where the echo has written and will write, for watchpoints and checks.

use std::ops::RangeInclusive;

use super::Dsp;
use super::echo::FRAME_BYTES;

impl Dsp {
    /// Notes `length` bytes from `start` on, if anybody watches. They do not pass the end of RAM.
    #[inline(always)]
    pub(super) fn log_echo_write(&mut self, start: u16, length: u16) {
        if let Some(log) = self.echo_log.as_mut().filter(|_| length > 0) {
            add(log, start..=start + (length - 1));
        }
    }

    /// The address of the frame that is on its way and then of each later one, or `None` while writes are off.
    pub fn coming_echo_frames(&self) -> Option<impl Iterator<Item = u16> + use<>> {
        let mut echo = self.echo;
        let registers = self.registers;
        let later = std::iter::repeat_with(move || {
            let address = echo.next_address();
            echo.advance(&registers);
            address
        });
        (self.echo_range().length > 0).then(|| std::iter::once(self.echo.address).chain(later))
    }

    /// The start and the length of the buffer that is in use.
    pub fn echo_buffer(&self) -> (u16, u16) {
        let reach = self.echo_range();
        (u16::from(reach.pages[0]) << 8, reach.length.max(FRAME_BYTES))
    }
}

/// Adds a range to the log, merging it with one that it continues or repeats, which keeps the log short.
#[cold]
fn add(log: &mut Vec<RangeInclusive<u16>>, written: RangeInclusive<u16>) {
    let start = *written.start();
    let end = *written.end();
    match log.iter_mut().find(|known| (*known.start()..=known.end().saturating_add(1)).contains(&start)) {
        Some(known) => *known = *known.start()..=end.max(*known.end()),
        None => log.push(written),
    }
}
