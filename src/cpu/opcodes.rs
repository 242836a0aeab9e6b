//! From an opcode that is known only at run time to the function that was compiled for it.

use std::marker::PhantomData;

use super::{Core, Outcome, WordBus};

/// An array of `$function::<0>` to `$function::<255>`.
macro_rules! each_opcode {
    ($owner:ident::$function:ident) => {
        each_opcode!(@rows $owner $function [] 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    (@rows $owner:ident $function:ident [$($done:tt)*] $row:literal $($rows:literal)*) => {
        each_opcode!(@rows $owner $function [$($done)* ($row: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)] $($rows)*)
    };
    (@rows $owner:ident $function:ident [$(($row:literal: $($column:literal)*))*]) => {
        [$($($owner::$function::<{ $row * 16 + $column }>,)*)*]
    };
}
pub(crate) use each_opcode;

pub(super) struct Opcodes<C: Core, B: WordBus>(PhantomData<(C, B)>);

impl<C: Core, B: WordBus> Opcodes<C, B> {
    pub const ALL: [fn(&mut C, &mut B) -> Outcome; 256] = each_opcode!(Self::perform);

    fn perform<const OPCODE: u8>(core: &mut C, bus: &mut B) -> Outcome {
        core.perform::<OPCODE>(bus)
    }
}
