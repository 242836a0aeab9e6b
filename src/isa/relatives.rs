//! Related processors that are not supported, so that a message can say what a source is really for.

pub(crate) struct Relative {
    pub name: &'static str,
    /// Those that the supported CPU lacks, with a space between them.
    mnemonics: &'static str,
    registers: &'static str,
    /// Whether a mnemonic may have a size after it, as in `stz.w`.
    has_size_suffixes: bool,
}

/// What the S12X adds to the HCS12. Its transfers can also name parts of registers.
pub(super) static S12X: Relative = Relative {
    name: "S12X",
    mnemonics: "ADDX ADDY ADED ADEX ADEY ANDX ANDY ASLW ASLX ASLY ASRW ASRX ASRY BITX BITY BTAS CLRW CLRX CLRY COMW \
        COMX COMY CPED CPES CPEX CPEY DECW DECX DECY EORX EORY GLDAA GLDAB GLDD GLDS GLDX GLDY GSTAA GSTAB GSTD GSTS \
        GSTX GSTY INCW INCX INCY LSLW LSLX LSLY LSRW LSRX LSRY NEGW NEGX NEGY ORX ORY PSHCW PULCW ROLW ROLX ROLY RORW \
        RORX RORY SBED SBEX SBEY SUBX SUBY SYS TSTW TSTX TSTY",
    registers: "CCRH CCRL CCRW SPH SPL XH XL YH YL TMP1",
    has_size_suffixes: false,
};

/// The SNES's main CPU, without the mnemonics that are also names for the SPC700's instructions.
pub(super) static W65816: Relative = Relative {
    name: "65816",
    mnemonics: "BIT BRL CLD COP JML JSL MVN MVP PEA PEI PER PHB PHD PHK PLB PLD REP RTL SED SEP STZ TCD TCS TDC TSC \
        TXY TYX WDM XBA XCE",
    registers: "",
    has_size_suffixes: true,
};

impl Relative {
    pub fn has_mnemonic(&self, word: &str) -> bool {
        let stem = word.split_once('.').filter(|_| self.has_size_suffixes).map_or(word, |(stem, _)| stem);
        is_among(self.mnemonics, stem)
    }

    pub fn has_register(&self, word: &str) -> bool {
        is_among(self.registers, word)
    }
}

fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|name| name.eq_ignore_ascii_case(word))
}
