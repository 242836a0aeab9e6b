//! Words that every layer shares: which CPU, what went wrong, and text as people save it.

mod cpu;
mod diagnostic;
pub(crate) mod document;
pub(crate) mod escapes;
pub(crate) mod number;
mod spelling;
pub(crate) mod text;

pub use cpu::Cpu;
pub use diagnostic::{Diagnostic, Error};
pub(crate) use diagnostic::{Place, Severity};
pub(crate) use spelling::nearest;
