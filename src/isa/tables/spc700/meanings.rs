//! What each of the SPC700's mnemonics does: its operation, what it reads and what it writes.
//!
//! `FIRST` and `SECOND` are the operands. One in memory has one byte unless a width is given.

use super::help;
use crate::isa::operation::Condition::*;
use crate::isa::operation::Operation::*;
use crate::isa::tables::shorthand::meanings;
use crate::isa::tables::terms::*;

meanings! {
    ADC:   AddWithCarry,                 [FIRST, SECOND, C] -> [FIRST];
    ADDW:  Add,                          [FIRST, SECOND]    -> [FIRST], width 2;
    AND:   And,                          [FIRST, SECOND]    -> [FIRST];
    AND1:  And,                          [FIRST, SECOND]    -> [FIRST];
    ASL:   ShiftLeft,                    [FIRST]            -> [FIRST];
    BBC:   BranchIfBitsClear,            [FIRST]            -> [];
    BBS:   BranchIfBitsSet,              [FIRST]            -> [];
    BCC:   Branch(CarryClear),           [C]                -> [];
    BCS:   Branch(CarrySet),             [C]                -> [];
    BEQ:   Branch(Equal),                [Z]                -> [];
    BMI:   Branch(Minus),                [N]                -> [];
    BNE:   Branch(NotEqual),             [Z]                -> [];
    BPL:   Branch(Plus),                 [N]                -> [];
    BRA:   Branch(Always),               []                 -> [];
    BRK:   SoftwareInterrupt,            [FRAME]            -> [STACK];
    BVC:   Branch(OverflowClear),        [V]                -> [];
    BVS:   Branch(OverflowSet),          [V]                -> [];
    CALL:  Call,                         [ADDRESS]          -> [STACK];
    CBNE:  CompareAndBranch(NotEqual),   [A, FIRST]         -> [];
    CLR1:  ClearBits,                    [FIRST]            -> [FIRST];
    CLRC:  ChangeFlags,                  []                 -> [];
    CLRP:  ChangeFlags,                  []                 -> [];
    CLRV:  ChangeFlags,                  []                 -> [];
    CMP:   Compare,                      [FIRST, SECOND]    -> [];
    CMPW:  Compare,                      [FIRST, SECOND]    -> [], width 2;
    DAA:   DecimalAdjust,                [A, H, C]          -> [A];
    DAS:   DecimalAdjust,                [A, H, C]          -> [A];
    DBNZ:  DecrementAndBranch(NotEqual), [FIRST]            -> [FIRST];
    DEC:   Decrement,                    [FIRST]            -> [FIRST];
    DECW:  Decrement,                    [FIRST]            -> [FIRST], width 2;
    DI:    ChangeFlags,                  []                 -> [];
    DIV:   Divide,                       [YA, X]            -> [A, Y];
    EI:    ChangeFlags,                  []                 -> [];
    EOR:   ExclusiveOr,                  [FIRST, SECOND]    -> [FIRST];
    EOR1:  ExclusiveOr,                  [FIRST, SECOND]    -> [FIRST];
    INC:   Increment,                    [FIRST]            -> [FIRST];
    INCW:  Increment,                    [FIRST]            -> [FIRST], width 2;
    JMP:   Jump,                         [ADDRESS]          -> [];
    LSR:   ShiftRight,                   [FIRST]            -> [FIRST];
    MOV:   Move,                         [SECOND]           -> [FIRST];
    MOV1:  MoveBit,                      [SECOND]           -> [FIRST];
    MOVW:  Move,                         [SECOND]           -> [FIRST], width 2;
    MUL:   Multiply,                     [Y, A]             -> [YA];
    NOP:   Nop,                          []                 -> [];
    NOT1:  Complement,                   [FIRST]            -> [FIRST];
    NOTC:  Complement,                   [C]                -> [C];
    OR:    Or,                           [FIRST, SECOND]    -> [FIRST];
    OR1:   Or,                           [FIRST, SECOND]    -> [FIRST];
    PCALL: Call,                         []                 -> [STACK];
    POP:   Pull,                         [STACK]            -> [FIRST];
    PUSH:  Push,                         [FIRST]            -> [STACK];
    RET:   Return,                       [STACK]            -> [];
    RETI:  ReturnFromInterrupt,          [STACK]            -> [FRAME];
    ROL:   RotateLeft,                   [FIRST, C]         -> [FIRST];
    ROR:   RotateRight,                  [FIRST, C]         -> [FIRST];
    SBC:   SubtractWithBorrow,           [FIRST, SECOND, C] -> [FIRST];
    SET1:  SetBits,                      [FIRST]            -> [FIRST];
    SETC:  ChangeFlags,                  []                 -> [];
    SETP:  ChangeFlags,                  []                 -> [];
    SLEEP: Halt,                         []                 -> [];
    STOP:  Halt,                         []                 -> [];
    SUBW:  Subtract,                     [FIRST, SECOND]    -> [FIRST], width 2;
    TCALL: CallThroughVector,            []                 -> [STACK];
    TCLR1: TestAndClearBits,             [A, FIRST]         -> [FIRST];
    TSET1: TestAndSetBits,               [A, FIRST]         -> [FIRST];
    XCN:   SwapNibbles,                  [FIRST]            -> [FIRST];
}
