//! What kind of thing an instruction does, in words that all the CPUs share.

/// What an instruction does with the places that it reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// From memory or an immediate operand to a register.
    Load,
    /// From a register to memory.
    Store,
    /// From one register to another.
    Transfer,
    /// From memory or an immediate operand to memory.
    Move,
    /// Between the carry and a bit of memory.
    MoveBit,
    SignExtend,
    Exchange,
    LoadAddress,
    Push,
    Pull,
    /// Points an index register at the last byte pushed.
    StackToIndex,
    /// Makes the byte that an index register points at the last one pushed.
    IndexToStack,

    Add,
    AddWithCarry,
    Subtract,
    SubtractWithBorrow,
    Compare,
    Test,
    Increment,
    Decrement,
    Clear,
    Negate,
    DecimalAdjust,
    Multiply,
    MultiplyAccumulate,
    Divide,
    Minimum,
    Maximum,
    Interpolate,
    FuzzyLogic,

    And,
    Or,
    ExclusiveOr,
    Complement,
    TestBits,
    SetBits,
    ClearBits,
    TestAndSetBits,
    TestAndClearBits,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    RotateLeft,
    RotateRight,
    SwapNibbles,
    /// Sets or clears flags, and does nothing else.
    ChangeFlags,
    Nop,

    Branch(Condition),
    BranchIfBitsSet,
    BranchIfBitsClear,
    /// These four leave the flags alone. The condition is about the comparison or the count.
    CompareAndBranch(Condition),
    DecrementAndBranch(Condition),
    IncrementAndBranch(Condition),
    TestAndBranch(Condition),
    Jump,
    Call,
    /// Also pushes the page register, and loads it.
    CallFar,
    /// Its operand counts vectors down from that of the software interrupt.
    CallThroughVector,
    Return,
    ReturnFar,
    ReturnFromInterrupt,
    SoftwareInterrupt,
    UndefinedTrap,
    /// Hands control to a debugger.
    Background,
    /// Until an interrupt.
    Wait,
    /// Until an interrupt, if the S flag allows.
    StopClocks,
    /// Until a reset.
    Halt,
}

/// What a branch tests, in the order of Motorola's opcodes, where each stands beside its opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Always,
    Never,
    Higher,
    LowerOrSame,
    CarryClear,
    CarrySet,
    NotEqual,
    Equal,
    OverflowClear,
    OverflowSet,
    Plus,
    Minus,
    GreaterOrEqual,
    Less,
    Greater,
    LessOrEqual,
}

impl Condition {
    /// Whether exactly one of the two always holds.
    pub fn is_opposite_of(self, other: Condition) -> bool {
        self as u8 ^ other as u8 == 1
    }
}

/// Where execution goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Next,
    /// To the target or to the next instruction.
    Branch,
    Jump,
    Call,
    /// From a routine or from an interrupt.
    Return,
    /// To a handler, which may return to the next instruction.
    Trap,
    /// To the next instruction, once something has woken the CPU.
    Wait,
    /// Nowhere until reset.
    Stop,
}

impl Operation {
    pub fn flow(self) -> Flow {
        use Operation::*;
        match self {
            Branch(Condition::Never) => Flow::Next,
            Branch(Condition::Always) | Jump => Flow::Jump,
            Branch(_) | BranchIfBitsSet | BranchIfBitsClear | CompareAndBranch(_) => Flow::Branch,
            DecrementAndBranch(_) | IncrementAndBranch(_) | TestAndBranch(_) => Flow::Branch,
            Call | CallFar | CallThroughVector => Flow::Call,
            Return | ReturnFar | ReturnFromInterrupt => Flow::Return,
            SoftwareInterrupt | UndefinedTrap | Background => Flow::Trap,
            Wait | StopClocks => Flow::Wait,
            Halt => Flow::Stop,
            _ => Flow::Next,
        }
    }
}
