//! An instruction's effects, in terms of the slots of a state.

use super::state::{A, B, SP, X, Y};
use crate::isa::{Arch, CpuRegister, FlagEffects, Flow, Instruction, Location, Operand, Operation, Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// Its slots, the high one first.
    Register(&'static [u8]),
    /// These bits of the status register.
    Flags(u8),
    /// An operand in memory, or an immediate one, by its position.
    Operand(usize),
    Stack,
    /// The address that the first operand names.
    Address,
}

#[derive(Debug, Default)]
pub(super) struct Effect {
    pub reads: Vec<Place>,
    pub writes: Vec<Place>,
    /// The bytes of an operand in memory.
    pub width: usize,
    pub flags: FlagEffects,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Compute,
    /// The one place that is read goes unchanged to the one that is written.
    Copy,
    Exchange,
    /// A copy of an address, with this added.
    Add(i64),
    /// It may change any register but SP, and memory if so marked, in ways that are not followed.
    Opaque {
        writes_memory: bool,
    },
}

/// A register's slots, the high one first. The PC and the HCS12's hidden registers have none.
pub(super) fn slots_of(arch: &Arch, register: Register) -> Option<&'static [u8]> {
    let is_byte = || arch.size_of(register) == 1;
    Some(match register {
        Register::A => &[A],
        Register::B => &[B],
        Register::D => &[A, B],
        Register::X if is_byte() => &[X[1]],
        Register::Y if is_byte() => &[Y[1]],
        Register::X => &X,
        Register::Y => &Y,
        Register::Ya => &[Y[1], A],
        Register::Sp => &SP,
        _ => return None,
    })
}

/// The two byte registers in which a program builds a word, the high one first.
pub(super) fn accumulator_pair(arch: &Arch) -> [u8; 2] {
    if arch.pair.is_some_and(|pair| pair.high == CpuRegister::Y) { [Y[1], A] } else { [A, B] }
}

fn places(arch: &Arch, locations: impl Iterator<Item = Location>) -> Vec<Place> {
    let mut places = Vec::new();
    for location in locations {
        let place = match location {
            Location::Register(register) => slots_of(arch, register).map(Place::Register),
            Location::Flags(mask) => Some(Place::Flags(mask)),
            Location::Immediate(position) | Location::Memory(position) => Some(Place::Operand(position)),
            Location::Address => Some(Place::Address),
            Location::Stack => Some(Place::Stack),
            Location::PageRegister | Location::Table => None,
        };
        places.extend(place.filter(|place| !places.contains(place)));
    }
    places
}

impl Effect {
    /// Jumps, calls, returns and traps have none, as `control.rs` carries those out.
    pub fn of(instruction: &Instruction) -> Effect {
        let mut effect =
            Effect { width: instruction.width().min(2), flags: instruction.flag_effects(), ..Effect::default() };
        if matches!(instruction.mnemonic.flow(), Flow::Next | Flow::Branch) {
            effect.reads = places(instruction.arch(), instruction.inputs());
            effect.writes = places(instruction.arch(), instruction.outputs());
            effect.kind = effect.classify(instruction);
        }
        effect
    }

    /// The bytes that a copy or an exchange moves.
    pub fn size_moved(&self) -> usize {
        self.reads.iter().chain(&self.writes).find_map(|&place| own_size(place)).unwrap_or(self.width)
    }

    /// In bytes.
    pub fn size_of(&self, place: Place) -> usize {
        match place {
            Place::Register(slots) => slots.len(),
            Place::Flags(_) => 1,
            Place::Operand(_) if self.kind == Kind::Compute => self.width,
            _ => self.size_moved(),
        }
    }

    fn classify(&self, instruction: &Instruction) -> Kind {
        use Operation::*;
        let is_hidden = |operand: &Operand| matches!(operand, Operand::Register(Register::Tmp2 | Register::Tmp3));
        let steps_an_input = instruction.steps().any(|(base, _)| instruction.reads(Location::Register(base)));
        let gap = i64::from(instruction.arch().stack.gap);
        match (instruction.operation(), &self.reads[..], &self.writes[..]) {
            (FuzzyLogic | MultiplyAccumulate, ..) => Kind::Opaque { writes_memory: true },
            (Interpolate, ..) => Kind::Opaque { writes_memory: false },
            _ if instruction.operands().iter().any(is_hidden) => Kind::Opaque { writes_memory: false },
            _ if steps_an_input => Kind::Opaque { writes_memory: true },
            (StackToIndex, ..) => Kind::Add(gap),
            (IndexToStack, ..) => Kind::Add(-gap),
            (Increment, [Place::Register([_, _])], _) => Kind::Add(1),
            (Decrement, [Place::Register([_, _])], _) => Kind::Add(-1),
            (Exchange, [Place::Register(one), Place::Register(other)], _) if one.len() == other.len() => Kind::Exchange,
            (Load | Store | Transfer | Move | Push | Pull | LoadAddress, &[from], &[to]) => {
                match (own_size(from), own_size(to)) {
                    (Some(from), Some(to)) if from != to => Kind::Compute,
                    _ => Kind::Copy,
                }
            }
            _ => Kind::Compute,
        }
    }
}

/// In bytes. Memory has the size of whatever is moved there.
fn own_size(place: Place) -> Option<usize> {
    match place {
        Place::Register(slots) => Some(slots.len()),
        Place::Flags(_) => Some(1),
        Place::Operand(_) | Place::Stack | Place::Address => None,
    }
}
