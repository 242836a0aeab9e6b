//! What an instruction reads and writes, taken from the operation and the flags in the instruction table.

use super::state::{A, B, SP, X, Y};
use crate::common::Cpu;
use crate::isa::{Flow, Instruction, Operand, Register};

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
    /// The flags that depend on the result, those that are left undefined, and those that are set and cleared.
    pub computed: u8,
    pub undefined: u8,
    pub set: u8,
    pub cleared: u8,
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

pub(super) fn register(cpu: Cpu, register: Register) -> Option<Place> {
    let is_narrow = cpu == Cpu::Spc700;
    Some(Place::Register(match register {
        Register::A => &[A],
        Register::B => &[B],
        Register::D => &[A, B],
        Register::X if is_narrow => &[X[1]],
        Register::Y if is_narrow => &[Y[1]],
        Register::X => &X,
        Register::Y => &Y,
        Register::Ya => &[Y[1], A],
        Register::Sp => &SP,
        Register::Ccr | Register::Psw => return Some(Place::Flags(0xFF)),
        Register::C => return Some(Place::Flags(1)),
        Register::Pc | Register::Pcr | Register::Tmp2 | Register::Tmp3 => return None,
    }))
}

impl Effect {
    pub fn of(instruction: &Instruction) -> Effect {
        let mnemonic = instruction.mnemonic;
        let cpu = mnemonic.cpu();
        let name = mnemonic.makers_name();
        // These are the operations that the table puts in words, or with an input left out.
        let operation = match name {
            "XCN" => "rotated A -> A",
            "DAA" | "DAS" => "A + H + C -> A",
            "TSX" | "TSY" => ["SP -> X", "SP -> Y"][usize::from(name == "TSY")],
            "TXS" | "TYS" => ["X -> SP", "Y -> SP"][usize::from(name == "TYS")],
            "MOVB" | "MOVW" if cpu == Cpu::Hcs12 => "first -> second",
            _ if matches!(mnemonic.flow(), Flow::Next | Flow::Branch) => mnemonic.formula(),
            _ => "",
        };
        let is_wide = operation.contains("M:M+1") || operation.contains("word") || name == "MOVW";
        let mut effect = Effect { width: 1 + usize::from(is_wide), ..Effect::default() };
        for clause in operation.split("; ") {
            effect.read_clause(instruction, clause);
        }
        effect.read_flags(instruction);
        effect.kind = effect.classify(instruction, operation);
        effect
    }

    /// The bytes that a copy or an exchange moves.
    pub fn size_moved(&self) -> usize {
        let size = |place: &Place| match place {
            Place::Register(slots) => Some(slots.len()),
            Place::Flags(_) => Some(1),
            _ => None,
        };
        self.reads.iter().chain(&self.writes).find_map(size).unwrap_or(self.width)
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

    fn read_clause(&mut self, instruction: &Instruction, clause: &str) {
        let is_exchange = clause.contains("<->");
        let mut stages: Vec<&str> = clause.split(['<', '>']).collect();
        if clause.contains("<-") && !is_exchange {
            stages.reverse();
        }
        for (index, stage) in stages.iter().enumerate() {
            let words = stage.split(|c: char| !c.is_alphanumeric());
            for place in words.filter_map(|word| named(instruction, word, stage)) {
                let is_read = is_exchange || index + 1 < stages.len() || stages.len() == 1;
                for (list, applies) in [(&mut self.reads, is_read), (&mut self.writes, is_exchange || index > 0)] {
                    if applies && !list.contains(&place) {
                        list.push(place);
                    }
                }
            }
        }
        // Changing one bit keeps the other seven.
        if matches!(instruction.operands().first(), Some(Operand::Bit(..))) && !self.reads.contains(&Place::Operand(0))
        {
            self.reads.push(Place::Operand(0));
        }
    }

    fn read_flags(&mut self, instruction: &Instruction) {
        let is_store = !matches!(
            instruction.operands().first(),
            Some(Operand::Register(Register::A | Register::X | Register::Y | Register::Ya | Register::C))
        );
        if instruction.mnemonic.cpu() == Cpu::Spc700 && instruction.mnemonic.name().starts_with("MOV") && is_store {
            return;
        }
        for (_, change, bit) in flags(instruction) {
            match change {
                '-' => {}
                '0' => self.cleared |= 1 << bit,
                '1' => self.set |= 1 << bit,
                '?' => self.undefined |= 1 << bit,
                _ => self.computed |= 1 << bit,
            }
        }
    }

    fn classify(&self, instruction: &Instruction, operation: &str) -> Kind {
        let cpu = instruction.mnemonic.cpu();
        let name = instruction.mnemonic.makers_name();
        let is_hidden = |operand: &Operand| matches!(operand, Operand::Register(Register::Tmp2 | Register::Tmp3));
        let is_stepped_input = |operand: &Operand| match *operand {
            Operand::Stepped(_, base, _) => register(cpu, base).is_some_and(|base| self.reads.contains(&base)),
            _ => false,
        };
        // SP points below the top of the stack on all but the HCS12.
        let gap = i64::from(cpu != Cpu::Hcs12);
        let words: Vec<&str> = operation.split(' ').collect();
        let size = |place: &Place| if let Place::Register(slots) = place { slots.len() } else { 0 };
        match (name, &words[..], &self.reads[..], &self.writes[..]) {
            ("MEM" | "EMACS", ..) => Kind::Opaque { writes_memory: true },
            ("TBL" | "ETBL", ..) => Kind::Opaque { writes_memory: false },
            _ if instruction.operands().iter().any(is_hidden) => Kind::Opaque { writes_memory: false },
            _ if instruction.operands().iter().any(is_stepped_input) => Kind::Opaque { writes_memory: true },
            ("TSX" | "TSY", ..) => Kind::Add(gap),
            ("TXS" | "TYS", ..) => Kind::Add(-gap),
            ("MOV1" | "SET1" | "CLR1", ..) => Kind::Compute,
            (_, [_, sign @ ("+" | "-"), "1", "->", _], [from], _) if size(from) == 2 => {
                Kind::Add(if *sign == "+" { 1 } else { -1 })
            }
            (_, [_, "<->", _], [first, second], _) if size(first) == size(second) && size(first) > 0 => Kind::Exchange,
            (_, [_, "->", _], [from], [to]) if size(from) * size(to) != 2 && name != "SEX" => {
                let is_widened = matches!(from, Place::Flags(_)) && size(to) == 2;
                let is_narrowed = matches!(to, Place::Flags(_)) && size(from) == 2;
                let is_plain = !words[0].starts_with('~') && !is_widened && !is_narrowed;
                if is_plain { Kind::Copy } else { Kind::Compute }
            }
            _ => Kind::Compute,
        }
    }
}

/// Each flag's name, how the instruction changes it, and its bit.
fn flags(instruction: &Instruction) -> impl Iterator<Item = (char, char, usize)> {
    let bits = (0..instruction.mnemonic.flags().count()).rev();
    instruction.mnemonic.flags().zip(bits).map(|((name, change), bit)| (name, change, bit))
}

/// What a word of an operation stands for.
fn named(instruction: &Instruction, word: &str, stage: &str) -> Option<Place> {
    let cpu = instruction.mnemonic.cpu();
    let operands = instruction.operands();
    let operand = |index: usize| match *operands.get(index)? {
        Operand::Register(named) => register(cpu, named),
        _ => Some(Place::Operand(index)),
    };
    let in_memory = || operands.iter().position(|it| !matches!(it, Operand::Register(_))).map(Place::Operand);
    match word {
        "A" => register(cpu, Register::A),
        "B" => register(cpu, Register::B),
        "D" => register(cpu, Register::D),
        "X" => register(cpu, Register::X),
        "Y" => register(cpu, Register::Y),
        "YA" => register(cpu, Register::Ya),
        "SP" => register(cpu, Register::Sp),
        "CCR" => register(cpu, Register::Ccr),
        "bit" if stage.contains("bit 7") => None,
        "M" | "word" | "bit" => in_memory(),
        "first" | "from" | "operand" | "register" => operand(0),
        "second" => operand(1),
        "reg" => operand(operands.iter().rposition(|it| matches!(it, Operand::Register(_)))?),
        "stack" => Some(Place::Stack),
        "address" => Some(Place::Address),
        "C" | "Z" | "N" | "V" | "H" => {
            flags(instruction).find(|it| word.starts_with(it.0)).map(|it| Place::Flags(1 << it.2))
        }
        _ => None,
    }
}
