//! The syntax and the directives that both dialects start from.

use super::data::{self, FILL, PAD};
use super::{labels, location, statement};
use crate::asm::core::Directive::{self, Else, EndBlock, EndIf, Simple};
use crate::asm::core::parse::Syntax;
use crate::asm::dialects::shared::spc700;

/// Its `expressions` read only the number of a bit and the values of `-D`. All others go through `math`.
pub(crate) const SYNTAX: Syntax = Syntax {
    is_case_sensitive: true,
    head: statement::head,
    // Parameters are replaced statement by statement, since a define can choose among them.
    macro_parameter: |_, _| None,
    ..spc700::syntax::SYNTAX
};

pub(crate) const DIRECTIVES: &[(&str, Directive)] = &[
    ("PUSHPC", Simple(location::push)),
    ("PULLPC", Simple(location::pull)),
    ("NAMESPACE", Simple(labels::namespace)),
    ("DB", Simple(data::values::<1>)),
    ("DW", Simple(data::values::<2>)),
    ("DL", Simple(data::values::<3>)),
    ("DD", Simple(data::values::<4>)),
    ("FILL", Simple(data::fill)),
    ("FILLBYTE", Simple(data::pattern::<FILL, 1>)),
    ("FILLWORD", Simple(data::pattern::<FILL, 2>)),
    ("FILLLONG", Simple(data::pattern::<FILL, 3>)),
    ("FILLDWORD", Simple(data::pattern::<FILL, 4>)),
    ("PAD", Simple(data::pad)),
    ("PADBYTE", Simple(data::pattern::<PAD, 1>)),
    ("PADWORD", Simple(data::pattern::<PAD, 2>)),
    ("PADLONG", Simple(data::pattern::<PAD, 3>)),
    ("PADDWORD", Simple(data::pattern::<PAD, 4>)),
    ("INCBIN", Simple(data::binary)),
    ("ELSE", Else),
    ("ENDIF", EndIf),
    ("ENDMACRO", EndBlock),
];
