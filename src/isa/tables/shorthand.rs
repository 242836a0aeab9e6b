//! The shorthand in which the tables are written.

use crate::isa::form::{Cycles, Form, Shape, Timing};
use crate::isa::operand::Register;
use crate::isa::row::{Alias, Implied, Meaning, Row};

/// Makes a constant of each `NAME "summary" "formula";`.
macro_rules! help {
    ($($name:ident $summary:literal $formula:literal;)*) => {
        $(pub(super) const $name: $crate::isa::row::Help =
            $crate::isa::row::Help { summary: $summary, formula: $formula };)*
    };
}
pub(super) use help;

/// Makes a constant of each `NAME: Operation, [reads] -> [writes], width BYTES;`, with the text of `help::NAME`.
macro_rules! meanings {
    (@width) => { 1 };
    (@width $width:literal) => { $width };
    ($($name:ident: $operation:expr, [$($reads:ident),*] -> [$($writes:ident),*] $(, width $width:literal)?;)*) => {
        $(pub(in crate::isa::tables) const $name: $crate::isa::row::Meaning = &$crate::isa::row::Semantics {
            name: stringify!($name),
            operation: $operation,
            reads: &[$($reads),*],
            writes: &[$($writes),*],
            width: meanings!(@width $($width)?),
            help: help::$name,
        };)*
    };
}
pub(super) use meanings;

pub(super) const fn row(meaning: Meaning, flags: &'static str, forms: &'static [Form]) -> Row {
    Row { meaning, flags, forms, note: "" }
}

impl Row {
    pub(super) const fn noting(self, note: &'static str) -> Row {
        Row { note, ..self }
    }
}

pub(super) const fn alias(name: &'static str, row: &'static str) -> Alias {
    Alias { name, row, implied: Implied::Nothing }
}

pub(super) const fn form(shapes: &'static [Shape], opcode: u16, cycles: u8) -> Form {
    Form::new(shapes, opcode, Timing::Single(Cycles::Fixed(cycles)))
}

pub(super) const fn branch(shapes: &'static [Shape], opcode: u16, taken: u8, not_taken: u8) -> Form {
    Form::new(shapes, opcode, Timing::Single(Cycles::Branch { taken, not_taken }))
}

pub(super) const fn variable(opcode: u16) -> Form {
    Form::new(&[], opcode, Timing::Single(Cycles::Variable))
}

impl Form {
    pub(super) const fn reversed(self) -> Form {
        Form { is_reversed: true, ..self }
    }

    pub(super) const fn slower_before_prefix(self) -> Form {
        Form { is_slower_before_prefix: true, ..self }
    }

    pub(super) const fn keeping_flags(self) -> Form {
        Form { keeps_flags: true, ..self }
    }
}

/// Makes a function of `(opcode, cycles)` for each addressing mode, named as in the data sheets.
macro_rules! modes {
    ($($name:ident: $($shape:expr),*;)*) => {
        $(pub(super) const fn $name(opcode: u16, cycles: u8) -> Form {
            form(&[$($shape),*], opcode, cycles)
        })*
    };
}

modes! {
    inh: ;
    imm: Shape::Immediate8;
    imm16: Shape::Immediate16;
    dir: Shape::Direct;
    ext: Shape::Extended;
    ind_x: Shape::Offset(Register::X);
    ind_y: Shape::Offset(Register::Y);
    rel: Shape::Relative8;
}
