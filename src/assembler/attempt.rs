//! What comes of assembling the sources in one dialect.

use crate::asm::core::dialect::Dialect;
use crate::asm::core::listing::Row;
use crate::asm::core::parsed::Parsed;
use crate::asm::core::report::Report;
use crate::common::{Cpu, Diagnostic, Error};
use crate::image::Image;

/// The sources as one dialect reads them, with or without errors.
pub(super) struct Attempt {
    pub cpu: Cpu,
    pub dialect: &'static Dialect,
    pub parsed: Parsed,
    pub report: Report,
    /// `None` if there are errors.
    pub image: Option<Image>,
    /// For the listing, if one was asked for.
    pub rows: Option<Vec<Row>>,
}

/// Why there is no program.
pub(crate) enum AssemblyError {
    /// Neither the caller nor the source names the CPU.
    NoCpu(Diagnostic),
    Invalid(Error),
}

impl From<Diagnostic> for AssemblyError {
    fn from(diagnostic: Diagnostic) -> AssemblyError {
        AssemblyError::Invalid(diagnostic.into())
    }
}
