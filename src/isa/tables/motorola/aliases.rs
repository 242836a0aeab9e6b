//! Other names for Motorola's instructions. Each CPU takes the aliases of the instructions that it has.

use crate::isa::row::Alias;
use crate::isa::tables::shorthand::alias;

pub(in crate::isa) static ALIASES: &[Alias] = &[
    alias("LSL", "ASL"),
    alias("LSLA", "ASLA"),
    alias("LSLB", "ASLB"),
    alias("LSLD", "ASLD"),
    alias("BHS", "BCC"),
    alias("BLO", "BCS"),
    alias("LBHS", "LBCC"),
    alias("LBLO", "LBCS"),
];

/// Not in the manuals, but Motorola's AS11 took them. On the 6800, `LDA` needs an accumulator written after it.
pub(in crate::isa) static AS11_ALIASES: &[Alias] = &[
    alias("CMPD", "CPD"),
    alias("CMPX", "CPX"),
    alias("CMPY", "CPY"),
    alias("LDA", "LDAA"),
    alias("LDB", "LDAB"),
    alias("LDAD", "LDD"),
    alias("ORA", "ORAA"),
    alias("ORB", "ORAB"),
    alias("STA", "STAA"),
    alias("STB", "STAB"),
    alias("STAD", "STD"),
];
