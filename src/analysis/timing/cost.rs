//! The least and the most cycles that reach a point, with the path that takes the most.

use std::collections::BTreeMap;

use super::result::{Obstacle, PathLine};
use crate::common::Banked;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    pub best: u64,
    pub worst: Result<u64, Obstacle>,
    /// The last link of the worst path.
    link: u32,
}

impl Cost {
    pub const ZERO: Cost = Cost { best: 0, worst: Ok(0), link: 0 };

    pub fn blocked(self, obstacle: Obstacle) -> Cost {
        Cost { worst: self.worst.and(Err(obstacle)), ..self }
    }

    /// Of going one way or the other.
    pub fn either(self, other: Cost) -> Cost {
        let is_slower = match (self.worst, other.worst) {
            (Ok(own), Ok(theirs)) => own >= theirs,
            (own, _) => own.is_err(),
        };
        Cost { best: self.best.min(other.best), ..if is_slower { self } else { other } }
    }
}

#[derive(Clone, Copy)]
enum Piece {
    Instruction { address: Banked, cycles: u8 },
    Path { link: u32, times: u32 },
}

/// Every path so far, as links that each add a piece to an earlier link. Link 0 is the empty path.
pub(super) struct WorstPaths(Vec<(u32, Piece)>);

impl WorstPaths {
    pub fn new() -> WorstPaths {
        WorstPaths(vec![(0, Piece::Path { link: 0, times: 0 })])
    }

    fn extend(&mut self, cost: Cost, piece: Piece) -> u32 {
        self.0.push((cost.link, piece));
        self.0.len() as u32 - 1
    }

    pub fn after_instruction(&mut self, cost: Cost, address: Banked, cycles: u8) -> Cost {
        let link = self.extend(cost, Piece::Instruction { address, cycles });
        let add = |sum: u64| sum.saturating_add(cycles.into());
        Cost { best: add(cost.best), worst: cost.worst.map(add), link }
    }

    pub fn after(&mut self, cost: Cost, more: Cost) -> Cost {
        Cost { best: cost.best.saturating_add(more.best), ..self.after_up_to(cost, more, 1) }
    }

    /// With `more` done from none to `times` times.
    pub fn after_up_to(&mut self, cost: Cost, more: Cost, times: u32) -> Cost {
        let link = self.extend(cost, Piece::Path { link: more.link, times });
        let worst = cost.worst.and_then(|sum| Ok(sum.saturating_add(more.worst?.saturating_mul(times.into()))));
        Cost { best: cost.best, worst, link }
    }

    /// The instructions of the worst path, by address.
    pub fn lines(&self, cost: Cost) -> Vec<PathLine> {
        let mut uses = vec![0_u64; cost.link as usize + 1];
        uses[cost.link as usize] = 1;
        let mut lines = BTreeMap::new();
        for at in (1..uses.len()).rev() {
            let count = uses[at];
            let (earlier, piece) = self.0[at];
            if count == 0 {
                continue;
            }
            let add = |sum: &mut u64, each: u32| *sum = sum.saturating_add(count.saturating_mul(each.into()));
            add(&mut uses[earlier as usize], 1);
            match piece {
                Piece::Path { link, times } => add(&mut uses[link as usize], times),
                Piece::Instruction { address, cycles } => {
                    let line = lines.entry(address).or_insert(PathLine { address, times: 0, cycles: 0 });
                    add(&mut line.times, 1);
                    add(&mut line.cycles, cycles.into());
                }
            }
        }
        lines.into_values().collect()
    }
}
