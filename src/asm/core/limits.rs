//! Bounds that keep a runaway source from taking all time or memory. `docs/limits.md` lists them.

use crate::common::text;
use crate::image;

/// An instrumented build is slow, and a fuzzer would spend its time on reaching the limits on work.
const SHRINK: usize = if cfg!(fuzzing) { 256 } else { 1 };

/// Of all the files that a program is made from, binary ones too.
pub(crate) const FILE_BYTES: usize = text::MAX_FILE_BYTES;
/// In all the source files of a program.
pub(crate) const LINES: usize = 4_000_000;
pub(crate) const LINE_BYTES: usize = 1 << 20;
/// Brackets and prefix operators inside one another.
pub(crate) const EXPRESSION_DEPTH: usize = 200;
/// Includes, macro calls and repetitions inside one another.
pub(crate) const NESTING: usize = 256;
/// Conditionals and loops inside one another, of which each level of a macro may have several.
pub(crate) const OPEN_CONDITIONS: usize = 10_000;
/// Bytes in a label's name, with its parents and namespaces.
pub(crate) const SCOPED_NAME: usize = 1024;
/// Of a macro, a function or a define that names them.
pub(crate) const PARAMETERS: usize = 256;
/// Includes, and likewise the searches for a file.
pub(crate) const INCLUDES: usize = 10_000 / SHRINK;
/// Lines that macros and repetitions produce.
pub(crate) const EXPANDED_LINES: usize = 1_000_000 / SHRINK;
/// Iterations of all loops together.
pub(crate) const ITERATIONS: usize = 250_000 / SHRINK;
/// Text that macros and repetitions produce, and that files give when they are included again.
pub(crate) const EXPANDED_BYTES: usize = (16 << 20) / SHRINK;
/// Labels, instructions and directives, of which a line may have many.
pub(crate) const STATEMENTS: usize = 2_000_000 / SHRINK;
/// With those that have no name, and a variable each time that it is set.
pub(crate) const SYMBOLS: usize = 1_000_000 / SHRINK;
/// Numbers, symbols and operators in all expressions.
pub(crate) const TERMS: usize = 4_000_000 / SHRINK;
pub(crate) const OUTPUT_BYTES: u64 = (image::MAX_BYTES / SHRINK) as u64;
/// One past the highest address, which leaves room for a bank number above the 16 bits.
pub(crate) const ADDRESS_SPACE: u32 = 1 << 24;
/// One past the highest address that a CPU sees.
pub(crate) const UNBANKED_SPACE: u32 = 1 << 16;
/// Words and signs in a `.prm` file.
pub(crate) const PRM_WORDS: usize = 20_000;
/// Statements read in dialects that gave errors. After that, no further dialect is tried.
pub(crate) const STATEMENTS_IN_FAILED_ATTEMPTS: usize = 500_000;
/// Errors shown, and likewise warnings.
pub(crate) const DIAGNOSTICS: usize = 100;
/// Names that are compared with misspelt ones. After that, errors come without "did you mean".
pub(crate) const SPELLINGS: usize = 500_000;

/// The most passes of layout for a program of `size` statements and terms. A very large one gets fewer.
pub(crate) fn layout_passes(size: usize) -> u32 {
    (8_000_000 / size.max(1)).clamp(8, 64) as u32
}
