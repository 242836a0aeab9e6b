//! The echo and the final mix of a batch. It works in spans within which no frame depends on another's write.

use std::ops::Range;

use wide::i16x8;

use super::lanes::{self, Scale};
use super::{Buffers, Frame, GROUP, MAX_SAMPLES};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::dsp::echo::{ECHO_VOLUME, FEEDBACK, FIR, FRAME_BYTES, MAIN_VOLUME, MUTE, TAPS};
use crate::machine::devices::snes::dsp::{Dsp, FLG, STEPS};
use crate::machine::devices::snes::ram::Ram;

/// The filter's history, and then each frame that comes out of the buffer.
pub(super) type EchoInput = [Frame; TAPS + MAX_SAMPLES + GROUP];

/// From the first step of a sample to the one that reads the left channel from the buffer.
const READING_STEP: Cycle = 24;

impl Dsp {
    pub(super) fn echo_batch(&mut self, count: usize, work: &mut Buffers, ram: &mut Ram) {
        let is_audible = self.frames.is_some() && self.stereo(ECHO_VOLUME, 16) != [0; 2];
        let is_filtered = is_audible || (self.echo.may_write && self.signed(FEEDBACK) != 0);
        work.echo_input[..TAPS].copy_from_slice(&self.echo.history);
        let mut at = 0;
        while at < count {
            self.write_echo(1, ram);
            let span = at..at + self.begin_span(count - at);
            // Of frames that have no effect, only those that stay in the history need be read.
            let first_read = if is_filtered { at } else { count.saturating_sub(TAPS).clamp(at, span.end) };
            self.read_span(span.clone(), first_read, work, ram);
            if is_filtered {
                self.filter_span(span.clone(), work);
            } else if self.frames.is_some() {
                let volumes = Scale::new(self.stereo(MAIN_VOLUME, 16), 7);
                for_fours(span.clone(), &mut work.dry, |_, dry| volumes.of(dry));
            }
            self.write_span(&work.send[span.clone()], ram);
            at = span.end;
        }
        self.echo.history.copy_from_slice(&work.echo_input[count..count + TAPS]);
        match &mut self.frames {
            Some(frames) if self.registers[FLG] & MUTE == 0 => frames.extend_from_slice(&work.dry[..count]),
            Some(frames) => frames.resize(frames.len() + count, [0; 2]),
            None => {}
        }
    }

    /// Starts a span and returns its length. It ends with the buffer or with RAM. With EDL zero the buffer stays on its
    /// one frame, so feedback limits a span to one sample.
    fn begin_span(&mut self, most: usize) -> usize {
        self.point_echo();
        self.echo.latch_length(&self.registers);
        let to_end_of_ram = 0x1_0000 - usize::from(self.echo.address);
        match usize::from(self.echo.length - self.echo.offset) {
            0 if self.echo.may_write && self.signed(FEEDBACK) != 0 => 1,
            0 => most,
            to_end => most.min(to_end.min(to_end_of_ram) / usize::from(FRAME_BYTES)),
        }
    }

    /// Reads a span's frames from the echo buffer, from `first_read` on.
    fn read_span(&self, span: Range<usize>, first_read: usize, work: &mut Buffers, ram: &Ram) {
        let stride = self.echo.length.min(FRAME_BYTES);
        let address = |at: usize| self.echo.address.wrapping_add((at - span.start) as u16 * stride);
        let timed = |at: usize| {
            let cycle = self.now + at as Cycle * STEPS + READING_STEP;
            [ram.read_word(address(at), cycle), ram.read_word(address(at) + 2, cycle + 1)].map(|word| word as i16)
        };
        let frames = &mut work.echo_input[TAPS + first_read..TAPS + span.end];
        let Some(later) = frames.len().checked_sub(1) else { return };
        match ram.unchanging_run(address(first_read), later * usize::from(stride) + usize::from(FRAME_BYTES)) {
            _ if stride == 0 && self.echo.may_write => {
                frames[0] = if first_read == span.start { timed(first_read) } else { work.send[first_read - 1] };
                frames[1..].copy_from_slice(&work.send[first_read..][..later]);
            }
            Some(_) if stride == 0 => frames.fill(timed(first_read)),
            Some(bytes) => {
                let samples = frames.as_flattened_mut().iter_mut().zip(bytes.as_chunks().0);
                for (sample, &bytes) in samples {
                    *sample = i16::from_le_bytes(bytes);
                }
            }
            None => {
                for (frame, at) in frames.iter_mut().zip(first_read..) {
                    *frame = timed(at);
                }
            }
        }
        for sample in frames.as_flattened_mut() {
            *sample >>= 1;
        }
    }

    /// Adds the filtered echo to the dry sound, and to what is sent back.
    fn filter_span(&self, span: Range<usize>, work: &mut Buffers) {
        let taps: [Scale; TAPS] = std::array::from_fn(|tap| Scale::new(self.stereo(FIR + 16 * tap, 0), 6));
        let [main, echo] = [MAIN_VOLUME, ECHO_VOLUME].map(|volume| Scale::new(self.stereo(volume, 16), 7));
        let feedback = Scale::new(self.stereo(FEEDBACK, 0), 7);
        let Buffers { echo_input, dry, send, .. } = work;
        let later_sends = lanes::load(&send[span.end..]);
        for_fours(span.clone(), dry, |at, dry| {
            let history = &echo_input[at + 1..][..TAPS + 3];
            let term = |tap: usize| taps[tap].of(lanes::load(&history[tap..]));
            let wrapping = (0..TAPS - 1).fold(i16x8::ZERO, |sum, tap| sum + term(tap));
            let filtered = lanes::even(wrapping.saturating_add(term(TAPS - 1)));
            let sent = lanes::load(&send[at..]).saturating_add(feedback.of(filtered));
            lanes::store(&mut send[at..], sent);
            main.of(dry).saturating_add(echo.of(filtered))
        });
        lanes::store(&mut send[span.end..], later_sends);
    }

    /// Writes a span's frames to the echo buffer. The last is left half written, as it is between two samples.
    fn write_span(&mut self, frames: &[Frame], ram: &mut Ram) {
        let Some((last, earlier)) = frames.split_last() else { return };
        let passed = if self.echo.length == 0 { 0 } else { earlier.len() as u16 * FRAME_BYTES };
        if self.echo.may_write {
            // Where all go to one place, only the latest stays.
            let earlier = if self.echo.length == 0 { &earlier[earlier.len().saturating_sub(1)..] } else { earlier };
            let places = ram.bytes[usize::from(self.echo.address)..].as_chunks_mut().0.iter_mut();
            for (place, sample) in places.zip(earlier.as_flattened()) {
                *place = (sample & !1).to_le_bytes();
            }
            self.log_echo_write(self.echo.address, earlier.len() as u16 * FRAME_BYTES);
        }
        let echo = &mut self.echo;
        echo.address += passed;
        echo.offset += passed;
        echo.send = last.map(|sample| (sample & !1).into());
        self.move_echo();
        self.write_echo(0, ram);
    }
}

/// Replaces the frames of a span, four at a time, and leaves those after it as they were.
#[inline(always)]
fn for_fours(span: Range<usize>, frames: &mut [Frame], mut replace: impl FnMut(usize, i16x8) -> i16x8) {
    let later = lanes::load(&frames[span.end..]);
    for at in span.clone().step_by(4) {
        let four = replace(at, lanes::load(&frames[at..]));
        lanes::store(&mut frames[at..], four);
    }
    lanes::store(&mut frames[span.end..], later);
}
