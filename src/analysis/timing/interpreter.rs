//! Follows every path through a routine, in the order of addresses, joining the paths where they meet.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::{Cost, WorstPaths};
use super::decoded::{Decoded, Partial, Results};
use super::graph::Graph;
use super::program::Program;
use super::record::Record;
use super::result::{Obstacle, Reason};
use super::state::{Byte, Footprint, Slot, State, direct_page_slot};
use super::writes::{Patch, Writes};
use crate::common::Banked;
use crate::isa::{Arch, Flag};

/// Loops and calls inside one another.
const DEEPEST: usize = 100;
/// The most kinds of footprint that are remembered for one region.
const MOST_FOOTPRINTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Region {
    Routine(Banked),
    /// It is left by going to an address outside these two.
    Loop {
        first: Banked,
        last: Banked,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Destination {
    At(Banked),
    /// Back from a call, to this address in the caller's page.
    Return(u16),
    /// Back to whatever called the routine that is being timed.
    Finish,
    /// Somewhere that cannot be followed, and from there perhaps to the finish.
    Lost,
    /// Round a loop for ever.
    Endless,
}

/// All the runs that have come to one destination.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub destination: Destination,
    pub state: State,
    pub cost: Cost,
}

impl Path {
    pub fn blocked(self, destination: Destination, address: Banked, reason: Reason) -> Path {
        Path { destination, cost: self.cost.blocked(Obstacle { address, reason }), ..self }
    }
}

/// At most one path to each destination, with the lowest address last.
#[derive(Clone, Debug, Default)]
pub(super) struct PathSet(pub Vec<Path>);

impl PathSet {
    pub fn add(&mut self, path: Path) {
        match self.0.binary_search_by(|other| path.destination.cmp(&other.destination)) {
            Ok(at) => {
                self.0[at].state.join(&path.state);
                self.0[at].cost = self.0[at].cost.either(path.cost);
            }
            Err(at) => self.0.insert(at, path),
        }
    }
}

/// One time through a region.
#[derive(Default)]
pub(super) struct Pass {
    pending: PathSet,
    pub exits: PathSet,
    /// The runs that go round again.
    pub again: PathSet,
    /// The branches that could have ended the loop and are known to go one way.
    pub decided: u32,
}

/// How a region ended for each set of values that its footprint has had.
type Summaries = Vec<(Footprint, FxHashMap<Vec<Byte>, Rc<PathSet>>)>;

pub(super) struct Interpreter<'a> {
    pub program: &'a Program<'a>,
    /// RAM that an interrupt handler writes.
    pub volatile: &'a FxHashSet<u32>,
    /// What the whole program writes. `None` in the survey that finds this out, which has no use for times.
    pub known_writes: Option<&'a Writes>,
    /// The slot of the flag that moves the direct page, if the CPU has one.
    pub direct_page: Option<Slot>,
    pub followed_flags: u8,
    /// What this walk has written.
    pub writes: Writes,
    /// Counts the stores through pointers whose values were known.
    pub pointer_stores: u64,
    /// The instructions that a survey has carried out.
    pub executed: FxHashSet<Banked>,
    /// What else a survey has seen.
    pub record: Record,
    /// The instructions in which an earlier round of the survey found operands to be written.
    pub patches: FxHashMap<Banked, Patch>,
    pub trusted_vector: Option<u16>,
    pub graph: Graph,
    pub worst_paths: WorstPaths,
    pub footprint: Footprint,
    pub tried: FxHashMap<(Banked, Partial), Results>,
    /// About how many more instructions may be followed.
    pub budget: i64,
    /// The most bytes pushed, while that is known.
    pub depth: Option<u16>,
    /// What the routine has loaded SP with.
    pub own_stack: Option<u16>,
    pub instructions: FxHashMap<Banked, Rc<Decoded>>,
    summaries: FxHashMap<Region, Summaries>,
    open: Vec<Region>,
}

impl<'a> Interpreter<'a> {
    pub fn new(
        program: &'a Program<'a>,
        volatile: &'a FxHashSet<u32>,
        known_writes: Option<&'a Writes>,
        budget: i64,
    ) -> Interpreter<'a> {
        Interpreter {
            program,
            volatile,
            known_writes,
            direct_page: direct_page_slot(program.space.arch()),
            followed_flags: followed_flags(program.space.arch()),
            writes: Writes::default(),
            pointer_stores: 0,
            executed: FxHashSet::default(),
            record: Record::default(),
            patches: FxHashMap::default(),
            trusted_vector: None,
            graph: Graph::default(),
            worst_paths: WorstPaths::new(),
            footprint: Footprint::default(),
            tried: FxHashMap::default(),
            budget,
            depth: Some(0),
            own_stack: None,
            instructions: FxHashMap::default(),
            summaries: FxHashMap::default(),
            open: Vec::new(),
        }
    }

    pub fn is_surveying(&self) -> bool {
        self.known_writes.is_none()
    }

    /// The paths out of a region. One that was met before, with the same values in all that it uses, is not walked
    /// again.
    pub fn through(&mut self, region: Region, path: Path, from: Banked) -> Vec<Path> {
        if matches!(region, Region::Routine(_)) && self.open.contains(&region) {
            return vec![path.blocked(Destination::Lost, from, Reason::Recursion)];
        }
        if self.open.len() > DEEPEST {
            return vec![path.blocked(Destination::Lost, from, Reason::TooLong)];
        }
        let mut exits = self.recall(region, &path.state).unwrap_or_else(|| self.summarise(region, &path.state));
        for exit in exits.iter_mut() {
            exit.cost = self.worst_paths.after(path.cost, exit.cost);
        }
        self.budget -= (exits.len() * (1 + path.state.size() / 16) + self.footprint.size() / 8) as i64;
        exits
    }

    fn recall(&mut self, region: Region, state: &State) -> Option<Vec<Path>> {
        let (footprint, exits) = self.summaries.get(&region)?.iter().find_map(|(footprint, known)| {
            Some((footprint, known.get(&footprint.slots().map(|slot| state.get(slot)).collect::<Vec<_>>())?))
        })?;
        self.footprint.include(footprint);
        let apply = |exit: &Path| {
            let mut state = state.clone();
            if footprint.has_wild_store {
                state.forget_memory();
            }
            for slot in footprint.slots() {
                state.set(slot, exit.state.get(slot));
            }
            Path { state, ..*exit }
        };
        Some(exits.0.iter().map(apply).collect())
    }

    fn summarise(&mut self, region: Region, state: &State) -> Vec<Path> {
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
        if self.budget <= 0 && self.is_surveying() {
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
        pass.pending.add(Path { destination: Destination::At(start), state, cost });
        while let Some(path) = pass.pending.0.pop() {
            let Destination::At(address) = path.destination else { continue };
            if self.budget <= 0 {
                pass.exits.add(path.blocked(Destination::Lost, address, Reason::TooLong));
                continue;
            }
            let Some(decoded) = self.decode(address) else {
                pass.exits.add(path.blocked(Destination::Lost, address, Reason::NoCode));
                continue;
            };
            match self.inner_loop(region, address) {
                Some(last) => self.enter_loop(region, &mut pass, path, address, last),
                None => self.step(region, &mut pass, &decoded, path),
            }
        }
        pass
    }

    fn decode(&mut self, address: Banked) -> Option<Rc<Decoded>> {
        if let Some(decoded) = self.instructions.get(&address) {
            return Some(decoded.clone());
        }
        let space = self.program.space;
        self.budget -= self.graph.explore(space, address) as i64;
        let step = space.step(address)?;
        let patch = match self.known_writes {
            Some(writes) => writes.patch_of(self.program, &step),
            None => self.patches.get(&address).copied().unwrap_or(Patch::None),
        };
        let decoded = Rc::new(Decoded::new(space, step, patch));
        Some(self.instructions.entry(address).or_insert(decoded).clone())
    }

    /// The end of the widest loop within `region` that begins at `address`.
    fn inner_loop(&self, region: Region, address: Banked) -> Option<Banked> {
        let ends = self.graph.loop_ends(address);
        match region {
            Region::Routine(_) => ends.last().copied(),
            Region::Loop { first, last } if first == address => ends.iter().copied().rfind(|&end| end < last),
            Region::Loop { last, .. } => ends.last().map(|&end| end.min(last)),
        }
    }

    fn enter_loop(&mut self, region: Region, pass: &mut Pass, path: Path, first: Banked, last: Banked) {
        for exit in self.through(Region::Loop { first, last }, path, first) {
            self.route(region, pass, exit, last);
        }
    }

    /// Sends on a path that has come from the instruction at `from`. Any jump backwards makes a loop, so a pass ends.
    pub fn route(&mut self, region: Region, pass: &mut Pass, path: Path, from: Banked) {
        match (path.destination, region) {
            (Destination::At(to), Region::Loop { first, .. }) if to == first => pass.again.add(path),
            (Destination::At(to), Region::Loop { first, last }) if to < first || to > last => pass.exits.add(path),
            (Destination::At(to), _) if to > from => pass.pending.add(path),
            (Destination::At(to), _) if self.budget <= 0 => {
                pass.exits.add(path.blocked(Destination::Lost, to, Reason::TooLong))
            }
            (Destination::At(to), _) => {
                let last = self.inner_loop(region, to).map_or(from, |last| last.max(from));
                // Loops that overlap nest here, without being open.
                self.open.push(Region::Loop { first: to, last });
                self.enter_loop(region, pass, path, to, last);
                self.open.pop();
            }
            _ => pass.exits.add(path),
        }
    }
}

/// The flags that hold whatever a program loads them with. The rest are never taken to be known.
fn followed_flags(arch: &Arch) -> u8 {
    let exist = arch.flag_letters.bytes().fold(0, |bits, letter| bits << 1 | u8::from(letter != b'-'));
    exist & !(arch.flag(Flag::StopDisable) | arch.flag(Flag::XirqMask))
}
