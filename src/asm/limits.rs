//! Bounds that keep a runaway source from taking all time or memory. `docs/limits.md` lists them.

use super::report::Problem;
use super::source::Span;
use crate::common::text;
use crate::image;

/// An instrumented build is slow, and a fuzzer would spend its time on reaching the limits on work.
const SHRINK: usize = if cfg!(fuzzing) { 256 } else { 1 };

/// Of all the files that a program is made from, binary ones too.
pub(super) const FILE_BYTES: usize = text::MAX_FILE_BYTES;
/// In all of its source files.
pub(super) const LINES: usize = 4_000_000;
pub(super) const LINE_BYTES: usize = 1 << 20;
/// Brackets and prefix operators inside one another.
pub(super) const EXPRESSION_DEPTH: usize = 200;
/// Includes, macro calls and repetitions inside one another.
pub(super) const NESTING: usize = 256;
/// Conditionals and loops inside one another, of which each level of a macro may have several.
pub(super) const OPEN_CONDITIONS: usize = 10_000;
/// Bytes in a label's name, with its parents and namespaces.
pub(super) const SCOPED_NAME: usize = 1024;
/// Of a macro, a function or a define that names them.
pub(super) const PARAMETERS: usize = 256;
/// Includes, and likewise the searches for a file.
pub(super) const INCLUDES: usize = 10_000 / SHRINK;
/// Lines that macros and repetitions produce.
pub(super) const EXPANDED_LINES: usize = 1_000_000 / SHRINK;
/// Of all loops together.
pub(super) const ITERATIONS: usize = 250_000 / SHRINK;
/// Text that macros and repetitions produce, and that files give when they are included again.
pub(super) const EXPANDED_BYTES: usize = (16 << 20) / SHRINK;
/// Labels, instructions and directives, of which a line may have many.
pub(super) const STATEMENTS: usize = 2_000_000 / SHRINK;
/// With those that have no name, and a variable each time that it is set.
pub(super) const SYMBOLS: usize = 1_000_000 / SHRINK;
/// Numbers, symbols and operators in all expressions.
pub(super) const TERMS: usize = 4_000_000 / SHRINK;
pub(super) const OUTPUT_BYTES: u64 = (image::MAX_BYTES / SHRINK) as u64;
/// One past the highest address, which leaves room for a bank number above the 16 bits.
pub(super) const ADDRESS_SPACE: u32 = 1 << 24;
/// One past the highest address that a CPU sees.
pub(super) const UNBANKED_SPACE: u32 = 1 << 16;
/// Words and signs in a `.prm` file.
pub(super) const PRM_WORDS: usize = 20_000;
/// Statements read in dialects that gave errors. After that, no further dialect is tried.
pub(super) const STATEMENTS_IN_FAILED_ATTEMPTS: usize = 500_000;
/// Errors shown, and likewise warnings.
pub(super) const DIAGNOSTICS: usize = 100;
/// Names that are compared with misspelt ones. After that, errors come without "did you mean".
pub(super) const SPELLINGS: usize = 500_000;

/// A program of `size` statements and terms gets fewer if it is very large.
pub(super) fn layout_passes(size: usize) -> u32 {
    (8_000_000 / size.max(1)).clamp(8, 64) as u32
}

/// For more of `what` than `limit`.
pub(super) fn too_many(at: Span, what: &str, limit: usize) -> Problem {
    Problem::limit(at, format!("there are more {what} than the limit of {limit}"))
}

pub(super) fn too_many_terms(at: Span) -> Problem {
    too_many(at, "terms in expressions", TERMS)
}

/// `what` is in the plural.
pub(super) fn too_deep(at: Span, what: &str, limit: usize) -> Problem {
    Problem::limit(at, format!("{what} are nested deeper than the limit of {limit}"))
}

pub(super) fn expression_too_deep(at: Span) -> Problem {
    Problem::limit(at, format!("the expression is nested deeper than the limit of {EXPRESSION_DEPTH}"))
}

pub(super) fn output_too_large(at: Span) -> Problem {
    Problem::limit(at, format!("the program is larger than the limit of {} MiB", OUTPUT_BYTES >> 20))
}
