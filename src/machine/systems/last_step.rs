//! How the CPU came to where it is.

/// It is part of the machine, so that a run that is taken up again ends the same way.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LastStep {
    /// The address of the latest instruction.
    pub instruction: u16,
    /// The vector of the latest interrupt.
    pub interrupt: Option<u16>,
    pub pc_source: PcSource,
}

/// What gave PC its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum PcSource {
    /// The loader or the user.
    #[default]
    Set,
    Instruction,
    /// A STOP that did nothing, because the S bit is set.
    DisabledStop,
    Vector(u16),
}
