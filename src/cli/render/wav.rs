//! Playing a machine into a WAV file. The length is known first, so the file can go down a pipe.

use crate::cli::Failure;
use crate::cli::output::Output;
use crate::machine::Machine;

pub(super) const FRAMES_PER_SECOND: u64 = 32_000;
const FRAME_BYTES: u32 = 4;
/// What the format's 32-bit sizes allow.
pub(super) const MAX_SECONDS: u64 = 33_000;

/// In frames.
#[derive(Clone, Copy)]
pub(super) struct Length {
    pub whole: u64,
    /// The end of the whole, over which the sound dies away.
    pub fade: u64,
}

/// Calls `progress` with the frames so far, about once for each second of sound.
pub(super) fn write(
    machine: &mut Machine,
    length: Length,
    file: &mut Output,
    progress: impl Fn(u64) -> Result<(), Failure>,
) -> Result<(), Failure> {
    file.write(&header(length.whole as u32 * FRAME_BYTES))?;
    machine.take_frames();
    let mut written = 0;
    let mut bytes = Vec::new();
    while written < length.whole {
        machine.play_frames((written + FRAMES_PER_SECOND).min(length.whole));
        bytes.clear();
        for (frame, left) in machine.take_frames().into_iter().zip((1..=length.whole - written).rev()) {
            let faded = |sample: i16| (i64::from(sample) * left as i64 / length.fade as i64) as i16;
            let frame = if left < length.fade { frame.map(faded) } else { frame };
            // One append for each frame is a tenth quicker, over a whole render, than one for each sample.
            bytes.extend_from_slice(frame.map(i16::to_le_bytes).as_flattened());
        }
        file.write(&bytes)?;
        written += bytes.len() as u64 / u64::from(FRAME_BYTES);
        progress(written)?;
    }
    Ok(())
}

fn header(data_bytes: u32) -> Vec<u8> {
    const PCM: u16 = 1;
    const CHANNELS: u16 = 2;
    const SAMPLE_BITS: u16 = 16;
    const FORMAT_BYTES: u32 = 16;
    /// Of the header, after the field that holds the file's size.
    const REMAINING_BYTES: u32 = 36;
    let rate = FRAMES_PER_SECOND as u32;
    let fields: &[&[u8]] = &[
        b"RIFF",
        &(REMAINING_BYTES + data_bytes).to_le_bytes(),
        b"WAVEfmt ",
        &FORMAT_BYTES.to_le_bytes(),
        &PCM.to_le_bytes(),
        &CHANNELS.to_le_bytes(),
        &rate.to_le_bytes(),
        &(rate * FRAME_BYTES).to_le_bytes(),
        &(FRAME_BYTES as u16).to_le_bytes(),
        &SAMPLE_BITS.to_le_bytes(),
        b"data",
        &data_bytes.to_le_bytes(),
    ];
    fields.concat()
}
