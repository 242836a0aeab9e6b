//! What each operand refers to.

use super::chip_names::ChipNames;
use super::code_map::{CodeMap, Kind, is_null};
use super::index_values::{self, Known};
use super::names::Names;
use super::register_move;
use super::request::{Method, Request};
use super::uses::{Use, use_of};
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::Operation::{And, ChangeFlags, Compare, ExclusiveOr, Load, LoadAddress, Or, Store, TestBits};
use crate::isa::Register::{A, B, Pc, X, Y};
use crate::isa::{Flag, Indexing, MAX_OPERANDS, Operand, Role};

/// A pointer from here up is a vector, which a program has no use for the address of.
const VECTORS_START: u16 = 0xFF80;

/// What an operand's number stands for.
#[derive(Clone, Default)]
pub(super) enum Reference {
    #[default]
    Number,
    Place(Banked),
    /// A place that the operand does not spell out, as in `5,PC` and `TCALL 3`.
    Implied(Banked),
    /// In terms of the chip's names.
    Expression(String),
    /// The register that `0,X` reaches.
    Remark(String),
}

pub(super) type References = [Reference; MAX_OPERANDS];

/// For each of the map's steps. It tells `names` of every reference.
pub(super) fn find(map: &CodeMap, request: &Request, names: &mut Names) -> Vec<References> {
    let chip = ChipNames::new(request.chip);
    let is_linear = request.method == Method::Linear;
    let needs_indexes = !chip.is_empty() && map.space.arch().indexing != Indexing::ByteIndex;
    let indexes = if needs_indexes { index_values::find(map) } else { vec![[None; 2]; map.steps.len()] };
    let mut finder = Finder { map, request, names, chip, indexes, is_linear };
    let moved = request
        .chip
        .filter(|_| !is_linear)
        .and_then(|chip| register_move::find(map, chip, |step| finder.accessed(step)));
    let mut pointers: Vec<_> = map.pointers.iter().collect();
    pointers.sort_unstable();
    for (&slot, &target) in pointers.into_iter().filter(|&(_, &target)| !is_null(target)) {
        finder.names.refer(map, target, Use::Mention, slot);
    }
    let Some(moved) = moved else { return map.steps.iter().map(|step| finder.step(step)).collect() };
    // The code after the move is named first, so that it gets the names without a number after them.
    let at_reset = std::mem::replace(&mut finder.chip, ChipNames::new(Some(moved.chip)));
    let after =
        |step: &Step| if moved.before.contains(&step.address) { References::default() } else { finder.step(step) };
    let mut references: Vec<References> = map.steps.iter().map(after).collect();
    finder.chip = at_reset;
    for number in moved.before.iter().filter_map(|&address| map.number(address)) {
        references[number] = finder.step(&map.steps[number]);
    }
    references
}

struct Finder<'a> {
    map: &'a CodeMap<'a>,
    request: &'a Request<'a>,
    names: &'a mut Names,
    chip: ChipNames,
    indexes: Vec<Known>,
    is_linear: bool,
}

impl Finder<'_> {
    fn step(&mut self, step: &Step) -> References {
        let mut references = References::default();
        for (at, (role, operand)) in step.instruction.roles().enumerate() {
            let Some(number) = operand.value().map(|value| value.number) else { continue };
            let how = use_of(&step.instruction, at);
            let reference = match (role, operand) {
                (Role::Target, _) => self.destination(step).map(Reference::Place),
                (Role::Address, _) if self.is_in_page_one(step, at) => {
                    self.place(step, Banked::unpaged(0x100 + number as u16), how).map(Reference::Implied)
                }
                (Role::Address, _) => self.address(step, number as u16, how),
                (Role::Word, _) => self.word(step, number as u16),
                (Role::Byte, _) => self.mask(step, number as u8).map(Reference::Expression),
                (Role::Offset, Operand::Indexed(_, Pc) | Operand::IndexedIndirect(_, Pc)) => {
                    let address = step.pc_relative(number);
                    let place = self.destination(step);
                    place
                        .or_else(|| self.place(step, self.map.resolve(step.address, address), how))
                        .map(Reference::Implied)
                }
                (Role::Offset, _) => self.offset(step, operand, how),
                (Role::Other, _) if step.pointer.is_some() => self.destination(step).map(Reference::Implied),
                (Role::Other, _) => None,
            };
            references[at] = reference.unwrap_or_default();
        }
        for &target in self.map.destinations_of(step.address) {
            self.names.refer(self.map, target, transfer(step), step.address);
        }
        references
    }

    fn destination(&mut self, step: &Step) -> Option<Banked> {
        let target = self.map.target(step)?;
        let is_wanted = !self.is_linear || self.map.kind(target) == Some(Kind::Opcode) || self.names.is_given(target);
        if is_wanted {
            self.names.refer(self.map, target, transfer(step), step.address);
        }
        is_wanted.then_some(target)
    }

    /// A sweep reads data as instructions too, so it makes no labels for what they seem to use.
    fn place(&mut self, step: &Step, address: Banked, how: Use) -> Option<Banked> {
        let is_wanted = !self.is_linear || self.names.is_given(address) || self.names.is_equated(address);
        if is_wanted {
            self.names.refer(self.map, address, how, step.address);
        }
        is_wanted.then_some(address)
    }

    fn address(&mut self, step: &Step, address: u16, how: Use) -> Option<Reference> {
        let is_named_by_user = self.request.hints.names.contains_key(&address.into());
        let register = (!is_named_by_user).then(|| self.register(step, address, how)).flatten();
        register
            .map(Reference::Expression)
            .or_else(|| self.place(step, self.map.resolve(step.address, address), how).map(Reference::Place))
    }

    fn register(&mut self, step: &Step, address: u16, how: Use) -> Option<String> {
        let is_word = step.instruction.width() > 1;
        self.chip.register(self.names, address, is_word, (how, step.address))
    }

    /// Whether the operand `at` is in the direct page, and that has been moved to page 1 just before.
    fn is_in_page_one(&self, step: &Step, at: usize) -> bool {
        if !step.instruction.is_in_movable_page(at) {
            return false;
        }
        let flag = self.map.space.arch().flag(Flag::DirectPage);
        let changes =
            self.map.history(step.address).take(16).filter(|step| step.instruction.mnemonic.operation() == ChangeFlags);
        let mut effects = changes.map(|step| step.instruction.flag_effects());
        let last_change = effects.find(|effects| (effects.set | effects.cleared) & flag != 0);
        last_change.is_some_and(|effects| effects.set & flag != 0)
    }

    /// An immediate word is an address if an index register gets it and the image has something there, or if what is
    /// there leaves little doubt.
    fn word(&mut self, step: &Step, value: u16) -> Option<Reference> {
        let is_for_index = matches!(step.action(), (Load | Compare, Some(X | Y)));
        let address = self.map.resolve(step.address, value);
        let is_address = match self.map.kind(address) {
            _ if value <= 0xFF => {
                is_for_index && value != 0 && self.names.is_given(address) && !self.is_register(value)
            }
            _ if self.names.is_given(address) && !self.is_register(value) => true,
            None | Some(Kind::Operand | Kind::SecondByte) => false,
            Some(Kind::Pointer) => value < VECTORS_START,
            Some(Kind::Opcode) => self.is_start(address),
            Some(Kind::Text) => {
                is_for_index || self.map.kind_before(address) != Some(Kind::Text) || self.follows_end_of_text(address)
            }
            Some(_) => is_for_index && value != 0xFFFF,
        };
        if is_address {
            return self.place(step, address, Use::Mention).map(Reference::Place);
        }
        self.is_used_as_base(step, value)
            .then(|| self.chip.base(self.names, value))
            .flatten()
            .map(Reference::Expression)
    }

    fn is_register(&self, address: u16) -> bool {
        self.chip.has(address) && !self.request.hints.names.contains_key(&address.into())
    }

    fn follows_end_of_text(&self, address: Banked) -> bool {
        address
            .checked_sub(1)
            .and_then(|before| self.map.space.bytes_from(before).first())
            .is_some_and(|&byte| byte < b' ')
    }

    /// Whether the instruction there is reached other than from the one before it.
    fn is_start(&self, address: Banked) -> bool {
        let previous = address.checked_sub(1).and_then(|before| self.map.step(self.map.item_start(before)));
        previous.is_none_or(|previous| matches!(previous.exit, Exit::Jump(_) | Exit::Return | Exit::Stop))
    }

    /// A count may happen to be a register's address. The HC11's first register is too round a number for that.
    fn is_used_as_base(&self, step: &Step, value: u16) -> bool {
        let (Load, Some(register @ (X | Y))) = step.action() else { return false };
        let later = std::iter::successors(self.map.step(step.next), |step| self.map.step(step.next)).take(8);
        let mut operands = later.flat_map(|step| step.operands());
        let is_indexed = operands.any(|operand| matches!(operand, Operand::Indexed(_, base) if *base == register));
        value != 0
            && (is_indexed || self.chip.is_base(value) && self.map.space.arch().conventions.indexes_chip_registers)
    }

    /// What the index register of an operand is known to hold, and the address that the operand then reaches.
    fn indexed(&self, step: &Step, operand: Operand) -> Option<(u16, u16)> {
        let [x, y] = self.indexes[self.map.number(step.address)?];
        let (offset, base) = match operand {
            Operand::Indexed(offset, X) => (offset, x?),
            Operand::Indexed(offset, Y) => (offset, y?),
            _ => return None,
        };
        let is_access = step.operation() != LoadAddress;
        (is_access && (0..0x400).contains(&offset.number)).then_some((base, base.checked_add(offset.number as u16)?))
    }

    fn offset(&mut self, step: &Step, operand: Operand, how: Use) -> Option<Reference> {
        if let Some((base, address)) = self.indexed(step, operand).filter(|&(_, address)| self.chip.has(address))
            && let Some(base) = self.chip.base(self.names, base)
        {
            let register = self.register(step, address, how)?;
            return Some(if register == base {
                Reference::Remark(register)
            } else {
                Reference::Expression(format!("{register}-{base}"))
            });
        }
        // A long offset is the address of a table, and the register is the index.
        let offset = operand.value().map(|value| value.number).filter(|offset| (0x100..0xFF00).contains(offset))?;
        let address = self.map.resolve(step.address, offset as u16);
        let is_table = self.names.is_given(address) || self.map.kind(address).is_some_and(|kind| kind != Kind::Operand);
        is_table.then(|| self.place(step, address, how)).flatten().map(Reference::Place)
    }

    /// The address that an instruction's last operand in memory reaches.
    fn accessed(&self, step: &Step) -> Option<u16> {
        let mut reached =
            step.instruction.roles().enumerate().filter_map(|(at, (role, operand))| match (role, operand) {
                (Role::Address, Operand::Address(address)) if !self.is_in_page_one(step, at) => {
                    Some(address.number as u16)
                }
                (Role::Offset, _) => self.indexed(step, operand).map(|(_, address)| address),
                _ => None,
            });
        reached.next()
    }

    /// An immediate byte is bits of the register that the same instruction uses, or that the accumulator has just
    /// been loaded from or is about to be stored in.
    fn mask(&mut self, step: &Step, mask: u8) -> Option<String> {
        if self.chip.is_empty() {
            return None;
        }
        let user = match (step.action(), step.operands()) {
            ((And | TestBits | Or | ExclusiveOr, accumulator @ Some(A | B)), [_]) => {
                self.map.history(step.address).nth(1).filter(|load| load.action() == (Load, accumulator))?
            }
            ((Load, accumulator @ Some(A | B)), [_]) => {
                self.map.step(step.next).filter(|store| store.action() == (Store, accumulator))?
            }
            _ => step,
        };
        let address = self.accessed(user)?;
        self.chip.bits(self.names, address, mask, step.operation() == And)
    }
}

fn transfer(step: &Step) -> Use {
    if matches!(step.exit, Exit::Call(_)) { Use::Call } else { Use::Jump }
}
