//! Following control from a start: what is certain first, then tables, then what is only likely.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::code_map::{CodeMap, is_null};
use super::dispatch::{self, Dispatch, Slice};
use super::hints::Hints;
use super::patches::Writers;
use super::routines::{self, Routines};
use super::{plausibility, tables};
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::{Flow, Operand, Operation};

/// A jump whose destination is worked out as the program runs.
#[derive(Clone, Copy)]
struct Computed {
    jump: Banked,
    /// The instruction that writes the jump's operand, if that is how.
    writer: Option<Banked>,
}

pub(super) struct Tracer<'a, 'h> {
    pub map: CodeMap<'a>,
    hints: &'h Hints,
    routines: Routines,
    /// Addresses, each with that of the instruction that leads there.
    certain: VecDeque<(Banked, Option<Banked>)>,
    /// Likewise, what follows an instruction that may not go on.
    doubtful: VecDeque<(Banked, Banked)>,
    /// Computed jumps, each perhaps with one caller of its routine, which may have chosen the table.
    computed: VecDeque<(Computed, Option<Banked>)>,
    writers: Writers,
    callers: FxHashMap<Banked, Vec<Banked>>,
    /// The computed jump that each routine leads to.
    dispatchers: FxHashMap<Banked, Computed>,
    /// For each variable, the jumps that go through it, and the constants that are stored in it.
    variables: FxHashMap<Banked, (Vec<Banked>, Vec<Banked>)>,
    /// Stored constants, which may be the addresses of interrupt handlers.
    stored: Vec<Banked>,
    /// Jumps, each with a constant that its variable is given.
    offered: Vec<(Banked, Banked)>,
}

impl<'a, 'h> Tracer<'a, 'h> {
    pub fn new(map: CodeMap<'a>, hints: &'h Hints) -> Self {
        Tracer {
            map,
            hints,
            routines: Routines::default(),
            certain: VecDeque::new(),
            doubtful: VecDeque::new(),
            computed: VecDeque::new(),
            writers: Writers::default(),
            callers: FxHashMap::default(),
            dispatchers: FxHashMap::default(),
            variables: FxHashMap::default(),
            stored: Vec::new(),
            offered: Vec::new(),
        }
    }

    /// Takes all that is certain to be reached from `start`.
    pub fn follow(&mut self, start: Banked) {
        self.walk(start, None);
        self.follow_certain();
    }

    fn follow_certain(&mut self) {
        while let Some((address, from)) = self.certain.pop_front() {
            self.walk(address, from);
        }
    }

    /// Goes on through tables and likely places, until nothing new is found.
    pub fn follow_indirect(&mut self) {
        loop {
            if let Some((jump, caller)) = self.computed.pop_front() {
                self.resolve(jump, caller);
            } else if let Some((jump, target)) = self.offered.pop() {
                if plausibility::read_unless_text(&self.map, target).is_some() {
                    self.reach(jump, target);
                }
            } else if let Some((address, from)) = self.doubtful.pop_front() {
                if !self.map.mentioned.contains(&address)
                    && plausibility::read_unless_text(&self.map, address).is_some()
                {
                    self.walk(address, Some(from));
                }
            } else if let Some(address) = self.stored.pop() {
                if plausibility::read_unless_text(&self.map, address).is_some_and(|trial| trial.is_handler) {
                    self.walk(address, None);
                }
            } else {
                return;
            }
            self.follow_certain();
        }
    }

    fn walk(&mut self, mut address: Banked, mut from: Option<Banked>) {
        while self.map.number(address).is_none() && !(from.is_some() && plausibility::is_blank(&self.map, address)) {
            let Some(step) = self.map.decode(address) else { return };
            self.map.add(step, from);
            self.note_store(&step);
            for (writer, jump) in self.writers.note(&self.map, &step) {
                self.map.patched.insert(jump);
                self.computed.push_back((Computed { jump, writer: Some(writer) }, None));
            }
            let Some(next) = self.leave(&step) else { return };
            from = Some(address);
            address = next;
        }
    }

    /// Queues the places that `step` leads to, and gives the one that it is sure to go on at.
    fn leave(&mut self, step: &Step) -> Option<Banked> {
        // An operand that is going to be written often has a mere placeholder.
        let is_placeholder =
            |target: Banked| matches!(target.number(), 0 | 0xFFFF) && self.map.patched.contains(&step.address);
        let target = self.map.target(step).filter(|&target| !is_placeholder(target));
        self.certain.extend(target.map(|target| (target, Some(step.address))));
        if let Some((pointer, target)) = step.pointer.zip(target) {
            self.map.claim_pointer(pointer, target);
        }
        for &target in self.hints.jumps.get(&step.address).into_iter().flatten() {
            self.reach(step.address, target);
        }
        let is_computed = match step.exit {
            Exit::Jump(None) | Exit::Call(None) => true,
            Exit::Return => dispatch::returns_to_pushed(&self.map, step.address),
            _ => false,
        };
        if is_computed {
            self.computed.push_back((Computed { jump: step.address, writer: None }, None));
        }
        let hinted = target.and_then(|target| self.hints.routines.get(&target));
        if let (Exit::Call(_), Some(target)) = (step.exit, target) {
            self.callers.entry(target).or_default().push(step.address);
            self.computed.extend(self.dispatchers.get(&target).map(|&jump| (jump, Some(step.address))));
        }
        let goes_on = match (step.exit, hinted, target) {
            (Exit::Jump(_) | Exit::Return | Exit::Stop, ..) => return None,
            (Exit::Call(_) | Exit::Trap(_), Some(routine), _) => {
                return self.map.claim_inline(step.next, routine.inline).filter(|_| routine.returns);
            }
            (Exit::Call(_), _, Some(target)) => self.routines.summary(self.map.space, target).returns_normally,
            // Many a program ends with `SWI` or `WAI`.
            (Exit::Trap(_), ..) => false,
            (Exit::Branch(_), ..) => !self.is_second_of_opposites(step),
            _ => step.instruction.mnemonic.flow() != Flow::Wait,
        };
        if !goes_on {
            self.doubtful.push_back((step.next, step.address));
        }
        goes_on.then_some(step.next)
    }

    /// Whether it follows a branch on the opposite condition, so that one of the two is always taken.
    fn is_second_of_opposites(&self, step: &Step) -> bool {
        let previous =
            self.map.history(step.address).nth(1).filter(|previous| matches!(previous.exit, Exit::Branch(_)));
        match (previous.map(Step::operation), step.operation()) {
            (Some(Operation::Branch(first)), Operation::Branch(second)) => first.is_opposite_of(second),
            _ => false,
        }
    }

    fn reach(&mut self, jump: Banked, target: Banked) {
        if self.map.add_destination(jump, target) {
            self.certain.push_back((target, Some(jump)));
        }
    }

    /// A constant that is stored in a variable may be where a jump through that variable goes.
    fn note_store(&mut self, step: &Step) {
        let (constant, variable) = match (step.action(), step.operands()) {
            _ if step.instruction.width() != 2 => return,
            ((Operation::Move, _), [Operand::Immediate(constant), Operand::Address(variable)]) => {
                (constant.number as u16, variable)
            }
            ((Operation::Store, stored), [Operand::Address(variable)]) => {
                let loaded = self.map.history(step.address).nth(1).and_then(routines::constant_loaded);
                let Some((_, constant)) = loaded.filter(|&(register, _)| Some(register) == stored) else { return };
                (constant, variable)
            }
            _ => return,
        };
        let target = self.map.resolve(step.address, constant);
        if self.map.kind(target).is_some() {
            let (jumps, constants) = self.variables.entry(dispatch::unpaged(variable.number)).or_default();
            self.offered.extend(jumps.iter().map(|&jump| (jump, target)));
            constants.push(target);
            self.stored.push(target);
        }
    }

    fn resolve(&mut self, computed: Computed, caller: Option<Banked>) {
        let Computed { jump, writer } = computed;
        let steps = match writer {
            Some(writer) => self.map.step(jump).into_iter().chain(self.map.history(writer)).collect(),
            None => self.map.history(jump).collect(),
        };
        let mut slice = Slice { map: &self.map, steps };
        match (slice.entering_call(), caller) {
            (Some(at), Some(caller)) => drop(slice.steps.splice(at.., self.map.history(caller))),
            (Some(at), None) => {
                let routine = slice.steps[at - 1].address;
                self.dispatchers.insert(routine, computed);
                let others =
                    self.callers.get(&routine).into_iter().flatten().filter(|&&it| it != slice.steps[at].address);
                self.computed.extend(others.map(|&caller| (computed, Some(caller))));
            }
            (None, _) => {}
        }
        let dispatch = if writer.is_some() { slice.patched_dispatch() } else { slice.dispatch() };
        let Some(dispatch) = dispatch else { return };
        let entries = tables::entries(&slice, dispatch);
        if let (Dispatch::Variable(variable), None) = (dispatch, caller) {
            let (jumps, constants) = self.variables.entry(variable).or_default();
            jumps.push(jump);
            self.offered.extend(constants.iter().map(|&constant| (jump, constant)));
        }
        for entry in entries {
            entry.claim(&mut self.map);
            if !is_null(entry.target) {
                self.reach(jump, entry.target);
            }
        }
    }
}
