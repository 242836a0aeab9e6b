//! Follows constants along every branch to the stores whose addresses they may become. A register holds one until
//! it is loaded again. Memory holds one for every reader that does not follow another store to it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::lifetime::Lifetimes;
use super::map::Map;
use super::record::{Constant, Holder, IN_FILE, Role};
use crate::analysis::flow::Exit;
use crate::analysis::timing::effect::{self, Kind, Place};
use crate::analysis::timing::execute::Plan;
use crate::analysis::timing::state::{SP, Word};
use crate::common::Cpu;
use crate::isa::{Operand, Register};

/// Below this many bytes of stack, a constant's place there is no longer counted.
const DEEPEST: u8 = 24;
/// A variable this far past an address that is taken may be read through a pointer.
const RECORD_BYTES: u16 = 32;

/// A holder has the constant when the instruction `at` begins.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fact {
    at: u32,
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
    Caller(u32),
    /// By a longer chain of calls.
    Afar,
}

pub(super) struct Spread<'a, 'b> {
    map: &'a Map<'a>,
    lifetimes: &'b mut Lifetimes<'a>,
    is_byte: bool,
    /// They name single addresses, which a sum in another place no longer does.
    is_exact: bool,
    seen: FxHashSet<Fact>,
    pending: Vec<Fact>,
    led: Led,
}

/// The instructions with unknown addresses that some constants may lead.
#[derive(Default)]
pub(super) struct Led {
    pub stores: BTreeSet<u32>,
    pub readers: FxHashSet<(u32, Role)>,
}

impl<'a> Spread<'a, '_> {
    /// `constants` are all bytes or all words. Once `budget` is spent, they lead everything.
    pub fn run(lifetimes: &mut Lifetimes<'a>, constants: &[Constant], is_exact: bool, budget: &mut i64) -> Led {
        let is_byte = constants.iter().any(|constant| constant.is_byte);
        let map = lifetimes.map;
        let (seen, pending, led) = Default::default();
        let mut spread = Spread { map, lifetimes, is_byte, is_exact, seen, pending, led };
        for &Constant { next, holder, is_split, .. } in constants {
            spread.reach(Fact { at: next, holder, origin: Origin::Here, is_split });
        }
        while let Some(fact) = spread.pending.pop() {
            *budget -= 1;
            if *budget < 0 {
                let stores = map.wild_stores.keys().copied().collect();
                return Led { stores, readers: map.wild_readers.iter().copied().collect() };
            }
            spread.follow(fact);
        }
        spread.led
    }

    fn reach(&mut self, fact: Fact) {
        let fact = match fact.holder {
            Holder::Memory(_) => Fact { origin: Origin::Here, ..fact },
            Holder::Anywhere if self.is_byte || fact.is_split => return,
            Holder::Anywhere => Fact { at: 0, origin: Origin::Here, ..fact },
            Holder::Stack(Some(DEEPEST..)) => Fact { holder: Holder::Stack(None), ..fact },
            _ => fact,
        };
        if self.seen.insert(fact) {
            self.pending.push(fact);
        }
    }

    fn follow(&mut self, fact: Fact) {
        let map = self.map;
        match (fact.holder, map.plans.get(&fact.at)) {
            (Holder::Memory(address), _) => {
                let first = address.wrapping_sub((map.space.cpu == Cpu::Spc700).into());
                // What the file has there is read through pointers only as `data` has found.
                if fact.at != IN_FILE && map.taken.range(first.saturating_sub(RECORD_BYTES)..=first).next().is_some() {
                    self.reach(Fact { holder: Holder::Anywhere, ..fact });
                }
                let mut readers = map.readers.get(&address).cloned().unwrap_or_default();
                readers.retain(|&(reader, _)| self.lifetimes.lasts(address, fact.at, reader));
                self.read_by(fact, &readers);
            }
            (Holder::Anywhere, _) => self.read_by(fact, &map.wild_readers),
            (Holder::Register(slot), Some(plan)) => self.follow_register(fact, plan, slot),
            (Holder::Stack(depth), Some(plan)) => self.follow_stack(fact, plan, depth),
            (_, None) => {}
        }
    }

    fn read_by(&mut self, fact: Fact, readers: &[(u32, Role)]) {
        for &(instruction, role) in readers {
            match role {
                Role::Operand(index) => {
                    let plan = &self.map.plans[&instruction];
                    let place = Place::Operand(index);
                    let splits = plan.effect.size_of(place) == 1;
                    if !(splits && fact.is_split) {
                        self.carry(plan, place, Fact { is_split: splits || fact.is_split, ..fact });
                    }
                }
                Role::Pointer if self.is_byte => {}
                Role::Pointer => self.lead(instruction),
            }
        }
    }

    /// The constant is part of the address that `instruction` uses.
    fn lead(&mut self, instruction: u32) {
        if self.map.wild_stores.contains_key(&instruction) {
            self.led.stores.insert(instruction);
        }
        self.led.readers.insert((instruction, Role::Operand(0)));
    }

    fn is_in_address(&self, operand: Operand, slot: u8) -> bool {
        let cpu = self.map.space.cpu;
        let is_holder = |register: Register| {
            matches!(effect::register(cpu, register),
                Some(Place::Register(slots)) if slots[0] == slot && (slots.len() == 1) == self.is_byte)
        };
        match operand {
            Operand::Indexed(_, base) | Operand::Stepped(_, base, _) => is_holder(base),
            Operand::Pointer(base) | Operand::PointerIncrement(base) => is_holder(base),
            Operand::AccumulatorIndexed(index, base) => is_holder(index) || is_holder(base),
            _ => false,
        }
    }

    fn follow_register(&mut self, fact: Fact, plan: &Plan, slot: u8) {
        let effect = &plan.effect;
        if self.map.wild_stores.get(&fact.at).is_some_and(|&operand| self.is_in_address(operand, slot)) {
            self.lead(fact.at);
        }
        let first = plan.step.instruction.operands().first();
        let is_in_address = first.is_some_and(|&operand| self.is_in_address(operand, slot));
        if is_in_address {
            self.led.readers.insert((fact.at, Role::Operand(0)));
        }
        if plan.step.instruction.operands().iter().any(|&operand| self.is_in_address(pointer_of(operand), slot)) {
            self.led.readers.insert((fact.at, Role::Pointer));
        }
        for &place in &effect.reads {
            let is_source = match place {
                Place::Register(slots) => slots[0] == slot,
                Place::Address => is_in_address,
                _ => false,
            };
            if is_source {
                self.carry(plan, place, fact);
            }
        }
        if effect.writes.iter().any(|place| matches!(place, Place::Register(slots) if slots.contains(&slot))) {
            return;
        }
        match plan.step.exit {
            // The constant is where this goes, and no argument of what is there.
            Exit::Jump(None) if is_in_address => {}
            Exit::Call(None) if is_in_address => self.reach(Fact { at: plan.step.next, ..fact }),
            _ => self.go_on(fact, plan),
        }
    }

    fn follow_stack(&mut self, fact: Fact, plan: &Plan, depth: Option<u8>) {
        let effect = &plan.effect;
        let is_on_stack = |role| self.map.addresses(fact.at, role).contains(&Word::Stack(0));
        let reads_word = |&index: &usize| {
            effect.reads.contains(&Place::Operand(index)) && effect.size_of(Place::Operand(index)) == 2
        };
        let read = (0..2).filter(reads_word).find(|&index| is_on_stack(Role::Operand(index)));
        if is_on_stack(Role::Pointer) {
            self.lead(fact.at);
        }
        if let Some(index) = read {
            self.carry(plan, Place::Operand(index), fact);
        }
        let is_pull = effect.reads.contains(&Place::Stack);
        if is_pull && depth.is_none_or(|depth| depth == 0) {
            self.carry(plan, Place::Stack, fact);
        }
        let size = effect.size_of(Place::Stack) as i8;
        let steps_sp = |operand: &Operand| matches!(operand, Operand::Stepped(_, Register::Sp, _));
        let holder = if is_pull {
            pushed(fact.holder, -size)
        } else if effect.writes.contains(&Place::Stack) {
            pushed(fact.holder, size)
        } else if effect.writes.contains(&Place::Register(&SP)) || plan.step.instruction.operands().iter().any(steps_sp)
        {
            Some(Holder::Stack(None))
        } else {
            Some(fact.holder)
        };
        if let Some(holder) = holder {
            self.go_on(Fact { holder, ..fact }, plan);
        }
    }

    /// An instruction has read the constant from `from`, so its results of the same size hold it.
    fn carry(&mut self, plan: &Plan, from: Place, fact: Fact) {
        let map = self.map;
        let effect = &plan.effect;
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
                    map.addresses(plan.step.address, Role::Operand(index)).iter().filter_map(holder_at).collect()
                }
                _ => Vec::new(),
            };
            for holder in holders {
                self.go_on(Fact { at: plan.step.address, holder, ..fact }, plan);
            }
        }
    }

    /// To whatever may come after the instruction. Code that is not in the file is taken to leave the constant be.
    fn go_on(&mut self, fact: Fact, plan: &Plan) {
        let map = self.map;
        let step = &plan.step;
        let name = step.instruction.mnemonic.name();
        let frame = if map.space.cpu == Cpu::Hcs12 && name == "CALL" { 3 } else { 2 };
        let is_in_file = |target: u32| map.plans.contains_key(&target);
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
                self.come_back(fact);
            }
            Exit::Call(target) | Exit::Trap(target) => {
                let holder = pushed(fact.holder, frame).unwrap_or(fact.holder);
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
            Exit::Return if matches!(name, "RTI" | "RETI") => {}
            Exit::Return => self.come_back(fact),
            Exit::Stop => self.reach(Fact { at: step.next, ..fact }),
        }
    }

    fn come_back(&mut self, fact: Fact) {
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
