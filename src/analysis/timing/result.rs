//! What the analysis finds out about a routine.

use crate::common::Banked;

/// Why there is no worst time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Loop,
    Endless,
    Recursion,
    ComputedJump,
    LostReturn,
    NoCode,
    ChangedCode,
    /// By the instruction at this address.
    PatchedCode(Banked),
    /// Perhaps, by the store at this address, whose pointer is not known.
    ExposedCode(Banked),
    /// A jump pointer or a vector in RAM.
    VariablePointer,
    HiddenCode,
    UnknownPage,
    WaitStates,
    Wait,
    VariableTime,
    TooLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Obstacle {
    pub address: Banked,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PathLine {
    pub address: Banked,
    pub times: u64,
    pub cycles: u64,
}

#[derive(Debug)]
pub(crate) struct Timing {
    pub best: u64,
    pub worst: Result<u64, Obstacle>,
    /// The most bytes below its own return address.
    pub stack: Option<u16>,
    /// The instructions of the worst path, if there is one.
    pub path: Vec<PathLine>,
    /// A vector in RAM that the program does not write, and that was taken to be as in the file.
    pub trusted_vector: Option<u16>,
    /// A store with an unknown address, which was taken to spare the code in RAM that the worst time is for.
    pub trusted_store: Option<Banked>,
}
