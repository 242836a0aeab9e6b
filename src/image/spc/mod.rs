//! `.spc` files: snapshots of the SNES sound unit.

mod tags;

pub(crate) use tags::Tags;

use super::{Image, LineKind};
use crate::common::{Cpu, Diagnostic};

/// The one CPU that the format can hold.
const CPU: Cpu = Cpu::Spc700;

const MAGIC: &[u8] = b"SNES-SPC700 Sound File Data";
const VERSION: &[u8] = b" v0.30\x1A\x1A";
const HAS_NO_TAG: u8 = 0x1B;
const MINOR_VERSION: u8 = 30;

// Offsets in the file.
const TAG_FLAG: usize = 0x23;
const REGISTERS: usize = 0x25;
const RAM: usize = 0x100;
const DSP: usize = 0x1_0100;
/// Some files stop here, and nothing after it is needed.
const SHORTEST: usize = 0x1_0180;
const HIDDEN_RAM: usize = 0x1_01C0;
const LENGTH: usize = 0x1_0200;

const FLG: usize = 0x6C;
/// Held in reset, muted, and not writing echo.
pub(crate) const DSP_AFTER_RESET: [u8; 128] = {
    let mut registers = [0; 128];
    registers[FLG] = 0xE0;
    registers
};

/// A, X, Y, PSW and SP as the boot ROM leaves them for a program.
const REGISTERS_AFTER_BOOT: [u8; 5] = [0, 0, 0, 0, 0xEF];

/// What a snapshot holds beside RAM, which is the image's one segment, and PC, which is its entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Snapshot {
    /// A, X, Y, PSW and SP.
    pub registers: [u8; 5],
    pub dsp: [u8; 128],
    pub tags: Tags,
}

impl Snapshot {
    /// What it holds that an `.spc` file made from its RAM and its PC would not.
    pub fn beyond_ram(&self) -> Vec<&'static str> {
        let parts = [
            ("the DSP's registers", self.dsp != DSP_AFTER_RESET),
            ("the CPU's registers", self.registers != REGISTERS_AFTER_BOOT),
            ("the tags", self.tags != Tags::default()),
        ];
        parts.into_iter().filter(|&(_, is_held)| is_held).map(|(name, _)| name).collect()
    }
}

impl Image {
    pub(crate) fn from_snapshot(snapshot: Snapshot, pc: u16, ram: &[u8]) -> Image {
        let mut image = Image { cpu: Some(CPU), entry: Some(pc.into()), ..Image::default() };
        image.push(0, ram);
        image.snapshot = Some(Box::new(snapshot));
        image
    }

    /// Silences the echo buffer of a snapshot, which holds the end of whatever played before.
    pub(crate) fn clear_echo(&mut self) {
        const ESA: usize = 0x6D;
        const EDL: usize = 0x7D;
        let Some(Snapshot { dsp, .. }) = self.snapshot.as_deref().filter(|snapshot| snapshot.dsp[FLG] & 0x20 == 0)
        else {
            return;
        };
        let start = usize::from(dsp[ESA]) << 8;
        let length = usize::from(dsp[EDL] & 0x0F) << 11;
        for byte in self.segments[0].bytes.iter_mut().skip(start).take(length) {
            *byte = 0;
        }
    }
}

/// Also for a file that ends within its first words.
pub(super) fn recognises(file: &[u8]) -> bool {
    file.starts_with(MAGIC) || (file.len() > 4 && MAGIC.starts_with(file))
}

pub(super) fn read(name: &str, file: &[u8]) -> Result<Image, Diagnostic> {
    if file.len() < SHORTEST {
        let length = file.len();
        return Err(Diagnostic::error(format!(
            "{name} is an .spc snapshot that is cut short: it has {length} bytes of {SHORTEST}"
        )));
    }
    let registers = std::array::from_fn(|index| file[REGISTERS + 2 + index]);
    let tags =
        Tags::read(Some(&file[..RAM]).filter(|_| file[TAG_FLAG] != HAS_NO_TAG), file.get(LENGTH..).unwrap_or_default());
    let snapshot = Snapshot { registers, dsp: std::array::from_fn(|index| file[DSP + index]), tags };
    let pc = u16::from_le_bytes([file[REGISTERS], file[REGISTERS + 1]]);
    Ok(Image { files: vec![name.to_owned()], ..Image::from_snapshot(snapshot, pc, &file[RAM..DSP]) })
}

/// A program that is no snapshot is written as the boot ROM would start it.
pub(super) fn write(image: &Image) -> Result<Vec<u8>, Diagnostic> {
    let refuse = |cause: String| Diagnostic::error(format!("the program cannot be written as .spc: {cause}"));
    if let Some(cpu) = image.cpu.filter(|&cpu| cpu != CPU) {
        return Err(refuse(format!("it is for the {cpu}")));
    }
    let first = image.lines.iter().find(|line| line.kind == LineKind::Instruction).map(|line| line.address);
    let pc = image.entry.or(first).and_then(|pc| u16::try_from(pc).ok());
    let pc = pc.ok_or_else(|| refuse("it has no place to start".into()))?;
    let mut file = [MAGIC, VERSION, &[HAS_NO_TAG, MINOR_VERSION], &pc.to_le_bytes()].concat();
    file.extend(image.snapshot.as_ref().map_or(REGISTERS_AFTER_BOOT, |snapshot| snapshot.registers));
    file.resize(LENGTH, 0);
    // TEST and CONTROL, with the boot ROM out of the way of a program that lies under it.
    let reaches_the_top = image.segments.iter().any(|segment| segment.end() > 0xFFC0);
    file[RAM + 0xF0..][..2].copy_from_slice(&[0x0A, if reaches_the_top { 0x00 } else { 0x80 }]);
    for segment in &image.segments {
        let place = file[RAM..DSP].get_mut(segment.address as usize..segment.end() as usize);
        place
            .ok_or_else(|| refuse(format!("it reaches ${:X}, beyond the 64 KiB of RAM", segment.end() - 1)))?
            .copy_from_slice(&segment.bytes);
    }
    file[DSP..SHORTEST].copy_from_slice(&image.snapshot.as_ref().map_or(DSP_AFTER_RESET, |snapshot| snapshot.dsp));
    file.copy_within(DSP - 64..DSP, HIDDEN_RAM);
    Ok(file)
}
