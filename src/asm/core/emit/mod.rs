//! Bytes for the statements that layout has placed, and every error that needs a final value.

mod emitter;
mod image;
mod instruction;
mod messages;
mod run_addresses;
mod sound_ram;
mod statement;
mod upload;
mod values;

pub(crate) use image::emit;
