//! What each byte of the image is taken for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hints::{DataType, Inline, Range};
use crate::analysis::space::Space;
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::{Operand, Operation, Register, Role};

/// How many instructions back an idiom may begin.
const LONGEST_HISTORY: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Unknown,
    Opcode,
    Operand,
    Byte,
    Text,
    Word,
    /// A word that is an address.
    Pointer,
    SecondByte,
}

pub(super) struct CodeMap<'a> {
    pub space: &'a Space,
    /// For each of the space's bytes.
    pub kinds: Vec<Kind>,
    /// With those that overlap another, and so are not written out.
    pub steps: Vec<Step>,
    /// For each step, the one from which it was first reached.
    before: Vec<Option<u32>>,
    /// For each byte, the step that begins there.
    numbers: Vec<Option<u32>>,
    /// What the pointer at each address points at.
    pub pointers: FxHashMap<Banked, Banked>,
    /// Where the jump or call at each address goes, beyond what its own bytes tell.
    pub destinations: FxHashMap<Banked, Vec<Banked>>,
    /// The jumps and calls whose operands the program writes.
    pub patched: FxHashSet<Banked>,
    /// The addresses that operands name, other than as destinations.
    pub mentioned: FxHashSet<Banked>,
    /// Each vector's address and name.
    pub vectors: Vec<(Banked, &'static str)>,
    /// The starts of code that nothing was seen to reach.
    pub guessed: FxHashSet<Banked>,
}

impl<'a> CodeMap<'a> {
    pub fn new(space: &'a Space) -> CodeMap<'a> {
        CodeMap {
            space,
            kinds: vec![Kind::Unknown; space.bytes().len()],
            steps: Vec::new(),
            before: Vec::new(),
            numbers: vec![None; space.bytes().len()],
            pointers: FxHashMap::default(),
            destinations: FxHashMap::default(),
            patched: FxHashSet::default(),
            mentioned: FxHashSet::default(),
            vectors: Vec::new(),
            guessed: FxHashSet::default(),
        }
    }

    /// `None` outside the image.
    pub fn kind(&self, address: Banked) -> Option<Kind> {
        self.space.index(address).map(|index| self.kinds[index])
    }

    /// Of the byte just before `address`.
    pub fn kind_before(&self, address: Banked) -> Option<Kind> {
        self.kind(address.checked_sub(1)?)
    }

    /// From `address` to the end of its run.
    pub fn kinds_from(&self, address: Banked) -> &[Kind] {
        self.space.index(address).map_or(&[], |index| &self.kinds[index..][..self.space.bytes_from(address).len()])
    }

    pub fn is_free(&self, address: Banked, length: usize) -> bool {
        self.kinds_from(address).get(..length).is_some_and(|kinds| kinds.iter().all(|&kind| kind == Kind::Unknown))
    }

    /// The start of the instruction or word that `address` lies in.
    pub fn item_start(&self, mut address: Banked) -> Banked {
        while matches!(self.kind(address), Some(Kind::Operand | Kind::SecondByte))
            && let Some(before) = address.checked_sub(1)
        {
            address = before;
        }
        address
    }

    /// Takes the bytes for one thing, unless any of them is taken already.
    pub fn claim(&mut self, address: Banked, length: usize, kind: Kind) -> bool {
        let Some(index) = self.space.index(address).filter(|_| length > 0 && self.is_free(address, length)) else {
            return false;
        };
        self.kinds[index..][..length].fill(match kind {
            Kind::Opcode => Kind::Operand,
            Kind::Word | Kind::Pointer => Kind::SecondByte,
            _ => kind,
        });
        self.kinds[index] = kind;
        true
    }

    pub fn claim_pointer(&mut self, address: Banked, target: Banked) {
        if self.claim(address, 2, Kind::Pointer) {
            self.pointers.insert(address, target);
        }
    }

    pub fn declare(&mut self, range: &Range) {
        for address in range.first.through(range.last).step_by(range.data_type.size()) {
            match (range.data_type, self.space.word(address)) {
                (DataType::Words, _) => drop(self.claim(address, 2, Kind::Word)),
                (DataType::Text, _) => drop(self.claim(address, 1, Kind::Text)),
                (DataType::Pointers | DataType::Addresses, Some(word)) => {
                    self.claim_pointer(address, self.resolve(address, word));
                }
                _ => {}
            }
        }
        // These include a word that lies across two runs.
        for address in range.first.through(range.last) {
            self.claim(address, 1, Kind::Byte);
        }
    }

    /// Takes the data after a call, and gives the address after it, if the image has its end.
    pub fn claim_inline(&mut self, address: Banked, inline: Inline) -> Option<Banked> {
        let bytes = self.space.bytes_from(address);
        let length = inline.length(bytes)?;
        let is_text = inline.end.is_some() && bytes[..length].iter().any(|&byte| is_printable(byte));
        for (address, at) in address.span(length).zip(0..) {
            self.claim(address, 1, if is_text && at >= inline.count { Kind::Text } else { Kind::Byte });
        }
        Some(address + length)
    }

    /// The instruction at `address`, unless it would take in data.
    pub fn decode(&self, address: Banked) -> Option<Step> {
        let is_code = |kind: &Kind| matches!(kind, Kind::Unknown | Kind::Opcode | Kind::Operand);
        self.space.step(address).filter(|step| self.kinds_from(address)[..step.instruction.length].iter().all(is_code))
    }

    /// `from` is the address of the instruction that leads to it.
    pub fn add(&mut self, step: Step, from: Option<Banked>) {
        self.claim(step.address, step.instruction.length, Kind::Opcode);
        self.before.push(from.and_then(|from| self.number(from)).map(|number| number as u32));
        if let Some(index) = self.space.index(step.address) {
            self.numbers[index] = Some(self.steps.len() as u32);
        }
        self.steps.push(step);
        for (role, operand) in step.instruction.roles() {
            if let (Role::Address | Role::Word, Some(value)) = (role, operand.value()) {
                self.mentioned.insert(self.space.seen_from(step.address, value.number as u16));
            }
        }
    }

    /// The place in `steps` of the one at `address`.
    pub fn number(&self, address: Banked) -> Option<usize> {
        self.numbers[self.space.index(address)?].map(|number| number as usize)
    }

    pub fn step(&self, address: Banked) -> Option<&Step> {
        self.number(address).map(|number| &self.steps[number])
    }

    /// The instruction at `address`, and then those that led to it by one path, the latest first.
    pub fn history(&self, address: Banked) -> impl Iterator<Item = &Step> {
        let numbers = std::iter::successors(self.number(address), |&number| self.before[number].map(|it| it as usize));
        numbers.take(LONGEST_HISTORY).map(|number| &self.steps[number])
    }

    /// What 16 bits at `from` mean. Seen from outside its window, an address is in the page that was last selected, or
    /// else in the only one that has a byte there.
    pub fn resolve(&self, from: Banked, near: u16) -> Banked {
        let seen = self.space.seen_from(from, near);
        let Some(window) = self.space.banking.window_at(near).filter(|_| !seen.has_page()) else { return seen };
        let in_image = |page| Some(self.space.in_page(page, near)).filter(|&address| self.space.has(address));
        let in_only_page = || {
            let is_switched =
                |page: &u8| page <= window.pages.end() && window.fixed_pages.iter().all(|it| it.page != *page);
            let pages = self.space.runs().iter().map(|run| run.address.page());
            let mut places = pages.filter(is_switched).filter_map(in_image);
            places.next().filter(|&first| places.all(|other| other == first))
        };
        let selected = window.page_register.and_then(|register| self.last_byte_written(from, register));
        selected.and_then(in_image).or_else(in_only_page).unwrap_or(seen)
    }

    /// The constant that was last written to `register` on the way to `from`.
    fn last_byte_written(&self, from: Banked, register: u16) -> Option<u8> {
        let mut history = self.history(from).skip(1);
        while let Some(step) = history.next() {
            let is_byte = step.instruction.width() == 1;
            match (step.action(), step.operands()) {
                (_, [.., Operand::Address(to)]) if to.number != i64::from(register) => {}
                ((Operation::Move, _), [source, Operand::Address(_)]) if is_byte => {
                    let Operand::Immediate(value) = source else { return None };
                    return Some(value.number as u8);
                }
                ((Operation::Store, stored @ Some(Register::A | Register::B)), [Operand::Address(_)]) => {
                    let load = history.next()?;
                    let [Operand::Immediate(value)] = load.operands() else { return None };
                    return (load.action() == (Operation::Load, stored)).then_some(value.number as u8);
                }
                _ => {}
            }
        }
        None
    }

    /// Where a branch, jump or call goes by its own bytes.
    pub fn target(&self, step: &Step) -> Option<Banked> {
        match step.exit {
            Exit::Jump(Some(target)) | Exit::Call(Some(target)) if !target.has_page() && !step.address.has_page() => {
                Some(if step.instruction.page().is_some() { target } else { self.resolve(step.address, target.near()) })
            }
            Exit::Branch(target) => Some(target),
            Exit::Jump(target) | Exit::Call(target) | Exit::Trap(target) => target,
            Exit::Next | Exit::Return | Exit::Stop => None,
        }
    }

    pub fn destinations_of(&self, address: Banked) -> &[Banked] {
        self.destinations.get(&address).map_or(&[], Vec::as_slice)
    }

    /// Says whether it is new.
    pub fn add_destination(&mut self, from: Banked, to: Banked) -> bool {
        let destinations = self.destinations.entry(from).or_default();
        let is_new = !destinations.contains(&to);
        if is_new {
            destinations.push(to);
        }
        is_new
    }

    /// Whether it jumps or calls to places that are not known.
    pub fn is_open(&self, step: &Step) -> bool {
        let is_computed =
            matches!(step.exit, Exit::Jump(None) | Exit::Call(None)) || self.patched.contains(&step.address);
        is_computed && step.pointer.is_none() && self.destinations_of(step.address).is_empty()
    }
}

/// Whether a pointer is one that programs use for "none".
pub(super) fn is_null(address: Banked) -> bool {
    address == Banked::unpaged(0)
}

pub(super) fn is_printable(byte: u8) -> bool {
    (b' '..=b'~').contains(&byte)
}
