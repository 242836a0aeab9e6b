//! The details, outside of expressions, in which the dialects of this family differ.

use crate::asm::core::{Parser, Word};

#[derive(Clone, Copy, Default)]
pub(crate) struct Rules {
    /// A value that is too large for its data or its operand is cut without a warning: `db Label` is a low byte.
    pub truncates_silently: bool,
    /// The digits of an address choose its form, as `$0012` does the long one. Otherwise its value does.
    pub sizes_by_spelling: bool,
    /// A branch's operand that is written as one byte is the offset itself, and not the target.
    pub takes_byte_for_offset: bool,
    /// A list of data may be empty, or end with a comma.
    pub allows_trailing_comma: bool,
    /// In `incbin "file":10-20`, numbers with no `$` are hexadecimal.
    pub has_hexadecimal_ranges: bool,
    /// A range of `incbin` that ends at 0 goes to the end of the file.
    pub zero_is_end_of_file: bool,
    /// `align 8 offset 2` first aligns and then adds 2. Otherwise it goes to the next address that is 2 past a
    /// multiple of 8, which may be nearer.
    pub adds_offset_after_aligning: bool,

    /// What stands between the names of a parent and its local label.
    pub label_joint: &'static str,
    /// A macro's own label is the parent only of that call's own local labels. Otherwise it is the parent of all.
    pub has_parents_in_macros: bool,
    /// `namespace end` closes a namespace. Otherwise it opens one of that name.
    pub has_namespace_end: bool,
    /// Is given the full name of each symbol that the source defines.
    pub after_definition: Option<fn(&mut Parser, Word)>,
}

impl Rules {
    /// Those of the dialect that is being read.
    pub fn of(parser: &mut Parser) -> Rules {
        *parser.state()
    }
}
