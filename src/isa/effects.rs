//! What one instruction reads and writes, from its row and its operands. `cpu/effect_tests/` holds all of this
//! against the cores.

use super::arch::Arch;
use super::decode::Instruction;
use super::form::Shape;
use super::operand::{Operand, Register};
use super::operation::Operation;
use super::registers::Flag;
use super::row::Term;

/// Somewhere that an instruction takes a value from, or puts one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    /// Never the status register, which is `Flags`.
    Register(Register),
    /// These bits of the status register.
    Flags(u8),
    /// The operand at this position.
    Immediate(usize),
    /// The [`Instruction::width`] bytes that the operand at this position addresses.
    Memory(usize),
    /// The address that the first operand names, and not what is there.
    Address,
    /// The bytes that are pushed or pulled.
    Stack,
    PageRegister,
    /// Memory that X or Y points at, though no operand names it.
    Table,
}

/// What becomes of the flags, as masks of the status register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FlagEffects {
    /// Those that depend on the result.
    pub computed: u8,
    pub undefined: u8,
    pub set: u8,
    pub cleared: u8,
}

/// What becomes of SP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackChange {
    /// It rises by this much, which is negative for a push and 0 for most instructions.
    By(i64),
    /// It gets a value that need have nothing to do with the old one.
    Loaded,
    /// It moves by an amount that only the running program tells.
    Varies,
}

const ALL_FLAGS: u8 = 0xFF;
const RETURN_ADDRESS_SIZE: i64 = 2;
/// An interrupted WAV keeps three words on the stack (S12CPUV2 Reference Manual, section 9.6.2).
const PARTIAL_SUMS_SIZE: i64 = 6;

impl Instruction {
    pub fn arch(&self) -> &'static Arch {
        self.mnemonic.cpu().arch()
    }

    /// Where one mnemonic serves for every copy, as the SPC700's MOV does, the operands tell which kind it is.
    pub fn operation(&self) -> Operation {
        let operation = self.mnemonic.operation();
        if operation != Operation::Move {
            return operation;
        }
        match (self.source(), self.destination()) {
            (Some(Location::Register(_)), Some(Location::Register(_))) => Operation::Transfer,
            (Some(Location::Register(_)), _) => Operation::Store,
            (_, Some(Location::Register(_))) => Operation::Load,
            _ => Operation::Move,
        }
    }

    /// The values that it works on, in the order of the operation's operands.
    pub fn inputs(&self) -> impl Iterator<Item = Location> {
        // Putting one bit into a byte keeps the other seven.
        let is_into_byte =
            self.mnemonic.operation() == Operation::MoveBit && matches!(self.operands(), [Operand::Bit(..), _]);
        self.locate(self.mnemonic.row().meaning.reads).chain(is_into_byte.then_some(Location::Memory(0)))
    }

    /// Where its results go. [`Instruction::flag_effects`] has the flags that only describe those.
    pub fn outputs(&self) -> impl Iterator<Item = Location> {
        self.locate(self.mnemonic.row().meaning.writes)
    }

    /// The first input.
    pub fn source(&self) -> Option<Location> {
        self.mnemonic.row().meaning.reads.first().map(|&term| self.location_of(term))
    }

    /// The first output.
    pub fn destination(&self) -> Option<Location> {
        self.mnemonic.row().meaning.writes.first().map(|&term| self.location_of(term))
    }

    /// The register that it works on: the first that it writes, or else the first that it reads.
    pub fn register(&self) -> Option<Register> {
        let meaning = self.mnemonic.row().meaning;
        meaning.writes.iter().chain(meaning.reads).find_map(|&term| match self.location_of(term) {
            Location::Register(register) => Some(register),
            _ => None,
        })
    }

    /// The bytes of an operand in memory.
    pub fn width(&self) -> usize {
        self.mnemonic.row().meaning.width.into()
    }

    /// In bytes, for a register, the flags or an operand. Any other location has no size of its own.
    pub fn size_of(&self, location: Location) -> Option<usize> {
        match location {
            Location::Register(register) => Some(self.arch().size_of(register)),
            Location::Flags(_) | Location::PageRegister => Some(1),
            Location::Immediate(_) | Location::Memory(_) => Some(self.width()),
            Location::Address | Location::Stack | Location::Table => None,
        }
    }

    pub fn reads(&self, location: Location) -> bool {
        self.inputs().any(|input| input == location)
    }

    pub fn writes(&self, location: Location) -> bool {
        self.outputs().any(|output| output == location)
    }

    /// Whether it gives all of `register` a value, or steps it. A push or a pull does not count for SP.
    pub fn changes(&self, register: Register) -> bool {
        self.writes(Location::Register(register)) || self.steps().any(|(stepped, _)| stepped == register)
    }

    /// The index registers that its operands move on, and by how much.
    pub fn steps(&self) -> impl Iterator<Item = (Register, i64)> {
        self.operands().iter().filter_map(|operand| operand.step())
    }

    /// Whether the operand at `position` is in the direct page, on a CPU where a flag can move that.
    pub fn is_in_movable_page(&self, position: usize) -> bool {
        use Shape::*;
        let is_direct = matches!(
            self.variant.form.shapes[position],
            Direct | DirectIndexed(_) | DirectXIndirect | DirectIndirectY | DirectBit | Pointer(_) | PointerIncrement
        );
        is_direct && self.arch().has_flag(Flag::DirectPage)
    }

    /// Whether its target is written as a distance from itself.
    pub fn is_relative(&self) -> bool {
        matches!(self.variant.form.shapes.last(), Some(Shape::Relative8 | Shape::Relative9 | Shape::Relative16))
    }

    pub fn flag_effects(&self) -> FlagEffects {
        let mut effects = FlagEffects::default();
        if self.variant.form.keeps_flags {
            return effects;
        }
        let signs = self.arch().flag_letters.bytes().zip(self.mnemonic.row().flags.bytes());
        for (position, (letter, sign)) in signs.enumerate() {
            let bit = 0x80 >> position;
            match (letter, sign) {
                (b'-', _) | (_, b'-') => {}
                (_, b'0') => effects.cleared |= bit,
                (_, b'1') => effects.set |= bit,
                (_, b'?') => effects.undefined |= bit,
                _ => effects.computed |= bit,
            }
        }
        effects
    }

    /// The address of the vector through which a trap or a call goes.
    pub fn vector(&self) -> Option<u16> {
        let vectors = self.arch().vectors;
        match (self.operation(), self.operands()) {
            (Operation::SoftwareInterrupt, _) => Some(vectors.software),
            (Operation::UndefinedTrap, _) => vectors.undefined,
            (Operation::CallThroughVector, [Operand::Address(entry)]) => {
                Some(vectors.software - 2 * entry.number as u16)
            }
            _ => None,
        }
    }

    pub fn stack_change(&self) -> StackChange {
        use Operation::*;
        let size = |location: Option<Location>| location.and_then(|it| self.size_of(it)).unwrap_or(0) as i64;
        let frame_size = self.arch().interrupt_frame_size() as i64;
        let writes_sp = self.writes(Location::Register(Register::Sp));
        let rise = match self.operation() {
            Push => -size(self.source()),
            Pull => size(self.destination()),
            Call | CallThroughVector => -RETURN_ADDRESS_SIZE,
            CallFar => -RETURN_ADDRESS_SIZE - 1,
            Return => RETURN_ADDRESS_SIZE,
            ReturnFar => RETURN_ADDRESS_SIZE + 1,
            SoftwareInterrupt | UndefinedTrap | Wait => -frame_size,
            ReturnFromInterrupt => frame_size,
            FuzzyLogic if self.reads(Location::Stack) => PARTIAL_SUMS_SIZE,
            // The HCS12 stacks its registers first, unless the S flag disables the instruction.
            StopClocks => return StackChange::Varies,
            Increment | IncrementAndBranch(_) if writes_sp => 1,
            Decrement | DecrementAndBranch(_) if writes_sp => -1,
            LoadAddress if writes_sp => return self.stack_change_by_address(),
            _ if writes_sp => return StackChange::Loaded,
            _ => 0,
        };
        let stepped: i64 = self.steps().filter(|&(register, _)| register == Register::Sp).map(|(_, by)| by).sum();
        StackChange::By(rise + stepped)
    }

    /// Of LEAS.
    fn stack_change_by_address(&self) -> StackChange {
        match self.operands() {
            [Operand::Indexed(offset, Register::Sp)] => StackChange::By((offset.number as i16).into()),
            [Operand::AccumulatorIndexed(_, Register::Sp) | Operand::Stepped(_, Register::Sp, _)] => {
                StackChange::Varies
            }
            _ => StackChange::Loaded,
        }
    }

    fn locate(&self, terms: &'static [Term]) -> impl Iterator<Item = Location> {
        let arch = self.arch();
        terms.iter().flat_map(move |&term| {
            let frame = if term == Term::InterruptFrame { arch.interrupt_frame } else { &[] };
            let stacked = frame.iter().map(|&register| Location::Register(register));
            std::iter::once(self.location_of(term)).chain(stacked)
        })
    }

    fn location_of(&self, term: Term) -> Location {
        match term {
            Term::Register(register) => of_register(self.arch(), register),
            Term::Flag(flag) => Location::Flags(self.arch().flag(flag)),
            Term::Operand(position) => match self.operands()[usize::from(position)] {
                Operand::Register(register) => of_register(self.arch(), register),
                Operand::Immediate(_) => Location::Immediate(position.into()),
                _ => Location::Memory(position.into()),
            },
            Term::Address => Location::Address,
            Term::Stack => Location::Stack,
            Term::InterruptFrame => Location::Flags(ALL_FLAGS),
            Term::PageRegister => Location::PageRegister,
            Term::Table => Location::Table,
        }
    }
}

fn of_register(arch: &Arch, register: Register) -> Location {
    match register {
        Register::Ccr | Register::Psw => Location::Flags(ALL_FLAGS),
        Register::C => Location::Flags(arch.flag(Flag::Carry)),
        _ => Location::Register(register),
    }
}
