//! The program in the sound unit's boot ROM.

use std::sync::LazyLock;

use crate::assembler::Assembler;

pub(in crate::machine::systems) static SNES_BOOT_ROM: LazyLock<[u8; 64]> = LazyLock::new(|| {
    let assembly = Assembler::new().assemble("boot", include_str!("snes-boot.asm")).expect("a built-in source");
    assembly.image().segments()[0].bytes[..].try_into().expect("the built-in program fills the ROM")
});
