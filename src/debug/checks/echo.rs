//! The check that the SNES's echo buffer does not lie over the program.

use super::finding::Finding;
use crate::debug::program::Program;

/// A flag for each address, set where a file gave a byte that the program may need.
pub(super) fn guarded_bytes(program: &Program) -> Vec<bool> {
    let mut loaded = vec![None; 0x1_0000];
    // A snapshot holds all of RAM, with its echo buffer.
    let images = program.images.iter().filter(|image| image.snapshot.is_none());
    for segment in images.flat_map(|image| &image.segments) {
        for (place, &byte) in loaded.iter_mut().skip(segment.address as usize).zip(&segment.bytes) {
            *place = Some(byte);
        }
    }
    // Silent frames are how a source sets the buffer itself aside.
    let guard_frame = |frame: &[Option<u8>; 4]| frame.map(|byte| byte.is_some() && *frame != [Some(0); 4]);
    loaded.as_chunks().0.iter().flat_map(guard_frame).collect()
}

pub(super) fn finding(start: u16, end: u16) -> Finding {
    let message = format!("the DSP's echo buffer, ${start:04X}-${end:04X}, overwrites the program's own bytes");
    let help = "set ESA and EDL to free RAM, and wait out the old delay before FLG allows echo writes";
    Finding::new("echo-overwrite", message, help)
}
