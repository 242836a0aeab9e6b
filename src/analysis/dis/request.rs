//! What is to be disassembled, and how.

use super::hints::Hints;
use crate::analysis::space::Space;
use crate::chips::Chip;
use crate::image::Image;
use crate::isa::Syntax;

/// How code is told from data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// By following control from the vectors and the entry point.
    Follow,
    /// As `Follow`, and then whatever else reads as code is taken for it.
    Guess,
    /// By reading everything as instructions, one after another.
    Linear,
}

pub(crate) struct Request<'a> {
    pub image: &'a Image,
    pub space: &'a Space,
    pub hints: &'a Hints,
    pub chip: Option<&'static Chip>,
    pub method: Method,
    pub syntax: Syntax,
}
