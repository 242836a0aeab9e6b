//! Follows every way through a routine, in the order of addresses, joining the ways where they meet.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::{Cost, Paths};
use super::execute::{Partial, Plan, Results};
use super::graph::Graph;
use super::pointers::Record;
use super::state::{Byte, Footprint, State};
use super::writes::{Patch, Writes};
use super::{Obstacle, Program, Reason};

/// Loops and calls inside one another.
const DEEPEST: usize = 100;
/// The most kinds of footprint that are remembered for one region.
const MOST_FOOTPRINTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Region {
    Routine(u32),
    /// It is left by going to an address outside these two.
    Loop {
        first: u32,
        last: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Goal {
    At(u32),
    /// Back from a call, to this address in the caller's page.
    Return(u16),
    /// Back to whatever called the routine that is being timed.
    Finish,
    /// Somewhere that cannot be followed, and from there perhaps to the finish.
    Lost,
    /// Round a loop for ever.
    Endless,
}

/// All the runs that have come to one goal.
#[derive(Clone, Debug)]
pub(super) struct Way {
    pub goal: Goal,
    pub state: State,
    pub cost: Cost,
}

impl Way {
    pub fn blocked(self, goal: Goal, address: u32, reason: Reason) -> Way {
        Way { goal, cost: self.cost.blocked(Obstacle { address, reason }), ..self }
    }
}

/// At most one way to each goal, with the lowest address last.
#[derive(Clone, Debug, Default)]
pub(super) struct Ways(pub Vec<Way>);

impl Ways {
    pub fn add(&mut self, way: Way) {
        match self.0.binary_search_by(|other| way.goal.cmp(&other.goal)) {
            Ok(at) => {
                self.0[at].state.join(&way.state);
                self.0[at].cost = self.0[at].cost.either(way.cost);
            }
            Err(at) => self.0.insert(at, way),
        }
    }
}

/// One time through a region.
#[derive(Default)]
pub(super) struct Pass {
    pending: Ways,
    pub exits: Ways,
    /// The runs that go round again.
    pub again: Ways,
    /// The branches that could have ended the loop and are known to go one way.
    pub decided: u32,
}

/// How a region ended for each set of values that its footprint has had.
type Summaries = Vec<(Footprint, FxHashMap<Vec<Byte>, Rc<Ways>>)>;

pub(super) struct Walker<'a> {
    pub program: &'a Program<'a>,
    /// RAM that an interrupt handler writes.
    pub volatile: &'a FxHashSet<u32>,
    /// What the whole program writes. `None` in the survey that finds this out, which has no use for times.
    pub survey: Option<&'a Writes>,
    /// What this walk has written.
    pub writes: Writes,
    /// Counts the stores through pointers whose values were known.
    pub pointer_stores: u64,
    /// The instructions that a survey has carried out.
    pub executed: FxHashSet<u32>,
    /// What else a survey has seen.
    pub record: Record,
    /// The instructions in which an earlier round of the survey found operands to be written.
    pub patches: FxHashMap<u32, Patch>,
    pub trusted_vector: Option<u16>,
    pub graph: Graph,
    pub paths: Paths,
    pub footprint: Footprint,
    pub tried: FxHashMap<(u32, Partial), Results>,
    /// About how many more instructions may be followed.
    pub budget: i64,
    /// The most bytes pushed, while that is known.
    pub depth: Option<u16>,
    /// What the routine has loaded SP with.
    pub own_stack: Option<u16>,
    pub plans: FxHashMap<u32, Rc<Plan>>,
    summaries: FxHashMap<Region, Summaries>,
    open: Vec<Region>,
}

impl<'a> Walker<'a> {
    pub fn new(
        program: &'a Program<'a>,
        volatile: &'a FxHashSet<u32>,
        survey: Option<&'a Writes>,
        budget: i64,
    ) -> Walker<'a> {
        Walker {
            program,
            volatile,
            survey,
            writes: Writes::default(),
            pointer_stores: 0,
            executed: FxHashSet::default(),
            record: Record::default(),
            patches: FxHashMap::default(),
            trusted_vector: None,
            graph: Graph::default(),
            paths: Paths::new(),
            footprint: Footprint::default(),
            tried: FxHashMap::default(),
            budget,
            depth: Some(0),
            own_stack: None,
            plans: FxHashMap::default(),
            summaries: FxHashMap::default(),
            open: Vec::new(),
        }
    }

    /// The ways out of a region. One that was met before, with the same values in all that it uses, is not walked again.
    pub fn through(&mut self, region: Region, way: Way, from: u32) -> Vec<Way> {
        if matches!(region, Region::Routine(_)) && self.open.contains(&region) {
            return vec![way.blocked(Goal::Lost, from, Reason::Recursion)];
        }
        if self.open.len() > DEEPEST {
            return vec![way.blocked(Goal::Lost, from, Reason::TooLong)];
        }
        let mut exits = self.recall(region, &way.state).unwrap_or_else(|| self.summarise(region, &way.state));
        for exit in exits.iter_mut() {
            exit.cost = self.paths.after(way.cost, exit.cost);
        }
        self.budget -= (exits.len() * (1 + way.state.size() / 16) + self.footprint.size() / 8) as i64;
        exits
    }

    fn recall(&mut self, region: Region, state: &State) -> Option<Vec<Way>> {
        let (footprint, exits) = self.summaries.get(&region)?.iter().find_map(|(footprint, known)| {
            Some((footprint, known.get(&footprint.slots().map(|slot| state.get(slot)).collect::<Vec<_>>())?))
        })?;
        self.footprint.include(footprint);
        let apply = |exit: &Way| {
            let mut state = state.clone();
            if footprint.has_wild_store {
                state.forget_memory();
            }
            for slot in footprint.slots() {
                state.set(slot, exit.state.get(slot));
            }
            Way { state, ..*exit }
        };
        Some(exits.0.iter().map(apply).collect())
    }

    fn summarise(&mut self, region: Region, state: &State) -> Vec<Way> {
        let outer = std::mem::take(&mut self.footprint);
        self.open.push(region);
        let exits = match region {
            Region::Routine(_) => self.pass(region, state.clone(), Cost::ZERO).exits,
            Region::Loop { first, last } => self.repeat(first, last, state),
        };
        self.open.pop();
        let footprint = std::mem::replace(&mut self.footprint, outer);
        self.footprint.include(&footprint);
        // A survey comes back with a fresh budget, and must then look at what it has left out.
        if self.budget <= 0 && self.survey.is_none() {
            return exits.0;
        }
        let summaries = self.summaries.entry(region).or_default();
        if !footprint.is_partial && summaries.len() < MOST_FOOTPRINTS && summaries.iter().all(|it| it.0 != footprint) {
            summaries.push((footprint.clone(), FxHashMap::default()));
        }
        if let Some((_, known)) = summaries.iter_mut().find(|it| it.0 == footprint && it.1.len() < 1024) {
            known.insert(footprint.slots().map(|slot| state.get(slot)).collect(), Rc::new(exits.clone()));
        }
        exits.0
    }

    pub fn pass(&mut self, region: Region, state: State, cost: Cost) -> Pass {
        let (Region::Routine(start) | Region::Loop { first: start, .. }) = region;
        let mut pass = Pass::default();
        pass.pending.add(Way { goal: Goal::At(start), state, cost });
        while let Some(way) = pass.pending.0.pop() {
            let Goal::At(address) = way.goal else { continue };
            if self.budget <= 0 {
                pass.exits.add(way.blocked(Goal::Lost, address, Reason::TooLong));
                continue;
            }
            let Some(plan) = self.plan(address) else {
                pass.exits.add(way.blocked(Goal::Lost, address, Reason::NoCode));
                continue;
            };
            match self.inner_loop(region, address) {
                Some(last) => self.enter_loop(region, &mut pass, way, address, last),
                None => self.step(region, &mut pass, &plan, way),
            }
        }
        pass
    }

    fn plan(&mut self, address: u32) -> Option<Rc<Plan>> {
        if let Some(plan) = self.plans.get(&address) {
            return Some(plan.clone());
        }
        let space = self.program.space;
        self.budget -= self.graph.explore(space, address) as i64;
        let step = space.step(address)?;
        let patch = match self.survey {
            Some(survey) => survey.patch_of(self.program, &step),
            None => self.patches.get(&address).copied().unwrap_or(Patch::None),
        };
        let plan = Rc::new(Plan::new(space, step, patch));
        Some(self.plans.entry(address).or_insert(plan).clone())
    }

    /// The end of the widest loop within `region` that begins at `address`.
    fn inner_loop(&self, region: Region, address: u32) -> Option<u32> {
        let ends = self.graph.loop_ends(address);
        match region {
            Region::Routine(_) => ends.last().copied(),
            Region::Loop { first, last } if first == address => ends.iter().copied().rfind(|&end| end < last),
            Region::Loop { last, .. } => ends.last().map(|&end| end.min(last)),
        }
    }

    fn enter_loop(&mut self, region: Region, pass: &mut Pass, way: Way, first: u32, last: u32) {
        for exit in self.through(Region::Loop { first, last }, way, first) {
            self.route(region, pass, exit, last);
        }
    }

    /// Sends on a way that has come from the instruction at `from`. Any way backwards makes a loop, so a pass ends.
    pub fn route(&mut self, region: Region, pass: &mut Pass, way: Way, from: u32) {
        match (way.goal, region) {
            (Goal::At(to), Region::Loop { first, .. }) if to == first => pass.again.add(way),
            (Goal::At(to), Region::Loop { first, last }) if to < first || to > last => pass.exits.add(way),
            (Goal::At(to), _) if to > from => pass.pending.add(way),
            (Goal::At(to), _) if self.budget <= 0 => pass.exits.add(way.blocked(Goal::Lost, to, Reason::TooLong)),
            (Goal::At(to), _) => {
                let last = self.inner_loop(region, to).map_or(from, |last| last.max(from));
                // Loops that overlap nest here, without being open.
                self.open.push(Region::Loop { first: to, last });
                self.enter_loop(region, pass, way, to, last);
                self.open.pop();
            }
            _ => pass.exits.add(way),
        }
    }
}
