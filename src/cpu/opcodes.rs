//! A table with one function for each opcode.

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
