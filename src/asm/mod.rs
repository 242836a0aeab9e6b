//! Assembly language. `core` is the machinery that every dialect shares, and `dialects` says how each one is written.
//!
//! `dialects` uses `core`, and never the reverse. `crate::assembler` takes sources through both, and through `link`.

pub(crate) mod core;
pub(crate) mod dialects;

/// What tells a source from other text, where only its name can.
pub(crate) const SOURCE_EXTENSIONS: &[&str] = &["asm", "s"];
