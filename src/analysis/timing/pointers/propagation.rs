//! Follows constants along every branch to the stores whose addresses they may become. A register holds one until
//! it is loaded again. Memory holds one for every reader that does not follow another store to it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::reaching_stores::ReachingStores;
use super::use_map::UseMap;
use crate::analysis::step::Exit;
use crate::analysis::timing::decoded::Decoded;
use crate::analysis::timing::effect::{Kind, Place, slots_of};
use crate::analysis::timing::record::{Constant, Holder, IN_FILE, UseKind};
use crate::analysis::timing::state::{SP, Word};
use crate::common::Banked;
use crate::isa::{Flow, Operand, Operation, Register, StackChange};

/// Below this many bytes of stack, a constant's place there is no longer counted.
const DEEPEST: u8 = 24;
/// A variable this far past an address that is taken may be read through a pointer.
const RECORD_BYTES: u16 = 32;

/// A holder has the constant when the instruction `at` begins.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fact {
    at: Banked,
    holder: Holder,
    origin: Origin,
    /// Its high byte has been read from memory alone. Any byte may pass for one, so that is followed only once.
    is_split: bool,
}

/// How a constant came into the routine, which decides where a return takes it. One that a caller holds is also
/// followed past the call, so it need only come back for the sake of the other registers that it has got into.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    /// It was made or read here, and goes back to every caller.
    Here,
    /// By a call from where it was made or read, which returns to this address.
    Caller(Banked),
    /// By a longer chain of calls.
    Afar,
}

pub(super) struct Propagation<'a, 'b> {
    map: &'a UseMap<'a>,
    reaching_stores: &'b mut ReachingStores<'a>,
    is_byte: bool,
    /// They name single addresses, which a sum in another place no longer does.
    is_exact: bool,
    seen: FxHashSet<Fact>,
    pending: Vec<Fact>,
    reached: Reached,
}

/// The instructions with unknown addresses that some constants may become the address of.
#[derive(Default)]
pub(super) struct Reached {
    pub stores: BTreeSet<Banked>,
    pub readers: FxHashSet<(Banked, UseKind)>,
}

impl<'a> Propagation<'a, '_> {
    /// `constants` are all bytes or all words. Once `budget` is spent, they reach everything.
    pub fn run(
        reaching_stores: &mut ReachingStores<'a>,
        constants: &[Constant],
        is_exact: bool,
        budget: &mut i64,
    ) -> Reached {
        let is_byte = constants.iter().any(|constant| constant.is_byte);
        let map = reaching_stores.map;
        let mut propagation = Propagation {
            map,
            reaching_stores,
            is_byte,
            is_exact,
            seen: FxHashSet::default(),
            pending: Vec::new(),
            reached: Reached::default(),
        };
        for &Constant { next, holder, is_split, .. } in constants {
            propagation.reach(Fact { at: next, holder, origin: Origin::Here, is_split });
        }
        while let Some(fact) = propagation.pending.pop() {
            *budget -= 1;
            if *budget < 0 {
                let stores = map.wild_stores.keys().copied().collect();
                return Reached { stores, readers: map.wild_readers.iter().copied().collect() };
            }
            propagation.follow(fact);
        }
        propagation.reached
    }

    fn reach(&mut self, fact: Fact) {
        let fact = match fact.holder {
            Holder::Memory(_) => Fact { origin: Origin::Here, ..fact },
            Holder::Anywhere if self.is_byte || fact.is_split => return,
            Holder::Anywhere => Fact { at: Banked::default(), origin: Origin::Here, ..fact },
            Holder::Stack(Some(DEEPEST..)) => Fact { holder: Holder::Stack(None), ..fact },
            _ => fact,
        };
        if self.seen.insert(fact) {
            self.pending.push(fact);
        }
    }

    fn follow(&mut self, fact: Fact) {
        let map = self.map;
        match (fact.holder, map.instructions.get(&fact.at)) {
            (Holder::Memory(address), _) => {
                let first = address.wrapping_sub(map.space.arch().byte_order.high_byte_offset());
                // What the file has there is read through pointers only as `data` has found.
                if fact.at != IN_FILE && map.taken.range(first.saturating_sub(RECORD_BYTES)..=first).next().is_some() {
                    self.reach(Fact { holder: Holder::Anywhere, ..fact });
                }
                let mut readers = map.readers.get(&address).cloned().unwrap_or_default();
                readers.retain(|&(reader, _)| self.reaching_stores.lasts(address, fact.at, reader));
                self.read_by(fact, &readers);
            }
            (Holder::Anywhere, _) => self.read_by(fact, &map.wild_readers),
            (Holder::Register(slot), Some(decoded)) => self.follow_register(fact, decoded, slot),
            (Holder::Stack(depth), Some(decoded)) => self.follow_stack(fact, decoded, depth),
            (_, None) => {}
        }
    }

    fn read_by(&mut self, fact: Fact, readers: &[(Banked, UseKind)]) {
        for &(instruction, kind) in readers {
            match kind {
                UseKind::Operand(index) => {
                    let decoded = &self.map.instructions[&instruction];
                    let place = Place::Operand(index);
                    let splits = decoded.effect.size_of(place) == 1;
                    if !(splits && fact.is_split) {
                        self.carry(decoded, place, Fact { is_split: splits || fact.is_split, ..fact });
                    }
                }
                UseKind::Pointer if self.is_byte => {}
                UseKind::Pointer => self.becomes_address(instruction),
            }
        }
    }

    /// The constant is part of the address that `instruction` uses.
    fn becomes_address(&mut self, instruction: Banked) {
        if self.map.wild_stores.contains_key(&instruction) {
            self.reached.stores.insert(instruction);
        }
        self.reached.readers.insert((instruction, UseKind::Operand(0)));
    }

    fn is_in_address(&self, operand: Operand, slot: u8) -> bool {
        let arch = self.map.space.arch();
        let is_holder = |register: Register| {
            slots_of(arch, register).is_some_and(|slots| slots[0] == slot && (slots.len() == 1) == self.is_byte)
        };
        match operand {
            Operand::Indexed(_, base) | Operand::Stepped(_, base, _) => is_holder(base),
            Operand::Pointer(base) | Operand::PointerIncrement(base) => is_holder(base),
            Operand::AccumulatorIndexed(index, base) => is_holder(index) || is_holder(base),
            _ => false,
        }
    }

    fn follow_register(&mut self, fact: Fact, decoded: &Decoded, slot: u8) {
        let effect = &decoded.effect;
        if self.map.wild_stores.get(&fact.at).is_some_and(|&operand| self.is_in_address(operand, slot)) {
            self.becomes_address(fact.at);
        }
        let first = decoded.step.operands().first();
        let is_in_address = first.is_some_and(|&operand| self.is_in_address(operand, slot));
        if is_in_address {
            self.reached.readers.insert((fact.at, UseKind::Operand(0)));
        }
        if decoded.step.operands().iter().any(|&operand| self.is_in_address(pointer_of(operand), slot)) {
            self.reached.readers.insert((fact.at, UseKind::Pointer));
        }
        for &place in &effect.reads {
            let is_source = match place {
                Place::Register(slots) => slots[0] == slot,
                Place::Address => is_in_address,
                _ => false,
            };
            if is_source {
                self.carry(decoded, place, fact);
            }
        }
        if effect.writes.iter().any(|place| matches!(place, Place::Register(slots) if slots.contains(&slot))) {
            return;
        }
        match decoded.step.exit {
            // The constant is where this goes, and no argument of what is there.
            Exit::Jump(None) if is_in_address => {}
            Exit::Call(None) if is_in_address => self.reach(Fact { at: decoded.step.next, ..fact }),
            _ => self.go_on(fact, decoded),
        }
    }

    fn follow_stack(&mut self, fact: Fact, decoded: &Decoded, depth: Option<u8>) {
        let effect = &decoded.effect;
        let is_on_stack = |kind| self.map.addresses(fact.at, kind).contains(&Word::Stack(0));
        let reads_word = |&index: &usize| {
            effect.reads.contains(&Place::Operand(index)) && effect.size_of(Place::Operand(index)) == 2
        };
        let read = (0..2).filter(reads_word).find(|&index| is_on_stack(UseKind::Operand(index)));
        if is_on_stack(UseKind::Pointer) {
            self.becomes_address(fact.at);
        }
        if let Some(index) = read {
            self.carry(decoded, Place::Operand(index), fact);
        }
        let is_pull = effect.reads.contains(&Place::Stack);
        if is_pull && depth.is_none_or(|depth| depth == 0) {
            self.carry(decoded, Place::Stack, fact);
        }
        let instruction = &decoded.step.instruction;
        let holder = match instruction.stack_change() {
            StackChange::By(0) => Some(fact.holder),
            // What calls and traps push is added where they lead.
            _ if !matches!(instruction.mnemonic.flow(), Flow::Next | Flow::Branch) => Some(fact.holder),
            StackChange::By(rise) if is_pull || effect.writes.contains(&Place::Stack) => {
                pushed(fact.holder, -rise as i8)
            }
            _ => Some(Holder::Stack(None)),
        };
        if let Some(holder) = holder {
            self.go_on(Fact { holder, ..fact }, decoded);
        }
    }

    /// An instruction has read the constant from `from`, so its results of the same size hold it.
    fn carry(&mut self, decoded: &Decoded, from: Place, fact: Fact) {
        let map = self.map;
        let effect = &decoded.effect;
        let size = effect.size_of(from);
        for &to in &effect.writes {
            let is_changed = self.is_exact && effect.kind == Kind::Compute && to != from;
            if is_changed || effect.size_of(to) != size || (effect.kind == Kind::Exchange && to == from) {
                continue;
            }
            let holder_at = |address: &Word| match *address {
                Word::Known(first) => map.program.cell(first).map(|_| Holder::Memory(map.high_byte(first, size))),
                Word::Stack(_) => Some(Holder::Stack(None)),
                Word::Unknown => (size == 2).then_some(Holder::Anywhere),
            };
            let holders = match to {
                Place::Register(slots) if slots != SP => vec![Holder::Register(slots[0])],
                Place::Stack => vec![Holder::Stack(Some(0))],
                Place::Operand(index) => {
                    map.addresses(decoded.step.address, UseKind::Operand(index)).iter().filter_map(holder_at).collect()
                }
                _ => Vec::new(),
            };
            for holder in holders {
                self.go_on(Fact { at: decoded.step.address, holder, ..fact }, decoded);
            }
        }
    }

    /// To whatever may come after the instruction. Code that is not in the file is taken to leave the constant be.
    fn go_on(&mut self, fact: Fact, decoded: &Decoded) {
        let map = self.map;
        let step = &decoded.step;
        let is_in_file = |target: Banked| map.instructions.contains_key(&target);
        match step.exit {
            Exit::Next => self.reach(Fact { at: step.next, ..fact }),
            Exit::Branch(target) => {
                self.reach(Fact { at: step.next, ..fact });
                self.reach(Fact { at: target, ..fact });
            }
            Exit::Jump(Some(target)) if is_in_file(target) => self.reach(Fact { at: target, ..fact }),
            Exit::Jump(target) => {
                let is_in_register = matches!(fact.holder, Holder::Register(_));
                for &at in map.taken_code.iter().filter(|_| target.is_none() && is_in_register) {
                    self.reach(Fact { at, ..fact });
                }
                self.go_back(fact);
            }
            Exit::Call(target) | Exit::Trap(target) => {
                let StackChange::By(rise) = step.instruction.stack_change() else { return };
                let holder = pushed(fact.holder, -rise as i8).unwrap_or(fact.holder);
                let computed = map.taken_code.iter().filter(|_| target.is_none() && matches!(step.exit, Exit::Call(_)));
                let origin = if fact.origin == Origin::Here { Origin::Caller(step.next) } else { Origin::Afar };
                // A routine finds arguments on the stack, but not those of its caller.
                let is_argument = origin != Origin::Afar || matches!(holder, Holder::Register(_));
                for &at in target.iter().chain(computed).filter(|_| is_argument) {
                    self.reach(Fact { at, holder, origin, ..fact });
                }
                // The routine may keep it in a way that is not followed, or never return by itself.
                self.reach(Fact { at: step.next, ..fact });
            }
            Exit::Return if step.operation() == Operation::ReturnFromInterrupt => {}
            Exit::Return => self.go_back(fact),
            Exit::Stop => self.reach(Fact { at: step.next, ..fact }),
        }
    }

    fn go_back(&mut self, fact: Fact) {
        let sites = match (fact.origin, fact.holder) {
            // What the routine has pushed is its return address by now, and what its caller has is followed there.
            (Origin::Afar, _) | (_, Holder::Stack(Some(_))) => &[][..],
            (Origin::Here, _) => self.map.return_sites.get(&fact.at).map_or(&[][..], Vec::as_slice),
            (Origin::Caller(site), _) => &[site],
        };
        for &at in sites {
            self.reach(Fact { at, origin: Origin::Here, ..fact });
        }
    }
}

/// Where an indirect operand's pointer lies.
fn pointer_of(operand: Operand) -> Operand {
    match operand {
        Operand::IndexedIndirect(offset, base) => Operand::Indexed(offset, base),
        Operand::AccumulatorIndirect(index, base) => Operand::AccumulatorIndexed(index, base),
        _ => operand,
    }
}

/// Where a constant is after the stack has grown by `bytes`, unless it has been pulled.
fn pushed(holder: Holder, bytes: i8) -> Option<Holder> {
    match holder {
        Holder::Stack(Some(depth)) => Some(Holder::Stack(Some(depth.checked_add_signed(bytes)?))),
        _ => Some(holder),
    }
}
