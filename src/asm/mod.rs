//! Assembly language. `core` is the machinery that every dialect shares, and `dialects` says how each one is written.
//!
//! `dialects` uses `core`, and never the reverse. `crate::assembler` takes sources through both, and through `link`.

pub(crate) mod core;
pub(crate) mod dialects;
